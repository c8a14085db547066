/* Warns of paint on pictures that look as if they could be edited, but are only views. */
#include "base/interrupt.h"
#include "edits/parsed_edits.h"
#include "image/png_write.h"
#include "views/parts.h"
#include "views/view.h"

enum {
    LARGEST_SIDE = 1 << 16
};

/* Compares only alpha or indices, since --ink and --palette change the hues. */
static bool has_same_paint(const struct image *a, const struct image *b)
{
    if (a->shape.width != b->shape.width || a->shape.height != b->shape.height)
        return false;
    for (size_t i = 0; i < image_area(a); i++)
        if (image_nth(a, i).a != image_nth(b, i).a)
            return pictures_share_indices(a, b);
    return true;
}

/* Whether `saved` matches the font's view of that name. Always false for a proof of `draft`. */
static bool is_view(struct parsed_edits *parsed, unsigned part, const char *name,
                    const struct image *saved)
{
    struct error ignored = {0};
    struct view_request request = {parsed->job->document, parsed->job->cache,
                                   .file_name = parsed->job->file.name, .error = &ignored};
    struct image own = {0};
    const struct view *view = part_specs[part].view;
    bool is_same = part_count(request.document, part) > 0 &&
                   part_find(request.document, part, name, &request.index) &&
                   view_paint(view, &request, &own) &&
                   (view->takes_tint ? has_same_paint : pictures_look_alike)(saved, &own);
    image_destroy(&own);
    return is_same;
}

/*
 * Whether `file` has exactly the bytes that glyphfs would write for its pixels, so that no editor
 * has saved it. Such a view differs only by the options or the game version that it came from.
 */
static bool is_as_written(const struct buffer *file, const struct image *saved, bool is_thorough)
{
    struct png_compressor *compressor = png_compressor_create(is_thorough);
    struct buffer again = {0};
    struct image picture = *saved;
    picture.shape.layout = png_layout_of(file);
    picture.pixels = malloc(image_area(saved) * picture.shape.layout);
    for (size_t i = 0; picture.pixels && i < image_area(saved); i++)
        pixel_store(image_at(&picture, i, 0), picture.shape.layout,
                    saved->shape.layout == LAYOUT_INDEXED ? (struct rgba){saved->pixels[i]}
                                                          : image_nth(saved, i));
    bool is_same = compressor && picture.pixels &&
                   png_append(&again, &picture, compressor, &(struct error){0}) &&
                   again.size == file->size && memcmp(again.bytes, file->bytes, file->size) == 0;
    image_destroy(&picture);
    buffer_free(&again);
    png_compressor_destroy(compressor);
    return is_same;
}

static void check_pictures(struct parsed_edits *parsed, const struct edit_folder *folder,
                           unsigned part)
{
    for (size_t i = 0;
         parsed->job->checks_views && i < folder->list.count && !interrupt_is_pending(); i++) {
        const char *name = folder->list.names[i].name;
        struct error ignored = {0};
        struct saved_picture saved;
        if (is_clutter(name) || !has_extension(name, ".png") ||
            !edit_folder_load(folder, name, &parsed->bytes, &ignored))
            continue;
        if (!png_read(&parsed->bytes, LARGEST_SIDE, &saved, &ignored) ||
            (!is_view(parsed, part, name, &saved.image) &&
             !is_as_written(&parsed->bytes, &saved.image, !starts_with(name, PROOF_NAME))))
            log_warning(
                parsed->log, (struct place){folder->path, name},
                "it differs from the font's, but is only a view and is passed over; paint on "
                "the pictures in sheets/ or glyphs/");
        image_destroy(&saved.image);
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
