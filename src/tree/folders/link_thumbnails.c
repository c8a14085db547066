/* `_specimens/.sh_thumbnails`: each link's thumbnail is that of the specimen that it leads to. */
#include "tree/folders/thumbnails.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "tree/files/thumbnail_keys.h"
#include "tree/folders/link_names.h"
#include "tree/tree.h"
#include "views/thumbnail.h"

enum {
    FRESH_MILLISECONDS = 2000,
    NAMES_PER_LINK = 2
};

/* A thumbnail's name is a hash, which cannot be reversed. So the hashes of all links are kept for a
 * while. */
struct catalogue {
    struct link_names names;
    struct buffer hashed; /* for each link, the names of its thumbnail, with a NUL after each */
};

static void catalogue_destroy(void *value)
{
    struct catalogue *catalogue = value;
    link_names_free(&catalogue->names);
    buffer_free(&catalogue->hashed);
    free(catalogue);
}

/* The standard hashes the bare name, and Thunar the name as it stands in a URI. */
static void append_hashed(struct buffer *out, const char *stem)
{
    char name[LIMIT_NAME_BYTES + 1];
    struct buffer uri = {0};
    snprintf(name, sizeof name, "%s.png", stem);
    thumbnail_append_uri(&uri, name);
    const char *spellings[NAMES_PER_LINK] = {name, buffer_string(&uri)};
    for (size_t i = 0; i < NAMES_PER_LINK; i++) {
        thumbnail_append_name(out, spellings[i]);
        buffer_append_char(out, '\0');
    }
    buffer_free(&uri);
}

static void *catalogue_build(void *tree, size_t *cost, struct error *error)
{
    struct catalogue *catalogue = allocate(1, sizeof *catalogue, error);
    if (!catalogue)
        return NULL;
    struct link_names *names = &catalogue->names;
    bool ok = link_names_search(names, tree, LIMIT_NAME_BYTES - strlen(".png"), error);
    for (size_t i = 0; ok && i < names->count; i++)
        append_hashed(&catalogue->hashed, names->links[i].name);
    *cost = sizeof *catalogue + names->arena.size + catalogue->hashed.capacity;
    if (ok && buffer_ok(&catalogue->hashed, error))
        return catalogue;
    catalogue_destroy(catalogue);
    return NULL;
}

static const char *font_of(const struct catalogue *catalogue, const char *name)
{
    const char *hashed = (const char *)catalogue->hashed.bytes;
    for (size_t i = 0; i < NAMES_PER_LINK * catalogue->names.count;
         i++, hashed += strlen(hashed) + 1)
        if (strcmp(hashed, name) == 0)
            return catalogue->names.links[i / NAMES_PER_LINK].path;
    return NULL;
}

static bool lookup_file(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    static const struct cache_kind kind = {.build = catalogue_build, .destroy = catalogue_destroy};
    struct tree *tree = folder.node->tree;
    uint64_t period = (uint64_t)milliseconds_now() / FRESH_MILLISECONDS;
    struct cache_entry *pin = cache_acquire(&folder.node->cached, &kind, period, tree, error);
    if (!pin)
        return false;
    const char *font = font_of(cache_value(pin), name);
    struct buffer path = {0};
    if (font) {
        buffer_printf(&path, "%s/" THUMBNAILS_NAME "/%s/", font, folder.node->name);
        thumbnail_append_name(&path, "specimen.png");
    }
    cache_release(pin);
    bool ok = font ? buffer_ok(&path, error) &&
                         entry_lookup_path(tree_root(tree), buffer_string(&path), found, error)
                   : fail_errno(error, ENOENT);
    buffer_free(&path);
    return ok;
}

static bool lookup_size(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    static const struct folder_kind size_folder = {.lookup = lookup_file, .may_change = true};
    if (thumbnail_size_named(name) == THUMBNAIL_SIZES)
        return fail_errno(error, ENOENT);
    *found = (struct entry){.node = node_make(folder, name, &size_folder, error)};
    return found->node;
}

const struct folder_kind link_thumbnails_folder = {.lookup = lookup_size};
