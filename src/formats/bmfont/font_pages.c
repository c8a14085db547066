/* Finds a BMFont's pages, and shows them as the font's sheets. */
#include <strings.h>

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
    BY_STEM = 1,
    BY_OWN_STEM,
    IN_OTHER_CASE,
    AS_NAMED
};

struct page_names {
    const char *named; /* the last part of the path */
    const char *descriptor;
    uint32_t number;
    bool is_only_page;
};

static size_t stem_size(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? (size_t)(dot - name) : strlen(name);
}

/* Many fonts name no page, or one that was renamed or converted. Their games go by the stem. */
static int rank_page(const char *name, const void *context)
{
    const struct page_names *names = context;
    if (strcasecmp(name, names->named) == 0)
        return strcmp(name, names->named) == 0 ? AS_NAMED : IN_OTHER_CASE;
    if (!has_extension(name, ".png") && !has_extension(name, ".tga") &&
        !has_extension(name, ".dds"))
        return 0;
    size_t size = stem_size(name);
    size_t own_size = stem_size(names->descriptor);
    if (size >= own_size && strncasecmp(name, names->descriptor, own_size) == 0) {
        char *end = NULL;
        const char *rest = name + own_size;
        if (size == own_size ? names->is_only_page
                             : *rest == '_' && strtoul(rest + 1, &end, 10) == names->number &&
                                   end == name + size && end > rest + 1)
            return size == own_size ? BY_OWN_STEM : BY_STEM;
    }
    return size > 0 && size == stem_size(names->named) && strncasecmp(name, names->named, size) == 0
               ? BY_STEM
               : 0;
}

/* Returns whether the page was taken for its stem alone. */
static bool find_page(struct parser *parser, struct bmfont *font, uint32_t number,
                      const char *stated)
{
    struct document *document = parser->document;
    struct page *page = &font->pages[number];
    char *path = arena_text(&document->arena, stated, strlen(stated), &document->error);
    if (!path)
        return false;
    for (char *slash = strchr(path, '\\'); slash; slash = strchr(slash, '\\'))
        *slash = '/';
    char *last = strrchr(path, '/');
    bool is_relative = last && *path != '/' && !strchr(path, ':');
    if (last)
        *last = '\0';
    struct page_names names = {last ? last + 1 : path, parser->file_name, number,
                               font->page_count == 1};
    page->source = parser->neighbours->add_companion(
        parser->neighbours, document,
        (struct wanted_file){rank_page, &names, is_relative ? path : NULL});
    const char *name = page->source ? document->companions.items[number].name : stated;
    page->name = document_quote(document, name, strlen(name));
    if (!page->name)
        return false;
    if (!page->source)
        return fail_incomplete(&document->error, NO_OFFSET,
                               "its page %u is not beside it; looked for %.200s%sa PNG, TGA or DDS "
                               "with the font's own name",
                               number, page->name, *stated ? " and for " : "");
    page_open(page, &document->error);
    return rank_page(name, &names) < IN_OTHER_CASE;
}

uint32_t bmfont_sheet_of(const struct bmfont *font, uint32_t page, uint32_t channel)
{
    for (uint32_t plane = BLUE; font->is_packed && plane <= ALPHA; plane++)
        if (channel == 1U << (plane - BLUE))
            return plane * font->page_count + page;
    return page;
}

static bool decode_sheet(const struct document *document, uint32_t sheet, struct image *image,
                         struct error *error)
{
    const struct bmfont *font = document->font.pixels.sheet_layout;
    uint32_t plane = sheet / font->page_count;
    if (!page_decode(&font->pages[sheet % font->page_count], image, error))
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

static void describe(struct document *document, const struct bmfont *font, bool has_guessed)
{
    struct buffer *details = &document->details;
    field_begin(details, "pages");
    for (uint32_t i = 0; i < font->page_count; i++)
        buffer_printf(details, "%s%s", font->pages[i].name ? font->pages[i].name : "",
                      i + 1 < font->page_count ? ", " : "\n");
    field_text(details, "pages_basis", has_guessed ? "stem" : NULL);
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
    bool has_guessed = false;
    for (uint32_t i = 0; i < font->page_count && document->companions.count == i; i++) {
        has_guessed |= find_page(parser, font, i, paths[i] ? paths[i] : "");
        const struct page *page = &font->pages[i];
        if (page->kind == PAGE_MISSING) {
            pixels.atlas_count = 0;
            continue;
        }
        pixels.is_alpha_only &= page_is_coverage(page);
        pixels.sheet_width = (uint32_t)max_u64(pixels.sheet_width, page->texture.width);
        pixels.sheet_height = (uint32_t)max_u64(pixels.sheet_height, page->texture.height);
    }
    pixels.layout = pixels.is_alpha_only ? LAYOUT_GREY_ALPHA : LAYOUT_RGBA;
    if (pixels.sheet_width == 0 ||
        !image_check_size(pixels.sheet_width, pixels.sheet_height, NO_OFFSET, &document->error))
        return;
    if ((uint64_t)pixels.sheet_width * pixels.sheet_height * font->page_count > LIMIT_PAGE_PIXELS) {
        fail_limit(&document->error, NO_OFFSET,
                   "its pages have an area above the limit of %ju pixels",
                   (uintmax_t)LIMIT_PAGE_PIXELS);
        return;
    }
    document->font.pixels = pixels;
    describe(document, font, has_guessed);
}
