#include "formats/writing/repack.h"

#include <stdlib.h>

#include "base/patchwork.h"
#include "codecs/packers/pack.h"
#include "codecs/stream_source.h"
#include "formats/writing/rebuild.h"

#define COMPARED_AT_ONCE (16 * KIB)

/* Games set memory aside by the packed size, so a packer must come this near to the original's. */
#define TOLERATED_GROWTH 1.015

static bool compare(struct source *a, struct source *b, bool *is_same, struct error *error)
{
    struct source_end end;
    if (!source_find_end(a, &end, error))
        return false;
    *is_same = end.size == b->size;
    for (uint64_t at = 0; at < end.size && *is_same; at += COMPARED_AT_ONCE) {
        uint8_t bytes[2][COMPARED_AT_ONCE];
        size_t size = min_u64(COMPARED_AT_ONCE, end.size - at);
        if (!source_read(a, at, bytes[0], size, error) ||
            !source_read(b, at, bytes[1], size, error))
            return false;
        *is_same = memcmp(bytes[0], bytes[1], size) == 0;
    }
    return true;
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

struct source *repack_layer(struct source *stream, struct source *content, struct error *error)
{
    struct source *stored;
    const struct packing *packing = stream_origin(stream, &stored);
    struct source_end stored_end;
    struct source_end end;
    if (content->size > LIMIT_UNPACKED_BYTES)
        fail_limit(error, NO_OFFSET, "its content would be above the limit of %d MiB",
                   (int)(LIMIT_UNPACKED_BYTES / MIB));
    else if (!packing->codec->pack)
        fail_unsupported(error, NO_OFFSET,
                         "glyphfs cannot pack it; copy the file's .raw out of a mount, build on "
                         "that, and pack the result with a tool for %s",
                         packing->name);
    if (error->kind != ERROR_NONE || !source_find_end(stored, &stored_end, error) ||
        !source_find_end(stream, &end, error))
        return NULL;
    size_t head_size = min_u64(stored_end.size, READER_WINDOW);
    uint8_t *head = source_load(stored, 0, head_size, error);
    uint8_t *bytes = head ? source_load(content, 0, content->size, error) : NULL;
    struct pack pack = {
        .in = bytes,
        .in_size = content->size,
        .original = {.packing = packing,
                     .head = head,
                     .head_size = head_size,
                     .stored_size = stored_end.size,
                     .size = end.size},
        .error = error,
    };
    struct source *file = bytes && pack_tightly(&pack, stream) && error->kind == ERROR_NONE
                              ? source_from_buffer(&pack.out, error)
                              : NULL;
    buffer_free(&pack.out);
    free(bytes);
    free(head);
    return file;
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
    struct source *stream = repack->identity->content;
    repack->file = source_retain(repack->content);
    for (unsigned i = 0; i < repack->identity->wrapper_count && repack->file; i++) {
        struct source *stored;
        const struct packing *packing = stream_origin(stream, &stored);
        repack->is_plain = packing->codec->may_be_left_off;
        if (repack->is_plain) {
            rebuild_warn(repack->warnings, "it is stored without its %s compression",
                         packing->name);
            break;
        }
        struct source *content = repack->file;
        repack->file = repack_layer(stream, content, repack->error);
        source_release(content);
        error_blame(repack->error, packing->name);
        stream = stored;
    }
    return repack->file;
}

bool repack_file(struct repack *repack)
{
    const struct identity *identity = repack->identity;
    repack->file = NULL;
    repack->is_plain = false;
    if (identity->is_disc) {
        fail_unsupported(repack->error, NO_OFFSET,
                         "a disc image is not rebuilt; extract its files, and build on those");
        error_blame(repack->error, identity->wrappers[identity->wrapper_count - 1]);
        return false;
    }
    bool is_same = false;
    if (identity->wrapper_count > 0 &&
        !compare(identity->content, repack->content, &is_same, repack->error))
        return false;
    return is_same ? keep_original(repack) : pack_layers(repack);
}
