/*
 * .sh_thumbnails, the shared thumbnails of the freedesktop.org standard. A file manager looks for
 * that of FOLDER/NAME at FOLDER/.sh_thumbnails/SIZE/HASH.png, where HASH is the MD5 of NAME.
 */
#pragma once

#include "tree/folders/folder.h"

#define THUMBNAILS_NAME ".sh_thumbnails"

/* Of the pictures in a document's folder. */
extern const struct folder_kind thumbnails_folder;

/* The size that a folder's name stands for, or THUMBNAIL_SIZES. */
unsigned thumbnail_size_named(const char *name);

/* Appends HASH.png. File managers hash the name as thumbnail_append_uri() spells it. */
void thumbnail_append_name(struct buffer *out, const char *picture_name);

/* The part that has the thumbnails for this folder of a document, or PART_SELF. */
unsigned thumbnails_find_part(struct entry folder, const struct document *document);

/* `_specimens/.sh_thumbnails`: each link's thumbnail is that of the specimen that it leads to. */
extern const struct folder_kind link_thumbnails_folder;
