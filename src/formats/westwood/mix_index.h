/* The header and index of a MIX, for its reader and its rebuild. */
#pragma once

#include <nettle/blowfish.h>
#include <stdbool.h>
#include <stdint.h>

#include "formats/rebuild/rebuild.h"

enum {
    MIX_HAS_DIGEST = 1, /* the games ignore all flags but these two, and protected mods set them */
    MIX_IS_ENCRYPTED = 2,
    MIX_INDEX_HEADER = 6,
    MIX_ENTRY_SIZE = 12,
    MIX_DIGEST_SIZE = 20
};

struct mix_index {
    bool is_flagged;
    unsigned flags;
    bool has_genuine_key;
    struct blowfish_ctx cipher;
    uint64_t start;
    uint64_t body_start;
    uint32_t body_size;
    unsigned count;
    unsigned loaded; /* the entries that the file holds */
    uint8_t *bytes;  /* from `start` on, decrypted; the caller frees them */
};

struct mix_entry {
    uint32_t id;
    uint32_t offset;
    uint32_t size;
};

bool mix_read_header(struct reader *in, struct mix_index *index);
bool mix_load_entries(struct reader *in, struct mix_index *index);
struct mix_entry mix_entry_at(const struct mix_index *index, size_t number);

bool mix_rebuild(struct archive_rebuild *rebuild);

/* The cipher of a MIX index: Blowfish, with its key wrapped in two RSA blocks. */
enum {
    MIX_KEY_BLOCK = 80
};

/* Always gives a cipher. False if the block does not unwrap as a genuine one does. */
bool mix_cipher_open(struct blowfish_ctx *cipher, const uint8_t block[static MIX_KEY_BLOCK]);
