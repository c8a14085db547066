#include <errno.h>

#include "generators/fonts.h"
#include "generators/hostile.h"
#include "support/test.h"

TEST(each_hostile_file_gets_an_error_that_names_its_cause)
{
    given("good.fnt", write_westwood_font(face_in_codepage(face_sample(), "CP437"), 3));
    for (const struct hostile_file *file = write_hostile_files(); file->data; file++) {
        given(file->name, file->data);
        assert_has(text_of(format("%s/%s/error.txt", file->name, file->error_at)), file->message);
    }
    assert_has(text_of("huge.szs/error.txt"), "error: over a limit\nformat: Yaz0\n");
    ck_assert_int_eq(errno_of("huge.szs/.raw"), EFBIG);
    assert_font_draws("good.fnt", face_sample());
}

TEST(thousands_of_members_may_share_one_font)
{
    given("shared.big",
          write_sharing_archive(20000,
                                write_westwood_font(face_in_codepage(face_sample(), "CP437"), 3)));
    assert_font_draws("shared.big/19999", face_sample());
}

TEST(too_many_members_keep_those_below_the_limit)
{
    struct blob *archive = BLOB("wwww");
    put_number(archive, 4, 500001);
    for (int i = 0; i < 500001; i++)
        put_number(archive, 4, 8 + 4 * 500001);
    given("many", archive);
    assert_has(text_of("many/error.txt"), "limit of 500000 members");
    ck_assert_int_eq(errno_of("many/499999"), 0);
}

TEST(text_names_and_areas_are_bounded)
{
    struct face *face = face_sample();
    face->line_height = 1000;
    face->glyphs[2].advance = 1000;
    given("font", write_retro_font(face, (struct retro_style){2, 0, 1}).font);
    given("00000001.TXTR", write_retro_font(face, (struct retro_style){2, 0, 1}).texture);
    char wide[131] = "";
    char tall[121] = "";
    memset(wide, 'A', sizeof wide - 1);
    memset(tall, '\n', sizeof tall - 1);
    ck_assert_int_eq(errno_of(format("font/text/%s%s.png", wide, tall)), EFBIG);
    ck_assert_int_eq(errno_of(format("font/text/%s%s.png", wide, wide)), ENAMETOOLONG);
}
