/* Writes AngelCode BMFonts. It shares no code with the reader. */
#pragma once

#include "generators/archives.h"
#include "generators/face.h"

enum descriptor_form {
    AS_TEXT,
    AS_XML,
    AS_BINARY,
    AS_JSON,
    FORM_KINDS
};

enum page_form {
    IN_PNG,
    IN_GREY_PNG,
    IN_TGA,
    IN_RUN_LENGTH_TGA,
    IN_DDS,
    PAGE_KINDS
};

struct bmfont_style {
    int form;           /* an enum descriptor_form */
    int page_form;      /* an enum page_form */
    int page_count;     /* 1 or 2 */
    const char *folder; /* optional: of the pages, with its slash */
};

/* `font.fnt`, then its pages. */
const struct file *write_bmfont(const struct face *face, struct bmfont_style style);
