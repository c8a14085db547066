/* What the specimen's thumbnail shows: three short lines, large enough to be read. */
#include "views/thumbnail.h"
#include "views/typeset.h"

enum {
    LINES = 3,
    LEAST_PER_LINE = 3,
    MOST_PER_LINE = 16,
    MARGIN_SHARE = 20,
};

struct line {
    const struct glyph *glyphs[MOST_PER_LINE];
    unsigned count;
};

static bool is_worth_showing(const struct glyph *glyph)
{
    return glyph && glyph_has_pixels(glyph) && !glyph->is_filler && glyph->unicode != ' ';
}

/* Empty unless the font has a few of these letters from the first on. */
static struct line line_from(const struct font *font, uint32_t first, uint32_t last)
{
    struct line line = {0};
    for (uint32_t character = first; character <= last && line.count < MOST_PER_LINE; character++) {
        const struct glyph *glyph = font_find_character(font, character);
        if (!is_worth_showing(glyph))
            break;
        line.glyphs[line.count++] = glyph;
    }
    return line.count >= LEAST_PER_LINE ? line : (struct line){0};
}

/* Another script says more of a font than its digits do. */
static unsigned choose_letters(const struct font *font, struct line lines[LINES])
{
    static const uint32_t ranges[][2] = {
        {'A', 'Z'},       {'a', 'z'},       {0x3041, 0x3096}, /* hiragana */
        {0x0410, 0x042F}, {0x0391, 0x03A1}, {'0', '9'},       /* Cyrillic, Greek */
    };
    unsigned count = 0;
    for (size_t i = 0; i < COUNT_OF(ranges) && count < LINES; i++) {
        lines[count] = line_from(font, ranges[i][0], ranges[i][1]);
        count += lines[count].count > 0;
    }
    return count;
}

/* For a font of icons. */
static unsigned choose_first_glyphs(const struct font *font, struct line lines[LINES])
{
    unsigned taken = 0;
    for (uint32_t i = 0; i < font->glyph_count && taken < LINES * LEAST_PER_LINE; i++) {
        if (!is_worth_showing(&font->glyphs[i]))
            continue;
        struct line *line = &lines[taken++ / LEAST_PER_LINE];
        line->glyphs[line->count++] = &font->glyphs[i];
    }
    return (unsigned)divide_up(taken, LEAST_PER_LINE);
}

/* Icons often have no useful advance, so they take the room of their bitmaps. */
static void set_line(struct typeset *text, const struct line *line, int room)
{
    for (unsigned i = 0; i < line->count; i++) {
        const struct glyph *glyph = line->glyphs[i];
        if (i >= LEAST_PER_LINE && text->pen + font_clamp_metric(glyph->left) + glyph->width > room)
            break;
        typeset_add(text, glyph);
        if (glyph->advance < glyph->width / 2)
            text->pen += glyph->width - font_clamp_metric(glyph->advance);
    }
}

/* The rows that these glyphs take, which may be far fewer than the font's line has. */
static void find_rows(const struct line *lines, unsigned count, int *top, int *bottom)
{
    *top = count > 0 ? font_clamp_metric(lines->glyphs[0]->top) : 0;
    *bottom = *top + 1;
    for (const struct line *line = lines; line < lines + count; line++) {
        for (unsigned i = 0; i < line->count; i++) {
            int glyph_top = font_clamp_metric(line->glyphs[i]->top);
            *top = min_int(*top, glyph_top);
            *bottom = max_int(*bottom, glyph_top + line->glyphs[i]->height);
        }
    }
}

static void compose(struct view_request *request, struct scene *scene)
{
    const struct font *font = &request->document->font;
    struct line lines[LINES] = {0};
    unsigned count = choose_letters(font, lines);
    if (count == 0)
        count = choose_first_glyphs(font, lines);
    int top;
    int bottom;
    find_rows(lines, count, &top, &bottom);
    int step = bottom - top + 1;

    int side = thumbnail_side(request);
    int room = side - 2 * (side / MARGIN_SHARE);
    int scale = max_int(1, room / (LINES * step));
    /* Two lines at twice the size are easier to read than three tiny ones. */
    if (scale == 1 && 2 * 2 * step <= side) {
        scale = 2;
        count = (unsigned)min_u64(count, 2);
    }
    struct typeset text;
    typeset_begin(&text, font, step);
    for (unsigned i = 0; i < count; i++) {
        set_line(&text, &lines[i], scale > 1 ? room / scale : max_int(room, LINES * step));
        typeset_break_line(&text);
    }

    int width = text.right - text.left;
    int height = max_int(1, (int)count * step - 1);
    int longest = max_int(width, height);
    scale = clamp_int(side / longest, 1, scale);
    side = max_int(side, longest * side / room);
    scene_begin(scene, side, side, TONE_GROUND);
    typeset_draw(&text, scene,
                 (struct placement){.x = (side - width * scale) / 2,
                                    .y = (side - height * scale) / 2 - (top - text.top) * scale,
                                    .scale = scale,
                                    .clip = scene_whole(scene)});
}

const struct view view_specimen_card = {.compose = compose};
