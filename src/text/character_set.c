#include "text/character_set.h"

#include <stdlib.h>
#include <unictype.h>

#include "text/ranges.h"

enum {
    BLOCK_SIZE = 256,
    BLOCK_COUNT = CHARACTER_COUNT / BLOCK_SIZE
};

static struct character_use *find_room(struct character_set *set, uint32_t character)
{
    if (!set->blocks)
        set->blocks = (struct character_use **)calloc(BLOCK_COUNT, sizeof(struct character_use *));
    if (!set->blocks)
        return NULL;
    struct character_use **block = &set->blocks[character / BLOCK_SIZE];
    if (!*block)
        *block = calloc(BLOCK_SIZE, sizeof **block);
    return *block ? &(*block)[character % BLOCK_SIZE] : NULL;
}

void character_set_add(struct character_set *set, const uint8_t *text, size_t size,
                       const char *file, size_t line, bool is_untranslated)
{
    for (const uint8_t *at = text; size > 0 && at < text + size;) {
        uint32_t character = unicode_next_joined(&at, text + size);
        line += character == '\n';
        if (character == BYTE_ORDER_MARK || uc_is_cntrl(character))
            continue;
        struct character_use *use = find_room(set, character);
        if (!use) {
            set->failed = true;
            return;
        }
        if (use->count == 0) {
            *use = (struct character_use){.character = character, .file = file, .line = line};
            set->count++;
        }
        use->count++;
        use->untranslated_count += is_untranslated;
    }
}

const struct character_use *character_set_next(const struct character_set *set,
                                               const struct character_use *previous)
{
    uint32_t character = previous ? previous->character + 1 : 0;
    while (set->blocks && character < CHARACTER_COUNT) {
        const struct character_use *block = set->blocks[character / BLOCK_SIZE];
        if (block && block[character % BLOCK_SIZE].count > 0)
            return &block[character % BLOCK_SIZE];
        character += block ? 1 : BLOCK_SIZE - character % BLOCK_SIZE;
    }
    return NULL;
}

void character_set_remove(struct character_set *set, const char *ranges)
{
    for (const struct character_use *use = NULL; (use = character_set_next(set, use));) {
        if (ranges_hold(ranges, use->character)) {
            find_room(set, use->character)->count = 0;
            set->count--;
        }
    }
}

void character_set_free(struct character_set *set)
{
    for (size_t i = 0; set->blocks && i < BLOCK_COUNT; i++)
        free(set->blocks[i]);
    free((void *)set->blocks);
    *set = (struct character_set){0};
}

bool character_set_has(const struct character_set *set, uint32_t character)
{
    const struct character_use *block =
        set->blocks && character < CHARACTER_COUNT ? set->blocks[character / BLOCK_SIZE] : NULL;
    return block && block[character % BLOCK_SIZE].count > 0;
}
