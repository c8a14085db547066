#include "formats/rebuild/repack.h"

#include <stdlib.h>

#include "base/patchwork.h"
#include "base/source.h"
#include "codecs/packers/pack.h"
#include "codecs/stream_source.h"

/* Games set memory aside by the packed size, so a packer must come this near to the original's. */
#define TOLERATED_GROWTH 1.015

/* One layer of a file's compression. */
struct layer {
    const struct packing *packing;
    struct source *stream;
    struct source *stored;
    uint64_t size; /* unpacked */
    struct stream_extent extent;
    uint64_t tail_size;
};

static bool open_layer(struct layer *layer, struct source *stream, struct error *error)
{
    struct source_end end;
    struct source_end stored_end;
    *layer = (struct layer){.stream = stream};
    layer->packing = stream_origin(stream, &layer->stored);
    if (!stream_find_extent(stream, &layer->extent, error) ||
        !source_find_end(stream, &end, error) ||
        !source_find_end(layer->stored, &stored_end, error))
        return false;
    layer->size = end.size;
    layer->tail_size = stored_end.size - layer->extent.end;
    return true;
}

static bool has_more_than_padding(const struct layer *layer, struct error *error)
{
    struct reader in;
    reader_init(&in, layer->stored, error);
    in.size = layer->extent.end + layer->tail_size;
    return layer->tail_size > 0 && !reader_is_padding(&in, layer->extent.end, in.size);
}

/* Refuses a layer that has no packer, or whose packing would lose bytes. */
static bool check_layer(const struct layer *layer, struct error *error)
{
    const struct packing *packing = layer->packing;
    const char *obstacle = NULL;
    if (packing->codec->may_be_left_off)
        obstacle = has_more_than_padding(layer, error)
                       ? "unknown bytes follow the stream, and would be lost"
                       : NULL;
    else if (!packing->codec->pack)
        obstacle = "glyphfs cannot pack it";
    else if (layer->extent.has_skipped)
        obstacle = "it is joined from several streams, and the bytes between them would be lost";
    else if (packing->spare_offset + packing->spare_size > LONGEST_PACKED_HEADER)
        obstacle = "its header is too long";
    return !obstacle || fail_unsupported(error, NO_OFFSET,
                                         "%s; copy the file's .raw out of a mount, build on that, "
                                         "and pack the result with a tool for %s",
                                         obstacle, packing->name);
}

/* Replaces `pack->out`. */
static bool run_packer(struct pack *pack)
{
    buffer_free(&pack->out);
    return pack->original.packing->codec->pack(pack) && buffer_ok(&pack->out, pack->error);
}

static bool is_as_tight_as_original(const struct pack *pack)
{
    double ratio = (double)pack->original.stored_size / (double)max_u64(1, pack->original.size);
    return (double)pack->out.size <= TOLERATED_GROWTH * ratio * (double)pack->in_size;
}

/* New content may simply pack worse. More effort is due only if the old content needs it too. */
static bool suffices_for_old_content(const struct pack *pack, struct source *stream)
{
    struct pack trial = *pack;
    uint8_t *bytes = source_load(stream, 0, pack->original.size, pack->error);
    trial.in = bytes;
    trial.in_size = pack->original.size;
    trial.out = (struct buffer){0};
    bool suffices = bytes && run_packer(&trial) && is_as_tight_as_original(&trial);
    buffer_free(&trial.out);
    free(bytes);
    return suffices;
}

static bool pack_tightly(struct pack *pack, struct source *stream)
{
    for (pack->effort = 0; run_packer(pack); pack->effort++)
        if (pack->effort == PACK_EFFORTS - 1 || is_as_tight_as_original(pack) ||
            suffices_for_old_content(pack, stream))
            return true;
    return false;
}

/* Has `run` pack the bytes in the manner of the layer, and puts its tail behind them. */
static struct source *pack_bytes(const struct layer *layer, const uint8_t *bytes, size_t size,
                                 bool (*run)(struct pack *pack, struct source *stream),
                                 struct error *error)
{
    size_t head_size = min_u64(layer->extent.end, LONGEST_PACKED_HEADER + READER_WINDOW);
    uint8_t *head = source_load(layer->stored, 0, head_size, error);
    struct pack pack = {
        .in = bytes,
        .in_size = size,
        .original = {.packing = layer->packing,
                     .head = head,
                     .head_size = head_size,
                     .stored_size = layer->extent.end,
                     .tail_size = layer->tail_size,
                     .size = layer->size},
        .error = error,
    };
    struct patchwork file = {0};
    bool ok = head && run(&pack, layer->stream) && error->kind == ERROR_NONE;
    if (ok) {
        patchwork_append_bytes(&file, pack.out.bytes, pack.out.size);
        patchwork_append_range(&file, layer->stored, layer->extent.end, layer->tail_size);
    }
    buffer_free(&pack.out);
    free(head);
    return ok ? patchwork_finish(&file, error) : NULL;
}

struct source *repack_layer(struct source *stream, struct source *content, struct error *error)
{
    struct layer layer;
    if (content->size > LIMIT_UNPACKED_BYTES)
        fail_limit(error, NO_OFFSET, "its content would be above the limit of %d MiB",
                   (int)(LIMIT_UNPACKED_BYTES / MIB));
    if (error->kind != ERROR_NONE || !open_layer(&layer, stream, error) ||
        !check_layer(&layer, error))
        return NULL;
    uint8_t *bytes = source_load(content, 0, content->size, error);
    struct source *file =
        bytes ? pack_bytes(&layer, bytes, content->size, pack_tightly, error) : NULL;
    free(bytes);
    return file;
}

static bool pack_once(struct pack *pack, struct source *stream)
{
    (void)stream;
    return run_packer(pack);
}

bool repack_check(const struct identity *identity, struct error *error)
{
    if (identity->is_disc) {
        fail_unsupported(error, NO_OFFSET,
                         "a disc image is not rebuilt; extract its files, and build on those");
        error_blame(error, identity->wrappers[identity->wrapper_count - 1]);
        return false;
    }
    struct layer layer = {.stored = identity->content};
    for (unsigned i = 0; i < identity->wrapper_count && error->kind == ERROR_NONE; i++) {
        /* A packer knows best which headers it can renew, so it is tried on one byte. */
        if (open_layer(&layer, layer.stored, error) && check_layer(&layer, error) &&
            layer.packing->codec->pack)
            source_release(pack_bytes(&layer, (const uint8_t[]){0}, 1, pack_once, error));
        error_blame(error, layer.packing->name);
    }
    return error->kind == ERROR_NONE;
}

static bool compare_kept_bytes(const struct layer *old, const struct layer *new,
                               struct error *error)
{
    const struct packing *a = old->packing;
    const struct packing *b = new->packing;
    bool is_same =
        a->codec == b->codec && a->data_offset == b->data_offset && a->spare_size == b->spare_size;
    if (is_same)
        source_compare_ranges(old->stored, a->spare_offset, new->stored, b->spare_offset,
                              a->spare_size, &is_same, error);
    if (!is_same)
        return fail_damaged(error, NO_OFFSET, "the header of its %s has changed", a->name);
    is_same = old->tail_size == new->tail_size;
    if (is_same)
        source_compare_ranges(old->stored, old->extent.end, new->stored, new->extent.end,
                              old->tail_size, &is_same, error);
    return is_same ||
           fail_damaged(error, NO_OFFSET, "the bytes after its %s have changed", a->name);
}

bool repack_read_back(const struct identity *original, const struct identity *rebuilt,
                      struct error *error)
{
    struct layer old = {.stored = original->content};
    struct layer new = {.stored = rebuilt->content};
    for (uint64_t i = 0; i < min_u64(original->wrapper_count, rebuilt->wrapper_count); i++)
        if (!open_layer(&old, old.stored, error) || !open_layer(&new, new.stored, error) ||
            !compare_kept_bytes(&old, &new, error))
            return false;
    return repack_check(rebuilt, error);
}

static bool keep_original(struct repack *repack)
{
    struct source *original = repack->identity->content;
    for (unsigned i = 0; i < repack->identity->wrapper_count; i++)
        stream_origin(original, &original);
    struct source_end end;
    repack->file = source_intact_part(original, &end, repack->error);
    return repack->file;
}

static bool pack_layers(struct repack *repack)
{
    struct layer layer = {.stored = repack->identity->content};
    repack->file = source_retain(repack->content);
    for (unsigned i = 0; i < repack->identity->wrapper_count && repack->file; i++) {
        if (!open_layer(&layer, layer.stored, repack->error))
            return false;
        repack->is_plain = layer.packing->codec->may_be_left_off;
        if (repack->is_plain) {
            add_warning(repack->warnings, "it is stored without its %s compression",
                        layer.packing->name);
            break;
        }
        if (has_more_than_padding(&layer, repack->error) ||
            (layer.packing->codec == &codec_zstd && layer.packing->spare_size > 0))
            add_warning(repack->warnings,
                        "unknown bytes beside its %s stream are kept as they are; if they point to "
                        "it or check it, they no longer fit",
                        layer.packing->name);
        struct source *content = repack->file;
        repack->file = repack_layer(layer.stream, content, repack->error);
        source_release(content);
        error_blame(repack->error, layer.packing->name);
    }
    return repack->file;
}

bool repack_file(struct repack *repack)
{
    const struct identity *identity = repack->identity;
    struct source_end end = {0};
    bool is_same = false;
    repack->file = NULL;
    repack->is_plain = false;
    if (identity->wrapper_count > 0 && !identity->is_disc &&
        source_find_end(identity->content, &end, repack->error) &&
        end.size == repack->content->size)
        source_compare_ranges(identity->content, 0, repack->content, 0, end.size, &is_same,
                              repack->error);
    return is_same ? keep_original(repack)
                   : repack_check(identity, repack->error) && pack_layers(repack);
}
