#include "generators/fonts.h"
#include "generators/pictures.h"

enum {
    COLUMNS = 12
};

struct plan {
    struct retro_style style;
    int layers, cell_width, cell_height, width, height;
    struct blob *texels;
};

static int index_bits(const struct plan *plan, struct rgba pixel, int layer)
{
    switch (plan->style.mode) {
    case 2:
        return is_fill(pixel) << layer;
    case 4:
        return pixel.a >> 6 << 2 * layer;
    case 8:
        return is_fill(pixel) << (layer + 2) | is_outline(pixel) << layer;
    default:
        return (is_fill(pixel) | is_outline(pixel) << 1) << 2 * layer;
    }
}

static void add_texel(const struct plan *plan, int x, int y, int bits)
{
    int tile_height = plan->style.is_eight_bit ? 4 : 8;
    int number = (y / tile_height * (plan->width / 8) + x / 8) * 8 * tile_height +
                 y % tile_height * 8 + x % 8;
    if (plan->style.is_eight_bit)
        plan->texels->bytes[number] |= (uint8_t)bits;
    else
        plan->texels->bytes[number / 2] |= (uint8_t)(bits << (number % 2 ? 0 : 4));
}

static int first_pair(const struct face *face, uint32_t code)
{
    int number = 0;
    while (number < face->pair_count && face->pairs[number].first != code)
        number++;
    return number;
}

static void put_glyph(struct blob *out, const struct plan *plan, const struct face *face,
                      int number)
{
    const struct face_glyph *glyph = &face->glyphs[number];
    int layer = number % plan->layers;
    int left = number / plan->layers % COLUMNS * plan->cell_width + 1;
    int top = number / plan->layers / COLUMNS * plan->cell_height + 1;
    for (int y = 0; y < glyph->height; y++)
        for (int x = 0; x < glyph->width; x++)
            add_texel(plan, left + x, top + y,
                      index_bits(plan, glyph->pixels[y * glyph->width + x], layer));
    put_number(out, 2, glyph->code);
    put_float(out, (left - 0.5) / plan->width);
    put_float(out, (top - 0.5) / plan->height);
    put_float(out, (left + glyph->width + 0.5) / plan->width);
    put_float(out, (top + glyph->height + 0.5) / plan->height);
    put_number(out, plan->style.version >= 3, layer);
    /* The ascent is unsigned from version 4 on, so a glyph below the baseline moves up to it. */
    put(out, plan->style.version >= 4 ? "1111112" : "4444444", glyph->left, glyph->width,
        glyph->advance - glyph->left - glyph->width, glyph->width, glyph->height,
        max_int(0, face->baseline - glyph->top), first_pair(face, glyph->code));
}

struct retro_font write_retro_font(const struct face *face, struct retro_style style)
{
    struct plan plan = {style, style.mode == 2 ? 4 : 1 + (style.mode > 2), face_widest(face) + 2,
                        face->line_height + 2};
    plan.width = COLUMNS * plan.cell_width + 1;
    plan.height = ((face->glyph_count - 1) / plan.layers / COLUMNS + 1) * plan.cell_height + 1;
    plan.width = (int)round_up((uint64_t)plan.width, 8);
    plan.height = (int)round_up((uint64_t)plan.height, 8);
    plan.texels =
        blob_zeros((size_t)plan.width * (size_t)plan.height / (style.is_eight_bit ? 1 : 2));
    struct blob *out = blob_new(BIG);
    put_text(out, "FONT");
    put(out, "444", style.version, face_widest(face),
        style.version == 1 ? face->line_height : face->baseline);
    put_number(out, style.version >= 1 ? 4 : 0, face->baseline);
    put_number(out, style.version >= 2 ? 4 : 0, face->line_height - face->baseline);
    put(out, "244", 0, 0, face->line_height);
    put_string(out, face->name);
    put(out, style.version == 5 || style.has_wide_id ? "844" : "444", style.texture_id, style.mode,
        face->glyph_count);
    for (int i = 0; i < face->glyph_count; i++)
        put_glyph(out, &plan, face, i);
    put_number(out, 4, face->pair_count);
    for (int i = 0; i < face->pair_count; i++)
        put(out, "224", face->pairs[i].first, face->pairs[i].second, face->pairs[i].adjust);
    return (struct retro_font){out, write_txtr(style.is_eight_bit ? 5 : 4, plan.width, plan.height,
                                               2, blob_zeros(32), plan.texels)};
}
