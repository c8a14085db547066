#include "tree/origin.h"

#include <errno.h>

#include "base/source.h"
#include "formats/rebuild/rebuild.h"
#include "formats/rebuild/repack.h"
#include "tree/folders/root.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

static enum origin_kind kind_of(struct entry entry)
{
    if (entry.node->kind == NODE_MADE)
        return ORIGIN_MADE;
    if (entry.part != PART_SELF || !node_has_bytes(entry.node))
        return ORIGIN_OTHER;
    return entry.node->kind == NODE_MEMBER ? ORIGIN_MEMBER : ORIGIN_REAL_FILE;
}

/* The node must have been identified. */
static struct origin describe(struct entry entry)
{
    struct node *node = entry.node;
    bool is_member = node->kind == NODE_MEMBER;
    return (struct origin){
        .entry = entry,
        .kind = kind_of(entry),
        .folder = node->parent,
        .archive.node = is_member ? node->parent.node : NULL,
        .item = node->item,
        .nesting = is_member ? node->depth : 0,
        .identity = &node->identity,
        .stored = {.stored = node->stored,
                   .name = node->name,
                   .codec = node->codec,
                   .cache = node->tree->cache,
                   .most_unpacked = allowance_count(node->allowance.bytes)},
    };
}

bool origin_of(struct entry entry, struct origin *origin, struct error *error)
{
    struct entry seen;
    if (!root_see_through(entry, &seen, error))
        return false;
    *origin = describe(seen);
    /* The caller holds it, or the root does. */
    entry_release(seen);
    return true;
}

struct known_file origin_known_file(const struct origin *origin)
{
    return node_known_file(origin->entry.node, NULL);
}

struct font_job origin_font_job(const struct open_document *font, struct buffer *path)
{
    return (struct font_job){.document = font->document,
                             .cache = font->cache,
                             .file = node_known_file(font->entry.node, path),
                             .folder = -1,
                             .font = font};
}

struct entry origin_companion(const struct open_document *font, size_t number)
{
    const struct parsed *parsed = cache_value(font->pin);
    return number < parsed->companions.count ? parsed->companions.items[number] : (struct entry){0};
}

struct source *origin_content(const struct origin *origin, struct error *error)
{
    struct source_end end;
    return source_intact_part(origin->identity->content, &end, error);
}

bool origin_compare(const struct origin *origin, struct source *file, bool *is_same,
                    struct error *error)
{
    struct source *content = origin_content(origin, error);
    bool ok = content && source_compare(content, file, is_same, error);
    source_release(content);
    if (!ok || *is_same || origin->identity->wrapper_count == 0)
        return ok;
    return source_compare(origin->stored.stored, file, is_same, error);
}

struct origin origin_real_file(const struct origin *origin)
{
    struct node *node = origin->entry.node;
    while (node->kind == NODE_MEMBER)
        node = node->parent.node;
    return describe((struct entry){.node = node});
}

void origin_append_path(const struct origin *origin, struct buffer *out)
{
    struct buffer whole = {0};
    node_append_path(origin->entry.node, &whole);
    const char *path = buffer_string(&whole);
    const struct node *real_file = origin_real_file(origin).entry.node;
    bool is_in_source_folder = real_file->parent.node->parent.node;
    if (is_in_source_folder && !whole.failed)
        path += strcspn(path, "/") + 1;
    buffer_append_string(out, path);
    out->failed |= whole.failed;
    buffer_free(&whole);
}

bool origin_is_loose(const struct origin *origin)
{
    return !origin->archive.node || origin->archive.node->identity.format->takes_loose_files;
}

static bool blame_file(const struct origin *file, const char *link, const char *cause,
                       const char *remedy, struct error *error)
{
    struct buffer path = {0};
    origin_append_path(file, &path);
    fail_input(error, "%s cannot be rebuilt%s%s%s", buffer_string(&path), link, cause, remedy);
    buffer_free(&path);
    return false;
}

static bool refuse(const struct origin *file, const struct error *cause, struct error *error)
{
    if (cause->kind == ERROR_SYSTEM)
        return fail_with(error, cause);
    blame_file(file, ": ", cause->cause, "", error);
    error->code = cause->kind == ERROR_UNSUPPORTED ? ENOTSUP : error->code;
    return false;
}

static bool check_archive(const struct origin *archive, const struct document *document,
                          struct error *error)
{
    const struct format *format = archive->identity->format;
    if (document->error.kind != ERROR_NONE)
        return blame_file(archive, ", as ", error_describe(&document->error).line,
                          "; start from a sound copy", error);
    if (!format->rebuild_archive)
        return blame_file(archive, ", as ", format->name,
                          " archives are not written; copy the member's .raw out of a mount, build "
                          "that alone, and put it back with another tool",
                          error);
    struct error cause = {0};
    struct messages warnings = {0};
    struct archive_rebuild rebuild = {
        .document = document, .is_dry_run = true, .warnings = &warnings, .error = &cause};
    bool ok = format->rebuild_archive(&rebuild) || refuse(archive, &cause, error);
    source_release(rebuild.file);
    messages_free(&warnings);
    return ok;
}

bool origin_check_writable(const struct origin *file, bool is_packed, struct error *error)
{
    struct error cause = {0};
    if (!is_packed && !repack_check(file->identity, &cause))
        return refuse(file, &cause, error);
    struct node *node = file->archive.node;
    if (!node || origin_is_loose(file) || node->is_known_writable)
        return true;
    struct origin archive = describe(file->archive);
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(node, &pin, error);
    bool ok = parsed && check_archive(&archive, &parsed->document, error);
    cache_release(pin);
    node->is_known_writable = ok && origin_check_writable(&archive, false, error);
    return node->is_known_writable;
}

bool entry_is_real_folder(struct entry entry)
{
    return node_is_host_folder(entry.node);
}
