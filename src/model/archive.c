#include "model/archive.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/limits.h"
#include "model/document.h"

static bool make_room(struct document *document)
{
    struct archive *archive = &document->archive;
    if (!document_has_room(document, "members", archive->count, LIMIT_MEMBERS,
                           document->fair_share))
        return false;
    struct member *members =
        document_grow(document, archive->members, archive->count, sizeof *members);
    if (members)
        archive->members = members;
    return members;
}

bool archive_add_row(struct document *document, struct member member)
{
    if (!member.name || !make_room(document))
        return false;
    document->archive.members[document->archive.count++] = member;
    return true;
}

uint32_t archive_find(const struct document *document, uint32_t folder, const char *name)
{
    uint32_t item = directory_find(&document->directory, folder, name);
    bool may_be_alias = item == NO_ITEM && folder == TOP_FOLDER && document->archive.find_alias;
    return may_be_alias ? document->archive.find_alias(document, name) : item;
}

uint64_t member_bytes_present(const struct document *document, const struct member *member)
{
    return bytes_before(document->source->size, member->offset, member->size);
}

struct source *member_open_range(const struct document *document, const struct member *member,
                                 struct error *error)
{
    return source_range(document->source, min_u64(member->offset, document->source->size),
                        member_bytes_present(document, member), error);
}

struct source *member_open(const struct document *document, const struct member *member,
                           struct cache *cache, struct error *error)
{
    if (document->archive.open_member)
        return document->archive.open_member(document, member, cache, error);
    return member_open_range(document, member, error);
}

bool archive_add_name(struct document *document, struct member member, struct raw_name name)
{
    if (!make_room(document))
        return false;
    uint64_t present = member_bytes_present(document, &member);
    struct item item = {
        .kind = ITEM_MEMBER, .index = document->archive.count, .folder = member.folder};
    if (present > 0 || member.size == 0)
        member.name = directory_add(document, item, name, "");
    else
        member.name = document_quote(document, name.text, name.size);
    if (!member.name)
        return false;
    if (present < member.size)
        fail_damaged(&document->error, member.offset,
                     "member %.200s %s the end of the file (%ju bytes)", member.name,
                     present ? "runs past" : "lies beyond", (uintmax_t)document->source->size);
    document->archive.members[document->archive.count++] = member;
    return true;
}

bool archive_add_path(struct document *document, struct member member, struct raw_name path)
{
    return directory_enter_path(document, &member.folder, &path) &&
           archive_add_name(document, member, path);
}

bool archive_add_numbered(struct document *document, struct member member, uint32_t number)
{
    char name[16];
    snprintf(name, sizeof name, "%u", number);
    return archive_add_name(document, member, (struct raw_name){name, strlen(name)});
}

struct extent {
    uint64_t start;
    uint64_t size;
    uint32_t member;
};

static int compare_extents(const void *a, const void *b)
{
    return compare_u64(((const struct extent *)a)->start, ((const struct extent *)b)->start);
}

/* Gives shares to the run of overlapping extents that starts at `first`; returns its end. */
static size_t share_run(struct document *document, const struct extent *extents, size_t first)
{
    uint64_t end = extents[first].start + extents[first].size;
    double total = (double)extents[first].size;
    size_t after = first + 1;
    for (; after < document->archive.count && extents[after].start < end; after++) {
        end = max_u64(end, extents[after].start + extents[after].size);
        total += (double)extents[after].size;
    }
    double run_share =
        (double)(end - extents[first].start) / (double)max_u64(1, document->source->size);
    for (size_t i = first; i < after && total > 0; i++)
        document->archive.members[extents[i].member].share =
            (float)(run_share * (double)extents[i].size / total);
    return after;
}

void archive_finish(struct document *document)
{
    const struct archive *archive = &document->archive;
    struct extent *extents = allocate(archive->count + 1, sizeof *extents, &document->error);
    if (!extents)
        return;
    for (uint32_t i = 0; i < archive->count; i++)
        extents[i] = (struct extent){archive->members[i].offset,
                                     member_bytes_present(document, &archive->members[i]), i};
    qsort(extents, archive->count, sizeof *extents, compare_extents);
    for (size_t first = 0; first < archive->count;)
        first = share_run(document, extents, first);
    free(extents);
}
