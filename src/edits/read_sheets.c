/* sheets/0100-01FF.png: each cell that differs from the font becomes a picture like any other. */
#include "base/interrupt.h"
#include "edits/codes.h"
#include "edits/ground.h"
#include "edits/parsed_edits.h"
#include "views/sheet.h"

enum {
    LARGEST_SIDE = 16384 /* of a sheet that was enlarged */
};

struct sheet_reader {
    struct parsed_edits *parsed;
    struct place place;
    struct saved_picture saved;
    struct image own;
    struct sheet_grid grid;
    bool is_recorded;
    bool goes_by_index;
};

/* Takes the middle of each block, and warns if that loses anything. */
static bool shrink(struct sheet_reader *reader, uint32_t factor, struct error *error)
{
    struct image large = reader->saved.image;
    struct image *small = &reader->saved.image;
    struct image_shape shape = large.shape;
    shape.width /= factor;
    shape.height /= factor;
    bool ok = image_create(small, shape, error);
    small->palette = large.palette;
    for (size_t y = 0; ok && y < shape.height; y++)
        for (size_t x = 0; x < shape.width; x++)
            memcpy(image_at(small, x, y),
                   image_at(&large, x * factor + factor / 2, y * factor + factor / 2),
                   shape.layout);
    if (ok && !image_is_enlarged(&large, factor))
        log_warning(reader->parsed->log, reader->place,
                    "it is enlarged %u times, and its finer detail is lost; enlarge it without "
                    "smoothing, and paint with a brush of %u pixels",
                    factor, factor);
    image_destroy(&large);
    return ok;
}

static bool check_size(struct sheet_reader *reader, struct error *error)
{
    struct image_shape is = reader->saved.image.shape;
    struct image_shape wanted = reader->own.shape;
    uint32_t factor = is.width / wanted.width;
    if (is.width != factor * wanted.width || is.height != factor * wanted.height)
        return fail_input(error,
                          "it is %u x %u, but this font's sheets are %u x %u, or a whole "
                          "multiple of that; start again from the one in the mount",
                          is.width, is.height, wanted.width, wanted.height);
    return factor == 1 || shrink(reader, factor, error);
}

static bool is_clear(const struct saved_picture *saved, struct rgba colour)
{
    return colour.a == 0 || (saved->has_ground && have_one_hue(colour, saved->ground));
}

/* Whether the cell differs from the font's. If so, `ink` is where it is not clear. */
static bool scan_cell(const struct sheet_reader *reader, struct box cell, struct box *ink)
{
    const struct image *saved = &reader->saved.image;
    bool differs = false;
    *ink = (struct box){0};
    for (int y = cell.top; y < cell.bottom; y++) {
        for (int x = cell.left; x < cell.right; x++) {
            struct rgba colour = image_get(saved, (size_t)x, (size_t)y);
            struct rgba own = image_get(&reader->own, (size_t)x, (size_t)y);
            if (!is_clear(&reader->saved, colour))
                *ink = box_join(*ink, (struct box){x, y, x + 1, y + 1});
            else if (own.a == 0)
                continue;
            differs |= reader->goes_by_index ? *image_at(saved, (size_t)x, (size_t)y) !=
                                                   *image_at(&reader->own, (size_t)x, (size_t)y)
                                             : !colours_look_alike(colour, own);
        }
    }
    return differs;
}

static uint64_t digest_cell(const struct sheet_reader *reader, struct box cell)
{
    const struct saved_picture *saved = &reader->saved;
    return digest_pixels(&saved->image, cell, saved->has_ground ? &saved->ground : NULL);
}

/* Whether the record says that the cell, though it differs from SOURCE's now, is no edit. */
static bool is_as_recorded(const struct sheet_reader *reader, uint32_t code, struct box cell,
                           struct box ink)
{
    struct parsed_edits *parsed = reader->parsed;
    struct glyph_id id = glyph_id_of_code(parsed->font, code);
    const struct fact *fact = edits_fact(parsed, FACT_CELL, id);
    if (!fact)
        return reader->is_recorded && box_width(ink) == 0;
    /* A cell that looks like SOURCE's and yet differs has other palette indices. */
    return fact->shown == digest_cell(reader, cell) &&
           (fact->shown != digest_pixels(&reader->own, cell, NULL) ||
            edits_source_has_changed(parsed, fact, id.old));
}

/*
 * Keeps a changed cell as a picture. It covers the old glyph's box too, so that the metrics stay.
 */
static bool read_cell(struct sheet_reader *reader, uint32_t code, struct error *error)
{
    struct parsed_edits *parsed = reader->parsed;
    struct sheet_grid grid = reader->grid;
    struct box pen = sheet_grid_place(grid, code, (struct box){0});
    struct box ink;
    struct box cell = sheet_grid_place(grid, code, sheet_grid_room(grid));
    if (!scan_cell(reader, cell, &ink) || is_as_recorded(reader, code, cell, ink))
        return true;
    const struct glyph *shown = sheet_glyph(parsed->font, code);
    struct box box = box_join(ink, shown ? box_move(glyph_box(shown), pen.left, pen.top) : ink);
    /* A patch may have made the glyph larger than the cells of a sheet from before it. */
    if (!box_holds(cell, box))
        box = box_width(ink) > 0 ? ink : cell;
    struct picture_edit edit = {.id = glyph_id_of_code(parsed->font, code),
                                .place = reader->place,
                                .saved = reader->saved,
                                .look.palette = parsed->record.look.palette,
                                .is_cell = true,
                                .digest = digest_cell(reader, cell),
                                .left = box.left - pen.left,
                                .top = box.top - pen.top};
    edit.place.cell = code + 1;
    struct image_shape shape = reader->saved.image.shape;
    shape.width = (uint32_t)box_width(box);
    shape.height = (uint32_t)box_height(box);
    if (!image_create(&edit.saved.image, shape, error))
        return false;
    edit.saved.image.palette = reader->saved.image.palette;
    image_cut(&edit.saved.image, &reader->saved.image, box.left, box.top, shape.width,
              shape.height);
    /* The sheet's clear margins show that a solid cell is meant to be solid. */
    edit.saved.is_never_flat = !reader->saved.has_ground;
    return edits_keep_picture(parsed, &edit);
}

/* Whether the indices mean what the font's do: by its palette, or by that of --palette. */
static bool has_font_indices(struct sheet_reader *reader)
{
    const struct image *saved = &reader->saved.image;
    const struct image *own = &reader->own;
    if (own->shape.layout != LAYOUT_INDEXED || saved->shape.layout != LAYOUT_INDEXED)
        return false;
    if (palettes_look_alike(saved, own))
        return true;
    /* An editor that makes a palette of its own would not give the grid the font's last index. */
    struct edit_colours *colours = &reader->parsed->colours;
    if (!reader->parsed->font->pixels.takes_user_palette || saved->palette.colours[0].a > 0 ||
        saved->shape.colour_count != own->shape.colour_count ||
        (own->shape.colour_count < PALETTE_SIZE && *saved->pixels != *own->pixels))
        return false;
    size_t inked = 0;
    size_t alike = 0;
    for (size_t i = 0; i < image_area(own); i++) {
        bool is_glyph = own->pixels[i] != 0 && own->pixels[i] != *own->pixels;
        inked += is_glyph;
        alike += is_glyph && saved->pixels[i] == own->pixels[i];
    }
    if (2 * alike <= inked)
        return false;
    colours->has_extracted_palette = true;
    colours->extracted_palette = saved->palette;
    return true;
}

static bool has_partial_alpha(const struct image *image)
{
    for (size_t i = 0; i < image_area(image); i++)
        if (image_nth(image, i).a % 255 != 0)
            return true;
    return false;
}

/* Gives unpainted pixels their partial alpha back, which GIMP's indexed mode drops. */
static bool restore_smoothing(struct sheet_reader *reader, struct error *error)
{
    struct image indexed = reader->saved.image;
    struct image *restored = &reader->saved.image;
    if (indexed.shape.layout != LAYOUT_INDEXED || reader->saved.has_ground ||
        has_partial_alpha(&indexed) || !has_partial_alpha(&reader->own))
        return true;
    bool ok = image_create(
        restored, (struct image_shape){indexed.shape.width, indexed.shape.height, LAYOUT_RGBA},
        error);
    for (size_t i = 0; ok && i < image_area(&indexed); i++) {
        struct rgba own = image_nth(&reader->own, i);
        struct rgba rounded = {own.r, own.g, own.b, own.a < 128 ? 0 : 255};
        struct rgba saved = image_nth(&indexed, i);
        pixel_store(image_at(restored, i, 0), LAYOUT_RGBA,
                    colours_look_alike(saved, rounded) ? own : saved);
    }
    image_destroy(&indexed);
    log_warning(reader->parsed->log, reader->place,
                "it has lost its partial transparency, so the font's own is kept where nothing was "
                "painted; export it as RGBA to paint smooth edges");
    return ok;
}

/* Uses the recorded cell size if the sheet's size still fits it, and otherwise the font's. */
static void choose_grid(struct sheet_reader *reader, uint32_t block)
{
    const struct fact *fact = edits_fact(reader->parsed, FACT_SHEET, (struct glyph_id){block << 8});
    const struct image_shape *shape = &reader->saved.image.shape;
    reader->grid = reader->parsed->font->grid;
    if (!fact || min_int(fact->values[0], fact->values[1]) < 4 ||
        max_int(fact->values[0], fact->values[1]) > LARGEST_SHEET_CELL)
        return;
    struct sheet_grid then = sheet_grid_sized(fact->values[0], fact->values[1]);
    then.line_top += fact->values[2];
    uint32_t factor = shape->width / (SHEET_SIDE * (uint32_t)then.cell_width);
    reader->is_recorded = shape->width == factor * SHEET_SIDE * (uint32_t)then.cell_width &&
                          shape->height == factor * SHEET_SIDE * (uint32_t)then.cell_height;
    if (reader->is_recorded)
        reader->grid = then;
}

static bool read_sheet(struct sheet_reader *reader, const struct edit_folder *sheets,
                       const char *name, struct error *error)
{
    struct parsed_edits *parsed = reader->parsed;
    uint32_t block = has_extension(name, ".png") ? sheet_named(name, strlen(name) - strlen(".png"))
                                                 : SHEET_COUNT;
    if (block == SHEET_COUNT)
        return fail_input(error, "this names no block of codes; use a name such as 0100-01FF.png, "
                                 "or start it with a dot to hide the file");
    if (!font_has_pixels(parsed->font) || parsed->font->grid.cell_width == 0)
        return fail_input(error, "this font has no sheets; use glyphs/");
    if (!edit_folder_load(sheets, name, &parsed->bytes, error) ||
        !png_read(&parsed->bytes, LARGEST_SIDE, &reader->saved, error))
        return false;
    choose_grid(reader, block);
    if (!sheet_draw(&parsed->pixels, reader->grid, block, &reader->own))
        return fail_with(error, &parsed->pixel_error);
    for (unsigned i = 0; reader->is_recorded && parsed->record.look.palette &&
                         i < parsed->font->pixels.colour_count;
         i++)
        reader->own.palette.colours[i] = parsed->record.palette.colours[i];
    if (!check_size(reader, error))
        return false;
    reader->saved.has_ground = image_is_opaque(&reader->saved.image);
    if (!restore_smoothing(reader, error))
        return false;
    reader->goes_by_index = has_font_indices(reader);
    if (reader->saved.has_ground)
        reader->saved.ground = commonest_colour(&reader->saved.image);
    for (uint32_t code = block << 8; code >> 8 == block; code++)
        if (!read_cell(reader, code, error))
            return false;
    return interrupt_check(error);
}

void read_sheets(struct parsed_edits *parsed, const struct edit_folder *sheets)
{
    for (size_t i = 0; i < sheets->list.count && !parsed->is_over_limit; i++) {
        const char *name = sheets->list.names[i].name;
        if (edits_pass_over(parsed, sheets, name))
            continue;
        struct sheet_reader reader = {parsed, edits_place(parsed, sheets, name)};
        struct error error = {0};
        if (!read_sheet(&reader, sheets, name, &error) && error.kind != ERROR_NONE)
            log_failure(parsed->log, reader.place, &error);
        image_destroy(&reader.saved.image);
        image_destroy(&reader.own);
    }
}
