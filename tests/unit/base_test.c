#include <errno.h>

#include "base/arena.h"
#include "base/escape.h"
#include "base/host_file.h"
#include "base/stats.h"
#include "support/test.h"

static struct host_file *open_file(const struct blob *data)
{
    struct error error = {0};
    struct stat status;
    given("file", data);
    struct host_file *folder = host_file_open_anchor(source_path("."), &error);
    ck_assert_int_eq(stat(source_path("file"), &status), 0);
    struct host_file *file = host_file_create(folder, "file", &status, STORAGE_LOCAL, &error);
    host_file_release(folder);
    return file;
}

TEST(reading_past_the_end_gives_zeros_and_names_the_place)
{
    struct host_file *file = open_file(blob_hex("01 02 03"));
    struct error error = {0};
    struct reader in;
    reader_init(&in, &file->source, &error);
    ck_assert_uint_eq(read_u16(&in), 0x0201);
    ck_assert_uint_eq(read_u16(&in), 0);
    ck_assert(!reader_check(&in, "the header"));
    ck_assert_int_eq(error.kind, ERROR_DAMAGED);
    ck_assert_uint_eq(error.offset, 2);
    assert_has(error.cause, "the header");
    host_file_release(file);
}

TEST(a_number_may_straddle_two_windows)
{
    struct blob *data = blob_zeros(READER_WINDOW - 2);
    put_blob(data, blob_hex("12 34 56 78"));
    struct host_file *file = open_file(data);
    struct error error = {0};
    struct reader in;
    reader_init(&in, &file->source, &error);
    in.big_endian = true;
    read_u8(&in);
    reader_seek(&in, READER_WINDOW - 2);
    ck_assert_uint_eq(read_u32(&in), 0x12345678);
    reader_seek(&in, UINT64_MAX);
    read_u32(&in);
    ck_assert(!reader_ok(&in));
    host_file_release(file);
}

/* ASan moves a block at every realloc, so an unchanged address shows that there was none. */
TEST(an_array_moves_only_when_it_is_full)
{
    struct arena arena = {0};
    struct error error = {0};
    uint32_t *numbers = NULL;
    unsigned moves = 0;
    for (uint32_t count = 0; count < 1000; count++) {
        uint32_t *grown = arena_grow(&arena, numbers, count, sizeof *numbers, &error);
        moves += grown != numbers;
        numbers = arena_grow(&arena, grown, count, sizeof *numbers, &error);
        ck_assert_ptr_eq(numbers, grown);
        numbers[count] = count;
    }
    ck_assert_uint_le(moves, 10);
    for (uint32_t i = 0; i < 1000; i++)
        ck_assert_uint_eq(numbers[i], i);
    arena_free(&arena);
}

TEST(game_text_cannot_break_a_cell_or_start_a_formula)
{
    static const char text[] = "=SUM\t\n\x1B[0m\xFF 100% \xC3\xA9\xC2\x9B";
    struct buffer out = {0};
    escape_value(&out, text, sizeof text - 1);
    ck_assert_str_eq(buffer_string(&out), "%3DSUM%09%0A%1B[0m%FF 100%25 \xC3\xA9%C2%9B");
    buffer_free(&out);
}

static int builds;

static void *build(void *context, size_t *cost, struct error *error)
{
    *cost = *(const size_t *)context;
    builds++;
    return *cost || fail_errno(error, EIO) ? &builds : NULL;
}

static void destroy(void *value)
{
    ck_assert_ptr_eq(value, &builds);
}

static struct cache_entry *acquire(struct cache_owner *owner, uint64_t index, size_t cost)
{
    static const struct cache_kind kind = {build, destroy};
    struct error error = {0};
    return cache_acquire(owner, &kind, index, &cost, &error);
}

static bool is_rebuilt(struct cache_owner *owner, uint64_t index, size_t cost)
{
    int before = builds;
    cache_release(acquire(owner, index, cost));
    return builds > before;
}

TEST(the_cache_evicts_the_least_recently_used_and_never_what_is_pinned)
{
    struct cache_owner owner;
    cache_owner_init(&owner, cache_create(35000));
    struct cache_entry *pinned = acquire(&owner, 0, 10000);
    ck_assert(is_rebuilt(&owner, 1, 10000) && is_rebuilt(&owner, 2, 10000) &&
              !is_rebuilt(&owner, 1, 10000));
    ck_assert(is_rebuilt(&owner, 3, 10000));
    ck_assert(!is_rebuilt(&owner, 0, 10000) && !is_rebuilt(&owner, 1, 10000));
    ck_assert(is_rebuilt(&owner, 2, 10000));
    ck_assert_uint_le(stats_get(COUNTER_CACHE_PEAK_BYTES), 35000);
    cache_release(pinned);
    cache_owner_destroy(&owner);
    cache_destroy(owner.cache);
}

TEST(an_item_above_the_budget_stays_until_it_falls_idle)
{
    struct cache_owner owner;
    cache_owner_init(&owner, cache_create(1000));
    ck_assert(is_rebuilt(&owner, 0, 50000) && !is_rebuilt(&owner, 0, 50000));
    cache_drop_idle_excess(owner.cache);
    ck_assert(!is_rebuilt(&owner, 0, 50000));
    cache_drop_idle_excess(owner.cache);
    cache_drop_idle_excess(owner.cache);
    ck_assert_uint_eq(stats_get(COUNTER_CACHE_BYTES), 0);
    ck_assert(is_rebuilt(&owner, 1, 0) && is_rebuilt(&owner, 1, 0));
    cache_owner_destroy(&owner);
    cache_destroy(owner.cache);
}
