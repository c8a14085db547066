/* Westwood MIX (Command & Conquer): an index of hashed names, perhaps encrypted, and no signature.
 */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/format.h"
#include "formats/westwood/mix_cipher.h"
#include "formats/westwood/mix_names.h"

enum {
    HAS_DIGEST = 1,
    IS_ENCRYPTED = 2,
    INDEX_HEADER = 6,
    ENTRY_SIZE = 12,
    DIGEST_SIZE = 20,
    DATABASE_HEADER = 52,
    CONVINCING_ENTRIES = 16
};

struct index {
    bool is_flagged;
    unsigned flags;
    bool has_genuine_key;
    struct blowfish_ctx cipher;
    uint64_t start;
    uint64_t body_start;
    uint32_t body_size;
    unsigned count;
    unsigned loaded; /* the entries that the file holds */
    uint8_t *bytes;
};

struct index_entry {
    uint32_t id;
    uint32_t offset;
    uint32_t size;
};

static bool read_header(struct reader *in, struct index *index)
{
    index->bytes = NULL;
    index->is_flagged = read_u16(in) == 0;
    index->flags = index->is_flagged ? read_u16(in) : 0;
    index->has_genuine_key = false;
    if (index->flags > (HAS_DIGEST | IS_ENCRYPTED))
        return false;
    bool is_encrypted = index->flags & IS_ENCRYPTED;
    if (is_encrypted)
        index->has_genuine_key = mix_cipher_open(&index->cipher, read_span(in, MIX_KEY_BLOCK));
    index->start = index->is_flagged ? in->position : 0;
    reader_seek(in, index->start);
    uint8_t head[BLOWFISH_BLOCK_SIZE];
    memcpy(head, read_span(in, sizeof head), sizeof head);
    if (is_encrypted)
        blowfish_decrypt(&index->cipher, sizeof head, head, head);
    index->count = load_u16le(head);
    index->body_size = load_u32le(head + 2);
    uint64_t size = INDEX_HEADER + (uint64_t)ENTRY_SIZE * index->count;
    index->body_start = index->start + round_up(size, is_encrypted ? BLOWFISH_BLOCK_SIZE : 1);
    return reader_ok(in) && index->count > 0;
}

static bool load_entries(struct reader *in, struct index *index)
{
    size_t size = reader_available(in, index->start, index->body_start - index->start);
    index->bytes = source_load(in->source, index->start, size, in->error);
    if (!index->bytes)
        return false;
    if (index->flags & IS_ENCRYPTED) {
        size -= size % BLOWFISH_BLOCK_SIZE;
        blowfish_decrypt(&index->cipher, size, index->bytes, index->bytes);
    }
    index->loaded = (unsigned)min_u64(index->count, (size - INDEX_HEADER) / ENTRY_SIZE);
    return true;
}

static struct index_entry entry_at(const struct index *index, size_t number)
{
    const uint8_t *at = index->bytes + INDEX_HEADER + number * ENTRY_SIZE;
    return (struct index_entry){load_u32le(at), load_u32le(at + 4), load_u32le(at + 8)};
}

struct census {
    unsigned filled;  /* entries with an id and a size */
    unsigned in_file; /* of those, the ones that the file holds */
    bool all_in_body; /* by the stated size of the body */
};

static struct census take_census(const struct reader *in, const struct index *index)
{
    struct census census = {.all_in_body = true};
    for (unsigned i = 0; i < index->loaded; i++) {
        struct index_entry entry = entry_at(index, i);
        bool is_filled = entry.size > 0 && entry.id != 0;
        census.all_in_body &= (uint64_t)entry.offset + entry.size <= index->body_size;
        census.filled += is_filled;
        census.in_file += is_filled && reader_has(in, index->body_start + entry.offset, entry.size);
    }
    return census;
}

static bool probe(struct reader *in, const char *file_name)
{
    bool is_named = has_extension(file_name, ".mix") && !reader_has_tag(in, 0, "MZ");
    struct index index;
    reader_restart(in);
    if (!read_header(in, &index))
        return false;
    uint64_t end =
        index.body_start + index.body_size + (index.flags & HAS_DIGEST ? DIGEST_SIZE : 0);
    bool is_exact = end == in->size;
    if ((!is_exact && !is_named) || !load_entries(in, &index))
        return false;
    struct census census = take_census(in, &index);
    free(index.bytes);
    if (!is_named)
        return census.all_in_body && census.filled > 0;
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

static void find_database(struct parser *parser, const struct index *index, struct mix_names *names)
{
    for (unsigned hash = MIX_HASH_CLASSIC; hash <= MIX_HASH_CRC; hash++) {
        uint32_t id = mix_hash(hash, MIX_DATABASE_NAME, strlen(MIX_DATABASE_NAME));
        for (unsigned i = 0; i < index->loaded; i++) {
            struct index_entry entry = entry_at(index, i);
            if (entry.id == id) {
                read_database(parser, index->body_start + entry.offset, entry.size, hash, names);
                break;
            }
        }
    }
    mix_names_sort(names);
}

static bool add_member(struct parser *parser, const struct index *index, struct index_entry entry,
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
    return name &&
           archive_add_path(parser->document, member, (struct raw_name){name, strlen(name)});
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct index index;
    if (!read_header(&parser->in, &index) || !load_entries(&parser->in, &index)) {
        reader_check(&parser->in, "the header");
        return;
    }
    document->archive.has_table = true;
    field_text(&document->details, "header", index.is_flagged ? "flagged" : "plain");
    field_text(&document->details, "encrypted", index.flags & IS_ENCRYPTED ? "yes" : "no");
    field_text(&document->details, "digest", index.flags & HAS_DIGEST ? "yes" : "no");
    if (index.loaded < index.count)
        fail_damaged(&document->error, parser->in.size,
                     "the index breaks off after %u of %u entries", index.loaded, index.count);
    struct mix_names database = {0};
    find_database(parser, &index, &database);
    for (unsigned i = 0; i < index.loaded; i++)
        if (!add_member(parser, &index, entry_at(&index, i), &database))
            break;
    mix_names_free(&database);
    free(index.bytes);
}

const struct format format_westwood_mix = {"Westwood MIX", DOCUMENT_ARCHIVE, probe, parse};
