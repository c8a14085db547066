/* The attributes and the bytes of entries. */
#include <errno.h>

#include "base/hash.h"
#include "tree/entry.h"
#include "tree/generated.h"
#include "tree/host.h"
#include "tree/root.h"

/* The owner's write bit is there for copies: the mount itself is read-only. */
static mode_t derived_mode(mode_t source, bool is_folder)
{
    mode_t readers = source & 0444;
    return (is_folder ? S_IFDIR | readers >> 2 : S_IFREG) | readers | S_IWUSR;
}

static bool stat_node(struct node *node, struct stat *status, struct error *error)
{
    if (node->kind == NODE_LINK) {
        root_stat(node->tree, status);
        status->st_mode = S_IFLNK | 0777;
        status->st_size = (off_t)strlen(node->link_target);
    } else if (node_is_host_folder(node)) {
        return host_stat_folder(node, status, error);
    } else if (!node_is_document(node)) {
        if (node->kind == NODE_HOST)
            status->st_mode = node->attributes.mode & ~(mode_t)(S_ISUID | S_ISGID);
        status->st_size = node_has_bytes(node) ? (off_t)node->identity.content->size
                                               : node_host_file(node)->stamp.size;
    }
    return true;
}

/* `.raw` of a stream that breaks off is its intact start, and of one over a limit is refused. */
static bool measure_raw(struct node *node, uint64_t *size, struct error *error)
{
    struct error damage = {0};
    if (node->failure && node->failure->kind == ERROR_LIMIT && node->identity.wrapper_count > 0)
        return fail_with(error, node->failure);
    return source_measure(node->identity.content, size, &damage) || fail_with(error, &damage);
}

uint64_t entry_inode(struct entry entry)
{
    return hash_number(entry.node->inode, (uint64_t)entry.part << 32 | entry.index);
}

bool entry_stat(struct entry entry, struct stat *status, struct error *error)
{
    struct node *node = entry.node;
    if (!node_identify(node, error))
        return false;
    *status = (struct stat){
        .st_mode = derived_mode(node->attributes.mode, entry_is_folder(entry)),
        .st_uid = node->attributes.owner,
        .st_gid = node->attributes.group,
        .st_mtim = node->attributes.modified,
    };
    bool ok = true;
    uint64_t size = 0;
    if (entry.part == PART_ROOT || entry.part == PART_FONT_LINKS) {
        root_stat(node->tree, status);
    } else if (entry.part == PART_SELF) {
        ok = stat_node(node, status, error);
    } else if (entry.part == PART_RAW) {
        ok = measure_raw(node, &size, error);
        status->st_size = (off_t)size;
    } else {
        ok = generated_stat(entry, status, error);
    }
    status->st_ino = entry_inode(entry);
    /* A count of 1 tells `find` not to infer the number of sub-folders. */
    status->st_nlink = 1;
    status->st_blocks = (blkcnt_t)divide_up((uint64_t)status->st_size, 512);
    status->st_atim = status->st_ctim = status->st_mtim;
    return ok;
}

bool entry_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                struct error *error)
{
    out->size = 0;
    if (entry_is_generated(entry))
        return generated_read(entry, offset, size, out, error);
    if (!node_identify(entry.node, error))
        return false;
    if (entry_is_folder(entry) || !node_has_bytes(entry.node))
        return fail_errno(error, entry_is_folder(entry) ? EISDIR : EINVAL);
    struct source *content = entry.node->identity.content;
    uint64_t end = content->size;
    if (entry.part == PART_RAW && !measure_raw(entry.node, &end, error))
        return false;
    size = bytes_before(end, offset, size);
    uint8_t *room = buffer_extend(out, size);
    return room ? source_read(content, offset, room, size, error) : fail_memory(error);
}

bool entry_read_link(struct entry entry, struct buffer *out, struct error *error)
{
    out->size = 0;
    if (entry.node->kind == NODE_HOST && S_ISLNK(entry.node->attributes.mode))
        return host_read_link(entry.node, out, error);
    if (entry.node->kind != NODE_LINK)
        return fail_errno(error, EINVAL);
    buffer_append_string(out, entry.node->link_target);
    return buffer_ok(out, error);
}
