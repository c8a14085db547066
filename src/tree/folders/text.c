/*
 * A font's text/, which has a picture for any name that ends in .png. Its folder `large` has the
 * same, enlarged. They list nothing, except that --desktop lists one sample in each.
 */
#include <errno.h>

#include "tree/files/files.h"
#include "tree/folders/folder.h"
#include "tree/nodes/tree_state.h"
#include "views/parts.h"

enum {
    SAMPLE_LETTERS = 8
};

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    const char *dot = strrchr(name, '.');
    bool is_large = folder.part != PART_TEXT;
    if (!is_large && strcmp(name, "large") == 0)
        *found = (struct entry){node_make(folder, name, &text_folder, error), PART_SELF, 0};
    else if (dot && dot != name && strcmp(dot, ".png") == 0)
        *found = (struct entry){node_make(folder, name, NULL, error),
                                is_large ? PART_LARGE_TEXT_PICTURE : PART_TEXT_PICTURE, 0};
    else
        return fail_errno(error, ENOENT);
    return found->node;
}

static bool has_word(const struct font *font, const char *word)
{
    while (*word && font_find_character(font, (uint8_t)*word))
        word++;
    return !*word;
}

/* A greeting if the font has its letters, and otherwise the first letters that it does have. */
static void append_sample(const struct font *font, struct buffer *name)
{
    bool has_capitals = has_word(font, "HELLO");
    bool greets = has_capitals || has_word(font, "Hello");
    for (uint32_t i = 0, count = 0; !greets && i < font->exported_count && count < SAMPLE_LETTERS;
         i++) {
        uint32_t character = font->glyphs[font->exported[i].glyph].unicode;
        if (unicode_is_letter_or_digit(character)) {
            unicode_append(name, character);
            count++;
        }
    }
    if (name->size == 0)
        buffer_append_string(name, has_capitals && !has_word(font, "Hello") ? "HELLO" : "Hello");
    buffer_append_string(name, ".png");
}

static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    struct entry folder = listing->folder;
    uint64_t count = folder.part == PART_TEXT ? 2 : 1;
    if (!(folder.node->tree->options.show & SHOW_DESKTOP) || *position >= count)
        return false;
    const struct document *document = folder_document(listing, error);
    if (!document)
        return false;
    if ((*position)++ == 0)
        append_sample(&document->font, &listing->name);
    else
        buffer_append_string(&listing->name, "large");
    return lookup(folder, buffer_string(&listing->name), found, error);
}

const struct folder_kind text_folder = {.lookup = lookup, .next = next, .stat = generated_stat};
