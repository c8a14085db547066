#include <png.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/stats.h"
#include "fuzz/seeds.h"
#include "support/test.h"

struct tree_options options;
static struct tree *tree;
static char folder[256];

void fixture_begin(void)
{
    snprintf(folder, sizeof folder, "%s/glyphfs-test-XXXXXX",
             getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    ck_assert(mkdtemp(folder));
    options = (struct tree_options){.cache_size = 64 * MIB, .show = SHOW_ALL};
}

void fixture_end(void)
{
    reopen();
    ck_assert_uint_eq(stats_get(COUNTER_NODES), 0);
    ck_assert_uint_eq(stats_get(COUNTER_CACHE_BYTES), 0);
    blobs_free();
    remove_tree(folder);
}

void reopen(void)
{
    /* The tests' files reach corners that mutations do not find, so scripts/fuzz asks for them. */
    if (getenv("FUZZ_INPUTS"))
        save_files_as_seeds(folder, getenv("FUZZ_INPUTS"));
    tree_close(tree);
    tree = NULL;
}

struct entry root(void)
{
    struct error error = {0};
    if (!tree)
        tree = tree_open(folder, &options, &error);
    ck_assert_msg(tree, "%s", error.cause);
    return tree_root(tree);
}

void given(const char *name, const struct blob *data)
{
    blob_save(data, folder, name);
}

const char *source_path(const char *name)
{
    return format("%s/%s", folder, name);
}

const char *format(const char *pattern, ...)
{
    char text[4096];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(text, sizeof text, pattern, arguments);
    va_end(arguments);
    return (const char *)blob_of(text, strlen(text))->bytes;
}

/* The entry stays held, as it would by the kernel. */
struct entry entry_at(const char *path)
{
    struct error error = {0};
    struct entry entry;
    ck_assert_msg(entry_lookup_path(root(), path, &entry, &error), "%s: %s", path, error.cause);
    return entry;
}

struct stat stat_of(const char *path)
{
    struct error error = {0};
    struct stat status;
    ck_assert_msg(entry_stat(entry_at(path), &status, &error), "%s: %s", path, error.cause);
    return status;
}

struct blob *bytes_of(const char *path)
{
    struct error error = {0};
    struct buffer bytes = {0};
    size_t size = (size_t)stat_of(path).st_size;
    ck_assert_msg(entry_read(entry_at(path), 0, size + 1, &bytes, &error), "%s: %s", path,
                  error.cause);
    ck_assert_uint_eq(bytes.size, size);
    struct blob *blob = blob_of(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    return blob;
}

const char *text_of(const char *path)
{
    return (const char *)bytes_of(path)->bytes;
}

const char *names_in(const char *path)
{
    struct error error = {0};
    struct listing *listing = listing_open(entry_at(path), &error);
    struct blob *names = blob_new(LITTLE);
    struct listed listed;
    for (uint64_t position = 0; listing && listing_next(listing, &position, &listed, &error);
         entry_release(listed.entry)) {
        put_text(names, names->size ? "|" : "");
        put_text(names, listed.name);
    }
    listing_close(listing);
    ck_assert_msg(error.kind == ERROR_NONE, "%s: %s", path, error.cause);
    return (const char *)names->bytes;
}

int errno_of(const char *path)
{
    struct error error = {0};
    struct entry entry;
    struct stat status;
    struct buffer bytes = {0};
    if (entry_lookup_path(root(), path, &entry, &error) && entry_stat(entry, &status, &error) &&
        S_ISREG(status.st_mode))
        entry_read(entry, 0, (size_t)status.st_size, &bytes, &error);
    buffer_free(&bytes);
    entry_release(entry);
    return error.code;
}

struct image picture_of(const char *path)
{
    const struct blob *file = bytes_of(path);
    png_image png = {.version = PNG_IMAGE_VERSION};
    ck_assert_msg(png_image_begin_read_from_memory(&png, file->bytes, file->size), "%s: %s", path,
                  png.message);
    png.format = PNG_FORMAT_RGBA;
    struct image image = {{png.width, png.height, LAYOUT_RGBA},
                          scratch((size_t)png.width * png.height, 4)};
    ck_assert_msg(png_image_finish_read(&png, NULL, image.pixels, 0, NULL) && !png.warning_or_error,
                  "%s: %s", path, png.message);
    return image;
}

uint32_t colour_at(const struct image *image, int x, int y)
{
    if (x < 0 || y < 0 || x >= (int)image->shape.width || y >= (int)image->shape.height)
        return 0;
    uint32_t colour = load_u32be(image_at(image, (size_t)x, (size_t)y));
    return colour & 0xFF ? colour : 0;
}

static void assert_glyph_draws(const char *path, const struct font *font,
                               const struct face_glyph *wanted)
{
    const struct glyph *glyph = font_find_character(font, wanted->code);
    ck_assert_msg(glyph, "%s lacks U+%04X", path, wanted->code);
    struct image bitmap = picture_of(format("%s/glyphs/%04X.png", path, glyph->code));
    int differing = 0;
    for (int y = -2; y < font->frame_bottom + 2; y++) {
        for (int x = -2; x < wanted->advance + 2; x++) {
            struct rgba pixel = face_pixel(wanted, x, y);
            uint32_t colour = colour_at(&bitmap, x - glyph->left, y - glyph->top);
            differing +=
                (colour & 0xFF) != pixel.a || (pixel.a > 0 && colour >> 31 != pixel.r >> 7);
        }
    }
    ck_assert_msg(differing == 0, "%s: U+%04X differs in %d pixels", path, wanted->code, differing);
}

void assert_font_draws(const char *path, const struct face *face)
{
    struct error error = {0};
    struct open_document opened;
    ck_assert_msg(entry_open_document(entry_at(path), &opened, &error), "%s is not recognised",
                  path);
    ck_assert_msg(opened.document->error.kind == ERROR_NONE, "%s: %s", path,
                  opened.document->error.cause);
    for (int i = 0; i < face->glyph_count; i++)
        assert_glyph_draws(path, &opened.document->font, &face->glyphs[i]);
    entry_close_document(&opened);
}

const char *lines_of(const struct messages *list)
{
    struct blob *text = blob_of("", 0);
    for (size_t i = 0; i < list->count; i++)
        put_text(text, format("%s\n", message_line(&list->items[i]).text));
    return format("%.*s", (int)text->size, (const char *)text->bytes);
}
