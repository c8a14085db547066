/* text/NAME.png: NAME, as the game would draw it. text/large/NAME.png: the same, to look at. */
#include <uninorm.h>
#include <unistr.h>

#include "base/escape.h"
#include "views/typeset.h"

enum {
    LARGE_LINE = 96,
    LARGE_SIDE = 1600, /* a long text is enlarged less, to stay within this */
    LARGE_MARGIN = 24,
};

/* Some systems spell a file name's accents as separate characters. Fonts have them joined. */
static uint32_t next_character(const struct font *font, const uint8_t **at, const uint8_t *end)
{
    ucs4_t character;
    *at += u8_mbtouc(&character, *at, (size_t)(end - *at));
    ucs4_t joined = character;
    for (const uint8_t *ahead = *at; ahead < end;) {
        ucs4_t accent;
        ahead += u8_mbtouc(&accent, ahead, (size_t)(end - ahead));
        joined = uc_composition(joined, accent);
        if (!joined)
            break;
        if (font_find_character(font, joined) || !font_find_character(font, accent)) {
            character = joined;
            *at = ahead;
        }
    }
    return character;
}

static void set_text(const struct view_request *request, struct typeset *text)
{
    const struct font *font = &request->document->font;
    typeset_begin(text, font, font_line_spacing(font));
    struct buffer bytes = {0};
    unescape(&bytes, request->text, strlen(request->text) - strlen(".png"));
    const uint8_t *at = bytes.bytes;
    for (const uint8_t *end = at ? at + bytes.size : NULL; at != end;) {
        uint32_t character = next_character(font, &at, end);
        const struct glyph *glyph = font_find_character(font, character);
        if (character == '\n')
            typeset_break_line(text);
        else if (character != '\r' || at == end || *at != '\n')
            typeset_add(text, glyph ? glyph : font->fallback);
    }
    buffer_ok(&bytes, request->error);
    buffer_free(&bytes);
}

static void compose_exact(struct view_request *request, struct scene *scene)
{
    struct typeset text;
    set_text(request, &text);
    scene_begin(scene, text.right - text.left, text.bottom - text.top, TONE_CLEAR);
    typeset_draw(&text, scene, (struct placement){0, 0, 1, scene_whole(scene)});
}

static void compose_large(struct view_request *request, struct scene *scene)
{
    struct typeset text;
    set_text(request, &text);
    int width = text.right - text.left;
    int height = text.bottom - text.top;
    int scale = max_int(2, min_int(LARGE_LINE / max_int(1, text.line_step),
                                   LARGE_SIDE / max_int(1, max_int(width, height))));
    scene_begin(scene, width * scale + 2 * LARGE_MARGIN, height * scale + 2 * LARGE_MARGIN,
                TONE_GROUND);
    typeset_draw(&text, scene,
                 (struct placement){LARGE_MARGIN, LARGE_MARGIN, scale, scene_whole(scene)});
}

const struct view view_text = {.compose = compose_exact, .takes_tint = true};
const struct view view_large_text = {.compose = compose_large};
