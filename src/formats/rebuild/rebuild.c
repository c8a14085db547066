#include "formats/rebuild/rebuild.h"

#include "formats/rebuild/glyph_fitting.h"

const char *const header_keys[HEADER_FIELD_COUNT] = {"baseline", "ascent", "height", "width"};

bool font_rebuild_run(const struct format *format, struct font_rebuild *rebuild)
{
    const struct font_capacity *capacity = &format->capacity;
    const struct font_change *change = rebuild->change;
    if (changes_nothing(change))
        return append_original(rebuild, &rebuild->file);
    for (uint32_t i = 0; capacity->why_unseen && i < change->glyph_count; i++) {
        const char *why = capacity->why_unseen(&rebuild->document->font, change->glyphs[i].code);
        if (why) {
            add_grave_warning(rebuild->warnings, "%s, so give the letter at %04X another code", why,
                              change->glyphs[i].code);
            break;
        }
    }
    return (capacity->has_kerning || check_no_pairs(rebuild)) &&
           check_last_code(rebuild, capacity->last_code) &&
           check_line_height(rebuild, 1, capacity->tallest_line) && format->rebuild_font(rebuild);
}

struct buffer *rebuild_companion(struct font_rebuild *rebuild, size_t number)
{
    if (!rebuild->companions)
        rebuild->companions = allocate(rebuild->document->companions.count,
                                       sizeof *rebuild->companions, rebuild->error);
    return rebuild->companions ? &rebuild->companions[number] : NULL;
}

void font_rebuild_free(struct font_rebuild *rebuild)
{
    buffer_free(&rebuild->file);
    for (size_t i = 0; rebuild->companions && i < rebuild->document->companions.count; i++)
        buffer_free(&rebuild->companions[i]);
    free(rebuild->companions);
    rebuild->companions = NULL;
}

struct box glyph_change_bounds(const struct glyph_change *change)
{
    bool is_empty = change->width == 0 || change->height == 0;
    return is_empty ? (struct box){0} : image_bounds(&change->picture, change->left, change->top);
}

bool glyph_change_frame(const struct glyph_change *change, struct box frame, struct image *picture,
                        struct error *error)
{
    struct image_shape shape = change->picture.shape;
    shape.width = (uint32_t)max_int(1, frame.right - frame.left);
    shape.height = (uint32_t)max_int(1, frame.bottom - frame.top);
    if (!image_create(picture, shape, error))
        return false;
    picture->palette = change->picture.palette;
    struct box own = {0, 0, change->width, change->height};
    own = box_move(own, change->left - frame.left, change->top - frame.top);
    image_paste(picture, &change->picture, own.left, own.top,
                (struct box){0, 0, min_int(own.right, box_width(frame)),
                             min_int(own.bottom, box_height(frame))});
    return true;
}
