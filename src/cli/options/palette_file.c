/* The `palette` option's file: GIMP, JASC, RIFF, Adobe's .act, or 768 bytes of RGB. */
#include "cli/options/user_files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "base/numbers.h"
#include "image/texel.h"
#include "text/text_file.h"

enum {
    RAW_SIZE = 3 * PALETTE_SIZE,
    ACT_SIZE = RAW_SIZE + 4, /* with a count and a transparent index */
    RIFF_HEADER = 12,
    CHUNK_HEADER = 8,
    JASC_SETTINGS = 2 /* a version and a count */
};

/* DOS games store 6 bits a channel. Only the absence of larger values tells. */
static void read_raw(const uint8_t *bytes, size_t size, struct palette *palette)
{
    bool is_six_bit = size == RAW_SIZE;
    for (size_t i = 0; i < RAW_SIZE; i++)
        is_six_bit &= bytes[i] < 64;
    for (size_t i = 0; i < PALETTE_SIZE; i++)
        (is_six_bit ? &texel_rgb_vga : &texel_rgb8)->decode(bytes, i, &palette->colours[i]);
}

static bool is_riff(const struct buffer *file)
{
    return file->size >= RIFF_HEADER && memcmp(file->bytes, "RIFF", 4) == 0 &&
           memcmp(file->bytes + 8, "PAL ", 4) == 0;
}

/* Its `data` chunk has a version, a count, and four bytes for each colour. */
static bool read_riff(const struct buffer *file, struct palette *palette, struct error *error)
{
    uint64_t at = RIFF_HEADER;
    while (at + CHUNK_HEADER <= file->size && memcmp(file->bytes + at, "data", 4) != 0)
        at += CHUNK_HEADER + round_up(load_u32le(file->bytes + at + 4), 2);
    at += CHUNK_HEADER + 4;
    size_t count = at <= file->size ? load_u16le(file->bytes + at - 2) : 0;
    if (count == 0 || at + 4 * count > file->size)
        return fail_input(error, "it is a RIFF palette whose colours are cut off");
    for (size_t i = 0; i < min_u64(count, PALETTE_SIZE); i++) {
        const uint8_t *colour = file->bytes + at + 4 * i;
        palette->colours[i] = (struct rgba){colour[0], colour[1], colour[2], 255};
    }
    return true;
}

static bool read_colour(const char *line, struct rgba *colour)
{
    uint8_t channels[3];
    for (size_t i = 0; i < sizeof channels; i++) {
        char *end;
        long value = strtol(line, &end, 10);
        if (end == line || value < 0 || value > UINT8_MAX ||
            (*end && !isspace((unsigned char)*end)))
            return false;
        channels[i] = (uint8_t)value;
        line = end;
    }
    *colour = (struct rgba){channels[0], channels[1], channels[2], 255};
    return true;
}

static bool is_setting(const char *line)
{
    return isalpha((unsigned char)*line) && strchr(line, ':');
}

/* Fails with ENOEXEC if it has neither GIMP's title nor JASC's. */
static bool read_text(struct buffer *text, struct palette *palette, struct error *error)
{
    size_t count = 0;
    size_t at = 0;
    size_t settings_left = 0;
    bool has_title = false;
    const char *line;
    for (size_t number = 1; (line = text_file_next_line(text, &at)); number++) {
        struct rgba colour;
        if (!*line || *line == '#' || (has_title && is_setting(line)))
            continue;
        if (!has_title) {
            settings_left = strcasecmp(line, "JASC-PAL") == 0 ? JASC_SETTINGS : 0;
            has_title = settings_left > 0 || strcasecmp(line, "GIMP Palette") == 0;
            if (!has_title)
                break;
        } else if (read_colour(line, &colour)) {
            settings_left = 0;
            if (count < PALETTE_SIZE)
                palette->colours[count++] = colour;
        } else if (settings_left-- == 0) {
            return fail_input(error, "line %zu is not three numbers from 0 to 255", number);
        }
    }
    if (!has_title)
        return fail_system(error, ENOEXEC,
                           "it is neither a GIMP palette (.gpl), a JASC or RIFF .pal, nor a .pal "
                           "or .act file of %d or %d bytes",
                           RAW_SIZE, ACT_SIZE);
    return count > 0 || fail_input(error, "it holds no colours");
}

/* A text may happen to have a raw palette's size, so its title is looked for first. */
static bool read_text_or_raw(struct buffer *file, struct palette *palette, struct error *error)
{
    uint8_t raw[RAW_SIZE];
    size_t size = file->size;
    bool may_be_raw = size == RAW_SIZE || size == ACT_SIZE;
    if (may_be_raw)
        memcpy(raw, file->bytes, sizeof raw);
    struct error as_text = {0};
    if (text_file_decode(file, NULL, &as_text) && read_text(file, palette, &as_text))
        return true;
    if (!may_be_raw || as_text.code == EINVAL)
        return fail_with(error, &as_text);
    read_raw(raw, size, palette);
    return true;
}

bool palette_file_parse(struct buffer *bytes, struct palette *palette, struct error *error)
{
    for (size_t i = 0; i < PALETTE_SIZE; i++)
        palette->colours[i] = (struct rgba){0, 0, 0, 255};
    bool ok =
        is_riff(bytes) ? read_riff(bytes, palette, error) : read_text_or_raw(bytes, palette, error);
    palette->colours[0].a = 0;
    return ok;
}
