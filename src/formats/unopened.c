#include "formats/unopened.h"

#include <stdio.h>

#include "formats/format.h"

#define USE_DOLPHIN "extract its files with Dolphin"
#define DUMP_ROMFS "it is encrypted, so dump its RomFS"
#define UNPACK_IT "unpack it first"
#define EXPORT_IT "export it as a BMFont with a tool for that game"
#define WII_MAGIC "\x5D\x1C\x9E\xA3"
#define BYTES(literal) .bytes = (literal), .size = sizeof(literal) - 1

enum {
    BINARY_SAMPLE = 32,
    WORD_SAMPLE = 512,
    RVZ_DISC_HEAD = 0x58
};

struct signature {
    const struct unopened *file;
    uint64_t offset;
    const char *bytes;
    size_t size;
    const char *start;     /* if the file must also start so */
    const char *word;      /* if the head must also hold this */
    const char *in_name;   /* or the name, in any letter case */
    const char *extension; /* if the bytes lie beyond the head, which is all that most files cost */
};

static const struct unopened wii_disc = {"a Wii disc", USE_DOLPHIN};
const struct unopened unopened_large_stream = {"a compressed file beyond the limits on one stream",
                                               UNPACK_IT};
static const struct unopened wbfs = {"a Wii disc in WBFS form", USE_DOLPHIN};
static const struct unopened wia = {"a WIA disc image", "convert it to RVZ with Dolphin"};
static const struct unopened chd = {"a CHD disc image", "convert it with `chdman extractcd`"};
static const struct unopened cso = {"a CSO disc image", "convert it to an ISO"};
static const struct unopened xci = {"a Switch cartridge (XCI)", DUMP_ROMFS};
static const struct unopened nsp = {"a Switch package (NSP)", DUMP_ROMFS};
static const struct unopened seven_zip = {"a 7z archive", UNPACK_IT};
static const struct unopened rar = {"a RAR archive", UNPACK_IT};
static const struct unopened tar = {"a tar archive", UNPACK_IT};
static const struct unopened yay0 = {"a Yay0 stream", UNPACK_IT};
static const struct unopened rfrm = {"a later Retro Studios file (RFRM)",
                                     "only the formats of the GameCube and Wii games are read"};

static const struct unopened udf = {"a UDF disc",
                                    "mount it with the system's udf driver and open that folder"};

static const struct unopened outline = {
    "an outline font", "edit it in a font editor, or draft from it with --from", true};
static const struct unopened bfttf = {"a scrambled outline font (BFTTF)",
                                      "unscramble it, and edit it in a font editor", true};
static const struct unopened sprite_font = {"an XNA SpriteFont", EXPORT_IT, true};
static const struct unopened packed_xnb = {"a compressed XNB file that may be a font", EXPORT_IT,
                                           true};
static const struct unopened level5 = {"a Level-5 font (XF)", EXPORT_IT, true};
static const struct unopened gfd = {"an MT Framework font (GFD)", EXPORT_IT, true};
static const struct unopened pgf = {"a PSP font (PGF)", EXPORT_IT, true};
static const struct unopened ntx = {"a Switch font texture (NTX)", EXPORT_IT, true};
static const struct unopened other_fon = {"a FON of strokes, or a 32-bit one", "convert it to BDF",
                                          true};

static const struct signature signatures[] = {
    {&wii_disc, .offset = 0x18, BYTES(WII_MAGIC)},
    {&wii_disc, .offset = RVZ_DISC_HEAD + 0x18, BYTES(WII_MAGIC), .start = "RVZ\x01"},
    {&wbfs, BYTES("WBFS")},
    {&wia, BYTES("WIA\x01")},
    {&chd, BYTES("MComprHD")},
    {&cso, BYTES("CISO\0\0\0\0")},
    {&cso, BYTES("CISO\x18\0\0\0")},
    {&xci, .offset = 0x100, BYTES("HEAD")},
    {&xci, .offset = 0x1100, BYTES("HEAD"), .extension = ".xci"},
    {&nsp, BYTES("PFS0")},
    {&seven_zip, BYTES("7z\xBC\xAF\x27\x1C")},
    {&rar, BYTES("Rar!\x1A\x07")},
    {&tar, .offset = 257, BYTES("ustar")},
    {&tar,
     BYTES("\xFD"
           "7zXZ\0"),
     .in_name = ".tar"},
    {&tar,
     BYTES("\xFD"
           "7zXZ\0"),
     .extension = ".txz"},
    {&tar, .offset = 4, BYTES("1AY&SY"), .start = "BZh", .in_name = ".tar"},
    {&tar, .offset = 4, BYTES("1AY&SY"), .start = "BZh", .in_name = ".tbz"},
    {&yay0, BYTES("Yay0")},
    {&rfrm, BYTES("RFRM")},
    {&udf, .offset = 0x8001, BYTES("BEA01"), .extension = ".iso"},
    {&udf, .offset = 0x9001, BYTES("BEA01"), .extension = ".iso"},
    {&udf, .offset = 0x9801, BYTES("BEA01"), .extension = ".iso"},
    {&udf, .offset = 0xA001, BYTES("BEA01"), .extension = ".iso"},
    {&outline, BYTES("\0\1\0\0\0"), .word = "cmap"},
    {&outline, BYTES("OTTO"), .word = "cmap"},
    {&outline, BYTES("ttcf")},
    {&outline, BYTES("wOFF")},
    {&outline, BYTES("wOF2")},
    {&bfttf, BYTES("\x36\xF8\x1A\x1E")},
    {&bfttf, BYTES("\xF3\x68\xDE\xC1")},
    {&bfttf, BYTES("\xD9\x9B\x87\x1A")},
    {&sprite_font, BYTES("XNB"), .word = "SpriteFontReader"},
    {&packed_xnb, .offset = 4, BYTES("\5\x80"), .start = "XNB", .in_name = "font"},
    {&packed_xnb, .offset = 4, BYTES("\5\x81"), .start = "XNB", .in_name = "font"},
    {&level5, BYTES("XPCK"), .word = "FNT.bin"},
    {&gfd, BYTES("GFD\0")},
    {&gfd, BYTES("\0DFG")},
    {&pgf, .offset = 4, BYTES("PGF0")},
    {&ntx, .offset = 16, BYTES("HBvN"), .start = "DFvN", .in_name = "font"},
    {&other_fon, BYTES("MZ"), .extension = ".fon"},
};

/* Some signatures are ordinary words. A header goes on with numbers, and so with a zero byte. */
static bool goes_on_as_binary(struct reader *in)
{
    size_t size = reader_available(in, in->position, BINARY_SAMPLE);
    return memchr(read_span(in, size), 0, size);
}

static bool has_word(struct reader *in, const char *word)
{
    size_t size = min_u64(in->size, WORD_SAMPLE);
    reader_seek(in, 0);
    return memmem(read_span(in, size), size, word, strlen(word));
}

/* An extracted disc keeps its header, as sys/boot.bin and disc/header.bin. */
static bool is_disc_header(struct reader *in)
{
    return reader_ends_at(in, 0x440) || reader_ends_at(in, 0x100);
}

const struct unopened *unopened_probe(struct reader *in, const char *file_name)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        const struct signature *signature = &signatures[i];
        if (signature->extension && !has_extension(file_name, signature->extension))
            continue;
        reader_restart(in);
        if (signature->start && !reader_has_tag(in, 0, signature->start))
            continue;
        if (reader_matches(in, signature->offset, signature->bytes, signature->size) &&
            (signature->word ? has_word(in, signature->word)
                             : signature->file == &bfttf ||
                                   (signature->file == &tar && signature->offset < BINARY_SAMPLE) ||
                                   goes_on_as_binary(in)) &&
            (!signature->in_name || strcasestr(file_name, signature->in_name)))
            return signature->file == &wii_disc && is_disc_header(in) ? NULL : signature->file;
    }
    return NULL;
}

struct error_text unopened_describe(const struct unopened *file)
{
    struct error_text text;
    snprintf(text.line, sizeof text.line, "is %s, which is not opened: %s", file->what,
             file->remedy);
    return text;
}
