#include "views/view.h"

#include "image/png_write.h"
#include "views/scene.h"
#include "views/tint.h"

static bool is_sound(const struct view_request *request)
{
    return request->error->kind == ERROR_NONE;
}

static bool check_shape(struct view_request *request, const struct image_shape *shape)
{
    return is_sound(request) &&
           image_check_size(shape->width, shape->height, NO_OFFSET, request->error);
}

static bool compose(const struct view *view, struct view_request *request, struct scene *scene)
{
    view->compose(request, scene);
    return scene_ok(scene, request->error) && check_shape(request, &scene->shape);
}

static bool measure_scene(const struct view *view, struct view_request *request, uint64_t *size)
{
    struct scene scene = {0};
    bool ok = compose(view, request, &scene) &&
              png_tiled_size(&scene.shape, scene_tiled_areas(&scene), size, request->error);
    scene_free(&scene);
    return ok;
}

static bool measure_picture(const struct view *view, struct view_request *request, uint64_t *size)
{
    struct image_shape shape = view->shape(request);
    if (view->takes_tint)
        shape = tint_shape(request, shape);
    *size = png_stored_size(&shape);
    return check_shape(request, &shape);
}

static bool measure_text(const struct view *view, struct view_request *request, uint64_t *size)
{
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

bool view_measure(const struct view *view, struct view_request *request, uint64_t *size)
{
    if (view->compose)
        return measure_scene(view, request, size);
    return view->shape ? measure_picture(view, request, size) : measure_text(view, request, size);
}

/* The scene stays empty unless the view composes one. */
static bool paint(const struct view *view, struct view_request *request, struct scene *scene,
                  struct image *image)
{
    image->pixels = NULL;
    if (view->compose) {
        if (compose(view, request, scene))
            scene_paint(scene, request, image);
    } else if (image_create(image, view->shape(request), request->error) && is_sound(request)) {
        view->paint(request, image);
    }
    return is_sound(request);
}

bool view_paint(const struct view *view, struct view_request *request, struct image *image)
{
    struct scene scene = {0};
    bool ok = paint(view, request, &scene, image);
    scene_free(&scene);
    return ok;
}

bool view_render(const struct view *view, struct view_request *request, struct buffer *out)
{
    if (view->write) {
        view->write(request, out);
        return buffer_ok(out, request->error) && is_sound(request);
    }
    struct scene scene = {0};
    struct image image;
    bool ok =
        paint(view, request, &scene, &image) && (!view->takes_tint || tint_image(request, &image));
    if (ok && view->is_editable)
        image_show_ground(&image);
    if (ok && view->compose && !request->compressor)
        ok = png_append_tiled(out, &image, scene_tiled_areas(&scene), request->error);
    else if (ok)
        ok = png_append(out, &image, request->compressor, request->error);
    image_destroy(&image);
    scene_free(&scene);
    return ok;
}

void view_write_compression(const struct view_request *request, struct buffer *out)
{
    for (unsigned i = 0; i < request->wrapper_count; i++)
        buffer_printf(out, "%s%s", i == 0 ? COMPRESSION_KEY ": " : ", ", request->wrappers[i]);
    if (request->wrapper_count > 0)
        buffer_append_char(out, '\n');
}
