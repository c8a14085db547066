/* EA's BIG. One game ends its search by the count, another by the directory's size. */
#include "loader_rules/members.h"

static void check_directory(struct subject *file, uint64_t at, uint64_t count, uint64_t stated_end,
                            unsigned width)
{
    uint64_t first_data = file->size;
    for (; count > 0 && all_is_well(file); count--) {
        uint64_t offset = field_at(file, at, width);
        uint64_t size = field_at(file, at + width, width);
        demand(file, at < stated_end, "the BIG's directory size hides an entry");
        for (at += 2 * (uint64_t)width; field_at(file, at++, 1) != 0;)
            continue;
        check_member(file, offset, size, at, file->size);
        if (size > 0 && offset < first_data)
            first_data = offset;
    }
    demand(file, at <= first_data && stated_end <= first_data,
           "the BIG's directory runs into its data");
}

static bool is_big(const struct subject *file)
{
    return holds_tag(file, 0, "BIGF") || holds_tag(file, 0, "BIG4") || holds_tag(file, 0, "BIGH");
}

static void check_big(struct subject *file)
{
    uint64_t little = field_at(file, 4, 4);
    file->big_endian = true;
    demand(file, little == file->size || field_at(file, 4, 4) == file->size,
           "the BIG's size is wrong in either byte order");
    check_directory(file, 16, field_at(file, 8, 4), field_at(file, 12, 4), 4);
}

RULES(big, is_big, check_big)

static bool is_small_big(const struct subject *file)
{
    return holds_tag(file, 0, "\xC0\xFB");
}

static void check_small_big(struct subject *file)
{
    file->big_endian = true;
    check_directory(file, 6, field_at(file, 4, 2), field_at(file, 2, 2) + 4, 3);
}

RULES(small_big, is_small_big, check_small_big, .is_weak = true)
