#include "base/hash.h"

#include <string.h>
#include <sys/auxv.h>

#include "base/numbers.h"

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const uint8_t *at = bytes;
    for (; size >= 8; size -= 8, at += 8)
        hash = hash_number(hash, load_u64le(at));
    uint64_t tail = size;
    for (size_t i = 0; i < size; i++)
        tail = tail << 8 | at[i];
    return hash_number(hash, tail);
}

uint64_t hash_string(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

uint64_t hash_random_seed(void)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes an address as a number */
    return hash_bytes(0, (const void *)getauxval(AT_RANDOM), 16);
}
