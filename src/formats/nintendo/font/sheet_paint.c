/*
 * Stores a font's sheets. For a sheet that changes, the whole picture is composed first; then the
 * changed cells are encoded, and the result is compared with that picture.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdio.h>

#include "base/interrupt.h"
#include "base/stats.h"
#include "base/store.h"
#include "formats/nintendo/font/sheet_set.h"

struct painter {
    struct font_rebuild *rebuild;
    const struct cell_plan *plan;
    const struct sheet_set *planned;
    const struct sheet_set *old;
    const uint8_t *old_data;
    bool moves_cells;
    struct rgba ground;
    bool knows_ground;

    struct image old_sheet;
    uint32_t old_number; /* of the sheet that it holds */
    struct image wanted;
    struct image stored;
};

/* The indices of one sheet. */
struct painted_span {
    uint32_t first;
    uint32_t end;
};

static struct texture texture_of(const struct sheet_set *set, uint32_t sheet)
{
    struct texture texture = set->texture;
    texture.tiling.slice = sheet;
    return texture;
}

static struct cell_place place_of(const struct sheet_set *set, uint32_t index)
{
    return grid_place(&set->grid, index - set->first_index);
}

static struct painted_span span_of(const struct sheet_set *set, uint32_t sheet)
{
    uint64_t per_sheet = grid_cells_per_sheet(&set->grid);
    uint64_t first = set->first_index + sheet * per_sheet;
    return (struct painted_span){.first = (uint32_t)min_u64(first, set->end_index),
                                 .end = (uint32_t)min_u64(first + per_sheet, set->end_index)};
}

/* A cell with the gutter on all its sides, as far as the sheet goes. */
static struct box box_of(const struct sheet_set *set, uint32_t index)
{
    struct cell_place place = place_of(set, index);
    const struct grid *grid = &set->grid;
    return (struct box){
        .left = place.x - (int)grid->gutter,
        .top = place.y - (int)grid->gutter,
        .right = min_int(place.x + (int)(grid->cell_width + grid->gutter), (int)set->texture.width),
        .bottom =
            min_int(place.y + (int)(grid->cell_height + grid->gutter), (int)set->texture.height),
    };
}

static bool create_picture(const struct painter *painter, struct image *image, uint32_t width,
                           uint32_t height)
{
    struct image_shape shape = {
        .width = width, .height = height, .layout = painter->rebuild->document->font.pixels.layout};
    return image->pixels || image_create(image, shape, painter->rebuild->error);
}

static bool decode(const struct painter *painter, const struct sheet_set *set, uint32_t sheet,
                   const uint8_t *data, struct image *image)
{
    struct texture texture = texture_of(set, sheet);
    stats_add(COUNTER_PIXEL_DECODES, 1);
    return create_picture(painter, image, texture.width, texture.height) &&
           texture_decode(&texture, data, set->stride, image, painter->rebuild->error);
}

static bool load_old_sheet(struct painter *painter, uint32_t sheet)
{
    if (painter->old_sheet.pixels && painter->old_number == sheet)
        return true;
    painter->old_number = sheet;
    return decode(painter, painter->old, sheet, painter->old_data + sheet * painter->old->stride,
                  &painter->old_sheet);
}

/* Filtering blends in the colour of transparent pixels, so new ones get that of the font's own. */
static bool find_ground(struct painter *painter)
{
    if (painter->knows_ground || texel_is_alpha_only(painter->old->texture.format))
        return true;
    if (!load_old_sheet(painter, 0))
        return false;
    const struct image *sheet = &painter->old_sheet;
    uint64_t sums[3] = {0};
    uint64_t count = 0;
    for (size_t y = 0; y < sheet->shape.height; y++) {
        for (size_t x = 1; x < sheet->shape.width; x++) {
            struct rgba pixel = image_get(sheet, x, y);
            if (pixel.a == 0 && image_get(sheet, x - 1, y).a > 0) {
                sums[0] += pixel.r;
                sums[1] += pixel.g;
                sums[2] += pixel.b;
                count++;
            }
        }
    }
    count = max_u64(count, 1);
    painter->ground = (struct rgba){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                                    (uint8_t)(sums[2] / count), 0};
    painter->knows_ground = true;
    return true;
}

static void put_pixel(struct image *image, int x, int y, struct rgba pixel)
{
    pixel_store(image_at(image, (size_t)x, (size_t)y), image->shape.layout, pixel);
}

static void erase_pixels(struct painter *painter, struct box box)
{
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            if (image_get(&painter->wanted, (size_t)x, (size_t)y).a > 0)
                put_pixel(&painter->wanted, x, y, painter->ground);
}

static bool start_blank_sheet(struct painter *painter)
{
    const struct texture *texture = &painter->planned->texture;
    if (!create_picture(painter, &painter->wanted, texture->width, texture->height))
        return false;
    for (int y = 0; y < (int)texture->height; y++)
        for (int x = 0; x < (int)texture->width; x++)
            put_pixel(&painter->wanted, x, y, painter->ground);
    return true;
}

static bool copy_old_cell(struct painter *painter, uint32_t index)
{
    const struct grid *grid = &painter->old->grid;
    if (index - painter->old->first_index >= grid->cell_count)
        return true;
    struct cell_place from = place_of(painter->old, index);
    struct cell_place to = place_of(painter->planned, index);
    if (!load_old_sheet(painter, from.sheet))
        return false;
    struct image corner = painter->wanted;
    corner.pixels =
        image_at(&corner, (size_t)to.x, (size_t)to.y + (size_t)painter->plan->rows_on_top);
    image_cut(&corner, &painter->old_sheet, from.x, from.y, grid->cell_width, grid->cell_height);
    return true;
}

static bool draw_cell(struct painter *painter, uint32_t index)
{
    struct image picture = {0};
    if (!cell_plan_picture(painter->plan, index, &picture, painter->rebuild->error))
        return false;
    struct cell_place place = place_of(painter->planned, index);
    erase_pixels(painter, box_of(painter->planned, index));
    for (int y = 0; y < (int)picture.shape.height; y++) {
        for (int x = 0; x < (int)picture.shape.width; x++) {
            struct rgba pixel = image_get(&picture, (size_t)x, (size_t)y);
            if (pixel.a > 0)
                put_pixel(&painter->wanted, place.x + x, place.y + y, pixel);
        }
    }
    image_destroy(&picture);
    return true;
}

static bool compose(struct painter *painter, uint32_t sheet, bool is_fresh, const uint8_t *data)
{
    bool ok = find_ground(painter) &&
              (is_fresh ? start_blank_sheet(painter)
                        : decode(painter, painter->planned, sheet, data, &painter->wanted));
    struct painted_span span = span_of(painter->planned, sheet);
    for (uint32_t index = span.first; ok && index < span.end; index++) {
        if (painter->plan->cells[index].is_drawn)
            ok = draw_cell(painter, index);
        else if (painter->moves_cells)
            ok = copy_old_cell(painter, index);
    }
    return ok;
}

static bool encode_box(struct painter *painter, const struct texture *texture, struct box box,
                       uint8_t *data)
{
    struct image part = {0};
    struct texture_loss ignored = {0};
    if (!create_picture(painter, &part, (uint32_t)box_width(box), (uint32_t)box_height(box)))
        return false;
    image_cut(&part, &painter->wanted, box.left, box.top, part.shape.width, part.shape.height);
    bool ok =
        texture_write(texture, data, &part, box.left, box.top, &ignored, painter->rebuild->error);
    image_destroy(&part);
    return ok;
}

static bool encode(struct painter *painter, uint32_t sheet, bool is_fresh, uint8_t *data)
{
    struct texture texture = texture_of(painter->planned, sheet);
    if (is_fresh)
        return encode_box(painter, &texture,
                          (struct box){.right = (int)texture.width, .bottom = (int)texture.height},
                          data);
    struct painted_span span = span_of(painter->planned, sheet);
    for (uint32_t index = span.first; index < span.end; index++)
        if (painter->plan->cells[index].is_drawn &&
            !encode_box(painter, &texture, box_of(painter->planned, index), data))
            return false;
    return true;
}

/* Cells may share a lossy block, which is then encoded once for each, so only the end tells. */
static bool measure(struct painter *painter, uint32_t sheet, const uint8_t *data)
{
    struct font_rebuild *rebuild = painter->rebuild;
    const struct grid *grid = &painter->planned->grid;
    if (!decode(painter, painter->planned, sheet, data, &painter->stored))
        return false;
    struct painted_span span = span_of(painter->planned, sheet);
    for (uint32_t index = span.first; index < span.end; index++) {
        const struct planned_cell *cell = &painter->plan->cells[index];
        if (!cell->is_drawn && !painter->planned->texture.format->is_block)
            continue;
        struct cell_place place = place_of(painter->planned, index);
        int off = 0;
        for (size_t y = (size_t)place.y; y < (size_t)place.y + grid->cell_height; y++)
            for (size_t x = (size_t)place.x; x < (size_t)place.x + grid->cell_width; x++)
                off = max_int(off, colour_distance(image_get(&painter->wanted, x, y),
                                                   image_get(&painter->stored, x, y)));
        int *tolerance = cell->change ? &rebuild->colour_tolerance : &rebuild->neighbour_tolerance;
        *tolerance = max_int(*tolerance, off);
    }
    return true;
}

static bool has_drawn_cell(const struct painter *painter, uint32_t sheet)
{
    struct painted_span span = span_of(painter->planned, sheet);
    for (uint32_t index = span.first; index < span.end; index++)
        if (painter->plan->cells[index].is_drawn)
            return true;
    return false;
}

static bool refuse_format(const struct painter *painter)
{
    const struct texture *texture = &painter->planned->texture;
    return fail_unsupported(
        painter->rebuild->error, NO_OFFSET,
        "its sheets are %s%s, which glyphfs cannot write; change only `left`, "
        "`advance` and kerning, or put a whole font from another editor in EDITS",
        texture->format->name, texture->filter ? " with swapped channels" : "");
}

static bool write_sheet(struct painter *painter, uint32_t sheet)
{
    struct font_rebuild *rebuild = painter->rebuild;
    size_t stride = painter->planned->stride;
    bool is_fresh = painter->moves_cells || sheet >= painter->old->count;
    if (is_fresh)
        buffer_append_zeros(&rebuild->file, stride);
    else
        buffer_append(&rebuild->file, painter->old_data + sheet * stride, stride);
    if (!buffer_ok(&rebuild->file, rebuild->error) || !interrupt_check(rebuild->error))
        return false;
    if (!is_fresh && !has_drawn_cell(painter, sheet))
        return true;
    if (!texture_can_write(&painter->planned->texture))
        return refuse_format(painter);
    uint8_t *data = rebuild->file.bytes + rebuild->file.size - stride;
    return compose(painter, sheet, is_fresh, data) && encode(painter, sheet, is_fresh, data) &&
           measure(painter, sheet, data);
}

static void warn_of_loss(const struct painter *painter)
{
    const struct font_rebuild *rebuild = painter->rebuild;
    char others[100] = "";
    if (rebuild->neighbour_tolerance > 0)
        snprintf(others, sizeof others, ", and glyphs that were not edited by up to %d, %s",
                 rebuild->neighbour_tolerance,
                 painter->moves_cells ? "as every cell has moved"
                                      : "where they touch an edited one");
    if (rebuild->colour_tolerance > 0 || *others)
        add_warning(rebuild->warnings,
                    "%s is lossy, so edited glyphs changed by up to %d of 255 in alpha%s",
                    painter->planned->texture.format->name, rebuild->colour_tolerance, others);
}

bool sheet_set_write(const struct sheet_set *planned, const struct sheet_set *old,
                     const uint8_t *old_data, const struct cell_plan *plan,
                     struct font_rebuild *rebuild)
{
    struct painter painter = {.rebuild = rebuild,
                              .plan = plan,
                              .planned = planned,
                              .old = old,
                              .old_data = old_data,
                              .ground = {255, 255, 255, 0},
                              .moves_cells = sheet_set_moves_cells(planned, old)};
    bool ok = true;
    for (uint32_t sheet = 0; ok && sheet < planned->count; sheet++)
        ok = write_sheet(&painter, sheet);
    image_destroy(&painter.old_sheet);
    image_destroy(&painter.wanted);
    image_destroy(&painter.stored);
    rebuild->is_lossy = planned->texture.format->is_block;
    if (ok && rebuild->is_lossy)
        warn_of_loss(&painter);
    return ok;
}
