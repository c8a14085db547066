/*
 * Need for Speed III tracks (.frd): one stream of blocks, polygons, objects and textures.
 * The layout is in docs/layouts/ea.md.
 */
#include <math.h>

#include "formats/format.h"

enum {
    HEADER_SIZE = 28,
    POINT_SIZE = 12,
    COLOUR_SIZE = 4,
    POLYGON_SIZE = 14,
    NEIGHBOURS_SIZE = 1200,
    SMALLEST_BLOCK = 1316,
    POLYGON_LISTS = 7,
    HIGH_DETAIL_LIST = 4,
    LANE_LIST = 6,
    OBJECT_GROUPS = 4,
    TEXTURE_SIZE = 47,
    PLAIN_OBJECT = 1,
    ANIMATED_OBJECT = 3,
    STATIC_OBJECT = 4,
};

/* The vertices that a run of polygons counts from. */
struct mesh {
    uint32_t first_vertex;
    uint32_t vertex_count;
    uint32_t block;
};

static bool probe(struct reader *in, const char *file_name)
{
    /* Need for Speed 4 has no fixed signature, only a block count that agrees with the next. */
    if (!has_extension(file_name, ".frd"))
        return false;
    if (reader_has_tag(in, 0, "\x35\x01\xEF\xBE"))
        return true;
    reader_seek(in, HEADER_SIZE);
    uint64_t block_count = read_u32(in) + (uint64_t)1;
    return block_count > 1 && divide_up(read_u32(in), 8) == block_count;
}

/* The game's own tracks have a few vertices that are no numbers. Those get no place at all. */
static struct point read_point(struct reader *in)
{
    const float farthest = 1e7F;
    struct point point;
    point.x = read_f32(in);
    point.y = read_f32(in);
    point.z = read_f32(in);
    bool is_sensible =
        fabsf(point.x) <= farthest && fabsf(point.y) <= farthest && fabsf(point.z) <= farthest;
    return is_sensible ? point : (struct point){NAN, NAN, NAN};
}

/* Reads a count of things, and makes sure that the file can hold them. */
static uint32_t read_count(struct reader *in, uint64_t item_size)
{
    uint32_t count = read_u32(in);
    uint64_t start = in->position;
    reader_skip(in, count * item_size);
    reader_seek(in, start);
    return reader_ok(in) ? count : 0;
}

static bool read_vertices(struct parser *parser, uint32_t count, struct point origin)
{
    struct track *track = &parser->document->track;
    for (uint32_t i = 0; i < count; i++) {
        struct point *vertices =
            document_grow(parser->document, track->vertices, track->vertex_count, sizeof *vertices);
        if (!vertices)
            return false;
        struct point point = read_point(&parser->in);
        track->vertices = vertices;
        vertices[track->vertex_count++] =
            (struct point){origin.x + point.x, origin.y + point.y, origin.z + point.z};
    }
    reader_skip(&parser->in, (uint64_t)count * COLOUR_SIZE);
    return true;
}

static bool read_block(struct parser *parser, struct track_block *block)
{
    static const uint8_t tail_sizes[] = {8, 8, 12, 20, 20, 16, 16};
    struct reader *in = &parser->in;
    block->centre = point_or_origin(read_point(in));
    reader_skip(in, (uint64_t)4 * POINT_SIZE); /* the bounding corners */
    block->first_vertex = parser->document->track.vertex_count;
    block->vertex_count = read_count(in, POINT_SIZE + COLOUR_SIZE);
    reader_skip(in, 20); /* five more vertex counts */
    if (!read_vertices(parser, block->vertex_count, (struct point){0}))
        return false;
    reader_skip(in, NEIGHBOURS_SIZE + 4); /* and the number of the first position */
    uint32_t counts[COUNT_OF(tail_sizes)];
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        counts[i] = read_u32(in);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        reader_skip(in, (uint64_t)counts[i] * tail_sizes[i]);
    block->polygon_count = counts[1];
    block->object_count = counts[4];
    block->sound_count = counts[5];
    block->light_count = counts[6];
    return reader_check(in, "a track block");
}

static bool read_polygons(struct parser *parser, struct mesh mesh, enum surface surface)
{
    struct track *track = &parser->document->track;
    struct reader *in = &parser->in;
    for (uint32_t left = read_count(in, POLYGON_SIZE); left > 0; left--) {
        struct quad quad = {.block = mesh.block, .surface = (uint8_t)surface};
        bool has_place = true;
        for (size_t i = 0; i < 4; i++) {
            uint32_t vertex = read_u16(in);
            quad.corners[i] = mesh.first_vertex + vertex;
            if (vertex >= mesh.vertex_count)
                has_place =
                    fail_damaged(in->error, in->position - 2, "a polygon uses vertex %u of only %u",
                                 vertex, mesh.vertex_count);
            else if (isnan(track->vertices[quad.corners[i]].x))
                has_place = false;
        }
        reader_skip(in, 6); /* the texture and flags */
        if (!has_place)
            continue;
        struct quad *quads =
            document_grow(parser->document, track->quads, track->quad_count, sizeof *quads);
        if (!quads)
            return false;
        track->quads = quads;
        quads[track->quad_count++] = quad;
    }
    return reader_check(in, "a polygon list");
}

static bool read_polygon_block(struct parser *parser, struct mesh mesh)
{
    struct reader *in = &parser->in;
    for (unsigned list = 0; list < POLYGON_LISTS; list++) {
        if (read_u32(in) == 0)
            continue;
        if (list < HIGH_DETAIL_LIST)
            reader_skip(in, (uint64_t)read_u32(in) * POLYGON_SIZE);
        else if (!read_polygons(parser, mesh,
                                list == LANE_LIST ? SURFACE_LANE_MARKING : SURFACE_GROUND))
            return false;
    }
    for (unsigned group = 0; group < OBJECT_GROUPS; group++)
        for (uint32_t left = read_u32(in) ? read_count(in, 4) : 0; left > 0; left--)
            if (read_u32(in) == PLAIN_OBJECT && !read_polygons(parser, mesh, SURFACE_OBJECT))
                return false;
    return reader_check(in, "a polygon block");
}

/* An animated object is shown where its first key frame puts it. */
static struct point read_animation(struct reader *in)
{
    reader_skip(in, 20); /* 18 unknown bytes, a type and a number */
    uint32_t frame_count = read_u16(in);
    reader_skip(in, 2); /* the delay */
    float place[3] = {0};
    for (size_t i = 0; frame_count > 0 && i < COUNT_OF(place); i++)
        place[i] = (float)read_s32(in) / 65536;
    /* The first frame's rotation, and the other frames. */
    reader_skip(in, frame_count > 0 ? 20 * (uint64_t)frame_count - POINT_SIZE : 0);
    return (struct point){place[0], place[1], place[2]};
}

static bool read_extra_object(struct parser *parser, uint32_t block)
{
    struct reader *in = &parser->in;
    uint32_t type = read_u32(in);
    if (reader_ok(in) && type != STATIC_OBJECT && type != ANIMATED_OBJECT)
        return fail_damaged(in->error, in->position - 4, "an extra object has the unknown type %u",
                            type);
    reader_skip(in, 8); /* its number, and an unknown word */
    struct point origin = type == STATIC_OBJECT ? read_point(in) : read_animation(in);
    reader_skip(in, type == STATIC_OBJECT ? 4 : 0); /* unknown */
    struct mesh mesh = {parser->document->track.vertex_count,
                        read_count(in, POINT_SIZE + COLOUR_SIZE), block};
    return read_vertices(parser, mesh.vertex_count, origin) &&
           read_polygons(parser, mesh, SURFACE_OBJECT);
}

static void read_textures(struct parser *parser)
{
    struct track *track = &parser->document->track;
    struct reader *in = &parser->in;
    uint32_t count = read_count(in, TEXTURE_SIZE);
    track->textures = document_array(parser->document, count, sizeof *track->textures);
    for (; track->textures && track->texture_count < count; track->texture_count++) {
        struct track_texture *texture = &track->textures[track->texture_count];
        texture->width = read_u16(in);
        texture->height = read_u16(in);
        reader_skip(in, 40); /* the corners' u and v, between two unknown words */
        texture->is_lane = read_u8(in) != 0;
        texture->id = read_u16(in);
    }
    reader_check(in, "the texture table");
}

static bool read_blocks(struct parser *parser)
{
    struct track *track = &parser->document->track;
    struct reader *in = &parser->in;
    reader_seek(in, HEADER_SIZE);
    uint64_t count = read_u32(in) + (uint64_t)1;
    if (divide_up(read_u32(in), 8) == count)
        return fail_unsupported(in->error, HEADER_SIZE + 4,
                                "it is an NFS4 track, which has another layout");
    if (!reader_check(in, "the header"))
        return false;
    reader_seek(in, HEADER_SIZE + 4);
    track->blocks = document_array(parser->document, min_u64(count, in->size / SMALLEST_BLOCK + 1),
                                   sizeof *track->blocks);
    for (; track->blocks && track->block_count < count; track->block_count++) {
        if (!read_block(parser, &track->blocks[track->block_count]))
            return false;
        track->block_vertex_count = track->vertex_count;
    }
    return track->blocks;
}

static void parse(struct parser *parser)
{
    const struct track *track = &parser->document->track;
    if (!read_blocks(parser))
        return;
    for (uint32_t i = 0; i < track->block_count; i++)
        if (!read_polygon_block(parser, (struct mesh){track->blocks[i].first_vertex,
                                                      track->blocks[i].vertex_count, i}))
            return;
    for (uint32_t list = 0; list < OBJECT_GROUPS * track->block_count + 1; list++)
        for (uint32_t left = read_count(&parser->in, 4); left > 0; left--)
            if (!read_extra_object(parser, list / OBJECT_GROUPS))
                return;
    if (reader_check(&parser->in, "an object list"))
        read_textures(parser);
}

const struct format format_ea_track = {"NFS3 FRD", DOCUMENT_TRACK, probe, parse};
