/* preview/: one glyph, enlarged, where it sits in its line. */
#include "views/label.h"

enum {
    USUAL_SIDE = 96,
    LONGEST_USUAL_SIDE = 112,
    BORDER = 1
};

/* In the font's pixels, from the pen at the top of the line; then how that maps to the picture. */
struct frame {
    int left, right, top, bottom;
    int scale, side;
};

/* A few wide glyphs must not make all the others small, so they may enlarge their own picture. */
static int choose_scale(const struct font *font)
{
    int height = font->frame_bottom - font->frame_top;
    int size =
        max_int(max_int(height, min_int(font->frame_width, height * 5 / 4)), font->frame_width / 2);
    return max_int(1, LONGEST_USUAL_SIDE / (size + 2 * BORDER));
}

static struct frame frame_glyph(const struct font *font, const struct glyph *glyph)
{
    struct frame frame = {
        .top = font->frame_top, .bottom = font->frame_bottom, .scale = choose_scale(font)};
    frame.right = clamp_int(glyph->advance, 0, font->frame_width);
    if (glyph_has_pixels(glyph)) {
        frame.left = min_int(0, font_clamp_metric(glyph->left));
        frame.right = max_int(frame.right, font_clamp_metric(glyph->left) + glyph->width);
    }
    int size = max_int(frame.right - frame.left, frame.bottom - frame.top);
    frame.side = max_int(USUAL_SIDE, (size + 2 * BORDER) * frame.scale);
    return frame;
}

static struct image_shape shape(struct view_request *request)
{
    const struct font *font = &request->document->font;
    int side = frame_glyph(font, &font->glyphs[request->index]).side;
    return canvas_shape(side, side, LAYOUT_RGB);
}

static void paint(struct view_request *request, struct image *canvas)
{
    const struct font *font = &request->document->font;
    const struct glyph *glyph = &font->glyphs[request->index];
    struct frame frame = frame_glyph(font, glyph);
    int scale = frame.scale;
    int pen = (frame.side - (frame.right + frame.left) * scale) / 2;
    int line_top = (frame.side - (frame.bottom + frame.top) * scale) / 2;

    canvas_fill(canvas, canvas_whole(canvas),
                glyph_is_empty_slot(glyph) ? COLOUR_SHADE : COLOUR_GROUND);
    if (glyph_is_empty_slot(glyph)) {
        label_draw(canvas, (frame.side - label_width("empty", 2)) / 2,
                   frame.side / 2 - LABEL_HEIGHT, 2, "empty", COLOUR_MARK);
        return;
    }
    canvas_fill(canvas, (struct box){pen - 1, 0, 1, frame.side}, COLOUR_MARK);
    canvas_fill(canvas,
                (struct box){pen + font_clamp_metric(glyph->advance) * scale, 0, 1, frame.side},
                COLOUR_MARK);
    if (font->has_baseline)
        canvas_fill(
            canvas,
            (struct box){0, line_top + font_clamp_metric(font->baseline) * scale, frame.side, 1},
            COLOUR_BASELINE);

    struct glyph_reader reader = view_glyph_reader(request);
    struct placement placement = {pen + font_clamp_metric(glyph->left) * scale,
                                  line_top + font_clamp_metric(glyph->top) * scale, scale,
                                  canvas_whole(canvas)};
    canvas_draw_glyph(canvas, &reader, glyph, placement);
    glyph_reader_close(&reader);
}

const struct view view_preview = {.shape = shape, .paint = paint};
