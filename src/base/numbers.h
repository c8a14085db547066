/* Small arithmetic, and integers loaded from bytes that the caller has already checked. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int64_t value, int low, int high)
{
    if (value < low)
        return low;
    return value > high ? high : (int)value;
}

static inline int compare_u64(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* How many of `size` bytes at `offset` lie before `end`. */
static inline uint64_t bytes_before(uint64_t end, uint64_t offset, uint64_t size)
{
    return offset < end ? min_u64(size, end - offset) : 0;
}

static inline uint64_t divide_up(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit;
}

static inline uint64_t round_up(uint64_t value, uint64_t unit)
{
    return divide_up(value, unit) * unit;
}

static inline int sign_extend(uint32_t value, unsigned bits)
{
    int64_t sign = (int64_t)1 << (bits - 1);
    return (int)(((value & (2 * sign - 1)) ^ sign) - sign);
}

static inline uint16_t load_u16le(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint16_t load_u16be(const uint8_t *at)
{
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t load_u32le(const uint8_t *at)
{
    return load_u16le(at) | (uint32_t)load_u16le(at + 2) << 16;
}

static inline uint32_t load_u32be(const uint8_t *at)
{
    return (uint32_t)load_u16be(at) << 16 | load_u16be(at + 2);
}

static inline uint64_t load_u64le(const uint8_t *at)
{
    return load_u32le(at) | (uint64_t)load_u32le(at + 4) << 32;
}

static inline int compare_doubles(const void *first, const void *second)
{
    double difference = *(const double *)first - *(const double *)second;
    return (difference > 0) - (difference < 0);
}

/* Sorts the values. Of the two middle ones it takes the higher. */
static inline double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return values[count / 2];
}
