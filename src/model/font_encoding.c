#include "model/font_encoding.h"

#include <errno.h>
#include <stdlib.h>

#include "base/hash.h"
#include "model/document.h"

static int compare_codes(const void *first, const void *second)
{
    const struct mapping *a = first;
    const struct mapping *b = second;
    return compare_u64(a->code, b->code);
}

static const struct mapping *find_override(const struct font *font, uint32_t code)
{
    struct mapping wanted = {.code = code};
    if (font->override_count == 0)
        return NULL;
    return bsearch(&wanted, font->overrides, font->override_count, sizeof wanted, compare_codes);
}

uint32_t font_character_at(const struct font *font, uint32_t code)
{
    const struct mapping *override = find_override(font, code);
    if (override)
        return override->character;
    if (!font->charmap)
        return NO_CHARACTER;
    uint32_t character = charmap_character(font->charmap, code);
    /* Fonts that name no encoding use Unicode for what their code page cannot hold. */
    bool is_unicode = character == NO_CHARACTER && code > UINT8_MAX && font->is_encoding_assumed;
    return is_unicode && unicode_is_valid(code) ? code : character;
}

uint32_t font_code_for(const struct font *font, uint32_t character)
{
    const struct glyph *glyph = font_find_character(font, character);
    if (glyph)
        return glyph->code;
    for (size_t i = 0; i < font->override_count; i++)
        if (font->overrides[i].character == character)
            return font->overrides[i].code;
    uint32_t code = font->charmap ? charmap_code(font->charmap, character) : NO_CODE;
    if (code == NO_CODE && !font->is_single_byte)
        code = character;
    return font_character_at(font, code) == character ? code : NO_CODE;
}

static bool keep_overrides(struct document *document, const struct font_options *options)
{
    struct font *font = &document->font;
    size_t size = options->override_count * sizeof *options->overrides;
    if (size == 0)
        return true;
    struct mapping *overrides =
        document_array(document, options->override_count, sizeof *overrides);
    if (!overrides)
        return false;
    memcpy(overrides, options->overrides, size);
    qsort(overrides, options->override_count, sizeof *overrides, compare_codes);
    font->overrides = overrides;
    font->override_count = options->override_count;
    font->options_hash = hash_bytes(font->options_hash, overrides, size);
    return true;
}

static void use_map(struct font *font, const struct charmap *map, enum encoding_basis basis)
{
    font->charmap = map;
    font->codepage = map == charmap_unicode() ? NULL : charmap_name(map);
    font->encoding = NULL;
    font->encoding_basis = basis;
}

/* Without its iconv module, a font loses its Unicode values and nothing else. */
static bool open_own_map(struct document *document)
{
    struct font *font = &document->font;
    struct error cause = {0};
    font->encoding_basis = font->is_encoding_assumed ? BASIS_FORMAT : BASIS_FILE;
    font->charmap = font->codepage ? charmap_named(font->codepage, &cause) : charmap_unicode();
    if (font->charmap)
        return true;
    if (cause.code != EINVAL)
        return fail_with(&document->error, &cause);
    fail_incomplete(&document->error, NO_OFFSET,
                    "its glyphs have no Unicode values, because this system's iconv lacks %s; "
                    "install the C library's gconv modules",
                    font->codepage);
    return true;
}

static void assign_characters(struct font *font)
{
    for (struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count; glyph++) {
        bool is_letter = !glyph->is_filler && !glyph->is_unreachable;
        glyph->unicode = is_letter ? font_character_at(font, glyph->code) : NO_CHARACTER;
    }
    for (uint32_t i = 0; i < font->pair_count; i++) {
        font->pairs[i].first_unicode = font_character_at(font, font->pairs[i].first);
        font->pairs[i].second_unicode = font_character_at(font, font->pairs[i].second);
    }
}

bool font_settle_encoding(struct document *document, const struct font_options *options,
                          const char *path)
{
    (void)path;
    struct font *font = &document->font;
    const struct charmap *chosen = options->forced_map;
    if (!chosen && options->codepage && font->is_encoding_assumed)
        chosen = charmap_named(options->codepage, &document->error);
    if (chosen) {
        use_map(font, chosen, options->forced_map ? BASIS_EDITS : BASIS_OPTION);
        font->options_hash = hash_number(font->options_hash, charmap_hash(chosen));
    } else if (!open_own_map(document)) {
        return false;
    }
    font->is_single_byte =
        font->codepage && font_seek_code(font, UINT8_MAX + 1) == font_seek_code(font, NO_CODE);
    if (!keep_overrides(document, options))
        return false;
    assign_characters(font);
    return true;
}
