/*
 * Writes Westwood FNT v3 and v4. A bitmap of the old size is overwritten unless it is shared, and
 * any other is appended. Bitmaps that fall out of use are left out, as the file has 64 KB at most.
 * The layout is in docs/layouts/westwood.md.
 */
#include <stdlib.h>

#include "base/store.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/westwood/font.h"
#include "formats/westwood/font_games.h"

enum {
    MOST_CODES = 256,
    SIGNED_CODES = 128, /* the codes that fit a signed byte */
    TALLEST_LINE = 127,
    COLOUR_TABLE = 16,
    SPACING_DIVISOR = 16 /* the later games add this part of the maximum width to the spacing */
};

/* What becomes of a byte of the original. */
enum fate {
    UNKNOWN, /* kept, though no glyph uses it */
    DROPPED,
    IN_USE
};

struct slot {
    enum {
        NO_BITMAP,
        IN_ORIGINAL,
        APPENDED
    } place;
    size_t offset;
    int width;
    int top;
    int height;
};

struct fnt_writer {
    struct font_rebuild *rebuild;
    const struct font *font;
    struct westwood_header header;
    enum westwood_game game;
    struct line_rows line;
    size_t end; /* of the font in the original; other bytes may follow */
    struct buffer original;
    struct buffer appended;
    uint8_t *fates;
    size_t *new_offsets; /* for each old offset, from the start of the new pixel data */
    struct slot *slots;
    uint32_t count;
    int max_width;
};

static void set_fate(struct fnt_writer *writer, size_t offset, size_t size, enum fate fate)
{
    if (size > 0)
        memset(writer->fates + offset, (int)fate, size);
}

static size_t bitmap_size(const struct font *font, const struct glyph *glyph)
{
    struct texture texture = font_glyph_texture(font, glyph);
    return glyph_has_pixels(glyph) ? texture_size(&texture) : 0;
}

static void keep_glyph(struct fnt_writer *writer, const struct glyph *old)
{
    struct slot *slot = &writer->slots[old->code];
    *slot = (struct slot){.width = old->width, .top = old->top, .height = old->height};
    if (old->offset != 0 && old->offset <= writer->original.size) {
        slot->place = IN_ORIGINAL;
        slot->offset = old->offset;
    }
    if (writer->line.bottom < writer->header.line_height) {
        slot->top = min_int(old->top, writer->line.bottom);
        slot->height = min_int(old->height, writer->line.bottom - slot->top);
    }
    slot->top = min_int(slot->top - writer->line.top, UINT8_MAX);
    set_fate(writer, old->offset, bitmap_size(writer->font, old), IN_USE);
}

/*
 * DOS Kyrandia measures text with signed codes, so for 80 to FF it reads the 128 bytes before the
 * width table. A v3 font that grows past 128 glyphs gets a copy of those widths there.
 */
static bool had_signed_widths(const struct westwood_header *header)
{
    return !header->is_v4 &&
           header->widths_at == header->offsets_at + 2 * header->count + SIGNED_CODES;
}

static void append_signed_widths(const struct fnt_writer *writer, struct buffer *out)
{
    for (uint32_t code = SIGNED_CODES; code < MOST_CODES; code++)
        buffer_append_char(out, (char)(code < writer->count ? writer->slots[code].width : 0));
}

static bool needs_signed_widths(const struct fnt_writer *writer)
{
    const struct westwood_header *header = &writer->header;
    return had_signed_widths(header) ||
           (!header->is_v4 && header->count <= SIGNED_CODES && writer->count > SIGNED_CODES);
}

static bool is_replaced(const struct fnt_writer *writer, const struct glyph *old)
{
    const struct font_rebuild *rebuild = writer->rebuild;
    return change_of(rebuild->change, old) ||
           side_effect_at(&rebuild->side_effects, old->code).copy_of;
}

static void keep_unchanged_glyphs(struct fnt_writer *writer)
{
    const struct westwood_header *header = &writer->header;
    const struct font *font = writer->font;
    set_fate(writer, 0, header->offsets_at + 2 * (size_t)header->count, DROPPED);
    set_fate(writer, header->widths_at, header->count, DROPPED);
    if (had_signed_widths(header))
        set_fate(writer, header->widths_at - SIGNED_CODES, SIGNED_CODES, DROPPED);
    set_fate(writer, header->rows_at, 2 * (size_t)header->count, DROPPED);
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++)
        set_fate(writer, old->offset, bitmap_size(font, old), DROPPED);
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++)
        if (!is_replaced(writer, old))
            keep_glyph(writer, old);
    writer->end = writer->original.size;
    while (writer->end > header->stated_size && writer->fates[writer->end - 1] == UNKNOWN)
        writer->end--;
}

static bool check_indices(struct font_rebuild *rebuild, const struct glyph_change *change)
{
    size_t area = (size_t)change->width * (size_t)change->height;
    for (size_t i = 0; change->has_new_pixels && i < area; i++)
        if (change->picture.pixels[i] >= COLOUR_TABLE)
            return refuse_glyph(rebuild, change,
                                "glyph %04X has palette index %u, but the game's colour table ends "
                                "at %d; draw with the indices that the font's other glyphs have",
                                change->code, change->picture.pixels[i], COLOUR_TABLE - 1);
    return true;
}

static bool put_glyph(struct fnt_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    struct box frame;
    if (!check_metric(rebuild, change, "advance", change->advance, 0, UINT8_MAX) ||
        !check_indices(rebuild, change) ||
        !frame_from_pen(rebuild, change, 0, writer->line, &frame))
        return false;
    bool is_control = change->code == '\0' || change->code == '\n' || change->code == '\r';
    if (is_control && writer->game == WESTWOOD_COMMAND_AND_CONQUER)
        add_grave_warning(rebuild->warnings, "the game never draws code %04X", change->code);
    struct slot *slot = &writer->slots[change->code];
    *slot = (struct slot){.place = APPENDED,
                          .offset = writer->appended.size,
                          .width = box_width(frame),
                          .top = frame.top - writer->line.top,
                          .height = box_height(frame)};
    const struct glyph *old = change->old;
    if (!old || slot->width > old->width)
        writer->max_width = max_int(writer->max_width, slot->width);

    size_t size = frame_size(writer->font, frame);
    /* A stray offset may lead into the header, which must not be painted over. */
    if (!old || size == 0 || size != bitmap_size(writer->font, old) ||
        old->offset < writer->header.offsets_at ||
        memchr(writer->fates + old->offset, IN_USE, size))
        return append_frame(rebuild, change, frame, &writer->appended);
    slot->place = IN_ORIGINAL;
    slot->offset = old->offset;
    set_fate(writer, old->offset, size, IN_USE);
    return store_frame(rebuild, change, frame, writer->original.bytes + old->offset);
}

/* Moves the bytes that stay to the start of `original`, and returns how many they are. */
static size_t gather_pixels(struct fnt_writer *writer)
{
    size_t size = 0;
    for (size_t at = 0; at < writer->original.size; at++) {
        writer->new_offsets[at] = size;
        if (writer->fates[at] != DROPPED && at < writer->end)
            writer->original.bytes[size++] = writer->original.bytes[at];
    }
    writer->new_offsets[writer->original.size] = size;
    return size;
}

static void append_rows(const struct fnt_writer *writer, struct buffer *out)
{
    for (uint32_t code = 0; code < writer->count; code++) {
        buffer_append_char(out, (char)writer->slots[code].top);
        buffer_append_char(out, (char)writer->slots[code].height);
    }
}

static void append_tables_and_pixels(struct fnt_writer *writer, struct buffer *out)
{
    bool is_v4 = writer->header.is_v4;
    size_t kept = gather_pixels(writer);
    size_t pixels_at = out->size + (is_v4 ? 5 : 3) * (size_t)writer->count +
                       (needs_signed_widths(writer) ? SIGNED_CODES : 0);
    for (const struct slot *slot = writer->slots; slot < writer->slots + writer->count; slot++) {
        size_t offset =
            slot->place == APPENDED ? kept + slot->offset : writer->new_offsets[slot->offset];
        buffer_append_uint(out, 2, slot->place == NO_BITMAP ? 0 : offset + (is_v4 ? 0 : pixels_at),
                           false);
    }
    if (needs_signed_widths(writer))
        append_signed_widths(writer, out);
    buffer_patch_uint(out, WIDTHS_POSITION_AT, 2, out->size, false);
    for (uint32_t code = 0; code < writer->count; code++)
        buffer_append_char(out, (char)writer->slots[code].width);
    size_t rows_at = out->size;
    if (is_v4)
        append_rows(writer, out);
    buffer_append(out, writer->original.bytes, kept);
    buffer_append(out, writer->appended.bytes, writer->appended.size);
    if (!is_v4) {
        rows_at = out->size;
        append_rows(writer, out);
    }
    buffer_patch_uint(out, PIXELS_POSITION_AT, 2, pixels_at, false);
    buffer_patch_uint(out, ROWS_POSITION_AT, 2, rows_at, false);
}

/* The edit without which the file would fit, if those after it were left out too. */
static const struct glyph_change *first_glyph_too_many(const struct fnt_writer *writer,
                                                       size_t excess)
{
    const struct font_change *change = writer->rebuild->change;
    const struct glyph_change *found = NULL;
    for (uint32_t i = change->glyph_count; i-- > 0;) {
        const struct slot *slot = &writer->slots[change->glyphs[i].code];
        if (slot->place != APPENDED)
            continue;
        found = &change->glyphs[i];
        if (writer->appended.size - slot->offset >= excess)
            break;
    }
    return found;
}

static bool write_file(struct fnt_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    struct buffer *out = &rebuild->file;
    buffer_append(out, writer->original.bytes, writer->header.offsets_at);
    append_tables_and_pixels(writer, out);
    if (out->size > UINT16_MAX)
        return refuse_glyph(rebuild, first_glyph_too_many(writer, out->size - UINT16_MAX),
                            "the font would take %zu bytes, above the games' limit of %d; add "
                            "fewer or smaller glyphs, or blank some that the text does not need",
                            out->size, UINT16_MAX);
    buffer_patch_uint(out, FILE_SIZE_AT, 2, out->size, false);
    if (!writer->header.is_v4)
        buffer_patch_uint(out, LAST_CODE_AT, 1, writer->count - 1, false);
    buffer_patch_uint(out, LINE_HEIGHT_AT, 1, (unsigned)(writer->line.bottom - writer->line.top),
                      false);
    buffer_patch_uint(out, MAX_WIDTH_AT, 1, (unsigned)writer->max_width, false);
    buffer_append(out, writer->original.bytes + writer->end, writer->original.size - writer->end);
    return buffer_ok(out, rebuild->error);
}

static void warn_of_growth(const struct fnt_writer *writer)
{
    const struct westwood_header *header = &writer->header;
    if (writer->game == WESTWOOD_DUNE_II && writer->count == MOST_CODES &&
        header->count < MOST_CODES)
        add_grave_warning(writer->rebuild->warnings,
                          "with a glyph at 00FF, Dune II (OpenDUNE) shows no text at all; use a "
                          "page that has no letter there, such as CP866 or CP852%s",
                          writer->rebuild->game_guess
                              ? ", or --game other if that guess at the game is wrong"
                              : "");
    if (header->is_v4 && writer->max_width / SPACING_DIVISOR != header->max_width / SPACING_DIVISOR)
        add_warning(
            writer->rebuild->warnings,
            "the maximum width grew from %d to %d, so the game will space all letters wider",
            header->max_width, writer->max_width);
}

static void plan_cutscene_copy(struct fnt_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct glyph_change *change = find_change(rebuild->change, DUNE_SHARP_S);
    bool is_ruled_out = rebuild->known->options->game && writer->game != WESTWOOD_DUNE_II;
    if (!change || is_ruled_out || !westwood_is_cutscene_font(rebuild, writer->game))
        return;
    if (find_change(rebuild->change, DUNE_CUTSCENE_SHARP_S)) {
        add_warning(
            rebuild->warnings,
            "Dune II's cutscenes draw code 00E1 with glyph 0001, so both need the same letter");
        return;
    }
    side_effect_add(&rebuild->side_effects, (struct side_effect){DUNE_CUTSCENE_SHARP_S, change});
}

static bool write_font(struct fnt_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct font_change *change = rebuild->change;
    writer->max_width = writer->header.max_width;
    writer->count = writer->header.count;
    if (change->glyph_count > 0)
        writer->count =
            (uint32_t)max_u64(writer->count, change->glyphs[change->glyph_count - 1].code + 1);
    writer->slots = calloc(writer->count, sizeof *writer->slots);
    writer->fates = calloc(writer->original.size + 1, 1);
    writer->new_offsets = calloc(writer->original.size + 1, sizeof *writer->new_offsets);
    if (!writer->slots || !writer->fates || !writer->new_offsets)
        return fail_memory(rebuild->error);
    writer->game = westwood_game_of(rebuild, writer->header.is_v4);
    plan_cutscene_copy(writer);
    keep_unchanged_glyphs(writer);
    for (uint32_t i = 0; i < change->glyph_count; i++)
        if (!put_glyph(writer, &change->glyphs[i]))
            return false;
    struct side_effect copy = side_effect_at(&rebuild->side_effects, DUNE_CUTSCENE_SHARP_S);
    if (copy.copy_of)
        writer->slots[copy.code] = writer->slots[copy.copy_of->code];
    warn_of_growth(writer);
    return write_file(writer);
}

bool westwood_rebuild_font(struct font_rebuild *rebuild)
{
    struct fnt_writer writer = {.rebuild = rebuild, .font = &rebuild->document->font};
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    bool ok = westwood_read_header(&in, &writer.header) &&
              fit_line(rebuild, writer.header.line_height, TALLEST_LINE, &writer.line) &&
              append_original(rebuild, &writer.original) && write_font(&writer);
    buffer_free(&writer.original);
    buffer_free(&writer.appended);
    free(writer.slots);
    free(writer.fates);
    free(writer.new_offsets);
    return ok;
}
