/*
 * Unit tests register themselves: TEST(name) { ... }, or TEST_EACH(name, table) { ... table[each]
 * }. Each file is a suite, and each test gets an empty SOURCE folder.
 */
#pragma once

#include <check.h>

#include "base/messages.h"
#include "generators/face.h"
#include "tree/tree.h"

void test_register(const char *file, const TTest *test, int count);

#define TEST_TIMES(name, count)                                                                    \
    static void name##_body(int each);                                                             \
    START_TEST(name)                                                                               \
    {                                                                                              \
        name##_body(_i);                                                                           \
    }                                                                                              \
    END_TEST                                                                                       \
    __attribute__((constructor)) static void name##_register(void)                                 \
    {                                                                                              \
        test_register(__FILE__, name, count);                                                      \
    }                                                                                              \
    static void name##_body(__attribute__((unused)) int each)

#define TEST(name) TEST_TIMES(name, 1)
#define TEST_EACH(name, table) TEST_TIMES(name, (int)COUNT_OF(table))

void fixture_begin(void);
void fixture_end(void);

/* The tree opens on first use. After a change to these, call reopen(). */
extern struct tree_options options;
void reopen(void);
struct entry root(void);

void given(const char *name, const struct blob *data);
const char *source_path(const char *name);

const char *format(const char *pattern, ...) PRINTF_LIKE(1);
const char *lines_of(const struct messages *list);

/* These fail the test if the path is not there. */
struct entry entry_at(const char *path);
struct stat stat_of(const char *path);
struct blob *bytes_of(const char *path);
const char *text_of(const char *path);
const char *names_in(const char *path);    /* joined by `|` */
struct image picture_of(const char *path); /* as RGBA */

/* Of looking the path up and, if it is a file, reading it. */
int errno_of(const char *path);

/* 0xRRGGBBAA, or 0 if it is transparent. */
uint32_t colour_at(const struct image *image, int x, int y);

#define assert_has(text, part)                                                                     \
    ck_assert_msg(strstr(text, part), "'%s' is not in:\n%.2000s", part, text)
#define assert_same_bytes(a, b)                                                                    \
    ck_assert_msg((a)->size == (b)->size && memcmp((a)->bytes, (b)->bytes, (a)->size) == 0,        \
                  "%s differs from %s", #a, #b)

/* Each glyph of the face leaves the same ink on the line in the font at `path`. */
void assert_font_draws(const char *path, const struct face *face);
