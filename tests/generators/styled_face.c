#include "generators/styled_face.h"

enum {
    WIDTH = 9,
    HEIGHT = 12,
    LETTERS = 3
};

static const char art[HEIGHT][LETTERS * WIDTH + 1] = {
    // clang-format off
    "...........................",
    ".#######..##...##...#####..",
    ".#######..##...##..#######.",
    ".##.......##...##..##...##.",
    ".##.......##...##..##...##.",
    ".#####....#######..##...##.",
    ".#####....#######..##...##.",
    ".##.......##...##..##...##.",
    ".##.......##...##..##...##.",
    ".#######..##...##..#######.",
    ".#######..##...##...#####..",
    "...........................",
    // clang-format on
};

static bool is_ink(int letter, int x, int y)
{
    return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT && art[y][letter * WIDTH + x] == '#';
}

static struct rgba colour_at(const struct face_style *style, int letter, int x, int y)
{
    if (is_ink(letter, x, y))
        return style->band.a > 0 && (y == 7 || y == 8) ? style->band : style->ink;
    if (is_ink(letter, x - style->shadow_step, y - style->shadow_step))
        return style->shadow;
    for (int i = 0; i < 9; i++)
        if (is_ink(letter, x + i % 3 - 1, y + i / 3 - 1))
            return style->outline;
    return (struct rgba){0};
}

struct face *face_styled(struct face_style style)
{
    static const struct face_pair pair = {'E', 'H', -1};
    struct face *face = face_patterned(1 + LETTERS, HEIGHT + 2);
    face->baseline = HEIGHT - 1;
    face->pairs = &pair;
    face->pair_count = 1;
    for (int letter = 0; letter < LETTERS; letter++) {
        struct rgba *pixels = scratch((size_t)WIDTH * HEIGHT, sizeof *pixels);
        for (int i = 0; i < WIDTH * HEIGHT; i++)
            pixels[i] = colour_at(&style, letter, i % WIDTH, i / WIDTH);
        face->glyphs[1 + letter] = (struct face_glyph){.code = (uint32_t) "EHO"[letter],
                                                       .width = WIDTH,
                                                       .height = HEIGHT,
                                                       .advance = WIDTH + 1,
                                                       .pixels = pixels};
    }
    return face;
}
