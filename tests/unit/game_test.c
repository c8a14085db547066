/* Every format of the sample game, through its wrappers and archives. */
#include <errno.h>

#include "base/stats.h"
#include "generators/fonts.h"
#include "generators/game.h"
#include "generators/packers.h"
#include "support/audit.h"
#include "support/test.h"
#include "tree/folders/thumbnails.h"
#include "tree/search.h"

static void given_game(void)
{
    struct game_faces faces = sample_faces();
    save_game(&faces, source_path("."));
}

static int fonts_checked;

static void check_font(struct search *search, struct entry entry, enum document_kind kind)
{
    (void)entry;
    const char *path = buffer_string(&search->path);
    struct face *face = face_sample();
    if (kind != DOCUMENT_FONT)
        return;
    if (strstr(path, "FONT6") || strstr(path, "kana"))
        face->glyph_count -= 2; /* they have no accents */
    assert_font_draws(path, face);
    assert_has(text_of(format("%s/font.txt", path)), "\nline_height: 8\n");
    assert_has(text_of(format("%s/metrics/0041.txt", path)),
               "\nadvance: 8\nname: LATIN CAPITAL LETTER A\n");
    fonts_checked++;
}

static void refuse(struct search *search, const struct error *error)
{
    ck_abort_msg("%s: %s", buffer_string(&search->path), error->cause);
}

TEST(every_font_draws_the_face_that_was_written)
{
    given_game();
    struct search search = {check_font, refuse};
    search_entry(&search, root());
    buffer_free(&search.path);
    ck_assert_int_eq(fonts_checked, game_font_count());
}

TEST(listing_everything_decodes_no_pixel)
{
    given_game();
    struct audit audit = audit_all();
    audit.largest_file = 0;
    ck_assert_msg(audit_folder(&audit, root()), "%s", audit.violation);
    text_of("ea/kerned.ffn/metrics.tsv");
    text_of("ea/kerned.ffn/export/font.fnt");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 0);
    bytes_of("ea/kerned.ffn/glyphs/0041.png");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 1);
}

TEST(a_tiny_cache_evicts_and_rebuilds_the_same_bytes)
{
    given_game();
    struct audit roomy = audit_all();
    struct audit tight = audit_all();
    roomy.largest_file = tight.largest_file = 20000;
    ck_assert_msg(audit_folder(&roomy, root()), "%s", roomy.violation);
    ck_assert_uint_eq(stats_get(COUNTER_CACHE_EVICTIONS), 0);
    options.cache_size = 8192;
    reopen();
    ck_assert_msg(audit_folder(&tight, root()), "%s", tight.violation);
    ck_assert_uint_gt(stats_get(COUNTER_CACHE_EVICTIONS), 0);
    ck_assert_uint_eq(tight.digest, roomy.digest);
}

TEST(a_glyph_decodes_one_sheet_and_a_font_each_sheet_once)
{
    given("font", write_nintendo_font(face_patterned(300, 8),
                                      (struct nintendo_style){"CFNT", CTR, 8, 1, 32}));
    assert_has(text_of("font/font.txt"), "\nsheets: 25\n");
    bytes_of("font/glyphs/0100.png");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 1);
    struct audit audit = audit_all();
    ck_assert_msg(audit_folder(&audit, entry_at("font")), "%s", audit.violation);
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 25);
}

TEST(opening_reads_nothing_and_listing_unpacks_only_heads)
{
    const struct blob *archive = write_sarc(BIG, FILES({"large", noise(500000, 1)}));
    const struct blob *files[] = {pack_yaz0(archive), pack_ea(archive, 0x10),
                                  pack_nintendo_lz(archive, 0x11), pack_zstd(archive),
                                  pack_gzip(archive)};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        given(format("%zu", i), files[i]);
    root();
    ck_assert_uint_eq(stats_get(COUNTER_BYTES_READ), 0);
    ck_assert_str_eq(names_in(""), "_fonts|_specimens|0|1|2|3|4");
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 4096 * COUNT_OF(files));
}

TEST(a_stream_above_the_budget_is_not_unpacked_for_every_read)
{
    options.cache_size = 4096;
    given("file", pack_yaz0(noise(300000, 1)));
    struct buffer piece = {0};
    struct error error = {0};
    for (uint64_t offset = 0; offset < 300000; offset += 4096)
        ck_assert(entry_read(entry_at("file"), offset, 4096, &piece, &error));
    buffer_free(&piece);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 310000);
}

TEST(an_export_decodes_alternating_layers_once_under_any_budget)
{
    struct retro_font files =
        write_retro_font(face_patterned(90, 8), (struct retro_style){4, 2, 1});
    given("font", files.font);
    given("00000001.TXTR", files.texture);
    options.cache_size = 0;
    bytes_of("font/export/font.bdf");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 4);
}

TEST(show_leaves_parts_out)
{
    given_game();
    options.show = SHOW_GLYPHS | SHOW_EXPORT;
    ck_assert_str_eq(names_in("ea/kerned.ffn"), "font.txt|metrics.tsv|kerning.tsv|glyphs|export");
    ck_assert_str_eq(names_in("ea"), "COAST.FAM|MENU.FFN|car.viv|kerned.ffn|logo.ffn");
    ck_assert_int_eq(errno_of("README.TXT"), ENOENT);
    ck_assert_int_eq(errno_of("ea/kerned.ffn/preview"), ENOENT);
}

TEST(font_links_reach_every_font_and_decode_nothing)
{
    given_game();
    const char *names = names_in("_fonts");
    int count = 1;
    for (const char *at = names; (at = strchr(at, '|')); at++)
        count++;
    ck_assert_int_eq(count, game_font_count());
    struct buffer target = {0};
    struct error error = {0};
    ck_assert(entry_read_link(entry_at("_fonts/westwood - REDALERT.MIX - LOCAL.MIX - 8point.fnt"),
                              &target, &error));
    ck_assert_str_eq(buffer_string(&target), "../westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt");
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 0);
    buffer_free(&target);
}

TEST(font_links_are_shortened_from_the_left_and_kept_apart)
{
    const struct blob *font = write_westwood_font(face_sample(), 3);
    const char *long_name = format("%0250d", 1);
    given(format("one/%s/f.fnt", long_name), font);
    given(format("two/%s/f.fnt", long_name), font);
    given("_fonts", BLOB("a real file"));
    ck_assert_str_eq(names_in("_fonts"),
                     format("%s - f.fnt|%s - f.fnt~2", long_name + 3, long_name + 5));
    ck_assert_str_eq(names_in(""), "_fonts|_specimens|_fonts~2|one|two");
    ck_assert_str_eq(text_of("_fonts~2"), "a real file");
}

static void assert_link(const char *path, const char *target)
{
    struct error error = {0};
    struct buffer found = {0};
    ck_assert(entry_read_link(entry_at(path), &found, &error));
    ck_assert_str_eq(buffer_string(&found), target);
    buffer_free(&found);
}

TEST(specimens_lead_to_every_font_that_can_be_drawn)
{
    struct retro_font retro = write_retro_font(face_sample(), (struct retro_style){2, 1, 0xA002});
    given("a/font", write_westwood_font(face_sample(), 3));
    given("a - font", write_westwood_font(face_sample(), 3));
    given("without texture", retro.font);
    ck_assert_str_eq(names_in("_specimens"), "a - font.png|a - font~2.png");
    assert_link("_specimens/a - font.png", "../a/font/specimen.png");
    assert_link("_specimens/a - font~2.png", "../a - font/specimen.png");
    ck_assert_int_eq(errno_of("_specimens/without texture.png"), ENOENT);
}

TEST(each_folder_knows_the_inode_of_its_parent)
{
    given("real/pack",
          write_sarc(LITTLE, FILES({"a/b/font", write_westwood_font(face_sample(), 3)})));
    const char *paths[] = {"",
                           "real",
                           "real/pack",
                           "real/pack/a",
                           "real/pack/a/b",
                           "real/pack/a/b/font",
                           "real/pack/a/b/font/glyphs"};
    for (size_t i = 1; i < COUNT_OF(paths); i++)
        ck_assert_uint_eq(entry_parent_inode(entry_at(paths[i])), stat_of(paths[i - 1]).st_ino);
    ck_assert_uint_eq(entry_parent_inode(entry_at("_fonts")), stat_of("").st_ino);
}

TEST(a_number_that_is_used_again_has_another_generation)
{
    struct error error = {0};
    struct entry first;
    given("one", BLOB("1"));
    given("two", BLOB("2"));
    ck_assert(entry_lookup(root(), "one", &first, &error));
    uint64_t handle = entry_handle(first);
    uint32_t generation = entry_generation(first);
    entry_release(first);
    struct entry second = entry_at("two");
    ck_assert_uint_eq(entry_handle(second), handle);
    ck_assert_uint_ne(entry_generation(second), generation);
}

TEST(a_link_to_a_specimen_has_its_thumbnail)
{
    given("a/font", write_westwood_font(face_sample(), 3));
    struct buffer of_link = {0};
    struct buffer of_specimen = {0};
    buffer_append_string(&of_link, "_specimens/.sh_thumbnails/large/");
    thumbnail_append_name(&of_link, "a - font.png");
    buffer_append_string(&of_specimen, "a/font/.sh_thumbnails/large/");
    thumbnail_append_name(&of_specimen, "specimen.png");
    const struct blob *found = bytes_of(buffer_string(&of_link));
    const struct blob *expected = bytes_of(buffer_string(&of_specimen));
    assert_same_bytes(found, expected);
    of_link.size = strlen("_specimens/.sh_thumbnails/large/");
    thumbnail_append_name(&of_link, "a%20-%20font.png");
    ck_assert_int_eq(errno_of(buffer_string(&of_link)), 0);
    ck_assert_int_eq(errno_of("_specimens/.sh_thumbnails/large/0.png"), ENOENT);
    buffer_free(&of_link);
    buffer_free(&of_specimen);
}
