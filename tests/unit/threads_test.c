#include <errno.h>
#include <pthread.h>

#include "base/interrupt.h"
#include "base/limits.h"
#include "base/stats.h"
#include "generators/fonts.h"
#include "generators/game.h"
#include "generators/packed_images.h"
#include "generators/packers.h"
#include "support/audit.h"
#include "support/test.h"

enum {
    READERS = 8
};

struct reading {
    pthread_t thread;
    struct entry folder;
    struct audit audit;
};

static void *read_all(void *context)
{
    struct reading *reading = context;
    audit_folder(&reading->audit, reading->folder);
    return NULL;
}

static uint64_t read_together(const char *path, int count)
{
    struct reading readings[READERS];
    for (int i = 0; i < count; i++) {
        readings[i] = (struct reading){.folder = entry_at(path), .audit = audit_all()};
        readings[i].audit.largest_file = 400000;
        readings[i].audit.entries_per_folder = 20;
        ck_assert_int_eq(pthread_create(&readings[i].thread, NULL, read_all, &readings[i]), 0);
    }
    for (int i = 0; i < count; i++) {
        pthread_join(readings[i].thread, NULL);
        ck_assert_str_eq(readings[i].audit.violation, "");
        ck_assert_uint_eq(readings[i].audit.digest, readings[0].audit.digest);
    }
    return readings[0].audit.digest;
}

TEST(eight_readers_over_one_megabyte_get_the_bytes_of_one)
{
    struct game_faces faces = sample_faces();
    save_game(&faces, source_path("."));
    given("large.szs",
          pack_yaz0(write_nintendo_font(face_patterned(3000, 16),
                                        (struct nintendo_style){"CFNT", CTR, 8, 1, 256})));
    uint64_t alone = read_together("", 1);
    options.cache_size = MIB;
    reopen();
    ck_assert_uint_eq(read_together("", READERS), alone);
    ck_assert_uint_gt(stats_get(COUNTER_CACHE_EVICTIONS), 0);
}

TEST(readers_who_want_one_sheet_decode_it_once)
{
    given("font",
          write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 1024}));
    read_together("font/glyphs", READERS);
    ck_assert_uint_eq(stats_get(COUNTER_PIXEL_DECODES), 1);
}

TEST(readers_of_one_deflated_archive_inflate_it_once)
{
    const struct blob *archive =
        write_sarc(LITTLE, FILES({"gap", blob_zeros(34 * MIB)}, {"last", noise(5000, 1)}));
    given("a.zip", write_zip(ZIP_DEFLATED, FILES({"archive", archive})));
    read_together("a.zip", READERS);
    ck_assert_uint_le(stats_get(COUNTER_BYTES_UNPACKED), 37 * MIB);
}

struct slow_build {
    struct cache_owner owner;
    pthread_barrier_t gate;
};

static void *build_slowly(void *context, size_t *cost, struct error *error)
{
    (void)error;
    struct slow_build *build = context;
    pthread_barrier_wait(&build->gate);
    pthread_barrier_wait(&build->gate);
    *cost = 1;
    return build;
}

static void *build_at_once(void *context, size_t *cost, struct error *error)
{
    (void)error;
    *cost = 1;
    return context;
}

static void keep(void *value)
{
    (void)value;
}

static const struct cache_kind slow = {.build = build_slowly, .destroy = keep};

static bool is_always_pending(void *context)
{
    (void)context;
    return true;
}

static void *acquire_slowly(void *context)
{
    struct error error = {0};
    cache_release(cache_acquire(&((struct slow_build *)context)->owner, &slow, 0, context, &error));
    return NULL;
}

/* The slow build cannot end before the quick one has, so waiting behind it would hang. */
TEST(nobody_waits_behind_the_build_of_another_entry_and_a_wait_gives_way)
{
    static const struct cache_kind quick = {build_at_once, keep};
    struct slow_build build;
    struct error error = {0};
    pthread_t thread;
    cache_owner_init(&build.owner, cache_create(MIB));
    pthread_barrier_init(&build.gate, NULL, 2);
    ck_assert_int_eq(pthread_create(&thread, NULL, acquire_slowly, &build), 0);
    pthread_barrier_wait(&build.gate);
    struct cache_entry *entry = cache_acquire(&build.owner, &quick, 0, &build, &error);
    ck_assert_ptr_eq(cache_value(entry), &build);
    cache_release(entry);
    interrupt_watch((struct interrupt){.is_pending = is_always_pending});
    ck_assert_ptr_null(cache_acquire(&build.owner, &slow, 0, &build, &error));
    ck_assert_int_eq(error.code, EINTR);
    interrupt_watch((struct interrupt){0});
    pthread_barrier_wait(&build.gate);
    pthread_join(thread, NULL);
    cache_owner_destroy(&build.owner);
    cache_destroy(build.owner.cache);
}
