/*
 * EA's archives of named bitmaps and palettes: SHPI (.fsh, .qfs) and the PS2's SHPS (.ssh).
 * The layout is in docs/layouts/ea.md.
 */
#include <ctype.h>
#include <strings.h>

#include "base/escape.h"
#include "base/limits.h"
#include "formats/ea/record.h"

enum {
    LONGEST_NOTE = 4096,
    TYPE_RENDERER_DATA = 0x69,
    TYPE_HOT_SPOTS = 0x7C
};

/* Which palette an SHPI bitmap gets when its own chain has none. */

enum {
    SHPI_HEADER = 16,
    SHPI_ENTRY = 8,
    SHPI_NAME = 4
};

struct shpi_palette {
    const struct palette *colours;
    const char *origin; /* for the picture's text file */
    unsigned type;
};

struct palette_search {
    struct document *document;
    bool is_keyed;
    struct shpi_palette found;
};

static bool choose_entry(struct reader *in, struct ea_record *chosen,
                         char chosen_name[static SHPI_NAME])
{
    struct reader records;
    reader_init(&records, in->source, in->error);
    reader_seek(in, 8); /* past the signature and the archive's size */
    uint64_t count = min_u64(read_u32(in), LIMIT_MEMBERS);
    reader_seek(in, SHPI_HEADER);
    bool has_one = false;
    for (uint64_t i = 0; i < count && reader_has(in, in->position, SHPI_ENTRY); i++) {
        char name[SHPI_NAME];
        memcpy(name, read_span(in, SHPI_NAME), SHPI_NAME);
        uint32_t offset = read_u32(in);
        bool is_preferred = strncasecmp(name, "!pal", SHPI_NAME) == 0;
        struct ea_record record;
        if ((has_one && !is_preferred) || !ea_read_record(&records, offset, &record) ||
            !ea_palette_format(record.type))
            continue;
        *chosen = record;
        memcpy(chosen_name, name, SHPI_NAME);
        has_one = true;
        if (is_preferred)
            break;
    }
    return has_one;
}

/* Damage met here is reported by whoever lists that archive. */
static bool take_from(struct source *source, void *taker)
{
    struct palette_search *search = taker;
    struct document *document = search->document;
    struct error error = {0};
    struct reader in;
    struct ea_record record;
    char name[SHPI_NAME];
    reader_init(&in, source, &error);
    if ((reader_has_tag(&in, 0, "SHPI") || reader_has_tag(&in, 0, "SHPS")) &&
        choose_entry(&in, &record, name)) {
        search->found.colours = ea_read_palette(document, &in, &record, search->is_keyed);
        search->found.type = record.type;
        search->found.origin = document_quote(document, name, SHPI_NAME);
    }
    if (error.kind == ERROR_SYSTEM)
        fail_with(&document->error, &error);
    return search->found.colours;
}

static struct shpi_palette make_greys(struct document *document)
{
    struct palette *greys = document_array(document, 1, sizeof *greys);
    for (size_t i = 0; greys && i < PALETTE_SIZE; i++)
        greys->colours[i] = (struct rgba){(uint8_t)i, (uint8_t)i, (uint8_t)i, 255};
    return (struct shpi_palette){.colours = greys, .origin = "none (indices shown as grey)"};
}

/* Tries the entry `!pal`, the first palette entry, then earlier archives. Falls back on greys. */
static struct shpi_palette shpi_shared_palette(struct parser *parser, bool is_keyed)
{
    struct palette_search search = {.document = parser->document, .is_keyed = is_keyed};
    if (take_from(parser->in.source, &search))
        return search.found;
    parser->neighbours->offer_earlier(parser->neighbours, take_from, &search, parser->in.error);
    if (!search.found.colours || !search.found.origin)
        return make_greys(parser->document);
    search.found.origin =
        document_printf(parser->document, "%s of an earlier archive", search.found.origin);
    return search.found;
}

struct shpi {
    struct parser *parser;
    bool is_ps2;
    bool is_keyed;
    struct shpi_palette shared; /* looked for when it is first needed */
    struct shpi_palette attached;
    uint64_t attached_offset; /* many bitmaps may link to one palette */
    struct buffer details;
};

/* What an archive is, if its header or its pixels are of a kind that is not read. */
static const char *unread_variant(struct reader *in)
{
    static const struct {
        const char *signature;
        const char *name;
    } variants[] = {
        {"SHPP", "SHPP image archive for the PlayStation"},
        {"SHPX", "SHPX image archive for the Xbox"},
        {"SHPM", "SHPM image archive for the PSP"},
        {"SHPG", "SHPG image archive for the GameCube or Wii"},
        {"ShpF", "ShpF image archive of a later PC game"},
        {"ShpS", "ShpS image archive of a later PlayStation 2 game"},
        {"ShpX", "ShpX image archive of a later Xbox game"},
        {"ShpM", "ShpM image archive of a later PSP game"},
        {"ShpG", "ShpG image archive of a later GameCube or Wii game"},
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        if (reader_has_tag(in, 0, variants[i].signature))
            return variants[i].name;
    return NULL;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "SHPI") || reader_has_tag(in, 0, "SHPS") || unread_variant(in);
}

static struct shpi_palette choose_palette(struct shpi *shpi, const struct ea_record *bitmap,
                                          const struct ea_record *attached)
{
    const struct texel_format *format = ea_bitmap_format(bitmap->type);
    if (format->layout != LAYOUT_INDEXED)
        return (struct shpi_palette){0};
    if (attached->type) {
        if (!shpi->attached.colours || shpi->attached_offset != attached->offset)
            shpi->attached =
                (struct shpi_palette){ea_read_palette(shpi->parser->document, &shpi->parser->in,
                                                      attached, shpi->is_keyed),
                                      "attached", attached->type};
        shpi->attached_offset = attached->offset;
        if (shpi->attached.colours)
            return shpi->attached;
    }
    if (format->bits == 4)
        return (struct shpi_palette){0};
    if (!shpi->shared.colours)
        shpi->shared = shpi_shared_palette(shpi->parser, shpi->is_keyed);
    return shpi->shared;
}

static void describe_note(struct reader *in, const struct ea_record *note, struct buffer *out)
{
    if (!note->type || !reader_has(in, note->offset, 8))
        return;
    reader_seek(in, note->offset + 4);
    uint64_t stated = note->type == EA_TYPE_TEXT ? read_u32(in) : LONGEST_NOTE;
    size_t size = reader_available(in, in->position, min_u64(stated, LONGEST_NOTE));
    const char *text = (const char *)read_span(in, size);
    size = strnlen(text, size);
    if (size == 0)
        return;
    field_begin(out, note->type == EA_TYPE_TEXT ? "text" : "long_name");
    escape_value(out, text, size);
    buffer_append_char(out, '\n');
}

/* Later games keep flags and the mipmap count above a 12-bit position. */
static void describe_bitmap(const struct ea_bitmap *bitmap, const struct shpi_palette *palette,
                            struct buffer *out)
{
    const struct ea_record *record = &bitmap->record;
    field_text(out, "pixel_format", bitmap->texture.format->name);
    field_hex(out, "type", record->type, 2);
    field_text(out, "compression", record->is_packed ? "RefPack" : NULL);
    field_number(out, "x", sign_extend(record->position_x, 12));
    field_number(out, "y", sign_extend(record->position_y, 12));
    field_number(out, "centre_x", record->centre_x);
    field_number(out, "centre_y", record->centre_y);
    field_text(out, "palette", palette->origin);
    if (palette->type)
        field_hex(out, "palette_type", palette->type, 2);
}

static const char *add_bitmap(struct shpi *shpi, const struct ea_record *record,
                              struct raw_name name, struct member *row)
{
    struct document *document = shpi->parser->document;
    struct reader *in = &shpi->parser->in;
    struct ea_bitmap *bitmap = document_array(document, 1, sizeof *bitmap);
    if (!bitmap || !image_check_size(record->width, record->height, record->offset, in->error))
        return NULL;
    if (shpi->is_ps2 && record->position_x & EA_PS2_SHUFFLED) {
        fail_unsupported(in->error, record->offset, "the pixels of %s are swizzled", row->name);
        return NULL;
    }
    struct ea_attachments attachments = ea_follow_chain(in, record);
    struct shpi_palette palette = choose_palette(shpi, record, &attachments.palette);
    *bitmap = ea_plan_bitmap(record, palette.colours, shpi->is_keyed);
    row->size = EA_RECORD_HEADER + texture_size(&bitmap->texture);
    if (!record->is_packed && !reader_has(in, record->offset, row->size)) {
        fail_damaged(in->error, record->offset,
                     "the pixels of %s run past the end of the file (%ju bytes)", row->name,
                     (uintmax_t)in->size);
        return NULL;
    }
    ea_check_link(bitmap, in->error);
    describe_bitmap(bitmap, &palette, &shpi->details);
    describe_note(in, &attachments.long_name, &shpi->details);
    describe_note(in, &attachments.text, &shpi->details);
    struct picture picture = {ea_bitmap_shape(bitmap), document_keep(document, &shpi->details),
                              bitmap};
    return picture.details ? gallery_add_picture(document, picture, name) : NULL;
}

static const char *add_palette(struct shpi *shpi, const struct ea_record *record,
                               struct raw_name name, struct member *row)
{
    struct document *document = shpi->parser->document;
    uint32_t count = ea_colour_count(record);
    struct rgba *colours = document_array(document, count, sizeof *colours);
    row->size = EA_RECORD_HEADER + record->width * ea_palette_format(record->type)->bits / 8;
    if (!colours || !ea_read_colours(&shpi->parser->in, record, colours, count))
        return NULL;
    return gallery_add_palette(document, (struct colour_list){.colours = colours, .count = count},
                               name);
}

static const char *add_other(struct shpi *shpi, const struct ea_record *record,
                             struct raw_name name, const struct member *row)
{
    struct document *document = shpi->parser->document;
    if (record->type == EA_TYPE_TEXT || record->type == EA_TYPE_LONG_NAME) {
        describe_note(&shpi->parser->in, record, &shpi->details);
        struct picture note = {.details = document_keep(document, &shpi->details)};
        return note.details ? gallery_add_picture(document, note, name) : NULL;
    }
    if (record->type != TYPE_RENDERER_DATA && record->type != TYPE_HOT_SPOTS)
        fail_unsupported(&document->error, record->offset, "entry %s has the unknown type 0x%02X",
                         row->name, record->type);
    return NULL;
}

static bool add_entry(struct shpi *shpi, struct raw_name name, uint32_t offset)
{
    struct document *document = shpi->parser->document;
    struct member row = {.name = document_quote(document, name.text, name.size), .offset = offset};
    struct ea_record record;
    const char *shown = NULL;
    shpi->details.size = 0;
    if (row.name && ea_read_record(&shpi->parser->in, offset, &record)) {
        bool is_known = ea_is_ps2_type(record.type) == shpi->is_ps2;
        if (is_known && ea_bitmap_format(record.type))
            shown = add_bitmap(shpi, &record, name, &row);
        else if (is_known && ea_palette_format(record.type))
            shown = add_palette(shpi, &record, name, &row);
        else
            shown = add_other(shpi, &record, name, &row);
    }
    row.name = shown ? shown : row.name;
    return archive_add_row(document, row);
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct reader directory;
    reader_init(&directory, parser->in.source, parser->in.error);
    const char *variant = unread_variant(&directory);
    if (variant) {
        fail_unsupported(&document->error, 0, "it is an %s; only SHPI and SHPS are read", variant);
        return;
    }
    bool is_ps2 = reader_has_tag(&directory, 0, "SHPS");
    reader_seek(&directory, 8); /* past the signature and the archive's size */
    uint32_t count = read_u32(&directory);
    const uint8_t *id = read_span(&directory, 4);
    if (!reader_check(&directory, "the header"))
        return;
    /* The games with ids such as G264 have real alpha, and no colour keys. */
    bool is_later = id[0] == 'G' && isdigit(id[1]) && isdigit(id[2]) && isdigit(id[3]);
    struct shpi shpi = {.parser = parser, .is_ps2 = is_ps2, .is_keyed = !is_later && !is_ps2};
    field_text(&document->details, "magic", is_ps2 ? "SHPS" : NULL);
    field_text(&document->details, "id", document_quote(document, id, 4));
    document->archive.has_table = true;
    document->gallery.decode = ea_decode_bitmap;
    if (!reader_has(&directory, SHPI_HEADER, (uint64_t)count * SHPI_ENTRY)) {
        fail_damaged(&document->error, 8,
                     "a directory of %u entries runs past the end of the file (%ju bytes)", count,
                     (uintmax_t)directory.size);
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        char name[SHPI_NAME];
        memcpy(name, read_span(&directory, SHPI_NAME), SHPI_NAME);
        if (!add_entry(&shpi, (struct raw_name){name, SHPI_NAME}, read_u32(&directory)))
            break;
    }
    buffer_free(&shpi.details);
}

const struct format format_ea_shpi = {"EA SHPI", DOCUMENT_GALLERY, probe, parse};
