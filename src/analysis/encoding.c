#include "analysis/encoding.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "analysis/code_page.h"
#include "analysis/fillers.h"
#include "base/hash.h"
#include "model/document.h"

static bool keep_mappings(struct document *document, struct mapping_list *list,
                          const struct mapping *mappings, size_t count)
{
    if (count == 0)
        return true;
    struct mapping *kept = document_array(document, count, sizeof *kept);
    if (!kept)
        return false;
    memcpy(kept, mappings, count * sizeof *kept);
    qsort(kept, count, sizeof *kept, compare_mappings);
    *list = (struct mapping_list){.items = kept, .count = count};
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

/* A pattern may match from any folder on, and stands for all that is inside what it matches. */
static bool path_matches(const char *pattern, const char *path)
{
    const char *part = path;
    while (fnmatch(pattern, part, FNM_CASEFOLD | FNM_LEADING_DIR) != 0) {
        part = strchr(part, '/');
        if (!part)
            return false;
        part++;
    }
    return true;
}

/* The last rule with a pattern that matches, or else the last without one. */
static const struct charmap *map_by_rules(const struct font_options *options, const char *path)
{
    const char *source_name = options->source ? strrchr(options->source, '/') : NULL;
    if (path && source_name && strcmp(source_name + 1, path) == 0)
        path = options->source;
    const struct charmap *for_all = NULL;
    const struct charmap *for_this = NULL;
    for (size_t i = 0; i < options->rule_count; i++) {
        struct codepage_rule *rule = &options->rules[i];
        if (!rule->pattern) {
            for_all = rule->map;
        } else if (path && path_matches(rule->pattern, path)) {
            for_this = rule->map;
            rule->was_used = true;
        }
    }
    return for_this ? for_this : for_all;
}

static bool choose_map(struct document *document, const struct font_options *options,
                       const char *path)
{
    struct font *font = &document->font;
    const struct charmap *by_rules = font->is_encoding_assumed ? map_by_rules(options, path) : NULL;
    if (options->forced_map)
        use_map(font, options->forced_map, BASIS_EDITS);
    else if (by_rules)
        use_map(font, by_rules, BASIS_OPTION);
    else
        return open_own_map(document);
    font->options_hash = hash_number(font->options_hash, charmap_hash(font->charmap));
    return true;
}

static bool infer_map(struct document *document, const struct font_bitmasks *masks)
{
    struct font *font = &document->font;
    struct page_guess guess;
    if (!guess_page(&guess, masks, font->charmap, &document->error))
        return false;
    if (!guess.is_confirmed)
        return true;
    use_map(font, guess.page, BASIS_SHAPES);
    font->older_charmap = guess.leftover_count > 0 ? guess.older_page : NULL;
    return keep_mappings(document, &font->leftovers, guess.leftovers, guess.leftover_count);
}

static void mark_fillers(struct font *font, const struct font_bitmasks *masks)
{
    uint32_t characters[BITMASK_COUNT];
    bool is_filler[BITMASK_COUNT];
    for (uint32_t code = 0; code < BITMASK_COUNT; code++)
        characters[code] = font_character_at(font, code);
    find_fillers(masks, characters, is_filler);
    for (uint32_t i = 0; i < font->glyph_count && font->glyphs[i].code < BITMASK_COUNT; i++) {
        struct glyph *glyph = &font->glyphs[i];
        glyph->is_filler = is_filler[glyph->code] && glyph->repeat == 1 &&
                           !mapping_list_find(font->overrides, glyph->code) &&
                           !mapping_list_find(font->edited_pictures, glyph->code);
        font->filler_count += glyph->is_filler;
    }
}

/* Damage to the pixels is left for whoever reads them to report. */
static bool inspect_glyphs(struct document *document)
{
    struct font *font = &document->font;
    struct font_bitmasks masks = {0};
    struct error cause = {0};
    bool ok = true;
    if (font_bitmasks_can_be_read(font) && font_bitmasks_read(&masks, document, &cause)) {
        ok = font->encoding_basis != BASIS_FORMAT || infer_map(document, &masks);
        mark_fillers(font, &masks);
    } else if (cause.kind == ERROR_SYSTEM) {
        ok = fail_with(&document->error, &cause);
    } else {
        font->was_not_inspected = true;
    }
    font_bitmasks_free(&masks);
    return ok;
}

bool font_settle_encoding(struct document *document, const struct font_options *options,
                          const char *path)
{
    struct font *font = &document->font;
    bool needs_a_look = font->is_encoding_assumed && font->codepage && !options->wants_tables_only;
    if (!choose_map(document, options, path) ||
        !keep_mappings(document, &font->overrides, options->overrides, options->override_count) ||
        !keep_mappings(document, &font->edited_pictures, options->edited_pictures.items,
                       options->edited_pictures.count))
        return false;
    if (font->overrides.count > 0)
        font->options_hash = hash_bytes(font->options_hash, font->overrides.items,
                                        font->overrides.count * sizeof(struct mapping));
    font->is_single_byte =
        font->codepage && font_seek_code(font, UINT8_MAX + 1) == font_seek_code(font, NO_CODE);
    if (needs_a_look && font->charmap && (font->is_single_byte || !font->has_private_codes) &&
        !inspect_glyphs(document))
        return false;
    assign_characters(font);
    bool may_share_fillers = !font->codepage && !font->pixels.decode_sheet && font->glyph_count > 0;
    return !may_share_fillers || mark_shared_fillers(font, &document->error);
}
