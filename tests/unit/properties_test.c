/* What must hold for every file of the sample game, whole, cut short or spoilt. */
#include <unistd.h>

#include "base/hash.h"
#include "generators/game.h"
#include "support/audit.h"
#include "support/test.h"

enum {
    SHARDS = 4
};

static const struct file *game_files(void)
{
    struct game_faces faces = sample_faces();
    return write_game(&faces);
}

TEST(sizes_are_exact_at_any_offset_and_names_lead_to_their_entries)
{
    for (const struct file *file = game_files(); file->data; file++)
        given(file->name, file->data);
    struct audit audit = audit_all();
    audit.reads_in_pieces = audit.tries_extras = true;
    ck_assert_msg(audit_folder(&audit, root()), "%s", audit.violation);
    ck_assert_uint_gt(audit.files_read, 3000);
    ck_assert_uint_eq(audit.failed_reads + audit.error_files, 0);
}

static struct audit audit_briefly(const char *name, bool tries_extras)
{
    struct audit audit = {.largest_file = 2000,
                          .entries_per_folder = 7,
                          .entries_left = 40,
                          .tries_extras = tries_extras};
    struct error error = {0};
    struct tree *tree = tree_open(source_path(name), &options, &error);
    if (!tree || !audit_folder(&audit, tree_root(tree)))
        ck_abort_msg("%s%s", error.cause, audit.violation);
    tree_close(tree);
    return audit;
}

/* Every length near the ends, where the tables are, and a stride through long runs of pixels. */
static size_t next_length(size_t length, size_t size)
{
    return length < 1200 || size - length < 400 ? length - 1 : length - 1 - size / 200;
}

TEST_TIMES(every_truncation_gives_a_result_or_a_named_error, SHARDS)
{
    const struct file *files = game_files();
    for (int64_t i = each; i < count_files(files); i += SHARDS) {
        const struct file *file = &files[i];
        unsigned errors = 0;
        given(file->name, file->data);
        for (size_t length = file->data->size; length > 0;) {
            length = next_length(length, file->data->size);
            if (truncate(source_path(file->name), (off_t)length) != 0)
                ck_abort_msg("cannot truncate %s", file->name);
            errors += audit_briefly(file->name, length % 16 == 0).error_files;
        }
        /* Only the whole file shows what these are; zstd gives nothing of a partial block. */
        bool is_passed_through =
            strstr(file->name, ".TXT") || strstr(file->name, ".zs") || strstr(file->name, ".png");
        ck_assert_msg(errors > 0 || is_passed_through, "no truncation of %s is reported",
                      file->name);
    }
}

TEST_TIMES(spoilt_bytes_give_a_result_or_a_named_error, SHARDS)
{
    unsigned errors = 0;
    for (const struct file *file = game_files(); file->data; file++) {
        for (uint64_t trial = 0; trial < 25; trial++) {
            uint64_t lot = hash_number(hash_string((uint64_t)each, file->name), trial);
            struct blob *spoilt = blob_of(file->data->bytes, file->data->size);
            spoilt->bytes[lot % min_u64(spoilt->size, trial % 2 ? 128 : SIZE_MAX)] =
                (uint8_t)(lot >> 56);
            given(file->name, spoilt);
            errors += audit_briefly(file->name, true).error_files;
        }
    }
    ck_assert_uint_gt(errors, 0);
}
