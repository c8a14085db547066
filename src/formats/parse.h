/* Turns a file whose format is known into a finished document. */
#pragma once

#include "formats/format.h"

struct known_file {
    const struct format *format;
    struct source *content; /* after decompression */
    const char *name;
    const struct format *archive_format; /* of the archive that it lies in, or NULL */
    const char *path;                    /* of a font, from the top of SOURCE */
    const char *real_path;               /* the same from the root of the disk; may be NULL */
    const struct format_options *options;
    struct neighbours *neighbours;
    uint64_t fair_share; /* of members; see tree/nodes/allowance.h */
};

/* `document` starts zeroed, or with an earlier fault. The outcome is in its error. */
void document_parse(struct document *document, const struct known_file *file);
