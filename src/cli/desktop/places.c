/* Where a game's mount, its edits and its edited copy are, when the user has named none of them. */
#include "cli/desktop/desktop.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/paths.h"
#include "base/strings.h"
#include "cli/mount/mount_point.h"
#include "text/text_file.h"

bool desktop_read_note(const char *mount_point, const char *key, struct buffer *value)
{
    struct buffer path = {0};
    struct buffer note = {0};
    buffer_printf(&path, "%s/" MOUNT_NOTE, mount_point);
    bool is_read = text_file_load(buffer_string(&path), &note, &(struct error){0});
    for (const char *line = buffer_string(&note); is_read && *line; line += strspn(line, "\n")) {
        size_t size = strcspn(line, "\n");
        size_t start = strlen(key) + strlen(": ");
        if (size > start && starts_with(line, key))
            unescape(value, line + start, size - start);
        line += size;
    }
    buffer_free(&path);
    buffer_free(&note);
    return value->size > 0;
}

bool desktop_find_mount(struct session *session, struct buffer *mount_point)
{
    struct buffer points = {0};
    struct buffer source = {0};
    struct buffer shown = {0};
    tree_append_source_path(session->tree, &source);
    mount_points_of(tree_real_path(session->tree), &points);
    for (size_t at = 0; at < points.size && mount_point->size == 0; shown.size = 0) {
        const char *point = (const char *)points.bytes + at;
        at += strlen(point) + 1;
        if (mount_state_of(point) == MOUNT_STALE)
            mount_point_unmount(point, true, &(struct error){0});
        else if (desktop_read_note(point, "source", &shown) &&
                 strcmp(buffer_string(&shown), buffer_string(&source)) == 0)
            buffer_append_string(mount_point, point);
    }
    buffer_free(&points);
    buffer_free(&source);
    buffer_free(&shown);
    return mount_point->size > 0;
}

/* A SOURCE inside an archive is named like its link in `_fonts`. */
static void append_beside(struct tree *tree, const char *ending, struct buffer *out)
{
    struct buffer source = {0};
    tree_append_source_path(tree, &source);
    buffer_append_string(out, tree_real_path(tree));
    for (const char *at =
             buffer_string(&source) + min_u64(source.size, strlen(tree_real_path(tree)));
         *at; at++)
        buffer_append(out, *at == '/' ? " - " : at, *at == '/' ? strlen(" - ") : 1);
    buffer_append_string(out, ending);
    buffer_free(&source);
}

/* Below the data folder, it has the whole path of the game, as two games may have one name. */
char *desktop_place_beside(struct tree *tree, const char *ending)
{
    struct error error = {0};
    struct buffer beside = {0};
    struct buffer parent = {0};
    struct buffer data = {0};
    const char *data_home = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    append_beside(tree, ending, &beside);
    const char *path = buffer_string(&beside);
    buffer_append(&parent, path, (size_t)(path_last_name(path) - path));
    if (data_home && *data_home == '/')
        buffer_printf(&data, "%s/glyphfs%s", data_home, path);
    else if (home && *home == '/')
        buffer_printf(&data, "%s/.local/share/glyphfs%s", home, path);
    bool is_beside = access(path, F_OK) == 0 ? access(path, W_OK) == 0
                                             : access(buffer_string(&data), F_OK) != 0 &&
                                                   access(buffer_string(&parent), W_OK) == 0;
    char *place =
        buffer_ok(&beside, &error) && buffer_ok(&data, &error)
            ? path_resolve(is_beside || data.size == 0 ? path : buffer_string(&data), &error)
            : NULL;
    if (!place)
        report_failure("use", path, &error);
    buffer_free(&beside);
    buffer_free(&parent);
    buffer_free(&data);
    return place;
}
