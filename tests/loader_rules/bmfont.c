/* What libGDX, LÖVE, Cocos2d-x and Godot demand of a BMFont's descriptor, taken together. */
#include <stdlib.h>
#include <string.h>

#include "loader_rules/rules.h"

struct tally {
    long width, height, pages;
    long stated_glyphs, glyphs, stated_pairs, pairs, highest_id;
    bool is_unicode, has_charset;
};

static bool is_xml(const struct subject *file)
{
    size_t size = file->size < 600 ? file->size : 600;
    return size > 0 && memmem(file->bytes, size, "<font>", 6) &&
           memmem(file->bytes, size, "<common ", 8);
}

static bool claims(const struct subject *file)
{
    return holds_tag(file, 0, "BMF\3") || holds_tag(file, 0, "info face=") || is_xml(file);
}

static void check_rectangle(const struct subject *file, struct tally *tally, const long *numbers)
{
    tally->glyphs++;
    tally->highest_id = numbers[0] > tally->highest_id ? numbers[0] : tally->highest_id;
    demand(file,
           numbers[1] + numbers[3] <= tally->width && numbers[2] + numbers[4] <= tally->height &&
               numbers[5] < tally->pages,
           "glyph %ld of the BMFont lies outside its pages", numbers[0]);
}

/* -1 if the line lacks the key, which has its space and its equals sign. */
static long value_of(const char *line, const char *key)
{
    const char *at = strstr(line, key);
    return at ? strtol(at + strlen(key) + (at[strlen(key)] == '"'), NULL, 10) : -1;
}

static void check_line(const struct subject *file, struct tally *tally, const char *line)
{
    static const char *const keys[] = {" id=", " x=", " y=", " width=", " height=", " page="};
    line += strspn(line, " \t<");
    if (strncmp(line, "info ", 5) == 0) {
        tally->is_unicode = value_of(line, " unicode=") == 1;
        tally->has_charset = strstr(line, "charset=\"") && !strstr(line, "charset=\"\"");
    } else if (strncmp(line, "common ", 7) == 0) {
        tally->width = value_of(line, " scaleW=");
        tally->height = value_of(line, " scaleH=");
        tally->pages = value_of(line, " pages=");
    } else if (strncmp(line, "chars ", 6) == 0) {
        tally->stated_glyphs = value_of(line, " count=");
    } else if (strncmp(line, "kernings ", 9) == 0) {
        tally->stated_pairs = value_of(line, " count=");
    } else if (strncmp(line, "char ", 5) == 0) {
        long numbers[6];
        for (size_t i = 0; i < 6; i++) {
            numbers[i] = value_of(line, keys[i]);
            demand(file, i == 0 || strstr(line, keys[i]) > strstr(line, keys[i - 1]),
                   "a BMFont's keys are out of order");
        }
        demand(file, tally->pairs == 0, "a BMFont has a glyph after its pairs");
        check_rectangle(file, tally, numbers);
    } else if (strncmp(line, "kerning ", 8) == 0) {
        tally->pairs++;
        demand(file, labs(value_of(line, " amount=")) <= 128,
               "a BMFont's kerning is beyond a byte");
        demand(file, tally->stated_pairs >= 0 || tally->stated_glyphs < 0,
               "a BMFont's pairs lack their `kernings` line");
    }
}

static void check_lines(const struct subject *file, struct tally *tally)
{
    for (size_t at = 0; at < file->size;) {
        char line[512] = "";
        const uint8_t *end = memchr(file->bytes + at, '\n', file->size - at);
        size_t size = end ? (size_t)(end - file->bytes) - at : file->size - at;
        if (demand(file, size < sizeof line && (end || is_xml(file)),
                   "a BMFont's line is too long, or lacks its end"))
            memcpy(line, file->bytes + at, size);
        check_line(file, tally, line);
        at += size + 1;
    }
    demand(file, tally->stated_glyphs < 0 || tally->stated_glyphs == tally->glyphs,
           "a BMFont's count of glyphs is wrong");
    demand(file, tally->stated_pairs < 0 || tally->stated_pairs == tally->pairs,
           "a BMFont's count of pairs is wrong");
}

static void check_blocks(const struct subject *file, struct tally *tally)
{
    uint64_t at = 4;
    for (uint64_t last = 0, size = 0; holds_range(file, at, 5); at += 5 + size) {
        uint64_t type = field_at(file, at, 1);
        size = field_at(file, at + 1, 4);
        /* osu!'s loader ends the first block with the face, where its fonts state a byte more. */
        size -= type == 1 && holds_range(file, at + 3 + size, 2) &&
                field_at(file, at + 3 + size, 2) == 0x200;
        demand(file,
               type > last && type <= 5 &&
                   size % (type == 4   ? 20
                           : type == 5 ? 10
                                       : 1) ==
                       0,
               "a BMFont's block is out of order or of a wrong size");
        last = type;
        if (type == 2) {
            tally->width = (long)field_at(file, at + 9, 2);
            tally->height = (long)field_at(file, at + 11, 2);
            tally->pages = (long)field_at(file, at + 13, 2);
        }
        for (uint64_t glyph = at + 5;
             type == 4 && glyph < at + 5 + size && holds_range(file, glyph, 20); glyph += 20) {
            long numbers[6] = {[5] = (long)field_at(file, glyph + 18, 1)};
            for (size_t i = 1; i < 5; i++)
                numbers[i] = (long)field_at(file, glyph + 2 + 2 * i, 2);
            check_rectangle(file, tally, numbers);
        }
    }
    demand(file, at == file->size, "a BMFont's blocks do not fill it");
}

static struct tally survey(const struct subject *file)
{
    struct tally tally = {.stated_glyphs = -1, .stated_pairs = -1};
    (holds_tag(file, 0, "BMF") ? check_blocks : check_lines)(file, &tally);
    return tally;
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    survey(file);
}

static void compare(struct subject *original, struct subject *file)
{
    struct tally old = survey(original);
    struct tally new = survey(file);
    demand(file, new.pages == old.pages, "the BMFont has gained a page");
    demand(file,
           new.highest_id < 128 || new.highest_id == old.highest_id || new.is_unicode ||
               new.has_charset,
           "the BMFont has a new id above 127, but no unicode=1");
}

RULES(bmfont, claims, check, compare)
