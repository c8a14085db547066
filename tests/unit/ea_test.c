#include <errno.h>

#include "generators/fonts.h"
#include "generators/packers.h"
#include "generators/pictures.h"
#include "support/test.h"

static const char *const big_magics[] = {"BIGF", "BIG4", "BIGH", NULL};

TEST_EACH(big_archives_nest_and_unpack_their_members, big_magics)
{
    const struct blob *inner = write_big(
        big_magics[each], FILES({"text", pack_ea(BLOB("unpacked"), 0x10)}, {"empty", BLOB("")}));
    given("a.viv", write_big(big_magics[each], FILES({"in\\side.viv", inner})));
    ck_assert_str_eq(text_of("a.viv/in/side.viv/text"), "unpacked");
    assert_has(text_of("a.viv/in/side.viv/.archive.txt"), "\t15\t8\t\nempty\t");
    assert_same_bytes(bytes_of("a.viv/in/side.viv/.raw"), inner);
}

static const int kerned_versions[] = {200, 356, 414};

TEST_EACH(kerning_keeps_second_codes_above_255, kerned_versions)
{
    struct face *face = face_sample();
    face->glyphs[7].code = 0x2122;
    face->pairs = (const struct face_pair[]){{'A', 'V', -2}, {'A', 0x2122, 3}};
    face->pair_count = 2;
    given("font", write_ea_font(face, kerned_versions[each]));
    ck_assert_str_eq(
        text_of("font/kerning.tsv"),
        "first\tsecond\tadjust\tpair\n0041\t0056\t-2\t'AV'\n0041\t2122\t3\t'A\xE2\x84\xA2'\n");
    assert_font_draws("font", face);
}

TEST(a_font_may_name_shift_jis)
{
    struct face *face = face_sample();
    face->glyphs[7].code = 0x82A0;
    struct blob *font = write_ea_font(face, 356);
    patch(font, 12, 4, 2 << 16);
    given("font", font);
    assert_has(text_of("font/metrics/82A0.txt"), "name: HIRAGANA LETTER A\n");
}

TEST(console_fonts_are_unsupported)
{
    struct blob *font = write_ea_font(face_sample(), 100);
    font->bytes[3] = 'S';
    font->bytes[load_u32le(font->bytes + 28)] = 0x01;
    given("pixels", font);
    patch(font, 20, 4, 32 << 24);
    given("order", font);
    assert_has(text_of("pixels/error.txt"),
               "unsupported\nformat: EA FFN\ncause: its bitmap has the unknown type 0x01");
    assert_has(text_of("pixels/font.txt"), "\nglyphs: 8\n");
    assert_has(text_of("order/error.txt"), "big-endian");
}

TEST(a_truncated_font_keeps_the_glyphs_above_the_cut)
{
    struct blob *font = write_ea_font(face_patterned(32, 8), 100);
    font->size -= 200;
    given("font", font);
    assert_has(text_of("font/error.txt"), "the bitmap runs past the end");
    ck_assert_int_eq(errno_of("font/glyphs/0021.png"), 0);
    ck_assert_int_eq(errno_of("font/glyphs/003F.png"), ENOENT);
}

static const struct blob *palette_of(const char *colour)
{
    return write_ea_record(0x24, 1, 1, blob_hex(colour), NULL);
}

static const struct blob *dot(const char *index, const struct blob *attachment)
{
    return write_ea_record(0x7B, 1, 1, blob_hex(index), attachment);
}

static uint32_t colour_of(const char *path)
{
    struct image image = picture_of(path);
    return colour_at(&image, 0, 0);
}

TEST(a_palette_is_chosen_by_the_first_rule_that_applies)
{
    const struct blob *first = palette_of("01 01 01");
    given("a",
          write_shpi("GIMX", FILES({"own", dot("00", palette_of("03 03 03"))}, {"any", first},
                                   {"bare", dot("00", NULL)}, {"!PAL", palette_of("02 02 02")})));
    given("b", write_shpi("GIMX", FILES({"bare", dot("00", NULL)}, {"!pal", dot("01", NULL)},
                                        {"any", first})));
    ck_assert_uint_eq(colour_of("a/own.png"), 0x030303FF);
    ck_assert_uint_eq(colour_of("a/bare.png"), 0x020202FF);
    ck_assert_uint_eq(colour_of("b/bare.png"), 0x010101FF);
    ck_assert_uint_eq(colour_of("b/!pal.png"), 0);
    assert_has(text_of("a/bare.txt"), "x: 30\ny: 40\ncentre_x: 1\ncentre_y: -2\npalette: !PAL\n");
    ck_assert_str_eq(text_of("a/any.gpl"),
                     "GIMP Palette\nName: any\nColumns: 16\n#\n  1   1   1\tIndex 0\n");
}

TEST(in_wwww_the_nearest_earlier_palette_is_taken_depth_first)
{
    const struct blob *bare = write_shpi("WRAP", FILES({"bare", dot("00", NULL)}));
    const struct blob *far = write_shpi("WRAP", FILES({"!pal", palette_of("01 01 01")}));
    const struct blob *near = write_shpi("WRAP", FILES({"!pal", palette_of("02 02 02")}));
    given("a",
          write_wwww(FILES({"", bare}, {"", far}, {"", write_wwww(FILES({"", near}, {"", bare}))},
                           {"", write_wwww(FILES({"", bare}))}, {"", far})));
    given("b", write_big("BIGF", FILES({"far", far}, {"bare", bare})));
    ck_assert_uint_eq(colour_of("a/3/0/bare.png"), 0x020202FF);
    assert_has(text_of("a/0/bare.txt"), "palette: none");
    assert_has(text_of("b/bare/bare.txt"), "palette: none");
}

TEST(later_games_have_no_colour_key)
{
    given("a",
          write_shpi("G264", FILES({"dot", write_ea_record(0x78, 1, 1, blob_hex("C0 07"), NULL)})));
    ck_assert_uint_eq(colour_of("a/dot.png"), 0x00FB00FF);
}

TEST(an_entry_may_be_packed_and_carry_text)
{
    const struct blob *packed =
        write_ea_record(0xFF, 1, 1, pack_ea(blob_hex("33 22 11"), 0x10), write_ea_text("=a\nb"));
    given("a",
          write_shpi("GIMX",
                     FILES({"dot", packed},
                           {"bad", write_ea_record(0xFF, 9, 9, pack_ea(BLOB("x"), 0x10), NULL)})));
    ck_assert_uint_eq(colour_of("a/dot.png"), 0x112233FF);
    assert_has(text_of("a/dot.txt"), "\ntext: %3Da%0Ab\n");
    ck_assert_int_eq(errno_of("a/bad.png"), EIO);
}

TEST(a_chain_that_loops_ends_and_an_unknown_type_is_named)
{
    struct blob *looping = write_ea_record(0x7B, 1, 1, blob_hex("40"), write_ea_text("note"));
    patch(looping, 18, 3, -17);
    given("a", write_shpi("GIMX", FILES({"odd", write_ea_record(0x55, 1, 1, BLOB("x"), NULL)},
                                        {"loop", looping})));
    ck_assert_uint_eq(colour_of("a/loop.png"), 0x404040FF);
    assert_has(text_of("a/error.txt"),
               "error: unsupported\nformat: EA SHPI\ncause: entry odd has the unknown type 0x55\n");
}

static const struct blob *ps2_dot(const char *index, int flags)
{
    struct blob *colours = blob_new(LITTLE);
    for (int i = 0; i < 12; i++)
        put(colours, "1111", i, 2, 3, i == 1 ? 64 : 128);
    struct blob *palette = write_ea_record(0x21, 12, 1, colours, NULL);
    patch(palette, 12, 2, flags);
    return write_ea_record(0x02, 1, 1, blob_hex(index), palette);
}

TEST(shps_has_half_range_alpha_and_may_shuffle_its_palette)
{
    given("a", write_shps(FILES({"half", ps2_dot("01", 0)}, {"flat", ps2_dot("09", 0)},
                                {"swap", ps2_dot("11", 0x2000)}, {"gone", ps2_dot("09", 0x2000)})));
    ck_assert_uint_eq(colour_of("a/half.png"), 0x01020380);
    ck_assert_uint_eq(colour_of("a/flat.png"), 0x090203FF);
    ck_assert_uint_eq(colour_of("a/swap.png"), 0x090203FF);
    ck_assert_uint_eq(colour_of("a/gone.png"), 0);
    ck_assert_int_eq(errno_of("a/error.txt"), ENOENT);
}

TEST(shps_pixels_of_another_kind_are_unsupported)
{
    struct blob *swizzled = write_ea_record(0x02, 1, 1, blob_hex("00"), NULL);
    patch(swizzled, 12, 2, 0x2000);
    given("a", write_shps(FILES({"odd", swizzled})));
    given("b", write_shps(FILES({"pc", dot("00", NULL)})));
    given("c", write_shpi("GIMX", FILES({"ps2", ps2_dot("00", 0)})));
    assert_has(text_of("a/error.txt"), "the pixels of odd are swizzled");
    assert_has(text_of("b/error.txt"), "unknown type 0x7B");
    assert_has(text_of("c/error.txt"), "unknown type 0x02");
}

static const char *const unread_signatures[] = {"SHPP", "SHPX", "SHPM", "SHPG", "ShpF"};

TEST_EACH(other_image_archives_are_unsupported_by_name, unread_signatures)
{
    struct blob *archive = write_shpi("GIMX", FILES({"dot", dot("00", NULL)}));
    memcpy(archive->bytes, unread_signatures[each], 4);
    given("a", archive);
    assert_has(text_of("a/error.txt"), "error: unsupported\n");
    assert_has(text_of("a/error.txt"), unread_signatures[each]);
}

TEST(a_record_too_short_for_its_pixels_is_reported)
{
    given("a", write_shpi("GIMX", FILES({"dot", write_ea_record(0x7D, 2, 1, BLOB("rgba"),
                                                                write_ea_text("note"))})));
    assert_has(text_of("a/error.txt"), "takes 24 bytes, but its record has 20");
}

TEST(tables_that_contradict_the_version_are_reported)
{
    struct blob *records = write_ea_font(face_sample(), 414);
    patch(records, 12, 4, 0);
    given("records", records);
    assert_has(text_of("records/error.txt"), "records take 16 bytes, not the 12");
    struct blob *count = write_ea_font(face_sample(), 356);
    patch(count, 10, 2, 9);
    given("count", count);
    assert_has(text_of("count/error.txt"), "the glyph table of 108 bytes runs into");
    struct blob *pairs = write_ea_font(face_sample(), 356);
    patch(pairs, 8, 2, 300);
    given("pairs", pairs);
    assert_has(text_of("pairs/error.txt"), "the kerning table of 28 bytes runs into");
}

TEST(version_100_stands_its_letters_on_the_foot_of_h)
{
    struct face *face = face_patterned(64, 8);
    face->line_height = 13;
    given("font", write_ea_font(face, 100));
    struct error error = {0};
    struct open_document opened;
    ck_assert(entry_open_document(entry_at("font"), &opened, &error));
    ck_assert_int_eq(opened.document->font.line_height, 13);
    ck_assert_int_eq(opened.document->font.baseline, 6);
    entry_close_document(&opened);
}

TEST(a_track_has_its_tables_its_mesh_and_its_map)
{
    given("a.frd", write_track(12));
    ck_assert_str_eq(names_in("a.frd"), "track.txt|blocks.tsv|textures.tsv|map.png|track.obj");
    assert_has(text_of("a.frd/track.txt"),
               "blocks: 12\ntextures: 2\nvertices: 96\nobject_vertices: 8\npolygons: 27\n");
    ck_assert_str_eq(
        text_of("a.frd/textures.tsv"),
        "index\twidth\theight\tis_lane\ttexture_id\n0\t64\t32\t0\t7\n1\t32\t32\t1\t8\n");
    assert_has(text_of("a.frd/track.obj"),
               "v 90.000 0.000 20.000\nv 60.000 0.000 20.000\ng block_000_ground\nf 1 2 3 4\n");
    struct image map = picture_of("a.frd/map.png");
    int drawn = 0;
    for (int x = 0; x < (int)map.shape.width; x++)
        drawn += colour_at(&map, x, (int)map.shape.height / 4) != colour_at(&map, 0, 0);
    ck_assert(drawn > 20 && drawn < (int)map.shape.width / 2);
}

TEST(a_vertex_that_is_no_number_costs_only_its_polygons)
{
    struct blob *track = write_track(12);
    patch(track, 32 + 84 + 4 * 12, 4, -1);
    given("a.frd", track);
    ck_assert_int_eq(errno_of("a.frd/error.txt"), ENOENT);
    assert_has(text_of("a.frd/track.txt"), "vertices: 96\nobject_vertices: 8\npolygons: 26\n");
    ck_assert_ptr_null(strstr(text_of("a.frd/track.obj"), "nan"));
}

TEST(an_nfs4_track_is_unsupported)
{
    struct blob *track = write_track(12);
    patch(track, 32, 4, 8 * 12 - 3);
    given("a.frd", track);
    ck_assert_str_eq(names_in("a.frd"), "error.txt");
    assert_has(text_of("a.frd/error.txt"),
               "error: unsupported\nformat: NFS3 FRD\ncause: it is an NFS4 track");
}

TEST(version_101_with_tiny_advances_is_an_unknown_variant)
{
    struct face *face = face_sample();
    struct blob *usual = write_ea_font(face, 100);
    for (int i = 0; i < face->glyph_count; i++)
        face->glyphs[i].advance = 1;
    struct blob *odd = write_ea_font(face, 100);
    patch(usual, 8, 2, 101);
    patch(odd, 8, 2, 101);
    given("usual.ffn", usual);
    given("odd.ffn", odd);
    assert_font_draws("usual.ffn", face_sample());
    assert_has(text_of("odd.ffn/error.txt"), "unknown variant");
}
