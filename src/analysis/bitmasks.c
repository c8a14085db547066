#include "analysis/bitmasks.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/stats.h"
#include "model/glyph_pixels.h"

/* Holds all that the glyphs are cut or decoded from, so that the file is read once. */
struct bitmask_reader {
    const struct document *document;
    const struct glyph *glyphs[BITMASK_COUNT]; /* NULL for a code without pixels */
    int step;                                  /* only every `step`th pixel is read */
    struct image picture;                      /* the sheet, or room for any one glyph */
    uint8_t strengths[PALETTE_SIZE];
    uint8_t *bytes; /* of glyphs that lie by themselves */
    uint64_t bytes_start;
    uint64_t bytes_end;
};

static const struct glyph *glyph_to_inspect(const struct font *font, uint32_t code)
{
    const struct glyph *glyph = font_find_code(font, code);
    return glyph && glyph_has_pixels(glyph) ? glyph : NULL;
}

bool font_bitmasks_can_be_read(const struct font *font)
{
    uint64_t area = 0;
    for (uint32_t i = 0; i < font->glyph_count && font->glyphs[i].code < BITMASK_COUNT; i++)
        if (glyph_has_pixels(&font->glyphs[i]))
            area += (uint64_t)font->glyphs[i].width * (uint64_t)font->glyphs[i].height;
    uint64_t sheet_area = (uint64_t)font->pixels.sheet_width * font->pixels.sheet_height;
    return font_has_pixels(font) && max_u64(area, sheet_area) <= LIMIT_INSPECTED_PIXELS;
}

/*
 * How much a pixel counts as ink. Dark ones count little, being taken for outline or shadow, but
 * more than clear ones. analysis/ink.h does better, but needs a cache that the font lacks as yet.
 */
static uint8_t strength_of(struct rgba colour)
{
    int brightness = max_int(colour.r, max_int(colour.g, colour.b));
    return (uint8_t)(colour.a * (32 + brightness * 7 / 8) / 255);
}

static bool load_bytes(struct bitmask_reader *reader, struct error *error)
{
    const struct document *document = reader->document;
    reader->bytes_start = UINT64_MAX;
    for (size_t code = 0; code < BITMASK_COUNT; code++) {
        const struct glyph *glyph = reader->glyphs[code];
        if (!glyph)
            continue;
        struct texture texture = font_glyph_texture(&document->font, glyph);
        reader->bytes_start = min_u64(reader->bytes_start, glyph->offset);
        reader->bytes_end = max_u64(reader->bytes_end, glyph->offset + texture_size(&texture));
    }
    uint64_t size = reader->bytes_end - reader->bytes_start;
    if (size > 4 * LIMIT_INSPECTED_PIXELS)
        return fail_limit(error, NO_OFFSET, "its glyphs lie too far apart");
    reader->bytes = source_load(document_glyph_bytes(document), reader->bytes_start, size, error);
    return reader->bytes;
}

/* A font without sheets has all its glyphs on sheet 0. */
static bool load_pixels(struct bitmask_reader *reader, uint32_t sheet, struct image_shape largest,
                        struct error *error)
{
    const struct font *font = &reader->document->font;
    struct image *picture = &reader->picture;
    image_destroy(picture);
    bool ok = font->pixels.decode_sheet
                  ? image_create(picture, sheet_shape(font), error) &&
                        font->pixels.decode_sheet(reader->document, sheet, picture, error)
                  : image_create(picture, largest, error) && load_bytes(reader, error);
    const struct palette *palette = font->pixels.palette ? font->pixels.palette : &picture->palette;
    for (size_t i = 0; ok && i < font->pixels.colour_count; i++)
        reader->strengths[i] = strength_of(palette->colours[i]);
    return ok;
}

/* The strengths of one glyph's pixels. */
struct strengths {
    uint8_t at[BITMASK_SIDE][BITMASK_SIDE];
    int width;
    int height;
    int strongest;
};

static void read_strengths(const struct bitmask_reader *reader, const struct glyph *glyph,
                           struct strengths *strengths)
{
    const struct image *picture = &reader->picture;
    int step = reader->step;
    int64_t left = reader->bytes ? 0 : glyph->x;
    int64_t top = reader->bytes ? 0 : glyph->y;
    bool starts_inside = left >= 0 && top >= 0;
    int width = starts_inside ? clamp_int(picture->shape.width - left, 0, glyph->width) : 0;
    int height = starts_inside ? clamp_int(picture->shape.height - top, 0, glyph->height) : 0;
    strengths->width = width = (width + step - 1) / step;
    strengths->height = height = (height + step - 1) / step;
    int strongest = 0;
    bool is_indexed = picture->shape.layout == LAYOUT_INDEXED;
    for (int y = 0; y < height; y++) {
        size_t row = (size_t)(top + (int64_t)y * step);
        const uint8_t *indices = image_at(picture, 0, row);
        for (int x = 0; x < width; x++) {
            size_t column = (size_t)(left + (int64_t)x * step);
            uint8_t strength = is_indexed ? reader->strengths[indices[column]]
                                          : strength_of(image_get(picture, column, row));
            strengths->at[y][x] = strength;
            strongest = max_int(strongest, strength);
        }
    }
    strengths->strongest = strongest;
}

/* Ink is what has more than half the strength of the glyph's strongest pixel. */
static struct bitmask trace(const struct strengths *strengths, int top, uint64_t *rows)
{
    uint64_t columns = 0;
    int first = 0;
    int end = 0;
    for (int y = 0; y < strengths->height; y++) {
        uint64_t row = 0;
        for (int x = 0; x < strengths->width; x++)
            row |= (uint64_t)(strengths->at[y][x] > strengths->strongest / 2) << x;
        rows[y] = row;
        first = columns ? first : y;
        end = row ? y + 1 : end;
        columns |= row;
    }
    if (!columns)
        return (struct bitmask){0};
    int margin = __builtin_ctzll(columns);
    for (int y = first; y < end; y++)
        rows[y] >>= margin;
    return (struct bitmask){.width = BITMASK_SIDE - __builtin_clzll(columns) - margin,
                            .height = end - first,
                            .top = top + first,
                            .rows = rows + first};
}

static bool read_mask(struct bitmask_reader *reader, const struct glyph *glyph, uint64_t *rows,
                      struct bitmask *mask, struct error *error)
{
    if (reader->bytes) {
        struct texture texture = font_glyph_texture(&reader->document->font, glyph);
        if (!texture_decode(&texture, reader->bytes + (glyph->offset - reader->bytes_start),
                            texture_size(&texture), &reader->picture, error))
            return false;
    }
    struct strengths strengths;
    read_strengths(reader, glyph, &strengths);
    *mask = trace(&strengths, font_clamp_metric(glyph->top) / reader->step, rows);
    return true;
}

/* Sheet by sheet, as far as the limit allows. Each mask has room for `height` rows. */
static bool read_masks(struct bitmask_reader *reader, struct image_shape largest, size_t height,
                       struct font_bitmasks *masks, struct error *error)
{
    const struct font_pixels *pixels = &reader->document->font.pixels;
    uint64_t area = 0;
    bool ok = true;
    for (size_t first = 0; ok && first < BITMASK_COUNT; first++) {
        if (!reader->glyphs[first])
            continue;
        uint32_t sheet = reader->glyphs[first]->sheet;
        area += (uint64_t)pixels->sheet_width * pixels->sheet_height;
        if (area > LIMIT_INSPECTED_PIXELS)
            break;
        ok = load_pixels(reader, sheet, largest, error);
        for (size_t code = first; ok && code < BITMASK_COUNT; code++) {
            const struct glyph *glyph = reader->glyphs[code];
            if (!glyph || (pixels->decode_sheet && glyph->sheet != sheet))
                continue;
            ok = read_mask(reader, glyph, masks->rows + code * height, &masks->of[code], error);
            reader->glyphs[code] = NULL;
        }
    }
    return ok;
}

static bool are_same(const struct bitmask *a, const struct bitmask *b)
{
    return a->top == b->top && a->height == b->height &&
           memcmp(a->rows, b->rows, (size_t)a->height * sizeof *a->rows) == 0;
}

static void find_copies(struct bitmask *masks)
{
    enum {
        SLOTS = 2 * BITMASK_COUNT
    };
    struct bitmask *originals[SLOTS] = {0};
    for (struct bitmask *mask = masks; mask < masks + BITMASK_COUNT; mask++) {
        mask->original = (unsigned)(mask - masks);
        if (mask->width == 0)
            continue;
        size_t slot = hash_bytes(0, mask->rows, (size_t)mask->height * sizeof *mask->rows) % SLOTS;
        while (originals[slot] && !are_same(originals[slot], mask))
            slot = (slot + 1) % SLOTS;
        if (!originals[slot])
            originals[slot] = mask;
        mask->original = originals[slot]->original;
        originals[slot]->copies++;
    }
    for (size_t code = 0; code < BITMASK_COUNT; code++)
        masks[code].copies = masks[masks[code].original].copies;
}

bool font_bitmasks_read(struct font_bitmasks *masks, const struct document *document,
                        struct error *error)
{
    const struct font *font = &document->font;
    struct bitmask_reader reader = {.document = document};
    struct glyph largest = {0};
    size_t count = 0;
    *masks = (struct font_bitmasks){0};
    for (uint32_t code = 0; code < BITMASK_COUNT; code++) {
        const struct glyph *glyph = reader.glyphs[code] = glyph_to_inspect(font, code);
        if (glyph) {
            largest.width = max_int(largest.width, glyph->width);
            largest.height = max_int(largest.height, glyph->height);
            count++;
        }
    }
    if (count == 0)
        return true;
    stats_add(COUNTER_GLYPHS_INSPECTED, count);
    reader.step = (max_int(largest.width, largest.height) + BITMASK_SIDE - 1) / BITMASK_SIDE;
    size_t height = (size_t)min_int(largest.height, BITMASK_SIDE);
    masks->rows = calloc(BITMASK_COUNT * height, sizeof *masks->rows);
    bool ok = check_memory(masks->rows, error) &&
              read_masks(&reader, glyph_shape(font, &largest), height, masks, error);
    if (ok)
        find_copies(masks->of);
    image_destroy(&reader.picture);
    free(reader.bytes);
    return ok;
}

void font_bitmasks_free(struct font_bitmasks *masks)
{
    free(masks->rows);
}

bool bitmask_is_box(const struct bitmask *mask)
{
    uint64_t full = bitmask_full_row(mask);
    uint64_t sides = 1 | (full ^ full >> 1);
    bool is_box = mask->rows[0] == full && mask->rows[mask->height - 1] == full;
    for (int y = 0; is_box && y < mask->height; y++)
        is_box = (mask->rows[y] & sides) == sides;
    return is_box;
}
