#include "formats/rebuild/sheet_space.h"

#include <stdlib.h>

#include "base/interrupt.h"

enum {
    COMFORTABLE_HEIGHT =
        1024 /* a sheet that would be taller than this and than it is wide is widened */
};

/* How many of the original's glyphs use a texel. */
enum use {
    UNUSED,
    USED_ONCE,
    SHARED,
    VACATED
};

struct packer {
    struct font_rebuild *rebuild;
    struct sheet_space *space;
    struct sheet_spot *spots;
    int old_width;
    int old_height;
    uint8_t *uses; /* of one layer at a time */
    int *old_floors;
    struct sheet_spot **waiting; /* tallest first */
    size_t waiting_count;

    /* The skyline: for each column of each layer, the first row that a new glyph may have. */
    int *floors;
    size_t cursor;
};

struct sheet_spot sheet_spot_of(const struct glyph_change *change)
{
    const struct glyph *old = change->old;
    return (struct sheet_spot){
        .change = change,
        .frame = {change->left, change->top, change->left + change->width,
                  change->top + change->height},
        .is_drawn = (change->has_new_pixels || !old) && change->width > 0 && change->height > 0,
        .x = old ? old->x : 0,
        .y = old ? old->y : 0,
        .layer = old ? old->sheet : 0,
    };
}

bool sheet_draws_any(const struct font_rebuild *rebuild, const struct sheet_spot *spots)
{
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++)
        if (spots[i].is_drawn)
            return true;
    return false;
}

static uint8_t *use_at(const struct packer *packer, int x, int y)
{
    return packer->uses + (size_t)y * (size_t)packer->old_width + (size_t)x;
}

static void count_use(const struct packer *packer, struct box box)
{
    int right = min_int(box.right, packer->old_width);
    int bottom = min_int(box.bottom, packer->old_height);
    for (int y = max_int(0, box.top); y < bottom; y++)
        for (int x = max_int(0, box.left); x < right; x++)
            *use_at(packer, x, y) = *use_at(packer, x, y) == UNUSED ? USED_ONCE : SHARED;
}

static bool owns_rectangle(const struct packer *packer, const struct glyph *glyph)
{
    if (!glyph_has_pixels(glyph) || glyph->x < 0 || glyph->y < 0 ||
        glyph->x + glyph->width > packer->old_width ||
        glyph->y + glyph->height > packer->old_height)
        return false;
    for (int y = glyph->y; y < glyph->y + glyph->height; y++)
        if (memchr(use_at(packer, glyph->x, y), SHARED, (size_t)glyph->width))
            return false;
    return true;
}

static void stay_or_vacate(const struct packer *packer, struct sheet_spot *spot)
{
    const struct glyph *old = spot->change->old;
    spot->clears_old = owns_rectangle(packer, old);
    spot->has_place = spot->clears_old && box_width(spot->frame) <= old->width &&
                      box_height(spot->frame) <= old->height;
    for (int y = old->y; spot->clears_old && !spot->has_place && y < old->y + old->height; y++)
        memset(use_at(packer, old->x, y), VACATED, (size_t)old->width);
}

/* Pixels that belong to no glyph count too, as they may be another font's. */
static bool survey_layer(struct packer *packer, uint32_t layer)
{
    struct font_rebuild *rebuild = packer->rebuild;
    const struct font *font = &rebuild->document->font;
    const struct image *sheet = glyph_reader_sheet(rebuild->pixels, layer);
    if (!sheet)
        return fail_with(rebuild->error, rebuild->pixels->error);
    memset(packer->uses, UNUSED, (size_t)packer->old_width * (size_t)packer->old_height);
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        if (!interrupt_check(rebuild->error))
            return false;
        if (old->sheet == layer && glyph_has_pixels(old))
            count_use(packer, sheet_rectangle(old));
    }
    for (size_t i = 0; rebuild->reserved && i < rebuild->reserved->count; i++)
        if (rebuild->reserved->items[i].sheet == layer && interrupt_check(rebuild->error))
            count_use(packer, rebuild->reserved->items[i].box);
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        struct sheet_spot *spot = &packer->spots[i];
        if (spot->is_drawn && spot->change->old && spot->layer == layer)
            stay_or_vacate(packer, spot);
    }
    int *floors = packer->old_floors + layer * (size_t)packer->old_width;
    for (int y = 0; y < packer->old_height; y++) {
        for (int x = 0; x < packer->old_width; x++) {
            enum use use = *use_at(packer, x, y);
            if (use == UNUSED ? image_get(sheet, (size_t)x, (size_t)y).a > 0 : use != VACATED)
                floors[x] = y + 1;
        }
    }
    return true;
}

/* Keeps new glyphs a gap away from columns that are taken above `bottom`. */
static void take_columns(struct packer *packer, size_t layer, int left, int right, int bottom)
{
    const struct sheet_space *space = packer->space;
    int *floors = packer->floors + layer * (size_t)space->width;
    for (int x = max_int(0, left - space->gap); x < min_int(right + space->gap, space->width); x++)
        floors[x] = max_int(floors[x], bottom + space->gap);
}

static bool lay_floors(struct packer *packer)
{
    const struct sheet_space *space = packer->space;
    size_t count = space->layer_count * (size_t)space->width;
    free(packer->floors);
    packer->floors = calloc(count, sizeof *packer->floors);
    if (!packer->floors)
        return fail_memory(packer->rebuild->error);
    for (size_t i = 0; i < count; i++)
        packer->floors[i] = space->edge;
    const int *old_floor = packer->old_floors;
    for (size_t layer = 0; layer < space->layer_count; layer++)
        for (int x = 0; x < packer->old_width; x++, old_floor++)
            if (*old_floor > 0)
                take_columns(packer, layer, x, x + 1, *old_floor);
    /* A glyph that overhangs the sheet would show whatever is drawn there once that has grown. */
    const struct font *font = &packer->rebuild->document->font;
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        struct box box = sheet_rectangle(old);
        if (glyph_has_pixels(old) && old->sheet < space->layer_count &&
            (box.right > packer->old_width || box.bottom > packer->old_height))
            take_columns(packer, old->sheet, box.left, box.right,
                         min_int(box.bottom, space->most_height));
    }
    packer->cursor = 0;
    return true;
}

/* Takes the first columns from the cursor on where the glyph ends above `ceiling`. */
static bool drop_glyph(struct packer *packer, struct sheet_spot *spot, int ceiling)
{
    struct sheet_space *space = packer->space;
    size_t width = (size_t)space->width;
    int height = box_height(spot->frame);
    int run = 0;
    int y = 0;
    for (size_t at = packer->cursor; at < space->layer_count * width; at++) {
        int x = (int)(at % width);
        if (x == 0)
            run = y = 0;
        if (x < space->edge || x >= space->width - space->edge ||
            packer->floors[at] + height + space->edge > ceiling ||
            (run == 0 && x % space->x_unit != 0)) {
            run = y = 0;
            continue;
        }
        y = max_int(y, packer->floors[at]);
        if (++run < box_width(spot->frame))
            continue;
        spot->x = x + 1 - run;
        spot->y = y;
        spot->layer = (uint32_t)(at / width);
        take_columns(packer, spot->layer, spot->x, x + 1, y + height);
        space->height = max_int(space->height, y + height + space->edge);
        packer->cursor = at + 1 + (size_t)space->gap;
        return true;
    }
    packer->cursor = 0;
    return false;
}

/* Fills the sheet row by row, so that each glyph costs about its own width. */
static bool drop_all(struct packer *packer)
{
    struct sheet_space *space = packer->space;
    int ceiling = space->height = packer->old_height;
    space->left_over = NULL;
    for (size_t i = 0; i < packer->waiting_count; i++) {
        struct sheet_spot *spot = packer->waiting[i];
        bool is_placed = packer->cursor > 0 && drop_glyph(packer, spot, ceiling);
        if (is_placed || drop_glyph(packer, spot, ceiling))
            continue;
        int below_all = space->height + space->gap + box_height(spot->frame) + space->edge;
        ceiling = min_int(below_all, space->most_height);
        if (!drop_glyph(packer, spot, ceiling)) {
            space->left_over = spot->change;
            return false;
        }
    }
    return true;
}

static int compare_spots(const void *first, const void *second)
{
    const struct sheet_spot *a = *(struct sheet_spot *const *)first;
    const struct sheet_spot *b = *(struct sheet_spot *const *)second;
    int taller = box_height(b->frame) - box_height(a->frame);
    return taller ? taller : compare_u64(a->change->code, b->change->code);
}

static bool pack(struct packer *packer)
{
    struct sheet_space *space = packer->space;
    for (uint32_t layer = 0; layer < space->layer_count; layer++)
        if (!survey_layer(packer, layer))
            return false;
    for (uint32_t i = 0; i < packer->rebuild->change->glyph_count; i++)
        if (packer->spots[i].is_drawn && !packer->spots[i].has_place)
            packer->waiting[packer->waiting_count++] = &packer->spots[i];
    qsort(packer->waiting, packer->waiting_count, sizeof(struct sheet_spot *), compare_spots);
    while (packer->waiting_count > 0) {
        if (!interrupt_check(packer->rebuild->error) || !lay_floors(packer))
            return false;
        bool fits = drop_all(packer);
        int comfortable = max_int(COMFORTABLE_HEIGHT, max_int(space->width, packer->old_height));
        if (space->width >= space->most_width || (fits && space->height <= comfortable))
            return fits;
        space->width = min_int(2 * space->width, space->most_width);
    }
    return true;
}

bool sheet_find_places(struct font_rebuild *rebuild, struct sheet_space *space,
                       struct sheet_spot *spots)
{
    const struct font_pixels *pixels = &rebuild->document->font.pixels;
    size_t count = rebuild->change->glyph_count;
    space->width = (int)pixels->sheet_width;
    space->height = (int)pixels->sheet_height;
    struct packer packer = {
        .rebuild = rebuild,
        .space = space,
        .spots = spots,
        .old_width = space->width,
        .old_height = space->height,
        .uses = calloc(pixels->sheet_height, pixels->sheet_width),
        .old_floors = calloc((size_t)space->layer_count * pixels->sheet_width, sizeof(int)),
        .waiting = calloc(count + 1, sizeof(struct sheet_spot *)),
    };
    bool ok = packer.uses && packer.old_floors && packer.waiting ? pack(&packer)
                                                                 : fail_memory(rebuild->error);
    free(packer.uses);
    free(packer.old_floors);
    free(packer.waiting);
    free(packer.floors);
    return ok;
}
