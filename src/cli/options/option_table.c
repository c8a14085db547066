#include "cli/options/option_table.h"

#include "cli/options/option_values.h"

enum {
    WITH_FILES = COMMAND_MOUNT | COMMAND_EXTRACT,
    READING = WITH_FILES | COMMAND_LIST | COMMAND_MISSING,
    WITH_SOURCE = READING | COMMAND_BUILD | COMMAND_DRAFT,
    ANY_COMMAND = WITH_SOURCE | COMMAND_UNMOUNT,
};

#define FIELD(name) offsetof(struct options, name)

static const struct option_spec specs[] = {
    {"cache_size", WITH_SOURCE, FIELD(cache_size), parse_size},
    {"codepage", WITH_SOURCE, FIELD(codepages), parse_codepage},
    {"palette", WITH_SOURCE, FIELD(palette), parse_path},
    {"names", WITH_SOURCE, FIELD(names), parse_path},
    {"stats", WITH_SOURCE, FIELD(stats), parse_path},
    {"show", READING, FIELD(show), parse_show},
    {"edits", READING, FIELD(edits), parse_path},
    {"follow_symlinks", READING, FIELD(follows_symlinks), .letter = 'L'},
    {"ink", WITH_FILES, FIELD(ink), parse_colour},
    {"help", ANY_COMMAND, FIELD(wants_help), .letter = 'h'},
    {"version", ANY_COMMAND, FIELD(wants_version), .letter = 'V'},

    {"unmount", COMMAND_UNMOUNT, FIELD(wants_unmount), .letter = 'u'},
    {"json", COMMAND_LIST, FIELD(json)},
    {"force", COMMAND_EXTRACT, FIELD(force)},
    {"encoding", COMMAND_MISSING | COMMAND_DRAFT, FIELD(encoding), parse_encoding},
    {"font", COMMAND_DRAFT, FIELD(fonts), parse_paths},
    {"from", COMMAND_DRAFT, FIELD(from), parse_path},
    {"into", COMMAND_DRAFT, FIELD(into), parse_path},

    {"open", COMMAND_MOUNT, FIELD(opens)},
    {"foreground", COMMAND_MOUNT, FIELD(stays_in_foreground), .letter = 'f'},
    {"debug", COMMAND_MOUNT, FIELD(mount.is_debugging), .letter = 'd'},
    {"single_thread", COMMAND_MOUNT, FIELD(mount.is_single_threaded), .letter = 's'},
    {"clone_fd", COMMAND_MOUNT, FIELD(mount.clones_descriptor)},
    {"max_threads", COMMAND_MOUNT, FIELD(mount.max_threads), parse_count},
    {"max_idle_threads", COMMAND_MOUNT, FIELD(mount.max_idle_threads), parse_count},
    {"allow_other", COMMAND_MOUNT, FIELD(mount.allows_others)},
    {"allow_root", COMMAND_MOUNT, FIELD(mount.allows_root)},
    {"uid", COMMAND_MOUNT, FIELD(mount.owner), parse_id},
    {"gid", COMMAND_MOUNT, FIELD(mount.group), parse_id},
    {"umask", COMMAND_MOUNT, FIELD(mount.mask), parse_mask},
    {"fmask", COMMAND_MOUNT, FIELD(mount.file_mask), parse_mask},
    {"dmask", COMMAND_MOUNT, FIELD(mount.folder_mask), parse_mask},
};

static bool has_name(const char *text, const char *name)
{
    for (; *name; name++, text++)
        if (*name != (*text == '-' ? '_' : *text))
            return false;
    return *text == '\0' || *text == '=';
}

const struct option_spec *option_named(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(specs); i++)
        if (has_name(text, specs[i].name))
            return &specs[i];
    return NULL;
}

const struct option_spec *option_lettered(char letter)
{
    for (size_t i = 0; i < COUNT_OF(specs); i++)
        if (specs[i].letter == letter)
            return &specs[i];
    return NULL;
}

bool option_needs_nothing(const char *text)
{
    static const char *const names[] = {
        "defaults",   "auto",        "noauto",     "user",        "users",        "nouser",
        "owner",      "group",       "nofail",     "_netdev",     "comment",      "relatime",
        "norelatime", "strictatime", "nodiratime", "lazytime",    "kernel_cache", "auto_cache",
        "use_ino",    "readdir_ino", "intr",       "hard_remove",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (has_name(text, names[i]))
            return true;
    return !*text || strncmp(text, "x-", 2) == 0 || strncmp(text, "X-", 2) == 0;
}
