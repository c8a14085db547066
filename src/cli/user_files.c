#include "cli/user_files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/option_values.h"
#include "pixels/texel.h"
#include "text/text_file.h"

enum {
    RAW_PALETTE_SIZE = 3 * PALETTE_SIZE
};

/* DOS games store 6 bits a channel. Only the absence of larger values tells. */
static void read_raw_palette(const uint8_t *bytes, struct palette *palette)
{
    bool is_six_bit = true;
    for (size_t i = 0; i < RAW_PALETTE_SIZE; i++)
        is_six_bit &= bytes[i] < 64;
    for (size_t i = 0; i < PALETTE_SIZE; i++)
        (is_six_bit ? &texel_rgb_vga : &texel_rgb8)->decode(bytes, i, &palette->colours[i]);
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

static bool read_gimp_palette(struct buffer *text, struct palette *palette, struct error *error)
{
    size_t count = 0;
    size_t at = 0;
    bool has_title = false;
    const char *line;
    for (size_t number = 1; (line = text_file_next_line(text, &at)); number++) {
        if (!*line || *line == '#' || (has_title && is_setting(line)))
            continue;
        if (!has_title) {
            if (!(has_title = strcasecmp(line, "GIMP Palette") == 0))
                break;
            continue;
        }
        struct rgba colour;
        if (!read_colour(line, &colour))
            return fail_system(error, EINVAL, "line %zu is not three numbers from 0 to 255",
                               number);
        if (count < PALETTE_SIZE)
            palette->colours[count++] = colour;
    }
    if (!has_title)
        return fail_system(error, ENOEXEC,
                           "it is neither a GIMP palette (.gpl) nor a .pal file of %d bytes",
                           RAW_PALETTE_SIZE);
    return count > 0 || fail_system(error, EINVAL, "it holds no colours");
}

/* A GIMP palette, or 768 bytes of RGB. Index 0 becomes transparent, and missing colours black. */
static bool load_palette(const char *path, struct palette *palette, struct error *error)
{
    struct buffer text = {0};
    struct error as_text = {0};
    uint8_t raw[RAW_PALETTE_SIZE];
    for (size_t i = 0; i < PALETTE_SIZE; i++)
        palette->colours[i] = (struct rgba){0, 0, 0, 255};
    bool ok = text_file_load(path, &text, error);
    bool may_be_raw = ok && text.size == sizeof raw;
    if (may_be_raw)
        memcpy(raw, text.bytes, sizeof raw);
    if (ok &&
        !(text_file_decode(&text, NULL, &as_text) && read_gimp_palette(&text, palette, &as_text))) {
        if (may_be_raw && as_text.code != EINVAL)
            read_raw_palette(raw, palette);
        else
            ok = fail_with(error, &as_text);
    }
    palette->colours[0].a = 0;
    buffer_free(&text);
    return ok;
}

/* A name in a legacy code page is hashed byte for byte, which is what the game did. */
static bool load_names(const char *path, struct mix_names *names, struct error *error)
{
    struct buffer text = {0};
    bool ok = text_file_load(path, &text, error) && text_file_decode(&text, NULL, error);
    if (ok && text.size > 0 && memchr(text.bytes, '\0', text.size))
        ok = fail_system(error, EINVAL, "it is not a text file; give one name per line");
    size_t at = 0;
    for (const char *line; ok && (line = text_file_next_line(&text, &at));)
        ok = !*line || mix_names_add(names, line, strlen(line), MIX_HASH_BOTH, error);
    mix_names_sort(names);
    buffer_free(&text);
    return ok;
}

bool check_codepage_option(const char *value, struct error *error)
{
    return parse_encoding(value, &value, error);
}

bool user_files_load(struct user_files *files, const struct options *options)
{
    struct error error = {0};
    const struct word_list *pages = &options->codepages;
    *files = (struct user_files){.formats.mix_names = &files->names};
    files->formats.font.codepage = pages->count ? pages->words[pages->count - 1] : NULL;
    files->formats.font.palette = options->palette ? &files->palette : NULL;
    if (options->palette && !load_palette(options->palette, &files->palette, &error))
        report_failure("use palette", options->palette, &error);
    else if (options->names && !load_names(options->names, &files->names, &error))
        report_failure("use names", options->names, &error);
    return error.kind == ERROR_NONE;
}

void user_files_free(struct user_files *files)
{
    mix_names_free(&files->names);
}
