/* Takes letters from another bitmap font, for `--from`. */
#pragma once

#include "draft/letter.h"

/* What it takes to read that font, from any thread. */
struct lender {
    const struct document *document; /* NULL if there is none */
    struct cache_owner *cache;
    const char *name;
};

struct borrowing {
    struct lender lender;
    struct glyph_reader reader;
    struct font_measurements measures;
};

/* Failures go to the pool's error. It must not move. Close it whatever the outcome. */
bool borrowing_open(struct borrowing *borrowing, struct lender lender, struct pool *pool);
void borrowing_close(struct borrowing *borrowing);

/* The factor that scales the lender's capitals to the font's, or 1 if they fit as they are. */
double borrowing_scale(const struct borrowing *borrowing, const struct font_measurements *measures);

/* The lender's ink, on the font's baseline. False if the lender cannot show the character. */
bool borrow_letter(const struct borrowing *borrowing, const struct font_measurements *measures,
                   struct pool *pool, uint32_t character, struct letter *letter);
