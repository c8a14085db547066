/*
 * The two hashes of MIX names, and the built-in names.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/mix_names.h"

#include <libdeflate.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

struct mix_name {
    uint32_t id;
    uint32_t order;
    const char *text;
};

static uint8_t upper_case(char letter)
{
    return (uint8_t)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

uint32_t mix_hash(enum mix_hash hash, const char *name, size_t size)
{
    uint32_t id = 0;
    for (size_t at = 0; at < size; at += 4) {
        uint8_t group[4] = {0};
        size_t present = min_u64(4, size - at);
        for (size_t i = 0; i < present; i++)
            group[i] = upper_case(name[at + i]);
        if (hash == MIX_HASH_CLASSIC) {
            id = (id << 1 | id >> 31) + load_u32le(group);
            continue;
        }
        for (size_t i = present; i < 4; i++)
            group[i] = i == present ? (uint8_t)present : group[0];
        id = libdeflate_crc32(id, group, sizeof group);
    }
    return id;
}

bool mix_names_add(struct mix_names *names, const char *name, size_t size, enum mix_hash hashes,
                   struct error *error)
{
    const char *text = arena_text(&names->arena, name, size, error);
    for (unsigned hash = MIX_HASH_CLASSIC; text && hash <= MIX_HASH_CRC; hash++) {
        if (!(hashes & hash))
            continue;
        struct mix_name *entries =
            arena_grow(&names->arena, names->entries, names->count, sizeof *entries, error);
        if (!entries)
            return false;
        names->entries = entries;
        entries[names->count] =
            (struct mix_name){mix_hash(hash, name, size), (uint32_t)names->count, text};
        names->count++;
    }
    return text;
}

static int compare_names(const void *first, const void *second)
{
    const struct mix_name *a = first;
    const struct mix_name *b = second;
    return a->id != b->id ? compare_u64(a->id, b->id) : compare_u64(a->order, b->order);
}

void mix_names_sort(struct mix_names *names)
{
    if (names->count == 0)
        return;
    qsort(names->entries, names->count, sizeof *names->entries, compare_names);
    size_t kept = 1;
    for (size_t i = 1; i < names->count; i++)
        if (names->entries[i].id != names->entries[kept - 1].id)
            names->entries[kept++] = names->entries[i];
    names->count = kept;
}

static int compare_id(const void *id, const void *name)
{
    return compare_u64(*(const uint32_t *)id, ((const struct mix_name *)name)->id);
}

const char *mix_names_find(const struct mix_names *names, uint32_t id)
{
    if (!names || names->count == 0)
        return NULL;
    const struct mix_name *found =
        bsearch(&id, names->entries, names->count, sizeof *found, compare_id);
    return found ? found->text : NULL;
}

void mix_names_free(struct mix_names *names)
{
    arena_free(&names->arena);
    *names = (struct mix_names){0};
}

/* These lists may grow, since a member answers to its id as well. */
static const char known_fonts[] =
    "12GREEN 12GRNGRD 12METFNT 16 3POINT 6 6POINT 8 8FAT 8POINT EDITFNT EFNT FONT6 FONT_NED GAME "
    "GRAD12FN GRAD6FNT HELP HFNT-D HUGE KIA6PT LED LOL3 MAP METAL12 OPTION_H OPTION_L SCOREFNT "
    "STD6P STD8P TYPE VCR ";
static const char blade_runner_fonts[] = "10PT KIA6PT SUBTLS_E TAHOMA18 TAHOMA24 ";
static const char known_archives[] =
    "ALLIES AUD AUDIO AUDIOMD CACHE CACHEMD CAMEO CAMEOMD CCLOCAL CONQMD CONQUER DES DESEICNH "
    "DESERT DMUSIC E01SC01 E01SC02 E01VOX01 E01VOX02 ECACHE01 EDHI EDITOR EDLO EXPAND EXPAND2 "
    "GENERAL GENERIC GENERMD GMENU HIRES HIRES1 INTERIOR ISODES ISODESMD ISOGEN ISOGENMD ISOLUN "
    "ISOLUNMD ISOSNOMD ISOSNOW ISOTEMMD ISOTEMP ISOUBN ISOUBNMD ISOURB ISOURBMD LANGUAGE LOAD "
    "LOADMD LOCAL LOCALMD LORES LORES1 LUN LUNAR MAIN MOVIES MOVIES1 MOVIES2 NCHIRES NEUTRAL "
    "NTRLMD REDALERT RUSSIAN SC-000 SC-001 SCORES SETUP SIDEC01 SIDEC02 SIDEC02MD SIDENC01 "
    "SIDENC02 SNO SNOW SNOWMD SOUNDS SOUNDS01 SPEECH SPEECH01 SPEECH02 TEM TEMPERAT TEMPICNH "
    "TRANSIT UBN UPDATA UPDATE UPDATEC URB URBAN URBANN WINTER WINTICNH ZOUNDS ";

static struct mix_names known;

static void add_known(const char *stems, const char *extension, enum mix_hash hashes,
                      struct error *error)
{
    for (const char *end; (end = strchr(stems, ' ')); stems = end + 1) {
        char name[32];
        snprintf(name, sizeof name, "%.*s%s", (int)(end - stems), stems, extension);
        mix_names_add(&known, name, strlen(name), hashes, error);
    }
}

static void build_known(void)
{
    struct error error = {0};
    add_known(known_fonts, ".FNT", MIX_HASH_BOTH, &error);
    add_known(known_archives, ".MIX", MIX_HASH_BOTH, &error);
    add_known(blade_runner_fonts, ".FON", MIX_HASH_CLASSIC, &error);
    mix_names_add(&known, MIX_DATABASE_NAME, strlen(MIX_DATABASE_NAME), MIX_HASH_BOTH, &error);
    mix_names_sort(&known);
}

const struct mix_names *mix_known_names(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_known);
    return &known;
}
