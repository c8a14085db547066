/* Writing into stored textures. The decoders, which texels_test.c pins down, are the measure. */
#include <stdlib.h>

#include "image/texture.h"
#include "support/test.h"

enum {
    SIDE = 16,
    MOST_BYTES = 8192
};

static const struct texel_format *const pixel_formats[] = {
    &texel_index1_high,  &texel_index4_high,  &texel_index4_low,  &texel_index8,
    &texel_index14_be,   &texel_alpha4_high,  &texel_alpha4_low,  &texel_alpha8,
    &texel_grey4_high,   &texel_grey4_low,    &texel_grey8,       &texel_grey_alpha44,
    &texel_alpha_grey44, &texel_alpha_grey88, &texel_rgb565_le,   &texel_rgb565_be,
    &texel_argb1555_le,  &texel_argb4444_le,  &texel_rgba5551_le, &texel_rgba4444_le,
    &texel_rgb5a3_be,    &texel_rg8,          &texel_gr8,         &texel_rgb8,
    &texel_rgb_vga,      &texel_bgr8,         &texel_rgba8,       &texel_bgra8,
    &texel_abgr8,        &texel_gx_rgba8,
};

/* VGA levels stay below 64. */
static void fill_with_noise(uint8_t *data, const struct texel_format *format, uint32_t seed)
{
    for (size_t i = 0; i < MOST_BYTES; i++) {
        seed = seed * 1664525 + 1013904223;
        data[i] = (uint8_t)(seed >> (format == &texel_rgb_vga ? 26 : 24));
    }
}

static struct image decoded(const struct texture *texture, const uint8_t *data)
{
    struct error error = {0};
    struct image image;
    struct image_shape shape = {texture->width, texture->height, texture->format->layout, 256};
    ck_assert(image_create(&image, shape, &error));
    ck_assert(texture_decode(texture, data, MOST_BYTES, &image, &error));
    return image;
}

TEST_EACH(a_picture_is_stored_exactly_and_nothing_else_changes, pixel_formats)
{
    const struct texel_format *format = pixel_formats[each];
    struct texture texture = {.format = format,
                              .tiling = tiling_rows(4, 4),
                              .width = SIDE,
                              .height = SIDE,
                              .is_bottom_up = each % 2};
    struct texture small = {.format = format, .tiling = tiling_rows(4, 4), .width = 7, .height = 5};
    uint8_t data[MOST_BYTES];
    fill_with_noise(data, format, 1);
    struct image picture = decoded(&small, data);
    fill_with_noise(data, format, 2);
    struct image before = decoded(&texture, data);

    struct texture_loss loss = {0};
    struct error error = {0};
    ck_assert(texture_write(&texture, data, &picture, 11, 3, &loss, &error));
    ck_assert_int_eq(loss.inside + loss.outside, 0);
    struct image after = decoded(&texture, data);
    for (size_t y = 0; y < SIDE; y++) {
        for (size_t x = 0; x < SIDE; x++) {
            bool is_covered = x >= 11 && y >= 3 && y < 8;
            const uint8_t *wanted =
                is_covered ? image_at(&picture, x - 11, y - 3) : image_at(&before, x, y);
            ck_assert_mem_eq(image_at(&after, x, y), wanted, format->layout);
        }
    }
    image_destroy(&picture);
    image_destroy(&before);
    image_destroy(&after);
}

TEST(rounding_goes_to_the_nearest_level_and_is_reported)
{
    struct texture texture = {
        .format = &texel_alpha4_low, .tiling = tiling_rows(2, 1), .width = 2, .height = 1};
    uint8_t pixels[] = {255, 25, 255, 27};
    struct image picture = {.shape = {2, 1, LAYOUT_GREY_ALPHA}, .pixels = pixels};
    uint8_t data[1] = {0};
    struct texture_loss loss = {0};
    struct error error = {0};
    ck_assert(texture_write(&texture, data, &picture, 0, 0, &loss, &error));
    ck_assert_int_eq(data[0], 0x21);
    ck_assert_int_eq(loss.inside, 8);
}

/* Grey and alpha: noise, with some pixels wholly clear or solid. */
static void fill_with_letter(uint8_t *pixels, uint32_t seed)
{
    fill_with_noise(pixels, &texel_bc4, seed);
    for (size_t p = 0; p < 25; p++) {
        pixels[2 * p] = 255;
        if (p % 3 == 0)
            pixels[2 * p + 1] = p % 2 ? 255 : 0;
    }
}

TEST(bc4_changes_only_touched_blocks_and_keeps_0_and_255)
{
    struct texture texture = {
        .format = &texel_bc4, .tiling = tiling_rows(1, 1), .width = SIDE, .height = SIDE};
    for (uint32_t seed = 0; seed < 50; seed++) {
        uint8_t old[MOST_BYTES];
        uint8_t data[MOST_BYTES];
        uint8_t pixels[MOST_BYTES];
        fill_with_noise(old, &texel_bc4, seed);
        fill_with_letter(pixels, seed + 100);
        memcpy(data, old, sizeof data);
        struct image picture = {.shape = {5, 5, LAYOUT_GREY_ALPHA}, .pixels = pixels};
        struct texture_loss loss = {0};
        struct error error = {0};
        ck_assert(texture_write(&texture, data, &picture, 2, 1, &loss, &error));
        for (size_t block = 0; block < 16; block++)
            if (block % 4 > 1 || block / 4 > 1)
                ck_assert_mem_eq(data + 8 * block, old + 8 * block, 8);

        struct image before = decoded(&texture, old);
        struct image after = decoded(&texture, data);
        for (size_t y = 0; y < 8; y++) {
            for (size_t x = 0; x < 8; x++) {
                bool is_covered = x >= 2 && x < 7 && y >= 1 && y < 6;
                int wanted =
                    is_covered ? image_get(&picture, x - 2, y - 1).a : image_get(&before, x, y).a;
                int allowed = is_covered ? loss.inside : loss.outside;
                ck_assert_int_le(abs(image_get(&after, x, y).a - wanted),
                                 wanted % 255 ? allowed : 0);
            }
        }
        ck_assert_int_le(loss.outside, 26);
        image_destroy(&before);
        image_destroy(&after);
    }
}
