/* `_fonts` and `_specimens`: a relative symlink to every font, or to its specimen. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/interrupt.h"
#include "tree/files/thumbnail_keys.h"
#include "tree/folders/link_names.h"
#include "tree/folders/root.h"
#include "tree/folders/thumbnails.h"
#include "tree/nodes/tree_state.h"
#include "tree/tree.h"
#include "views/thumbnail.h"

/* `_specimens/.sh_thumbnails`: each link's thumbnail is that of the specimen that it leads to. */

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

struct link_style {
    const char *extension; /* of the link's name */
    const char *inside;    /* what it leads to in the font's folder */
};

static struct link_style style_of(struct entry folder)
{
    if (folder.node->folder_kind == &specimens_folder)
        return (struct link_style){".png", "/specimen.png"};
    return (struct link_style){"", ""};
}

static size_t longest_stem(struct link_style style)
{
    return LIMIT_NAME_BYTES - strlen(style.extension);
}

/* Fails with ENOENT for the specimen of a font that cannot be drawn. */
static bool open_link(struct entry folder, const char *name, const char *font_path,
                      struct node *font, struct entry *found, struct error *error)
{
    struct link_style style = style_of(folder);
    struct buffer target = {0};
    struct entry inside = {0};
    *found = (struct entry){0};
    buffer_printf(&target, "../%s%s", font_path, style.inside);
    if (buffer_ok(&target, error) &&
        (!*style.inside ||
         entry_lookup_path(folder.node->parent, buffer_string(&target) + strlen("../"), &inside,
                           error)))
        found->node = node_make_link(folder, name, buffer_string(&target),
                                     inside.node ? inside.node : font, error);
    entry_release(inside);
    buffer_free(&target);
    return found->node;
}

static bool find_font(struct entry folder, const char *name, struct linked_font *font,
                      struct error *error)
{
    struct link_style style = style_of(folder);
    char stem[LIMIT_NAME_BYTES + 1];
    int size = (int)strlen(name) - (int)strlen(style.extension);
    if (size <= 0 || strcmp(name + size, style.extension) != 0)
        return fail_errno(error, ENOENT);
    snprintf(stem, sizeof stem, "%.*s", size, name);
    return link_name_resolve(folder.node->tree, stem, longest_stem(style), font, error);
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    struct linked_font font = {0};
    bool ok = find_font(folder, name, &font, error) &&
              open_link(folder, name, buffer_string(&font.path), font.node, found, error);
    buffer_free(&font.path);
    node_release(font.node);
    return ok;
}

static bool open_note(struct entry folder, struct entry *found, struct error *error)
{
    const struct tree_options *options = &folder.node->tree->options;
    struct buffer text = {0};
    options->explain_no_fonts(options->context, &text);
    *found = (struct entry){0};
    if (buffer_ok(&text, error) && interrupt_check(error))
        found->node = node_make_text(folder, NO_FONTS_NOTE, buffer_string(&text), error);
    buffer_free(&text);
    return found->node;
}

static bool lookup_font(struct entry folder, const char *name, struct entry *found,
                        struct error *error)
{
    struct tree *tree = folder.node->tree;
    struct buffer paths = {0};
    bool is_note = tree->options.explain_no_fonts && strcmp(name, NO_FONTS_NOTE) == 0 &&
                   tree_find_fonts(tree, &paths, error) && paths.size == 0;
    buffer_free(&paths);
    return is_note ? open_note(folder, found, error) : lookup(folder, name, found, error);
}

static bool lookup_specimen(struct entry folder, const char *name, struct entry *found,
                            struct error *error)
{
    if (strcmp(name, THUMBNAILS_NAME) != 0)
        return lookup(folder, name, found, error);
    found->node = node_make(folder, name, &link_thumbnails_folder, error);
    return found->node;
}

static bool open_listing(struct listing *listing, struct error *error)
{
    listing->state = calloc(1, sizeof(struct link_names));
    if (!listing->state)
        return fail_memory(error);
    return link_names_search(listing->state, listing->folder.node->tree,
                             longest_stem(style_of(listing->folder)), error);
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct link_names *names = listing->state;
    while (*position < names->count) {
        const struct link_name *link = &names->links[(*position)++];
        struct error failure = {0};
        listing->name.size = 0;
        buffer_printf(&listing->name, "%s%s", link->name, style_of(listing->folder).extension);
        if (open_link(listing->folder, buffer_string(&listing->name), link->path, NULL, found,
                      &failure))
            return true;
        if (failure.code == ENOMEM || failure.code == EINTR)
            return fail_with(error, &failure);
    }
    return false;
}

static bool next_font(struct listing *listing, uint64_t *position, struct entry *found,
                      struct error *error)
{
    const struct link_names *names = listing->state;
    if (names->count > 0 || !listing->folder.node->tree->options.explain_no_fonts)
        return next(listing, position, found, error);
    buffer_append_string(&listing->name, NO_FONTS_NOTE);
    return (*position)++ == 0 && open_note(listing->folder, found, error);
}

static void close_listing(struct listing *listing)
{
    if (listing->state)
        link_names_free(listing->state);
    free(listing->state);
}

const struct folder_kind fonts_folder = {
    .lookup = lookup_font,
    .next = next_font,
    .open = open_listing,
    .close = close_listing,
    .stat = root_stat,
    .may_change = true,
};

const struct folder_kind specimens_folder = {
    .lookup = lookup_specimen,
    .next = next,
    .open = open_listing,
    .close = close_listing,
    .stat = root_stat,
    .may_change = true,
};
