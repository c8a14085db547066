/* `_specimens/.sh_thumbnails`: each link's thumbnail is that of the specimen that it leads to. */
#pragma once

#include "tree/folders/folder.h"

extern const struct folder_kind link_thumbnails_folder;
