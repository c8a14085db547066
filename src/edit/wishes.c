#include "edit/wishes.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/storage.h"
#include "tree/files/parts.h"

static const struct {
    const char *name;
    void (*read)(struct wishes *wishes, const struct edit_folder *folder);
} subfolders[] = {
    {"glyphs", read_pictures},
    {"metrics", read_metrics_files},
    {"atlas", check_atlases},
};

static const char *const texts[] = {"font.txt", "metrics.tsv", "kerning.tsv", NULL};

const char *wishes_keep(struct wishes *wishes, const char *text)
{
    struct error error = {0};
    const char *kept = arena_text(&wishes->texts, text, strlen(text), &error);
    if (!kept)
        log_failure(wishes->log, (struct place){.folder = wishes->job->folder_path}, &error);
    return kept ? kept : "";
}

struct place wishes_place(struct wishes *wishes, const struct edit_folder *folder, const char *name)
{
    return (struct place){.folder = folder->path, .name = wishes_keep(wishes, name)};
}

bool wishes_load_text(struct wishes *wishes, const char *name)
{
    struct error error = {0};
    if (!name_list_find(&wishes->folder.list, name))
        return false;
    return edit_folder_load_text(&wishes->folder, name, &wishes->bytes, &error) ||
           log_failure(wishes->log, (struct place){wishes->folder.path, name}, &error);
}

int compare_glyph_ids(const void *first, const void *second)
{
    const struct glyph_id *a = first;
    const struct glyph_id *b = second;
    if (a->code != b->code)
        return compare_u64(a->code, b->code);
    return compare_u64((uintptr_t)a->old, (uintptr_t)b->old);
}

bool wishes_have_code(const struct wishes *wishes, uint32_t code)
{
    struct glyph_id wanted = {.code = code};
    size_t count = wishes->pictures.count;
    uint32_t at = font_seek_code(wishes->font, code);
    if (at < wishes->font->glyph_count && wishes->font->glyphs[at].code == code)
        return true;
    return count > 0 && bsearch(&wanted, wishes->pictures.items, count, sizeof(struct picture_wish),
                                compare_glyph_ids);
}

uint32_t wishes_character_at(const struct wishes *wishes, uint32_t code)
{
    struct font stated = *wishes->font;
    stated.charmap = wishes->stated_map;
    return font_character_at(&stated, code);
}

bool text_has_field(const char *text, const char *key, const char *value)
{
    size_t key_size = strlen(key);
    for (size_t size; *text; text += size + (text[size] == '\n')) {
        size = strcspn(text, "\n");
        if (size < key_size + 2 || strncmp(text, key, key_size) != 0 || text[key_size] != ':')
            continue;
        const char *own = text + key_size + 2;
        size_t own_size = size - key_size - 2;
        while (own_size > 0 && own[own_size - 1] == ' ')
            own_size--;
        if (!value || (strlen(value) == own_size && strncmp(own, value, own_size) == 0))
            return true;
    }
    return false;
}

bool is_listed(const char *name, const char *const *names)
{
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names;
}

/* What the mount shows in a font's folder, and what is not read back from it. */
static bool is_generated_view(const char *name)
{
    bool is_read = is_listed(name, texts);
    for (size_t i = 0; i < COUNT_OF(subfolders); i++)
        is_read |= strcmp(name, subfolders[i].name) == 0;
    return !is_read && is_name_in_font_folder(name);
}

static void check_name(struct wishes *wishes, const char *name)
{
    bool is_known = is_clutter(name) || is_name_in_font_folder(name) ||
                    (wishes->table_name && strcmp(name, wishes->table_name) == 0);
    struct place place = {wishes->folder.path, name};
    if (!is_known && has_extension(name, ".tbl"))
        log_error(wishes->log, place, "nothing uses this table; put `encoding: %s` in font.txt",
                  name);
    else if (!is_known)
        log_error(wishes->log, place,
                  "a font's folder takes glyphs/, metrics/, metrics.tsv, kerning.tsv and font.txt; "
                  "move this away, or start its name with a dot");
}

static void read_subfolder(struct wishes *wishes, size_t number)
{
    const struct listed_name *listed =
        name_list_find(&wishes->folder.list, subfolders[number].name);
    if (!listed)
        return;
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", wishes->folder.path, *wishes->folder.path ? "/" : "",
                  listed->name);
    struct error error = {0};
    struct edit_folder folder = {.descriptor = -1};
    if (check_file_type(listed->type, S_IFDIR, &error) &&
        edit_folder_open(&folder, wishes->folder.descriptor, listed->name,
                         wishes_keep(wishes, buffer_string(&path)), &error))
        subfolders[number].read(wishes, &folder);
    else
        log_failure(wishes->log, (struct place){wishes->folder.path, listed->name}, &error);
    edit_folder_close(&folder);
    buffer_free(&path);
}

void wishes_read(struct wishes *wishes, const struct font_job *job, struct edit_log *log)
{
    const struct font *font = &job->document->font;
    *wishes = (struct wishes){
        .job = job,
        .font = font,
        .log = log,
        .pixels = {.document = job->document, .cache = job->cache, .error = &wishes->pixel_error},
        .inks = {.font.pixels = &wishes->pixels},
        .stated_map = font->charmap,
    };
    struct error error = {0};
    if (edit_folder_open(&wishes->folder, job->folder, ".", job->folder_path, &error)) {
        read_font_text(wishes);
        for (size_t i = 0; i < COUNT_OF(subfolders); i++)
            read_subfolder(wishes, i);
        read_metrics_table(wishes);
        read_kerning_table(wishes);
        for (size_t i = 0; i < wishes->folder.list.count; i++)
            check_name(wishes, wishes->folder.list.names[i].name);
    }
    if (wishes->pictures.failed || wishes->metrics.failed || wishes->descriptions.failed ||
        wishes->pairs.failed)
        fail_memory(&error);
    if (error.kind != ERROR_NONE)
        log_failure(log, (struct place){.folder = job->folder_path}, &error);
}

void wishes_drop_pictures(struct wishes *wishes)
{
    struct picture_wish *pictures = wishes->pictures.items;
    for (size_t i = 0; i < wishes->pictures.count; i++)
        image_destroy(&pictures[i].saved.image);
    array_free(&wishes->pictures);
}

void wishes_free(struct wishes *wishes)
{
    wishes_drop_pictures(wishes);
    array_free(&wishes->metrics);
    array_free(&wishes->descriptions);
    array_free(&wishes->pairs);
    buffer_free(&wishes->bytes);
    glyph_reader_close(&wishes->pixels);
    edit_folder_close(&wishes->folder);
    arena_free(&wishes->texts);
}

static uint64_t stamp_file(uint64_t stamp, int folder, const char *name, enum storage storage)
{
    struct stat status;
    if (!storage_stat(folder, name, storage, &status, &(struct error){0}))
        return stamp;
    status.st_ino = storage == STORAGE_LOCAL ? status.st_ino : 0;
    const int64_t facts[] = {(int64_t)status.st_ino, status.st_mode,         status.st_size,
                             status.st_mtim.tv_sec,  status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec};
    return hash_bytes(stamp, facts, sizeof facts);
}

static uint64_t stamp_folder(uint64_t stamp, int parent, const char *name, enum storage storage,
                             bool is_top)
{
    struct error error = {0};
    struct edit_folder folder;
    edit_folder_open(&folder, parent, name, "", &error);
    stamp = hash_number(stamp, (uint64_t)error.code);
    for (size_t i = 0; i < folder.list.count; i++) {
        const struct listed_name *listed = &folder.list.names[i];
        if (is_clutter(listed->name) || (is_top && is_generated_view(listed->name)))
            continue;
        stamp = hash_string(stamp, listed->name);
        if (listed->type != S_IFDIR)
            stamp = stamp_file(stamp, folder.descriptor, listed->name, storage);
        else if (is_top)
            stamp = stamp_folder(stamp, folder.descriptor, listed->name, storage, false);
    }
    edit_folder_close(&folder);
    return stamp;
}

uint64_t font_edits_stamp(int folder)
{
    struct stat status;
    return stamp_folder(0, folder, ".",
                        fstat(folder, &status) == 0 ? storage_of(status.st_dev) : STORAGE_LOCAL,
                        true) |
           1;
}
