/* The fonts that letters may be drawn from: the user's, and those that fontconfig knows. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "analysis/proportions.h"

enum {
    MOST_CANDIDATES = 40,
    MEASURING_SIZE = 96 /* pixels to the em */
};

struct typeface {
    FT_Face handle;
    char name[96];
    struct box square; /* of a bitmap font, which has one size: the ink of a full ideograph */
    bool has_latin;
    struct proportions cases[CASE_COUNT]; /* at MEASURING_SIZE, from the baseline down */
};

/* How an outline becomes a shape. Lengths are in the shape's pixels. */
struct tracing {
    double width; /* of the em */
    double height;
    double extra_stem; /* added to the weight */
    double extra_bar;
    double slant;
    double x; /* where the pen is put */
    double baseline;
    bool is_hinted; /* fitted to whole pixels, without smoothing; it then takes no weight */
};

/*
 * `from` is the user's font file, or NULL. `language`, such as zh-Hant, chooses among the regional
 * forms of ideographs. fontconfig is not started until it is needed. A face cache is for one thread
 * at a time.
 */
struct face_cache *face_cache_open(const char *from, const char *language, struct error *error);
void face_cache_close(struct face_cache *faces);

/* The user's font, if there is one and it has the character. */
const struct typeface *face_cache_chosen(const struct face_cache *faces, uint32_t character);

/* Some system fonts that have the character, in fontconfig's order. Returns their number. */
size_t face_cache_candidates(struct face_cache *faces, uint32_t character,
                             const struct typeface *found[static MOST_CANDIDATES]);

/* The system's usual sans-serif face for the character, or NULL. */
const struct typeface *face_cache_plain(struct face_cache *faces, uint32_t character);

/* The installed bitmap fonts that have the character and are not bold. Returns their number. */
size_t face_cache_bitmaps(struct face_cache *faces, uint32_t character,
                          const struct typeface *found[static MOST_CANDIDATES]);

/* False if the face lacks the character. `advance` is not rounded. */
bool typeface_trace(const struct typeface *face, uint32_t character, const struct tracing *tracing,
                    struct pool *pool, struct shape *ink, double *advance);
