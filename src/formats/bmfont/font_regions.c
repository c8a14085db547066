/* Finds the region of an atlas that is a BMFont's page. The layout is in docs/layouts/bmfont.md. */
#include <limits.h>
#include <stdio.h>
#include <strings.h>

#include "base/patchwork.h"
#include "base/strings.h"
#include "formats/bmfont/font.h"
#include "formats/rebuild/sheet_space.h"

struct region_search {
    const struct font *font;
    struct page_names names;
    bool has_loose_page;
    struct buffer text; /* of the atlas at hand */
    struct region best;
    int best_rank;
    int tried_count;
};

static bool is_stem_of(const char *name, size_t size, const char *file_name)
{
    return size > 0 && size == stem_size(file_name) && strncasecmp(name, file_name, size) == 0;
}

/* A libGDX skin goes by the descriptor's stem, and other engines by the page's name. */
static int rank_name(const struct region_search *search, const struct region *region)
{
    const struct page_names *names = &search->names;
    char path[LIMIT_NAME_BYTES + 1] = "";
    char number[16];
    memcpy(path, search->text.bytes + region->name.start,
           min_u64(region->name.size, LIMIT_NAME_BYTES));
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t size = is_picture_name(name) ? stem_size(name) : strlen(name);
    size_t suffix = (size_t)snprintf(number, sizeof number, "_%u", names->number);
    if (is_stem_of(name, size, names->descriptor) &&
        max_int(0, region->index) == (int)names->number)
        return 2;
    if (size > suffix && memcmp(name + size - suffix, number, suffix) == 0 &&
        is_stem_of(name, size - suffix, names->descriptor))
        return 2;
    /* The packer takes a number at the end of a name for the index. */
    if (region->index >= 0 && size + sizeof number < sizeof path)
        size += (size_t)snprintf(path + (name - path) + size, sizeof number, "_%d", region->index);
    return is_stem_of(name, size, names->named);
}

/* Names repeat: `default` is a font in one skin, and a small picture in another. */
static bool holds_glyphs(const struct region_search *search, const struct region *region)
{
    const struct font *font = search->font;
    struct box whole = {.right = region->whole_width, .bottom = region->whole_height};
    int64_t balance = 0;
    for (uint32_t i = 0; i < font->glyph_count; i++)
        if (glyph_has_pixels(&font->glyphs[i]) && font->glyphs[i].sheet == search->names.number)
            balance += box_holds(whole, sheet_rectangle(&font->glyphs[i])) ? 1 : -1;
    return balance > 0;
}

static void consider(const struct region *region, void *context)
{
    enum {
        MOST_TRIED = 16
    };
    struct region_search *search = context;
    int rank = rank_name(search, region);
    if (rank > search->best_rank && search->tried_count++ < MOST_TRIED &&
        holds_glyphs(search, region)) {
        search->best = *region;
        search->best_rank = rank;
    }
}

static void note_neighbour(const struct region *other, void *context)
{
    struct region *own = context;
    struct box a = region_box(own);
    struct box b = region_box(other);
    if (other->picture.start != own->picture.start)
        return;
    own->taken = box_join(own->taken, b);
    own->is_shared |= other->name.start != own->name.start && a.left < b.right &&
                      b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static bool has_region(const char *name, struct source *source, void *context)
{
    struct region_search *search = context;
    enum atlas_kind kind = atlas_kind_of(name, source);
    search->text.size = 0;
    search->best_rank = search->tried_count = 0;
    if (kind != ATLAS_NONE && (kind == ATLAS_LIBGDX || !search->has_loose_page) &&
        source_append_to(&search->text, source, 0, source->size, &(struct error){0}))
        atlas_list(kind, &search->text, consider, search);
    return search->best_rank > 0;
}

/* Beside a loose page, only a skin's atlas is worth a look. */
static int rank_atlas(const char *name, const void *context)
{
    const struct region_search *search = context;
    if (strcmp(name, search->names.descriptor) == 0)
        return 0;
    if (has_extension(name, ".atlas") || has_extension(name, ".atlas.txt"))
        return RANK_WORTH_A_WALK;
    return !search->has_loose_page && (has_extension(name, ".json") ||
                                       has_extension(name, ".xml") || has_extension(name, ".txt"));
}

static bool open_picture(struct parser *parser, struct region_search *search,
                         const char *atlas_name, struct page *page)
{
    struct document *document = parser->document;
    struct text_span stated = search->best.picture;
    char *path = arena_text(&document->arena, (const char *)search->text.bytes + stated.start,
                            min_u64(stated.size, PATH_MAX), &document->error);
    if (!path)
        return false;
    struct page_names names = {.descriptor = atlas_name};
    page_file_find(parser, path, &names, search->best.companion + 1, page);
    if (page->source || !page->name)
        return page->source && page_open(page, &document->error);
    return !search->has_loose_page &&
           fail_incomplete(&document->error, NO_OFFSET,
                           "its page is in an atlas whose picture %.200s is not there", page->name);
}

bool bmfont_find_region(struct parser *parser, struct page_names names, struct page *page)
{
    struct document *document = parser->document;
    struct region_search search = {&document->font, names, page->source};
    uint32_t companion = (uint32_t)document->companions.count;
    struct source *atlas = parser->neighbours->add_companion(
        parser->neighbours, document,
        (struct wanted_file){rank_atlas, &search, .accepts = has_region, .taker = &search,
                             .searches_around = !search.has_loose_page});
    struct companion file = atlas ? document->companions.items[companion] : (struct companion){0};
    struct page packed = {0};
    struct region *region = atlas && has_region(file.name, atlas, &search)
                                ? document_array(document, 1, sizeof *region)
                                : NULL;
    search.best.companion = companion;
    bool is_found =
        region && open_picture(parser, &search, file.name, &packed) &&
        image_check_size((uint32_t)search.best.whole_width, (uint32_t)search.best.whole_height,
                         NO_OFFSET, &document->error);
    if (is_found) {
        *region = search.best;
        atlas_list(region->kind, &search.text, note_neighbour, region);
        packed.region = region;
        packed.width = (uint32_t)region->whole_width;
        packed.height = (uint32_t)region->whole_height;
        /* What was taken for a loose page may be the atlas's picture itself. */
        struct page *loose = page->kind != PAGE_MISSING && strcmp(page->name, packed.name) != 0
                                 ? document_array(document, 1, sizeof *loose)
                                 : NULL;
        if (loose)
            *loose = *page;
        packed.loose = loose;
        *page = packed;
    }
    buffer_free(&search.text);
    return is_found;
}
