/* Files whose bytes are a node's own: those that are passed through, `.raw`, links and notes. */
#include "tree/files/files.h"

#include <errno.h>

#include "base/patchwork.h"
#include "tree/nodes/host.h"
#include "tree/nodes/identity.h"
#include "views/parts.h"

/* `.raw` of a stream that breaks off is its intact start, and of one over a limit is refused. */
static bool measure(struct entry entry, uint64_t *size, struct error *error)
{
    struct node *node = entry.node;
    struct source *content = node->identity.content;
    *size = content->size;
    if (entry.part != PART_RAW && content->size_trust != SIZE_UNKNOWN)
        return true;
    if (node_is_over_limit(node) && node->identity.wrapper_count > 0)
        return fail_with(error, node->failure);
    struct source_end end;
    if (!source_find_end(content, &end, error))
        return false;
    *size = end.size;
    return true;
}

bool stored_stat(struct entry entry, struct stat *status, struct error *error)
{
    struct node *node = entry.node;
    uint64_t size = 0;
    if (node->made_text) {
        status->st_mode = node->is_link ? S_IFLNK | 0777 : status->st_mode;
        size = strlen(node->made_text);
    } else if (!node_has_bytes(node)) {
        size = (uint64_t)node_host_file(node)->stamp.size;
    } else if (!measure(entry, &size, error)) {
        return false;
    }
    if (node->kind == NODE_HOST && entry.part == PART_SELF)
        status->st_mode = node->attributes.mode & ~(mode_t)(S_ISUID | S_ISGID);
    status->st_size = (off_t)size;
    return true;
}

bool stored_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                 struct error *error)
{
    const char *text = entry.node->made_text;
    uint64_t end;
    if (text && !entry.node->is_link) {
        end = strlen(text);
        buffer_append(out, text + min_u64(offset, end), bytes_before(end, offset, size));
        return buffer_ok(out, error);
    }
    if (!node_has_bytes(entry.node))
        return fail_errno(error, EINVAL);
    return measure(entry, &end, error) &&
           source_append_to(out, entry.node->identity.content, offset,
                            bytes_before(end, offset, size), error);
}

bool stored_read_link(struct node *node, struct buffer *out, struct error *error)
{
    if (node->kind == NODE_HOST && S_ISLNK(node->attributes.mode))
        return host_read_link(node, out, error);
    if (!node->is_link)
        return fail_errno(error, EINVAL);
    buffer_append_string(out, node->made_text);
    return buffer_ok(out, error);
}
