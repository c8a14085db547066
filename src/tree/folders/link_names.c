#include "tree/folders/link_names.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "base/hash.h"
#include "base/interrupt.h"
#include "tree/folders/font_finder.h"
#include "tree/folders/root.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/tree_state.h"
#include "tree/tree.h"
#include "views/parts.h"

static const char separator[] = " - ";

enum {
    SEPARATOR_SIZE = sizeof separator - 1,
    LONGEST_TAIL = 3,            /* of a UTF-8 character */
    LONGEST_PATH = PATH_MAX - 32 /* a link's target has some more around it */
};

static struct link_name *find(const struct link_names *names, const char *name)
{
    struct hash_link *at = hash_table_chain(&names->table, hash_string(names->seed, name));
    for (; at; at = at->next) {
        struct link_name *link = CONTAINER_OF(at, struct link_name, in_table);
        if (strcmp(link->name, name) == 0)
            return link;
    }
    return NULL;
}

static const char *end_that_fits(const struct link_names *names, struct buffer *text)
{
    const char *start = buffer_string(text);
    if (text->size <= names->longest || text->failed)
        return start;
    start += text->size - names->longest;
    for (int skipped = 0; skipped < LONGEST_TAIL && (*start & 0xC0) == 0x80; skipped++)
        start++;
    return start;
}

static const char *make_name(struct link_names *names, const char *path, struct buffer *text)
{
    text->size = 0;
    for (; *path; path++) {
        if (*path == '/')
            buffer_append_string(text, separator);
        else
            buffer_append_char(text, *path);
    }
    size_t stem_end = text->size;
    struct link_name *namesake = find(names, end_that_fits(names, text));
    while (namesake && !text->failed && find(names, end_that_fits(names, text))) {
        text->size = stem_end;
        buffer_printf(text, "~%u", ++namesake->repeats);
    }
    return end_that_fits(names, text);
}

static bool add(struct link_names *names, const char *path, struct buffer *text,
                struct error *error)
{
    struct link_name *link = &names->links[names->count];
    const char *name = make_name(names, path, text);
    link->name = arena_text(&names->arena, name, strlen(name), error);
    link->path = arena_text(&names->arena, path, strlen(path), error);
    link->repeats = 1;
    if (!link->name || !link->path || !buffer_ok(text, error))
        return false;
    hash_table_insert(&names->table, &link->in_table, hash_string(names->seed, link->name));
    names->count++;
    return true;
}

static bool add_all(struct link_names *names, const struct buffer *paths, struct error *error)
{
    size_t count = 0;
    for (size_t at = 0; at < paths->size; at++)
        count += paths->bytes[at] == '\0';
    names->links = arena_array(&names->arena, count, sizeof *names->links, error);
    bool ok = names->links;
    struct buffer text = {0};
    for (size_t at = 0, size; ok && at < paths->size; at += size + 1) {
        const char *path = (const char *)paths->bytes + at;
        size = strlen(path);
        if (size <= LONGEST_PATH)
            ok = add(names, path, &text, error);
    }
    buffer_free(&text);
    return ok;
}

bool link_names_search(struct link_names *names, struct tree *tree, size_t longest,
                       struct error *error)
{
    names->seed = tree->nodes.seed;
    names->longest = longest;
    if (!hash_table_init(&names->table))
        return fail_memory(error);
    struct buffer paths = {0};
    bool ok = tree_find_fonts(tree, &paths, error) && add_all(names, &paths, error);
    buffer_free(&paths);
    return ok;
}

void link_names_free(struct link_names *names)
{
    hash_table_destroy(&names->table);
    arena_free(&names->arena);
}

/* Reading a name back as a path, in which each spaced dash may or may not be a slash. */
struct name_reading {
    struct buffer trial;
    struct linked_font *match; /* the first one */
    unsigned match_count;      /* two are enough to know */
};

static void read_back(struct name_reading *reading, struct entry folder, const char *rest);

static void read_back_from(struct name_reading *reading, struct entry entry, const char *rest)
{
    struct error ignored = {0};
    if (entry.node->kind == NODE_MADE || !font_finder_may_name(entry) ||
        !node_identify(entry.node, &ignored))
        return;
    const struct folder_kind *kind = folder_kind_of(entry);
    bool is_font = entry.part == PART_SELF && node_document_kind(entry.node) == DOCUMENT_FONT;
    if (*rest && (kind == &real_folder || kind == &archive_folder)) {
        buffer_append_char(&reading->trial, '/');
        read_back(reading, entry, rest + SEPARATOR_SIZE);
    } else if (!*rest && is_font && reading->match_count++ == 0) {
        buffer_append_string(&reading->match->path, buffer_string(&reading->trial));
        reading->match->node = node_retain(entry.node);
    }
}

static void read_back(struct name_reading *reading, struct entry folder, const char *rest)
{
    size_t start = reading->trial.size;
    const char *end = rest;
    while (*end && reading->match_count < 2 && !interrupt_is_pending()) {
        const char *dash = strstr(end + 1, separator);
        end = dash ? dash : end + strlen(end);
        reading->trial.size = start;
        buffer_append(&reading->trial, rest, (size_t)(end - rest));
        struct error ignored = {0};
        struct entry found;
        if (!reading->trial.failed &&
            folder_lookup(folder, buffer_string(&reading->trial) + start, &found, &ignored)) {
            read_back_from(reading, found, end);
            entry_release(found);
        }
    }
}

static unsigned count_readings(struct tree *tree, const char *name, struct linked_font *first)
{
    struct name_reading reading = {.match = first};
    read_back(&reading, root_entry(tree), name);
    buffer_free(&reading.trial);
    return reading.match_count;
}

/* Whether it could be the name of a font, with ~2 or the like after it. */
static bool may_be_repeat(struct tree *tree, const char *name)
{
    const char *tilde = strrchr(name, '~');
    if (!tilde || !tilde[1] || tilde[1 + strspn(tilde + 1, "0123456789")])
        return false;
    char stem[LIMIT_NAME_BYTES + 1];
    struct linked_font font = {0};
    snprintf(stem, sizeof stem, "%.*s", (int)(tilde - name), name);
    bool is_font = count_readings(tree, stem, &font) > 0;
    buffer_free(&font.path);
    node_release(font.node);
    return is_font;
}

bool link_name_resolve(struct tree *tree, const char *name, size_t longest,
                       struct linked_font *font, struct error *error)
{
    struct buffer *path = &font->path;
    unsigned count = count_readings(tree, name, font);
    bool may_be_cut = strlen(name) + LONGEST_TAIL >= longest;
    bool is_in_doubt = count > 1 || may_be_cut || may_be_repeat(tree, name);
    if (!interrupt_check(error))
        return false;
    if (!is_in_doubt)
        return count == 1 ? buffer_ok(path, error) : fail_errno(error, ENOENT);
    struct link_names names = {0};
    const struct link_name *link =
        link_names_search(&names, tree, longest, error) ? find(&names, name) : NULL;
    path->size = 0;
    if (link)
        buffer_append_string(path, link->path);
    else
        fail_errno(error, ENOENT);
    link_names_free(&names);
    return link && buffer_ok(path, error);
}
