/*
 * ISO 9660, the file system of CDs and many DVDs: each folder is a run of records.
 * The layout is in docs/layouts/images.md.
 */
#include <strings.h>

#include "base/interrupt.h"
#include "base/patchwork.h"
#include "codecs/discs/disc.h"
#include "formats/folder_walk.h"
#include "formats/format.h"
#include "formats/iso/volume.h"
#include "formats/name_encoding.h"
#include "formats/stored_name.h"
#include "model/document.h"

enum {
    BLANK_START = 16
};

struct disc {
    struct parser *parser;
    struct reader *in;
    struct iso_volume volume;
    struct rock_ridge_reader rock_ridge;
    struct folder_walk walk;
    struct buffer name;
};

static bool is_high_sierra(struct reader *in)
{
    return reader_has_tag(in, ISO_DESCRIPTORS + 9, "CDROM");
}

/* The signature lies beyond the head, so it is read only where there is some reason to. */
static bool may_be_disc(struct reader *in, const char *file_name)
{
    if (has_extension(file_name, ".iso"))
        return true;
    if (in->has_head_only)
        return false;
    return in->size % 512 == 0 || reader_matches(in, 0, (uint8_t[BLANK_START]){0}, BLANK_START);
}

static bool probe(struct reader *in, const char *file_name)
{
    if (!may_be_disc(in, file_name))
        return false;
    if (!reader_has_tag(in, ISO_DESCRIPTORS + 1, "CD001"))
        return is_high_sierra(in);
    /* Damage is for parse() to report. */
    struct error *error = in->error;
    struct error damage = {0};
    struct iso_volume volume;
    in->error = &damage;
    bool is_empty = iso_read_volume(in, &volume) && volume.is_empty;
    in->error = error;
    if (damage.kind == ERROR_SYSTEM)
        fail_with(error, &damage);
    return !is_empty;
}

static void drop_version(struct buffer *name)
{
    size_t size = name->size;
    while (size > 0 && name->bytes[size - 1] >= '0' && name->bytes[size - 1] <= '9')
        size--;
    if (size > 0 && name->bytes[size - 1] == ';')
        name->size = size - 1;
    if (name->size > 1 && name->bytes[name->size - 1] == '.')
        name->size--;
}

static struct rock_ridge read_name(struct disc *disc, const struct iso_record *record)
{
    struct rock_ridge found = {0};
    disc->name.size = 0;
    if (disc->volume.names == ISO_NAMES_ROCK_RIDGE)
        found = rock_ridge_read(&disc->rock_ridge, record, &disc->name);
    if (found.has_name)
        return found;
    if (disc->volume.names == ISO_NAMES_JOLIET)
        name_from_utf16(&disc->name, record->name, record->name_size, true);
    else
        buffer_append(&disc->name, record->name, record->name_size);
    if (disc->volume.names != ISO_NAMES_JOLIET)
        decode_name(disc->parser, &disc->name, NULL);
    if (!(record->flags & ISO_FOLDER))
        drop_version(&disc->name);
    return found;
}

static bool read_continuation(struct reader *in, struct iso_record *record)
{
    return iso_read_record(in, iso_skip_padding(in, record->at + record->length), record);
}

static struct source *join_parts(struct reader *in, struct iso_record *record)
{
    struct patchwork work = {0};
    do {
        uint64_t offset = record->block * ISO_SECTOR;
        uint64_t present = reader_available(in, offset, record->size);
        patchwork_append_range(&work, in->source, offset, present);
        if (present < record->size)
            break;
    } while (record->flags & ISO_CONTINUES && read_continuation(in, record));
    return patchwork_finish(&work, in->error);
}

/* A member has its `record` set only if it is more than a range. */
static struct source *open_member(const struct document *document, const struct member *member,
                                  struct cache *cache, struct error *error)
{
    (void)cache;
    if (member->record == 0)
        return member_open_range(document, member, error);
    struct reader in;
    struct iso_record record;
    reader_init(&in, document->source, error);
    if (!iso_read_record(&in, member->record, &record))
        return NULL;
    if (record.flags & ISO_CONTINUES)
        return join_parts(&in, &record);
    return raw_sectors_open_whole(document->source, record.block,
                                  divide_up(record.size, ISO_SECTOR), error);
}

/* Takes in the records of a file's further parts, and leaves `record` at the last. */
static bool read_member(struct disc *disc, struct iso_record *record, struct member *member)
{
    uint64_t first = record->at;
    uint64_t block_size = disc->volume.block_size;
    bool is_range = !(record->xa_attributes & XA_SOUND_OR_VIDEO) ||
                    !raw_sectors_have_subheaders(disc->in->source);
    member->offset = record->block * block_size;
    member->size = record->size;
    while (record->flags & ISO_CONTINUES) {
        if (!read_continuation(disc->in, record) || !folder_walk_visit(&disc->walk, record->at))
            return false;
        is_range &= record->block * block_size == member->offset + member->size;
        member->offset = min_u64(member->offset, record->block * block_size);
        member->size += record->size;
    }
    member->record = is_range ? 0 : first;
    return true;
}

static void add_file(struct disc *disc, struct member member, const char *obstacle)
{
    struct document *document = disc->walk.document;
    if (!obstacle) {
        folder_walk_add_file(&disc->walk, member, raw_name_of(&disc->name));
        return;
    }
    member.name = document_quote(document, disc->name.bytes, disc->name.size);
    disc->walk.is_over |= !archive_add_row(document, member);
    if (member.name)
        fail_unsupported(&document->error, member.offset,
                         "%.200s is %s, which is not read; copy it from the mounted disc",
                         member.name, obstacle);
}

static const char *find_obstacle(const struct disc *disc, const struct iso_record *record,
                                 const struct member *member, struct rock_ridge unix_side)
{
    if (unix_side.is_compressed)
        return "compressed with zisofs";
    if (record->is_interleaved && !(record->xa_attributes & XA_SOUND_OR_VIDEO))
        return "interleaved";
    if (member->record != 0 && disc->volume.block_size != ISO_SECTOR)
        return "in parts on a disc with small blocks";
    return NULL;
}

static void add_folder(struct disc *disc, const struct iso_record *record, uint32_t parent)
{
    struct waiting_folder folder = {
        .at = record->block * disc->volume.block_size, .size = record->size, .item = parent};
    folder_walk_add_folder(&disc->walk, folder, raw_name_of(&disc->name));
}

/* False if the rest of the folder cannot be read. */
static bool add_record(struct disc *disc, struct iso_record *record, uint32_t folder)
{
    struct rock_ridge unix_side = read_name(disc, record);
    if (!buffer_ok(&disc->name, disc->in->error))
        return false;
    bool is_shown = !unix_side.is_hidden && !(record->flags & ISO_RESOURCE_FORK) &&
                    !(record->xa_attributes & XA_AUDIO_TRACK);
    struct iso_record moved;
    struct member member = {.folder = folder};
    if (unix_side.is_moved_folder) {
        if (iso_read_record(disc->in, unix_side.folder_block * disc->volume.block_size, &moved))
            add_folder(disc, &moved, folder);
    } else if (record->flags & ISO_FOLDER) {
        if (is_shown)
            add_folder(disc, record, folder);
    } else if (!read_member(disc, record, &member)) {
        return false;
    } else if (is_shown) {
        add_file(disc, member, find_obstacle(disc, record, &member, unix_side));
    }
    return true;
}

static void read_folder(struct disc *disc, struct waiting_folder folder)
{
    struct iso_record record;
    for (uint64_t at = folder.at; at < folder.at + folder.size;) {
        if (!folder_walk_visit(&disc->walk, at))
            return;
        uint64_t next = iso_skip_padding(disc->in, at);
        if (next == at) {
            if (!iso_read_record(disc->in, at, &record) ||
                (!iso_is_self_or_parent(&record) && !add_record(disc, &record, folder.item)))
                return;
            next = record.at + record.length;
        }
        at = next;
    }
}

/* A disc may hold files that its first ISO 9660 tree does not lead to. */

enum {
    MOST_DESCRIPTORS = 32,
    UDF_ANCHOR_SECTOR = 256,
    UDF_ANCHOR = 2,
    UDF_LOGICAL_VOLUME = 6,
    UDF_INTEGRITY = 9,
    ANCHOR_FIRST_DESCRIPTOR = 20,
    VOLUME_INTEGRITY_SECTOR = 436,
    INTEGRITY_PARTITION_COUNT = 72,
    INTEGRITY_TABLES = 80,     /* two u32 for each partition */
    WRITER_ID_SIZE = 32,       /* between those and the file count */
    WIDEST_SESSION_GAP = 12000 /* in sectors; a CD has 11,400 after its first session */
};

static bool has_udf(struct reader *in)
{
    for (uint64_t i = 1; i < MOST_DESCRIPTORS; i++) {
        uint64_t at = ISO_DESCRIPTORS + i * ISO_SECTOR + 1;
        if (!reader_has_tag(in, at, "CD001") && !reader_has_tag(in, at, "BEA01"))
            return reader_has_tag(in, at, "NSR0");
    }
    return false;
}

/* A number in a UDF descriptor, or 0 if the sector holds none with that tag. */
static uint32_t udf_field(struct reader *in, uint64_t sector, unsigned tag, uint64_t offset)
{
    if (offset + 4 > ISO_SECTOR || !reader_has(in, sector * ISO_SECTOR, ISO_SECTOR))
        return 0;
    reader_seek(in, sector * ISO_SECTOR);
    const uint8_t *descriptor = read_span(in, ISO_SECTOR);
    return load_u16le(descriptor) == tag ? load_u32le(descriptor + offset) : 0;
}

/* The anchor leads to the logical volume, and that to a descriptor which counts its files. */
static uint32_t count_udf_files(struct reader *in)
{
    uint64_t first = udf_field(in, UDF_ANCHOR_SECTOR, UDF_ANCHOR, ANCHOR_FIRST_DESCRIPTOR);
    uint32_t integrity = 0;
    for (uint64_t i = 0; first && i < MOST_DESCRIPTORS && !integrity; i++)
        integrity = udf_field(in, first + i, UDF_LOGICAL_VOLUME, VOLUME_INTEGRITY_SECTOR);
    uint64_t partitions = udf_field(in, integrity, UDF_INTEGRITY, INTEGRITY_PARTITION_COUNT);
    return udf_field(in, integrity, UDF_INTEGRITY,
                     INTEGRITY_TABLES + 8 * partitions + WRITER_ID_SIZE);
}

static bool has_later_session(struct reader *in, const struct iso_volume *volume)
{
    uint64_t start = round_up(volume->size, ISO_SECTOR) + ISO_DESCRIPTORS;
    for (uint64_t i = 0;
         i < WIDEST_SESSION_GAP && reader_has(in, start + i * ISO_SECTOR, ISO_SECTOR); i++)
        if (!interrupt_check(in->error) || reader_has_tag(in, start + i * ISO_SECTOR, "\1CD001\1"))
            return true;
    return false;
}

/* Sets the document's error, with a remedy, if a UDF tree or a later session holds more files. */
static void iso_check_for_hidden_files(struct reader *in, const struct iso_volume *volume,
                                       struct document *document)
{
    const struct archive *archive = &document->archive;
    uint64_t end = 0;
    for (uint32_t i = 0; i < archive->count; i++)
        end = max_u64(end, archive->members[i].offset);
    bool has_only_a_note = archive->count == 1 && archive->members->name &&
                           strncasecmp(archive->members->name, "README", 6) == 0;
    if (has_udf(in) && (has_only_a_note || count_udf_files(in) > archive->count))
        fail_unsupported(&document->error, NO_OFFSET,
                         "its UDF tree, which is not read, has files that its ISO 9660 tree lacks; "
                         "mount it with the system's udf driver and open that folder");
    /* Some discs understate their size, and then a member may be what looks like a session. */
    else if (end < volume->size && has_later_session(in, volume))
        fail_unsupported(&document->error, volume->size,
                         "only its first session is read, and it has a later one; copy that "
                         "session's files out with xorriso, or from the mounted disc");
}

static void parse(struct parser *parser)
{
    static const char *const name_kinds[] = {[ISO_NAMES_PLAIN] = "plain",
                                             [ISO_NAMES_JOLIET] = "Joliet",
                                             [ISO_NAMES_ROCK_RIDGE] = "Rock Ridge"};
    struct document *document = parser->document;
    struct disc disc = {.parser = parser, .in = &parser->in, .walk = {.document = document}};
    if (!reader_has_tag(disc.in, ISO_DESCRIPTORS + 1, "CD001") && is_high_sierra(disc.in)) {
        fail_unsupported(&document->error, ISO_DESCRIPTORS,
                         "this is a High Sierra disc, the forerunner of ISO 9660; mount it with "
                         "the system's iso9660 driver and open that folder");
        return;
    }
    if (!iso_read_volume(disc.in, &disc.volume))
        return;
    field_text(&document->details, "title",
               document_quote(document, disc.volume.label, sizeof disc.volume.label));
    field_text(&document->details, "names", name_kinds[disc.volume.names]);
    document->archive.open_member = open_member;
    disc.rock_ridge.walk = &disc.walk;
    disc.rock_ridge.block_size = disc.volume.block_size;
    disc.rock_ridge.skip = disc.volume.rock_ridge_skip;
    reader_init(&disc.rock_ridge.in, document->source, &document->error);
    folder_walk_start(&disc.walk, disc.volume.root_at, disc.volume.root_size);
    for (struct waiting_folder folder; folder_walk_next(&disc.walk, &folder);)
        read_folder(&disc, folder);
    iso_check_for_hidden_files(disc.in, &disc.volume, document);
    folder_walk_free(&disc.walk);
    buffer_free(&disc.name);
}

const struct format format_iso9660 = {
    .name = "ISO 9660",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
