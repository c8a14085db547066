/*
 * After an edit is taken back, the file that an earlier build wrote stays in OUT and would ship.
 * This names such files. It removes none, as OUT may be a whole copy of the game, or hold more.
 */

#include "base/escape.h"
#include "base/interrupt.h"
#include "base/source.h"
#include "build/work.h"
#include "edits/files.h"

static void check_file(struct work *work, struct host_file *file, const struct origin *origin,
                       const char *shown)
{
    struct error error = {0};
    bool is_same = true;
    if (work_find_change(work, origin->entry))
        return;
    struct source *original =
        source_intact_part(origin->stored.stored, &(struct source_end){0}, &error);
    if (original && source_compare(original, &file->source, &is_same, &error) && !is_same)
        messages_add(&work->log->warnings,
                     (struct message){shown,
                                      "this build did not write it, and it differs from SOURCE's; "
                                      "if an earlier build left it, remove it",
                                      "", .breaks_game = true});
    source_release(original);
}

static void check_name(struct work *work, struct host_file *out, struct entry folder,
                       const char *name, const char *shown);

static void check_folder(struct work *work, struct host_file *out, struct entry folder,
                         const char *shown)
{
    struct error ignored = {0};
    struct edit_folder listing = {.descriptor = -1};
    int descriptor = host_file_pin(out, &ignored);
    if (descriptor < 0)
        return;
    edit_folder_open(&listing, descriptor, ".", shown, &ignored);
    host_file_unpin(out);
    for (size_t i = 0; i < listing.list.count && !interrupt_is_pending(); i++)
        check_name(work, out, folder, listing.list.names[i].name, shown);
    edit_folder_close(&listing);
}

/* OUT has a member under the game's own name, which the tree may show escaped. */
static bool look_up(struct entry folder, const char *name, struct entry *found)
{
    struct buffer escaped = {0};
    escape_name(&escaped, name, strlen(name));
    bool exists = entry_lookup(folder, buffer_string(&escaped), found, &(struct error){0}) ||
                  entry_lookup(folder, name, found, &(struct error){0});
    buffer_free(&escaped);
    return exists;
}

static void check_name(struct work *work, struct host_file *out, struct entry folder,
                       const char *name, const char *shown)
{
    struct error ignored = {0};
    struct entry entry;
    struct origin origin;
    if (!look_up(folder, name, &entry))
        return;
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", shown, shown[strlen(shown) - 1] == '/' ? "" : "/", name);
    struct host_file *file =
        origin_of(entry, &origin, &ignored) ? host_file_open_child(out, name, &ignored) : NULL;
    bool is_file = file && (origin.kind == ORIGIN_REAL_FILE || origin.kind == ORIGIN_MEMBER);
    if (is_file && S_ISREG(file->stamp.mode))
        check_file(work, file, &origin, buffer_string(&path));
    else if (file && S_ISDIR(file->stamp.mode) &&
             (is_file ? origin.identity->format && origin.identity->format->takes_loose_files
                      : origin.kind == ORIGIN_OTHER && entry_is_folder(entry)))
        check_folder(work, file, entry, buffer_string(&path));
    host_file_release(file);
    entry_release(entry);
    buffer_free(&path);
}

static void check_real_file(struct work *work, struct host_file *out, const struct origin *file)
{
    struct origin real_file = origin_real_file(file);
    check_name(work, out, real_file.folder, real_file.stored.name, work->build->out_name);
}

/* A font that is SOURCE by itself may have its textures beside it. */
static void check_companions(struct work *work, struct host_file *out, struct entry source)
{
    struct error ignored = {0};
    struct open_document font;
    struct origin origin;
    if (!entry_open_document(source, &font, &ignored))
        return;
    for (size_t i = 0; i < font.document->companions.count; i++) {
        struct entry companion = origin_companion(&font, i);
        if (companion.node && origin_of(companion, &origin, &ignored) &&
            origin.kind == ORIGIN_REAL_FILE)
            check_real_file(work, out, &origin);
    }
    entry_close_document(&font);
}

void name_stale_files(struct work *work)
{
    struct error ignored = {0};
    struct origin source;
    struct host_file *out = host_file_open_anchor(work->build->out_path, &ignored);
    if (out && origin_of(tree_root(work->build->tree), &source, &ignored)) {
        if (entry_is_real_folder(source.entry)) {
            check_folder(work, out, source.entry, work->build->out_name);
        } else {
            check_real_file(work, out, &source);
            check_companions(work, out, source.entry);
        }
    }
    host_file_release(out);
}
