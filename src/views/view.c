#include "views/view.h"

#include "views/png.h"

static bool is_sound(const struct view_request *request)
{
    return request->error->kind == ERROR_NONE;
}

bool view_measure(const struct view *view, struct view_request *request, uint64_t *size)
{
    if (view->shape) {
        struct image_shape shape = view->shape(request);
        *size = png_stored_size(&shape);
        return is_sound(request) &&
               image_check_size(shape.width, shape.height, NO_OFFSET, request->error);
    }
    struct buffer draft = {0};
    request->is_measuring = true;
    request->bytes_skipped = 0;
    view->write(request, &draft);
    request->is_measuring = false;
    *size = draft.size + request->bytes_skipped;
    buffer_ok(&draft, request->error);
    buffer_free(&draft);
    return is_sound(request);
}

bool view_render(const struct view *view, struct view_request *request, struct buffer *out)
{
    if (view->write) {
        view->write(request, out);
        return buffer_ok(out, request->error) && is_sound(request);
    }
    struct image image;
    if (image_create(&image, view->shape(request), request->error) && is_sound(request))
        view->paint(request, &image);
    bool ok = is_sound(request) && png_append(out, &image, request->compressor, request->error);
    image_destroy(&image);
    return ok;
}

void view_write_compression(const struct view_request *request, struct buffer *out)
{
    for (unsigned i = 0; i < request->wrapper_count; i++)
        buffer_printf(out, "%s%s", i == 0 ? "compression: " : ", ", request->wrappers[i]);
    if (request->wrapper_count > 0)
        buffer_append_char(out, '\n');
}
