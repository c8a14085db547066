/* The `names` option's file: a name on each line, or one of XCC's databases. */
#include "cli/options/user_files.h"

#include "base/numbers.h"
#include "text/text_file.h"

enum {
    LOCAL_DATABASE_HEADER = 52
};

/* A name in a legacy code page is hashed byte for byte, which is what the game did. */
static bool add_name(struct mix_names *names, const char *name, size_t size, struct error *error)
{
    while (size > 0 && name[size - 1] == ' ')
        size--;
    size_t start = size;
    while (start > 0 && name[start - 1] != '\\' && name[start - 1] != '/')
        start--;
    return start == size || mix_names_add(names, name + start, size - start, MIX_HASH_BOTH, error);
}

/* A name or a path, perhaps in quotes, perhaps with a description after it. */
static bool add_line(struct mix_names *names, const char *line, struct error *error)
{
    const char *closing = *line == '"' || *line == '\'' ? strchr(line + 1, *line) : NULL;
    if (closing)
        return add_name(names, line + 1, (size_t)(closing - line - 1), error);
    size_t size = strcspn(line, "\t");
    size_t first_cell = strcspn(line, "\t,;");
    return add_name(names, line, size, error) &&
           (first_cell == size || add_name(names, line, first_cell, error));
}

/*
 * Walks XCC's global database: for each game a count, and that many names and descriptions, each
 * with a NUL after it. Without `names` it only tells whether the file is one.
 */
static bool walk_database(const struct buffer *file, struct mix_names *names, struct error *error)
{
    size_t at = 0;
    while (file->size - at >= sizeof(uint32_t)) {
        uint64_t strings = 2 * (uint64_t)load_u32le(file->bytes + at);
        at += sizeof(uint32_t);
        for (uint64_t i = 0; i < strings; i++) {
            const char *string = (const char *)file->bytes + at;
            size_t size = strnlen(string, file->size - at);
            if (at + size == file->size ||
                (names && i % 2 == 0 && !add_name(names, string, size, error)))
                return false;
            at += size + 1;
        }
    }
    return at > 0 && at == file->size;
}

/* In UTF-16, half the bytes of such names are zeros, or it has a mark. */
static bool has_nuls_for_line_ends(const struct buffer *file)
{
    size_t zeros = 0;
    size_t odd_bytes = 0;
    for (size_t at = 0; at < file->size; at++) {
        uint8_t byte = file->bytes[at];
        zeros += byte == 0;
        odd_bytes += byte >= 0xFE || (byte > 0 && byte < ' ' && !strchr("\t\r\n", byte));
    }
    return zeros > 0 && 3 * zeros < file->size && 20 * odd_bytes < file->size &&
           file->bytes[0] < 0xFE;
}

static bool add_lines(struct buffer *text, struct mix_names *names, struct error *error)
{
    static const char local_magic[] = "XCC by Olaf van der Spek";
    bool is_local_database = text->size >= LOCAL_DATABASE_HEADER &&
                             memcmp(text->bytes, local_magic, strlen(local_magic)) == 0;
    if (is_local_database)
        memset(text->bytes, 0, LOCAL_DATABASE_HEADER);
    if (is_local_database || has_nuls_for_line_ends(text))
        for (size_t at = 0; at < text->size; at++)
            text->bytes[at] = text->bytes[at] ? text->bytes[at] : '\n';
    if (!text_file_decode(text, NULL, error))
        return false;
    if (text->size > 0 && memchr(text->bytes, '\0', text->size))
        return fail_input(error,
                          "it is not a text file; give one name per line, or XCC's database");
    size_t at = 0;
    for (const char *line; (line = text_file_next_line(text, &at));)
        if (!add_line(names, line, error))
            return false;
    return true;
}

bool names_file_parse(struct buffer *bytes, struct mix_names *names, struct error *error)
{
    bool ok = walk_database(bytes, NULL, error) ? walk_database(bytes, names, error)
                                                : add_lines(bytes, names, error);
    mix_names_sort(names);
    return ok;
}
