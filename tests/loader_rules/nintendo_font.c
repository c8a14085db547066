/* Nintendo's loaders walk a font's blocks by size and count, and only then follow its pointers. */
#include "loader_rules/nintendo_font.h"

#include <string.h>

enum {
    MOST_BLOCKS = 1024,
    DUMP_HEADER = 0x80,
    SHARED_FONT_BYTES = 3350400,
    SHARED_FONT_SHEETS = 21
};

struct walk {
    uint64_t blocks[MOST_BLOCKS];
    size_t count;
};

static bool is_dump(const struct subject *file)
{
    return holds_tag(file, DUMP_HEADER, "CFNU\xFF\xFE") && field_at(file, 0, 4) == 2;
}

static bool claims(const struct subject *file)
{
    static const char *const magics[] = {"RTFN", "TNFR", "RFNT", "RFNA", "RFNU", "CFNT",
                                         "CFNA", "CFNU", "FFNT", "FFNA", "FFNU"};
    for (size_t i = 0; i < sizeof magics / sizeof *magics; i++)
        if (holds_tag(file, 0, magics[i]))
            return holds_tag(file, 4, "\xFF\xFE") || holds_tag(file, 4, "\xFE\xFF");
    return is_dump(file);
}

static bool is_block(const struct checked_font *font, uint64_t offset, const char *tag)
{
    char reversed[] = {tag[3], tag[2], tag[1], tag[0], '\0'};
    return holds_tag(&font->file, offset, font->file.bytes[1] == 'F' ? tag : reversed);
}

static bool is_known_block(const struct checked_font *font, uint64_t offset)
{
    return is_block(font, offset, "FINF") || is_block(font, offset, "CWDH") ||
           is_block(font, offset, "CMAP") ||
           is_block(font, offset, font->console == ON_DS ? "CGLP" : "TGLP") ||
           (font->is_ffnt && is_block(font, offset, "KRNG")) ||
           (font->is_packed && is_block(font, offset, "GLGR"));
}

static bool is_known_version(const struct checked_font *font)
{
    uint64_t version = font->version;
    if (font->console == ON_DS)
        return version == 0x0001 || (version >= 0x0100 && version <= 0x0102);
    if (font->console == ON_WII)
        return version == 0x0102 || version == 0x0104;
    return version == 0x03000000 ||
           (font->is_ffnt && (version == 0x04000000 || version == 0x04010000));
}

static bool walk_blocks(struct checked_font *font, struct walk *walk)
{
    const struct subject *file = &font->file;
    bool is_short = font->console == ON_DS || font->console == ON_WII;
    font->version = is_short ? field_at(file, 6, 2) : field_at(file, 8, 4);
    uint64_t offset = field_at(file, is_short ? 0x0C : 0x06, 2);
    walk->count = field_at(file, is_short ? 0x0E : 0x10, 2);
    if (!demand(file, is_known_version(font), "the font's version is unknown") ||
        !demand(file, walk->count <= MOST_BLOCKS, "the font has too many blocks"))
        return false;
    for (size_t i = 0; i < walk->count; i++) {
        if (!demand(file, is_known_block(font, offset), "the walk finds no known block at %ju",
                    (uintmax_t)offset))
            return false;
        uint64_t size = field_at(file, offset + 4, 4);
        if (!demand(file, size >= 8 && size % 4 == 0 && holds_range(file, offset, size),
                    "the block at %ju is not padded, or leaves the file", (uintmax_t)offset))
            return false;
        walk->blocks[i] = offset;
        offset += size;
    }
    return demand(file, offset == field_at(file, is_short ? 0x08 : 0x0C, 4),
                  "the walk does not end at the font's stated size");
}

/* The walked blocks with a tag. */
static struct walk blocks_tagged(const struct checked_font *font, const struct walk *all,
                                 const char *tag)
{
    struct walk found = {0};
    for (size_t i = 0; i < all->count; i++)
        if (is_block(font, all->blocks[i], tag))
            found.blocks[found.count++] = all->blocks[i];
    return found;
}

/* Fills `chain`, which must hold just the walked blocks with its tag. `next_at` 0: there is one. */
static bool follow_chain(const struct checked_font *font, const struct walk *all, const char *tag,
                         uint64_t pointer_at, unsigned next_at, struct walk *chain)
{
    const struct subject *file = &font->file;
    struct walk walked = blocks_tagged(font, all, tag);
    chain->count = 0;
    for (uint64_t pointer = field_at(file, pointer_at, 4); pointer != 0;) {
        uint64_t block = pointer - font->address - 8;
        bool was_walked = false;
        for (size_t i = 0; i < walked.count; i++)
            was_walked |= walked.blocks[i] == block;
        if (!demand(file, was_walked && chain->count < walked.count,
                    "a pointer leads to a %s that the walk does not count", tag))
            return false;
        chain->blocks[chain->count++] = block;
        pointer = next_at ? field_at(file, block + next_at, 4) : 0;
    }
    return demand(file, chain->count == walked.count && chain->count > 0,
                  "a %s is missing from its chain", tag);
}

static void check_blocks(struct checked_font *font, const struct walk *all)
{
    const struct subject *file = &font->file;
    struct walk infos = blocks_tagged(font, all, "FINF");
    if (!demand(file, infos.count == 1, "a font has one FINF"))
        return;
    uint64_t info = font->info = infos.blocks[0];
    uint64_t pointers = info + (font->is_ffnt ? 0x14 : 0x10);
    if (file->bytes[3] == 'U')
        font->address = field_at(file, pointers, 4) - (info + field_at(file, info + 4, 4) + 8);
    demand(file, font->console > ON_WII || field_at(file, info + 9, 1) < 128,
           "the line feed is a signed byte");

    struct walk pixels = {0};
    if (!follow_chain(font, all, font->console == ON_DS ? "CGLP" : "TGLP", pointers, 0, &pixels))
        return;
    font->pixels = pixels.blocks[0];
    if (font->console == ON_DS)
        check_ds_cells(font, pixels.blocks[0]);
    else
        check_font_sheets(font, pixels.blocks[0]);
    struct walk widths;
    struct walk maps;
    if (!follow_chain(font, all, "CWDH", pointers + 4, font->has_widths_in_cells ? 0 : 0x0C,
                      &widths) ||
        !follow_chain(font, all, "CMAP", pointers + 8, font->console == ON_SWITCH ? 0x14 : 0x10,
                      &maps))
        return;
    check_font_tables(font, widths.blocks, widths.count, maps.blocks, maps.count,
                      field_at(file, info + (font->is_ffnt ? 0x0E : 0x0A), 2));
    struct walk kerning = blocks_tagged(font, all, "KRNG");
    for (size_t i = 0; i < kerning.count; i++)
        check_font_kerning(font, kerning.blocks[i]);
}

static enum console_kind console_of(const struct subject *file)
{
    if (holds_tag(file, 0, "RTFN"))
        return ON_DS;
    if (file->bytes[0] == 'R' || file->bytes[0] == 'T')
        return ON_WII;
    return file->big_endian ? ON_WII_U : ON_3DS; /* or Switch, which its sheets show */
}

static struct checked_font check_font(struct subject *file)
{
    struct checked_font font = {.file = *file};
    file->verdict->fonts++;
    if (is_dump(file)) {
        font.file.bytes += DUMP_HEADER;
        font.file.size -= DUMP_HEADER;
        uint64_t size = field_at(file, 8, 4);
        demand(file, size == field_at(&font.file, 0x0C, 4) && size <= SHARED_FONT_BYTES,
               "the shared font's size is wrong, or too large");
    }
    font.file.big_endian = font.file.bytes[4] == 0xFE;
    font.console = console_of(&font.file);
    font.is_ffnt = font.file.bytes[0] == 'F';
    font.is_packed = font.file.bytes[3] == 'A';
    struct walk walk;
    if (walk_blocks(&font, &walk))
        check_blocks(&font, &walk);
    return font;
}

static void check(struct subject *file)
{
    check_font(file);
}

/* Its height, width and ascent, as one number. */
static uint64_t nominal_size(const struct checked_font *font)
{
    if (field_at(&font->file, font->info + 4, 4) < 0x20)
        return 0;
    return field_at(&font->file, font->info + (font->is_ffnt ? 0x09 : 0x1C), 3);
}

static void compare(struct subject *original, struct subject *file)
{
    struct subject unjudged = *file;
    unjudged.verdict = &(struct verdict){0};
    struct checked_font old = check_font(original);
    struct checked_font font = check_font(&unjudged);
    if (!old.pixels || !font.pixels)
        return;
    demand(file, font.is_in_code_order || !old.is_in_code_order,
           "the cells have left the order of their codes");
    demand(file, nominal_size(&font) == nominal_size(&old),
           "FINF's size has changed, by which layouts scale all text");
    if (strncmp(file->name, "cbf_", 4) != 0)
        return;
    demand(file, file->size <= SHARED_FONT_BYTES, "the shared font is too large");
    demand(file, field_at(&font.file, font.pixels + 0x10, 2) <= SHARED_FONT_SHEETS,
           "the shared font has too many sheets");
}

RULES(nintendo_font, claims, check, compare)
