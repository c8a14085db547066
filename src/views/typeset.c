#include "views/typeset.h"

void typeset_begin(struct typeset *text, const struct font *font, int line_step)
{
    text->font = font;
    text->line_step = line_step;
    text->pen = text->line_top = text->left = text->top = text->right = 0;
    text->bottom = line_step;
    text->previous = NULL;
    text->count = 0;
}

void typeset_break_line(struct typeset *text)
{
    text->pen = 0;
    text->previous = NULL;
    text->line_top += text->line_step;
    text->bottom = max_int(text->bottom, text->line_top + text->line_step);
}

struct glyph typeset_missing_box(const struct font *font)
{
    int baseline = clamp_int(font->baseline, 3, max_int(3, font->frame_bottom));
    int height = max_int(3, baseline * 4 / 5);
    int width = max_int(3, height * 2 / 3);
    return (struct glyph){.width = width,
                          .height = height,
                          .left = 1,
                          .top = baseline - height,
                          .advance = width + 2};
}

void typeset_add(struct typeset *text, const struct glyph *glyph)
{
    if (text->count == TYPESET_CAPACITY)
        return;
    if (glyph && text->previous)
        text->pen += font_clamp_metric(font_kerning(text->font, text->previous->code, glyph->code));
    struct glyph metrics = glyph ? *glyph : typeset_missing_box(text->font);
    if (glyph_has_pixels(&metrics)) {
        int x = text->pen + font_clamp_metric(metrics.left);
        int y = text->line_top + font_clamp_metric(metrics.top);
        text->items[text->count].glyph = glyph;
        text->items[text->count].x = x;
        text->items[text->count++].y = y;
        text->left = min_int(text->left, x);
        text->top = min_int(text->top, y);
        text->right = max_int(text->right, x + metrics.width);
        text->bottom = max_int(text->bottom, y + metrics.height);
    }
    text->pen += font_clamp_metric(metrics.advance);
    text->right = max_int(text->right, text->pen);
    text->previous = glyph;
}

static void draw_box(struct scene *scene, const struct font *font, struct placement at)
{
    struct glyph box = typeset_missing_box(font);
    int width = box.width * at.scale;
    int height = box.height * at.scale;
    scene_fill(scene, (struct rect){at.x, at.y, width, at.scale}, TONE_INK);
    scene_fill(scene, (struct rect){at.x, at.y + height - at.scale, width, at.scale}, TONE_INK);
    scene_fill(scene, (struct rect){at.x, at.y, at.scale, height}, TONE_INK);
    scene_fill(scene, (struct rect){at.x + width - at.scale, at.y, at.scale, height}, TONE_INK);
}

void typeset_draw(const struct typeset *text, struct scene *scene, struct placement placement)
{
    for (unsigned i = 0; i < text->count; i++) {
        struct placement at = placement;
        at.x += (text->items[i].x - text->left) * at.scale;
        at.y += (text->items[i].y - text->top) * at.scale;
        if (text->items[i].glyph)
            scene_glyph(scene, text->items[i].glyph, at);
        else
            draw_box(scene, text->font, at);
    }
}
