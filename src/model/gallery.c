#include "model/gallery.h"

#include "base/escape.h"
#include "model/document.h"

const char *gallery_add_picture(struct document *document, struct picture picture,
                                struct raw_name name)
{
    struct gallery *gallery = &document->gallery;
    struct picture *pictures =
        document_grow(document, gallery->pictures, gallery->picture_count, sizeof *pictures);
    if (!pictures)
        return NULL;
    gallery->pictures = pictures;
    struct item item = {.kind = ITEM_PICTURE_TEXT, .index = gallery->picture_count++};
    pictures[item.index] = picture;
    const char *text_name = directory_add(document, item, name, ".txt");
    if (!text_name || picture.shape.width == 0)
        return text_name;

    /* The text file's name is unique already, and the picture must get the same. */
    struct buffer stem = {0};
    unescape(&stem, text_name, strlen(text_name) - strlen(".txt"));
    item.kind = ITEM_PICTURE;
    const char *picture_name = buffer_ok(&stem, &document->error)
                                   ? directory_add(document, item, raw_name_of(&stem), ".png")
                                   : NULL;
    buffer_free(&stem);
    return picture_name;
}

const char *gallery_add_palette(struct document *document, struct colour_list palette,
                                struct raw_name name)
{
    struct gallery *gallery = &document->gallery;
    struct colour_list *palettes =
        document_grow(document, gallery->palettes, gallery->palette_count, sizeof *palettes);
    if (!palettes)
        return NULL;
    gallery->palettes = palettes;
    struct item item = {.kind = ITEM_PALETTE, .index = gallery->palette_count++};
    palette.name = directory_add(document, item, name, ".gpl");
    palettes[item.index] = palette;
    return palette.name;
}
