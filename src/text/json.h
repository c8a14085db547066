/*
 * Cuts JSON into tokens, each known by its place, as a library's tree would take forty times the
 * file's size. Comments and single quotes pass. The grammar is for the caller to check.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Any other kind is the sign itself: one of {}[],: */
enum {
    JSON_END = 0,
    JSON_STRING = '"',
    JSON_WORD = 'w', /* a number, `true`, or whatever else stands without quotes */
    JSON_CUT = '!'   /* a string that never ends */
};

struct json_token {
    char kind;
    size_t start; /* a string's is inside its quotes, and its escapes are left as they are */
    size_t size;
    bool is_key; /* a colon follows */
};

/* Takes the token at `*at`, and moves that on. */
struct json_token json_next(const char *text, size_t size, size_t *at);

/* Passes blanks and C's comments. */
size_t json_skip_blanks(const char *text, size_t size, size_t at);
