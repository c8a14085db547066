#include "tree/files/files.h"

#include <stdlib.h>

#include "base/hash.h"
#include "image/png_write.h"
#include "tree/files/thumbnail_keys.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"
#include "views/thumbnail.h"
#include "views/tint.h"

/* The kernel's page cache has the finished files. Ours is for those that take many reads. */
#define WORTH_CACHING (32 * KIB)
#define WORTH_UNPACKING (16 * MIB)
#define ONE_PAGE (4 * KIB)

enum {
    READ_AHEAD = 2 /* pictures; the very next one would often be wanted before it is drawn */
};

struct generator {
    struct view_request request;
    struct entry entry;
    struct node *node; /* the one with the document */
    struct parsed *parsed;
    struct cache_entry *pin;
};

/* gzip and zstd only hint at their size. A small one is unpacked to tell, a large one not. */
static bool measure_content(struct source *content, uint64_t *size, struct error *error)
{
    struct source_end end;
    *size = content->size;
    if (content->size_trust != SIZE_UNKNOWN)
        return true;
    if (content->size == 0 || content->size > WORTH_UNPACKING ||
        !source_find_end(content, &end, error))
        return false;
    *size = end.size;
    return end.damage.kind == ERROR_NONE;
}

static bool measure_member(struct view_request *request, uint32_t index, uint64_t *size)
{
    struct generator *generator = CONTAINER_OF(request, struct generator, request);
    const struct document *document = request->document;
    const struct member *member = &document->archive.members[index];
    uint32_t item = directory_find(&document->directory, member->folder, member->name);
    *size = member->size;
    if (item == NO_ITEM || document->directory.items[item].kind != ITEM_MEMBER ||
        document->directory.items[item].index != index)
        return document->kind == DOCUMENT_GALLERY;
    struct node *node = member_lookup(generator->node, document, item, request->error);
    bool is_known = node && node_identify(node, request->error) &&
                    measure_content(node->identity.content, size, request->error);
    node_release(node);
    return is_known;
}

static bool generator_open(struct generator *generator, struct entry entry, struct error *error)
{
    struct node *node = node_behind(entry.node);
    generator->entry = entry;
    generator->node = node;
    generator->parsed = node_parse(node, &generator->pin, error);
    if (!generator->parsed)
        return false;
    const struct document *document = &generator->parsed->document;
    bool is_item = part_specs[entry.part].is_item;
    generator->request = (struct view_request){
        .document = document,
        .cache = &node->cached,
        .index = is_item ? document->directory.items[entry.index].index : entry.index,
        .file_name = node->name,
        .text = entry.node->name,
        .tint = node->tree->options.tint,
        .tints_only_pale = node->tree->options.show & SHOW_DESKTOP,
        .edits = node->tree->options.edits,
        .wrappers = node->identity.wrappers,
        .wrapper_count = node->identity.wrapper_count,
        .measure_member = measure_member,
        .error = error,
    };
    return true;
}

static bool generator_close(struct generator *generator, bool ok)
{
    error_blame(generator->request.error, generator->request.document->format);
    cache_release(generator->pin);
    return ok;
}

/* Thumbnail caches go by path and time, so each tint gets its own time, up to a day earlier. */
static struct timespec time_of(const struct generator *generator, unsigned part)
{
    const struct view *view = part_specs[part].view;
    const struct rgba *tint = generator->request.tint;
    struct timespec time = generator->parsed->modified;
    if (tint && view && view->takes_tint && tint_may_apply(&generator->request.document->font) &&
        time.tv_sec > INT32_MIN)
        time.tv_sec -= 1 + (time_t)(hash_bytes(0, tint, sizeof *tint) % 86400);
    return time;
}

/* Leaves `keys` empty unless the file is a thumbnail. */
static bool make_keys(const struct generator *generator, struct buffer *keys)
{
    unsigned picture = part_specs[generator->entry.part].thumbnail_of;
    if (!picture)
        return true;
    struct buffer name = {0};
    part_append_name(generator->request.document, picture, generator->entry.index / THUMBNAIL_SIZES,
                     &name);
    thumbnail_append_keys(keys, buffer_string(&name), time_of(generator, picture));
    keys->failed |= name.failed;
    buffer_free(&name);
    return buffer_ok(keys, generator->request.error);
}

static bool render(struct generator *generator, struct buffer *out)
{
    struct buffer keys = {0};
    bool ok = make_keys(generator, &keys) &&
              view_render(part_specs[generator->entry.part].view, &generator->request, out);
    if (ok && keys.size > 0)
        png_insert_chunks(out, &keys);
    buffer_free(&keys);
    return ok && buffer_ok(out, generator->request.error);
}

static bool measure_by_tables(struct generator *generator, uint64_t *size)
{
    struct buffer keys = {0};
    bool ok = make_keys(generator, &keys) &&
              view_measure(part_specs[generator->entry.part].view, &generator->request, size);
    if (ok)
        *size += keys.size;
    buffer_free(&keys);
    return ok;
}

static void rendered_destroy(void *rendered)
{
    buffer_free(rendered);
    free(rendered);
}

static void *rendered_build(void *generator, size_t *cost, struct error *error)
{
    struct buffer *rendered = allocate(1, sizeof *rendered, error);
    if (!rendered)
        return NULL;
    if (!render(generator, rendered)) {
        rendered_destroy(rendered);
        return NULL;
    }
    *cost = sizeof *rendered + rendered->capacity;
    return rendered;
}

static uint64_t key_of(struct entry entry)
{
    return (uint64_t)entry.part << 32 | entry.index;
}

static struct cache_entry *acquire_rendered(struct generator *generator)
{
    static const struct cache_kind kind = {
        .build = rendered_build, .destroy = rendered_destroy, .is_read_in_turns = true};
    struct entry entry = generator->entry;
    return cache_acquire(&entry.node->cached, &kind, key_of(entry), generator,
                         generator->request.error);
}

/* The read that is bound to follow finds the file in the cache. */
static bool measure_by_making(struct generator *generator, uint64_t *size)
{
    struct cache_entry *pin = acquire_rendered(generator);
    if (pin)
        *size = ((const struct buffer *)cache_value(pin))->size;
    cache_release(pin);
    return pin;
}

static bool measure(struct generator *generator, uint64_t *size)
{
    const struct part_spec *spec = &part_specs[generator->entry.part];
    atomic_uint_fast64_t *known =
        spec->name ? &generator->parsed->sizes[generator->entry.part] : NULL;
    if (known && (*size = *known) > 0) {
        --*size;
        return true;
    }
    bool ok = spec->view->needs_pixels_for_size ? measure_by_making(generator, size)
                                                : measure_by_tables(generator, size);
    if (ok && known)
        *known = *size + 1;
    return ok;
}

bool generated_stat(struct entry entry, struct stat *status, struct error *error)
{
    struct generator generator;
    if (!generator_open(&generator, entry, error))
        return false;
    uint64_t size = 0;
    bool ok = !part_specs[entry.part].view || measure(&generator, &size);
    status->st_size = (off_t)size;
    status->st_mtim = time_of(&generator, entry.part);
    return generator_close(&generator, ok);
}

static bool is_drawn_series(unsigned part)
{
    return part_specs[part].series && part_specs[part].view->compose;
}

static bool read_cached(struct generator *generator, uint64_t offset, size_t size,
                        struct buffer *out)
{
    struct cache_entry *pin = acquire_rendered(generator);
    if (!pin)
        return false;
    const struct buffer *whole = cache_value(pin);
    if (offset < whole->size)
        buffer_append(out, whole->bytes + offset, min_u64(size, whole->size - offset));
    /* From now on the kernel has what was drawn ahead. */
    if (is_drawn_series(generator->entry.part) && out->size == whole->size)
        cache_discard(pin);
    else
        cache_release(pin);
    return buffer_ok(out, generator->request.error);
}

/* Whether the file before it was the last one to be read. */
static bool is_next_in_series(const struct generator *generator)
{
    return is_drawn_series(generator->entry.part) &&
           generator->parsed->last_drawn + 1 == key_of(generator->entry);
}

/* Measuring a text or a drawn picture costs nearly as much as making it, so that is avoided. */
static bool is_worth_caching(struct generator *generator, uint64_t offset, size_t size)
{
    const struct part_spec *spec = &part_specs[generator->entry.part];
    if (spec->view->needs_pixels_for_size || (spec->view->compose && offset > 0) ||
        is_next_in_series(generator))
        return true;
    /* The texts of a series are small, and so is a file of which the kernel wants only a page. */
    if (!spec->name && (spec->view->write || (spec->view->compose && size <= ONE_PAGE)))
        return false;
    uint64_t whole = 0;
    return measure(generator, &whole) && whole > WORTH_CACHING && (offset > 0 || size < whole);
}

static bool read_range(struct generator *generator, uint64_t offset, size_t size,
                       struct buffer *out)
{
    if (is_worth_caching(generator, offset, size))
        return read_cached(generator, offset, size, out);
    if (generator->request.error->kind != ERROR_NONE || !render(generator, out))
        return false;
    out->size = bytes_before(out->size, offset, size);
    if (offset > 0 && out->size > 0)
        memmove(out->bytes, out->bytes + offset, out->size);
    return true;
}

bool generated_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                    struct error *error)
{
    struct generator generator;
    return generator_open(&generator, entry, error) &&
           generator_close(&generator, read_range(&generator, offset, size, out));
}

static bool exists(const struct document *document, struct entry entry)
{
    struct buffer name = {0};
    bool is_there = entry.index < part_count(document, entry.part) &&
                    part_append_name(document, entry.part, entry.index, &name);
    buffer_free(&name);
    return is_there;
}

void generated_read_ahead(struct entry entry)
{
    struct error ignored = {0};
    struct generator generator;
    if (!is_drawn_series(entry.part) || !generator_open(&generator, entry, &ignored))
        return;
    bool is_in_order = is_next_in_series(&generator);
    generator.parsed->last_drawn = key_of(entry);
    generator.request.index = generator.entry.index += READ_AHEAD;
    if (is_in_order && exists(generator.request.document, generator.entry))
        cache_release(acquire_rendered(&generator));
    generator_close(&generator, true);
}

bool generated_render(struct entry entry, struct png_compressor *compressor, struct buffer *out,
                      struct error *error)
{
    struct generator generator;
    out->size = 0;
    if (!generator_open(&generator, entry, error))
        return false;
    generator.request.compressor = compressor;
    return generator_close(&generator, render(&generator, out));
}
