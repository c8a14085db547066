/*
 * Spoilt copies of a fuzzer's input. libFuzzer steers by coverage, which varies with addresses and
 * hash seeds, so even with a fixed seed no two of its runs are alike. These never vary.
 */
#pragma once

#include "generators/blob.h"

/* The first byte, which chooses the file's name, stays. */
struct blob *mutant_of(const struct blob *input, uint64_t number);
