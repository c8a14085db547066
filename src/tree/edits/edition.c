#include "tree/edits/edition.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/hash.h"
#include "base/perishable.h"
#include "tree/edits/font_edit.h"
#include "tree/edits/pairing.h"
#include "tree/nodes/host.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/tree_state.h"

struct edition {
    struct edited_font font; /* with the original's bytes where it has no new ones */
    struct error fault;
    struct companions new_bytes; /* those of the font's sources that are its own, and perishable */

    /* Under the lock of the tree's editions. */
    struct list in_tree;
    struct tree *tree;
    int64_t retired_at; /* in milliseconds; 0 while the cache has it */
};

enum {
    /* The kernel asks for a name again after 1.5 seconds, so by then only open files need it. */
    GRACE_MILLISECONDS = 3000
};

bool node_has_editions(const struct node *node)
{
    return node->tree->options.edits && !node->edition && !node->is_replacement &&
           node_document_kind(node) == DOCUMENT_FONT;
}

/* 0 if EDITS has nothing for the font. */
static uint64_t read_stamp(struct node *font)
{
    const char *edits = font->tree->options.edits;
    struct error failure = {0};
    struct edit_paths paths = {0};
    uint64_t stamp = 0;
    pairing_find_paths(edits, font, &paths, &failure);
    for (size_t i = 0; i < paths.count; i++) {
        mode_t mode = paths.items[i].status.st_mode;
        int folder =
            mode && !S_ISREG(mode) ? edit_path_open(edits, paths.items[i].text, &failure) : -1;
        if (folder < 0)
            continue;
        uint64_t own = font_edits_stamp(folder);
        stamp = own ? hash_number(stamp, own) | 1 : stamp;
        close(folder);
    }
    edit_paths_free(&paths);
    return stamp + 2 * (uint64_t)failure.code;
}

static void *edition_build(void *context, size_t *cost, struct error *error);
static void edition_retire(void *value);
static const struct cache_kind edition_kind = {.build = edition_build, .destroy = edition_retire};

static struct edits_seen look_at_edits(struct node *font)
{
    int64_t now = milliseconds_now();
    pthread_mutex_lock(&font->lock);
    struct edits_seen seen = font->edits_seen;
    pthread_mutex_unlock(&font->lock);
    uint64_t save_count = font->tree->save_count;
    bool may_have_aged =
        seen.save_count != save_count ||
        (font->tree->options.waits_for_writers && now - seen.at >= EDITS_FRESH_MILLISECONDS);
    if (seen.at != 0 && !may_have_aged)
        return seen;
    uint64_t stamp = read_stamp(font);
    /* Thumbnail caches go by the time in whole seconds, so no two editions may share one. */
    if (stamp != seen.stamp)
        seen.changed = time(NULL) > seen.changed ? time(NULL) : seen.changed + 1;
    if (stamp != seen.stamp && seen.stamp != 0)
        cache_forget(&font->cached, &edition_kind, seen.stamp);
    seen.stamp = stamp;
    seen.save_count = save_count;
    seen.at = now;
    pthread_mutex_lock(&font->lock);
    font->edits_seen = seen;
    pthread_mutex_unlock(&font->lock);
    return seen;
}

static void note_fault(struct edition *edition)
{
    const struct edit_log *log = &edition->font.log;
    if (log->error_count == 1)
        fail_edit(&edition->fault, "%s", log->first.cause);
    else if (log->error_count > 1)
        fail_edit(&edition->fault, "%.340s (and %u more, which 'glyphfs build' names)",
                  log->first.cause, log->error_count - 1);
}

static void make_perishable(struct edition *edition, struct source **source)
{
    struct error *error = &edition->font.log.first;
    if (*source && (*source = perishable_create(*source, error)))
        companions_add(&edition->new_bytes, (struct companion){*source}, error);
}

static void apply_edits(const struct open_document *opened, struct edition *edition)
{
    struct node *font = opened->entry.node;
    edition->tree = font->tree;
    list_init(&edition->in_tree);
    const struct document *original = opened->document;
    struct buffer font_path = {0};
    struct buffer folder_path = {0};
    struct error failure = {0};
    struct font_job job = origin_font_job(opened, &font_path);
    const char *edits = job.edits_path = font->tree->options.edits;
    if (choose_font_folder(edits, font, job, &folder_path, &failure))
        job.folder = edit_path_open(edits, buffer_string(&folder_path), &failure);
    job.folder_path = buffer_string(&folder_path);
    if (job.folder >= 0) {
        font_edit(&job, NULL, &edition->font, NULL);
        close(job.folder);
    } else if (failure.kind != ERROR_NONE) {
        log_failure(&edition->font.log,
                    (struct place){.folder = failure.kind == ERROR_INPUT ? "" : job.folder_path},
                    &failure);
    }
    note_fault(edition);
    make_perishable(edition, &edition->font.file);
    for (size_t i = 0; i < edition->font.companions.count; i++)
        if (edition->font.companions.items[i].source != original->companions.items[i].source)
            make_perishable(edition, &edition->font.companions.items[i].source);
    if (!edition->font.file)
        edition->font.file = source_retain(font->identity.content);
    if (edition->font.companions.count == 0)
        companions_copy(&edition->font.companions, &original->companions, &edition->font.log.first);
    buffer_free(&font_path);
    buffer_free(&folder_path);
}

/* These say nothing about the edits, so the next look must try again. */
static bool is_passing(const struct error *error)
{
    return error->code == EINTR || error->code == ENOMEM || error->code == EMFILE ||
           error->code == ENFILE || error->code == ESTALE;
}

static bool fill_edition(struct node *font, struct node *node, struct error *error)
{
    struct open_document original;
    if (!entry_open_original((struct entry){.node = font}, &original, error))
        return false;
    node->edition = calloc(1, sizeof *node->edition);
    if (node->edition)
        apply_edits(&original, node->edition);
    entry_close_document(&original);
    if (!node->edition)
        return fail_memory(error);
    const struct edited_font *edited = &node->edition->font;
    if (is_passing(&edited->log.first))
        return fail_with(error, &edited->log.first);
    node->stored = source_retain(font->stored);
    node->identity = font->identity;
    node->identity.content = source_retain(edited->file);
    node->is_identified = true;
    return !font->failure || node_keep_failure(node, font->failure, error);
}

struct edition_order {
    struct node *font;
    time_t changed;
};

static void *edition_build(void *context, size_t *cost, struct error *error)
{
    const struct edition_order *order = context;
    struct node *font = order->font;
    struct timespec now;
    editions_tidy(font->tree);
    /* A save within the same tick of the clock would not change the stamp. */
    if (clock_gettime(CLOCK_REALTIME, &now) == 0)
        host_wait_for_clock(font->tree, now);
    struct node_key key = {font->parent, font->kind, font->item, font->name};
    struct node *node = node_create(font->tree, key, error);
    if (!node)
        return NULL;
    node->allowance = font->allowance;
    node->attributes = font->attributes;
    node->attributes.modified = (struct timespec){.tv_sec = order->changed};
    if (!fill_edition(font, node, error)) {
        node_release(node);
        return NULL;
    }
    const struct edited_font *edited = &node->edition->font;
    *cost = sizeof *node + edited->file->size + companions_size(&edited->companions);
    return node;
}

/*
 * The kernel keeps a file's node for as long as it has room, and with it the whole edition, of
 * which every save makes a new one. So an edition that has left the cache gives up its bytes after
 * a while.
 */
static void edition_retire(void *value)
{
    struct node *node = value;
    struct tree *tree = node->tree;
    pthread_mutex_lock(&tree->retired_lock);
    node->edition->retired_at = milliseconds_now();
    list_append(&tree->retired_editions, &node->edition->in_tree);
    pthread_mutex_unlock(&tree->retired_lock);
    node_release(node);
}

void editions_tidy(struct tree *tree)
{
    pthread_mutex_lock(&tree->retired_lock);
    while (!list_is_empty(&tree->retired_editions)) {
        struct edition *oldest = CONTAINER_OF(tree->retired_editions.next, struct edition, in_tree);
        if (milliseconds_now() - oldest->retired_at < GRACE_MILLISECONDS)
            break;
        for (size_t i = 0; i < oldest->new_bytes.count; i++)
            perishable_end(oldest->new_bytes.items[i].source);
        list_remove(&oldest->in_tree);
        list_init(&oldest->in_tree);
    }
    pthread_mutex_unlock(&tree->retired_lock);
}

int edition_rows_added(const struct open_document *font)
{
    return font->entry.node->edition ? font->entry.node->edition->font.rows_added_on_top : 0;
}

struct sheet_grid edition_source_grid(const struct open_document *font)
{
    struct sheet_grid grid = font->document->font.grid;
    grid.line_top += edition_rows_added(font);
    return grid;
}

struct node *edition_current(struct node *font, struct error *error)
{
    struct edits_seen seen = look_at_edits(font);
    if (seen.stamp == 0)
        return node_retain(font);
    struct edition_order order = {font, seen.changed};
    struct cache_entry *pin =
        cache_acquire(&font->cached, &edition_kind, seen.stamp, &order, error);
    struct node *node = pin ? node_retain(cache_value(pin)) : NULL;
    cache_release(pin);
    return node;
}

void edition_parse(const struct edition *edition, struct document *document,
                   const struct known_file *file)
{
    edited_font_parse(&edition->font,
                      &(struct font_job){.file = *file, .document = &(struct document){0}},
                      document);
    if (edition->fault.kind != ERROR_NONE && document->error.kind != ERROR_SYSTEM)
        document->error = edition->fault;
}

void edition_free(struct edition *edition)
{
    if (!edition)
        return;
    pthread_mutex_lock(&edition->tree->retired_lock);
    list_remove(&edition->in_tree);
    pthread_mutex_unlock(&edition->tree->retired_lock);
    companions_free(&edition->new_bytes);
    edited_font_free(&edition->font);
    free(edition);
}
