#include "text/charmap.h"

#include <errno.h>
#include <iconv.h>
#include <pthread.h>
#include <stdlib.h>
#include <strings.h>

#include "base/arena.h"
#include "base/hash.h"
#include "base/numbers.h"
#include "text/pokemon_codes.h"

enum {
    BYTE_VALUES = 256
};

struct charmap {
    const char *name;
    bool is_table;
    bool has_only_pairs;
    uint64_t hash;
    uint32_t *rows[BYTE_VALUES]; /* characters by lead and trail byte; NULL for an unused lead */
    struct mapping *by_character;
    size_t character_count;
    struct arena arena;
    struct charmap *next;
};

const char *const usual_codepages[] = {
    "CP1252", "CP437",     "CP850",  "CP1250", "CP852",  "CP1251",     "CP866",
    "KOI8-R", "MACINTOSH", "CP1253", "CP1254", "CP1257", "ISO-8859-2", NULL,
};

static const struct charmap identity = {.name = "Unicode", .hash = 1};

/* The lock also covers iconv_open(), whose own lock a race detector cannot see. */
static pthread_mutex_t known_lock = PTHREAD_MUTEX_INITIALIZER;
static struct charmap *known;

static int compare_characters(const void *first, const void *second)
{
    const struct mapping *a = first;
    const struct mapping *b = second;
    return compare_u64(a->character, b->character);
}

static bool index_codes(struct charmap *map, const struct mapping *mappings, size_t count,
                        struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t **row = &map->rows[mappings[i].code / BYTE_VALUES % BYTE_VALUES];
        if (!*row) {
            *row = arena_array(&map->arena, BYTE_VALUES, sizeof **row, error);
            if (!*row)
                return false;
            for (size_t trail = 0; trail < BYTE_VALUES; trail++)
                (*row)[trail] = NO_CHARACTER;
        }
        (*row)[mappings[i].code % BYTE_VALUES] = mappings[i].character;
    }
    return true;
}

static bool index_characters(struct charmap *map, const struct mapping *mappings, size_t count,
                             struct error *error)
{
    map->by_character = arena_array(&map->arena, count + 1, sizeof *mappings, error);
    uint8_t *seen = calloc(CHARACTER_COUNT / 8, 1);
    if (!map->by_character || !seen) {
        free(seen);
        return fail_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t character = mappings[i].character;
        uint8_t bit = (uint8_t)(1U << character % 8);
        if (!(seen[character / 8] & bit))
            map->by_character[map->character_count++] = mappings[i];
        seen[character / 8] |= bit;
    }
    free(seen);
    qsort(map->by_character, map->character_count, sizeof *mappings, compare_characters);
    return true;
}

/* A sum, so that the order does not matter. */
static uint64_t hash_mappings(const struct mapping *mappings, size_t count)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash += hash_number(mappings[i].code, mappings[i].character);
    return hash;
}

static struct charmap *add_known(const char *name, const struct mapping *mappings, size_t count,
                                 struct error *error)
{
    struct charmap *map = allocate(1, sizeof *map, error);
    if (!map)
        return NULL;
    map->name = arena_text(&map->arena, name, strlen(name), error);
    if (!map->name || !index_codes(map, mappings, count, error) ||
        !index_characters(map, mappings, count, error)) {
        arena_free(&map->arena);
        free(map);
        return NULL;
    }
    map->hash = hash_mappings(mappings, count);
    map->next = known;
    known = map;
    return map;
}

/* Gives the size of the result, or 0 with errno set. */
static size_t convert(iconv_t converter, const uint8_t *from, size_t size, uint8_t to[16])
{
    char *in = (char *)from;
    char *out = (char *)to;
    size_t room = 16;
    errno = 0;
    size_t outcome = iconv(converter, &in, &size, &out, &room);
    int code = errno;
    /* Some code pages hold a letter back in case an accent follows. */
    iconv(converter, NULL, NULL, &out, &room);
    errno = code;
    return outcome == 0 ? 16 - room : 0;
}

struct page_reader {
    iconv_t decoder;
    iconv_t encoder;
    struct mappings usual;
    struct mappings spare; /* second codes of a character, which are read but never written */
};

/* Returns whether the bytes are only the start of a code. */
static bool read_code(struct page_reader *page, const uint8_t *bytes, size_t size)
{
    uint8_t wide[16];
    uint8_t back[16];
    if (convert(page->decoder, bytes, size, wide) != sizeof(uint32_t))
        return errno == EINVAL;
    struct mapping mapping = {size == 2 ? load_u16be(bytes) : bytes[0], load_u32le(wide)};
    bool is_usual = size == 1 || (convert(page->encoder, wide, sizeof(uint32_t), back) == size &&
                                  memcmp(back, bytes, size) == 0);
    struct mappings *list = is_usual ? &page->usual : &page->spare;
    if (unicode_is_valid(mapping.character))
        array_push(list, mapping);
    return false;
}

static void read_codes(struct page_reader *page)
{
    for (unsigned lead = 0; lead < BYTE_VALUES; lead++) {
        bool is_lead = read_code(page, (uint8_t[]){(uint8_t)lead}, 1);
        for (unsigned trail = 0; is_lead && trail < BYTE_VALUES; trail++)
            read_code(page, (uint8_t[]){(uint8_t)lead, (uint8_t)trail}, 2);
    }
    for (size_t i = 0; i < page->spare.count; i++)
        array_push(&page->usual, page->spare.items[i]);
}

static bool open_converter(iconv_t *converter, const char *to, const char *from, const char *name,
                           struct error *error)
{
    *converter = iconv_open(to, from);
    if ((intptr_t)*converter != -1)
        return true;
    if (errno != EINVAL)
        return fail_errno(error, errno);
    return fail_input(error, "no encoding is called '%s'; 'iconv -l' lists the names", name);
}

static struct charmap *add_page(const char *name, struct error *error)
{
    struct page_reader page = {0};
    struct charmap *map = NULL;
    if (!open_converter(&page.decoder, "UTF-32LE", name, name, error))
        return NULL;
    if (open_converter(&page.encoder, name, "UTF-32LE", name, error)) {
        read_codes(&page);
        if (array_ok(&page.usual, error) && array_ok(&page.spare, error))
            map = add_known(name, page.usual.items, page.usual.count, error);
        iconv_close(page.encoder);
    }
    iconv_close(page.decoder);
    array_free(&page.usual);
    array_free(&page.spare);
    return map;
}

static struct charmap *add_pokemon_codes(const char *name, struct error *error)
{
    struct mappings codes = {0};
    pokemon_list_codes(&codes);
    struct charmap *map =
        array_ok(&codes, error) ? add_known(name, codes.items, codes.count, error) : NULL;
    array_free(&codes);
    return map;
}

const struct charmap *charmap_named(const char *name, struct error *error)
{
    if (strcasecmp(name, identity.name) == 0)
        return &identity;
    if (!*name) {
        fail_input(error, "give a name such as CP1252");
        return NULL;
    }
    pthread_mutex_lock(&known_lock);
    struct charmap *map = known;
    while (map && (map->is_table || strcmp(map->name, name) != 0))
        map = map->next;
    if (!map)
        map = (strcasecmp(name, POKEMON_CODES) == 0 ? add_pokemon_codes : add_page)(name, error);
    pthread_mutex_unlock(&known_lock);
    return map;
}

const struct charmap *charmap_unicode(void)
{
    return &identity;
}

const struct charmap *charmap_from_table(const char *name, const struct mapping *mappings,
                                         size_t count, bool has_only_pairs, struct error *error)
{
    uint64_t hash = hash_mappings(mappings, count);
    pthread_mutex_lock(&known_lock);
    struct charmap *map = known;
    while (map && (!map->is_table || map->hash != hash || strcmp(map->name, name) != 0))
        map = map->next;
    if (!map) {
        map = add_known(name, mappings, count, error);
        if (map) {
            map->is_table = true;
            map->has_only_pairs = has_only_pairs;
        }
    }
    pthread_mutex_unlock(&known_lock);
    return map;
}

const char *charmap_name(const struct charmap *map)
{
    return map->name;
}

bool charmap_is_table(const struct charmap *map)
{
    return map->is_table;
}

bool charmap_has_only_pairs(const struct charmap *map)
{
    return map->has_only_pairs;
}

bool charmap_is_single_byte(const struct charmap *map)
{
    for (size_t lead = 1; lead < BYTE_VALUES; lead++)
        if (map->rows[lead])
            return false;
    return map != &identity;
}

uint64_t charmap_hash(const struct charmap *map)
{
    return map->hash;
}

uint32_t charmap_character(const struct charmap *map, uint32_t code)
{
    if (map == &identity)
        return unicode_is_valid(code) ? code : NO_CHARACTER;
    const uint32_t *row = code <= UINT16_MAX ? map->rows[code / BYTE_VALUES] : NULL;
    return row ? row[code % BYTE_VALUES] : NO_CHARACTER;
}

uint32_t charmap_code(const struct charmap *map, uint32_t character)
{
    if (map == &identity)
        return unicode_is_valid(character) ? character : NO_CODE;
    struct mapping wanted = {.character = character};
    const struct mapping *found = bsearch(&wanted, map->by_character, map->character_count,
                                          sizeof wanted, compare_characters);
    return found ? found->code : NO_CODE;
}

bool is_shift_jis_code(uint32_t code)
{
    uint32_t lead = code > UINT8_MAX ? code >> 8 : code;
    uint32_t trail = code & 0xFF;
    bool is_lead = (lead >= 0x81 && lead <= 0x9F) || (lead >= 0xE0 && lead <= 0xFC);
    return code > UINT8_MAX ? is_lead && trail >= 0x40 && trail <= 0xFC && trail != 0x7F : !is_lead;
}
