/* Which ASCII character another one is drawn like: é is e with a mark above, Cyrillic В is B. */
#pragma once

#include <stdint.h>

enum mark_place {
    MARK_NONE,
    MARK_ABOVE,
    MARK_BELOW,
    MARK_ACROSS, /* a stroke, or anything else that leaves the letter's box about as it is */
};

struct likeness {
    char base; /* a capital, if it is a letter; 0 if the character is like none */
    enum mark_place mark;
};

struct likeness likeness_of(uint32_t character);
