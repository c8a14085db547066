/* The rules of zstd, gzip, sized zlib and IMD5. Each passes the content on. */
#include <nettle/md5.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include "loader_rules/rules.h"

#define ZSTD_MAGIC "\x28\xB5\x2F\xFD"

enum {
    LARGEST = 512 << 20,
    IMD5_HEADER = 0x20
};

static bool claims_zstd(const struct subject *file)
{
    bool starts_skippable = (field_at(file, 0, 4) & ~15U) == ZSTD_MAGIC_SKIPPABLE_START;
    return holds_tag(file, 0, ZSTD_MAGIC) || holds_tag(file, 4, ZSTD_MAGIC) || starts_skippable;
}

static void check_zstd(struct subject *file)
{
    size_t start = holds_tag(file, 4, ZSTD_MAGIC) ? 4 : 0;
    const uint8_t *frame = file->bytes + start;
    size_t frame_size = file->size - start;
    uint64_t size = ZSTD_getFrameContentSize(frame, frame_size);
    if (!demand(file, ZSTD_findFrameCompressedSize(frame, frame_size) == frame_size,
                "zstd: the file is not exactly one frame") ||
        !demand(file, size <= LARGEST, "zstd: the frame does not state its size"))
        return;
    demand(file, start == 0 || field_at(file, 0, 4) == size, "zstd: the prefix is not the size");
    uint8_t *content = malloc(size + 1);
    if (demand(file, ZSTD_decompress(content, size, frame, frame_size) == size,
               "zstd: the frame does not unpack"))
        rules_check_inner(file, content, size);
    free(content);
}

RULES(zstd, claims_zstd, check_zstd)

/* Passes the content on and returns its size. zlib checks the stream's own checksum. */
static size_t check_deflated(const struct subject *file, size_t start, int window_bits)
{
    z_stream stream = {.next_in = file->bytes + start, .avail_in = (uInt)(file->size - start)};
    uint8_t *content = NULL;
    int status = inflateInit2(&stream, window_bits);
    for (size_t room = 4096; status == Z_OK; room *= 2) {
        uint8_t *grown = realloc(content, room);
        if (!grown)
            abort();
        content = grown;
        stream.next_out = content + stream.total_out;
        stream.avail_out = (uInt)(room - stream.total_out);
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (demand(file, status == Z_STREAM_END, "deflate: the stream does not unpack"))
        rules_check_inner(file, content, stream.total_out);
    free(content);
    return stream.total_out;
}

static bool claims_gzip(const struct subject *file)
{
    return holds_tag(file, 0, "\x1F\x8B\x08") && file->size >= 18;
}

static void check_gzip(struct subject *file)
{
    size_t size = check_deflated(file, 0, MAX_WBITS + 16);
    demand(file, field_at(file, file->size - 4, 4) == size, "gzip: the last field is not the size");
}

RULES(gzip, claims_gzip, check_gzip)

/* Two bytes are no signature, so the first few must also inflate. */
static bool claims_sized_zlib(const struct subject *file)
{
    if (!holds_tag(file, 4, "\x78"))
        return false;
    uint8_t head[64];
    uLongf size = sizeof head;
    int status = uncompress(head, &size, file->bytes + 4, file->size - 4);
    return status == Z_OK || size == sizeof head;
}

/* The size is in either byte order. */
static void check_sized_zlib(struct subject *file)
{
    size_t size = check_deflated(file, 4, MAX_WBITS);
    file->big_endian = field_at(file, 0, 4) != size;
    demand(file, field_at(file, 0, 4) == size, "zlib: the prefix is not the size");
}

RULES(sized_zlib, claims_sized_zlib, check_sized_zlib)

static bool claims_imd5(const struct subject *file)
{
    return holds_tag(file, 0, "IMD5") && file->size >= IMD5_HEADER;
}

static void check_imd5(struct subject *file)
{
    file->big_endian = true;
    size_t size = file->size - IMD5_HEADER;
    uint8_t digest[MD5_DIGEST_SIZE];
    struct md5_ctx md5;
    md5_init(&md5);
    md5_update(&md5, size, file->bytes + IMD5_HEADER);
    md5_digest(&md5, sizeof digest, digest);
    demand(file, field_at(file, 4, 4) == size, "IMD5: the size is wrong");
    demand(file, memcmp(digest, file->bytes + 0x10, sizeof digest) == 0,
           "IMD5: the digest is stale");
    rules_check_inner(file, file->bytes + IMD5_HEADER, size);
}

RULES(imd5, claims_imd5, check_imd5)
