/* track.obj: the track at high detail with its objects, as a Wavefront mesh with y up. */
#include "views/view.h"

static void write_mesh(struct view_request *request, struct buffer *out)
{
    static const char *const surfaces[SURFACE_COUNT] = {"ground", "lanes", "objects"};
    const struct track *track = &request->document->track;
    for (uint32_t i = 0; i < track->vertex_count; i++) {
        struct point point = point_or_origin(track->vertices[i]);
        buffer_printf(out, "v %.3f %.3f %.3f\n", point.x, point.y, point.z);
    }
    for (uint32_t i = 0; i < track->quad_count; i++) {
        const struct quad *quad = &track->quads[i];
        if (i == 0 || quad->block != quad[-1].block || quad->surface != quad[-1].surface)
            buffer_printf(out, "g block_%03u_%s\n", quad->block, surfaces[quad->surface]);
        buffer_printf(out, "f %u %u %u %u\n", quad->corners[0] + 1, quad->corners[1] + 1,
                      quad->corners[2] + 1, quad->corners[3] + 1);
    }
}

const struct view view_track_mesh = {.write = write_mesh};
