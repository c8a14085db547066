/*
 * An archive or a file of pictures, and the folders inside it: the items of its directory, and
 * then what any document has, such as error.txt.
 */
#include "tree/edits/edition.h"
#include "tree/folders/folder.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "views/parts.h"

/* A position below this is an item. From here on, it is the document's. */
#define AFTER_ITEMS ((uint64_t)1 << 32)

static bool open_item(struct node *node, const struct document *document, uint32_t number,
                      struct entry *found, struct error *error)
{
    static const unsigned item_parts[] = {
        [ITEM_FOLDER] = PART_SUBFOLDER,
        [ITEM_PICTURE] = PART_PICTURE,
        [ITEM_PICTURE_TEXT] = PART_PICTURE_TEXT,
        [ITEM_PALETTE] = PART_PALETTE,
    };
    const struct item *item = &document->directory.items[number];
    if (item->kind == ITEM_MEMBER)
        *found = (struct entry){
            .node = edits_replace(member_lookup(node, document, number, error), error)};
    else
        *found = (struct entry){node_retain(node), item_parts[item->kind], number};
    return found->node;
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    if (folder.part == PART_SELF && strcmp(name, part_specs[PART_RAW].name) == 0)
        return document_folder.lookup(folder, name, found, error);
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(folder.node, &pin, error);
    if (!parsed)
        return false;
    uint32_t item = archive_find(&parsed->document, folder.index, name);
    bool ok = item == NO_ITEM ? document_folder.lookup(folder, name, found, error)
                              : open_item(folder.node, &parsed->document, item, found, error);
    cache_release(pin);
    return ok;
}

static bool is_skipped(const struct listing *listing, const struct item *item)
{
    return listing->skipped_extension && item->kind == ITEM_MEMBER &&
           has_extension(item->name, listing->skipped_extension);
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct document *document = folder_document(listing, error);
    if (!document)
        return false;
    const struct directory *directory = &document->directory;
    uint32_t folder = listing->folder.index;
    uint64_t item = *position == 0 ? directory_first(directory, folder) : *position;
    /* A client may seek anywhere, so a position proves nothing. */
    bool is_item =
        item != NO_ITEM && item < directory->count && directory->items[item].folder == folder;
    while (is_item && is_skipped(listing, &directory->items[item])) {
        item = directory->items[item].next;
        is_item = item != NO_ITEM;
        *position = AFTER_ITEMS;
    }
    if (!is_item)
        return document_folder.next(listing, position, found, error);
    uint32_t following = directory->items[item].next;
    *position = following != NO_ITEM ? following : AFTER_ITEMS;
    buffer_append_string(&listing->name, directory->items[item].name);
    return open_item(listing->folder.node, document, (uint32_t)item, found, error);
}

const struct folder_kind archive_folder = {.lookup = lookup, .next = next};
