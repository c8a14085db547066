/*
 * Applies a font's edits in its place in the tree. `build`, `draft` and `--edits` all come through
 * here, so they accept and refuse the same.
 *
 * Beyond what font_apply_edits() does, it asks whether the files around the font can be written,
 * and looks after the other fonts that draw from the same pages.
 */
#pragma once

#include "tree/origin.h"

/* Another font of the same pages, whose own file must change with them. */
struct follower {
    struct entry font;   /* held */
    struct source *file; /* held */
};

struct followers {
    ARRAY_FIELDS(struct follower);
};

/* In a build, each font starts from what the fonts before it have made of the pages. */
struct earlier_changes {
    /* The new content of a file, or NULL. */
    struct source *(*find)(const void *context, struct entry file);
    const void *context;
};

/*
 * The job comes from origin_font_job(). `earlier` and `followers` may be NULL. The result is as
 * from font_apply_edits(); free it, and the followers, in either case.
 */
bool font_edit(const struct font_job *job, const struct earlier_changes *earlier,
               struct edited_font *edited, struct followers *followers);
void followers_free(struct followers *followers);

/* Fails if a change to the font's file or to any of its companions could not be written. */
bool font_check_writable(const struct open_document *font, struct error *error);

/*
 * Logs an error for each font in `folder` that would be spoilt if the file `page` held `pixels`. It
 * skips `owner`, the font being edited, and fonts that the build has changed already.
 */
void font_check_bystanders(struct entry folder, struct entry owner, struct entry page,
                           struct source *pixels, const struct earlier_changes *earlier,
                           struct place place, struct edit_log *log);
