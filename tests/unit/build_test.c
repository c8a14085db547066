/* How `build` finds its way through EDITS, and rebuilds what lies around a change. */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "generators/game.h"
#include "generators/packers.h"
#include "support/building.h"

static const struct blob *small_font(void)
{
    return write_westwood_font(face_sample(), 3);
}

static void given_mix(void)
{
    const struct blob *inner =
        write_mix(MIX_DATABASE, FILES({"8point.fnt", small_font()}, {"rules.ini", BLOB("old")}));
    given("game/MAIN.MIX", write_mix(MIX_ENCRYPTED | MIX_DIGEST | MIX_DATABASE,
                                     FILES({"local.mix", inner}, {"other.txt", BLOB("kept")})));
}

static struct open_document open_font(const char *path)
{
    struct open_document font;
    struct error error = {0};
    ck_assert_msg(entry_open_document(entry_at(path), &font, &error), "%s: %s", path, error.cause);
    return font;
}

/* The variants of the made-up game that are refused by name. */
static bool is_refused(const char *path)
{
    static const char *const names[] = {"Prime3.pak", "packed.brfna", "shared_font.bin"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strstr(path, names[i]))
            return true;
    return false;
}

TEST_TIMES(random_edits_to_every_font_read_back_as_made, 6)
{
    struct font_paths fonts = given_sample_game();
    struct made_edits edits[COUNT_OF(fonts.paths)];
    for (size_t i = 0; i < fonts.count; i++) {
        struct open_document font = open_font(format("game/%s", fonts.paths[i]));
        edits[i] = make_edits(&font, (struct edit_order){.seed = 1000 * (uint64_t)each + i,
                                                         .changed = 1 + each,
                                                         .added = each * each,
                                                         .is_wild = each > 0});
        entry_close_document(&font);
        ck_assert_msg(edits[i].glyph_count > 0, "%s", fonts.paths[i]);
        if (!is_refused(fonts.paths[i]))
            save_edits(&edits[i], source_path(format("edits/%s", fonts.paths[i])));
    }
    assert_builds();
    /* A loose font is no font without its texture, whichever of them has changed. */
    static const char *const loose[] = {"retro/Outline.FONT", "pc/font.fnt"};
    for (size_t i = 0; i < COUNT_OF(loose); i++)
        if (link(source_path(format("game/%s", loose[i])),
                 source_path(format("out/%s", loose[i]))) != 0)
            ck_assert_int_eq(errno, EEXIST);
    for (size_t i = 0; i < fonts.count; i++) {
        if (is_refused(fonts.paths[i]))
            continue;
        struct open_document original = open_font(format("game/%s", fonts.paths[i]));
        struct open_document built = open_font(format("out/%s", fonts.paths[i]));
        const char *fault = find_misbuilt(&original, &built, &edits[i]);
        ck_assert_msg(!fault, "%s: %s", fonts.paths[i], fault);
        entry_close_document(&original);
        entry_close_document(&built);
    }
}

TEST(out_gets_only_what_changes_and_the_same_each_time)
{
    given_mix();
    given("game/other.fnt", small_font());
    given("edits/other.fnt/font.txt", bytes_of("game/other.fnt/font.txt"));
    given("edits/MAIN.MIX/local.mix/8point.fnt/glyphs/0042.png", drawn_png("#.#"));
    assert_has(assert_builds().report, "MAIN.MIX/local.mix/8point.fnt: 1 changed, 0 added; ");
    ck_assert_str_eq(names_in("out"), "MAIN.MIX");
    ck_assert_str_eq(text_of("out/MAIN.MIX/other.txt"), "kept");
    ck_assert_str_eq(text_of("out/MAIN.MIX/local.mix/rules.ini"), "old");
    const struct blob *first = stored_bytes("out/MAIN.MIX");
    assert_builds();
    assert_same_bytes(first, stored_bytes("out/MAIN.MIX"));
}

TEST(a_plain_file_replaces_a_member_or_a_real_file)
{
    given_mix();
    given_text("game/README", "old");
    given_text("edits/README", "old");
    given_text("edits/MAIN.MIX/local.mix/rules.ini", "old");
    given("edits/MAIN.MIX/local.mix/8point.fnt", small_font());
    assert_no_edit();
    const struct blob *other = write_westwood_font(face_patterned(40, 9), 3);
    given_text("edits/README", "new");
    given_text("edits/MAIN.MIX/local.mix/rules.ini", "translated");
    given("edits/MAIN.MIX/local.mix/8point.fnt", other);
    assert_has(assert_builds().report, "rules.ini: replaced; 3 -> 10 bytes");
    ck_assert_str_eq(text_of("out/README"), "new");
    ck_assert_str_eq(text_of("out/MAIN.MIX/local.mix/rules.ini"), "translated");
    assert_same_bytes(bytes_of("out/MAIN.MIX/local.mix/8point.fnt/.raw"), other);
    given("edits/MAIN.MIX/local.mix/8point.fnt", blob_of(other->bytes, other->size - 30));
    assert_refused("8point.fnt: Westwood FNT is damaged");
}

TEST(a_replacement_is_packed_like_the_original_and_only_once)
{
    const struct blob *other = write_ea_font(face_patterned(9, 9), 200);
    given("game/a.viv",
          write_big("BIGF", FILES({"hud.ffn", pack_ea(write_ea_font(face_sample(), 200), 0x10)})));
    for (int is_packed = 0; is_packed <= 1; is_packed++) {
        given("edits/a.viv/hud.ffn", is_packed ? pack_ea(other, 0x10) : other);
        ck_assert_str_eq(assert_builds().warnings, "");
        assert_has(text_of("out/a.viv/hud.ffn/font.txt"), "compression: RefPack\n");
        assert_same_bytes(bytes_of("out/a.viv/hud.ffn/.raw"), other);
    }
}

TEST(a_member_has_one_set_of_edits_under_either_name)
{
    given("game/a.mix", write_mix(MIX_DATABASE, FILES({"8point.fnt", small_font()})));
    const char *row = strstr(text_of("game/a.mix/.archive.txt"), "8point.fnt\t");
    const char *by_id = format("edits/a.mix/%.8s/glyphs/0042.png", row + strlen("8point.fnt\t"));
    given(by_id, drawn_png("#.#"));
    assert_builds();
    assert_has(ink_of("out/a.mix/8point.fnt", 'B'), ":#.#");
    given("edits/a.mix/8point.fnt/glyphs/0041.png", drawn_png("#.#"));
    assert_refused("changes in another way");
}

TEST(a_path_that_matches_nothing_is_an_error_and_clutter_is_not)
{
    static const char *const clutter[] = {".git/HEAD",
                                          "notes.txt~",
                                          "MAIN.MIX/Thumbs.db",
                                          "MAIN.MIX/other.txt.bak",
                                          "MAIN.MIX/.archive.txt",
                                          "_fonts/link",
                                          "MAIN.MIX/local.mix/8point.fnt/glyphs/.0041.png.swp",
                                          "MAIN.MIX/local.mix/8point.fnt/export/font.ttf"};
    given_mix();
    for (size_t i = 0; i < COUNT_OF(clutter); i++)
        given_text(format("edits/%s", clutter[i]), "anything");
    ck_assert_str_eq(assert_no_edit().warnings, "");
    given_text("edits/notes.txt", "");
    given_text("edits/main.mix/other.txt", "");
    given_text("edits/MAIN.MIX/other.txt/inner", "");
    const char *errors = run_build().errors;
    assert_has(errors, "edits/notes.txt: nothing in SOURCE has this path");
    assert_has(errors, "edits/main.mix: SOURCE spells this name MAIN.MIX");
    assert_has(errors, "edits/MAIN.MIX/other.txt: glyphfs does not open that file");
}

TEST(edits_below_a_link_are_not_dropped)
{
    given("game/a.fnt", small_font());
    given("edits/_fonts/a.fnt/glyphs/0042.png", bytes_of("game/a.fnt/glyphs/0042.png"));
    assert_no_edit();
    given("edits/_fonts/a.fnt/glyphs/0042.png", drawn_png("#.#"));
    assert_refused("move them to a.fnt");
}

TEST(no_symlink_or_pipe_in_edits_is_opened)
{
    given_mix();
    given_text("secret", "advance: 9");
    given_text("edits/MAIN.MIX/local.mix/8point.fnt/metrics/.keep", "");
    const char *font = source_path("edits/MAIN.MIX/local.mix/8point.fnt");
    ck_assert(symlink(source_path("secret"), source_path("edits/MAIN.MIX/other.txt")) == 0);
    ck_assert(symlink(source_path("secret"), format("%s/metrics/0041.txt", font)) == 0);
    ck_assert(symlink(".", format("%s/glyphs", font)) == 0);
    ck_assert(mkfifo(format("%s/font.txt", font), 0600) == 0);
    const char *errors = run_build().errors;
    assert_has(errors, "other.txt: it is a symlink");
    assert_has(errors, "0041.txt: it is a symlink");
    assert_has(errors, "glyphs: it is a symlink");
    assert_has(errors, "font.txt: it is a pipe");
}

TEST(what_is_not_written_is_refused_by_name)
{
    struct game_faces faces = sample_faces();
    const struct blob *font = write_ea_font(face_sample(), 200);
    struct blob *cut = write_big("BIGF", FILES({"a.ffn", font}, {"b", noise(99, 0)}));
    cut->size -= 9;
    save_game(&faces, source_path("game"));
    given("game/cut.viv", cut);
    given("game/cut.ffn", blob_of(font->bytes, font->size - 9));
    given("game/tree.ffn", pack_ea(font, 0x46));
    given_text("edits/cut.viv/a.ffn/metrics/0041.txt", "left: 2");
    given_text("edits/cut.ffn/metrics/0041.txt", "left: 2");
    given_text("edits/tree.ffn/metrics/0041.txt", "left: 2");
    given_text("edits/retro/Prime3.pak/000000000000A001.FONT/metrics/0041.txt", "left: 2");
    given_text(format("edits/ea/COAST.FAM/%.*s", (int)strcspn(names_in("game/ea/COAST.FAM"), "|"),
                      names_in("game/ea/COAST.FAM")),
               "new");
    given("edits/ea/DASH.FSH/0000.png", drawn_png("#."));
    const char *errors = run_build().errors;
    assert_has(errors, "cut.viv cannot be rebuilt, as EA BIG is damaged");
    assert_has(errors, "0041.txt: the font cannot be rebuilt, as EA FFN is damaged");
    assert_has(errors, "tree.ffn cannot be rebuilt: ");
    assert_has(errors, "Prime3.pak cannot be rebuilt: ");
    assert_has(errors, "archives are not written");
    assert_has(errors, "0000.png: it differs from SOURCE's, but only fonts are written");
}

TEST(every_pak_that_holds_the_font_is_rebuilt)
{
    struct retro_style style = {.version = 2, .texture_id = 0xA002};
    struct retro_font font = write_retro_font(face_sample(), style);
    given("game/a.pak", pak_of(RETRO_FLAT, RETRO_ZLIB, font));
    given("game/world/b.pak", pak_of(RETRO_FLAT, RETRO_STORED, font));
    given("game/c.pak",
          pak_of(RETRO_FLAT, RETRO_LZO, write_retro_font(face_patterned(5, 9), style)));
    given("edits/a.pak/0000A001.FONT/glyphs/0043.png", drawn_png("#.#"));
    assert_has(assert_builds().warnings, "c.pak/0000A001.FONT is another version");
    ck_assert_str_eq(names_in("out"), "a.pak|world");
    assert_has(ink_of("out/world/b.pak/0000A001.FONT", 'C'), ":#.#");
    given("edits/world/b.pak/0000A001.FONT/glyphs/0043.png", drawn_png("#.#"));
    assert_builds();
    given("edits/world/b.pak/0000A001.FONT/glyphs/0043.png", drawn_png("##."));
    assert_refused("changes in another way");
}

TEST(a_glyph_moves_off_a_rectangle_that_another_font_draws_from)
{
    struct retro_font font =
        write_retro_font(face_sample(), (struct retro_style){.version = 2, .texture_id = 0xA002});
    given("game/a.FONT", font.font);
    given("game/b.FONT", font.font);
    given("game/0000A002.TXTR", font.texture);
    given_text("edits/a.FONT/metrics/0041.txt", "advance: 11");
    assert_builds();
    ck_assert_str_eq(names_in("out"), "a.FONT");
    given("edits/a.FONT/glyphs/0041.png", drawn_png("#.#"));
    assert_builds();
    given("out/b.FONT", font.font);
    assert_has(ink_of("out/a.FONT", 'A'), ":#.#");
    assert_font_draws("out/b.FONT", face_sample());
}

TEST(an_old_extract_of_a_file_that_was_taken_for_damaged_is_no_edit)
{
    given_text("game/header.bin", "plain");
    given_text("edits/header.bin/error.txt", "error: damaged");
    assert_no_edit();
    given_text("edits/header.bin/inner", "new");
    assert_refused("glyphfs does not open that file");
}
