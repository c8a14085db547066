#include "formats/identify.h"

#include "codecs/stream.h"

/* A short signature on a stream up to this size is checked by unpacking all of it. */
#define CHECKED_WHOLE (64 * KIB)

static const struct codec *const always_unpacked[] = {&codec_yaz0, &codec_refpack,
                                                      &codec_ea_huffman, &codec_ea_btree};
static const struct codec *const unpacked_if_recognised[] = {&codec_zstd, &codec_gzip, &codec_imd5,
                                                             &codec_nintendo_lz, &codec_sized_zlib};

static void examine(const struct unknown_file *file, struct reader *in, struct identity *identity,
                    struct error *error);

/* What was found under one layer of compression. */
struct layer {
    struct identity identity;
    struct error damage; /* of this layer's stream */
    struct error fault;  /* a limit, or whatever an inner layer reports */
};

static void open_layer(const struct unknown_file *file, struct reader *in, struct packing *packing,
                       struct layer *layer)
{
    struct reader inner;
    size_t head_size = stream_unpack_head(in, packing, inner.window, &layer->damage);
    struct source *stream = stream_open(in->source, packing, file->cache, &layer->damage);
    layer->identity.content = stream;
    layer->identity.is_size_stated = !packing->size_is_hint || packing->size > 0;
    layer->identity.wrappers[layer->identity.wrapper_count++] = packing->name;
    if (!stream)
        return;
    reader_init(&inner, stream, &layer->damage);
    inner.window_size = head_size;
    inner.has_head_only = true;
    bool is_allowed = stream_check_limits(packing, in->size, &layer->fault);
    if (!is_allowed || layer->damage.kind != ERROR_NONE)
        inner.size = head_size;
    if (head_size > 0)
        examine(file, &inner, &layer->identity, &layer->fault);
    uint64_t size;
    if (packing->codec->trust == TRUST_IF_IT_UNPACKS && !layer->identity.format && is_allowed &&
        layer->damage.kind == ERROR_NONE && packing->size > head_size &&
        packing->size <= CHECKED_WHOLE)
        source_measure(stream, &size, &layer->damage);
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
    if (!is_believed(&packing, &layer)) {
        source_release(layer.identity.content);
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

static void examine(const struct unknown_file *file, struct reader *in, struct identity *identity,
                    struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(always_unpacked); i++)
        if (try_codec(file, always_unpacked[i], in, identity, error))
            return;
    identity->format = format_probe(in, file->name);
    for (size_t i = 0; i < COUNT_OF(unpacked_if_recognised) && !identity->format; i++)
        if (try_codec(file, unpacked_if_recognised[i], in, identity, error))
            return;
    if (!identity->format)
        identity->unopened = unopened_probe(in, file->name);
}

bool identify(const struct unknown_file *file, struct identity *identity, struct error *error)
{
    struct error read_error = {0};
    struct reader in;
    *identity = (struct identity){.content = source_retain(file->stored)};
    reader_init(&in, file->stored, &read_error);
    if (!file->codec) {
        examine(file, &in, identity, error);
    } else if (!try_codec(file, file->codec, &in, identity, error)) {
        fail_damaged(error, 0, "the member is marked as packed, but its header is missing");
        error_blame(error, file->codec->name);
    }
    if (read_error.kind == ERROR_SYSTEM)
        fail_with(error, &read_error);
    return error->kind == ERROR_NONE;
}
