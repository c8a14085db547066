/* The depth-first table of nodes, with their names behind it, of U8, DARC and GameCube discs. */
#pragma once

#include "formats/rebuild/rebuild.h"

enum {
    ROOT_NODE_COUNT = 8,
    NODE_SIZE = 12,
    U8_TABLE_POINTER = 4,
    DARC_ORDER_MARK = 4,
    DARC_TABLE_POINTER = 0x10
};

enum node_names {
    NAMES_AS_STORED,
    NAMES_IN_UTF16,
    NAMES_IN_SHIFT_JIS
};

/* The u32 at `pointer_at` is the table's offset. The reader has its byte order set. */
void node_table_read(struct parser *parser, uint64_t pointer_at, enum node_names names);

bool u8_rebuild(struct archive_rebuild *rebuild);
bool darc_rebuild(struct archive_rebuild *rebuild);
