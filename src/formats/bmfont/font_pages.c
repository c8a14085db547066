/*
 * Finds a BMFont's pages, and shows them as the font's sheets. The layout is in
 * docs/layouts/bmfont.md.
 */
#include <strings.h>

#include "base/strings.h"
#include "formats/bmfont/font.h"

/* Every page may be one small file, and all may have to be decoded for one picture. */
#define LIMIT_PAGE_PIXELS (4 * LIMIT_PICTURE_PIXELS)

/* A packed font has a sheet for each of these and each page. */
enum plane {
    WHOLE,
    BLUE,
    GREEN,
    RED,
    ALPHA,
    PLANE_COUNT
};

enum rank {
    AS_FIRST_PAGE = 1, /* of several, by the descriptor's stem */
    BY_STEM,
    BY_OWN_STEM,
    IN_OTHER_CASE,
    AS_NAMED,
    WITH_SUFFIX
};

bool is_picture_name(const char *name)
{
    return has_extension(name, ".png") || has_extension(name, ".tga") ||
           has_extension(name, ".dds") || has_extension(name, ".pcx");
}

/* cocos2d adds the device's suffix to each name that it opens: font-hd.fnt draws from font-hd.png.
 */
static bool has_device_suffix(const char *name, const struct page_names *names)
{
    static const char *const suffixes[] = {"-hd",     "-uhd",     "-ipad",
                                           "-ipadhd", "-iphone5", "-iphone5hd"};
    size_t stem = stem_size(names->named);
    size_t own_stem = stem_size(names->descriptor);
    for (size_t i = 0;
         stem > 0 && strncasecmp(name, names->named, stem) == 0 && i < COUNT_OF(suffixes); i++) {
        size_t size = strlen(suffixes[i]);
        if (own_stem > size &&
            strncmp(names->descriptor + own_stem - size, suffixes[i], size) == 0 &&
            strncmp(name + stem, suffixes[i], size) == 0 &&
            strcasecmp(name + stem + size, names->named + stem) == 0)
            return true;
    }
    return false;
}

/* Many fonts name no page, or one that was renamed or converted. Their games go by the stem. */
static int rank_page(const char *name, const void *context)
{
    const struct page_names *names = context;
    if (has_device_suffix(name, names))
        return WITH_SUFFIX;
    if (strcasecmp(name, names->named) == 0)
        return strcmp(name, names->named) == 0 ? AS_NAMED : IN_OTHER_CASE;
    if (!is_picture_name(name))
        return 0;
    size_t size = stem_size(name);
    size_t own_size = stem_size(names->descriptor);
    if (size >= own_size && strncasecmp(name, names->descriptor, own_size) == 0) {
        char *end = NULL;
        int own_rank = names->is_only_page ? BY_OWN_STEM : AS_FIRST_PAGE;
        const char *rest = name + own_size;
        if (size == own_size ? names->number == 0
                             : *rest == '_' && strtoul(rest + 1, &end, 10) == names->number &&
                                   end == name + size && end > rest + 1)
            return size > own_size ? BY_STEM : own_rank;
    }
    return size > 0 && size == stem_size(names->named) && strncasecmp(name, names->named, size) == 0
               ? BY_STEM
               : 0;
}

void page_file_find(struct parser *parser, char *path, struct page_names *names, uint32_t beside,
                    struct page *page)
{
    struct document *document = parser->document;
    page->name = document_quote(document, path, strlen(path));
    for (char *slash = strchr(path, '\\'); slash; slash = strchr(slash, '\\'))
        *slash = '/';
    char *last = strrchr(path, '/');
    bool is_relative = last && *path != '/' && !strchr(path, ':');
    if (last)
        *last = '\0';
    names->named = last ? last + 1 : path;
    page->companion = (uint32_t)document->companions.count;
    page->source = parser->neighbours->add_companion(
        parser->neighbours, document,
        (struct wanted_file){rank_page, names, is_relative ? path : NULL, .beside = beside});
    const char *found = page->source ? document->companions.items[page->companion].name : NULL;
    if (found)
        page->name = document_quote(document, found, strlen(found));
    if (!page->name)
        page->source = NULL;
}

static const char *basis_of(const struct page *page, int rank)
{
    if (page->region)
        return "atlas";
    if (rank == WITH_SUFFIX)
        return "suffix";
    return rank < IN_OTHER_CASE ? "stem" : NULL;
}

static bool has_glyphs_on(const struct font *font, uint32_t page)
{
    for (uint32_t i = 0; i < font->glyph_count; i++)
        if (font->glyphs[i].sheet == page && glyph_has_pixels(&font->glyphs[i]))
            return true;
    return false;
}

/* The loose files come first among the companions, so that page N is companion N. Returns
 * `pages_basis`. */
static const char *find_files(struct parser *parser, struct bmfont *font, const char *const *paths)
{
    struct document *document = parser->document;
    struct page_names *names = document_array(document, font->page_count, sizeof *names);
    const char *basis = NULL;
    for (uint32_t i = 0; names && i < font->page_count; i++) {
        const char *stated = paths[i] ? paths[i] : "";
        char *path = arena_text(&document->arena, stated, strlen(stated), &document->error);
        names[i] = (struct page_names){"", parser->file_name, i, font->page_count == 1};
        if (path)
            page_file_find(parser, path, &names[i], 0, &font->pages[i]);
    }
    bool may_search = true;
    for (uint32_t i = 0; names && i < font->page_count && document->error.kind != ERROR_SYSTEM;
         i++) {
        struct page *page = &font->pages[i];
        int rank = page->source ? rank_page(document->companions.items[i].name, &names[i]) : 0;
        if (page->source)
            page_open(page, &document->error);
        /* After one search in vain, the other pages are not in an atlas either. */
        may_search = may_search &&
                     (rank < IN_OTHER_CASE || !parser->options->font.wants_tables_only) &&
                     bmfont_find_region(parser, names[i], page);
        if (page->source && (!basis || page->region))
            basis = basis_of(page, rank);
        else if (!page->source && page->name && (i == 0 || has_glyphs_on(&document->font, i)))
            fail_incomplete(&document->error, NO_OFFSET,
                            "its page %u is not beside it; looked for %.200s%sa picture with the "
                            "font's own name, and in atlases",
                            i, page->name, *page->name ? ", for " : "");
    }
    return basis;
}

uint32_t bmfont_sheet_of(const struct bmfont *font, uint32_t page, uint32_t channel)
{
    for (uint32_t plane = BLUE; font->is_packed && plane <= ALPHA; plane++)
        if (channel == 1U << (plane - BLUE))
            return plane * font->page_count + page;
    return page;
}

static bool decode_region(const struct page *page, struct image *image, struct error *error)
{
    struct image picture;
    bool ok = image_create(&picture,
                           (struct image_shape){page->texture.width, page->texture.height,
                                                image->shape.layout},
                           error) &&
              page_decode(page, &picture, error);
    if (ok)
        region_copy_out(page->region, &picture, image);
    image_destroy(&picture);
    return ok;
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    const struct bmfont *font = document->font.pixels.sheet_layout;
    uint32_t plane = sheet / font->page_count;
    const struct page *page = &font->pages[sheet % font->page_count];
    if (!(page->region ? decode_region : page_decode)(page, image, error))
        return false;
    for (size_t i = 0; plane != WHOLE && i < image_area(image); i++) {
        struct rgba all = image_nth(image, i);
        const uint8_t channels[] = {
            [BLUE] = all.b, [GREEN] = all.g, [RED] = all.r, [ALPHA] = all.a};
        pixel_store(image_at(image, i, 0), image->shape.layout,
                    (struct rgba){255, 255, 255, channels[plane]});
    }
    return true;
}

static void describe(struct document *document, const struct bmfont *font, const char *basis)
{
    struct buffer *details = &document->details;
    field_begin(details, "pages");
    for (uint32_t i = 0; i < font->page_count; i++)
        buffer_printf(details, "%s%s", font->pages[i].name ? font->pages[i].name : "",
                      i + 1 < font->page_count ? ", " : "\n");
    field_text(details, "pages_basis", basis);
    const struct page *first = font->pages;
    if (first->region) {
        const char *atlas = document->companions.items[first->region->companion].name;
        field_text(details, "atlas", document_quote(document, atlas, strlen(atlas)));
        struct box box = region_box(first->region);
        buffer_printf(details, "atlas_region: %d,%d,%d,%d\n", box.left, box.top, box_width(box),
                      box_height(box));
    }
    /* A smaller page is only cropped. A larger one may be shared, at an offset that only the game
     * knows. */
    if (font->stated_width > 0 && font->stated_height > 0 &&
        ((int)first->width > font->stated_width || (int)first->height > font->stated_height))
        document->font.doubt = document_printf(
            document,
            "has a page of %u x %u, but says %d x %d; if its glyphs look wrong, the game "
            "draws them from another part of that picture",
            first->width, first->height, font->stated_width, font->stated_height);
    field_text(details, "doubt", document->font.doubt);
    field_text(details, "sheet_format",
               font->pages->kind != PAGE_MISSING ? font->pages->texture.format->name : NULL);
    field_number(details, "sheet_width", document->font.pixels.sheet_width);
    field_number(details, "sheet_height", document->font.pixels.sheet_height);
}

void bmfont_find_pages(struct parser *parser, struct bmfont *font, const char *const *paths)
{
    struct document *document = parser->document;
    struct font_pixels pixels = {.is_alpha_only = true,
                                 .decode_sheet = decode_sheet,
                                 .sheet_layout = font,
                                 .atlas_count =
                                     font->page_count * (font->is_packed ? PLANE_COUNT : 1)};
    const char *basis = find_files(parser, font, paths);
    uint64_t packed_area = 0;
    for (uint32_t i = 0; i < font->page_count; i++) {
        const struct page *page = &font->pages[i];
        if (page->kind == PAGE_MISSING) {
            pixels.atlas_count = 0;
            continue;
        }
        pixels.is_alpha_only &= page_is_coverage(page);
        pixels.sheet_width = (uint32_t)max_u64(pixels.sheet_width, page->width);
        pixels.sheet_height = (uint32_t)max_u64(pixels.sheet_height, page->height);
        packed_area += page->region ? (uint64_t)page->texture.width * page->texture.height : 0;
    }
    pixels.layout = pixels.is_alpha_only ? LAYOUT_GREY_ALPHA : LAYOUT_RGBA;
    if (pixels.sheet_width == 0 ||
        !image_check_size(pixels.sheet_width, pixels.sheet_height, NO_OFFSET, &document->error))
        return;
    if ((uint64_t)pixels.sheet_width * pixels.sheet_height * font->page_count + packed_area >
        LIMIT_PAGE_PIXELS) {
        fail_limit(&document->error, NO_OFFSET,
                   "its pages have an area above the limit of %ju pixels",
                   (uintmax_t)LIMIT_PAGE_PIXELS);
        return;
    }
    document->font.pixels = pixels;
    describe(document, font, basis);
}
