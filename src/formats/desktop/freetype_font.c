/* Reads BDF, PCF and Windows fonts through FreeType. See docs/layouts/desktop-fonts.md. */
#include "formats/desktop/freetype_font.h"

#include <freetype/freetype.h>
#include <freetype/ftbdf.h>
#include <freetype/ftmodapi.h>
#include <freetype/ftwinfnt.h>
#include <malloc.h>
#include <strings.h>

#include "base/interrupt.h"
#include "base/patchwork.h"
#include "text/windows_charsets.h"

#define LIMIT_FONT_FILE_BYTES (64 * MIB)
#define LIMIT_FREETYPE_GLYPHS 65535 /* its table of codes has indices of 16 bits */
#define UNKNOWN_PAGE "ASCII"

/* FreeType allocates for each glyph, so a refusal here also ends a long parse. */
struct budget {
    size_t allocated;
    struct error *error;
};

static void *limited_realloc(FT_Memory memory, long old_size, long size, void *old)
{
    (void)old_size;
    struct budget *budget = memory->user;
    size_t others = budget->allocated - malloc_usable_size(old);
    if (others + (size_t)size > LIMIT_TABLE_BYTES)
        fail_limit(budget->error, NO_OFFSET, "its tables are above the limit of %ju MiB",
                   (uintmax_t)(LIMIT_TABLE_BYTES / MIB));
    bool is_allowed = others + (size_t)size <= LIMIT_TABLE_BYTES && interrupt_check(budget->error);
    void *block = is_allowed ? realloc(old, (size_t)size) : NULL;
    if (block)
        budget->allocated = others + malloc_usable_size(block);
    else if (is_allowed)
        fail_memory(budget->error);
    return block;
}

static void *limited_malloc(FT_Memory memory, long size)
{
    return limited_realloc(memory, 0, size, NULL);
}

static void limited_free(FT_Memory memory, void *block)
{
    ((struct budget *)memory->user)->allocated -= malloc_usable_size(block);
    free(block);
}

/* Gives NULL for Unicode. X11 names a page in two parts, such as ISO8859 and 2. */
static const char *find_page(struct document *document, FT_Face face)
{
    FT_WinFNT_HeaderRec header;
    const char *registry = NULL;
    const char *encoding = NULL;
    if (FT_Get_WinFNT_Header(face, &header) == 0)
        return windows_charset_page(header.charset) ? windows_charset_page(header.charset)
                                                    : "CP1252";
    if (FT_Get_BDF_Charset_ID(face, &encoding, &registry) != 0 || !registry || !encoding)
        return "ISO-8859-1";
    if (strncasecmp(registry, "ISO10646", 8) == 0 || strncasecmp(registry, "Unicode", 7) == 0)
        return NULL;
    const char *whole = document_printf(document, "%.40s-%.40s", registry, encoding);
    if (!whole)
        return UNKNOWN_PAGE;
    field_text(&document->details, "charset", document_quote(document, whole, strlen(whole)));
    const char *const names[] = {whole, strrchr(whole, '-') + 1};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        /* The names are the file's, and a map is never freed, so only these are looked up. */
        static const char *const families[] = {"ISO8859-", "KOI8-", "CP"};
        for (size_t j = 0; j < COUNT_OF(families); j++) {
            size_t size = strlen(families[j]);
            if (strncasecmp(names[i], families[j], size) == 0 && strlen(names[i]) <= size + 4 &&
                strspn(names[i] + size, "0123456789RUru") == strlen(names[i] + size) &&
                charmap_named(names[i], &(struct error){0}))
                return names[i];
        }
    }
    return UNKNOWN_PAGE;
}

static bool add_glyph(struct document *document, const struct freetype_job *job, FT_Face face,
                      struct glyph glyph, struct buffer *rows)
{
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    if (FT_Load_Glyph(face, glyph.index, FT_LOAD_DEFAULT) != 0) {
        FT_WinFNT_HeaderRec header;
        if (glyph.code <= UINT8_MAX && job->has_no_width[glyph.code] &&
            FT_Get_WinFNT_Header(face, &header) == 0) {
            glyph.height = header.pixel_height;
            return font_add_glyph(document, glyph);
        }
        fail_damaged(&document->error, NO_OFFSET, "FreeType cannot read glyph %04X", glyph.code);
        glyph.is_damaged = true;
        return document->error.kind != ERROR_SYSTEM && font_add_glyph(document, glyph);
    }
    if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
        return fail_unsupported(&document->error, NO_OFFSET,
                                "its glyphs have more than one bit a pixel");
    glyph.width = (int)bitmap->width;
    glyph.height = (int)bitmap->rows;
    glyph.left = face->glyph->bitmap_left;
    glyph.top = document->font.baseline - face->glyph->bitmap_top;
    glyph.advance = (int)(face->glyph->advance.x / 64);
    glyph.offset = (uint32_t)rows->size;
    size_t row_size = divide_up(bitmap->width, 8);
    glyph.is_blank = !bitmap->buffer || bitmap->pitch < (int)row_size;
    if (rows->size + row_size * bitmap->rows > LIMIT_TABLE_BYTES)
        return fail_limit(&document->error, NO_OFFSET, "its glyphs are above the limit of %ju MiB",
                          (uintmax_t)(LIMIT_TABLE_BYTES / MIB));
    for (size_t y = 0; !glyph.is_blank && y < bitmap->rows; y++)
        buffer_append(rows, bitmap->buffer + y * (size_t)bitmap->pitch, row_size);
    return buffer_ok(rows, &document->error) && interrupt_check(&document->error) &&
           font_add_glyph(document, glyph);
}

/* FreeType counts every glyph and a default one, but hands out only those that have a code. */
static void note_unread_glyphs(struct document *document, FT_Face face)
{
    FT_Long read_count = document->font.glyph_count;
    if (read_count == 0 || face->num_glyphs - 1 <= read_count)
        return;
    field_number(&document->details, "unread_glyphs", face->num_glyphs - 1 - read_count);
    if (read_count == LIMIT_FREETYPE_GLYPHS)
        fail_limit(&document->error, NO_OFFSET, "it has more than the limit of %d glyphs",
                   LIMIT_FREETYPE_GLYPHS);
}

static void read_face(struct document *document, const struct freetype_job *job, FT_Face face)
{
    struct font *font = &document->font;
    if (face->family_name)
        font->name = document_quote(document, face->family_name, strlen(face->family_name));
    font->line_height = (int)(face->size->metrics.height / 64);
    font->baseline = (int)(face->size->metrics.ascender / 64);
    font->has_baseline = true;
    /* Fonts for games often draw another page than the one they name. */
    font->codepage = find_page(document, face);
    font->is_encoding_assumed = font->codepage;
    font->has_private_codes = font->codepage && strcmp(font->codepage, UNKNOWN_PAGE) == 0;
    font_use_one_bit(font, 8);
    struct buffer rows = {0};
    FT_UInt index;
    for (FT_ULong code = FT_Get_First_Char(face, &index);
         index != 0 && font->glyph_count < LIMIT_FREETYPE_GLYPHS;
         code = FT_Get_Next_Char(face, code, &index))
        if (!add_glyph(document, job, face, (struct glyph){.code = (uint32_t)code, .index = index},
                       &rows))
            break;
    note_unread_glyphs(document, face);
    document->unpacked_glyphs = source_from_buffer(&rows, &document->error);
    buffer_free(&rows);
    if (!document->unpacked_glyphs)
        font->pixels = (struct font_pixels){0};
}

static void open_face(struct document *document, FT_Library library, const struct freetype_job *job,
                      const struct buffer *file)
{
    FT_Open_Args arguments = {.flags = FT_OPEN_MEMORY | FT_OPEN_DRIVER,
                              .memory_base = file->bytes,
                              .memory_size = (FT_Long)file->size,
                              .driver = FT_Get_Module(library, job->driver)};
    FT_Face face;
    if (!arguments.driver) {
        fail_incomplete(&document->error, NO_OFFSET, "this system's FreeType lacks its %s module",
                        job->driver);
        return;
    }
    FT_Error code = FT_Open_Face(library, &arguments, 0, &face);
    if (code == 0 && face->num_charmaps > 0 && FT_Set_Charmap(face, face->charmaps[0]) == 0 &&
        FT_Select_Size(face, 0) == 0)
        read_face(document, job, face);
    else if (code == FT_Err_Bbx_Too_Big)
        fail_limit(&document->error, NO_OFFSET, "a glyph's bitmap is above the limit of 64 KiB");
    else
        fail_damaged(&document->error, NO_OFFSET, "FreeType cannot read it (error 0x%02X)", code);
}

void freetype_parse(struct parser *parser, const struct freetype_job *job)
{
    struct document *document = parser->document;
    struct budget budget = {.error = &document->error};
    struct FT_MemoryRec_ memory = {&budget, limited_malloc, limited_free, limited_realloc};
    struct buffer file = {0};
    FT_Library library;
    if (parser->in.size > LIMIT_FONT_FILE_BYTES) {
        fail_limit(&document->error, 0, "it is above the limit of %ju MiB",
                   (uintmax_t)(LIMIT_FONT_FILE_BYTES / MIB));
    } else if (source_append_to(&file, document->source, 0, parser->in.size, &document->error) &&
               (!job->mend || job->mend(&file, &document->error)) &&
               FT_New_Library(&memory, &library) == 0) {
        FT_Add_Default_Modules(library);
        open_face(document, library, job, &file);
        FT_Done_Library(library);
    }
    buffer_free(&file);
}
