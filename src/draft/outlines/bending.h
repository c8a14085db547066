/* Bends an outline font to the height, width, weight and slant of a game's font. */
#pragma once

#include "draft/letter.h"
#include "draft/outlines/typefaces.h"

/* Common wide characters, to compare two fonts by. */
#define WIDE_REFERENCE_LETTERS U"国東語書海道時間本中文大한국말あなのカネ"

/* One face, bent one way. */
struct match {
    const struct typeface *face;
    enum script_size {
        SIZE_SMALL = CASE_SMALL,
        SIZE_CAPITAL = CASE_CAPITAL,
        SIZE_WIDE, /* ideographs, kana and hangul */
    } size;
    struct tracing tracing;
    double extra_advance;
    int smear;       /* the pixels by which a hinted stem is too thin */
    double likeness; /* of the letters that both fonts have, from 0 to 1 */
};

/* Works out how to bend `face` to the font's letters of that size. It leaves `likeness` 0. */
struct match match_fit(const struct font_measurements *measures, struct pool *pool,
                       const struct typeface *face, enum script_size size);

/* As typeface_trace(), with the pen `x` further right. */
bool match_trace(const struct match *match, struct pool *pool, uint32_t character, double x,
                 struct shape *ink, double *advance);

struct proportions typeface_proportions(const struct typeface *face, enum letter_case letter_case);
