/*
 * The descriptor of an AngelCode BMFont, as a run of records that is the same in all four forms.
 * Each value is known by its place in the file, so that a writer can change it and nothing else.
 * No XML or JSON library tells those places, or takes what the generators write.
 */
#pragma once

#include "base/buffer.h"

enum bmfont_form {
    BMFONT_TEXT,
    BMFONT_XML,
    BMFONT_BINARY,
    BMFONT_JSON
};

enum bmfont_tag {
    TAG_OTHER,
    TAG_INFO,
    TAG_COMMON,
    TAG_PAGE,
    TAG_CHARS, /* it and TAG_KERNINGS open a list */
    TAG_CHAR,
    TAG_KERNINGS,
    TAG_KERNING,
    TAG_DISTANCE_FIELD,
    TAG_FONT,      /* XML's root */
    TAG_CHARS_END, /* XML's </chars> */
    TAG_ATLAS,     /* this and TAG_REGION occur only in a Starling atlas */
    TAG_REGION,
    TAG_COUNT
};

/* Those from KEY_ID to KEY_CHNL, and from KEY_FIRST to KEY_AMOUNT, are in the order of a record. */
enum bmfont_key {
    KEY_ID,
    KEY_X,
    KEY_Y,
    KEY_WIDTH,
    KEY_HEIGHT,
    KEY_XOFFSET,
    KEY_YOFFSET,
    KEY_XADVANCE,
    KEY_PAGE,
    KEY_CHNL,
    KEY_FIRST,
    KEY_SECOND,
    KEY_AMOUNT,
    KEY_FACE,
    KEY_SIZE,
    KEY_CHARSET,
    KEY_UNICODE, /* in the binary form this and KEY_PACKED are bytes of flags */
    KEY_LINE_HEIGHT,
    KEY_BASE,
    KEY_SCALE_W,
    KEY_SCALE_H,
    KEY_PACKED,
    KEY_FILE,
    KEY_COUNT,      /* in the binary form, of bytes */
    KEY_IMAGE_PATH, /* from here on, only in an atlas */
    KEY_NAME,
    KEY_FRAME_X,
    KEY_FRAME_Y,
    KEY_FRAME_WIDTH,
    KEY_FRAME_HEIGHT,
    KEY_ROTATED,
    BMFONT_KEYS
};

enum {
    /* Tools count the bits from either end, and each leaves the other's bit unused. */
    BMFONT_UNICODE_FLAGS = 0x40 | 0x02
};

extern const char *const bmfont_tag_names[TAG_COUNT];
extern const char *const bmfont_key_names[BMFONT_KEYS];

/* The bytes that a number takes in the binary form. */
extern const uint8_t bmfont_key_sizes[BMFONT_KEYS];

/* A value without its quotes. `start` is 0 if the record lacks the key. */
struct bmfont_value {
    uint32_t start;
    uint32_t size;
};

/* A line with its end, an element with the white space before it, or a binary structure. */
struct bmfont_record {
    enum bmfont_tag tag;
    size_t start;
    size_t end;
    size_t values_end; /* where a further key would go */
    bool is_closed;    /* an XML element that ends in "/>" */
    struct bmfont_value values[BMFONT_KEYS];
};

/* Make one with bmfont_scanner_of(). */
struct bmfont_scanner {
    const char *bytes;
    size_t size;
    enum bmfont_form form;
    size_t at;
    bool is_cut; /* the file ends inside a record, or before its root is closed */

    enum bmfont_tag list; /* binary and JSON: the tag of the records that come next */
    size_t list_end;
    unsigned depth;
};

/* The first bytes tell the form. `size` is below 4 GiB. */
struct bmfont_scanner bmfont_scanner_of(const uint8_t *bytes, size_t size);

/* False at the end. */
bool bmfont_next(struct bmfont_scanner *scanner, struct bmfont_record *record);

/* A missing or empty value is 0, `true` is 1, and what is no number is NAN. */
double bmfont_number(const struct bmfont_scanner *scanner, const struct bmfont_record *record,
                     enum bmfont_key key);

/* Rounds to a whole number from -UINT32_MAX to UINT32_MAX. NAN gives 0. */
int64_t bmfont_round(double number);
int64_t bmfont_integer(const struct bmfont_scanner *scanner, const struct bmfont_record *record,
                       enum bmfont_key key);

/* Appends a text value, with XML's entities and JSON's escapes resolved. */
void bmfont_append_text(const struct bmfont_scanner *scanner, struct bmfont_value value,
                        struct buffer *out);

/* How a descriptor in UTF-16 was stored. `encoding` is NULL for any other. */
struct wide_form {
    const char *encoding;
    bool has_mark;
};

struct wide_form bmfont_wide_form(const uint8_t *bytes, size_t size);

/* These turn UTF-16 into the UTF-8 that the scanner reads, and back. */
bool bmfont_narrow(struct buffer *file, struct wide_form *form, struct error *error);
bool bmfont_widen(struct buffer *file, struct wide_form form, struct error *error);
