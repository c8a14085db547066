/* track.txt, blocks.tsv and textures.tsv. */
#include "views/view.h"

static void write_summary(struct view_request *request, struct buffer *out)
{
    const struct track *track = &request->document->track;
    field_text(out, "format", request->document->format);
    field_number(out, "blocks", track->block_count);
    field_number(out, "textures", track->texture_count);
    field_number(out, "vertices", track->block_vertex_count);
    field_number(out, "object_vertices", track->vertex_count - track->block_vertex_count);
    field_number(out, "polygons", track->quad_count);
    view_write_compression(request, out);
}

static void write_blocks(struct view_request *request, struct buffer *out)
{
    const struct track *track = &request->document->track;
    buffer_append_string(out, "index\tx\ty\tz\tvertices\tpolygons\tobjects\tsounds\tlights\n");
    for (uint32_t i = 0; i < track->block_count; i++) {
        const struct track_block *block = &track->blocks[i];
        buffer_printf(out, "%u\t%.3f\t%.3f\t%.3f\t%u\t%u\t%u\t%u\t%u\n", i, block->centre.x,
                      block->centre.y, block->centre.z, block->vertex_count, block->polygon_count,
                      block->object_count, block->sound_count, block->light_count);
    }
}

static void write_textures(struct view_request *request, struct buffer *out)
{
    const struct track *track = &request->document->track;
    buffer_append_string(out, "index\twidth\theight\tis_lane\ttexture_id\n");
    for (uint32_t i = 0; i < track->texture_count; i++) {
        const struct track_texture *texture = &track->textures[i];
        buffer_printf(out, "%u\t%u\t%u\t%d\t%u\n", i, texture->width, texture->height,
                      texture->is_lane, texture->id);
    }
}

const struct view view_track_text = {.write = write_summary};
const struct view view_track_blocks = {.write = write_blocks};
const struct view view_track_textures = {.write = write_textures};
