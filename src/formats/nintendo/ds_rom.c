/*
 * A Nintendo DS cartridge: a header that is known by its checksums, and the DS file system.
 * The layout is in docs/layouts/images.md.
 */
#include "formats/nintendo/nitro.h"

enum {
    TITLE_SIZE = 12,
    GAME_CODE_SIZE = 4,
    LOGO_CRC = 0xCF56,
    HEADER_AREA = 0x4000
};

uint16_t ds_rom_header_crc(const uint8_t header[static DS_ROM_CRC])
{
    unsigned crc = 0xFFFF;
    for (size_t i = 0; i < DS_ROM_CRC; i++) {
        crc ^= header[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    return (uint16_t)crc;
}

/*
 * Homebrew may have only one of the checksums. With both, it is a ROM even if it is cut short,
 * unless it ends before any content: then it is the header of an unpacked ROM.
 */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    reader_seek(in, DS_ROM_POINTERS);
    struct nitro_tables tables = nitro_read_pointers(in);
    if (tables.file_count == 0 || tables.extents_at < DS_ROM_HEADER)
        return false;
    bool has_tables =
        reader_has(in, tables.names_at, tables.names_size) &&
        reader_has(in, tables.extents_at, (uint64_t)tables.file_count * NITRO_EXTENT_SIZE);
    if (!has_tables && in->size <= HEADER_AREA && tables.names_at >= in->size)
        return false;
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, DS_ROM_HEADER);
    bool has_logo = load_u16le(header + DS_ROM_LOGO_CRC) == LOGO_CRC;
    if (!reader_ok(in) || has_logo == has_tables)
        return has_logo;
    return load_u16le(header + DS_ROM_CRC) == ds_rom_header_crc(header);
}

static void parse(struct parser *parser)
{
    struct reader *in = &parser->in;
    struct document *document = parser->document;
    field_text(&document->details, "title",
               document_quote(document, read_span(in, TITLE_SIZE), TITLE_SIZE));
    field_text(&document->details, "game_code",
               document_quote(document, read_span(in, GAME_CODE_SIZE), GAME_CODE_SIZE));
    reader_seek(in, DS_ROM_POINTERS);
    struct nitro_tables tables = nitro_read_pointers(in);
    if (reader_check(in, "the header"))
        nitro_read_files(parser, &tables);
}

const struct format format_nintendo_ds_rom = {
    .name = "DS ROM",
    .kind = DOCUMENT_ARCHIVE,
    .probe = probe,
    .parse = parse,
    .rebuild_archive = ds_rom_rebuild,
};
