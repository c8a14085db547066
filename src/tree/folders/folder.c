#include "tree/folders/folder.h"

#include <errno.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "tree/edits/edition.h"
#include "tree/files/files.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/parsed.h"
#include "tree/saving/writable.h"
#include "views/parts.h"

static const struct folder_kind *kind_of_node(const struct node *node)
{
    if (node->kind == NODE_MADE)
        return node->folder_kind;
    if (node_is_host_folder(node))
        return &real_folder;
    if (node_has_editions(node))
        return &edited_folder;
    switch (node_document_kind(node)) {
    case DOCUMENT_NONE:
        return NULL;
    case DOCUMENT_ARCHIVE:
    case DOCUMENT_GALLERY:
        return &archive_folder;
    default:
        return &document_folder;
    }
}

const struct folder_kind *folder_kind_of(struct entry entry)
{
    switch (entry.part) {
    case PART_SELF:
        return kind_of_node(entry.node);
    case PART_SUBFOLDER:
        return &archive_folder;
    case PART_TEXT:
        return &text_folder;
    case PART_RAW:
        return NULL;
    default:
        return part_specs[entry.part].view ? NULL : &document_folder;
    }
}

static const struct folder_kind *require_folder(struct entry entry, struct error *error)
{
    if (!node_identify(entry.node, error))
        return NULL;
    const struct folder_kind *kind = folder_kind_of(entry);
    if (!kind)
        fail_errno(error, ENOTDIR);
    return kind;
}

bool folder_lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    *found = (struct entry){0};
    if (strlen(name) > LIMIT_NAME_BYTES)
        return fail_errno(error, ENAMETOOLONG);
    if (!*name || strchr(name, '/') || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return fail_errno(error, ENOENT);
    const struct folder_kind *kind = require_folder(folder, error);
    return kind && kind->lookup(folder, name, found, error);
}

/* The owner's write bit is there for copies too, where the mount is read-only. */
static mode_t derived_mode(mode_t source, bool is_folder)
{
    mode_t readers = source & 0444;
    return (is_folder ? S_IFDIR | readers >> 2 : S_IFREG) | readers | S_IWUSR;
}

bool folder_stat(struct entry entry, struct stat *status, struct error *error)
{
    const struct attributes *attributes = &entry.node->attributes;
    if (!node_identify(entry.node, error))
        return false;
    const struct folder_kind *kind = folder_kind_of(entry);
    *status = (struct stat){
        .st_mode = derived_mode(attributes->mode, kind),
        .st_uid = attributes->owner,
        .st_gid = attributes->group,
        .st_mtim = attributes->modified,
    };
    if (kind)
        return !kind->stat || kind->stat(entry, status, error);
    if (entry.node->is_writable)
        return writable_stat(entry, status, error);
    return part_specs[entry.part].view ? generated_stat(entry, status, error)
                                       : stored_stat(entry, status, error);
}

struct listing *folder_open(struct entry folder, struct error *error)
{
    const struct folder_kind *kind = require_folder(folder, error);
    return kind ? folder_open_as(folder, kind, error) : NULL;
}

struct listing *folder_open_as(struct entry folder, const struct folder_kind *kind,
                               struct error *error)
{
    struct listing *listing = allocate(1, sizeof *listing, error);
    if (!listing)
        return NULL;
    *listing = (struct listing){.folder = entry_retain(folder), .kind = kind};
    if (!kind->open || kind->open(listing, error))
        return listing;
    folder_close(listing);
    return NULL;
}

bool folder_next(struct listing *listing, uint64_t *position, struct listed *listed,
                 struct error *error)
{
    listing->name.size = 0;
    if (listing->inner) {
        listing->inner->on_mount = listing->on_mount;
        listing->inner->listener = listing->listener;
        listing->inner->skipped_extension = listing->skipped_extension;
    }
    if (!listing->kind->next || !interrupt_check(error) ||
        !listing->kind->next(listing, position, &listed->entry, error))
        return false;
    listed->name = buffer_string(&listing->name);
    if (buffer_ok(&listing->name, error))
        return true;
    entry_release(listed->entry);
    return false;
}

const struct document *folder_document(struct listing *listing, struct error *error)
{
    if (!listing->pin && !node_parse(node_behind(listing->folder.node), &listing->pin, error))
        return NULL;
    return &((const struct parsed *)cache_value(listing->pin))->document;
}

void folder_rest(struct listing *listing)
{
    for (; listing; listing = listing->inner) {
        cache_release(listing->pin);
        listing->pin = NULL;
    }
}

void folder_close(struct listing *listing)
{
    if (!listing)
        return;
    folder_rest(listing);
    if (listing->kind->close)
        listing->kind->close(listing);
    folder_close(listing->inner);
    entry_release(listing->folder);
    buffer_free(&listing->name);
    free(listing);
}
