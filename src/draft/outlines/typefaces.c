#include "draft/outlines/typefaces.h"

#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unictype.h>
#include FT_OUTLINE_H

enum {
    MOST_OPEN_FACES = 160,
    WIDE_CANDIDATES = 2, /* of each family: their files are large, and differ little */
    ONE_PIXEL = 64,      /* in FreeType's units */
    LARGEST_TRACE = 2048
};

static const char *const families[] = {"sans-serif", "serif"};

/* A collection has a face for each region, which its family's name tells: Noto Sans CJK SC. */
static const struct region {
    const char *language;
    const char *for_fontconfig;
    const char *words[3];
} regions[] = {
    {"zh-Hans", "zh-cn", {" SC", " CN", " GB"}},
    {"zh-Hant", "zh-tw", {" TC", " TW", " HK"}},
    {"ja", "ja", {" JP", " JA", " J"}},
    {"ko", "ko", {" KR", " KO", " K"}},
};

struct cached_face {
    const char *path; /* fontconfig's */
    int index;
    struct typeface face; /* without a handle if it cannot be opened */
};

struct face_cache {
    FT_Library library;
    const struct region *region;
    struct typeface chosen;
    FcConfig *config;
    bool has_asked_fontconfig;
    FcFontSet *sorted[COUNT_OF(families)];
    FcFontSet *bitmaps; /* those with wide characters */
    struct cached_face open[MOST_OPEN_FACES];
    size_t open_count;
};

static struct shape copy_bitmap(struct pool *pool, FT_GlyphSlot slot)
{
    const FT_Bitmap *bitmap = &slot->bitmap;
    struct box box = {.right = (int)bitmap->width, .bottom = (int)bitmap->rows};
    struct shape shape = shape_create(pool, box);
    for (int y = 0; y < shape.height; y++) {
        const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
        struct shape_pixel *cells = &shape.cells[(size_t)y * (size_t)shape.width];
        for (int x = 0; x < shape.width; x++) {
            if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
                cells[x].cover = row[x];
            else if (row[x / 8] >> (7 - x % 8) & 1)
                cells[x].cover = FULL_COVER;
        }
    }
    return shape_move(shape, slot->bitmap_left, -slot->bitmap_top);
}

static FT_Fixed to_fixed(double value)
{
    return lround(value * 0x10000);
}

/* The outline is worked on at 16 times its size, as FreeType rounds at each step. */
static bool load_unhinted(FT_Face handle, FT_UInt index, const struct tracing *tracing)
{
    if (FT_Load_Glyph(handle, index, FT_LOAD_NO_SCALE) != 0)
        return false;
    FT_Outline *outline = &handle->glyph->outline;
    double fine = 16 * ONE_PIXEL;
    FT_Outline_Transform(
        outline, &(FT_Matrix){.xx = to_fixed(tracing->width * fine / handle->units_per_EM),
                              .yy = to_fixed(tracing->height * fine / handle->units_per_EM)});
    FT_Outline_EmboldenXY(outline, lround(tracing->extra_stem * fine),
                          lround(tracing->extra_bar * fine));
    FT_Outline_Transform(outline, &(FT_Matrix){.xx = to_fixed(1 / 16.0),
                                               .xy = to_fixed(tracing->slant / 16),
                                               .yy = to_fixed(1 / 16.0)});
    FT_Outline_Translate(outline, lround(tracing->x * ONE_PIXEL),
                         -lround(tracing->baseline * ONE_PIXEL));
    return true;
}

static bool load_hinted(FT_Face handle, FT_UInt index, const struct tracing *tracing)
{
    if (FT_Set_Pixel_Sizes(handle, (FT_UInt)lround(fmax(1, tracing->width)),
                           (FT_UInt)lround(fmax(1, tracing->height))) != 0 ||
        FT_Load_Glyph(handle, index, FT_LOAD_TARGET_MONO | FT_LOAD_NO_BITMAP) != 0)
        return false;
    FT_Outline *outline = &handle->glyph->outline;
    FT_Outline_Transform(
        outline,
        &(FT_Matrix){.xx = to_fixed(1), .xy = to_fixed(tracing->slant), .yy = to_fixed(1)});
    FT_Outline_Translate(outline, lround(tracing->x) * ONE_PIXEL,
                         -lround(tracing->baseline) * ONE_PIXEL);
    return true;
}

bool typeface_trace(const struct typeface *face, uint32_t character, const struct tracing *tracing,
                    struct pool *pool, struct shape *ink, double *advance)
{
    FT_Face handle = face->handle;
    FT_UInt index = FT_Get_Char_Index(handle, character);
    if (index != 0 && !FT_IS_SCALABLE(handle)) {
        if (FT_Load_Glyph(handle, index, FT_LOAD_DEFAULT) != 0 ||
            handle->glyph->bitmap.pixel_mode != FT_PIXEL_MODE_MONO)
            return false;
        *advance = (double)handle->glyph->metrics.horiAdvance / ONE_PIXEL;
        *ink = shape_trim(copy_bitmap(pool, handle->glyph));
        return true;
    }
    if (index == 0 || !(tracing->is_hinted ? load_hinted : load_unhinted)(handle, index, tracing))
        return false;
    FT_GlyphSlot slot = handle->glyph;
    FT_BBox box;
    FT_Outline_Get_CBox(&slot->outline, &box);
    if (box.xMax - box.xMin > (FT_Pos)LARGEST_TRACE * ONE_PIXEL ||
        box.yMax - box.yMin > (FT_Pos)LARGEST_TRACE * ONE_PIXEL ||
        FT_Render_Glyph(slot, tracing->is_hinted ? FT_RENDER_MODE_MONO : FT_RENDER_MODE_NORMAL) !=
            0)
        return false;
    double unit = tracing->is_hinted ? 1.0 / ONE_PIXEL : tracing->width / handle->units_per_EM;
    *advance = (double)slot->metrics.horiAdvance * unit + tracing->extra_stem;
    *ink = shape_trim(copy_bitmap(pool, slot));
    return true;
}

static bool load_to_measure(const struct letter_source *source, uint32_t character,
                            struct glyph_shape *letter)
{
    struct tracing tracing = {.width = MEASURING_SIZE, .height = MEASURING_SIZE};
    double advance;
    if (!typeface_trace(source->owner, character, &tracing, source->pool, &letter->ink, &advance))
        return false;
    letter->advance = (int)lround(advance);
    return true;
}

static struct box measure_square(const struct letter_source *source)
{
    struct box square = {0};
    struct glyph_shape letter;
    for (const char32_t *at = U"国永東한글"; *at; at++)
        if (source->load(source, *at, &letter) && (*at < U'가' || box_width(square) == 0))
            square = box_join(square, shape_frame(letter.ink));
    return square;
}

static bool open_face(FT_Library library, const char *path, int index, struct typeface *face)
{
    if (FT_New_Face(library, path, index, &face->handle) != 0) {
        face->handle = NULL;
        return false;
    }
    FT_Face handle = face->handle;
    if ((FT_IS_SCALABLE(handle) ? handle->units_per_EM == 0 : FT_Select_Size(handle, 0) != 0) ||
        FT_Select_Charmap(handle, FT_ENCODING_UNICODE) != 0) {
        FT_Done_Face(handle);
        face->handle = NULL;
        return false;
    }
    snprintf(face->name, sizeof face->name, "%s %s", handle->family_name ? handle->family_name : "",
             handle->style_name ? handle->style_name : "");
    struct error error = {0};
    struct pool pool = {.error = &error};
    struct letter_source source = {load_to_measure, face, &pool};
    if (!FT_IS_SCALABLE(handle))
        face->square = measure_square(&source);
    face->has_latin = FT_IS_SCALABLE(handle) && FT_Get_Char_Index(handle, 'H') != 0 &&
                      proportions_measure(&source, CASE_CAPITAL, &face->cases[CASE_CAPITAL]) &&
                      proportions_measure(&source, CASE_SMALL, &face->cases[CASE_SMALL]);
    arena_free(&pool.arena);
    return true;
}

static const struct region *region_of(const char *family)
{
    for (size_t i = 0; family && i < COUNT_OF(regions); i++) {
        for (size_t w = 0; w < COUNT_OF(regions[i].words); w++) {
            const char *word = strstr(family, regions[i].words[w]);
            if (word && strcspn(word + 1, " ") == strlen(regions[i].words[w]) - 1)
                return &regions[i];
        }
    }
    return NULL;
}

/* The first face for the wanted region, or else the very first. */
static int find_regional_face(const struct face_cache *faces, const char *path)
{
    FT_Face handle;
    for (int index = 0;
         index < MOST_OPEN_FACES && FT_New_Face(faces->library, path, index, &handle) == 0;
         index++) {
        bool is_wanted = region_of(handle->family_name) == faces->region;
        FT_Done_Face(handle);
        if (is_wanted)
            return index;
    }
    return 0;
}

/* `from` is FILE, or FILE:N for a face of a collection. */
static bool open_chosen(struct face_cache *faces, const char *from, struct error *error)
{
    struct stat status;
    const char *colon = strrchr(from, ':');
    bool has_number = colon && colon[1] && !colon[1 + strspn(colon + 1, "0123456789")] &&
                      stat(from, &status) != 0;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s", (int)(has_number ? (size_t)(colon - from) : strlen(from)),
             from);
    if (stat(path, &status) != 0)
        return fail_errno(error, errno);
    if (S_ISREG(status.st_mode)) {
        int index = has_number ? clamp_int(strtol(colon + 1, NULL, 10), 0, INT16_MAX)
                               : find_regional_face(faces, path);
        if (open_face(faces->library, path, index, &faces->chosen) &&
            FT_IS_SCALABLE(faces->chosen.handle))
            return true;
    }
    return fail_input(error, has_number ? "it has no outline font of that number; they count from 0"
                                        : "it is no TrueType, OpenType or other outline font with "
                                          "Unicode letters, and no bitmap font that glyphfs reads");
}

struct face_cache *face_cache_open(const char *from, const char *language, struct error *error)
{
    struct face_cache *faces = calloc(1, sizeof *faces);
    if (!faces || FT_Init_FreeType(&faces->library) != 0) {
        free(faces);
        fail_memory(error);
        return NULL;
    }
    faces->region = regions;
    while (faces->region + 1 < regions + COUNT_OF(regions) &&
           strcmp(faces->region->language, language) != 0)
        faces->region++;
    if (!from || open_chosen(faces, from, error))
        return faces;
    face_cache_close(faces);
    return NULL;
}

void face_cache_close(struct face_cache *faces)
{
    if (!faces)
        return;
    FT_Done_FreeType(faces->library);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (faces->sorted[i])
            FcFontSetDestroy(faces->sorted[i]);
    if (faces->bitmaps)
        FcFontSetDestroy(faces->bitmaps);
    if (faces->config)
        FcConfigDestroy(faces->config);
    free(faces);
}

const struct typeface *face_cache_chosen(const struct face_cache *faces, uint32_t character)
{
    FT_Face handle = faces->chosen.handle;
    return handle && FT_Get_Char_Index(handle, character) != 0 ? &faces->chosen : NULL;
}

static void ask_fontconfig(struct face_cache *faces)
{
    faces->has_asked_fontconfig = true;
    faces->config = FcInitLoadConfigAndFonts();
    for (size_t i = 0; faces->config && i < COUNT_OF(families); i++) {
        FcPattern *pattern =
            FcPatternBuild(NULL, FC_FAMILY, FcTypeString, families[i], FC_LANG, FcTypeString,
                           faces->region->for_fontconfig, (char *)NULL);
        if (!pattern)
            continue;
        FcResult result;
        FcConfigSubstitute(faces->config, pattern, FcMatchPattern);
        /* The user's locale was added, and must not change the drafts. */
        while (FcPatternRemove(pattern, FC_LANG, 1))
            continue;
        FcDefaultSubstitute(pattern);
        faces->sorted[i] = FcFontSort(faces->config, pattern, FcFalse, NULL, &result);
        FcPatternDestroy(pattern);
    }
}

static bool has_character(const FcPattern *font, uint32_t character)
{
    FcCharSet *characters;
    return FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
           FcCharSetHasChar(characters, character);
}

/* Italics are left out, as their letters have other forms. An upright one is slanted instead. */
static bool is_suitable(const FcPattern *font, uint32_t character)
{
    FcBool is_outline = FcFalse;
    FcBool has_colours = FcFalse;
    int slant = FC_SLANT_ROMAN;
    if (!has_character(font, character))
        return false;
    FcPatternGetBool(font, FC_OUTLINE, 0, &is_outline);
    FcPatternGetBool(font, FC_COLOR, 0, &has_colours);
    FcPatternGetInteger(font, FC_SLANT, 0, &slant);
    return is_outline && !has_colours && slant == FC_SLANT_ROMAN;
}

static const struct typeface *open_cached_face(struct face_cache *faces, const FcPattern *font)
{
    FcChar8 *file;
    int index = 0;
    if (FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch)
        return NULL;
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    const char *path = (const char *)file;
    struct cached_face *at = faces->open;
    while (at < faces->open + faces->open_count &&
           (at->index != index || strcmp(at->path, path) != 0))
        at++;
    if (at == faces->open + MOST_OPEN_FACES)
        return NULL;
    if (at == faces->open + faces->open_count) {
        faces->open_count++;
        *at = (struct cached_face){.path = path, .index = index};
        open_face(faces->library, path, index, &at->face);
    }
    return at->face.handle ? &at->face : NULL;
}

static bool suits_region(const struct face_cache *faces, const FcPattern *font)
{
    FcChar8 *family = NULL;
    FcPatternGetString(font, FC_FAMILY, 0, &family);
    const struct region *region = region_of((const char *)family);
    return !region || region == faces->region;
}

/* Takes up to `share` of each family. */
static size_t list_candidates(struct face_cache *faces, uint32_t character, size_t share,
                              bool takes_any_region, const struct typeface **found)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const FcFontSet *fonts = faces->sorted[i];
        size_t end = count + share;
        for (int n = 0; fonts && n < fonts->nfont && count < end; n++) {
            const struct typeface *face =
                is_suitable(fonts->fonts[n], character) &&
                        (takes_any_region || suits_region(faces, fonts->fonts[n]))
                    ? open_cached_face(faces, fonts->fonts[n])
                    : NULL;
            if (face)
                found[count++] = face;
        }
    }
    return count;
}

static size_t find_faces(struct face_cache *faces, uint32_t character, size_t share,
                         const struct typeface **found)
{
    /* What a system font has at a private code is not what the game means by it. */
    if (uc_is_property_private_use(character))
        return 0;
    if (!faces->has_asked_fontconfig)
        ask_fontconfig(faces);
    size_t count =
        unicode_is_wide(character) ? list_candidates(faces, character, share, false, found) : 0;
    return count > 0 ? count : list_candidates(faces, character, share, true, found);
}

size_t face_cache_candidates(struct face_cache *faces, uint32_t character,
                             const struct typeface *found[static MOST_CANDIDATES])
{
    size_t share =
        unicode_is_wide(character) ? WIDE_CANDIDATES : MOST_CANDIDATES / COUNT_OF(families);
    return find_faces(faces, character, share, found);
}

const struct typeface *face_cache_plain(struct face_cache *faces, uint32_t character)
{
    const struct typeface *found[COUNT_OF(families)];
    return find_faces(faces, character, 1, found) > 0 ? found[0] : NULL;
}

static bool is_wide_bitmap_font(const FcPattern *font)
{
    FcBool is_outline = FcTrue;
    int weight = FC_WEIGHT_REGULAR;
    FcPatternGetBool(font, FC_OUTLINE, 0, &is_outline);
    FcPatternGetInteger(font, FC_WEIGHT, 0, &weight);
    return !is_outline && weight <= FC_WEIGHT_MEDIUM &&
           (has_character(font, U'国') || has_character(font, U'한'));
}

/* Most systems tell fontconfig to hide bitmap fonts, but its caches still list them. */
static void list_bitmap_fonts(struct face_cache *faces)
{
    faces->bitmaps = FcFontSetCreate();
    FcStrList *folders =
        faces->config && faces->bitmaps ? FcConfigGetFontDirs(faces->config) : NULL;
    for (const FcChar8 *folder; folders && (folder = FcStrListNext(folders));) {
        FcCache *cache = FcDirCacheRead(folder, FcFalse, faces->config);
        FcFontSet *fonts = cache ? FcCacheCopySet(cache) : NULL;
        for (int i = 0; fonts && i < fonts->nfont; i++) {
            FcPattern *copy =
                is_wide_bitmap_font(fonts->fonts[i]) ? FcPatternDuplicate(fonts->fonts[i]) : NULL;
            if (copy && !FcFontSetAdd(faces->bitmaps, copy))
                FcPatternDestroy(copy);
        }
        if (fonts)
            FcFontSetDestroy(fonts);
        if (cache)
            FcDirCacheUnload(cache);
    }
    if (folders)
        FcStrListDone(folders);
}

size_t face_cache_bitmaps(struct face_cache *faces, uint32_t character,
                          const struct typeface *found[static MOST_CANDIDATES])
{
    if (!faces->has_asked_fontconfig)
        ask_fontconfig(faces);
    if (!faces->bitmaps)
        list_bitmap_fonts(faces);
    size_t count = 0;
    for (int i = 0; faces->bitmaps && i < faces->bitmaps->nfont && count < MOST_CANDIDATES; i++) {
        const FcPattern *font = faces->bitmaps->fonts[i];
        found[count] = has_character(font, character) ? open_cached_face(faces, font) : NULL;
        count += found[count] != NULL;
    }
    return count;
}
