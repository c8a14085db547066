/*
 * Retro Studios PAK, flat (Prime 1 and 2) or sectioned (Prime 3, DKCR): typed resources.
 * The layout is in docs/layouts/retro.md.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/limits.h"
#include "codecs/codec.h"
#include "formats/retro/pak.h"

enum {
    FLAT_HEADER = 8,
    SECTION_TABLE = 0x40,
    FIRST_SECTION = 0x80,
    LONGEST_LABEL = 1023,
    TYPE_SIZE = 4,
    MOST_LABEL_TEXT = 4096
};

/* A row of the names table or of the resource table. */
struct resource_row {
    uint64_t id;
    char type[TYPE_SIZE];
    uint32_t order;
    struct member member;
    bool is_repeat;
};

struct pak {
    struct reader *in;
    struct document *document;
    bool is_sectioned;
    unsigned id_size;
    uint64_t data_at;
    ARRAY(struct resource_row) rows; /* labels first, then resources */
    uint32_t label_count;
    uint32_t outside_count;
    struct buffer text;
};

bool retro_pak_is_sectioned(struct reader *in)
{
    return reader_matches(in, 0, "\0\0\0\x02\0\0\0\x40", 8) &&
           reader_has_tag(in, SECTION_TABLE + 4, "STRG");
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_matches(in, 0, "\0\x03\0\x05\0\0\0\0", FLAT_HEADER) || retro_pak_is_sectioned(in);
}

static uint32_t row_count(const struct pak *pak)
{
    return (uint32_t)pak->rows.count;
}

static struct resource_row read_key(struct pak *pak)
{
    struct resource_row row = {.order = row_count(pak)};
    memcpy(row.type, read_span(pak->in, TYPE_SIZE), TYPE_SIZE);
    row.id = read_uint(pak->in, pak->id_size);
    return row;
}

static bool add_row(struct pak *pak, const struct resource_row *row)
{
    if (row_count(pak) >= LIMIT_MEMBERS)
        return fail_limit(pak->in->error, pak->in->position,
                          "it has more than the limit of %d members", LIMIT_MEMBERS);
    array_push(&pak->rows, *row);
    return array_ok(&pak->rows, pak->in->error);
}

static bool read_labels(struct pak *pak)
{
    struct reader *in = pak->in;
    for (uint32_t left = read_u32(in); left > 0; left--, pak->label_count++) {
        uint64_t start = in->position;
        bool is_short = !pak->is_sectioned || read_string(in, &pak->text, LONGEST_LABEL);
        struct resource_row row = read_key(pak);
        size_t size = pak->is_sectioned ? pak->text.size : read_u32(in);
        if (!is_short || size > LONGEST_LABEL)
            return fail_damaged(in->error, start, "a label is longer than %d bytes", LONGEST_LABEL);
        row.member.label = document_quote(
            pak->document, pak->is_sectioned ? pak->text.bytes : read_span(in, size), size);
        if (!reader_ok(in) || !row.member.label || !add_row(pak, &row))
            break;
    }
    return reader_check(in, "the names table");
}

static bool read_resources(struct pak *pak)
{
    struct reader *in = pak->in;
    for (uint32_t left = read_u32(in); left > 0; left--) {
        uint64_t start = in->position;
        uint32_t is_packed = read_u32(in);
        struct resource_row row = read_key(pak);
        row.member.record = start;
        row.member.size = read_u32(in);
        row.member.offset = pak->data_at + read_u32(in);
        if (is_packed > 1)
            return fail_damaged(in->error, start, "a resource has the compression flag %u",
                                is_packed);
        if (is_packed)
            row.member.codec = pak->is_sectioned ? &codec_retro_blocks : &codec_retro;
        if (!reader_ok(in) || !add_row(pak, &row))
            break;
        pak->outside_count += !reader_has(in, row.member.offset, row.member.size);
    }
    return reader_check(in, "the resource table");
}

/* Scores how well the tables read with ids of this size. */
static int64_t read_flat(struct pak *pak, unsigned id_size, struct error *error)
{
    pak->rows.count = pak->label_count = pak->outside_count = 0;
    pak->id_size = id_size;
    reader_init(pak->in, pak->in->source, error);
    pak->in->big_endian = true;
    reader_seek(pak->in, FLAT_HEADER);
    bool is_sound = read_labels(pak) && read_resources(pak);
    /* With the wrong size, a label swallows bytes and zeros may then pass for an empty table. */
    bool labels_nothing = pak->label_count > 0 && row_count(pak) == pak->label_count;
    if (is_sound && pak->outside_count == 0 && !labels_nothing)
        return INT64_MAX;
    return (is_sound ? LIMIT_MEMBERS : 0) + (int64_t)row_count(pak) - pak->outside_count;
}

/* The Prime 3 prototype has 64-bit ids under the same version number. */
static void read_flat_tables(struct pak *pak)
{
    struct error narrow_error = {0};
    struct error wide_error = {0};
    int64_t narrow_score = read_flat(pak, 4, &narrow_error);
    pak->in->error = &pak->document->error;
    if (narrow_score == INT64_MAX)
        fail_with(&pak->document->error, &narrow_error);
    else
        read_flat(pak, read_flat(pak, 8, &wide_error) > narrow_score ? 8 : 4,
                  &pak->document->error);
}

static void read_sectioned_tables(struct pak *pak)
{
    struct reader *in = pak->in;
    in->big_endian = true;
    pak->id_size = 8;
    reader_seek(in, SECTION_TABLE + 8); /* past the count and the tag STRG */
    uint64_t resources_at = FIRST_SECTION + (uint64_t)read_u32(in);
    reader_skip(in, 4); /* the tag RSHD */
    pak->data_at = resources_at + read_u32(in);
    if (!reader_check(in, "the section table"))
        return;
    reader_seek(in, FIRST_SECTION);
    read_labels(pak);
    reader_seek(in, resources_at);
    read_resources(pak);
}

static int compare_keys(const struct resource_row *a, const struct resource_row *b)
{
    return a->id != b->id ? compare_u64(a->id, b->id) : memcmp(a->type, b->type, TYPE_SIZE);
}

static int compare_order(const void *a, const void *b)
{
    return compare_u64(((const struct resource_row *)a)->order,
                       ((const struct resource_row *)b)->order);
}

static int compare_keys_then_order(const void *a, const void *b)
{
    int result = compare_keys(a, b);
    return result ? result : compare_order(a, b);
}

/* Gives each resource its labels, and marks the copies that the games keep to save disc seeks. */
static void join_rows(struct pak *pak, struct resource_row *rows, size_t count)
{
    qsort(rows, count, sizeof *rows, compare_keys_then_order);
    for (size_t i = 0; i < count; i++) {
        bool continues = i > 0 && compare_keys(&rows[i - 1], &rows[i]) == 0;
        if (!continues)
            pak->text.size = 0;
        if (rows[i].order >= pak->label_count) {
            rows[i].is_repeat = continues && rows[i - 1].order >= pak->label_count;
            rows[i].member.label = pak->text.size > 0 && !rows[i].is_repeat
                                       ? document_keep(pak->document, &pak->text)
                                       : NULL;
        } else if (pak->text.size < MOST_LABEL_TEXT) {
            buffer_printf(&pak->text, "%s%s", pak->text.size ? ", " : "", rows[i].member.label);
        }
    }
    qsort(rows, count, sizeof *rows, compare_order);
}

static void add_members(struct pak *pak)
{
    struct resource_row *rows = pak->rows.items;
    if (row_count(pak) == 0)
        return;
    join_rows(pak, rows, row_count(pak));
    for (struct resource_row *row = rows + pak->label_count; row < rows + row_count(pak); row++) {
        if (row->is_repeat)
            continue;
        row->member.id =
            document_printf(pak->document, "%0*" PRIX64, 2 * (int)pak->id_size, row->id);
        if (!row->member.id)
            return;
        pak->text.size = 0;
        buffer_printf(&pak->text, "%s.", row->member.id);
        buffer_append(&pak->text, row->type, TYPE_SIZE);
        if (!buffer_ok(&pak->text, &pak->document->error) ||
            !archive_add_name(pak->document, row->member, raw_name_of(&pak->text)))
            return;
    }
}

static void parse(struct parser *parser)
{
    struct pak pak = {.in = &parser->in,
                      .document = parser->document,
                      .is_sectioned = retro_pak_is_sectioned(&parser->in)};
    parser->document->archive.has_table = true;
    field_text(&parser->document->details, "variant", pak.is_sectioned ? "sectioned" : "flat");
    if (pak.is_sectioned)
        read_sectioned_tables(&pak);
    else if (parser->in.size > FLAT_HEADER)
        read_flat_tables(&pak);
    add_members(&pak);
    array_free(&pak.rows);
    buffer_free(&pak.text);
}

const struct format format_retro_pak = {
    .name = "Retro PAK",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = retro_pak_rebuild,
    .repeats_across_files = true,
};
