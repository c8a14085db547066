/* The folder of a font or another document, and those inside it, as the table of parts has them. */
#include <errno.h>

#include "tree/files/files.h"
#include "tree/folders/thumbnails.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"

static bool is_listed_in(struct entry folder, unsigned part)
{
    return part_specs[part].folder == folder.part &&
           part_is_shown(part, folder.node->tree->options.show);
}

/* Where a listed and an unlisted part have the same name, the listed one is meant. */
static void find_part(struct entry folder, const struct document *document, const char *name,
                      struct entry *found)
{
    for (unsigned part = 0; part < PART_COUNT; part++) {
        bool is_listed = is_listed_in(folder, part);
        bool opens = part_specs[part].folder == folder.part && part_specs[part].opens_unlisted;
        uint32_t index;
        if ((is_listed || opens) && part_count(document, part) > 0 &&
            part_find(document, part, name, &index)) {
            *found = (struct entry){folder.node, part, index};
            if (is_listed)
                break;
        }
    }
    entry_retain(*found);
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    /* The bytes are to be had even when the tables are not. */
    if (folder.part == PART_SELF && strcmp(name, part_specs[PART_RAW].name) == 0) {
        *found = entry_retain((struct entry){folder.node, PART_RAW, 0});
        return true;
    }
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(folder.node, &pin, error);
    if (!parsed)
        return false;
    const struct document *document = &parsed->document;
    find_part(folder, document, name, found);
    bool is_thumbnails =
        strcmp(name, THUMBNAILS_NAME) == 0 && thumbnails_find_part(folder, document) != PART_SELF;
    cache_release(pin);
    if (is_thumbnails) {
        *found = (struct entry){node_make(folder, name, &thumbnails_folder, error), PART_SELF, 0};
        return found->node;
    }
    return found->node || fail_errno(error, ENOENT);
}

/* A position has the part in its high half, and the index in its low half. */
static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct document *document = folder_document(listing, error);
    uint32_t index = (uint32_t)*position;
    for (uint64_t part = *position >> 32; document && part < PART_COUNT; part++, index = 0) {
        uint32_t count = is_listed_in(listing->folder, (unsigned)part)
                             ? part_count(document, (unsigned)part)
                             : 0;
        for (; index < count; index++) {
            listing->name.size = 0;
            if (part_append_name(document, (unsigned)part, index, &listing->name)) {
                *found = entry_retain((struct entry){listing->folder.node, (unsigned)part, index});
                *position = part << 32 | (index + 1);
                return true;
            }
        }
    }
    return false;
}

/* The top has the file's time, so that listing the folder around it parses nothing. */
static bool stat_folder(struct entry folder, struct stat *status, struct error *error)
{
    return folder.part == PART_SELF || generated_stat(folder, status, error);
}

const struct folder_kind document_folder = {.lookup = lookup, .next = next, .stat = stat_folder};
