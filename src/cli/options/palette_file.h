/* The `palette` option's file: GIMP, JASC, RIFF, Adobe's .act, or 768 bytes of RGB. */
#pragma once

#include "base/buffer.h"
#include "pixels/image.h"

/* It changes the bytes. Index 0 becomes transparent, and missing colours black. */
bool palette_file_parse(struct buffer *bytes, struct palette *palette, struct error *error);
