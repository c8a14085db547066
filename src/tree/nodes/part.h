/* The values of an entry's `part` that nodes know. tree/files/parts.h has the rest. */
#pragma once

enum {
    PART_SELF,      /* the node itself */
    PART_SUBFOLDER, /* a folder in an archive; the index is its item in the directory */
    FIRST_DOCUMENT_PART,

    /* The kernel's number for an entry has this many bits for the part. */
    PART_BITS = 6,
    MOST_PARTS = 1 << PART_BITS
};
