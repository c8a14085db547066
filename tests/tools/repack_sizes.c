/*
 * repack-sizes FOLDER: packs the content of every stream below FOLDER again, at any depth, and
 * prints both sizes and the speed. It fails if a stream grows by more than 2%, or comes out
 * differently, or if there is none.
 */
#include <err.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/patchwork.h"
#include "codecs/stream.h"
#include "codecs/stream_source.h"
#include "formats/parse.h"
#include "formats/rebuild/repack.h"

#define MOST_GROWTH 1.02

static struct cache *cache;
static unsigned streams;
static unsigned failures;
static double packed_bytes;
static double packing_seconds;

static struct buffer load(struct source *source)
{
    struct error error = {0};
    struct source_end end;
    struct buffer bytes = {0};
    if (!source_find_end(source, &end, &error) ||
        !source_append_to(&bytes, source, 0, end.size, &error))
        errx(1, "%s", error_describe(&error).line);
    return bytes;
}

static bool unpacks_to(struct source *packed, const struct codec *codec,
                       const struct buffer *content)
{
    struct error error = {0};
    struct reader in;
    struct packing packing;
    reader_init(&in, packed, &error);
    if (!stream_inspect(codec, &in, &packing))
        return false;
    struct source *stream = stream_open(packed, &packing, cache, &error);
    struct buffer bytes = load(stream);
    bool is_same =
        bytes.size == content->size && memcmp(bytes.bytes, content->bytes, bytes.size) == 0;
    buffer_free(&bytes);
    source_release(stream);
    return is_same;
}

static void check_stream(const char *path, struct source *stream, const struct packing *packing,
                         uint64_t stored_size)
{
    struct error error = {0};
    struct source_end end;
    struct source *content = source_intact_part(stream, &end, &error);
    clock_t start = clock();
    struct source *packed = content ? repack_layer(stream, content, &error) : NULL;
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (!packed)
        errx(1, "%s: %s", path, error_describe(&error).line);
    struct buffer bytes = load(content);
    double growth = (double)packed->size / (double)stored_size;
    bool is_good = growth <= MOST_GROWTH && unpacks_to(packed, packing->codec, &bytes);
    printf("%-6s %-8s %9ju to %9ju  %.3f  %6.1f MB/s  %s\n", is_good ? "ok" : "FAILED",
           packing->name, (uintmax_t)stored_size, (uintmax_t)packed->size, growth,
           (double)bytes.size / seconds / 1e6, path);
    streams++;
    failures += !is_good;
    packed_bytes += (double)bytes.size;
    packing_seconds += seconds;
    buffer_free(&bytes);
    source_release(packed);
    source_release(content);
}

static void check_file(const char *path, const struct unknown_file *file);

static void check_members(const char *path, const struct identity *identity, const char *name)
{
    static const struct format_options options;
    struct document document = {0};
    document_parse(&document, &(struct known_file){.format = identity->format,
                                                   .content = identity->content,
                                                   .name = name,
                                                   .options = &options,
                                                   .fair_share = UINT32_MAX});
    for (uint32_t i = 0; i < document.archive.count; i++) {
        const struct member *member = &document.archive.members[i];
        struct error error = {0};
        struct unknown_file file = {.stored = member_open(&document, member, cache, &error),
                                    .name = member->name,
                                    .codec = member->codec,
                                    .cache = cache,
                                    .most_unpacked = UINT64_MAX};
        struct buffer member_path = {0};
        buffer_printf(&member_path, "%s/%s", path, member->name);
        if (file.stored)
            check_file(buffer_string(&member_path), &file);
        buffer_free(&member_path);
        source_release(file.stored);
    }
    document_destroy(&document);
}

static void check_file(const char *path, const struct unknown_file *file)
{
    struct error error = {0};
    struct identity identity;
    if (identify(file, &identity, &error)) {
        struct source *stream = identity.content;
        struct source *stored;
        for (const struct packing *packing; (packing = stream_origin(stream, &stored));
             stream = stored) {
            struct source_end end;
            if (packing->codec->pack && source_find_end(stored, &end, &error))
                check_stream(path, stream, packing, end.size);
        }
        if (identity.format && identity.format->kind == DOCUMENT_ARCHIVE)
            check_members(path, &identity, file->name);
    }
    source_release(identity.content);
}

static int visit(const char *path, const struct stat *status, int type, struct FTW *place)
{
    if (type != FTW_F)
        return 0;
    struct buffer bytes = {0};
    struct error error = {0};
    size_t size = (size_t)status->st_size;
    FILE *input = fopen(path, "re");
    if (!input || fread(buffer_extend(&bytes, size), 1, size, input) != size)
        err(1, "cannot read %s", path);
    fclose(input);
    struct unknown_file file = {.stored = source_from_buffer(&bytes, &error),
                                .name = path + place->base,
                                .cache = cache,
                                .most_unpacked = UINT64_MAX};
    check_file(path, &file);
    source_release(file.stored);
    return 0;
}

int main(int count, char **words)
{
    if (count != 2)
        errx(2, "usage: repack-sizes FOLDER");
    cache = cache_create(256 * MIB);
    if (nftw(words[1], visit, 16, FTW_PHYS) != 0)
        err(1, "cannot walk %s", words[1]);
    printf("%u streams, %u failed; packed at %.1f MB/s\n", streams, failures,
           packed_bytes / packing_seconds / 1e6);
    cache_destroy(cache);
    return streams == 0 || failures > 0;
}
