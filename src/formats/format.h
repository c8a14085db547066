/* What a file format provides, and what it is given. It knows nothing of paths, PNG or FUSE. */
#pragma once

#include "base/reader.h"
#include "model/document.h"

struct archive_rebuild;
struct font_rebuild;
struct mix_names;

struct format_options {
    struct font_options font;
    const struct mix_names *mix_names; /* optional */
    const char *name_encoding;         /* optional; see formats/name_encoding.h */
    const char *game;                  /* optional; see formats/westwood/font_games.h */
};

/* Describes a companion. Of several files, the one whose name ranks highest is taken. */
struct wanted_file {
    int (*rank)(const char *name, const void *context); /* 0 rules a name out */
    const void *context;
    const char *folder; /* optional: a folder to search first, relative to the font's */
    uint32_t beside;    /* if not 0, search from companion `beside - 1` instead of the font */

    /* Optional: a look at a file's content, which may rule it out. */
    bool (*accepts)(const char *name, struct source *source, void *taker);
    void *taker;
    bool searches_around; /* in other folders too, the nearest first; see RANK_WORTH_A_WALK */
};

enum {
    RANK_WORTH_A_WALK = 2 /* a name of lower rank is only tried close to the font */
};

/* The other files beside the one being parsed: in its folder or in its archive alike. */
struct neighbours {
    /* Adds to the document's companions, also if nothing is found. Returns the source, or NULL. */
    struct source *(*add_companion)(struct neighbours *self, struct document *document,
                                    struct wanted_file wanted);
    /* Offers the earlier files of ordered containers, nearest first, until one is taken. */
    void (*offer_earlier)(struct neighbours *self, bool (*take)(struct source *source, void *taker),
                          void *taker, struct error *error);
};

struct parser {
    struct reader in; /* it reports to the document's error */
    struct document *document;
    const char *file_name;
    const struct format_options *options;
    struct neighbours *neighbours;
    const char *name_encoding; /* see formats/name_encoding.h */
    struct buffer foreign_names;
};

/* What any font of a format can store. font_rebuild_run() refuses the rest, so a format that
 * declares nothing takes nothing. A writer checks only the narrower limits of its variants. */
struct font_capacity {
    uint32_t last_code;
    int tallest_line;
    bool has_kerning;
    bool has_header_fields; /* those of enum header_field */
    /* Optional: why the game would not draw a glyph at this code, or NULL if it would. */
    const char *(*why_unseen)(const struct font *font, uint32_t code);
};

struct format {
    const char *name;
    enum document_kind kind;
    /* Whether the file is this format's, even if damaged. It should need the head alone. */
    bool (*probe)(struct reader *in, const char *file_name);

    /* Reads the tables, as far as they are sound. */
    void (*parse)(struct parser *parser);
    /* Optional, by kind; see formats/rebuild/rebuild.h. */
    bool (*rebuild_font)(struct font_rebuild *rebuild);
    bool (*rebuild_archive)(struct archive_rebuild *rebuild);
    struct font_capacity capacity;
    /* Its probe is asked about text files too. */
    bool may_be_text;
    /* A font's own file states the size of its companions; see `follows_pages`. */
    bool states_page_size;
    /* An archive that is not rebuilt, whose changed members mod loaders take as loose files. */
    bool takes_loose_files;
    /* A member's name is an id for the whole game, and other archives may hold copies of it. */
    bool repeats_across_files;
};

/* Ignores letter case and the ~2 of a repeated member. `extension` has its dot. */
bool has_extension(const char *file_name, const char *extension);

/* The format that claims the file, or NULL. */
const struct format *format_probe(struct reader *in, const char *file_name);
