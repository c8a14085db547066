/* A disc may hold files that its first ISO 9660 tree does not lead to. */
#pragma once

#include "formats/iso/volume.h"
#include "model/document.h"

/* Leaves an error with the remedy if a UDF tree or a later session has more than the document. */
void iso_check_for_hidden_files(struct reader *in, const struct iso_volume *volume,
                                struct document *document);
