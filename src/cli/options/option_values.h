/* The kinds of value that options take. Each stores into `field`, or says what it expected. */
#pragma once

#include "base/error.h"

bool parse_size(const char *value, void *field, struct error *error);     /* uint64_t */
bool parse_count(const char *value, void *field, struct error *error);    /* unsigned */
bool parse_id(const char *value, void *field, struct error *error);       /* struct setting */
bool parse_mask(const char *value, void *field, struct error *error);     /* struct setting */
bool parse_show(const char *value, void *field, struct error *error);     /* unsigned */
bool parse_path(const char *value, void *field, struct error *error);     /* const char * */
bool parse_paths(const char *value, void *field, struct error *error);    /* struct word_list */
bool parse_codepage(const char *value, void *field, struct error *error); /* struct word_list */
bool parse_colour(const char *value, void *field, struct error *error);   /* struct rgba */
bool parse_encoding(const char *value, void *field, struct error *error); /* const char * */
