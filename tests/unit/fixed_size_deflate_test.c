/* Random pictures of boxes and enlarged bitmaps, which libpng must read back exactly. */
#include <png.h>

#include "base/hash.h"
#include "image/png_write.h"
#include "support/test.h"
#include "views/canvas.h"

enum {
    MOST_MOSAICS = 12,
    CASES_PER_RUN = 60
};

struct trial {
    uint64_t random;
    struct image image;
    struct tiled_area items[MOST_MOSAICS];
    struct tiled_areas tiled_areas;
};

static int below(struct trial *trial, int limit)
{
    trial->random = hash_number(trial->random, 1);
    return (int)(trial->random % (uint64_t)limit);
}

static struct rgba any_colour(struct trial *trial)
{
    uint8_t bytes[4];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(trial->tiled_areas.has_only_extremes ? 255 * below(trial, 2)
                                                                  : below(trial, 256));
    return (struct rgba){bytes[0], bytes[1], bytes[2], bytes[3]};
}

static void plan(struct trial *trial, int width, int height)
{
    trial->tiled_areas = (struct tiled_areas){.items = trial->items,
                                              .count = (size_t)below(trial, MOST_MOSAICS + 1),
                                              .has_only_extremes = below(trial, 4) == 0};
    for (struct tiled_area *item = trial->items; item < trial->items + trial->tiled_areas.count;
         item++) {
        item->box.x = below(trial, width);
        item->box.y = below(trial, height);
        item->box.width = 1 + below(trial, width - item->box.x);
        item->box.height = 1 + below(trial, height - item->box.y);
        item->tile = below(trial, 2) ? below(trial, 4) : below(trial, 100);
        item->x = item->box.x - below(trial, 9);
        item->y = item->box.y - below(trial, 9);
    }
    struct error error = {0};
    enum pixel_layout layout = below(trial, 2) ? LAYOUT_RGB : LAYOUT_RGBA;
    ck_assert(image_create(&trial->image, canvas_shape(width, height, layout), &error));
}

/* Some tiles are left out, so that what lies beneath shows. */
static void paint(struct trial *trial)
{
    canvas_fill(&trial->image, canvas_whole(&trial->image), any_colour(trial));
    for (struct tiled_area *item = trial->items; item < trial->items + trial->tiled_areas.count;
         item++) {
        int side = item->tile ? item->tile : INT16_MAX;
        for (int y = item->y; y < item->box.y + item->box.height; y += side)
            for (int x = item->x; x < item->box.x + item->box.width; x += side)
                if (below(trial, 3) > 0)
                    canvas_fill(&trial->image,
                                rect_intersect(item->box, (struct rect){x, y, side, side}),
                                any_colour(trial));
    }
}

static void assert_reads_back(const struct buffer *file, const struct image *image)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    ck_assert_msg(png_image_begin_read_from_memory(&png, file->bytes, file->size), "%s",
                  png.message);
    ck_assert(png.width == image->shape.width && png.height == image->shape.height);
    ck_assert_uint_eq(PNG_IMAGE_PIXEL_SIZE(png.format), image->shape.layout);
    size_t size = image_row_size(&image->shape) * image->shape.height;
    uint8_t *pixels = scratch(size, 1);
    png_image_finish_read(&png, NULL, pixels, 0, NULL);
    ck_assert_msg(png.warning_or_error == 0, "%s", png.message);
    ck_assert(memcmp(pixels, image->pixels, size) == 0);
}

/* Returns the file's size, which is known before there are any pixels. */
static uint64_t check(struct trial *trial)
{
    struct error error = {0};
    struct buffer file = {0};
    uint64_t size;
    ck_assert(png_tiled_size(&trial->image.shape, trial->tiled_areas, &size, &error));
    ck_assert_uint_le(size, png_stored_size(&trial->image.shape));
    paint(trial);
    ck_assert(png_append_tiled(&file, &trial->image, trial->tiled_areas, &error));
    ck_assert_uint_eq(file.size, size);
    assert_reads_back(&file, &trial->image);
    buffer_free(&file);
    image_destroy(&trial->image);
    return size;
}

TEST_TIMES(any_mosaic_has_its_promised_size_and_reads_back, 8)
{
    struct trial trial = {.random = (uint64_t)each};
    int packed_count = 0;
    for (int i = 0; i < CASES_PER_RUN; i++) {
        int width = 1 + below(&trial, i % 3 ? 200 : 4);
        plan(&trial, width, 1 + below(&trial, i % 5 ? 60 : 3));
        packed_count += check(&trial) < png_stored_size(&trial.image.shape);
    }
    ck_assert_int_gt(packed_count, CASES_PER_RUN / 2);
}

/* Around the ends of a word of the encoder's, of the longest match, and of deflate's window. */
static const int widths[] = {1, 63, 64, 65, 85, 86, 87, 128, 8191, 8192, 10922, 10923};

TEST_EACH(rows_of_any_length_read_back, widths)
{
    struct trial trial = {.random = (uint64_t)each};
    for (int i = 0; i < 6; i++) {
        plan(&trial, widths[each], 4);
        check(&trial);
    }
}
