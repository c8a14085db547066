/*
 * The cipher of a MIX index: Blowfish, with its key wrapped in two RSA blocks.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/mix_index.h"

#include <gmp.h>
#include <string.h>

enum {
    RSA_BLOCK = 40,
    PLAIN_BLOCK = 39,
    KEY_SIZE = 56,
    PUBLIC_EXPONENT = 65537
};

/* Westwood's public key, the same in every game. */
static const char modulus_hex[] =
    "51BCDA086D39FCE4565160D651713FA2E8AA54FA6682B04AABDD0E6AF8B0C1E6D1FB4F3DAA437F15";

bool mix_cipher_open(struct blowfish_ctx *cipher, const uint8_t block[static MIX_KEY_BLOCK])
{
    uint8_t key[2 * PLAIN_BLOCK];
    bool is_genuine = true;
    mpz_t modulus;
    mpz_t number;
    mpz_init_set_str(modulus, modulus_hex, 16);
    mpz_init(number);
    for (size_t half = 0; half < 2; half++) {
        uint8_t plain[RSA_BLOCK] = {0};
        mpz_import(number, RSA_BLOCK, -1, 1, 0, 0, block + half * RSA_BLOCK);
        mpz_powm_ui(number, number, PUBLIC_EXPONENT, modulus);
        mpz_export(plain, NULL, -1, 1, 0, 0, number);
        memcpy(key + half * PLAIN_BLOCK, plain, PLAIN_BLOCK);
        is_genuine &= plain[PLAIN_BLOCK] == 0 && mpz_cmp_ui(number, 1) > 0;
    }
    mpz_clear(number);
    mpz_clear(modulus);
    blowfish_set_key(cipher, KEY_SIZE, key);
    return is_genuine;
}
