/* Marks that cross a letter or cling to its side, and so are drawn anew for each. */
#pragma once

#include "draft/letter.h"

/* They go by the combining characters that look like them. */
enum attachment {
    ATTACH_APOSTROPHE = 0x315,  /* ď */
    ATTACH_HORN = 0x31B,        /* ư */
    ATTACH_BAR = 0x335,         /* đ */
    ATTACH_SHORT_SLASH = 0x337, /* ł */
    ATTACH_LONG_SLASH = 0x338,  /* ø */
};

bool attachment_is_known(uint32_t combining);

/* `letter` shows the character `base`. It is spaced anew if it grows wider. */
void attachment_add(const struct font_measurements *measures, enum attachment attachment,
                    uint32_t base, struct letter *letter);
