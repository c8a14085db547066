/* A few bytes in an empty texture, and the pixel that the format's definition makes of them. */
#include "generators/fonts.h"
#include "generators/pictures.h"
#include "support/test.h"

struct texel_case {
    int format;
    size_t offset;
    const char *bytes;
    int x, y;
    uint32_t colour;
    const char *selectors;
};

#define THIRTY_ZEROS "000000000000000000000000000000000000000000000000000000000000"

static struct blob *texels_of(const struct texel_case *sample)
{
    struct blob *texels = blob_zeros(sample->offset);
    put_blob(texels, blob_hex(sample->bytes));
    pad_to(texels, 8192);
    return texels;
}

static void assert_pixel(const char *path, const struct texel_case *sample)
{
    struct image image = picture_of(path);
    uint32_t colour = colour_at(&image, sample->x, sample->y);
    ck_assert_msg(colour == sample->colour, "format 0x%X gives %08X, not %08X", sample->format,
                  colour, sample->colour);
}

static void assert_sheet(const char *magic, enum console console, const struct texel_case *sample)
{
    struct nintendo_style style = {
        magic, console, sample->format, 1, 16, .texels = texels_of(sample), sample->selectors};
    given("font", write_nintendo_font(face_patterned(2, 4), style));
    assert_pixel("font/atlas/000.png", sample);
}

static const struct texel_case ctr_cases[] = {
    {0, 24, "44 33 22 11", 2, 1, 0x11223344},
    {1, 18, "33 22 11", 2, 1, 0x112233FF},
    {2, 12, "21 F8", 2, 1, 0xFF0084FF},
    {3, 12, "E0 87", 2, 1, 0x84FF00FF},
    {4, 12, "34 12", 2, 1, 0x11223344},
    {5, 12, "80 40", 2, 1, 0x40404080},
    {6, 12, "22 11", 2, 1, 0x112200FF},
    {7, 6, "40", 2, 1, 0x404040FF},
    {8, 64 + 6, "40", 10, 1, 0xFFFFFF40},
    {9, 128 + 6, "4C", 2, 9, 0x444444CC},
    {10, 3, "C4", 2, 1, 0x444444FF},
    {11, 3, "C4", 3, 1, 0xFFFFFFCC},
    {12, 8, "00 02 00 00 3C 21 42 84", 6, 1, 0xFBD9C8FF},
    {12, 8, "00 02 00 00 3C 21 42 84", 4, 0, 0x8D4927FF},
    {12, 16, "00 00 04 00 03 00 0B 87", 0, 6, 0x791F00FF},
    {13, 16, "00 00 00 00 70 00 00 00  00 02 00 00 3C 21 42 84", 6, 1, 0xFBD9C877},
};

TEST_EACH(sheets_of_the_3ds, ctr_cases)
{
    assert_sheet("CFNT", CTR, &ctr_cases[each]);
}

static const struct texel_case wii_cases[] = {
    {0, 6, "C4", 5, 1, 0xFFFFFF44},     {1, 13, "40", 5, 1, 0xFFFFFF40},
    {2, 13, "4C", 5, 1, 0xCCCCCC44},    {3, 42, "80 40", 5, 1, 0x40404080},
    {4, 42, "87 E0", 5, 1, 0x84FF00FF}, {5, 42, "FC 10", 5, 1, 0xFF0084FF},
    {5, 42, "41 23", 5, 1, 0x11223392}, {6, 74, "44 11" THIRTY_ZEROS "22 33", 5, 1, 0x11223344},
};

TEST_EACH(sheets_of_the_wii, wii_cases)
{
    assert_sheet("RFNT", WII, &wii_cases[each]);
}

static const struct texel_case wii_u_cases[] = {
    {0, 768, "11 22 33 44", 8, 15, 0x11223344},
    {14, 16, "11 22 33 44", 0, 14, 0x11223344},
    {8, 16, "40", 0, 14, 0xFFFFFF40},
    {9, 24, "00 F8 1F 00 02 00 00 00", 4, 11, 0xAA0055FF},
    {15, 24, "1F 00 00 F8 03 00 00 00", 4, 11, 0},
    {10, 32, "07 00 00 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 4, 15, 0xAA005577},
    {11, 16, "46 00 02 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 0, 11, 0xAA00553C},
    {12, 8, "00 64 03 00 00 00 00 00", 4, 15, 0xFFFFFF28},
    {12, 8, "00 64 07 00 00 00 00 00", 4, 15, 0xFFFFFFFF},
    {13, 32, "40 00 00 00 00 00 00 00  80 00 00 00 00 00 00 00", 4, 15, 0x40404080},
};

TEST_EACH(sheets_of_the_wii_u, wii_u_cases)
{
    assert_sheet("FFNT", WII_U, &wii_u_cases[each]);
}

static const struct texel_case switch_cases[] = {
    {0x0B, 48, "11 22 33 44", 4, 14, 0x11223344},
    {0x0B, 512 + 256, "11 22 33 44", 8, 7, 0x332211FF, "\4\3\2\1"},
    {0x02, 64 + 3, "40", 3, 13, 0xFFFFFF40, "\2\2\2\2"},
    {0x07, 2, "E0 87", 1, 15, 0x84FF00FF},
    {0x09, 2, "40 80", 1, 15, 0x40404080, "\2\2\2\3"},
    {0x1A, 32, "00 F8 1F 00 02 00 00 00", 8, 15, 0xAA0055FF},
    {0x1B, 32, "07 00 00 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 4, 15, 0xAA005577},
    {0x1C, 16, "46 00 02 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 0, 11, 0xAA00553C},
    {0x1D, 8, "00 64 03 00 00 00 00 00", 4, 15, 0xFFFFFF28},
    {0x1E, 0, "40 00 00 00 00 00 00 00  80 00 00 00 00 00 00 00", 0, 15, 0x80808040, "\3\3\3\2"},
};

TEST_EACH(sheets_of_the_switch, switch_cases)
{
    assert_sheet("FFNT", SWITCH, &switch_cases[each]);
}

/* The palette's second colour is 0x8040 in IA8. Formats without a palette are stored upside down.
 */
static const struct texel_case txtr_cases[] = {
    {0, 6, "C4", 5, 3, 0x444444FF},
    {1, 13, "40", 5, 3, 0x404040FF},
    {2, 13, "4C", 5, 3, 0xCCCCCC44},
    {3, 42, "80 40", 5, 3, 0x40404080},
    {4, 6, "01", 5, 1, 0x40404080},
    {5, 13, "01", 5, 1, 0x40404080},
    {5, 13, "02", 5, 1, 0},
    {6, 42, "C0 01", 5, 1, 0x40404080},
    {7, 42, "87 E0", 5, 3, 0x84FF00FF},
    {8, 42, "41 23", 5, 3, 0x11223392},
    {9, 74, "44 11" THIRTY_ZEROS "22 33", 5, 3, 0x11223344},
    {10, 8, "F8 00 00 1F 00 20 00 00", 5, 3, 0xAA0055FF},
};

TEST_EACH(retro_textures, txtr_cases)
{
    const struct texel_case *sample = &txtr_cases[each];
    given("a.TXTR",
          write_txtr(sample->format, 7, 5, 0,
                     sample->format >= 4 && sample->format <= 6 ? blob_hex("FFFF 8040") : NULL,
                     texels_of(sample)));
    assert_pixel("a.TXTR/image.png", sample);
    assert_has(text_of("a.TXTR/image.txt"), "width: 7\nheight: 5\n");
}

/* The pictures are 5 x 3, so rows of 4-bit pixels and of blocks are padded. */
static const struct texel_case shpi_cases[] = {
    {0x7A, 3, "4C", 0, 1, 0xFFFFFF44},
    {0x79, 3, "4C", 0, 1, 0xFFFFFFCC},
    {0x7B, 6, "40", 1, 1, 0x404040FF},
    {0x78, 12, "E0 87", 1, 1, 0x84FF00FF},
    {0x78, 12, "C0 07", 1, 1, 0},
    {0x7E, 12, "10 FC", 1, 1, 0xFF0084FF},
    {0x7E, 12, "10 7C", 1, 1, 0},
    {0x6D, 12, "23 41", 1, 1, 0x11223344},
    {0x7F, 18, "33 22 11", 1, 1, 0x112233FF},
    {0x7D, 24, "33 22 11 44", 1, 1, 0x11223344},
    {0x60, 8, "00 F8 1F 00 00 02 00 00", 4, 1, 0xAA0055FF},
    {0x61, 16, "07 00 00 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 4, 0, 0xAA005577},
    {0x62, 16, "46 00 02 00 00 00 00 00  1F 00 00 F8 03 00 00 00", 4, 0, 0xAA00553C},
};

TEST_EACH(ea_bitmaps, shpi_cases)
{
    const struct texel_case *sample = &shpi_cases[each];
    given("a", write_shpi("GIMX", FILES({"pic", write_ea_record(sample->format, 5, 3,
                                                                texels_of(sample), NULL)})));
    assert_pixel("a/pic.png", sample);
}

/* The picture's pixels are the indices 0, 1 and 255. */
static const struct texel_case palette_cases[] = {
    {0x22, 3, "3F 10 01", 1, 0, 0xFC4004FF},       {0x22, 765, "3F 10 01", 2, 0, 0},
    {0x24, 3, "11 22 33", 1, 0, 0x112233FF},       {0x24, 765, "11 22 33", 2, 0, 0},
    {0x29, 2, "E0 87", 1, 0, 0x84FF00FF},          {0x29, 2, "C0 07", 1, 0, 0},
    {0x2A, 1020, "33 22 11 44", 2, 0, 0x11223344}, {0x2D, 510, "10 FC", 2, 0, 0xFF0084FF},
};

TEST_EACH(ea_palettes, palette_cases)
{
    const struct texel_case *sample = &palette_cases[each];
    const struct blob *palette = write_ea_record(sample->format, 256, 1, texels_of(sample), NULL);
    given("a",
          write_shpi("GIMX",
                     FILES({"pic", write_ea_record(0x7B, 3, 1, blob_hex("00 01 FF"), palette)})));
    assert_pixel("a/pic.png", sample);
}
