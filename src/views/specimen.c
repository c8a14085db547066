/* specimen.png: the font's name, format and size, then sample lines. */
#include <stdio.h>
#include <unistr.h>

#include "views/label.h"
#include "views/scene.h"
#include "views/typeset.h"

enum {
    MARGIN = 16,
    USUAL_WIDTH = 640,
    WIDEST = 1600,
    TALLEST = 2000,
    USUAL_LINE = 52,
    HEADING = 2 * MARGIN + 5 * LABEL_HEIGHT + 8,
    FIRST_GLYPHS = 128,
    MORE_GLYPHS = 48,
};

static const char capitals[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
static const char small_letters[] = "abcdefghijklmnopqrstuvwxyz";

/* A sample is shown if the font has most of it. */
static const char *const samples[] = {
    capitals,
    small_letters,
    "0123456789 .,:;!?'\"()+-/%&",
    "The quick brown fox jumps over the lazy dog.",
    "ÄÖÜÉÑÇ äöüßéèàñç",
    "АБВГДЕЖЗ абвгдежз",
    "ΑΒΓΔΕΖΗΘ αβγδεζηθ",
    "あいうえお アイウエオ",
    "日月火水木金土山川",
    "가나다라마바사",
};

struct specimen {
    struct typeset text;
    int scale;
    int line_width; /* in the font's pixels */
};

static const struct glyph *find_drawn(const struct font *font, uint32_t character)
{
    const struct glyph *glyph = font_find_character(font, character);
    return glyph && glyph_has_pixels(glyph) ? glyph : NULL;
}

static bool has_most_of(const struct font *font, const char *sample)
{
    int balance = 0;
    ucs4_t character;
    for (const uint8_t *at = (const uint8_t *)sample; (at = u8_next(&character, at));)
        if (unicode_is_letter_or_digit(character))
            balance += find_drawn(font, character) ? 1 : -2;
    return balance >= 0;
}

static void make_room(struct specimen *specimen, int width)
{
    if (specimen->text.pen > 0 && specimen->text.pen + width > specimen->line_width)
        typeset_break_line(&specimen->text);
}

static void add_glyph(struct specimen *specimen, const struct glyph *glyph)
{
    make_room(specimen, font_clamp_metric(glyph->advance));
    if ((specimen->text.line_top + specimen->text.line_step) * specimen->scale <= TALLEST ||
        specimen->text.count == 0)
        typeset_add(&specimen->text, glyph);
}

static int word_width(const struct font *font, const uint8_t *at)
{
    int width = 0;
    ucs4_t character;
    while ((at = u8_next(&character, at)) && character != ' ') {
        const struct glyph *glyph = find_drawn(font, character);
        width += glyph ? font_clamp_metric(glyph->advance) : 0;
    }
    return width;
}

static void add_sample(struct specimen *specimen, const char *sample)
{
    struct typeset *text = &specimen->text;
    ucs4_t character;
    make_room(specimen, specimen->line_width);
    for (const uint8_t *at = (const uint8_t *)sample; (at = u8_next(&character, at));) {
        const struct glyph *glyph = font_find_character(text->font, character);
        if (character == ' ') {
            text->pen += glyph ? font_clamp_metric(glyph->advance) : text->line_step / 3;
            text->previous = NULL;
            make_room(specimen, word_width(text->font, at));
        } else if (glyph && glyph_has_pixels(glyph)) {
            add_glyph(specimen, glyph);
        }
    }
}

/* Spaced by their bitmaps as well, since icons often have no useful advance. */
static void add_own_glyphs(struct specimen *specimen, uint32_t first, unsigned wanted)
{
    const struct font *font = specimen->text.font;
    make_room(specimen, specimen->line_width);
    for (uint32_t i = first; i < font->glyph_count && wanted > 0; i++) {
        const struct glyph *glyph = &font->glyphs[i];
        if (!glyph_has_pixels(glyph) || glyph->is_filler)
            continue;
        add_glyph(specimen, glyph);
        specimen->text.pen += max_int(0, glyph->width - font_clamp_metric(glyph->advance)) + 1;
        wanted--;
    }
}

static void add_edited_glyphs(struct specimen *specimen)
{
    const struct font *font = specimen->text.font;
    make_room(specimen, specimen->line_width);
    for (size_t i = 0; i < min_u64(font->edited_pictures.count, FIRST_GLYPHS); i++) {
        const struct glyph *glyph = font_find_code(font, font->edited_pictures.items[i].code);
        if (glyph && glyph_has_pixels(glyph))
            add_glyph(specimen, glyph);
    }
}

static void plan(const struct font *font, struct specimen *specimen)
{
    int height = font->frame_bottom - font->frame_top;
    specimen->scale = max_int(1, USUAL_LINE / max_int(height, font->frame_width / 2));
    int alphabet = word_width(font, (const uint8_t *)capitals) + font->frame_width / 2;
    int width =
        clamp_int(max_int(alphabet, 12 * height) * (int64_t)specimen->scale + 2 * (int64_t)MARGIN,
                  USUAL_WIDTH, WIDEST);
    specimen->line_width = (width - 2 * MARGIN) / specimen->scale;
    typeset_begin(&specimen->text, font, height + max_int(1, height / 8));
    if (!has_most_of(font, capitals) && !has_most_of(font, small_letters)) {
        add_own_glyphs(specimen, 0, FIRST_GLYPHS);
        add_edited_glyphs(specimen);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        if (has_most_of(font, samples[i]))
            add_sample(specimen, samples[i]);
    add_edited_glyphs(specimen);
    const uint32_t private_use = 0xE000;
    uint32_t icons = font_seek_code(font, private_use);
    if (!font->codepage && icons < font->glyph_count && font->glyphs[icons].code < 0xF900)
        add_own_glyphs(specimen, icons,
                       (unsigned)min_u64(MORE_GLYPHS, font_seek_code(font, 0xF900) - icons));
}

static void begin_scene(const struct specimen *specimen, struct scene *scene)
{
    const struct typeset *text = &specimen->text;
    int width =
        max_int(USUAL_WIDTH, max_int(specimen->line_width,
                                     min_int(text->right - text->left, 2 * specimen->line_width)) *
                                     specimen->scale +
                                 2 * MARGIN);
    int height = min_int((text->bottom - text->top) * specimen->scale, TALLEST + text->line_step);
    scene_begin(scene, width, HEADING + height + 2 * MARGIN, TONE_GROUND);
}

static void draw_heading(const struct view_request *request, struct scene *scene)
{
    const struct document *document = request->document;
    const struct font *font = &document->font;
    int room = (int)scene->shape.width - 2 * MARGIN;
    const char *name = view_font_name(request);
    char facts[128];
    snprintf(facts, sizeof facts, "%s, %d px line, %u glyph%s", document->format, font->line_height,
             font->glyph_count, font->glyph_count == 1 ? "" : "s");
    scene_fill(scene, (struct rect){0, 0, (int)scene->shape.width, HEADING}, TONE_MARGIN);
    scene_label(scene, MARGIN, MARGIN, clamp_int(room / max_int(1, label_width(name, 1)), 1, 3),
                name, TONE_TITLE);
    scene_label(scene, MARGIN, HEADING - MARGIN - 2 * LABEL_HEIGHT, 2, facts, TONE_LABEL);
}

static void compose(struct view_request *request, struct scene *scene)
{
    struct specimen specimen;
    plan(&request->document->font, &specimen);
    begin_scene(&specimen, scene);
    draw_heading(request, scene);
    typeset_draw(&specimen.text, scene,
                 (struct placement){MARGIN, HEADING + MARGIN, specimen.scale, scene_whole(scene)});
}

const struct view view_specimen = {.compose = compose};
