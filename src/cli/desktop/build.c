/* `glyphfs build --desktop`: builds the whole edited game beside the original, and opens it. */
#include <stdlib.h>
#include <unistd.h>

#include "base/paths.h"
#include "cli/desktop/desktop.h"
#include "cli/mount/mount_point.h"

static enum status build_beside(struct session *session, struct options *options)
{
    struct buffer point = {0};
    struct buffer mounted_edits = {0};
    bool is_mounted = desktop_find_mount(session, &point) &&
                      desktop_read_note(buffer_string(&point), "edits", &mounted_edits);
    char *usual_edits = is_mounted ? NULL : desktop_place_beside(session->tree, ".edits");
    const char *edits = is_mounted ? buffer_string(&mounted_edits) : usual_edits;
    char *out = edits ? desktop_place_beside(session->tree, ".edited") : NULL;
    enum status status = STATUS_FAILED;
    options->operands[1] = edits;
    options->operands[2] = out;
    if (out && access(edits, F_OK) != 0)
        report_line("%s has no edits yet; choose \"Browse game fonts\", and save a letter in a "
                    "font's glyphs/",
                    session->source);
    else if (out)
        status = command_build.run(session);
    if (status == STATUS_OK) {
        report_line("the edited game is in %s", out);
        desktop_open(out);
    }
    free(out);
    free(usual_edits);
    buffer_free(&mounted_edits);
    buffer_free(&point);
    return status;
}

/* The click may be on the game, or on anything inside its mount. */
static enum status run(struct session *given)
{
    struct options options = *given->options;
    const char *operands[3] = {options.operands[0]};
    struct buffer source = {0};
    char *path = path_resolve(operands[0], &(struct error){0});
    if (path && mount_point_around(path) && desktop_read_note(path, "source", &source))
        operands[0] = buffer_string(&source);
    options.operands = operands;
    options.is_whole = true;
    struct session session;
    enum status status =
        session_open(&session, &options) ? build_beside(&session, &options) : STATUS_FAILED;
    session_close(&session);
    buffer_free(&source);
    free(path);
    return status;
}

const struct command command_build_for_desktop = {
    .name = "build",
    .word = "build --desktop",
    .usage = "build --desktop SOURCE",
    .operands = "SOURCE",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = OPTIONS_DESKTOP | OPTIONS_BUILD,
    .run = run,
};
