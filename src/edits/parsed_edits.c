#include "edits/parsed_edits.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/storage.h"
#include "base/strings.h"
#include "views/parts.h"

static const struct {
    const char *name;
    void (*read)(struct parsed_edits *parsed, const struct edit_folder *folder);
    bool is_view;
} subfolders[] = {
    {"glyphs", read_pictures},       {"sheets", read_sheets},
    {"metrics", read_metrics_files}, {"atlas", check_atlases, true},
    {"export", check_exports, true}, {"preview", check_previews, true},
    {"charts", check_charts, true},
};

static const char *const texts[] = {"font.txt", "metrics.tsv", "kerning.tsv", NULL};

const char *edits_keep(struct parsed_edits *parsed, const char *text)
{
    struct error error = {0};
    const char *kept = arena_text(&parsed->texts, text, strlen(text), &error);
    if (!kept)
        log_failure(parsed->log, (struct place){.folder = parsed->job->folder_path}, &error);
    return kept ? kept : "";
}

struct place edits_place(struct parsed_edits *parsed, const struct edit_folder *folder,
                         const char *name)
{
    return (struct place){.folder = folder->path, .name = edits_keep(parsed, name)};
}

bool edits_pass_over(struct parsed_edits *parsed, const struct edit_folder *folder,
                     const char *name)
{
    if (*name == '.' || !is_editors_file(name))
        return is_clutter(name);
    struct buffer png = {0};
    buffer_printf(&png, "%.*s", (int)stem_size(name), name);
    buffer_append_string(&png, has_extension(buffer_string(&png), ".png") ? "" : ".png");
    if (!name_list_find(&folder->list, buffer_string(&png)))
        log_warning(parsed->log, (struct place){folder->path, name},
                    "an editor's own file is passed over; export it as a PNG beside this");
    buffer_free(&png);
    return true;
}

bool edits_keep_picture(struct parsed_edits *parsed, struct picture_edit *edit)
{
    if (edit->id.code <= UINT8_MAX)
        parsed->has_picture[edit->id.code] = true;
    parsed->kept_pixels += edit->saved.image.pixels ? image_area(&edit->saved.image) : 0;
    array_push(&parsed->pictures, *edit);
    if (parsed->pictures.failed)
        image_destroy(&edit->saved.image);
    parsed->is_over_limit =
        parsed->kept_pixels > LIMIT_EDITED_PIXELS || parsed->pictures.count > LIMIT_GLYPHS;
    return !parsed->is_over_limit ||
           log_error(parsed->log, edit->place,
                     "with it, the font's pictures pass the limit of %d glyphs or %ju pixels",
                     LIMIT_GLYPHS, (uintmax_t)LIMIT_EDITED_PIXELS);
}

bool edits_load_text(struct parsed_edits *parsed, const char *name)
{
    struct error error = {0};
    if (!name_list_find(&parsed->folder.list, name))
        return false;
    return edit_folder_load_text(&parsed->folder, name, &parsed->bytes, &error) ||
           log_failure(parsed->log, (struct place){parsed->folder.path, name}, &error);
}

int compare_glyph_ids(const void *first, const void *second)
{
    const struct glyph_id *a = first;
    const struct glyph_id *b = second;
    if (a->code != b->code)
        return compare_u64(a->code, b->code);
    return compare_u64((uintptr_t)a->old, (uintptr_t)b->old);
}

const struct fact *edits_fact(const struct parsed_edits *parsed, enum fact_kind kind,
                              struct glyph_id id)
{
    if (parsed->record.sorted_count == 0)
        return NULL;
    struct fact wanted = fact_for(kind, id.old, id.code);
    return record_find(&parsed->record, kind, wanted.name);
}

bool edits_source_has_changed(struct parsed_edits *parsed, const struct fact *fact,
                              const struct glyph *glyph)
{
    if (!fact || fact->source)
        return fact && fact->source != digest_glyph(&parsed->pixels, glyph);
    bool differs = !glyph;
    for (enum metric metric = 0; glyph && metric < FACT_VALUES; metric++)
        differs |= fact->values[metric] != glyph_metric(glyph, metric);
    return differs;
}

bool edits_forgive_lost_rows(const struct parsed_edits *parsed, uint32_t code)
{
    struct glyph_id id = {.code = code};
    return parsed->has_proof || parsed->job->is_drafting || edits_fact(parsed, FACT_PICTURE, id) ||
           edits_fact(parsed, FACT_CELL, id);
}

bool edits_have_code(const struct parsed_edits *parsed, uint32_t code)
{
    struct glyph_id wanted = {.code = code};
    size_t count = parsed->pictures.count;
    uint32_t at = font_seek_code(parsed->font, code);
    if (at < parsed->font->glyph_count && parsed->font->glyphs[at].code == code)
        return true;
    return count > 0 && bsearch(&wanted, parsed->pictures.items, count, sizeof(struct picture_edit),
                                compare_glyph_ids);
}

uint32_t edits_character_at(const struct parsed_edits *parsed, uint32_t code)
{
    struct font stated = *parsed->font;
    stated.charmap = parsed->stated_map;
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

/* Whether the mount generates this name in a font's folder, but edits are never read from it. */
static bool is_generated_view(const char *name)
{
    bool is_read = is_listed(name, texts);
    for (size_t i = 0; i < COUNT_OF(subfolders); i++)
        is_read |= !subfolders[i].is_view && strcmp(name, subfolders[i].name) == 0;
    return !is_read && is_name_in_font_folder(name);
}

static void check_name(struct parsed_edits *parsed, const char *name)
{
    bool is_known = edits_pass_over(parsed, &parsed->folder, name) ||
                    is_name_in_font_folder(name) || strcmp(name, CODES_TABLE_NAME) == 0 ||
                    (parsed->table_name && strcmp(name, parsed->table_name) == 0);
    struct place place = {parsed->folder.path, name};
    if (!is_known && has_extension(name, ".tbl"))
        log_error(parsed->log, place, "nothing uses this table; put `encoding: %s` in font.txt",
                  name);
    else if (!is_known)
        log_error(parsed->log, place,
                  "a font's folder takes glyphs/, sheets/, metrics/, metrics.tsv, kerning.tsv and "
                  "font.txt; "
                  "move this away, or start its name with a dot");
}

static void read_subfolder(struct parsed_edits *parsed, size_t number)
{
    const char *name = subfolders[number].name;
    const struct listed_name *listed = name_list_find(&parsed->folder.list, name);
    if (listed ? subfolders[number].is_view && listed->type != S_IFDIR : !parsed->job->overlay)
        return;
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", parsed->folder.path, *parsed->folder.path ? "/" : "", name);
    struct error error = {0};
    struct edit_folder folder = {.descriptor = -1,
                                 .path = edits_keep(parsed, buffer_string(&path))};
    if ((!listed ||
         (check_file_type(listed->type, S_IFDIR, &error) &&
          edit_folder_open(&folder, parsed->folder.descriptor, name, folder.path, &error))) &&
        edit_folder_lay_over(&folder, parsed->job->overlay, name, &error))
        subfolders[number].read(parsed, &folder);
    else
        log_failure(parsed->log, (struct place){parsed->folder.path, name}, &error);
    edit_folder_close(&folder);
    buffer_free(&path);
}

static int compare_pictures(const void *first, const void *second)
{
    const struct picture_edit *a = first;
    const struct picture_edit *b = second;
    int order = compare_glyph_ids(&a->id, &b->id);
    if (order == 0)
        order = a->is_cell - b->is_cell;
    return order ? order : strcmp(a->place.name, b->place.name);
}

/* A file and a cell may both be there, if they agree; see edits/plan.c. */
static void sort_pictures(struct parsed_edits *parsed)
{
    const struct picture_edit *pictures = parsed->pictures.items;
    array_sort(&parsed->pictures, compare_pictures);
    for (size_t i = 1; i < parsed->pictures.count; i++)
        if (compare_glyph_ids(&pictures[i - 1].id, &pictures[i].id) == 0 &&
            pictures[i - 1].is_cell == pictures[i].is_cell)
            log_error(parsed->log, pictures[i].place, "%s is the same glyph; remove one of them",
                      pictures[i - 1].place.name);
}

void edits_parse(struct parsed_edits *parsed, const struct font_job *job, struct edit_log *log)
{
    const struct font *font = &job->document->font;
    *parsed = (struct parsed_edits){
        .job = job,
        .font = font,
        .log = log,
        .pixels = {.document = job->document, .cache = job->cache, .error = &parsed->pixel_error},
        .colours = {.font.pixels = &parsed->pixels},
        .stated_map = font->charmap,
    };
    struct error error = {0};
    struct error damage = {0};
    parsed->folder = (struct edit_folder){.descriptor = -1, .path = job->folder_path};
    if (((job->folder < 0 && job->overlay) ||
         edit_folder_open(&parsed->folder, job->folder, ".", job->folder_path, &error)) &&
        edit_folder_lay_over(&parsed->folder, job->overlay, "", &error)) {
        if (!record_load(&parsed->record, &parsed->folder, &damage))
            log_failure(log, (struct place){parsed->folder.path, RECORD_NAME}, &damage);
        read_font_text(parsed);
        for (size_t i = 0; i < COUNT_OF(subfolders); i++)
            read_subfolder(parsed, i);
        sort_pictures(parsed);
        read_metrics_table(parsed);
        read_kerning_table(parsed);
        for (size_t i = 0; i < parsed->folder.list.count; i++)
            check_name(parsed, parsed->folder.list.names[i].name);
    }
    if (parsed->pictures.failed || parsed->metrics.failed || parsed->descriptions.failed ||
        parsed->pairs.failed || parsed->copies.failed)
        fail_memory(&error);
    if (error.kind != ERROR_NONE)
        log_failure(log, (struct place){.folder = job->folder_path}, &error);
}

void edits_drop_pictures(struct parsed_edits *parsed)
{
    struct picture_edit *pictures = parsed->pictures.items;
    for (size_t i = 0; i < parsed->pictures.count; i++)
        image_destroy(&pictures[i].saved.image);
    array_free(&parsed->pictures);
    array_free(&parsed->copies);
    parsed->kept_pixels = 0;
}

void edits_free(struct parsed_edits *parsed)
{
    edits_drop_pictures(parsed);
    array_free(&parsed->metrics);
    array_free(&parsed->descriptions);
    array_free(&parsed->pairs);
    array_free(&parsed->lost_pairs);
    array_free(&parsed->lost_codes);
    record_free(&parsed->record);
    buffer_free(&parsed->bytes);
    glyph_reader_close(&parsed->pixels);
    edit_folder_close(&parsed->folder);
    arena_free(&parsed->texts);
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
    stamp = error.code ? hash_number(stamp, (uint64_t)error.code) : stamp;
    for (size_t i = 0; i < folder.list.count; i++) {
        const struct listed_name *listed = &folder.list.names[i];
        if ((is_clutter(listed->name) && strcmp(listed->name, RECORD_NAME) != 0) ||
            (is_top && is_generated_view(listed->name)))
            continue;
        /* An editor's lock file may bring a folder with it, which must not count as a change. */
        uint64_t own = is_top && listed->type == S_IFDIR && is_name_in_font_folder(listed->name)
                           ? stamp_folder(0, folder.descriptor, listed->name, storage, false)
                           : stamp_file(1, folder.descriptor, listed->name, storage);
        stamp = own ? hash_string(hash_number(stamp, own), listed->name) : stamp;
    }
    edit_folder_close(&folder);
    return stamp;
}

uint64_t font_edits_stamp(int folder)
{
    struct stat status;
    return stamp_folder(0, folder, ".",
                        fstat(folder, &status) == 0 ? storage_of(status.st_dev) : STORAGE_LOCAL,
                        true);
}
