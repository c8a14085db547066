/* ZSoft PCX pages, of 8 bits in one, three or four planes. See docs/layouts/bmfont.md. */
#include "base/store.h"
#include "formats/bmfont/page.h"

enum {
    PCX_WINDOW = 4, /* left, top, right and bottom, all inclusive */
    PCX_PLANES = 65,
    PCX_ROW_BYTES = 66,
    PCX_RUN = 0xC0,
    PCX_LONGEST_RUN = 0x3F,
    PCX_PALETTE_BYTES = 768 /* at the end of the file */
};

/* A TGA may start with 0A too, but then has no palette flag of 2 or more. */
bool pcx_starts(struct reader *in)
{
    if (!reader_has(in, 0, PCX_HEADER))
        return false;
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, 4);
    return header[0] == 0x0A && header[1] >= 2 && header[1] <= 5 && header[2] == 1;
}

void pcx_open(struct reader *in, struct page *page)
{
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, PCX_HEADER);
    const uint8_t *window = header + PCX_WINDOW;
    unsigned planes = header[PCX_PLANES];
    page->texture.width = (uint32_t)max_int(0, load_u16le(window + 4) - load_u16le(window) + 1);
    page->texture.height =
        (uint32_t)max_int(0, load_u16le(window + 6) - load_u16le(window + 2) + 1);
    page->texels_at = PCX_HEADER;
    page->is_run_length = true;
    page->changes_type = planes == 1;
    if (header[3] == 8 && load_u16le(header + PCX_ROW_BYTES) >= page->texture.width &&
        (planes == 1 || planes == 3 || planes == 4))
        page->texture.format = planes == 4 ? &texel_rgba8 : &texel_rgb8;
}

/* A run may go on into the next row. */
struct runs {
    const uint8_t *at;
    const uint8_t *end;
    unsigned left;
    uint8_t value;
};

static bool read_row(struct runs *runs, uint8_t *row, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        while (runs->left == 0) {
            bool is_run = runs->at < runs->end && *runs->at >= PCX_RUN;
            if (runs->end - runs->at <= is_run)
                return false;
            runs->left = is_run ? *runs->at++ & PCX_LONGEST_RUN : 1;
            runs->value = *runs->at++;
        }
        row[i] = runs->value;
        runs->left--;
    }
    return true;
}

bool pcx_unpack(const struct page *page, const struct buffer *file, struct buffer *texels)
{
    size_t tail = page->changes_type ? PCX_PALETTE_BYTES : 0;
    if (file->size < PCX_HEADER + tail)
        return false;
    size_t planes = file->bytes[PCX_PLANES];
    size_t row_bytes = load_u16le(file->bytes + PCX_ROW_BYTES);
    struct runs runs = {file->bytes + PCX_HEADER, file->bytes + file->size - tail};
    uint8_t *row = calloc(planes, row_bytes);
    bool ok = row;
    texels->failed |= !row;
    for (uint32_t y = 0; ok && y < page->texture.height; y++) {
        ok = read_row(&runs, row, planes * row_bytes);
        for (size_t x = 0; ok && x < page->texture.width; x++) {
            uint8_t texel[4];
            for (size_t plane = 0; plane < planes; plane++)
                texel[plane] = row[plane * row_bytes + x];
            buffer_append(texels, planes == 1 ? runs.end + 3 * (size_t)row[x] : texel,
                          max_u64(3, planes));
        }
    }
    free(row);
    return ok;
}

static void pack_row(const uint8_t *first, size_t step, size_t width, struct buffer *file)
{
    for (size_t x = 0, run = 1; x < width; x += run) {
        uint8_t value = first[x * step];
        for (run = 1; run < PCX_LONGEST_RUN && x + run < width && first[(x + run) * step] == value;)
            run++;
        if (run > 1 || value >= PCX_RUN)
            buffer_append_char(file, (char)(PCX_RUN | run));
        buffer_append_char(file, (char)value);
    }
    /* A row has an even number of bytes. */
    buffer_append_zeros(file, width % 2);
}

void pcx_pack(struct texture texture, const struct buffer *texels, struct buffer *file)
{
    size_t planes = texture.format->bits / 8;
    buffer_patch_uint(file, PCX_WINDOW, 8,
                      (uint64_t)(texture.height - 1) << 48 | (uint64_t)(texture.width - 1) << 32,
                      false);
    buffer_patch_uint(file, PCX_PLANES, 1, planes, false);
    buffer_patch_uint(file, PCX_ROW_BYTES, 2, texture.width + texture.width % 2, false);
    for (size_t y = 0; y < texture.height; y++)
        for (size_t plane = 0; plane < planes; plane++)
            pack_row(texels->bytes + y * texture.width * planes + plane, planes, texture.width,
                     file);
}
