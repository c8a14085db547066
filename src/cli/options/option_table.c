#include "cli/options/option_table.h"

#define FIELD(name) offsetof(struct options, name)

/* In the order of --help. */
static const struct option_spec specs[] = {
    {"json", OPTIONS_LIST, FIELD(json), NULL, "--json", "print an array of objects"},
    {"force", OPTIONS_FORCE, FIELD(force), NULL, "--force",
     "overwrite files; for draft, only drafts that nobody has retouched"},
    {"summary", OPTIONS_MISSING, FIELD(summary), NULL, "--summary",
     "a row for each font: is it complete?"},
    {"font", OPTIONS_TEXTS, FIELD(fonts), parse_paths, "--font PATH",
     "only this font, or those in this folder; repeatable"},
    {"from", OPTIONS_DRAFT, FIELD(from), parse_path, "--from FONT",
     "the outline or bitmap font to draw from"},
    {"redraw", OPTIONS_DRAFT, FIELD(redrawn), parse_redraw, "--redraw RANGES",
     "count these as missing, such as U+0400-04FF, all or font"},
    {"sheets", OPTIONS_DRAFT, FIELD(sheets), NULL, "--sheets",
     "save sheets and one table, not two files a letter"},
    {"into", OPTIONS_DRAFT, FIELD(into), parse_path, "--into CODEPAGE",
     "move fonts to this code page or table file; auto finds one"},
    {"language", OPTIONS_DRAFT, FIELD(language), parse_language, "--language TAG",
     "the forms of ideographs: zh-Hans, zh-Hant, ja or ko"},
    {"column", OPTIONS_TEXTS, FIELD(columns), parse_column, "--column NAME",
     "only this column of a table, or key of JSON or YAML; repeatable"},
    {"ignore", OPTIONS_TEXTS, FIELD(ignored), parse_ranges, "--ignore RANGES",
     "leave these characters out, such as U+E000-F8FF for icons"},
    {"encoding", OPTIONS_TEXTS, FIELD(encoding), parse_text_encoding, "--encoding E",
     "code page or table file of the texts, if they do not say"},
    {"edits", OPTIONS_READING, FIELD(edits), parse_path, "--edits EDITS",
     "show the fonts as build would write them"},
    {"writable", OPTIONS_MOUNT, FIELD(is_writable), NULL, "--writable",
     "take saves in the fonts' folders, and put them in EDITS"},
    {"whole", OPTIONS_BUILD, FIELD(is_whole), NULL, "--whole",
     "copy the rest of the game too, so that it can be started"},
    {"codepage", OPTIONS_SOURCE, FIELD(codepages), parse_codepage, "--codepage [PATTERN=]NAME",
     "code page or table file of fonts that name none; repeatable"},
    {"palette", OPTIONS_SOURCE, FIELD(palette), parse_path, "--palette FILE",
     "a .gpl, .pal or .act for fonts that have no palette"},
    {"ink", OPTIONS_INK, FIELD(ink), parse_ink, "--ink COLOUR",
     "such as E06C10, for fonts that have no colours of their own"},
    {"show", OPTIONS_READING, FIELD(show), parse_show, "--show PARTS",
     "any of glyphs+metrics+preview+charts+atlas+export+ttf+\n"
     "                     sheets+images+other"},
    {"game", OPTIONS_SOURCE, FIELD(game), parse_game, "--game NAME",
     "whose Westwood fonts they are: dune2, cnc or other"},
    {"names", OPTIONS_SOURCE, FIELD(names), parse_path, "--names FILE",
     "more names to try for MIX members"},
    {"name_encoding", OPTIONS_SOURCE, FIELD(name_encoding), parse_encoding, "--name_encoding E",
     "of the names in zips and discs, if they do not say"},
    {"follow_symlinks", OPTIONS_READING, FIELD(follows_symlinks), NULL, "-L, --follow_symlinks",
     "follow the symlinks in SOURCE", 'L'},
    {"cache_size", OPTIONS_SOURCE, FIELD(cache_size), parse_size, "--cache_size SIZE",
     "the most memory for cached data (default 256M)"},
    {"stats", OPTIONS_SOURCE, FIELD(stats), parse_path, "--stats FILE",
     "write counters there on SIGUSR1 and at exit"},
    {"desktop", OPTIONS_DESKTOP, FIELD(is_desktop), NULL, "--desktop",
     "for a file manager: open the result, and show failures there"},
    {"open", OPTIONS_MOUNT, FIELD(opens), NULL, "--open", "open the mount in the file manager"},
    {"foreground", OPTIONS_MOUNT, FIELD(stays_in_foreground), NULL, "-f, -d, -s",
     "stay in the foreground; log every request; use one thread", 'f'},
    {"allow_other", OPTIONS_MOUNT, FIELD(mount.allows_others), NULL, "-o allow_other",
     "let other users in, as far as SOURCE does"},
    {"help", 0, FIELD(wants_help), NULL, "-h, --help", "show this text", 'h'},
    {"version", 0, FIELD(wants_version), NULL, "-V, --version", "show the version", 'V'},
    {"unmount", OPTIONS_UNMOUNT, FIELD(wants_unmount), .letter = 'u'},
    {"debug", OPTIONS_MOUNT, FIELD(mount.is_debugging), .letter = 'd'},
    {"single_thread", OPTIONS_MOUNT, FIELD(mount.is_single_threaded), .letter = 's'},
    {"clone_fd", OPTIONS_MOUNT, FIELD(mount.clones_descriptor)},
    {"max_threads", OPTIONS_MOUNT, FIELD(mount.max_threads), parse_count},
    {"max_idle_threads", OPTIONS_MOUNT, FIELD(mount.max_idle_threads), parse_count},

    {"allow_root", OPTIONS_MOUNT, FIELD(mount.allows_root)},
    {"uid", OPTIONS_MOUNT, FIELD(mount.owner), parse_id},
    {"gid", OPTIONS_MOUNT, FIELD(mount.group), parse_id},
    {"umask", OPTIONS_MOUNT, FIELD(mount.mask), parse_mask},
    {"fmask", OPTIONS_MOUNT, FIELD(mount.file_mask), parse_mask},
    {"dmask", OPTIONS_MOUNT, FIELD(mount.folder_mask), parse_mask},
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

void print_options(unsigned groups)
{
    const int column = 18;
    for (const struct option_spec *spec = specs; spec < specs + COUNT_OF(specs); spec++) {
        if (!spec->help || (spec->group && !(spec->group & groups)))
            continue;
        bool is_long = (int)strlen(spec->synopsis) > column;
        if (is_long)
            printf("  %s\n", spec->synopsis);
        printf("  %-*s %s\n", column, is_long ? "" : spec->synopsis, spec->help);
    }
}
