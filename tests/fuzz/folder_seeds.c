/* Makes seeds of the files in a folder: a real game's, or those that a unit test has written. */
#include <err.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/strings.h"
#include "fuzz/inputs.h"
#include "fuzz/seed_writer.h"
#include "fuzz/seeds.h"
#include "text/text_file.h"

enum {
    DEEPEST_FOLDER = 16
};

/* What a walk of nftw() needs, which passes no pointer along. */
static struct {
    struct destination tree, writers, texts;
    size_t top_size;          /* of the path where it began, with a slash */
    struct blob *whole_job;   /* all files below `game/` and `edits/` */
    struct blob *edited_part; /* the same without the game's files that have no edits */
    struct blob *side_by_side[DEEPEST_FOLDER + 1]; /* the files of each open folder */
} walk;

static void save_game_file(const char *name, const struct blob *data)
{
    save_game_seed(walk.tree, name, data);
    save_game_seed(walk.writers, name, data);
}

static void add_to_job(const char *path, struct file file)
{
    char edited[PATH_MAX];
    snprintf(edited, sizeof edited, "%.*sedits%s", (int)walk.top_size, path,
             strchr(file.name, '/'));
    bundle_add(walk.whole_job, file);
    if (access(edited, F_OK) == 0)
        bundle_add(walk.edited_part, file);
}

static void take_file(const char *path, const struct FTW *place)
{
    struct buffer bytes = {0};
    if (!text_file_load(path, &bytes, &(struct error){0}))
        err(1, "cannot read %s", path);
    const struct blob *data = blob_of(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    const char *name = path + place->base;
    const char *below = path + walk.top_size;
    bool is_edit = starts_with(below, "edits/");
    if (is_edit || starts_with(below, "game/"))
        add_to_job(path, (struct file){below, data});
    if (is_edit || starts_with(below, "out/"))
        return;
    if (has_text_name(name))
        save_text_seed(walk.texts, name, data);
    save_game_file(name, data);
    if (!walk.side_by_side[place->level])
        walk.side_by_side[place->level] = blob_new(LITTLE);
    bundle_add(walk.side_by_side[place->level], (struct file){name, data});
}

static int visit(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    if (place->level >= DEEPEST_FOLDER)
        return 0;
    if (S_ISREG(status->st_mode) && status->st_size > 0 && status->st_size <= LARGEST_FUZZED_FILE)
        take_file(path, place);
    /* A font's pictures lie beside it. */
    if (kind == FTW_DP && walk.side_by_side[place->level + 1]) {
        save_game_file(".zip", walk.side_by_side[place->level + 1]);
        walk.side_by_side[place->level + 1] = NULL;
    }
    return 0;
}

static struct destination folder_of(const char *inputs, const char *fuzzer)
{
    char *path = scratch(PATH_MAX, 1);
    snprintf(path, PATH_MAX, "%s/%s", inputs, fuzzer);
    return (struct destination){path, .takes_small_only = true};
}

void save_files_as_seeds(const char *folder, const char *inputs)
{
    walk.tree = folder_of(inputs, "tree");
    walk.writers = folder_of(inputs, "writers");
    walk.texts = folder_of(inputs, "texts");
    walk.top_size = strlen(folder) + 1;
    walk.whole_job = blob_new(LITTLE);
    walk.edited_part = blob_new(LITTLE);
    if (nftw(folder, visit, DEEPEST_FOLDER, FTW_DEPTH | FTW_PHYS) != 0)
        err(1, "cannot read %s", folder);
    if (walk.edited_part->size > 0)
        save_game_seed(walk.writers, ".zip",
                       walk.whole_job->size <= LARGEST_SEED ? walk.whole_job : walk.edited_part);
}
