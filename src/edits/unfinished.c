#include "edits/unfinished.h"

#include <errno.h>
#include <unistd.h>

#include "base/new_file.h"
#include "edits/files.h"

#define NAME ".draft-unfinished"

/* Appends the file's lines, but for that of `scope`. */
static void append_others(int edits, const char *scope, struct buffer *out)
{
    struct buffer text = {0};
    edits_top_load(edits, NAME, &text, &(struct error){0});
    const char *at = buffer_string(&text);
    for (size_t size; *at; at += size + (at[size] == '\n')) {
        size = strcspn(at, "\n");
        if (size != strlen(scope) || memcmp(at, scope, size) != 0)
            buffer_printf(out, "%.*s\n", (int)size, at);
    }
    buffer_free(&text);
}

static bool save(int edits, struct buffer *text, struct error *error)
{
    bool ok = buffer_ok(text, error) &&
              (text->size > 0
                   ? new_file_save(edits, NAME, text, true, error)
                   : unlinkat(edits, NAME, 0) == 0 || errno == ENOENT || fail_errno(error, errno));
    buffer_free(text);
    return ok;
}

bool unfinished_add(int edits, const char *scope, struct error *error)
{
    struct buffer text = {0};
    append_others(edits, scope, &text);
    buffer_printf(&text, "%s\n", scope);
    return save(edits, &text, error);
}

bool unfinished_remove(int edits, const char *scope, struct error *error)
{
    struct buffer text = {0};
    if (*scope)
        append_others(edits, scope, &text);
    return save(edits, &text, error);
}

void unfinished_warn(const char *edits_path, struct edit_log *log)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s/" NAME, edits_path);
    if (access(buffer_string(&path), F_OK) == 0)
        add_grave_warning(&log->warnings,
                          "a draft failed or was stopped, so letters may be missing; run it again, "
                          "or check with 'missing --summary --edits' and delete %s",
                          buffer_string(&path));
    buffer_free(&path);
}
