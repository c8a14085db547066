/*
 * Finds the TXTR of a Retro font, and decodes its layers.
 * The layout is in docs/layouts/retro.md.
 */
#include "formats/retro/font_texture.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "base/limits.h"
#include "base/strings.h"
#include "formats/retro/font_layers.h"

enum {
    BY_ID,
    BY_OTHER_ID,
    BY_FILE_NAME,
    BY_FONT_NAME,
    BY_DECIMAL_ID,
    NAME_COUNT
};

/* Each tool that unpacks these games names the texture its own way. The best come first. */
struct texture_names {
    char names[NAME_COUNT][LIMIT_NAME_BYTES + sizeof "_tex.TXTR"];
    size_t decimal_digits;
};

static void list_names(const struct texture_reference *wanted, struct texture_names *list)
{
    size_t room = sizeof list->names[0];
    snprintf(list->names[BY_ID], room, "%0*" PRIX64 ".TXTR", wanted->id_digits, wanted->id);
    snprintf(list->names[BY_OTHER_ID], room, "%0*" PRIX64 ".TXTR", wanted->id_digits == 8 ? 16 : 8,
             wanted->id);
    snprintf(list->names[BY_FILE_NAME], room, "%.*s_tex.TXTR", (int)stem_size(wanted->file_name),
             wanted->file_name);
    snprintf(list->names[BY_FONT_NAME], room, "%s_tex.TXTR", wanted->font_name);
    snprintf(list->names[BY_DECIMAL_ID], room, "%" PRIu64 ".TXTR", wanted->id);
    list->decimal_digits = strcspn(list->names[BY_DECIMAL_ID], ".");
}

static int rank_name(const char *name, const void *context)
{
    const struct texture_names *list = context;
    if (!has_extension(name, ".txtr"))
        return 0;
    for (int i = 0; i < NAME_COUNT; i++)
        if (strcasecmp(name, list->names[i]) == 0)
            return 1 + NAME_COUNT - i;
    return strncmp(name, list->names[BY_DECIMAL_ID], list->decimal_digits) == 0 &&
           name[list->decimal_digits] == '_';
}

static struct rgba look_up(struct rgba index, const void *palette)
{
    return ((const struct palette *)palette)->colours[index.r];
}

/* The stored palette is ignored, as it is by the game. */
static bool decode_layer(const struct document *document, uint32_t layer, struct image *image,
                         struct error *error)
{
    const struct font_texture *found = document->font.pixels.sheet_layout;
    struct palette palette;
    for (unsigned index = 0; index < PALETTE_SIZE; index++)
        palette.colours[index] = retro_layer_colour(index, found->mode, layer);
    struct texture texture = found->header.texture;
    texture.filter = look_up;
    texture.filter_context = &palette;
    return texture_read(&texture, found->source, found->header.texels_at, image, error);
}

static bool open_texture(struct document *document, struct font_texture *found)
{
    struct reader in;
    reader_init(&in, found->source, &document->error);
    if (!retro_read_texture(&in, &found->header))
        return fail_damaged(&document->error, 0, "its texture has no valid TXTR header");
    const struct texture *texture = &found->header.texture;
    if (texture->format->layout != LAYOUT_INDEXED)
        return fail_unsupported(&document->error, 0, "its texture is %s, not C4 or C8",
                                texture->format->name);
    found->present = reader_available(&in, found->header.texels_at, texture_size(texture));
    if (found->present < texture_size(texture))
        fail_damaged(&document->error, in.size, "its texture is cut short");
    /* An 8-bit texture has room for twice the layers. */
    found->most_layers = retro_layer_count(found->mode) *
                         (retro_layer_count(found->mode) > 1 ? texture->format->bits / 4 : 1);
    return image_check_size(texture->width, texture->height, 4, &document->error);
}

const struct font_texture *
retro_attach_texture(struct parser *parser, const struct texture_reference *wanted, uint32_t mode)
{
    struct document *document = parser->document;
    struct font_texture *found = document_array(document, 1, sizeof *found);
    if (!found)
        return NULL;
    found->mode = mode;
    struct texture_names list;
    list_names(wanted, &list);
    found->source = parser->neighbours->add_companion(parser->neighbours, document,
                                                      (struct wanted_file){rank_name, &list});
    if (!found->source) {
        fail_incomplete(&document->error, NO_OFFSET,
                        "its texture is not beside it; looked for %s, %.100s, %.100s and %s, in "
                        "any letter case",
                        list.names[BY_ID], list.names[BY_FILE_NAME], list.names[BY_FONT_NAME],
                        list.names[BY_DECIMAL_ID]);
        return NULL;
    }
    if (!open_texture(document, found))
        return NULL;
    const struct texture *texture = &found->header.texture;
    document->font.pixels = (struct font_pixels){
        .layout = LAYOUT_GREY_ALPHA,
        .is_alpha_only = !retro_has_outline(mode),
        .decode_sheet = decode_layer,
        .sheet_layout = found,
        .sheet_width = texture->width,
        .sheet_height = texture->height,
        .atlas_count = found->present == texture_size(texture) ? retro_layer_count(mode) : 0,
    };
    field_text(&document->details, "sheet_format", texture->format->name);
    field_number(&document->details, "sheet_width", texture->width);
    field_number(&document->details, "sheet_height", texture->height);
    return found;
}
