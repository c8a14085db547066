#include "tree/folders/thumbnails.h"

#include <errno.h>
#include <nettle/md5.h>
#include <stdlib.h>

#include "tree/files/thumbnail_keys.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"
#include "views/thumbnail.h"

#define NAME_SIZE (2 * (size_t)MD5_DIGEST_SIZE + sizeof ".png")

static const char *thumbnail_size_name(unsigned size)
{
    static const char *const names[THUMBNAIL_SIZES] = {"normal", "large", "x-large", "xx-large"};
    return names[size];
}

unsigned thumbnail_size_named(const char *name)
{
    unsigned size = 0;
    while (size < THUMBNAIL_SIZES && strcmp(name, thumbnail_size_name(size)) != 0)
        size++;
    return size;
}

static void spell_name(const char *picture_name, char name[NAME_SIZE])
{
    static const char digits[] = "0123456789abcdef";
    struct md5_ctx md5;
    uint8_t digest[MD5_DIGEST_SIZE];
    md5_init(&md5);
    md5_update(&md5, strlen(picture_name), (const uint8_t *)picture_name);
    md5_digest(&md5, sizeof digest, digest);
    for (size_t i = 0; i < sizeof digest; i++) {
        name[2 * i] = digits[digest[i] >> 4];
        name[2 * i + 1] = digits[digest[i] & 15];
    }
    memcpy(name + 2 * sizeof digest, ".png", sizeof ".png");
}

void thumbnail_append_name(struct buffer *out, const char *picture_name)
{
    char name[NAME_SIZE];
    spell_name(picture_name, name);
    buffer_append_string(out, name);
}

unsigned thumbnails_find_part(struct entry folder, const struct document *document)
{
    for (unsigned part = 0; part < PART_COUNT; part++) {
        unsigned picture = part_specs[part].thumbnail_of;
        if (picture && part_specs[picture].folder == folder.part &&
            part_is_shown(picture, folder.node->tree->options.show) &&
            part_count(document, picture) > 0)
            return part;
    }
    return PART_SELF;
}

/* A thumbnail's name is a hash, which cannot be reversed. So all of a folder's are kept, sorted. */
struct thumbnail {
    char name[NAME_SIZE];
    uint32_t index; /* of the picture */
};

struct catalogue {
    unsigned part;
    size_t count;
    struct thumbnail items[];
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void add_thumbnail(struct catalogue *catalogue, const char *picture_name, uint32_t index)
{
    struct thumbnail *thumbnail = &catalogue->items[catalogue->count++];
    spell_name(picture_name, thumbnail->name);
    thumbnail->index = index;
}

static struct catalogue *catalogue_of(struct entry pictures, const struct document *document)
{
    unsigned part = thumbnails_find_part(pictures, document);
    uint32_t count = part_count(document, part_specs[part].thumbnail_of);
    struct catalogue *catalogue = malloc(sizeof *catalogue + sizeof *catalogue->items * 2 * count);
    if (!catalogue)
        return NULL;
    *catalogue = (struct catalogue){.part = part};
    struct buffer name = {0};
    struct buffer uri = {0};
    for (uint32_t index = 0; index < count; index++, name.size = uri.size = 0) {
        if (!part_append_name(document, part_specs[part].thumbnail_of, index, &name))
            continue;
        add_thumbnail(catalogue, buffer_string(&name), index);
        /* The standard hashes the bare name, and Thunar the name as it stands in a URI. */
        thumbnail_append_uri(&uri, buffer_string(&name));
        if (uri.size != name.size)
            add_thumbnail(catalogue, buffer_string(&uri), index);
    }
    qsort(catalogue->items, catalogue->count, sizeof *catalogue->items, compare_names);
    if (name.failed || uri.failed) {
        free(catalogue);
        catalogue = NULL;
    }
    buffer_free(&name);
    buffer_free(&uri);
    return catalogue;
}

static void *catalogue_build(void *context, size_t *cost, struct error *error)
{
    const struct entry *pictures = context;
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(pictures->node, &pin, error);
    if (!parsed)
        return NULL;
    struct catalogue *catalogue = catalogue_of(*pictures, &parsed->document);
    cache_release(pin);
    if (catalogue)
        *cost = sizeof *catalogue + catalogue->count * sizeof *catalogue->items;
    else
        fail_memory(error);
    return catalogue;
}

/* The folder that holds the pictures, from that of one size. */
static struct entry pictures_of(struct entry size_folder)
{
    return size_folder.node->parent.node->parent;
}

static struct cache_entry *catalogue_acquire(struct entry size_folder, struct error *error)
{
    static const struct cache_kind kind = {.build = catalogue_build, .destroy = free};
    struct entry pictures = pictures_of(size_folder);
    return cache_acquire(&pictures.node->cached, &kind, pictures.part, &pictures, error);
}

static struct entry entry_of(struct entry size_folder, const struct catalogue *catalogue,
                             const struct thumbnail *thumbnail)
{
    unsigned size = thumbnail_size_named(size_folder.node->name);
    return entry_retain((struct entry){pictures_of(size_folder).node, catalogue->part,
                                       thumbnail_index(thumbnail->index, size)});
}

static bool lookup_file(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    struct cache_entry *pin = catalogue_acquire(folder, error);
    if (!pin)
        return false;
    const struct catalogue *catalogue = cache_value(pin);
    const struct thumbnail *thumbnail =
        bsearch(name, catalogue->items, catalogue->count, sizeof *thumbnail, compare_names);
    if (thumbnail)
        *found = entry_of(folder, catalogue, thumbnail);
    cache_release(pin);
    return thumbnail || fail_errno(error, ENOENT);
}

static bool next_file(struct listing *listing, uint64_t *position, struct entry *found,
                      struct error *error)
{
    struct cache_entry *pin = catalogue_acquire(listing->folder, error);
    if (!pin)
        return false;
    const struct catalogue *catalogue = cache_value(pin);
    bool has_more = *position < catalogue->count;
    if (has_more) {
        const struct thumbnail *thumbnail = &catalogue->items[(*position)++];
        buffer_append_string(&listing->name, thumbnail->name);
        *found = entry_of(listing->folder, catalogue, thumbnail);
    }
    cache_release(pin);
    return has_more;
}

static bool lookup_size(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    static const struct folder_kind size_folder = {.lookup = lookup_file, .next = next_file};
    if (thumbnail_size_named(name) == THUMBNAIL_SIZES)
        return fail_errno(error, ENOENT);
    *found = (struct entry){node_make(folder, name, &size_folder, error), PART_SELF, 0};
    return found->node;
}

static bool next_size(struct listing *listing, uint64_t *position, struct entry *found,
                      struct error *error)
{
    if (*position >= THUMBNAIL_SIZES)
        return false;
    const char *name = thumbnail_size_name((unsigned)(*position)++);
    buffer_append_string(&listing->name, name);
    return lookup_size(listing->folder, name, found, error);
}

const struct folder_kind thumbnails_folder = {.lookup = lookup_size, .next = next_size};
