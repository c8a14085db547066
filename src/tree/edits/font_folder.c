/* Picks the folder that counts, where several in EDITS stand for one font. */
#include "tree/edits/pairing.h"

#include <unistd.h>

#include "tree/nodes/tree_state.h"

/* Among the folders of one font, the one that says most counts. */
enum weight {
    SAYS_NOTHING,
    NAMES_LETTERS,
    CHANGES_BYTES,
    HAS_ERRORS
};

static enum weight weight_of(const struct edited_font *edited)
{
    if (edited->log.error_count > 0)
        return HAS_ERRORS;
    if (edited_font_has_bytes(edited))
        return CHANGES_BYTES;
    return edited_font_differs(edited) ? NAMES_LETTERS : SAYS_NOTHING;
}

bool choose_font_folder(const char *edits, struct node *font, struct font_job job,
                        struct buffer *path, struct error *error)
{
    struct edit_paths paths = {0};
    struct edited_font best = {0};
    size_t chosen = 0;
    pairing_find_paths(edits, font, &paths, error);
    for (size_t i = 0; paths.count > 1 && i < paths.count && error->kind == ERROR_NONE; i++) {
        /* `draft` goes on in each copy that has drafts of its own, and so keeps them alike. */
        if (paths.items[i].is_copy && weight_of(&best) == CHANGES_BYTES &&
            !font->tree->options.edits)
            break;
        struct edited_font edited = {0};
        job.folder_path = paths.items[i].text;
        job.folder = S_ISREG(paths.items[i].status.st_mode)
                         ? -1
                         : edit_path_open(edits, job.folder_path, error);
        if (job.folder < 0)
            continue;
        font_apply_edits(&job, &edited);
        close(job.folder);
        if (weight_of(&edited) == CHANGES_BYTES && weight_of(&best) == CHANGES_BYTES &&
            !edited_fonts_are_same(&edited, &best, error))
            fail_conflict(error, job.folder_path, paths.items[chosen].text);
        if (weight_of(&edited) > weight_of(&best) || !S_ISDIR(paths.items[chosen].status.st_mode)) {
            edited_font_free(&best);
            best = edited;
            chosen = i;
        } else {
            edited_font_free(&edited);
        }
    }
    buffer_append_string(path, paths.count > 0 ? paths.items[chosen].text : edits);
    edited_font_free(&best);
    edit_paths_free(&paths);
    return buffer_ok(path, error) && error->kind == ERROR_NONE;
}
