/* Finds the palette that an SHPI's bitmaps share. The layout is in docs/layouts/ea.md. */
#include "formats/ea/shpi_palette.h"

#include <strings.h>

#include "base/limits.h"

struct search {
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
    struct search *search = taker;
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

struct shpi_palette shpi_shared_palette(struct parser *parser, bool is_keyed)
{
    struct search search = {.document = parser->document, .is_keyed = is_keyed};
    if (take_from(parser->in.source, &search))
        return search.found;
    parser->neighbours->offer_earlier(parser->neighbours, take_from, &search, parser->in.error);
    if (!search.found.colours || !search.found.origin)
        return make_greys(parser->document);
    search.found.origin =
        document_printf(parser->document, "%s of an earlier archive", search.found.origin);
    return search.found;
}
