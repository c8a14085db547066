/* Hashing for tables and inode numbers. Not cryptographic. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* For one `hash`, distinct values give distinct results. */
static inline uint64_t hash_number(uint64_t hash, uint64_t value)
{
    hash ^= (value + 1) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93U;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
uint64_t hash_string(uint64_t hash, const char *text);

/* A seed that a file cannot know, so that its names cannot be chosen to collide. */
uint64_t hash_random_seed(void);
