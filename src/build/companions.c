/* Several fonts may draw from one texture, and a change for one must not spoil the others. */
#include "base/source.h"
#include "build/work.h"
#include "edits/read_back.h"

/* Whether the font draws the same with `pixels` in place of that companion. */
static bool draws_alike(const struct open_document *font, size_t number, struct source *pixels)
{
    struct buffer path = {0};
    struct font_job job = origin_font_job(font, &path);
    struct error error = {0};
    struct document document = {0};
    struct companions companions = {0};
    for (size_t i = 0; i < font->document->companions.count; i++) {
        struct companion companion = font->document->companions.items[i];
        companion.source = i == number ? pixels : companion.source;
        companions_add(&companions, companion, &error);
    }
    document_parse_with(&document, job.file, &companions);
    companions_free(&companions);
    struct cache_owner cache;
    cache_owner_init(&cache, font->cache->cache);
    struct glyph_reader before = {
        .document = font->document, .cache = font->cache, .error = &error};
    struct glyph_reader after = {.document = &document, .cache = &cache, .error = &error};
    struct font_rebuild rebuild = {
        .document = font->document, .change = &(struct font_change){0}, .pixels = &before};
    bool is_alike =
        read_back_font(&(struct read_back){.rebuild = &rebuild, .pixels = &after, .error = &error});
    glyph_reader_close(&before);
    glyph_reader_close(&after);
    cache_owner_destroy(&cache);
    document_destroy(&document);
    buffer_free(&path);
    return is_alike;
}

static void check_neighbour(struct work *work, const struct change *pixels, struct entry entry)
{
    struct error ignored = {0};
    enum document_kind kind;
    struct open_document font;
    if (entry.node == pixels->partner.node || !entry_document_kind(entry, &kind, &ignored) ||
        kind != DOCUMENT_FONT || !entry_open_document(entry, &font, &ignored))
        return;

    struct origin origin;
    const struct change *own = work_find_change(work, entry);
    const struct change *partner = work_find_change(work, pixels->partner);
    bool is_edited_alike = false;
    if (own && partner)
        source_compare(own->content, partner->content, &is_edited_alike, &ignored);
    bool is_spoilt = false;
    for (size_t i = 0; i < font.document->companions.count; i++)
        is_spoilt |= !is_edited_alike && font.document->error.kind == ERROR_NONE &&
                     origin_companion(&font, i).node == pixels->origin.entry.node &&
                     !draws_alike(&font, i, pixels->content);
    if (is_spoilt && origin_of(entry, &origin, &ignored))
        log_error(work->log, place_at(pixels->cause),
                  "%s draws from the same texture, and would be spoilt; give one of the fonts a "
                  "texture of its own in another tool",
                  work_name(work, &origin));

    entry_close_document(&font);
}

static void check_folder(struct work *work, const struct change *pixels, struct entry folder)
{
    struct error ignored = {0};
    struct listing *listing = listing_open(folder, &ignored);
    struct listed listed;
    for (uint64_t position = 0; listing && listing_next(listing, &position, &listed, &ignored);) {
        check_neighbour(work, pixels, listed.entry);
        entry_release(listed.entry);
    }
    listing_close(listing);
}

void check_shared_companions(struct work *work)
{
    for (const struct change *change = work->first_change; change; change = change->next) {
        struct origin font;
        if (change->is_font || !change->partner.node ||
            !origin_of(change->partner, &font, &(struct error){0}))
            continue;
        struct entry folder = change->origin.folder;
        check_folder(work, change, folder);
        if (font.folder.node != folder.node || font.folder.index != folder.index)
            check_folder(work, change, font.folder);
    }
}
