#pragma once

#include "loader_rules/rules.h"

/* Checks a Retro FONT together with its TXTR, which has no signature to be claimed by. */
struct verdict rules_check_retro_pair(const uint8_t *font, size_t font_size, const uint8_t *texture,
                                      size_t texture_size);
