/* Reads a bitmap font through FreeType, within limits on memory and time. */
#pragma once

#include "formats/format.h"

/* `driver` is the one module of FreeType that may look at the file. */
void freetype_parse(struct parser *parser, const char *driver);
