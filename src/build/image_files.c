/* The pictures and texts of an image file can be seen but not built, so a change is an error. */
#include "build/work.h"

#include "base/limits.h"
#include "base/patchwork.h"
#include "image/png_read.h"
#include "text/text_file.h"

static bool are_same_pictures(const struct buffer *own, const struct buffer *copy)
{
    struct error ignored = {0};
    struct saved_picture a;
    struct saved_picture b = {0};
    bool is_same =
        png_read(own, LIMIT_PICTURE_SIDE, &a, &ignored) &&
        png_read(copy, (uint32_t)max_u64(a.image.shape.width, a.image.shape.height), &b,
                 &ignored) &&
        (pictures_look_alike(&a.image, &b.image) || pictures_share_indices(&a.image, &b.image));
    image_destroy(&a.image);
    image_destroy(&b.image);
    return is_same;
}

static bool are_same_texts(struct buffer *own, struct buffer *copy)
{
    return text_file_decode(copy, NULL, &(struct error){0}) && own->size == copy->size &&
           memcmp(buffer_string(own), buffer_string(copy), own->size) == 0;
}

bool check_view(struct entry view, struct host_file *copy, struct error *error)
{
    enum document_kind kind;
    if (!entry_document_kind((struct entry){.node = view.node}, &kind, error))
        return false;
    if (kind == DOCUMENT_TRACK)
        return true;
    struct buffer own = {0};
    struct buffer bytes = {0};
    bool is_small = copy->source.size <= 2 * LIMIT_USER_FILE_BYTES;
    bool ok = entry_render(view, NULL, &own, error) &&
              (!is_small || source_append_to(&bytes, &copy->source, 0, copy->source.size, error));
    bool is_same = ok && is_small &&
                   (has_extension(copy->name, ".png") ? are_same_pictures(&own, &bytes)
                                                      : are_same_texts(&own, &bytes));
    buffer_free(&own);
    buffer_free(&bytes);
    return is_same ||
           (ok && fail_input(error, "it differs from SOURCE's, but only fonts are written; "
                                    "remove it, or put a whole image file in place of its "
                                    "folder"));
}
