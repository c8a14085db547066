/*
 * 3DSX, a homebrew program for the 3DS, which may have a RomFS at its end.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/nintendo/romfs.h"

enum {
    HEADER_SIZE_AT = 4,
    ROMFS_POINTER = 0x28,
    EXTENDED_HEADER = 0x2C
};

/* 0 if there is none. */
static uint32_t find_romfs(struct reader *in)
{
    reader_seek(in, HEADER_SIZE_AT);
    if (read_u16(in) < EXTENDED_HEADER)
        return 0;
    reader_seek(in, ROMFS_POINTER);
    return read_u32(in);
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    uint32_t at = reader_has_tag(in, 0, "3DSX") ? find_romfs(in) : 0;
    return at != 0 && !romfs_is_empty(in, at, reader_available(in, at, UINT64_MAX));
}

static void parse(struct parser *parser)
{
    romfs_read(parser, find_romfs(&parser->in));
}

const struct format format_nintendo_3dsx = {
    .name = "3DSX",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .takes_loose_files = true,
};
