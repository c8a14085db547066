#include "formats/identify.h"

#include <stdio.h>

#include "codecs/discs/disc.h"
#include "codecs/stream.h"
#include "codecs/stream_source.h"
#include "formats/zip/zip.h"

/* A short signature on a stream up to this size is checked by unpacking all of it. */
#define CHECKED_WHOLE (64 * KIB)

static const struct codec *const always_unpacked[] = {&codec_yaz0, &codec_refpack,
                                                      &codec_ea_huffman, &codec_ea_btree};
static const struct codec *const unpacked_if_recognised[] = {&codec_zstd, &codec_gzip, &codec_imd5,
                                                             &codec_nintendo_lz, &codec_sized_zlib};
static const struct disc_layer *const disc_layers[] = {&disc_raw_sectors, &disc_ciso, &disc_gcz,
                                                       &disc_rvz};

static void examine(const struct unknown_file *file, struct reader *in, struct identity *identity,
                    struct error *error);

/* What was found under one layer of compression. */
struct layer {
    struct identity identity;
    struct error damage; /* of this layer's stream */
    struct error fault;  /* a limit, or whatever an inner layer reports */
};

struct name {
    char text[LIMIT_NAME_BYTES + 1];
};

/* What is inside `LOCAL.MIX.gz` is probed as `LOCAL.MIX`. */
static struct name name_inside(const char *name)
{
    struct name inside;
    snprintf(inside.text, sizeof inside.text, "%s", name);
    if (has_extension(inside.text, ".gz") || has_extension(inside.text, ".zst") ||
        has_extension(inside.text, ".zs"))
        *strrchr(inside.text, '.') = '\0';
    return inside;
}

static void open_layer(const struct unknown_file *file, struct reader *in, struct packing *packing,
                       struct layer *layer)
{
    struct reader inner;
    size_t head_size = stream_unpack_head(in, packing, inner.window, &layer->damage);
    struct source *stream = stream_open(in->source, packing, file->cache, &layer->damage);
    layer->identity.content = stream;
    layer->identity.wrappers[layer->identity.wrapper_count++] = packing->name;
    if (!stream)
        return;
    reader_init(&inner, stream, &layer->damage);
    inner.window_size = head_size;
    inner.has_head_only = true;
    bool is_allowed = stream_check_limits(packing, in->size, &layer->fault);
    if (layer->damage.kind != ERROR_NONE || (!is_allowed && !packing->size_is_guess)) {
        inner.size = head_size;
        inner.size_is_guess = false;
    }
    struct name name = name_inside(file->name);
    struct unknown_file inner_file = *file;
    inner_file.name = name.text;
    inner_file.is_surely_packed = false;
    if (head_size > 0)
        examine(&inner_file, &inner, &layer->identity, &layer->fault);
    /* A probe thought it worth unpacking, so the user should know that it was not. */
    if (!layer->identity.format && layer->damage.kind == ERROR_LIMIT)
        layer->identity.unopened = &unopened_large_stream;
    struct source_end end;
    if (packing->codec->trust == TRUST_IF_IT_UNPACKS && !layer->identity.format && is_allowed &&
        layer->damage.kind == ERROR_NONE && packing->size > head_size &&
        packing->size <= CHECKED_WHOLE && source_find_end(stream, &end, &layer->damage))
        fail_with(&layer->damage, &end.damage);
}

static bool is_believed(const struct packing *packing, const struct layer *layer)
{
    if (layer->identity.format || layer->damage.kind == ERROR_SYSTEM ||
        layer->fault.kind == ERROR_SYSTEM)
        return true;
    if (packing->codec->trust == TRUST_IF_IT_UNPACKS)
        return layer->damage.kind == ERROR_NONE;
    return packing->codec->trust == TRUST_ALWAYS;
}

/* True if the file is this codec's, with the outcome in `identity` and `error`. */
static bool try_codec(const struct unknown_file *file, const struct codec *codec, struct reader *in,
                      struct identity *identity, struct error *error)
{
    struct packing packing;
    if (!stream_inspect(codec, in, &packing))
        return false;
    if (in->size_is_guess) {
        reader_settle_size(in);
        return try_codec(file, codec, in, identity, error);
    }
    if (identity->wrapper_count == LIMIT_WRAPPERS) {
        if (codec->trust == TRUST_IF_RECOGNISED)
            return false;
        fail_limit(error, 0, "compression is nested deeper than the limit of %d layers",
                   LIMIT_WRAPPERS);
        error_blame(error, packing.name);
        return true;
    }
    struct layer layer = {.identity = *identity};
    packing.fair_share = file->most_unpacked;
    open_layer(file, in, &packing, &layer);
    if (!file->is_surely_packed && !is_believed(&packing, &layer)) {
        source_release(layer.identity.content);
        if (layer.identity.unopened)
            identity->unopened = layer.identity.unopened;
        return false;
    }
    fail_with(error, &layer.fault);
    /* A recognised file meets the damage again when it is parsed, and keeps what comes before. */
    if (!layer.identity.format || layer.damage.kind == ERROR_SYSTEM)
        fail_with(error, &layer.damage);
    if (layer.identity.content) {
        source_release(identity->content);
        *identity = layer.identity;
    }
    return true;
}

static const struct format *probe(const struct unknown_file *file, struct reader *in)
{
    if (file->is_source && zip_starts(in))
        return &format_zip;
    return format_probe(in, file->name);
}

static const struct format *probe_with_size(const struct unknown_file *file, struct reader *in,
                                            uint64_t size)
{
    if (in->size_is_guess)
        in->size = max_u64(size, in->window_size);
    return probe(file, in);
}

/*
 * The size of a gzip or zstd stream is known only once it is unpacked, which a listing must not do
 * to every such file. So it is unpacked only if the probes' verdict turns out to depend on it.
 */
static const struct format *probe_at_any_size(const struct unknown_file *file, struct reader *in)
{
    const struct format *found = probe_with_size(file, in, in->source->size);
    for (uint64_t size = STREAM_HEAD; size <= LIMIT_UNPACKED_BYTES && in->size_is_guess;
         size *= 4) {
        const struct format *other = probe_with_size(file, in, size);
        if (other != found)
            reader_settle_size(in);
        found = found ? found : other;
    }
    return in->size_is_guess || in->error->kind == ERROR_LIMIT ? found : probe(file, in);
}

/* The disc inside an image, or NULL. The image's own size must be exact for that. */
static struct source *open_disc(const struct disc_layer *layer, struct source *image,
                                struct cache *cache, struct error *error)
{
    struct source_end end;
    struct source *intact = source_intact_part(image, &end, error);
    if (!intact)
        return NULL;
    struct reader in;
    reader_init(&in, intact, error);
    fail_with(error, &end.damage);
    struct source *disc = layer->open(&in, cache);
    source_release(intact);
    return disc;
}

/* Fails if the start of the file cannot be read, as opposed to being of no known format. */
static bool read_head(struct reader *in, struct error *error)
{
    read_span(in, in->size > 0 ? 1 : 0);
    return reader_ok(in) || fail_with(error, in->error);
}

static void examine_disc(const struct unknown_file *file, const struct disc_layer *layer,
                         struct source *disc, struct identity *identity, struct error *error)
{
    struct error read_error = {0};
    struct reader in;
    reader_init(&in, disc, &read_error);
    if (!read_head(&in, error))
        return;
    identity->format = format_probe(&in, file->name);
    if (identity->format) {
        source_release(identity->content);
        identity->content = source_retain(disc);
        identity->wrappers[identity->wrapper_count++] = layer->name;
        identity->is_disc = true;
    } else {
        identity->unopened = unopened_probe(&in, file->name);
    }
    if (read_error.kind == ERROR_SYSTEM)
        fail_with(error, &read_error);
}

/* True if the file is this layer's, with the outcome in `identity` and `error`. */
static bool try_disc_layer(const struct unknown_file *file, const struct disc_layer *layer,
                           struct reader *in, struct identity *identity, struct error *error)
{
    reader_restart(in);
    if (identity->wrapper_count == LIMIT_WRAPPERS || !layer->probe(in))
        return false;
    struct source *disc = open_disc(layer, in->source, file->cache, error);
    if (disc)
        examine_disc(file, layer, disc, identity, error);
    source_release(disc);
    error_blame(error, layer->name);
    return true;
}

static void examine(const struct unknown_file *file, struct reader *in, struct identity *identity,
                    struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(always_unpacked); i++)
        if (try_codec(file, always_unpacked[i], in, identity, error))
            return;
    for (size_t i = 0; i < COUNT_OF(disc_layers); i++)
        if (try_disc_layer(file, disc_layers[i], in, identity, error))
            return;
    identity->format = in->size_is_guess ? probe_at_any_size(file, in) : probe(file, in);
    for (size_t i = 0; i < COUNT_OF(unpacked_if_recognised) && !identity->format; i++)
        if (try_codec(file, unpacked_if_recognised[i], in, identity, error))
            return;
    if (!identity->format && !identity->unopened)
        identity->unopened = unopened_probe(in, file->name);
}

bool identify(const struct unknown_file *file, struct identity *identity, struct error *error)
{
    struct error read_error = {0};
    struct reader in;
    *identity = (struct identity){.content = source_retain(file->stored)};
    reader_init(&in, file->stored, &read_error);
    if (!read_head(&in, error)) {
        error_blame(error, "its archive");
        return false;
    }
    if (!file->codec) {
        examine(file, &in, identity, error);
    } else if (!try_codec(file, file->codec, &in, identity, error)) {
        fail_damaged(error, 0, "the member is marked as packed, but its header is missing");
        error_blame(error, file->codec->name);
    }
    /* A deflated member is larger than the bytes that its archive was charged for. */
    if (identity->format && file->stored->size > file->most_unpacked)
        fail_expansion(error, 0, file->most_unpacked, "bytes");
    if (read_error.kind == ERROR_SYSTEM)
        fail_with(error, &read_error);
    return error->kind == ERROR_NONE;
}
