/*
 * Zip, with zip64: the central directory at its end. libzip would read it too, but it cannot seek
 * in a deflated member or tell where one lies, and a disc image in a zip needs both.
 * The layout is in docs/layouts/images.md.
 */
#include <libdeflate.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "formats/name_encoding.h"
#include "formats/zip/zip.h"

#define SEE_ZIP64 UINT32_MAX

enum {
    END_SIZE = 22,
    LONGEST_COMMENT = 65535,
    LOCATOR_SIZE = 20,
    ZIP64_FIELD = 1,
    UNICODE_PATH_FIELD = 0x7075,
    UNICODE_PATH_HEADER = 5,
    NAME_IS_UTF8 = 1 << 11
};

struct directory_place {
    uint64_t start;
    uint64_t size;
    uint64_t count;
    uint32_t disk;
};

/* A record with the places of its texts, in the zip. */
struct central_header {
    struct zip_entry entry;
    uint64_t name_at;
    size_t name_size;
    uint64_t unicode_path_at; /* 0 if it has none */
    size_t unicode_path_size;
    uint64_t end;
};

bool zip_starts(struct reader *in)
{
    /* The others mark an archive that might have been split. */
    return reader_has_tag(in, 0, "PK\3\4") || reader_has_tag(in, 0, "PK00PK\3\4") ||
           reader_has_tag(in, 0, "PK\7\bPK\3\4");
}

bool zip_is_package(const char *file_name)
{
    static const char *const extensions[] = {".zip", ".jar",  ".apk", ".xapk",   ".aab",  ".obb",
                                             ".ipa", ".appx", ".xap", ".love",   ".nw",   ".pk3",
                                             ".pk4", ".pk7",  ".pke", ".pkz",    ".ipk3", ".iwd",
                                             ".kpf", ".pak",  ".scs", ".mcpack", ".osk"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (has_extension(file_name, extensions[i]))
            return true;
    return false;
}

static bool probe(struct reader *in, const char *file_name)
{
    return zip_starts(in) && zip_is_package(file_name);
}

static void read_zip64_end(struct reader *in, struct directory_place *place)
{
    reader_skip(in, 4); /* the disk that has the zip64 end record */
    if (!reader_has_tag(in, read_uint(in, 8), "PK\6\6"))
        return;
    reader_skip(in, 12); /* the record's size, and two versions */
    place->disk = read_u32(in);
    reader_skip(in, 12); /* the directory's disk, and this disk's count */
    place->count = read_uint(in, 8);
    place->size = read_uint(in, 8);
    place->start = read_uint(in, 8);
}

/* False if the end record leads to no directory, as when it is part of a comment. */
static bool read_end(struct reader *in, uint64_t end_at, struct directory_place *place)
{
    reader_restart(in);
    reader_seek(in, end_at + 4);
    place->disk = read_u16(in);
    reader_skip(in, 4); /* the directory's disk, and this disk's count */
    place->count = read_u16(in);
    place->size = read_u32(in);
    place->start = read_u32(in);
    if (end_at >= LOCATOR_SIZE && reader_has_tag(in, end_at - LOCATOR_SIZE, "PK\6\7"))
        read_zip64_end(in, place);
    return reader_ok(in) && (place->disk != 0 || reader_has_tag(in, place->start, "PK\1\2"));
}

static bool find_directory(struct reader *in, struct directory_place *place)
{
    size_t tail_size = min_u64(in->size, END_SIZE + LONGEST_COMMENT);
    uint64_t tail_at = in->size - tail_size;
    uint8_t *tail = source_load(in->source, tail_at, tail_size, in->error);
    bool is_found = false;
    for (size_t back = END_SIZE; tail && back <= tail_size && !is_found; back++)
        is_found = memcmp(tail + tail_size - back, "PK\5\6", 4) == 0 &&
                   read_end(in, in->size - back, place);
    free(tail);
    if (!is_found)
        return fail_damaged(in->error, in->size,
                            "the directory at its end is missing; the file may be cut short");
    if (place->disk != 0)
        return fail_unsupported(in->error, NO_OFFSET,
                                "it is one part of a split zip; join or unpack the parts first");
    return true;
}

/* The field holds only those numbers that did not fit their own. */
static void read_zip64_field(struct reader *in, uint64_t end, struct zip_entry *entry)
{
    uint64_t *numbers[] = {&entry->size, &entry->stored_size, &entry->header_at};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (*numbers[i] == SEE_ZIP64 && in->position + 8 <= end)
            *numbers[i] = read_uint(in, 8);
}

static void read_extra_fields(struct reader *in, uint64_t end, struct central_header *record)
{
    while (in->position + 4 <= end && reader_ok(in)) {
        unsigned id = read_u16(in);
        size_t size = read_u16(in);
        uint64_t next = min_u64(in->position + size, end);
        if (id == ZIP64_FIELD) {
            read_zip64_field(in, next, &record->entry);
        } else if (id == UNICODE_PATH_FIELD && next > in->position + UNICODE_PATH_HEADER) {
            record->unicode_path_at = in->position;
            record->unicode_path_size = next - in->position;
        }
        reader_seek(in, next);
    }
}

static bool read_record(struct reader *in, uint64_t at, struct central_header *record)
{
    *record = (struct central_header){0};
    if (!reader_has_tag(in, at, "PK\1\2"))
        return fail_damaged(in->error, at, "the directory breaks off");
    reader_skip(in, 4); /* two versions */
    record->entry.flags = read_u16(in);
    record->entry.method = read_u16(in);
    reader_skip(in, 4); /* time and date */
    record->entry.crc = read_u32(in);
    record->entry.stored_size = read_u32(in);
    record->entry.size = read_u32(in);
    record->name_size = read_u16(in);
    size_t extra_size = read_u16(in);
    size_t comment_size = read_u16(in);
    reader_skip(in, 8); /* the first disk, and the file's attributes */
    record->entry.header_at = read_u32(in);
    record->name_at = in->position;
    reader_skip(in, record->name_size);
    record->end = in->position + extra_size + comment_size;
    read_extra_fields(in, in->position + extra_size, record);
    return reader_check(in, "the directory");
}

static void append_span(struct reader *in, uint64_t at, size_t size, struct buffer *out)
{
    reader_seek(in, at);
    for (size_t done = 0; done < size; done += READER_WINDOW) {
        size_t step = min_u64(size - done, READER_WINDOW);
        buffer_append(out, read_span(in, step), step);
    }
}

static bool read_name(struct parser *parser, const struct central_header *record,
                      struct buffer *name)
{
    struct reader *in = &parser->in;
    name->size = 0;
    append_span(in, record->name_at, record->name_size, name);
    /* A second name in UTF-8 counts while its checksum of the first still holds. */
    if (record->unicode_path_at && reader_has_tag(in, record->unicode_path_at, "\1") &&
        read_u32(in) == libdeflate_crc32(0, name->bytes, name->size)) {
        name->size = 0;
        append_span(in, in->position, record->unicode_path_size - UNICODE_PATH_HEADER, name);
    } else if (!(record->entry.flags & NAME_IS_UTF8)) {
        decode_name(parser, name, "CP437");
    }
    return reader_check(in, "the directory") && buffer_ok(name, in->error);
}

static bool is_folder(const struct central_header *record, const struct buffer *name)
{
    int last = name->size > 0 ? name->bytes[name->size - 1] : 0;
    return record->entry.size == 0 && (last == '/' || last == '\\');
}

static bool add_folder(struct document *document, struct raw_name path)
{
    uint32_t folder = TOP_FOLDER;
    return directory_enter_path(document, &folder, &path) &&
           directory_enter(document, &folder, path);
}

static struct source *open_member(const struct document *document, const struct member *member,
                                  struct cache *cache, struct error *error)
{
    struct reader in;
    struct central_header record;
    reader_init(&in, document->source, error);
    if (!read_record(&in, member->record, &record))
        return NULL;
    return zip_open_entry(document->source, &record.entry, cache, error);
}

/* Some writers let the count wrap at 65,536, so the directory's size says where it ends. */
static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct document *document = parser->document;
    struct directory_place place = {0};
    document->archive.has_table = true;
    document->archive.open_member = open_member;
    if (!find_directory(in, &place))
        return;
    struct buffer name = {0};
    struct central_header record;
    uint64_t count = 0;
    for (uint64_t at = place.start; at - place.start < place.size || count < place.count;
         at = record.end, count++) {
        if (!interrupt_check(in->error) || !read_record(in, at, &record) ||
            !read_name(parser, &record, &name))
            break;
        struct member member = {
            .offset = record.entry.header_at, .size = record.entry.stored_size, .record = at};
        if (is_folder(&record, &name) ? !add_folder(document, raw_name_of(&name))
                                      : !archive_add_path(document, member, raw_name_of(&name)))
            break;
    }
    buffer_free(&name);
}

const struct format format_zip = {
    .name = "zip",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
