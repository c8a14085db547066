#include "fuzz/workspace.h"

#include <err.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/limits.h"
#include "build/build.h"
#include "loader_rules/rules.h"
#include "text/text_file.h"

enum {
    OPEN_FOLDERS = 16
};

static char workspace[] = "/dev/shm/glyphfs-fuzz-XXXXXX";
static char fault[1024];
static unsigned checked_fonts;

static void remove_workspace(void)
{
    remove_tree(workspace);
}

const char *in_workspace(const char *name)
{
    static bool is_made;
    if (!is_made && (!mkdtemp(workspace) || atexit(remove_workspace) != 0))
        err(1, "cannot make %s", workspace);
    is_made = true;
    size_t size = sizeof workspace + strlen(name) + 1;
    char *path = scratch(size, 1);
    snprintf(path, size, "%s/%s", workspace, name);
    return path;
}

bool make_room_for(const char *name)
{
    struct stat status;
    char *path = (char *)in_workspace(name);
    if (strstr(name, "../") || path[strlen(path) - 1] == '/')
        return false;
    for (char *slash = path + strlen(workspace); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        bool is_folder = lstat(path, &status) == 0 && S_ISDIR(status.st_mode);
        *slash = '/';
        if (!is_folder)
            return false;
    }
    return lstat(path, &status) != 0 && errno == ENOENT;
}

void save_in_workspace(const char *name, const struct blob *bytes)
{
    if (make_room_for(name))
        blob_save(bytes, workspace, name);
}

void remove_from_workspace(const char *name)
{
    remove_tree(in_workspace(name));
}

struct build_outcome build_workspace(void)
{
    const struct tree_options options = {.cache_size = 64 * MIB, .show = SHOW_ALL};
    struct build build = {.tree = tree_open(in_workspace("game"), &options, &(struct error){0}),
                          .edits_path = in_workspace("edits"),
                          .out_path = in_workspace("out"),
                          .out_name = "out",
                          .guard = &(struct write_guard){0}};
    struct build_outcome outcome = {.is_written = build_run(&build) && build.written_count > 0};
    if (outcome.is_written != (access(build.out_path, F_OK) == 0))
        abort();
    outcome.has_errors = build.log.errors.count > 0;
    outcome.has_whole_file = strstr(buffer_string(&build.report), ": replaced;");
    for (size_t i = 0; i < build.log.errors.count; i++)
        if (strstr(build.log.errors.items[i].text, "fault of glyphfs"))
            snprintf(outcome.admission, sizeof outcome.admission, "%.500s",
                     message_line(&build.log.errors.items[i]).text);
    write_guard_free(build.guard);
    build_free(&build);
    tree_close(build.tree);
    return outcome;
}

static int check_rules(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)walk;
    struct buffer bytes = {0};
    if (kind != FTW_F || !text_file_load(path, &bytes, &(struct error){0}))
        return 0;
    struct verdict verdict = rules_check(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    checked_fonts += verdict.fonts;
    snprintf(fault, sizeof fault, "%s: %s", path, verdict.fault);
    return verdict.fault[0] != '\0';
}

bool keeps_rules(const char *name)
{
    return nftw(in_workspace(name), check_rules, OPEN_FOLDERS, FTW_PHYS) <= 0;
}

bool has_sound_fonts(const char *name)
{
    checked_fonts = 0;
    return keeps_rules(name) && checked_fonts > 0;
}

const char *broken_rule(void)
{
    return fault;
}
