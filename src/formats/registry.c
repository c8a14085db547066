/* The list of formats. */
#include "formats/format.h"

#include <strings.h>

/* In the order of probing: long signatures first, none at all last. */
/* clang-format off */
#define FORMATS(X) \
    X(zip) \
    X(gamecube_disc) \
    X(iso9660) \
    X(nintendo_ncsd) \
    X(nintendo_ncch) \
    X(nintendo_cia) \
    X(nintendo_3dsx) \
    X(nintendo_romfs) \
    X(nintendo_narc) \
    X(nintendo_rarc) \
    X(nintendo_bfn) \
    X(ea_big) \
    X(ea_font) \
    X(ea_shpi) \
    X(ea_track) \
    X(ea_wwww) \
    X(nintendo_darc) \
    X(nintendo_font) \
    X(nintendo_sarc) \
    X(nintendo_u8) \
    X(bmfont) \
    X(desktop_bdf) \
    X(desktop_pcf) \
    X(desktop_fon) \
    X(desktop_fon_family) \
    X(redguard_font) \
    X(retro_font) \
    X(retro_pak) \
    X(retro_texture) \
    X(nintendo_ds_rom) \
    X(nintendo_utility) \
    X(desktop_fnt) \
    X(pokemon_font) \
    X(westwood_unicode_font) \
    X(westwood_font) \
    X(westwood_cell_font) \
    X(westwood_blade_runner_font) \
    X(westwood_pak) \
    X(westwood_mix)
/* clang-format on */

#define DECLARE(name) extern const struct format format_##name;
#define ADDRESS(name) &format_##name,

FORMATS(DECLARE)
static const struct format *const formats[] = {FORMATS(ADDRESS)};

enum {
    TEXT_SAMPLE = 256
};

bool has_extension(const char *file_name, const char *extension)
{
    const char *dot = strrchr(file_name, '.');
    size_t size = strlen(extension);
    return dot && strncasecmp(dot, extension, size) == 0 && (dot[size] == '\0' || dot[size] == '~');
}

/* A note that starts with "SHPI" is no archive. Every binary header has a zero or the like. */
static bool is_text(struct reader *in)
{
    size_t size = min_u64(in->size, TEXT_SAMPLE);
    const uint8_t *head = read_span(in, size);
    for (size_t i = 0; i < size; i++)
        if (head[i] < '\t' || (head[i] > '\r' && head[i] < ' ') || head[i] >= 0xFE)
            return false;
    return true;
}

const struct format *format_probe(struct reader *in, const char *file_name)
{
    reader_restart(in);
    bool is_binary = !is_text(in);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        reader_restart(in);
        if ((is_binary || formats[i]->may_be_text) && formats[i]->probe(in, file_name))
            return formats[i];
    }
    return NULL;
}
