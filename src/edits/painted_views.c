/* Warns of paint on pictures that look as if they could be edited, but are only views. */
#include "base/interrupt.h"
#include "edits/parsed_edits.h"
#include "image/png_write.h"
#include "views/parts.h"
#include "views/view.h"

enum {
    LARGEST_SIDE = 1 << 16
};

/* Under --ink and --palette, the hues differ. */
static bool has_same_paint(const struct image *a, const struct image *b)
{
    if (a->shape.width != b->shape.width || a->shape.height != b->shape.height)
        return false;
    for (size_t i = 0; i < image_area(a); i++)
        if (image_nth(a, i).a != image_nth(b, i).a)
            return pictures_share_indices(a, b);
    return true;
}

/* Whether the saved file shows what the view of that name does. A proof is no such view. */
static bool is_view(struct parsed_edits *parsed, unsigned part, const char *name)
{
    struct error ignored = {0};
    struct view_request request = {parsed->job->document, parsed->job->cache,
                                   .file_name = parsed->job->file.name, .error = &ignored};
    struct saved_picture saved = {0};
    struct image own = {0};
    const struct view *view = part_specs[part].view;
    bool is_same = part_count(request.document, part) > 0 &&
                   part_find(request.document, part, name, &request.index) &&
                   png_read(&parsed->bytes, LARGEST_SIDE, &saved, &ignored) &&
                   view_paint(view, &request, &own) &&
                   (view->takes_tint ? has_same_paint : pictures_look_alike)(&saved.image, &own);
    image_destroy(&saved.image);
    image_destroy(&own);
    return is_same;
}

/* A drawn view depends on an extract's options, so one that no editor has saved is left alone. */
static void check_pictures(struct parsed_edits *parsed, const struct edit_folder *folder,
                           unsigned part)
{
    bool may_follow_options = part != PART_ATLAS;
    for (size_t i = 0; i < folder->list.count && !interrupt_is_pending(); i++) {
        const char *name = folder->list.names[i].name;
        if (is_clutter(name) || !has_extension(name, ".png") ||
            !edit_folder_load(folder, name, &parsed->bytes, &(struct error){0}) ||
            (may_follow_options && png_looks_like_ours(&parsed->bytes)) ||
            is_view(parsed, part, name))
            continue;
        log_warning(parsed->log, (struct place){folder->path, name},
                    "it differs from the font's, but is only a view and is passed over; paint on "
                    "the pictures in sheets/ or glyphs/");
    }
}

void check_atlases(struct parsed_edits *parsed, const struct edit_folder *folder)
{
    check_pictures(parsed, folder, PART_ATLAS);
}

void check_exports(struct parsed_edits *parsed, const struct edit_folder *folder)
{
    check_pictures(parsed, folder, PART_BMFONT_PAGE);
}

void check_previews(struct parsed_edits *parsed, const struct edit_folder *folder)
{
    parsed->has_proof = name_list_find(&folder->list, PROOF_NAME ".png");
    check_pictures(parsed, folder, PART_PREVIEW);
}

void check_charts(struct parsed_edits *parsed, const struct edit_folder *folder)
{
    check_pictures(parsed, folder, PART_CHART);
}
