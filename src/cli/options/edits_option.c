/* What `--edits` does before any font is shown. */
#include "cli/options/user_files.h"

#include <errno.h>
#include <stdlib.h>

#include "base/paths.h"
#include "build/build.h"
#include "cli/report.h"

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/*
 * If SOURCE is one font, EDITS may still be that of its whole game. This appends the font's folder
 * there to `edits`. For /game/a.mix/b.fnt it takes the first that exists of EDITS/game/a.mix/b.fnt,
 * EDITS/a.mix/b.fnt and EDITS/b.fnt. If none does, EDITS itself is the font's folder.
 */
static void narrow_to_font(struct tree *tree, const char *source, struct buffer *edits)
{
    struct error ignored = {0};
    enum document_kind kind;
    if (!entry_document_kind(tree_root(tree), &kind, &ignored) || kind != DOCUMENT_FONT)
        return;
    struct buffer font = {0};
    tree_append_source_path(tree, &font);
    size_t top_size = edits->size;
    const char *end = buffer_string(&font);
    for (; end; end = strchr(end + 1, '/')) {
        buffer_append_string(edits, end);
        if (is_folder(buffer_string(edits))) {
            report_line("the edits of %s are taken from %s", source, buffer_string(edits));
            break;
        }
        edits->size = top_size;
    }
    buffer_free(&font);
}

static void warn_of_stray_paths(struct tree *tree, const char *edits)
{
    struct build build = {.tree = tree, .edits_path = edits};
    build_check_paths(&build);
    report_messages("not applied: ", &build.log.errors);
    build_free(&build);
}

char *edits_option_prepare(struct tree *tree, const char *source, const char *edits,
                           bool may_be_new)
{
    struct error error = {0};
    struct buffer path = {0};
    buffer_append_string(&path, edits);
    narrow_to_font(tree, source, &path);
    char *absolute = buffer_ok(&path, &error) ? realpath(buffer_string(&path), NULL) : NULL;
    if (!absolute && errno == ENOENT && may_be_new)
        absolute = path_resolve(buffer_string(&path), &error);
    else if (!absolute)
        fail_errno(&error, errno);
    else if (!is_folder(absolute))
        fail_errno(&error, ENOTDIR);
    else
        warn_of_stray_paths(tree, buffer_string(&path));
    if (error.kind != ERROR_NONE) {
        report_failure("use edits", edits, &error);
        free(absolute);
        absolute = NULL;
    }
    buffer_free(&path);
    return absolute;
}
