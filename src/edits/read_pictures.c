/* glyphs/0105.png. */
#include <stdlib.h>

#include "base/interrupt.h"
#include "edits/codes.h"

struct picture_reader {
    struct parsed_edits *parsed;
    struct tint given_tint; /* by --ink */
    struct mappings drafted_copies;

    /* The rest is for pictures that the record lacks, such as those of older releases. */
    bool overlooks_colours; /* a picture that may differ only by --palette or --ink is no edit */
    uint32_t unchanged_count;
    uint32_t own_count; /* of those, the ones that show the font's own colours */
    uint32_t recoloured_count;
    struct place recoloured; /* the first of them */
};

/* Whether `saved` is `own` under some --palette or --ink. If so, notes it in `parsed->colours`. */
static bool is_recoloured(struct parsed_edits *parsed, const struct image *saved,
                          const struct image *own)
{
    struct edit_colours *colours = &parsed->colours;
    struct tint tint;
    bool is_tinted = tint_find(own, saved, &tint);
    if (own->shape.layout != LAYOUT_INDEXED) {
        /* The tint can be read most exactly from a bright glyph. */
        if (is_tinted &&
            (!colours->has_extracted_tint ||
             colour_lightness(tint.colour) > colour_lightness(colours->extracted_tint.colour)))
            colours->extracted_tint = tint;
        colours->has_extracted_tint |= is_tinted;
        return is_tinted;
    }
    bool has_user_palette =
        parsed->font->pixels.takes_user_palette && saved->palette.colours[0].a == 0;
    if (!pictures_share_indices(saved, own) || !(is_tinted || has_user_palette))
        return false;
    colours->has_extracted_palette = true;
    colours->extracted_palette = saved->palette;
    return true;
}

static bool has_visible_pixel(const struct image *image)
{
    for (size_t i = 0; i < image_area(image); i++)
        if (image_nth(image, i).a > 0)
            return true;
    return false;
}

/* A palette may have one colour at two indices, which the game tells apart. */
static bool is_same_picture(const struct image *saved, const struct image *own)
{
    return (palettes_look_alike(saved, own) ? pictures_share_indices : pictures_look_alike)(saved,
                                                                                            own);
}

/* What the record and --ink say of the colours in which a picture was shown. */
static struct look stated_look(const struct picture_reader *reader, const struct fact *fact)
{
    struct look look = reader->parsed->record.look;
    struct tint given = reader->given_tint;
    if (fact)
        look.tint = fact->tint;
    bool is_overruled = !fact || (look.tint.colour.a == 0 && !colour_is_grey(given.colour));
    if (reader->parsed->job->ink && is_overruled)
        look.tint = given;
    return look;
}

/* Whether the picture shows SOURCE's glyph in the stated look, as it is now or as it was. */
static bool is_as_shown(struct parsed_edits *parsed, const struct picture_edit *edit,
                        const struct fact *fact)
{
    struct image own = {0};
    struct image shown = {0};
    bool is_same = edit->id.old && !edit->id.old->is_damaged &&
                   glyph_reader_load(&parsed->pixels, edit->id.old, &own) &&
                   look_show(edit->look, &own, &shown, &parsed->pixel_error) &&
                   is_same_picture(&edit->saved.image, &shown);
    image_destroy(&own);
    image_destroy(&shown);
    return is_same || (fact && fact->shown == digest_picture(&edit->saved.image) &&
                       edits_source_has_changed(parsed, fact, edit->id.old));
}

/* Whether a picture is unedited, when neither the record nor --ink gives its look. */
static bool seems_unchanged(struct picture_reader *reader, const struct picture_edit *edit)
{
    struct parsed_edits *parsed = reader->parsed;
    const struct image *saved = &edit->saved.image;
    struct image own;
    if (!edit->id.old || edit->id.old->is_damaged)
        return false;
    bool is_same = false;
    if (glyph_reader_load(&parsed->pixels, edit->id.old, &own)) {
        is_same = is_same_picture(saved, &own);
        reader->own_count += is_same && has_visible_pixel(&own);
        if (!is_same && reader->overlooks_colours && is_recoloured(parsed, saved, &own)) {
            is_same = true;
            if (reader->recoloured_count++ == 0)
                reader->recoloured = edit->place;
        }
    }
    image_destroy(&own);
    reader->unchanged_count += is_same;
    return is_same;
}

static void note_copy(struct picture_reader *reader, const struct picture_edit *edit, bool is_draft)
{
    struct parsed_edits *parsed = reader->parsed;
    struct mapping copy = {edit->id.code, edits_character_at(parsed, edit->id.code)};
    if (copy.code <= UINT8_MAX)
        parsed->has_picture[copy.code] = true;
    if (!edit->id.old || edit->id.old->is_filler)
        return;
    array_push(&parsed->copies, copy);
    if (is_draft)
        array_push(&reader->drafted_copies, copy);
}

/* False if the remaining pictures should not be read. */
static bool read_picture(struct picture_reader *reader, const struct edit_folder *glyphs,
                         const char *name)
{
    struct parsed_edits *parsed = reader->parsed;
    struct picture_edit edit = {.place = edits_place(parsed, glyphs, name)};
    struct error error = {0};
    const struct fact *fact = record_find_file(&parsed->record, FACT_PICTURE, name);
    if (is_of_lost_glyph(parsed, fact) || !glyph_id_of_file(parsed, edit.place, ".png", &edit.id))
        return true;
    edit.look = stated_look(reader, fact);
    bool is_stated = fact || parsed->job->ink || edit.look.tint.colour.a > 0 || edit.look.palette;
    if (!font_has_pixels(parsed->font))
        return log_error(parsed->log, edit.place, "the font's pixels cannot be read: %s",
                         error_describe(&parsed->job->document->error).line);
    bool is_loaded = edit_folder_load(glyphs, name, &parsed->bytes, &error) &&
                     png_read(&parsed->bytes, LIMIT_GLYPH_SIDE, &edit.saved, &error);
    if (!is_loaded)
        log_failure(parsed->log, edit.place, &error);
    if (is_loaded && !fact_has_shifts(fact) &&
        (is_stated ? is_as_shown(parsed, &edit, fact) : seems_unchanged(reader, &edit))) {
        /* Unless `extract` wrote it, the picture confirms that the glyph is the right letter. */
        if (!fact || fact->draft)
            note_copy(reader, &edit, fact);
        image_destroy(&edit.saved.image);
        return true;
    }
    /* A bad picture stays, without pixels, so that its metrics and pairs raise no second error. */
    if (!is_loaded)
        image_destroy(&edit.saved.image);
    if (!edits_keep_picture(parsed, &edit))
        return false;
    if (parsed->pixel_error.kind != ERROR_NONE)
        return log_failure(parsed->log, edit.place, &parsed->pixel_error);
    return interrupt_check(&error) || log_failure(parsed->log, edit.place, &error);
}

static void read_all(struct picture_reader *reader, const struct edit_folder *glyphs)
{
    for (size_t i = 0; i < glyphs->list.count; i++)
        if (!edits_pass_over(reader->parsed, glyphs, glyphs->list.names[i].name) &&
            !read_picture(reader, glyphs, glyphs->list.names[i].name))
            return;
}

/*
 * `extract --ink` and `--palette` recolour all of a font's pictures, and that is no edit. If only a
 * few are recoloured, in colours that the font can store, they are edits. If all are, glyphfs
 * cannot tell which it is, and warns.
 */
static void judge_recoloured(const struct picture_reader *reader, const struct edit_folder *glyphs)
{
    struct parsed_edits *parsed = reader->parsed;
    const struct font *font = parsed->font;
    bool is_whole = 2 * reader->unchanged_count > font->glyph_count &&
                    reader->recoloured_count > reader->own_count;
    bool is_storable = font->pixels.layout == LAYOUT_RGBA ||
                       (font->pixels.layout == LAYOUT_GREY_ALPHA && !font->pixels.is_alpha_only &&
                        colour_is_grey(parsed->colours.extracted_tint.colour));
    if (is_whole && is_storable) {
        log_warning(parsed->log, (struct place){.folder = glyphs->path},
                    "its pictures differ from the font's only as --ink makes them, and count as "
                    "unchanged; if you have recoloured them, build with --ink none");
    } else if (is_storable && parsed->log->error_count == 0) {
        edits_drop_pictures(parsed);
        parsed->colours.has_extracted_tint = false;
        struct picture_reader again = {.parsed = parsed};
        read_all(&again, glyphs);
        array_free(&again.drafted_copies);
    } else if (!is_whole) {
        log_warning(parsed->log, reader->recoloured,
                    "it differs only in colours that the font does not store, and counts as "
                    "unchanged");
    }
}

void read_pictures(struct parsed_edits *parsed, const struct edit_folder *glyphs)
{
    struct picture_reader reader = {.parsed = parsed, .overlooks_colours = true};
    struct view_request request = {parsed->job->document, parsed->job->cache,
                                   .error = &parsed->pixel_error};
    request.tint = parsed->job->ink && parsed->job->ink->a > 0 ? parsed->job->ink : NULL;
    tint_choose(&request, &reader.given_tint);
    read_all(&reader, glyphs);
    if (reader.recoloured_count > 0)
        judge_recoloured(&reader, glyphs);
    /* Mostly unchanged pictures are an unrecorded extract, so only drafts confirm a letter. */
    if (2 * reader.unchanged_count > parsed->font->glyph_count && !parsed->moved_from) {
        array_free(&parsed->copies);
        parsed->copies = reader.drafted_copies;
    } else {
        array_free(&reader.drafted_copies);
    }
}
