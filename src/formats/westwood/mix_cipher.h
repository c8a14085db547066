/* The cipher of a MIX index: Blowfish, with its key wrapped in two RSA blocks. */
#pragma once

#include <nettle/blowfish.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MIX_KEY_BLOCK = 80
};

/* Always gives a cipher. False if the block does not unwrap as a genuine one does. */
bool mix_cipher_open(struct blowfish_ctx *cipher, const uint8_t block[static MIX_KEY_BLOCK]);
