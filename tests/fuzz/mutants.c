#include "fuzz/mutants.h"

#include "base/hash.h"

enum {
    MOST_CHANGES = 3,
    HEADER_BYTES = 128,
    LONGEST_COPY = 64
};

static uint64_t draw(uint64_t *state, uint64_t choices)
{
    *state = hash_number(*state, 0);
    return *state % choices;
}

/* Half of the places are in the header, where a byte decides most. */
static size_t draw_place(uint64_t *state, const struct blob *input)
{
    size_t span = draw(state, 2) ? min_u64(input->size, HEADER_BYTES) : input->size;
    return 1 + draw(state, span - 1);
}

static void flip_bit(uint64_t *state, struct blob *input, size_t at)
{
    input->bytes[at] ^= (uint8_t)(1U << draw(state, 8));
}

static void nudge_byte(uint64_t *state, struct blob *input, size_t at)
{
    input->bytes[at] += (uint8_t)(draw(state, 17) - 8);
}

/* A power of two or one less, in either byte order: 0, 1, the sign bit and the largest value too.
 */
static void write_edge_number(uint64_t *state, struct blob *input, size_t at)
{
    unsigned size = (unsigned)min_u64(1U << draw(state, 3), input->size - at);
    uint64_t power = (uint64_t)1 << draw(state, 8 * size + 1);
    uint64_t value = power - draw(state, 2);
    input->order = draw(state, 2) ? BIG : LITTLE;
    patch(input, at, size, (int64_t)value);
}

static void copy_part(uint64_t *state, struct blob *input, size_t at)
{
    size_t from = draw_place(state, input);
    size_t size = min_u64(1 + draw(state, LONGEST_COPY), input->size - max_u64(from, at));
    memmove(input->bytes + at, input->bytes + from, size);
}

struct blob *mutant_of(const struct blob *input, uint64_t number)
{
    static void (*const changes[])(uint64_t *, struct blob *, size_t) = {
        flip_bit, nudge_byte, write_edge_number, write_edge_number, copy_part};
    uint64_t state = hash_bytes(number, input->bytes, input->size);
    struct blob *mutant = blob_of(input->bytes, input->size);
    for (uint64_t left = 1 + draw(&state, MOST_CHANGES); left > 0; left--) {
        size_t at = draw_place(&state, mutant);
        uint64_t choice = draw(&state, COUNT_OF(changes));
        changes[choice](&state, mutant, at);
    }
    if (draw(&state, 8) == 0)
        mutant->size = 1 + draw(&state, mutant->size);
    return mutant;
}
