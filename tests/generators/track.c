#include <math.h>

#include "generators/pictures.h"

enum {
    BLOCK_VERTICES = 8
};

/* `along` counts laps, and `across` is the distance from the middle of the road. */
static void put_point(struct blob *out, double along, double across)
{
    double angle = 2 * M_PI * along;
    double radius = 200 + 40 * sin(3 * angle) + across;
    put_float(out, 1.5 * radius * cos(angle));
    put_float(out, 20 * sin(angle));
    put_float(out, radius * sin(angle));
}

static void put_block(struct blob *out, double start, double end)
{
    static const double edges[] = {14, 0.4};
    put_point(out, (start + end) / 2, 0);
    put_zeros(out, 48);
    put(out, "444444", BLOCK_VERTICES, 4, 4, 4, BLOCK_VERTICES, 0);
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        put_point(out, start, -edges[i]);
        put_point(out, start, edges[i]);
        put_point(out, end, edges[i]);
        put_point(out, end, -edges[i]);
    }
    put_zeros(out, 4 * BLOCK_VERTICES + 1200);
    put(out, "44444444", 0, 1, 1, 1, 0, 0, 0, 1);
    put_zeros(out, 8 + 8 + 12 + 16);
}

static void put_one_polygon(struct blob *out, int first)
{
    put(out, "422222211", 1, first, first + 1, first + 2, first + 3, 0, 0, 0, 0);
}

static void put_polygon_block(struct blob *out, bool has_object)
{
    for (int list = 0; list < 7; list++) {
        put_number(out, 4, list % 2 == 0);
        if (list % 2 == 0)
            put_one_polygon(out, list == 6 ? 4 : 0);
    }
    if (has_object) {
        put(out, "4444", 1, 2, 4, 1);
        put_one_polygon(out, 0);
    }
    put_zeros(out, has_object ? 12 : 16);
}

static void put_extra_object(struct blob *out, bool is_animated)
{
    put(out, "444", is_animated ? 3 : 4, 0, 0);
    if (is_animated) {
        put_zeros(out, 18);
        put(out, "11224448", 3, 0, 1, 0, 60 << 16, 0, 0, 0);
    } else {
        put_zeros(out, 16);
    }
    put_number(out, 4, 4);
    for (int corner = 0; corner < 4; corner++) {
        put_float(out, corner == 1 || corner == 2 ? 30 : 0);
        put_float(out, 0);
        put_float(out, corner >= 2 ? 20 : 0);
    }
    put_zeros(out, 16);
    put_one_polygon(out, 0);
}

struct blob *write_track(int block_count)
{
    struct blob *out = blob_hex("35 01 EF BE");
    put_zeros(out, 24);
    put_number(out, 4, block_count - 1);
    for (int i = 0; i < block_count; i++)
        put_block(out, (double)i / block_count, (i + 1.0) / block_count);
    for (int i = 0; i < block_count; i++)
        put_polygon_block(out, i == 0);
    put_zeros(out, 16 * (size_t)block_count);
    put_number(out, 4, 2);
    put_extra_object(out, false);
    put_extra_object(out, true);
    put_number(out, 4, 2);
    for (int i = 0; i < 2; i++) {
        put(out, "22", 64 >> i, 32);
        put_zeros(out, 40);
        put(out, "12", i, 7 + i);
    }
    return out;
}
