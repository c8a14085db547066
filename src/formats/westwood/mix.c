/*
 * Westwood MIX (Command & Conquer): an index of hashed names, and no signature.
 * The layout is in docs/layouts/westwood.md.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/limits.h"
#include "formats/westwood/mix_index.h"
#include "formats/westwood/mix_names.h"

enum {
    DATABASE_HEADER = 52,
    CONVINCING_ENTRIES = 16,
    MOST_SPARE_BYTES = 4096
};

struct census {
    unsigned filled;  /* entries with an id and a size */
    unsigned in_file; /* of those, the ones that the file holds */
    uint64_t bytes;   /* in those that the file holds */
    bool all_in_body; /* by the stated size of the body */
};

static struct census take_census(const struct reader *in, const struct mix_index *index)
{
    struct census census = {.all_in_body = true};
    for (unsigned i = 0; i < index->loaded; i++) {
        struct mix_entry entry = mix_entry_at(index, i);
        bool is_filled = entry.size > 0 && entry.id != 0;
        census.all_in_body &= (uint64_t)entry.offset + entry.size <= index->body_size;
        census.filled += is_filled;
        if (is_filled && reader_has(in, index->body_start + entry.offset, entry.size)) {
            census.in_file++;
            census.bytes += entry.size;
        }
    }
    return census;
}

/* Without a name or an exact size, the members must account for the body. */
static bool fills_body(const struct mix_index *index, struct census census)
{
    return census.in_file == census.filled && 2 * census.filled >= index->count &&
           census.bytes <= index->body_size && 8 * census.bytes >= 7 * (uint64_t)index->body_size;
}

/* A stream is unpacked to learn its size only if the entries in its head make sense. */
static bool starts_like_index(struct reader *in, const struct mix_index *index)
{
    uint8_t bytes[MIX_INDEX_HEADER + CONVINCING_ENTRIES * MIX_ENTRY_SIZE + 2];
    size_t size = min_u64(sizeof bytes, index->body_start - index->start);
    reader_seek(in, index->start);
    memcpy(bytes, read_span(in, size), size);
    if (index->flags & MIX_IS_ENCRYPTED)
        blowfish_decrypt(&index->cipher, size, bytes, bytes);
    struct mix_index head = *index;
    head.bytes = bytes;
    head.loaded = (unsigned)min_u64(index->count, CONVINCING_ENTRIES);
    struct census census = take_census(in, &head);
    return reader_ok(in) && census.all_in_body && census.filled > 0;
}

static bool probe(struct reader *in, const char *file_name)
{
    bool is_named = has_extension(file_name, ".mix") && !reader_has_tag(in, 0, "MZ");
    struct mix_index index;
    reader_restart(in);
    if (!mix_read_header(in, &index))
        return false;
    uint64_t end =
        index.body_start + index.body_size + (index.flags & MIX_HAS_DIGEST ? MIX_DIGEST_SIZE : 0);
    if (in->size_is_guess && !is_named &&
        (end > LIMIT_UNPACKED_BYTES || !starts_like_index(in, &index)))
        return false;
    reader_settle_size(in);
    bool is_exact = end == in->size;
    uint64_t spare = end < in->size ? in->size - end : end - in->size;
    bool is_near = spare < min_u64(MOST_SPARE_BYTES, index.body_size);
    if ((!is_exact && !is_near && !is_named) || !mix_load_entries(in, &index))
        return false;
    struct census census = take_census(in, &index);
    free(index.bytes);
    bool is_convincing =
        census.all_in_body && census.filled > 0 && (is_exact || fills_body(&index, census));
    if (!is_named || is_convincing)
        return is_convincing;
    bool is_cut_short = end > in->size && census.all_in_body && census.filled > 0 &&
                        index.loaded >= min_u64(index.count, CONVINCING_ENTRIES);
    bool mostly_fits =
        index.loaded == index.count && census.in_file > 0 && 2 * census.in_file >= census.filled;
    return (is_exact && census.all_in_body) || index.has_genuine_key || is_cut_short || mostly_fits;
}

/* The names that the XCC tools leave in an archive. A faulty list only costs names. */
static void read_database(struct parser *parser, uint64_t start, uint64_t size, enum mix_hash hash,
                          struct mix_names *names)
{
    struct reader *in = &parser->in;
    struct buffer name = {0};
    uint64_t end = start + reader_available(in, start, min_u64(size, 16 * MIB));
    if (!reader_has_tag(in, start, "XCC by Olaf van der Spek"))
        return;
    reader_seek(in, start + DATABASE_HEADER);
    while (in->position < end && names->count < LIMIT_MEMBERS &&
           read_string(in, &name, min_u64(end - in->position - 1, READER_WINDOW)) && reader_ok(in))
        if (name.size > 0 &&
            !mix_names_add(names, (const char *)name.bytes, name.size, hash, in->error))
            break;
    buffer_free(&name);
}

static void find_database(struct parser *parser, const struct mix_index *index,
                          struct mix_names *names)
{
    for (unsigned hash = MIX_HASH_CLASSIC; hash <= MIX_HASH_CRC; hash++) {
        uint32_t id = mix_hash(hash, MIX_DATABASE_NAME, strlen(MIX_DATABASE_NAME));
        for (unsigned i = 0; i < index->loaded; i++) {
            struct mix_entry entry = mix_entry_at(index, i);
            if (entry.id == id) {
                read_database(parser, index->body_start + entry.offset, entry.size, hash, names);
                break;
            }
        }
    }
    mix_names_sort(names);
}

static bool add_member(struct parser *parser, const struct mix_index *index, struct mix_entry entry,
                       const struct mix_names *database)
{
    struct member member = {
        .id = document_printf(parser->document, "%08X", entry.id),
        .offset = index->body_start + entry.offset,
        .size = entry.size,
    };
    const struct mix_names *lists[] = {database, mix_known_names(), parser->options->mix_names};
    const char *name = NULL;
    for (size_t i = 0; i < COUNT_OF(lists) && !name; i++)
        name = mix_names_find(lists[i], entry.id);
    name = name ? name : member.id;
    return member.id &&
           archive_add_path(parser->document, member, (struct raw_name){name, strlen(name)});
}

/* With these, a path keeps working when a later version or a list of names knows the member. */
static void add_ids_as_names(struct document *document)
{
    for (uint32_t i = 0; i < document->archive.count; i++) {
        const struct member *member = &document->archive.members[i];
        size_t digits = strlen(member->id);
        bool goes_by_id = member->folder == TOP_FOLDER &&
                          strncmp(member->name, member->id, digits) == 0 &&
                          (member->name[digits] == '\0' || member->name[digits] == '~');
        bool is_served = member->size == 0 || member_bytes_present(document, member) > 0;
        if (is_served && !goes_by_id && !directory_add_alias(document, i, member->id))
            return;
    }
}

/* The games know a member by the hash of its name alone, so any name with that hash will do. */
static uint32_t find_by_hash(const struct document *document, const char *name)
{
    struct buffer bytes = {0};
    uint32_t found = NO_ITEM;
    unescape(&bytes, name, strlen(name));
    for (unsigned hash = MIX_HASH_CLASSIC; hash <= MIX_HASH_CRC && found == NO_ITEM; hash++) {
        char id[9];
        snprintf(id, sizeof id, "%08X", mix_hash(hash, buffer_string(&bytes), bytes.size));
        found = directory_find(&document->directory, TOP_FOLDER, id);
    }
    buffer_free(&bytes);
    return found != NO_ITEM && document->directory.items[found].kind == ITEM_MEMBER ? found
                                                                                    : NO_ITEM;
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct mix_index index;
    if (!mix_read_header(&parser->in, &index) || !mix_load_entries(&parser->in, &index)) {
        reader_check(&parser->in, "the header");
        return;
    }
    document->archive.has_table = true;
    document->archive.find_alias = find_by_hash;
    field_text(&document->details, "header", index.is_flagged ? "flagged" : "plain");
    field_text(&document->details, "encrypted", index.flags & MIX_IS_ENCRYPTED ? "yes" : "no");
    field_text(&document->details, "digest", index.flags & MIX_HAS_DIGEST ? "yes" : "no");
    if (index.loaded < index.count)
        fail_damaged(&document->error, parser->in.size,
                     "the index breaks off after %u of %u entries", index.loaded, index.count);
    struct mix_names database = {0};
    find_database(parser, &index, &database);
    for (unsigned i = 0; i < index.loaded; i++)
        if (!add_member(parser, &index, mix_entry_at(&index, i), &database))
            break;
    add_ids_as_names(document);
    mix_names_free(&database);
    free(index.bytes);
}

const struct format format_westwood_mix = {
    .name = "Westwood MIX",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = mix_rebuild,
};
