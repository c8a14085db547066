#include "tree/edits/font_edit.h"

#include <unistd.h>

#include "base/patchwork.h"
#include "edits/read_back.h"
#include "formats/rebuild/sheet_space.h"
#include "tree/edits/pairing.h"

/* A font with other bytes than SOURCE has for it. It must not move. */
struct version {
    struct buffer path;
    struct font_job job;
    struct document document;
    struct cache_owner cache;
    struct error error;
    struct glyph_reader pixels;
};

/* The new pages of one font, as the others see them. */
struct new_pages {
    const struct earlier_changes *earlier;
    const struct open_document *font; /* NULL if `page` and `pixels` say it instead */
    const struct companions *companions;
    struct entry page;
    struct source *pixels;
};

static struct source *earlier_content(const struct earlier_changes *earlier, struct entry file)
{
    return earlier && file.node ? earlier->find(earlier->context, file) : NULL;
}

/* The number of the font's companion that is this file, or the count of them if none is. */
static size_t find_companion(const struct open_document *font, struct entry file)
{
    size_t number = 0;
    while (number < font->document->companions.count &&
           (!file.node || origin_companion(font, number).node != file.node))
        number++;
    return number;
}

static struct source *new_content(const struct new_pages *pages, struct entry file)
{
    size_t number = pages->font ? find_companion(pages->font, file) : 0;
    if (pages->font && number < pages->companions->count)
        return pages->companions->items[number].source;
    return pages->pixels && file.node == pages->page.node ? pages->pixels
                                                          : earlier_content(pages->earlier, file);
}

static void version_open(struct version *version, const struct open_document *font,
                         const struct new_pages *pages)
{
    struct companions companions = {0};
    *version = (struct version){0};
    version->job = origin_font_job(font, &version->path);
    for (size_t i = 0; i < font->document->companions.count; i++) {
        struct companion companion = font->document->companions.items[i];
        struct source *content = new_content(pages, origin_companion(font, i));
        companion.source = content ? content : companion.source;
        companions_add(&companions, companion, &version->document.error);
    }
    struct source *own = earlier_content(pages->earlier, font->entry);
    version->job.file.content = own ? own : version->job.file.content;
    document_parse_with(&version->document, version->job.file, &companions);
    companions_free(&companions);
    cache_owner_init(&version->cache, font->cache->cache);
    version->pixels = (struct glyph_reader){&version->document, &version->cache, &version->error};
}

static void version_close(struct version *version)
{
    glyph_reader_close(&version->pixels);
    cache_owner_destroy(&version->cache);
    document_destroy(&version->document);
    buffer_free(&version->path);
}

static bool follow_pages(struct version *font, struct source **file)
{
    struct messages warnings = {0};
    struct font_rebuild rebuild = {
        &font->document, &font->job.file, &(struct font_change){.follows_pages = true},
        &font->pixels,   &warnings,       &font->error};
    bool ok = font->job.file.format->rebuild_font &&
              font_rebuild_run(font->job.file.format, &rebuild) &&
              (*file = source_from_buffer(&rebuild.file, &font->error));
    font_rebuild_free(&rebuild);
    messages_free(&warnings);
    return ok;
}

/* Whether the font draws the same from the new pages. If they have grown, `*file` is its new file.
 */
static bool survives(const struct open_document *font, const struct new_pages *pages,
                     struct source **file)
{
    struct version before;
    struct version after;
    version_open(&before, font, &(struct new_pages){pages->earlier});
    version_open(&after, font, pages);
    const struct font_pixels *old = &before.document.font.pixels;
    const struct font_pixels *new = &after.document.font.pixels;
    bool has_grown = old->sheet_width != new->sheet_width || old->sheet_height != new->sheet_height;
    struct font_rebuild nothing = {
        .document = &before.document, .change = &(struct font_change){0}, .pixels = &before.pixels};
    bool ok = read_back_font(&(struct read_back){
                  .rebuild = &nothing, .pixels = &after.pixels, .error = &after.error}) &&
              (!has_grown || !after.job.file.format->states_page_size ||
               (file && follow_pages(&after, file)));
    version_close(&before);
    version_close(&after);
    return ok;
}

struct fonts {
    ARRAY_FIELDS(struct open_document);
};

static bool draws_from(const struct open_document *font, const struct new_pages *pages)
{
    if (!pages->font)
        return find_companion(font, pages->page) < font->document->companions.count;
    for (size_t i = 0; i < font->document->companions.count; i++)
        if (find_companion(pages->font, origin_companion(font, i)) < pages->companions->count)
            return font->entry.node != pages->font->entry.node;
    return false;
}

/* Adds the sound fonts in a folder that draw from any of the pages. */
static void find_sharers(struct entry folder, const struct new_pages *pages, struct fonts *sharers)
{
    struct listing *listing = listing_open(folder, &(struct error){0});
    struct listed listed;
    for (uint64_t position = 0;
         listing && listing_next(listing, &position, &listed, &(struct error){0});) {
        struct error ignored = {0};
        enum document_kind kind;
        struct open_document font;
        size_t known = sharers->count;
        if (entry_document_kind(listed.entry, &kind, &ignored) && kind == DOCUMENT_FONT &&
            entry_open_original(listed.entry, &font, &ignored)) {
            if (font.document->error.kind == ERROR_NONE && draws_from(&font, pages))
                array_push(sharers, font);
            if (sharers->count == known)
                entry_close_document(&font);
        }
        entry_release(listed.entry);
    }
    listing_close(listing);
}

static void close_fonts(struct fonts *fonts)
{
    for (size_t i = 0; i < fonts->count; i++)
        entry_close_document(&fonts->items[i]);
    array_free(fonts);
}

static void log_spoilt(const struct open_document *font, struct place place, struct edit_log *log)
{
    struct origin origin;
    struct buffer path = {0};
    if (origin_of(font->entry, &origin, &(struct error){0}))
        origin_append_path(&origin, &path);
    log_error(
        log, place,
        "%s draws from the same texture, and would be spoilt; give one of the fonts a texture of "
        "its own in another tool",
        buffer_string(&path));
    buffer_free(&path);
}

void font_check_bystanders(struct entry folder, struct entry owner, struct entry page,
                           struct source *pixels, const struct earlier_changes *earlier,
                           struct place place, struct edit_log *log)
{
    struct new_pages pages = {.page = page, .pixels = pixels};
    struct fonts sharers = {0};
    find_sharers(folder, &pages, &sharers);
    for (size_t i = 0; i < sharers.count; i++)
        if (sharers.items[i].entry.node != owner.node &&
            !earlier_content(earlier, sharers.items[i].entry) &&
            !survives(&sharers.items[i], &pages, NULL))
            log_spoilt(&sharers.items[i], place, log);
    close_fonts(&sharers);
}

/* One font on its way. */
struct sharing {
    const struct font_job *job; /* as it was given */
    struct font_job current;    /* with the earlier changes */
    struct new_pages pages;
    struct edited_font *edited;
    struct fonts sharers;
    struct followers followers;
};

/* A copy of the font that is edited to the same bytes needs no room of its own in the pages. */
static bool is_edited_alike(const struct sharing *sharing, const struct open_document *other)
{
    const char *edits = sharing->job->edits_path;
    struct error error = {0};
    struct buffer path = {0};
    struct buffer folder = {0};
    struct edited_font edited = {0};
    struct font_job job = origin_font_job(other, &path);
    bool is_same = false;
    if (edits &&
        source_compare(other->document->source, sharing->job->document->source, &is_same, &error) &&
        is_same && choose_font_folder(edits, other->entry.node, job, &folder, &error))
        job.folder = edit_path_open(edits, buffer_string(&folder), &error);
    job.folder_path = "";
    job.ink = sharing->job->ink;
    is_same = job.folder >= 0 && font_apply_edits(&job, &edited) &&
              edited_fonts_are_same(&edited, sharing->edited, &error);
    if (job.folder >= 0)
        close(job.folder);
    edited_font_free(&edited);
    buffer_free(&folder);
    buffer_free(&path);
    return is_same;
}

/* Gathers the followers anew. Returns a font that would be spoilt, or NULL. */
static const struct open_document *check_sharers(struct sharing *sharing)
{
    followers_free(&sharing->followers);
    for (size_t i = 0; i < sharing->sharers.count; i++) {
        const struct open_document *other = &sharing->sharers.items[i];
        struct source *file = NULL;
        if (is_edited_alike(sharing, other))
            file = source_retain(sharing->edited->file ? sharing->edited->file
                                                       : other->document->source);
        else if (!survives(other, &sharing->pages, &file))
            return other;
        if (file)
            array_push(&sharing->followers, (struct follower){entry_retain(other->entry), file});
    }
    return NULL;
}

static void reserve(const struct sharing *sharing, const struct open_document *other,
                    struct reserved_areas *areas)
{
    const struct open_document *font = sharing->job->font;
    struct version version;
    version_open(&version, other, &(struct new_pages){sharing->pages.earlier});
    /* With one file each, the sheets are that file's layers. Otherwise each sheet is a file. */
    bool has_layers =
        font->document->companions.count == 1 && other->document->companions.count == 1;
    const struct font *glyphs = &version.document.font;
    for (const struct glyph *glyph = glyphs->glyphs; glyph < glyphs->glyphs + glyphs->glyph_count;
         glyph++) {
        size_t sheet =
            has_layers ? glyph->sheet : find_companion(font, origin_companion(other, glyph->sheet));
        if (glyph_has_pixels(glyph))
            array_push(areas, (struct reserved_area){(uint32_t)sheet, sheet_rectangle(glyph)});
    }
    version_close(&version);
}

static struct place place_of(const struct font_job *job)
{
    return (struct place){.folder = job->shown_name ? job->shown_name : job->folder_path};
}

/* If the writer has drawn where another font has a glyph, it is asked again with those marked. */
static void share_pages(struct sharing *sharing)
{
    const struct open_document *font = sharing->job->font;
    struct origin own;
    struct origin page;
    if (!origin_of(font->entry, &own, &(struct error){0}))
        return;
    find_sharers(own.folder, &sharing->pages, &sharing->sharers);
    struct entry first = origin_companion(font, 0);
    if (first.node && origin_of(first, &page, &(struct error){0}) &&
        (page.folder.node != own.folder.node || page.folder.index != own.folder.index))
        find_sharers(page.folder, &sharing->pages, &sharing->sharers);
    if (!check_sharers(sharing))
        return;
    struct reserved_areas areas = {0};
    for (size_t i = 0; i < sharing->sharers.count; i++)
        reserve(sharing, &sharing->sharers.items[i], &areas);
    edited_font_free(sharing->edited);
    sharing->current.reserved = &areas;
    const struct open_document *spoilt =
        font_apply_edits(&sharing->current, sharing->edited) ? check_sharers(sharing) : NULL;
    if (spoilt)
        log_spoilt(spoilt, place_of(sharing->job), &sharing->edited->log);
    sharing->current.reserved = NULL;
    array_free(&areas);
}

static bool check_file(struct entry file, struct error *error)
{
    struct origin origin;
    return !file.node ||
           (origin_of(file, &origin, error) && origin_check_writable(&origin, false, error));
}

bool font_check_writable(const struct open_document *font, struct error *error)
{
    bool ok = check_file(font->entry, error);
    for (size_t i = 0; ok && i < font->document->companions.count; i++)
        ok = check_file(origin_companion(font, i), error);
    return ok;
}

static void check_changed_files(struct sharing *sharing)
{
    const struct open_document *font = sharing->job->font;
    struct edited_font *edited = sharing->edited;
    struct error error = {0};
    bool ok = array_ok(&sharing->sharers, &error) && array_ok(&sharing->followers, &error) &&
              (!edited->file || check_file(font->entry, &error));
    for (size_t i = 0; ok && i < edited->companions.count; i++)
        ok = edited->companions.items[i].source == font->document->companions.items[i].source ||
             check_file(origin_companion(font, i), &error);
    for (size_t i = 0; ok && i < sharing->followers.count; i++)
        ok = check_file(sharing->followers.items[i].font, &error);
    if (!ok)
        log_failure(&edited->log, place_of(sharing->job), &error);
}

static bool has_earlier_change(const struct open_document *font,
                               const struct earlier_changes *earlier)
{
    for (size_t i = 0; i < font->document->companions.count; i++)
        if (earlier_content(earlier, origin_companion(font, i)))
            return true;
    return false;
}

bool font_edit(const struct font_job *job, const struct earlier_changes *earlier,
               struct edited_font *edited, struct followers *followers)
{
    struct sharing sharing = {job, *job, {earlier, job->font, &edited->companions}, edited};
    struct version version;
    bool builds_on_others = has_earlier_change(job->font, earlier);
    if (builds_on_others) {
        version_open(&version, job->font, &(struct new_pages){earlier});
        sharing.current.document = &version.document;
        sharing.current.cache = &version.cache;
        sharing.current.file = version.job.file;
    }
    if (font_apply_edits(&sharing.current, edited) && edited->companions.count > 0)
        share_pages(&sharing);
    if (edited->log.error_count == 0)
        check_changed_files(&sharing);
    if (builds_on_others)
        version_close(&version);
    close_fonts(&sharing.sharers);
    bool ok = edited_font_settle(edited);
    if (ok && followers)
        *followers = sharing.followers;
    else
        followers_free(&sharing.followers);
    return ok;
}

void followers_free(struct followers *followers)
{
    for (size_t i = 0; i < followers->count; i++) {
        entry_release(followers->items[i].font);
        source_release(followers->items[i].file);
    }
    array_free(followers);
}
