#include "tree/nodes/member.h"

#include "tree/nodes/identity.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"

struct entry member_folder(struct node *archive, uint32_t folder)
{
    return (struct entry){archive, folder == TOP_FOLDER ? PART_SELF : PART_SUBFOLDER, folder};
}

static struct error judge_member(const struct document *archive, const struct member *member,
                                 uint64_t present, struct allowance allowance)
{
    struct error failure = {0};
    if (member->offset == 0 && present == archive->source->size)
        fail_limit(&failure, 0,
                   "the archive contains itself, so it is nested deeper than the limit of %d",
                   LIMIT_NESTING);
    else if (present > allowance_count(allowance.bytes))
        fail_expansion(&failure, 0, allowance_count(allowance.bytes), "bytes");
    else if (present < member->size)
        fail_damaged(&failure, present, "its archive ends after %ju of its %ju bytes",
                     (uintmax_t)present, (uintmax_t)member->size);
    error_blame(&failure, archive->format);
    return failure;
}

/* A packed disc is mostly padding, and may be thousands of times the size of its real file. */
static struct allowance allowance_of(const struct node *archive)
{
    struct allowance allowance = archive->allowance;
    if (archive->kind == NODE_HOST && archive->identity.is_disc)
        allowance.bytes += 4 * (double)archive->identity.content->size;
    return allowance;
}

struct node *member_lookup(struct node *archive, const struct document *document, uint32_t item,
                           struct error *error)
{
    const struct item *listed = &document->directory.items[item];
    const struct member *member = &document->archive.members[listed->index];
    struct node_key key = {member_folder(archive, listed->folder), NODE_MEMBER, item, member->name};
    struct node *node = node_find(archive->tree, key);
    if (node || !(node = node_create(archive->tree, key, error)))
        return node;
    uint64_t present = member_bytes_present(document, member);
    node->depth = archive->kind == NODE_MEMBER ? archive->depth + 1 : 1;
    node->allowance =
        allowance_share(allowance_of(archive), document->archive.count, member->share);
    struct error failure = judge_member(document, member, present, node->allowance);
    node->codec = member->codec;
    node->stored = member_open(document, member, archive->tree->cache, error);
    if (node->stored && node_keep_failure(node, &failure, error))
        return node_register(node);
    node_release(node);
    return NULL;
}

struct node *member_find(struct entry folder, const char *name, struct error *error)
{
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(folder.node, &pin, error);
    if (!parsed)
        return NULL;
    const struct directory *directory = &parsed->document.directory;
    uint32_t item = archive_find(&parsed->document, folder.index, name);
    struct node *node = NULL;
    if (item != NO_ITEM && directory->items[item].kind == ITEM_MEMBER) {
        /* An alias has a node of its own, which the kernel needs but an edit must not get. */
        const struct member *member =
            &parsed->document.archive.members[directory->items[item].index];
        node = member_lookup(folder.node, &parsed->document,
                             directory_find(directory, member->folder, member->name), error);
    }
    cache_release(pin);
    return node;
}
