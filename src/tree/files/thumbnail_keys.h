/*
 * A thumbnail names its picture and that picture's time. Without these keys Thunar takes it for
 * stale, makes its own, and shows that one from then on.
 */
#pragma once

#include <time.h>

#include "base/buffer.h"

/* Appends a file's name as it is spelled in a URI. */
void thumbnail_append_uri(struct buffer *out, const char *name);

/* Appends the keys as chunks of a PNG. */
void thumbnail_append_keys(struct buffer *out, const char *picture_name, struct timespec modified);
