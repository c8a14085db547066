#include "formats/rebuild/glyph_fitting.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "base/patchwork.h"
#include "base/store.h"

__attribute__((format(printf, 2, 0))) static void refuse(struct font_rebuild *rebuild,
                                                         const char *cause, va_list arguments)
{
    char text[sizeof rebuild->error->cause];
    vsnprintf(text, sizeof text, cause, arguments);
    fail_limit(rebuild->error, NO_OFFSET, "%s", text);
}

bool refuse_glyph(struct font_rebuild *rebuild, const struct glyph_change *change,
                  const char *cause, ...)
{
    va_list arguments;
    va_start(arguments, cause);
    refuse(rebuild, cause, arguments);
    va_end(arguments);
    rebuild->refused_glyph = change;
    return false;
}

bool refuse_pairs(struct font_rebuild *rebuild, const char *cause, ...)
{
    va_list arguments;
    va_start(arguments, cause);
    refuse(rebuild, cause, arguments);
    va_end(arguments);
    rebuild->refuses_pairs = true;
    return false;
}

bool check_line_height(struct font_rebuild *rebuild, int least, int most)
{
    const struct font_change *change = rebuild->change;
    if (!change->sets_line_height || (change->line_height >= least && change->line_height <= most))
        return true;
    rebuild->refuses_header = true;
    return fail_limit(
        rebuild->error, NO_OFFSET,
        "a line height of %d is outside the limit of %d to %d that the glyphs and the "
        "format allow; choose one of those",
        change->line_height, min_int(least, most), most);
}

bool check_no_pairs(struct font_rebuild *rebuild)
{
    if (!rebuild->change->replaces_pairs || rebuild->change->pair_count == 0)
        return true;
    rebuild->refuses_pairs = true;
    return fail_unsupported(rebuild->error, NO_OFFSET,
                            "%s has no kerning; remove the pairs, and change advances instead",
                            rebuild->document->format);
}

bool check_shift_jis(struct font_rebuild *rebuild, const struct glyph_change *change)
{
    return change->old || is_shift_jis_code(change->code) ||
           refuse_glyph(rebuild, change,
                        "%04X is no code of Shift-JIS, this font's encoding, so no text can ask "
                        "for it; give the glyph a code that the text does not need",
                        change->code);
}

bool check_header_field(struct font_rebuild *rebuild, enum header_field field, int least, int most)
{
    struct header_change change = rebuild->change->header[field];
    if (!change.is_set || (change.value >= least && change.value <= most))
        return true;
    rebuild->refuses_header = true;
    return fail_limit(rebuild->error, NO_OFFSET, "%s must be from %d to %d in this %s",
                      header_keys[field], least, most, rebuild->document->format);
}

bool check_last_code(struct font_rebuild *rebuild, uint32_t last)
{
    const struct font_change *change = rebuild->change;
    for (uint32_t i = 0; i < change->glyph_count; i++)
        if (change->glyphs[i].code > last && !change->glyphs[i].old)
            return refuse_glyph(rebuild, &change->glyphs[i],
                                "code %04X is above %04X, the last that this %s can have; give the "
                                "glyph a lower code that the text does not need",
                                change->glyphs[i].code, last, rebuild->document->format);
    return true;
}

bool check_metric(struct font_rebuild *rebuild, const struct glyph_change *change, const char *name,
                  int64_t value, int least, int most)
{
    return (value >= least && value <= most) ||
           refuse_glyph(rebuild, change,
                        "the %s of glyph %04X is %jd, outside this %s's limit of %d to %d; bring "
                        "it within that",
                        name, change->code, (intmax_t)value, rebuild->document->format, least,
                        most);
}

bool append_original(const struct font_rebuild *rebuild, struct buffer *out)
{
    struct source *source = rebuild->document->source;
    return source_append_to(out, source, 0, source->size, rebuild->error);
}

static int compare_code(const void *code, const void *change)
{
    return compare_u64(*(const uint32_t *)code, ((const struct glyph_change *)change)->code);
}

const struct glyph_change *find_change(const struct font_change *change, uint32_t code)
{
    if (change->glyph_count == 0)
        return NULL;
    return bsearch(&code, change->glyphs, change->glyph_count, sizeof *change->glyphs,
                   compare_code);
}

const struct glyph_change *change_of(const struct font_change *change, const struct glyph *old)
{
    const struct glyph_change *found = find_change(change, old->code);
    return found && found->old == old ? found : NULL;
}

bool fit_rows(struct font_rebuild *rebuild, int height, int most, struct line_rows *rows)
{
    *rows = (struct line_rows){0, height};
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        struct box bounds = glyph_change_bounds(change);
        *rows = (struct line_rows){min_int(rows->top, bounds.top),
                                   max_int(rows->bottom, bounds.bottom)};
        int64_t needed = (int64_t)rows->bottom - rows->top;
        if (needed > max_int(most, height))
            return refuse_glyph(rebuild, change,
                                "glyph %04X needs a line of %jd rows, above this %s's limit of %d; "
                                "make it shorter, or move it into the line",
                                change->code, (intmax_t)needed, rebuild->document->format, most);
    }
    rebuild->rows_added_on_top = -rows->top;
    return true;
}

/* Moves `lowest` below the pixels of the glyphs that do not change. */
static bool lower_to_kept_glyphs(struct font_rebuild *rebuild, int *lowest)
{
    const struct font *font = &rebuild->document->font;
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        if (old->top + old->height <= *lowest || change_of(rebuild->change, old))
            continue;
        struct image picture;
        bool ok = glyph_reader_load(rebuild->pixels, old, &picture);
        if (ok)
            *lowest = max_int(*lowest, image_bounds(&picture, 0, old->top).bottom);
        image_destroy(&picture);
        if (!ok)
            return fail_with(rebuild->error, rebuild->pixels->error);
    }
    return true;
}

bool fit_line(struct font_rebuild *rebuild, int height, int most, struct line_rows *rows)
{
    const struct font_change *change = rebuild->change;
    if (!fit_rows(rebuild, change->sets_line_height ? 1 : height, most, rows))
        return false;
    if (!change->sets_line_height && rows->bottom - rows->top == height)
        return true;
    if (!lower_to_kept_glyphs(rebuild, &rows->bottom) ||
        !check_line_height(rebuild, rows->bottom - rows->top, most))
        return false;
    if (change->sets_line_height) {
        rows->bottom = rows->top + change->line_height;
        return true;
    }
    rows->bottom = min_int(rows->bottom, rows->top + most);
    add_warning(rebuild->warnings,
                "the line grew from %d to %d rows to hold the ink (%d above, %d below); text may "
                "no longer fit its boxes",
                height, rows->bottom - rows->top, -rows->top, rows->bottom - height);
    return true;
}

static struct box frame_at(const struct glyph_change *change, int left, int width,
                           struct line_rows rows)
{
    return (struct box){
        .left = left,
        .top = clamp_int(change->top, rows.top, rows.bottom),
        .right = left + width,
        .bottom = clamp_int((int64_t)change->top + change->height, rows.top, rows.bottom),
    };
}

static bool refuse_advance(struct font_rebuild *rebuild, const struct glyph_change *change,
                           int least)
{
    return refuse_glyph(rebuild, change,
                        "glyph %04X has an advance of %d, but in a %s the advance follows from the "
                        "width; make it at least %d, or narrow the glyph",
                        change->code, change->advance, rebuild->document->format, least);
}

bool frame_from_pen(struct font_rebuild *rebuild, const struct glyph_change *change, int gap,
                    struct line_rows rows, struct box *frame)
{
    struct box bounds = glyph_change_bounds(change);
    if (bounds.left < 0)
        return refuse_glyph(rebuild, change,
                            "glyph %04X has ink left of the pen, which a %s cannot store; make its "
                            "`left` at least %d",
                            change->code, rebuild->document->format, change->left - bounds.left);
    if (change->advance < bounds.right + gap)
        return refuse_advance(rebuild, change, bounds.right + gap);
    *frame = frame_at(change, 0, change->advance - gap, rows);
    return true;
}

bool frame_from_left(struct font_rebuild *rebuild, const struct glyph_change *change, int gap,
                     struct line_rows rows, struct box *frame)
{
    struct box bounds = glyph_change_bounds(change);
    if (change->advance < box_width(bounds) + gap)
        return refuse_advance(rebuild, change, box_width(bounds) + gap);
    int width = change->advance - gap;
    int left = box_width(bounds) > 0 ? max_int(change->left, bounds.right - width) : change->left;
    *frame = frame_at(change, left, width, rows);
    return true;
}

static struct texture frame_texture(const struct font *font, struct box frame)
{
    struct glyph glyph = {.width = box_width(frame), .height = box_height(frame)};
    return font_glyph_texture(font, &glyph);
}

size_t frame_size(const struct font *font, struct box frame)
{
    struct texture texture = frame_texture(font, frame);
    return texture_size(&texture);
}

bool draw_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                const struct texture *texture, uint8_t *texels, int x, int y)
{
    if (box_width(frame) == 0 || box_height(frame) == 0)
        return true;
    struct image picture = {0};
    struct texture_loss loss = {.inside = rebuild->colour_tolerance};
    bool ok = interrupt_check(rebuild->error) &&
              glyph_change_frame(change, frame, &picture, rebuild->error) &&
              texture_write(texture, texels, &picture, x, y, &loss, rebuild->error);
    rebuild->colour_tolerance = loss.inside;
    image_destroy(&picture);
    return ok;
}

bool store_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                 uint8_t *at)
{
    struct texture texture = frame_texture(&rebuild->document->font, frame);
    return draw_frame(rebuild, change, frame, &texture, at, 0, 0);
}

bool append_frame(struct font_rebuild *rebuild, const struct glyph_change *change, struct box frame,
                  struct buffer *out)
{
    size_t start = out->size;
    buffer_append_zeros(out, frame_size(&rebuild->document->font, frame));
    return buffer_ok(out, rebuild->error) &&
           (out->size == start || store_frame(rebuild, change, frame, out->bytes + start));
}
