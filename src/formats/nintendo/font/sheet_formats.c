/*
 * What each platform's sheet format numbers mean.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/sheets.h"

static const struct texel_format *const wii_formats[] = {
    &texel_alpha4_high, &texel_alpha8,    &texel_alpha_grey44, &texel_alpha_grey88,
    &texel_rgb565_be,   &texel_rgb5a3_be, &texel_gx_rgba8,
};

static const struct texel_format *const ctr_formats[] = {
    &texel_abgr8,       &texel_bgr8,         &texel_rgba5551_le, &texel_rgb565_le,
    &texel_rgba4444_le, &texel_alpha_grey88, &texel_gr8,         &texel_grey8,
    &texel_alpha8,      &texel_grey_alpha44, &texel_grey4_low,   &texel_alpha4_low,
    &texel_etc1,        &texel_etc1_alpha4,
};

static const struct texel_format *const wii_u_formats[] = {
    [0] = &texel_rgba8,
    [8] = &texel_alpha8,
    [9] = &texel_bc1,
    [10] = &texel_bc2,
    [11] = &texel_bc3,
    [12] = &texel_bc4,
    [13] = &texel_bc5_grey_alpha,
    [14] = &texel_rgba8,
    [15] = &texel_bc1,
    [16] = &texel_bc2,
    [17] = &texel_bc3,
};

/* The channel order of these is not known. */
static const char *const wii_u_unsupported[] = {
    [1] = "RGB8", [2] = "RGB5A1", [3] = "RGB565", [4] = "RGBA4", [5] = "LA8",
    [6] = "LA4",  [7] = "A4",     [18] = "BC7",   [19] = "BC7",
};

bool nintendo_choose_format(struct sheets *sheets, enum platform platform, unsigned number,
                            uint64_t offset, struct error *error)
{
    struct texture *texture = &sheets->texture;
    if (platform == PLATFORM_WII && number < COUNT_OF(wii_formats)) {
        texture->format = wii_formats[number];
        texture->tiling = tiling_gx(texture->format->bits);
    } else if (platform == PLATFORM_3DS && number < COUNT_OF(ctr_formats)) {
        texture->format = ctr_formats[number];
        texture->tiling = texture->format->is_block ? tiling_rows(2, 2) : tiling_morton();
    } else if (platform == PLATFORM_WII_U && number < COUNT_OF(wii_u_formats) &&
               wii_u_formats[number]) {
        texture->format = wii_u_formats[number];
        texture->tiling = tiling_gx2(texture->format->bits / 8);
        texture->is_bottom_up = true;
    } else {
        const char *name = platform == PLATFORM_WII_U && number < COUNT_OF(wii_u_unsupported)
                               ? wii_u_unsupported[number]
                               : NULL;
        return fail_unsupported(error, offset, "its sheets have format %u (%s)", number,
                                name ? name : "unknown");
    }
    sheets->layout = texture->format->layout;
    return true;
}
