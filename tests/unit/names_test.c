/* The rules for members' names. */
#include "generators/pictures.h"
#include "support/audit.h"
#include "support/test.h"

static const struct {
    const char *stored;
    const char *shown;
} paths[] = {
    {"a\\b/c", "a/b/c"},
    {"/./a//b", "a/b"},
    {"C:\\a\\b", "a/b"},
    {"../../etc/passwd", "%2E%2E/%2E%2E/etc/passwd"},
    {"a/..", "a/%2E%2E"},
    {"folder/", "folder"},
    {"", "index-0000"},
    {"./", "index-0000"},
    {"100%\n\x1B\xFF", "100%25%0A%1B%FF"},
    {"Gr\xC3\xB6\xC3\x9F"
     "e",
     "Gr\xC3\xB6\xC3\x9F"
     "e"},
    {".raw", ".raw~2"},
    {"error.txt", "error.txt~2"},
    {".archive.txt/a", ".archive.txt~2/a"},
    {"a/error.txt", "a/error.txt"},
};

TEST_EACH(no_member_is_lost_or_lands_outside, paths)
{
    given("a.big", write_big("BIGF", FILES({paths[each].stored, BLOB("content")})));
    ck_assert_str_eq(text_of(format("a.big/%s", paths[each].shown)), "content");
    assert_has(text_of("a.big/.archive.txt"), format("\n%s\t", paths[each].shown));
}

TEST(repeats_are_numbered_and_files_and_folders_keep_apart)
{
    given("a.big",
          write_big("BIGF", FILES({"x", BLOB("1")}, {"x", BLOB("2")}, {"x~2", BLOB("3")},
                                  {"X", BLOB("4")}, {"x/y", BLOB("5")}, {"x/z", BLOB("6")})));
    ck_assert_str_eq(names_in("a.big"), "x|x~2|x~2~2|X|x~3|.archive.txt");
    ck_assert_str_eq(names_in("a.big/x~3"), "y|z");
    ck_assert_str_eq(text_of("a.big/x~2~2"), "3");
}

TEST(overlong_names_are_shortened_and_keep_their_extension)
{
    const char *first = format("%0300d.fnt", 1);
    given("a.big", write_big("BIGF", FILES({first, BLOB("1")}, {format("%0300d.fnt", 2), BLOB("2")},
                                           {first, BLOB("3")})));
    const char *names = names_in("a.big");
    ck_assert_uint_eq(strcspn(names, "|"), 255);
    assert_has(names, ".fnt~2|");
    struct audit audit = audit_all();
    ck_assert_msg(audit_folder(&audit, root()), "%s", audit.violation);
    ck_assert_uint_eq(audit.files_read, 5);
}

TEST(a_path_below_the_deepest_folder_stays_in_the_name)
{
    struct blob *path = blob_new(LITTLE);
    for (int i = 0; i < 34; i++)
        put_text(path, "d/");
    put_text(path, "file");
    given("a.big", write_big("BIGF", FILES({(const char *)path->bytes, BLOB("deep")})));
    ck_assert_str_eq(text_of(format("a.big/%.64sd%%2Fd%%2Ffile", (const char *)path->bytes)),
                     "deep");
}

TEST(a_pictures_repeat_comes_before_its_extension)
{
    const struct blob *picture = write_ea_record(0x7F, 1, 1, blob_zeros(3), NULL);
    given("a.fsh",
          write_shpi("GIMX", FILES({"a/b", picture}, {"0000", picture}, {"0000", picture})));
    ck_assert_str_eq(names_in("a.fsh"),
                     "a%2Fb.txt|a%2Fb.png|0000.txt|0000.png|0000~2.txt|0000~2.png|.archive.txt");
}

TEST(a_name_cannot_start_a_formula_in_the_table)
{
    given("a.big", write_big("BIGF", FILES({"=1+1", BLOB("x")})));
    ck_assert_str_eq(text_of("a.big/=1+1"), "x");
    assert_has(text_of("a.big/.archive.txt"),
               "\nname\tid\toffset\tstored_size\tsize\tlabel\n%3D1+1\t\t29\t1\t1\t\n");
}
