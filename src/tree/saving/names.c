#include "tree/saving/names.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "edits/codes.h"
#include "tree/edits/edition.h"
#include "tree/folders/thumbnails.h"
#include "tree/nodes/tree_state.h"
#include "tree/saving/save.h"
#include "views/parts.h"
#include "views/sheet.h"

/* Before the name of an editor's file that `build` would not pass over as it is. */
#define STORED_PREFIX ".saved-"

/* The literal for the folder's name, or NULL if it takes no saves. */
static const char *literal_of(struct entry folder)
{
    static const char *const folders[] = {"glyphs", "sheets", "metrics"};
    const struct node *node = folder.node;
    if (!node->tree->desk || folder.part != PART_SELF)
        return NULL;
    if (node->kind != NODE_MADE)
        return node_has_editions(node) ? "" : NULL;
    for (size_t i = 0; node->folder_kind == &edited_folder && i < COUNT_OF(folders); i++)
        if (node->parent.node->kind != NODE_MADE && strcmp(node->name, folders[i]) == 0)
            return folders[i];
    return NULL;
}

bool folder_takes_saves(struct entry folder)
{
    return literal_of(folder);
}

static bool is_font_file(const char *folder, const char *name)
{
    static const char *const texts[] = {"font.txt", "metrics.tsv", "kerning.tsv", NULL};
    if (!*folder)
        return is_listed(name, texts);
    if (strcmp(folder, "sheets") == 0)
        return has_extension(name, ".png") &&
               sheet_named(name, strlen(name) - strlen(".png")) != SHEET_COUNT;
    return *name != '.' && may_name_glyph(name, strcmp(folder, "glyphs") == 0 ? ".png" : ".txt");
}

/* What glyphfs itself and git keep in EDITS must not be reached through the mount. */
static bool is_reserved(const char *folder, const char *name)
{
    static const char *const starts[] = {RECORD_NAME, STORED_PREFIX, KEPT_REFUSED, KEPT_REPLACED,
                                         ".glyphfs-", ".git",        ".draft-",    THUMBNAILS_NAME};
    for (size_t i = 0; *name == '.' && i < COUNT_OF(starts); i++)
        if (strncasecmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return !*folder && is_name_in_font_folder(name);
}

struct spot spot_in(struct entry folder, const char *name)
{
    struct spot spot = {NAME_READ_ONLY, node_behind(folder.node), literal_of(folder), name};
    if (spot.folder && is_font_file(spot.folder, name))
        spot.kind = NAME_OF_FONT;
    else if (spot.folder && !is_reserved(spot.folder, name))
        spot.kind = NAME_OF_EDITOR;
    return spot;
}

static bool find_in_font(struct spot spot, const struct open_document *font, struct entry *found)
{
    const struct document *document = font->document;
    bool is_picture = strcmp(spot.folder, "glyphs") == 0;
    struct glyph_id id;
    *found = (struct entry){font->entry.node};
    if (!*spot.folder) {
        while (!part_specs[found->part].name ||
               strcmp(part_specs[found->part].name, spot.name) != 0)
            found->part++;
        return part_count(document, found->part) > 0;
    }
    if (strcmp(spot.folder, "sheets") == 0) {
        *found = (struct entry){found->node, PART_SHEET,
                                sheet_named(spot.name, strlen(spot.name) - strlen(".png"))};
        return part_count(document, PART_SHEET) > 0;
    }
    if (!glyph_id_in_font(&document->font, spot.name, is_picture ? ".png" : ".txt", &id) || !id.old)
        return false;
    *found = (struct entry){found->node, is_picture ? PART_GLYPH : PART_METRICS_TEXT,
                            (uint32_t)(id.old - document->font.glyphs)};
    return !is_picture || (!id.old->is_damaged && font_has_pixels(&document->font));
}

/*
 * Finds the generated file that a font's file shows. It leaves the node NULL for a file that lies
 * in EDITS instead: an editor's, or a kerning.tsv without pairs, which must stay there to be
 * deleted.
 */
static bool find_generated(struct spot spot, struct entry *found, struct error *error)
{
    struct open_document font;
    *found = (struct entry){0};
    if (spot.kind != NAME_OF_FONT)
        return true;
    if (!entry_open_document((struct entry){.node = spot.font}, &font, error))
        return false;
    bool exists = find_in_font(spot, &font, found);
    *found = exists ? entry_retain(*found) : (struct entry){0};
    entry_close_document(&font);
    return exists || strcmp(spot.name, "kerning.tsv") == 0 || fail_errno(error, ENOENT);
}

bool spots_are_one(struct spot a, struct spot b)
{
    struct entry first;
    struct entry second;
    find_generated(a, &first, &(struct error){0});
    find_generated(b, &second, &(struct error){0});
    bool are_one = first.node && a.font == b.font && second.node && first.part == second.part &&
                   first.index == second.index;
    entry_release(first);
    entry_release(second);
    return are_one;
}

/* A real file in EDITS. Close it whatever the outcome. */
struct stored_file {
    struct store store;
    int folder; /* -1 if that is not there */
    char name[LIMIT_NAME_BYTES + 1];
};

static bool stored_open(struct stored_file *file, struct spot spot, struct error *error)
{
    const char *prefix = spot.kind == NAME_OF_FONT || is_clutter(spot.name) ? "" : STORED_PREFIX;
    bool ok =
        store_find(&file->store, spot.font, error) &&
        (snprintf(file->name, sizeof file->name, "%s%s", prefix, spot.name) <= LIMIT_NAME_BYTES ||
         fail_errno(error, ENAMETOOLONG));
    file->folder = ok ? store_open(&file->store, spot.folder, error) : -1;
    return error->kind == ERROR_NONE;
}

static bool stored_exists(const struct stored_file *file, struct stat *status, struct error *error)
{
    return (file->folder >= 0 &&
            fstatat(file->folder, file->name, status, AT_SYMLINK_NOFOLLOW) == 0 &&
            S_ISREG(status->st_mode)) ||
           fail_errno(error, ENOENT);
}

static void stored_close(struct stored_file *file)
{
    if (file->folder >= 0)
        close(file->folder);
    store_free(&file->store);
}

bool spot_stat(struct spot spot, struct stat *status, struct error *error)
{
    struct entry generated;
    if (!find_generated(spot, &generated, error))
        return false;
    if (generated.node) {
        bool ok = entry_stat(generated, status, error);
        entry_release(generated);
        return ok;
    }
    struct stored_file file;
    bool ok = stored_open(&file, spot, error) && stored_exists(&file, status, error);
    stored_close(&file);
    return ok;
}

bool spot_read(struct spot spot, struct buffer *bytes, struct error *error)
{
    struct entry generated;
    if (!find_generated(spot, &generated, error))
        return false;
    if (generated.node) {
        bool ok = entry_render(generated, NULL, bytes, error);
        entry_release(generated);
        return ok;
    }
    struct stored_file file;
    bool ok = stored_open(&file, spot, error) && stored_exists(&file, &(struct stat){0}, error) &&
              edit_file_load(file.folder, file.name, bytes, error);
    stored_close(&file);
    return ok;
}

bool spot_save(struct spot spot, const struct buffer *bytes, bool keeps_replaced,
               struct error *error)
{
    if (spot.kind == NAME_OF_FONT)
        return save_run(
            &(struct save_order){spot.font, spot.folder, spot.name, bytes, keeps_replaced}, error);
    struct stored_file file;
    struct overlay overlay = {0};
    struct stat old = {0};
    bool ok = stored_open(&file, spot, error);
    bool existed = ok && stored_exists(&file, &old, &(struct error){0});
    if (ok)
        overlay_put(&overlay, spot.folder, file.name, bytes);
    ok = ok && store_commit(&file.store, &overlay, error);
    if (ok && existed && bytes)
        ok = host_folder_set_mode(file.folder, file.name, old.st_mode, error);
    overlay_free(&overlay);
    stored_close(&file);
    return ok;
}

bool spot_set_status(struct spot spot, mode_t mode, struct timespec modified, struct error *error)
{
    if (spot.kind != NAME_OF_EDITOR)
        return true;
    struct stored_file file;
    bool ok = stored_open(&file, spot, error) && stored_exists(&file, &(struct stat){0}, error);
    /* The server itself must go on reading it. */
    if (ok && mode)
        ok = host_folder_set_mode(file.folder, file.name, mode | S_IRUSR, error);
    if (ok)
        utimensat(file.folder, file.name, (struct timespec[]){{.tv_nsec = UTIME_OMIT}, modified},
                  AT_SYMLINK_NOFOLLOW);
    stored_close(&file);
    return ok;
}

static bool has_pairs(struct node *font)
{
    struct open_document shown;
    if (!entry_open_document((struct entry){.node = font}, &shown, &(struct error){0}))
        return true;
    bool has_any = shown.document->font.pair_count > 0;
    entry_close_document(&shown);
    return has_any;
}

void folder_append_added_names(struct entry folder, struct buffer *names)
{
    struct error ignored = {0};
    struct stored_file file;
    struct edit_folder listing = {.descriptor = -1};
    if (stored_open(&file, spot_in(folder, "~"), &ignored) && file.folder >= 0)
        edit_folder_open(&listing, file.folder, ".", "", &ignored);
    for (size_t i = 0; i < listing.list.count; i++) {
        const char *stored = listing.list.names[i].name;
        bool has_prefix = starts_with(stored, STORED_PREFIX);
        struct spot spot = spot_in(folder, stored + (has_prefix ? strlen(STORED_PREFIX) : 0));
        bool is_added = spot.kind == NAME_OF_EDITOR
                            ? *spot.name && has_prefix != is_clutter(spot.name)
                            : spot.folder && !*spot.folder && strcmp(stored, "kerning.tsv") == 0 &&
                                  !has_pairs(spot.font);
        if (is_added && listing.list.names[i].type == S_IFREG)
            buffer_append(names, spot.name, strlen(spot.name) + 1);
    }
    edit_folder_close(&listing);
    stored_close(&file);
}
