#include "tree/edits/copies.h"

#include "base/source.h"
#include "tree/nodes/member.h"

static const struct format *archive_format(const struct origin *file)
{
    return file->kind == ORIGIN_MEMBER ? file->archive.node->identity.format : NULL;
}

bool may_have_copies(const struct origin *file)
{
    return archive_format(file) && archive_format(file)->repeats_across_files;
}

/* The disc or zip around a file, or NULL. Each is a game of its own. */
static const struct node *medium_of(const struct node *file)
{
    for (; file->kind == NODE_MEMBER; file = file->parent.node)
        if (file->parent.node->identity.format->takes_loose_files)
            return file->parent.node;
    return NULL;
}

bool may_hold_copy(const struct origin *archive, const struct origin *member)
{
    return may_have_copies(member) && archive_format(member) == archive->identity->format &&
           member->archive.node != archive->entry.node &&
           medium_of(member->entry.node) == medium_of(archive->entry.node);
}

enum copy_state find_copy(struct entry archive, struct entry original, struct entry *copy,
                          struct error *error)
{
    struct origin first;
    struct origin second;
    *copy = (struct entry){.node = original.node ? member_find(archive, original.node->name, error)
                                                 : NULL};
    if (!copy->node || !origin_of(original, &first, error) || !origin_of(*copy, &second, error))
        return COPY_ABSENT;
    struct source *a = origin_content(&first, error);
    struct source *b = origin_content(&second, error);
    bool is_same = false;
    if (a && b)
        source_compare_unpadded(a, b, &is_same, error);
    source_release(a);
    source_release(b);
    return is_same ? COPY_SAME : COPY_DIFFERENT;
}
