#include "edits/read_back.h"

#include "base/interrupt.h"
#include "edits/codes.h"
#include "formats/rebuild/glyph_fitting.h"

enum {
    WHOLLY_WRONG = 1000
};

/* A picture in its place on the line. */
struct placed {
    const struct image *image;
    int64_t left;
    int64_t top;
    int width;
    int height;
};

/* NULL outside the picture. */
static const uint8_t *pixel_at(const struct placed *placed, int64_t x, int64_t y)
{
    x -= placed->left;
    y -= placed->top;
    bool is_inside = x >= 0 && y >= 0 && x < placed->width && y < placed->height;
    return is_inside ? image_at(placed->image, (size_t)x, (size_t)y) : NULL;
}

static struct rgba colour_at(const struct placed *placed, int64_t x, int64_t y)
{
    if (!pixel_at(placed, x, y))
        return (struct rgba){0};
    return image_get(placed->image, (size_t)(x - placed->left), (size_t)(y - placed->top));
}

static int deviation_at(const struct read_back *check, const struct placed *a,
                        const struct placed *b, int64_t x, int64_t y)
{
    struct rgba p = colour_at(a, x, y);
    struct rgba q = colour_at(b, x, y);
    if (a->image->shape.layout == LAYOUT_INDEXED) {
        const uint8_t *i = pixel_at(a, x, y);
        const uint8_t *j = pixel_at(b, x, y);
        return (p.a == 0 && q.a == 0) || (i && j && *i == *j) ? 0 : WHOLLY_WRONG;
    }
    if (check->is_opaque) {
        p = on_black(p);
        q = on_black(q);
    }
    return colour_distance(p, q);
}

static int deviation_within(const struct read_back *check, const struct placed *frame,
                            const struct placed *other)
{
    int most = 0;
    for (int64_t y = frame->top; y < frame->top + frame->height; y++)
        for (int64_t x = frame->left; x < frame->left + frame->width; x++)
            most = max_int(most, deviation_at(check, frame, other, x, y));
    return most;
}

/* How far a channel of any pixel on the line differs. */
static int deviation(const struct read_back *check, const struct placed *a, const struct placed *b)
{
    if (a->image->shape.layout != b->image->shape.layout)
        return WHOLLY_WRONG;
    if (a->left != b->left || a->top != b->top || a->width != b->width || a->height != b->height)
        return max_int(deviation_within(check, a, b), deviation_within(check, b, a));
    size_t size = image_row_size(&a->image->shape) * a->image->shape.height;
    if (size > 0 && memcmp(a->image->pixels, b->image->pixels, size) == 0)
        return 0;
    return deviation_within(check, a, b);
}

static bool fail_glyph(struct read_back *check, uint32_t code, const char *fault)
{
    if (code == NO_CODE)
        return fail_damaged(check->error, NO_OFFSET, "a glyph without a code %s", fault);
    return fail_damaged(check->error, NO_OFFSET, "glyph %04X %s", code, fault);
}

/*
 * Compares `found` with `wanted`, whose top counts from the original font's line. Returns the
 * largest difference in any channel, or -1 if the check fails.
 */
static int check_glyph(struct read_back *check, const struct glyph *found, struct placed wanted,
                       int advance, int tolerance)
{
    struct image image;
    int result = -1;
    wanted.top += check->rebuild->rows_added_on_top;
    if (glyph_reader_load(check->pixels, found, &image)) {
        struct placed stored = {&image, found->left, found->top, found->width, found->height};
        result = deviation(check, &wanted, &stored);
    }
    image_destroy(&image);
    if (result > tolerance)
        fail_glyph(check, found->code, "has other pixels");
    else if (found->advance != advance)
        fail_glyph(check, found->code, "has another advance");
    return check->error->kind == ERROR_NONE ? result : -1;
}

static bool check_edited(struct read_back *check, const struct glyph_change *change, uint32_t code)
{
    const struct font_rebuild *rebuild = check->rebuild;
    const struct glyph *found = font_find_code(&check->pixels->document->font, code);
    struct placed wanted = {&change->picture, change->left, change->top, change->width,
                            change->height};
    int tolerance = max_int(rebuild->colour_tolerance, rebuild->neighbour_tolerance);
    check->failed_glyph = change;
    if (!found)
        return fail_glyph(check, code, "is not there");
    int result = check_glyph(check, found, wanted, change->advance, tolerance);
    if (result < 0)
        return false;
    if (result > 0 && check->note_rounding)
        check->note_rounding(check, change);
    check->failed_glyph = NULL;
    return true;
}

static bool check_kept(struct read_back *check, const struct glyph *old)
{
    const struct font *font = &check->pixels->document->font;
    const struct glyph *found = font_find_code(font, old->code);
    if (!found)
        return fail_glyph(check, old->code, "is lost");
    int advance =
        old->advance + side_effect_at(&check->rebuild->side_effects, old->code).added_advance;
    struct image image;
    struct placed wanted = {&image, old->left, old->top, old->width, old->height};
    bool ok = glyph_reader_load(check->rebuild->pixels, old, &image) &&
              check_glyph(check, found, wanted, advance, check->rebuild->neighbour_tolerance) >= 0;
    image_destroy(&image);
    return ok;
}

/* Where codes must be contiguous, a format fills the gap before a new one with blank glyphs. */
static bool check_gap(struct read_back *check, const struct glyph *found)
{
    struct image nothing = {.shape.layout = check->pixels->document->font.pixels.layout};
    return check_glyph(check, found, (struct placed){.image = &nothing}, found->advance, 0) >= 0;
}

static bool is_edited(const struct font_rebuild *rebuild, uint32_t code)
{
    return find_change(rebuild->change, code) ||
           side_effect_at(&rebuild->side_effects, code).copy_of;
}

/* Only the glyphs that the game can reach count: a format may drop or reuse the others. */
static bool is_drawn(const struct font *font, const struct glyph *glyph)
{
    return glyph->code != NO_CODE && font_find_code(font, glyph->code) == glyph;
}

static bool check_glyphs(struct read_back *check)
{
    const struct font_change *change = check->rebuild->change;
    const struct font *original = &check->rebuild->document->font;
    const struct font *rebuilt = &check->pixels->document->font;
    for (uint32_t i = 0; i < change->glyph_count; i++)
        if (!interrupt_check(check->error) ||
            !check_edited(check, &change->glyphs[i], change->glyphs[i].code))
            return false;
    for (unsigned i = 0; i < check->rebuild->side_effects.count; i++) {
        struct side_effect effect = check->rebuild->side_effects.items[i];
        if (effect.copy_of && !check_edited(check, effect.copy_of, effect.code))
            return false;
    }
    for (uint32_t i = 0; i < original->glyph_count; i++) {
        const struct glyph *old = &original->glyphs[i];
        if (is_drawn(original, old) && !is_edited(check->rebuild, old->code) &&
            (!interrupt_check(check->error) || !check_kept(check, old)))
            return false;
    }
    /* New codes must be blank. One that was only unreachable in the original is not new. */
    for (uint32_t i = 0; i < rebuilt->glyph_count; i++) {
        const struct glyph *glyph = &rebuilt->glyphs[i];
        if (is_drawn(rebuilt, glyph) && !glyph_id_of_code(original, glyph->code).old &&
            !is_edited(check->rebuild, glyph->code) && !check_gap(check, glyph))
            return false;
    }
    return true;
}

static bool check_pairs(struct read_back *check)
{
    const struct font_change *change = check->rebuild->change;
    const struct font *original = &check->rebuild->document->font;
    const struct font *rebuilt = &check->pixels->document->font;
    uint32_t count = change->replaces_pairs ? change->pair_count : original->distinct_pair_count;
    int64_t surplus = 0; /* of pairs that move the pen */
    for (uint32_t i = 0; i < count; i++) {
        const struct kerning_pair *pair =
            change->replaces_pairs ? &change->pairs[i] : &original->pairs[original->pair_order[i]];
        if (font_kerning(rebuilt, pair->first, pair->second) != pair->adjust)
            return fail_damaged(check->error, NO_OFFSET, "the pair %04X %04X has another adjust",
                                pair->first, pair->second);
        surplus -= pair->adjust != 0;
    }
    for (uint32_t i = 0; i < rebuilt->distinct_pair_count; i++)
        surplus += rebuilt->pairs[rebuilt->pair_order[i]].adjust != 0;
    return surplus == 0 || fail_damaged(check->error, NO_OFFSET, "pairs have appeared unasked");
}

bool read_back_font(struct read_back *check)
{
    const struct font_change *change = check->rebuild->change;
    const struct document *rebuilt = check->pixels->document;
    if (rebuilt->error.kind != ERROR_NONE)
        return fail_with(check->error, &rebuilt->error);
    if (change->sets_line_height && rebuilt->font.line_height != change->line_height)
        return fail_damaged(check->error, NO_OFFSET, "its line_height is %d",
                            rebuilt->font.line_height);
    return check_glyphs(check) && check_pairs(check);
}
