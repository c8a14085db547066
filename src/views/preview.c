/* preview/: one glyph, enlarged, where it sits in its line. */
#include "views/label.h"
#include "views/scene.h"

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
    if (glyph_has_pixels(glyph) || glyph->hidden_ink > 0) {
        frame.left = min_int(0, font_clamp_metric(glyph->left));
        frame.right =
            max_int(frame.right, font_clamp_metric(glyph->left) + glyph->width + glyph->hidden_ink);
    }
    int size = max_int(frame.right - frame.left, frame.bottom - frame.top);
    frame.side = max_int(USUAL_SIDE, (size + 2 * BORDER) * frame.scale);
    return frame;
}

/* The glyph still shows, since it is what the game draws. */
static void mark_filler(struct scene *scene, int side)
{
    int height = 2 * LABEL_HEIGHT + 4;
    scene_fill(scene, (struct rect){0, side - height, side, height}, TONE_MARGIN);
    scene_label(scene, (side - label_width("filler", 2)) / 2 + 1, side - height + 3, 2, "filler",
                TONE_LABEL);
}

static void compose(struct view_request *request, struct scene *scene)
{
    const struct font *font = &request->document->font;
    const struct glyph *glyph = &font->glyphs[request->index];
    struct frame frame = frame_glyph(font, glyph);
    int scale = frame.scale;
    int pen = (frame.side - (frame.right + frame.left) * scale) / 2;
    int line_top = (frame.side - (frame.bottom + frame.top) * scale) / 2;

    bool is_character = !glyph_is_empty_slot(glyph) && !glyph->is_filler;
    scene_begin(scene, frame.side, frame.side, is_character ? TONE_GROUND : TONE_SHADE);
    if (glyph_is_empty_slot(glyph) && glyph->hidden_ink == 0) {
        scene_label(scene, (frame.side - label_width("empty", 2)) / 2,
                    frame.side / 2 - LABEL_HEIGHT, 2, "empty", TONE_MARK);
        return;
    }
    struct placement placement = {pen + font_clamp_metric(glyph->left) * scale,
                                  line_top + font_clamp_metric(glyph->top) * scale, scale,
                                  scene_whole(scene)};
    scene_hidden_ink(scene, glyph, placement);
    scene_fill(scene, (struct rect){pen - 1, 0, 1, frame.side}, TONE_MARK);
    scene_fill(scene,
               (struct rect){pen + font_clamp_metric(glyph->advance) * scale, 0, 1, frame.side},
               TONE_MARK);
    if (font->has_baseline)
        scene_fill(
            scene,
            (struct rect){0, line_top + font_clamp_metric(font->baseline) * scale, frame.side, 1},
            TONE_BASELINE);

    scene_glyph(scene, glyph, placement);
    if (glyph->is_filler)
        mark_filler(scene, frame.side);
}

const struct view view_preview = {.compose = compose};
