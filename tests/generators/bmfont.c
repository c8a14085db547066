#include "generators/bmfont.h"

#include <png.h>
#include <stdio.h>

#include "generators/edits.h"

struct layout {
    const struct face *face;
    struct bmfont_style style;
    int cell, columns, width, height;
};

static struct blob *page_file(const struct layout *layout, const struct rgba *pixels)
{
    int width = layout->width;
    int height = layout->height;
    int form = layout->style.page_form;
    struct blob *out = blob_new(LITTLE);
    if (form == IN_PNG)
        return png_of(
            &(struct image){{(uint32_t)width, (uint32_t)height, LAYOUT_RGBA}, (uint8_t *)pixels});
    if (form == IN_GREY_PNG) {
        uint16_t *samples = scratch((size_t)width * (size_t)height, sizeof *samples);
        for (int i = 0; i < width * height; i++)
            samples[i] = pixels[i].a;
        return write_png(width, height, samples, (struct png_style){PNG_COLOR_TYPE_GRAY, 8});
    }
    if (form == IN_DDS) {
        put_text(out, "DDS ");
        put(out, "4444444", 124, 0x100F, height, width, 4 * (int64_t)width, 0, 0);
        put_zeros(out, 44);
        put(out, "444444444", 32, 0x41, 0, 32, 0xFF0000, 0xFF00, 0xFF, 0xFF000000, 0x1000);
        put_zeros(out, 16);
    } else {
        put(out,
            "111414"
            "2211",
            0, 0, form == IN_TGA ? 2 : 10, 0, 0, 0, width, height, 32, 0);
    }
    for (int i = 0; i < width * height; i++) {
        struct rgba pixel =
            pixels[form == IN_DDS ? i : (height - 1 - i / width) * width + i % width];
        if (form == IN_RUN_LENGTH_TGA)
            put_number(out, 1, i % 2 ? 0x80 : 0);
        put(out, "1111", pixel.b, pixel.g, pixel.r, pixel.a);
    }
    return out;
}

static struct blob *draw_page(const struct layout *layout, int page)
{
    struct rgba *pixels = scratch((size_t)layout->width * (size_t)layout->height, sizeof *pixels);
    for (int i = page; i < layout->face->glyph_count; i += layout->style.page_count) {
        const struct face_glyph *glyph = &layout->face->glyphs[i];
        int slot = i / layout->style.page_count;
        int corner =
            (slot / layout->columns * layout->width + slot % layout->columns) * layout->cell;
        for (int at = 0; at < glyph->width * glyph->height; at++)
            pixels[corner + at / glyph->width * layout->width + at % glyph->width] =
                glyph->pixels[at];
    }
    return page_file(layout, pixels);
}

/* `keys` are joined by spaces, and `sizes` has a digit for each. */
static void put_record(struct blob *out, int form, const char *tag, const char *keys,
                       const char *sizes, const int64_t *values)
{
    static const char *const openers[] = {
        [AS_TEXT] = "", [AS_XML] = "  <", [AS_JSON] = "{\"tag\": \""};
    static const char *const closers[] = {
        [AS_TEXT] = "\r\n", [AS_XML] = "/>\n", [AS_JSON] = "},\n"};
    char text[80];
    if (form == AS_BINARY) {
        put_numbers(out, sizes, values, strlen(sizes));
        return;
    }
    put_text(out, openers[form]);
    put_text(out, tag);
    put_text(out, form == AS_JSON ? "\"" : "");
    for (; *keys; keys += strspn(keys, " ")) {
        int size = (int)strcspn(keys, " ");
        snprintf(text, sizeof text,
                 form == AS_TEXT  ? " %.*s=%jd"
                 : form == AS_XML ? " %.*s=\"%jd\""
                                  : ", \"%.*s\": %jd",
                 size, keys, (intmax_t)*values++);
        put_text(out, text);
        keys += size;
    }
    put_text(out, closers[form]);
}

/* Wraps the records of one kind as the form wants them. */
static void put_section(struct blob *out, int form, int block, int count, struct blob *records)
{
    static const char *const names[] = {"", "info", "common", "pages", "chars", "kernings"};
    bool is_list = block >= 3;
    char text[80] = "";
    if (form == AS_BINARY)
        put(out, "14", block, here(records));
    else if (form == AS_JSON)
        snprintf(text, sizeof text, "%s\"%s\": %s", block == 1 ? "" : ",\n", names[block],
                 is_list ? "[" : "");
    else if (block > 3 || (is_list && form == AS_XML))
        snprintf(text, sizeof text, form == AS_XML ? " <%s count=\"%d\">\n" : "%s count=%d\r\n",
                 names[block], count);
    put_text(out, text);
    records->size -= form == AS_JSON && count > 0 ? 2 : 0;
    put_blob(out, records);
    snprintf(text, sizeof text, " </%s>\n", names[block]);
    put_text(out, !is_list ? "" : form == AS_XML ? text : form == AS_JSON ? "]" : "");
}

static struct blob *info_of(int form, const struct face *face)
{
    struct blob *info = blob_new(LITTLE);
    char text[200] = "";
    const char *name = face->name ? face->name : "";
    if (form == AS_BINARY) {
        put(info, "21121421", face->line_height, 0x40, 0, 100, 1, 0, 0, 0);
        put_string(info, name);
    } else {
        snprintf(text, sizeof text,
                 form == AS_TEXT
                     ? "info face=\"%s\" charset=\"\" unicode=1 padding=0,0,0,0 spacing=1,1\r\n"
                 : form == AS_XML ? "  <info face=\"%s\" unicode=\"1\"/>\n"
                                  : "{\"face\": \"%s\", \"unicode\": true, \"padding\": [0, 0]},\n",
                 name);
    }
    put_text(info, text);
    return info;
}

static struct blob *describe(const struct layout *layout, const struct file *pages)
{
    const struct face *face = layout->face;
    int form = layout->style.form;
    int page_count = layout->style.page_count;
    struct blob *lists[4] = {blob_new(LITTLE), blob_new(LITTLE), blob_new(LITTLE),
                             blob_new(LITTLE)};
    put_record(lists[0], form, "common", "lineHeight base scaleW scaleH pages packed", "2222214",
               (int64_t[]){face->line_height, face->baseline, layout->width, layout->height,
                           page_count, 0, 0});
    for (int i = 0; i < page_count; i++) {
        char text[200];
        if (form == AS_TEXT || form == AS_XML)
            snprintf(text, sizeof text,
                     form == AS_XML ? "  <page id=\"%d\" file=\"%s\"/>\n"
                                    : "page id=%d file=\"%s\"\r\n",
                     i, pages[i].name);
        else
            snprintf(text, sizeof text, form == AS_JSON ? "\"%s\",\n" : "%s", pages[i].name);
        put_bytes(lists[1], text, strlen(text) + (form == AS_BINARY));
    }
    for (int i = 0; i < face->glyph_count; i++) {
        const struct face_glyph *glyph = &face->glyphs[i];
        int x = i / page_count % layout->columns * layout->cell;
        int y = i / page_count / layout->columns * layout->cell;
        put_record(lists[2], form, "char", "id x y width height xoffset yoffset xadvance page chnl",
                   "4222222211",
                   (int64_t[]){glyph->code, x, y, glyph->width, glyph->height, glyph->left,
                               glyph->top, glyph->advance, i % page_count, 15});
    }
    for (int i = 0; i < face->pair_count; i++)
        put_record(lists[3], form, "kerning", "first second amount", "442",
                   (int64_t[]){face->pairs[i].first, face->pairs[i].second, face->pairs[i].adjust});
    struct blob *out = blob_new(LITTLE);
    put_text(out, (const char *[]){"", "<?xml version=\"1.0\"?>\n<font>\n", "BMF\3", "{"}[form]);
    put_section(out, form, 1, 1, info_of(form, face));
    const int counts[] = {1, page_count, face->glyph_count, face->pair_count};
    for (int i = 0; i < (face->pair_count > 0 ? 4 : 3); i++)
        put_section(out, form, i + 2, counts[i], lists[i]);
    put_text(out, form == AS_XML ? "</font>\n" : form == AS_JSON ? "}\n" : "");
    return out;
}

const struct file *write_bmfont(const struct face *face, struct bmfont_style style)
{
    static const char *const endings[] = {"png", "png", "tga", "tga", "dds"};
    struct layout layout = {face, style, .cell = 1, .columns = 1};
    for (int i = 0; i < face->glyph_count; i++)
        layout.cell =
            max_int(layout.cell, 1 + max_int(face->glyphs[i].width, face->glyphs[i].height));
    while (layout.columns * layout.columns * style.page_count < face->glyph_count)
        layout.columns++;
    layout.width = layout.height = layout.columns * layout.cell;
    struct file *files = scratch(4, sizeof *files);
    for (int i = 0; i < style.page_count; i++) {
        char *name = scratch(100, 1);
        snprintf(name, 100, "%sfont_%d.%s", style.folder ? style.folder : "", i,
                 endings[style.page_form]);
        files[1 + i] = (struct file){name, draw_page(&layout, i)};
    }
    files[0] = (struct file){"font.fnt", describe(&layout, files + 1)};
    return files;
}
