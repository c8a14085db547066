/* A disc may hold files that its first ISO 9660 tree does not lead to. */
#pragma once

#include "formats/iso/volume.h"
#include "model/document.h"

/* Sets the document's error, with a remedy, if a UDF tree or a later session holds more files. */
void iso_check_for_hidden_files(struct reader *in, const struct iso_volume *volume,
                                struct document *document);
