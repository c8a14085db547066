#include "edits/files.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <unistd.h>

#include "base/numbers.h"
#include "formats/format.h"
#include "text/text_file.h"

bool edit_folder_open(struct edit_folder *folder, int parent, const char *name, const char *path,
                      struct error *error)
{
    *folder = (struct edit_folder){.path = path};
    folder->descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder->descriptor < 0)
        return fail_errno(error, errno);
    struct name_list *list = &folder->list;
    bool ok = host_folder_list(folder->descriptor, list, error);
    if (list->count > LIMIT_EDITS_NAMES)
        return fail_input(error, "it holds more than the limit of %d names", LIMIT_EDITS_NAMES);
    struct stat status;
    for (size_t i = 0; i < list->count; i++)
        if (list->names[i].type == 0 &&
            fstatat(folder->descriptor, list->names[i].name, &status, AT_SYMLINK_NOFOLLOW) == 0)
            list->names[i].type = status.st_mode & S_IFMT;
    return ok;
}

struct overlaid_file *overlay_find(const struct overlay *overlay, const char *folder,
                                   const char *name)
{
    for (size_t i = 0; overlay && i < overlay->count; i++)
        if (strcmp(overlay->items[i].name, name) == 0 &&
            strcmp(overlay->items[i].folder, folder) == 0)
            return &overlay->items[i];
    return NULL;
}

bool edit_folder_lay_over(struct edit_folder *folder, const struct overlay *overlay,
                          const char *name, struct error *error)
{
    struct name_list *list = &folder->list;
    if (!overlay)
        return true;
    struct listed_name *names =
        arena_array(&list->arena, list->count + overlay->count + 1, sizeof *names, error);
    size_t count = 0;
    if (!names)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!overlay_find(overlay, name, list->names[i].name))
            names[count++] = list->names[i];
    for (size_t i = 0; i < overlay->count; i++)
        if (!overlay->items[i].is_removed && strcmp(overlay->items[i].folder, name) == 0)
            names[count++] = (struct listed_name){overlay->items[i].name, S_IFREG};
    list->names = names;
    list->count = count;
    name_list_sort(list);
    folder->overlay = overlay;
    folder->overlaid_name = name;
    return true;
}

void edit_folder_close(struct edit_folder *folder)
{
    if (folder->descriptor >= 0)
        close(folder->descriptor);
    arena_free(&folder->list.arena);
    *folder = (struct edit_folder){.descriptor = -1};
}

bool check_file_type(mode_t type, mode_t wanted, struct error *error)
{
    if (type == wanted)
        return true;
    if (type == S_IFLNK)
        return fail_input(error,
                          "it is a symlink, and none is followed in EDITS; put a copy there");
    if (type == S_IFDIR)
        return fail_input(error, "it is a folder, but a file belongs at this path");
    if (type == S_IFREG)
        return fail_input(error, "it is a file, but a folder belongs at this path");
    return fail_input(error, "it is a pipe, a socket or a device; remove it");
}

static bool read_whole(int descriptor, struct buffer *bytes, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_errno(error, errno);
    if (!check_file_type(status.st_mode & S_IFMT, S_IFREG, error))
        return false;
    size_t size = (size_t)status.st_size;
    if (size > LIMIT_EDITS_FILE_BYTES)
        return fail_input(error, "it is larger than the limit of %d MiB",
                          (int)(LIMIT_EDITS_FILE_BYTES / MIB));
    if (!buffer_reserve(bytes, size))
        return fail_memory(error);
    for (size_t end = bytes->size + size; bytes->size < end;) {
        ssize_t count = read(descriptor, bytes->bytes + bytes->size, end - bytes->size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return fail_errno(error, errno);
        bytes->size += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool edit_folder_load(const struct edit_folder *folder, const char *name, struct buffer *bytes,
                      struct error *error)
{
    const struct listed_name *listed = name_list_find(&folder->list, name);
    bytes->size = 0;
    if (!listed)
        return fail_errno(error, ENOENT);
    if (!check_file_type(listed->type, S_IFREG, error))
        return false;
    const struct overlaid_file *laid = overlay_find(folder->overlay, folder->overlaid_name, name);
    if (laid) {
        buffer_append(bytes, laid->bytes.bytes, laid->bytes.size);
        return buffer_ok(bytes, error);
    }
    return edit_file_load(folder->descriptor, name, bytes, error);
}

bool edit_file_load(int folder, const char *name, struct buffer *bytes, struct error *error)
{
    /* O_NONBLOCK, in case a FIFO has taken the file's place. */
    int descriptor =
        openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, errno);
    bool ok = read_whole(descriptor, bytes, error);
    close(descriptor);
    return ok;
}

bool edit_folder_load_text(const struct edit_folder *folder, const char *name, struct buffer *text,
                           struct error *error)
{
    if (!edit_folder_load(folder, name, text, error) || !text_file_decode(text, NULL, error))
        return false;
    while (text->size > 0 && text->bytes[text->size - 1] == '\0')
        text->size--;
    if (strlen(buffer_string(text)) < text->size)
        return fail_encoding(error, "it is not plain text; save it as text, in UTF-8");
    return true;
}

bool edits_top_load(int edits, const char *name, struct buffer *text, struct error *error)
{
    struct edit_folder top;
    bool ok = edit_folder_open(&top, edits, ".", "", error) &&
              edit_folder_load_text(&top, name, text, error);
    edit_folder_close(&top);
    return ok;
}

bool is_editors_file(const char *name)
{
    static const char *const endings[] = {".xcf", ".kra", ".psd", ".ase", ".aseprite"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (has_extension(name, endings[i]))
            return true;
    return false;
}

bool is_clutter(const char *name)
{
    static const char *const patterns[] = {
        "*~",         "#*#",         "~$*",      "*.bak",
        "*.bak[0-9]", "*.orig",      "*.old",    "*.swp",
        "*.tmp",      "*.part",      "*.save",   "*-autosave.*",
        "Thumbs.db",  "desktop.ini", "__MACOSX", "*:Zone.Identifier",
    };
    bool matches = *name == '.' || is_editors_file(name);
    for (size_t i = 0; i < COUNT_OF(patterns) && !matches; i++)
        matches = fnmatch(patterns[i], name, FNM_CASEFOLD) == 0;
    return matches;
}
