#include "support/building.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/list.h"
#include "build/build.h"
#include "generators/game.h"
#include "loader_rules/rules.h"
#include "text/text_file.h"
#include "tree/search.h"

static const struct {
    char sign;
    uint32_t colour;
} signs[] = {{'.', 0}, {'#', 0xFFFFFFFF}, {'o', 0x000000FF}, {'r', 0xFF0000FF}, {'+', 0xFFFFFF80}};

struct font_search {
    struct search search;
    struct font_paths found;
};

static void note_font(struct search *search, struct entry entry, enum document_kind kind)
{
    (void)entry;
    struct font_paths *fonts = &CONTAINER_OF(search, struct font_search, search)->found;
    if (kind == DOCUMENT_FONT && fonts->count < COUNT_OF(fonts->paths))
        fonts->paths[fonts->count++] = format("%s", buffer_string(&search->path));
}

struct font_paths given_sample_game(void)
{
    struct game_faces faces = sample_faces();
    save_game(&faces, source_path("game"));
    struct font_search fonts = {.search.visit = note_font};
    search_entry(&fonts.search, entry_at("game"));
    buffer_free(&fonts.search.path);
    ck_assert_int_eq((int)fonts.found.count, game_font_count());
    return fonts.found;
}

void remove_folder(const char *path)
{
    remove_tree(source_path(path));
}

static struct blob *load(const char *real_path)
{
    struct buffer bytes = {0};
    bool exists = text_file_load(real_path, &bytes, &(struct error){0});
    struct blob *blob = exists ? blob_of(bytes.bytes, bytes.size) : NULL;
    buffer_free(&bytes);
    return blob;
}

struct blob *stored_bytes(const char *path)
{
    return load(source_path(path));
}

static int check_rules(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)walk;
    if (kind == FTW_F) {
        const struct blob *bytes = load(path);
        struct verdict verdict = rules_check(bytes->bytes, bytes->size);
        ck_assert_msg(!verdict.fault[0], "%s: %s", path, verdict.fault);
    }
    return 0;
}

static const char *keep(struct buffer *text)
{
    return (const char *)blob_of(buffer_string(text), text->size)->bytes;
}

struct outcome run_build_unchecked(void)
{
    struct error error = {0};
    reopen();
    remove_folder("out");
    char *folder = realpath(source_path(""), NULL);
    struct build build = {.tree = tree_open(source_path("game"), &options, &error),
                          .edits_path = source_path("edits"),
                          .out_path = format("%s/out", folder),
                          .out_name = "out",
                          .guard = &(struct write_guard){0}};
    free(folder);
    ck_assert_msg(build.tree, "%s", error.cause);
    struct outcome outcome = {.ok = build_run(&build)};
    outcome.report = keep(&build.report);
    outcome.warnings = lines_of(&build.log.warnings);
    outcome.errors = lines_of(&build.log.errors);
    tree_close(build.tree);
    ck_assert_int_eq(access(source_path("out"), F_OK) == 0, build.written_count > 0);
    ck_assert(outcome.ok || build.written_count == 0);
    ck_assert_msg(!strstr(outcome.errors, "fault of glyphfs"), "%s", outcome.errors);
    write_guard_free(build.guard);
    build_free(&build);
    return outcome;
}

struct outcome run_build(void)
{
    struct outcome outcome = run_build_unchecked();
    nftw(source_path("out"), check_rules, 16, FTW_PHYS);
    return outcome;
}

struct outcome assert_builds(void)
{
    struct outcome outcome = run_build();
    ck_assert_msg(outcome.ok, "%.2000s", outcome.errors);
    assert_has(outcome.report, "Wrote out/");
    return outcome;
}

struct outcome assert_no_edit(void)
{
    struct outcome outcome = run_build();
    ck_assert_msg(outcome.ok, "%.2000s", outcome.errors);
    ck_assert_str_eq(outcome.report, "");
    return outcome;
}

void assert_refused(const char *part)
{
    struct outcome outcome = run_build();
    ck_assert_msg(!outcome.ok, "it was built, and not refused with '%s'", part);
    assert_has(outcome.errors, part);
}

void given_text(const char *path, const char *text)
{
    given(path, blob_of(text, strlen(text)));
}

struct blob *drawn_png(const char *rows)
{
    struct blob *pixels = blob_new(BIG);
    for (const char *at = rows; *at; at++)
        for (size_t i = 0; i < COUNT_OF(signs); i++)
            if (*at == signs[i].sign)
                put_number(pixels, 4, signs[i].colour);
    uint32_t width = (uint32_t)strcspn(rows, "|");
    return png_of(
        &(struct image){{width, (uint32_t)pixels->size / 4 / width, LAYOUT_RGBA}, pixels->bytes});
}

static const char *draw(const struct image *image, int left, int top, int right, int bottom)
{
    struct blob *text = blob_of("", 0);
    for (int y = top; y < bottom; y++) {
        put_text(text, y > top ? "|" : "");
        for (int x = left; x < right; x++) {
            char sign = '?';
            for (size_t i = 0; i < COUNT_OF(signs); i++)
                if (colour_at(image, x, y) == signs[i].colour)
                    sign = signs[i].sign;
            put_bytes(text, &sign, 1);
        }
    }
    return (const char *)text->bytes;
}

static int metric_of(const char *text, const char *key)
{
    return (int)strtol(strstr(text, key) + strlen(key), NULL, 10);
}

const char *ink_of(const char *font, uint32_t code)
{
    struct image image = picture_of(format("%s/glyphs/%04X.png", font, code));
    int left = INT32_MAX;
    int top = INT32_MAX;
    int right = 0;
    int bottom = 0;
    for (int y = 0; y < (int)image.shape.height; y++) {
        for (int x = 0; x < (int)image.shape.width; x++) {
            if (colour_at(&image, x, y) == 0)
                continue;
            left = min_int(left, x);
            top = min_int(top, y);
            right = max_int(right, x + 1);
            bottom = y + 1;
        }
    }
    if (bottom == 0)
        return "";
    const char *metrics = text_of(format("%s/metrics/%04X.txt", font, code));
    return format("%d,%d:%s", left + metric_of(metrics, "\nleft:"),
                  top + metric_of(metrics, "\ntop:"), draw(&image, left, top, right, bottom));
}
