#include "tree/document_folder.h"

#include <errno.h>

#include "tree/state.h"

/* A position is a part in its high half and an index in its low half. Part 0 is the items. */
static uint64_t position_of(unsigned part, uint32_t index)
{
    return (uint64_t)part << 32 | index;
}

static bool has_items(struct entry folder)
{
    return folder.part == PART_SELF || folder.part == PART_SUBFOLDER;
}

static bool open_item(struct node *node, const struct document *document, uint32_t number,
                      struct entry *found, struct error *error)
{
    static const enum part item_parts[] = {
        [ITEM_FOLDER] = PART_SUBFOLDER,
        [ITEM_PICTURE] = PART_PICTURE,
        [ITEM_PICTURE_TEXT] = PART_PICTURE_TEXT,
        [ITEM_PALETTE] = PART_PALETTE,
    };
    const struct item *item = &document->directory.items[number];
    if (item->kind == ITEM_MEMBER)
        *found = (struct entry){member_lookup(node, document, number, error), PART_SELF, 0};
    else
        *found = (struct entry){node_retain(node), item_parts[item->kind], number};
    return found->node;
}

static uint32_t count_in(struct entry folder, const struct document *document, unsigned part)
{
    const struct part_spec *spec = &parts[part];
    bool is_shown = (spec->show & ~folder.node->tree->options.show) == 0;
    return spec->count && spec->folder == folder.part && is_shown ? spec->count(document) : 0;
}

static bool append_part_name(const struct document *document, unsigned part, uint32_t index,
                             struct buffer *out)
{
    if (!parts[part].name)
        return parts[part].append_name(document, index, out);
    buffer_append_string(out, parts[part].name);
    return true;
}

/* Only the one spelling that a listing gives is a name. */
static bool find_in_part(const struct document *document, unsigned part, const char *name,
                         uint32_t *index)
{
    const struct part_spec *spec = &parts[part];
    *index = spec->name ? 0 : spec->guess_index(document, name);
    if (spec->name)
        return strcmp(spec->name, name) == 0;
    struct buffer spelling = {0};
    bool is_found = *index < spec->count(document) &&
                    spec->append_name(document, *index, &spelling) &&
                    strcmp(buffer_string(&spelling), name) == 0;
    buffer_free(&spelling);
    return is_found;
}

static bool open_text(struct node *font, const char *name, struct entry *found, struct error *error)
{
    size_t size = strlen(name);
    if (size <= strlen(".png") || strcmp(name + size - strlen(".png"), ".png") != 0)
        return fail_errno(error, ENOENT);
    struct node_key key = {font, NODE_TEXT, 0, name};
    struct node *node = node_find(font->tree, key);
    if (!node && (node = node_create(font->tree, key, error)))
        node = node_register(node);
    *found = (struct entry){node, PART_TEXT_PICTURE, 0};
    return node;
}

bool document_folder_lookup(struct entry folder, const struct document *document, const char *name,
                            struct entry *found, struct error *error)
{
    if (folder.part == PART_TEXT)
        return open_text(folder.node, name, found, error);
    uint32_t item =
        has_items(folder) ? directory_find(&document->directory, folder.index, name) : NO_ITEM;
    if (item != NO_ITEM)
        return open_item(folder.node, document, item, found, error);
    for (unsigned part = 0; part < PART_COUNT; part++) {
        uint32_t index;
        if (count_in(folder, document, part) > 0 && find_in_part(document, part, name, &index)) {
            *found = (struct entry){node_retain(folder.node), part, index};
            return true;
        }
    }
    return fail_errno(error, ENOENT);
}

static bool next_part(struct entry folder, const struct document *document, uint64_t *position,
                      struct buffer *name, struct entry *found)
{
    uint32_t index = (uint32_t)*position;
    for (uint64_t part = *position >> 32; part < PART_COUNT; part++, index = 0) {
        for (uint32_t count = count_in(folder, document, (unsigned)part); index < count; index++) {
            name->size = 0;
            if (append_part_name(document, (unsigned)part, index, name)) {
                *found = (struct entry){node_retain(folder.node), (unsigned)part, index};
                *position = position_of((unsigned)part, index + 1);
                return true;
            }
        }
    }
    return false;
}

bool document_folder_next(struct entry folder, const struct document *document, uint64_t *position,
                          struct buffer *name, struct entry *found, struct error *error)
{
    const struct directory *directory = &document->directory;
    uint64_t item =
        *position == 0 && has_items(folder) ? directory_first(directory, folder.index) : *position;
    /* A client may seek anywhere, so a position proves nothing. */
    if (!has_items(folder) || item == NO_ITEM || item >= directory->count ||
        directory->items[item].folder != folder.index)
        return next_part(folder, document, position, name, found);
    uint32_t next = directory->items[item].next;
    *position = next != NO_ITEM ? next : position_of(1, 0);
    name->size = 0;
    buffer_append_string(name, directory->items[item].name);
    return open_item(folder.node, document, (uint32_t)item, found, error);
}

void document_folder_append_path(struct entry entry, const struct document *document,
                                 struct buffer *out)
{
    const struct part_spec *spec = &parts[entry.part];
    if (!spec->count) {
        directory_append_path(&document->directory, document->directory.items[entry.index].folder,
                              out);
        buffer_append_string(out, document->directory.items[entry.index].name);
        return;
    }
    if (spec->folder != PART_SELF)
        buffer_printf(out, "%s/", parts[spec->folder].name);
    append_part_name(document, entry.part, entry.index, out);
}
