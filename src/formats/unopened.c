#include "formats/unopened.h"

#include "formats/format.h"

#define USE_DOLPHIN "extract its files with Dolphin"
#define DUMP_ROMFS "it is encrypted, so dump its RomFS"
#define UNPACK_IT "unpack it first"
#define WII_MAGIC "\x5D\x1C\x9E\xA3"
#define BYTES(literal) .bytes = (literal), .size = sizeof(literal) - 1

enum {
    BINARY_SAMPLE = 32,
    RVZ_DISC_HEAD = 0x58
};

struct signature {
    const struct unopened *file;
    uint64_t offset;
    const char *bytes;
    size_t size;
    const char *start;     /* if the file must also start so */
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
static const struct unopened yay0 = {"a Yay0 stream", UNPACK_IT};
static const struct unopened rfrm = {"a later Retro Studios file (RFRM)",
                                     "only the formats of the GameCube and Wii games are read"};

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
    {&yay0, BYTES("Yay0")},
    {&rfrm, BYTES("RFRM")},
};

/* Some signatures are ordinary words. A header goes on with numbers, and so with a zero byte. */
static bool goes_on_as_binary(struct reader *in)
{
    size_t size = reader_available(in, in->position, BINARY_SAMPLE);
    return memchr(read_span(in, size), 0, size);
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
            goes_on_as_binary(in))
            return signature->file;
    }
    return NULL;
}
