/* Archives without a signature, and members without a name. */
#include "generators/archives.h"
#include "generators/packers.h"
#include "support/test.h"

static bool is_folder(const char *path)
{
    return S_ISDIR(stat_of(path).st_mode);
}

static struct blob *small_mix(unsigned style)
{
    return write_mix(style, FILES({"VCR.FNT", noise(300, 1)}, {"TAHOMA18.FON", noise(200, 2)}));
}

TEST_TIMES(a_mix_may_have_unknown_flags, 2)
{
    struct blob *mix = small_mix(each ? MIX_ENCRYPTED : MIX_FLAGGED);
    mix->bytes[3] = 0x0C;
    given("mod", mix);
    ck_assert_str_eq(names_in("mod"), "VCR.FNT|TAHOMA18.FON|.archive.txt");
}

TEST(a_nameless_mix_may_have_spare_bytes_if_its_members_fill_it)
{
    struct blob *spare = with_prefix(small_mix(0), noise(26, 1));
    given("spare", spare);
    given("packed", pack_gzip(spare));
    struct blob *overstated = small_mix(0);
    patch(overstated, 2, 4, 502);
    given("overstated", overstated);
    spare->bytes[15] = 0;
    given("hollow", spare);
    assert_same_bytes(bytes_of("spare/VCR.FNT"), noise(300, 1));
    assert_same_bytes(bytes_of("packed/VCR.FNT"), noise(300, 1));
    ck_assert_str_eq(names_in("overstated"), "VCR.FNT|TAHOMA18.FON|.archive.txt");
    ck_assert(!is_folder("hollow"));
}

TEST(a_mix_member_answers_to_its_id_without_being_listed_twice)
{
    given("a.mix", write_mix(MIX_DATABASE, FILES({"vcr.fnt", BLOB("1")}, {"vcr.fnt", BLOB("2")},
                                                 {"LOCAL.MIX", small_mix(0)})));
    ck_assert_str_eq(names_in("a.mix"),
                     "vcr.fnt|vcr.fnt~2|LOCAL.MIX|local mix database.dat|.archive.txt");
    ck_assert_str_eq(text_of("a.mix/5CF8D4F2"), "1");
    ck_assert_str_eq(text_of("a.mix/5CF8D4F2~2"), "2");
    assert_same_bytes(bytes_of("a.mix/97A79A21/5CF8D4F2"), noise(300, 1));
}

TEST_TIMES(a_list_of_strings_is_no_pak, 2)
{
    /* The count is where the first string ends, or the third. */
    for (int count = 16; count <= 40; count += 24) {
        struct blob *list = blob_new(each ? BIG : LITTLE);
        put_number(list, 4, count);
        for (int i = 0; i < count; i++)
            put_string(list, format("PICT%03d.CPS", i));
        given(format("%d", count), list);
        ck_assert(!is_folder(format("%d", count)));
    }
}

TEST(a_sarc_member_without_a_name_goes_by_its_hash)
{
    given("a", write_sarc(BIG, FILES({"External_00.bffnt", BLOB("1")}, {NULL, BLOB("2")})));
    ck_assert_str_eq(names_in("a"), "00C0FFEE|External_00.bffnt|.archive.txt");
    assert_has(text_of("a/.archive.txt"), "\nExternal_00.bffnt\tC3524B5C\t");
}
