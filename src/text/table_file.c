#include "text/table_file.h"

#include <stdlib.h>
#include <unistd.h>
#include <unistr.h>

#include "base/unicode.h"
#include "text/text_file.h"

enum {
    ASCII_COUNT = 0x80,
    CODE_COUNT = 0x10000
};

struct table_file {
    struct mappings mappings;
    uint32_t *characters; /* by code, plus 1; 0 if no line has given one */
    bool has_padded_code; /* such as 0041 */
    bool has_short_code;
    bool is_code_taken[ASCII_COUNT];
    bool is_character_taken[ASCII_COUNT];
};

static const uint8_t *skip_blanks(const uint8_t *at, const uint8_t *end)
{
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    return at;
}

/* Blanks around a character are padding, but blanks alone stand for a space. */
static uint32_t read_only_character(const uint8_t *at, const uint8_t *end)
{
    const uint8_t *start = skip_blanks(at, end);
    if (start == end)
        return memchr(at, ' ', (size_t)(end - at)) ? ' ' : NO_CHARACTER;
    uint32_t character = unicode_next_joined(&start, end);
    return skip_blanks(start, end) == end ? character : NO_CHARACTER;
}

static bool add_mapping(struct table_file *table, struct mapping mapping, size_t line,
                        struct error *error)
{
    uint32_t *earlier = &table->characters[mapping.code];
    if (*earlier && *earlier != mapping.character + 1)
        return fail_input(error, "line %zu gives the code %02X a second character", line,
                          mapping.code);
    if (!*earlier)
        array_push(&table->mappings, mapping);
    *earlier = mapping.character + 1;
    if (mapping.character < ASCII_COUNT)
        table->is_character_taken[mapping.character] = true;
    return true;
}

/* The text goes on after `end`, at least with a NUL. */
static bool read_line(struct table_file *table, const uint8_t *at, const uint8_t *end, size_t line,
                      struct error *error)
{
    /* Comments, and the marks of end codes, line breaks, bookmarks and table switches. */
    static const char other_starts[] = "#;/*!@([{";
    if (end - at >= 3 && memcmp(at, UTF8_BYTE_ORDER_MARK, 3) == 0)
        at += 3;
    at = skip_blanks(at, end);
    if (at == end || memchr(other_starts, *at, sizeof other_starts - 1))
        return true;
    at += *at == '$' ? 1 : 0;
    at += at[0] == '0' && (at[1] == 'x' || at[1] == 'X') ? 2 : 0;
    size_t digits = strspn((const char *)at, "0123456789abcdefABCDEF");
    const uint8_t *sign = skip_blanks(at + digits, end);
    if (digits == 0 || sign == end || *sign != '=')
        return fail_input(error, "line %zu is not a hex code, = and a character, as in 80=Ç", line);
    unsigned long code = strtoul((const char *)at, NULL, 16);
    uint32_t character = read_only_character(sign + 1, end);
    /* An editor that trims lines leaves this of the space's. */
    if (code == ' ' && sign + 1 == end)
        character = ' ';
    table->has_padded_code |= digits == 4 && code <= UINT8_MAX;
    table->has_short_code |= digits <= 2;
    if (code < ASCII_COUNT)
        table->is_code_taken[code] = true;
    if (code >= CODE_COUNT || character == NO_CHARACTER)
        return true;
    return add_mapping(table, (struct mapping){(uint32_t)code, character}, line, error);
}

static bool read_table(struct table_file *table, struct buffer *text, struct error *error)
{
    const uint8_t *at = (const uint8_t *)buffer_string(text);
    const uint8_t *text_end = at + text->size;
    const uint8_t *bad = u8_check(at, text->size);
    if (bad)
        return fail_encoding(error, "line %zu is not UTF-8; save the table as UTF-8",
                             text_file_line_at(text, (size_t)(bad - at)));
    for (size_t line = 1; at < text_end; line++) {
        const uint8_t *end = memchr(at, '\n', (size_t)(text_end - at));
        end = end ? end : text_end;
        if (!read_line(table, at, end, line, error))
            return false;
        at = end + 1;
    }
    return array_ok(&table->mappings, error);
}

static bool add_ascii(struct table_file *table, struct error *error)
{
    if (table->mappings.count == 0)
        return fail_input(error, "it has no line such as 80=Ç");
    for (uint32_t code = 0; code < ASCII_COUNT; code++)
        if (!table->is_code_taken[code] && !table->is_character_taken[code])
            add_mapping(table, (struct mapping){code, code}, 0, error);
    return array_ok(&table->mappings, error);
}

bool table_file_read_lines(struct buffer *text, struct mappings *lines, struct error *error)
{
    struct table_file table = {.characters = allocate(CODE_COUNT, sizeof *table.characters, error)};
    bool ok = table.characters && read_table(&table, text, error);
    free(table.characters);
    *lines = table.mappings;
    return ok;
}

const struct charmap *table_file_parse(const char *name, struct buffer *bytes, struct error *error)
{
    struct table_file table = {.characters = calloc(CODE_COUNT, sizeof *table.characters)};
    const struct charmap *map = NULL;
    if (!table.characters)
        fail_memory(error);
    else if (text_file_decode(bytes, NULL, error) && read_table(&table, bytes, error) &&
             add_ascii(&table, error))
        map = charmap_from_table(name, table.mappings.items, table.mappings.count,
                                 table.has_padded_code && !table.has_short_code, error);
    free(table.characters);
    array_free(&table.mappings);
    return map;
}

static const struct charmap *table_file_load(const char *path, struct error *error)
{
    struct buffer bytes = {0};
    const struct charmap *map =
        text_file_load(path, &bytes, error) ? table_file_parse(path, &bytes, error) : NULL;
    buffer_free(&bytes);
    return map;
}

static const char *join_path(struct buffer *path, const char *folder, const char *name)
{
    if (folder && *name != '/')
        buffer_printf(path, "%s/", folder);
    buffer_append_string(path, name);
    return buffer_string(path);
}

bool charmap_names_file(const char *value, const char *folder)
{
    struct buffer path = {0};
    struct error ignored = {0};
    /* iconv drops what follows a slash, and so would take `866/my.tbl` for a page. */
    bool is_page = !strchr(value, '/') && charmap_named(value, &ignored);
    bool is_file = *value && !is_page && access(join_path(&path, folder, value), F_OK) == 0;
    buffer_free(&path);
    return is_file;
}

const struct charmap *charmap_open(const char *value, const char *folder, struct error *error)
{
    struct buffer path = {0};
    const struct charmap *map = NULL;
    if (charmap_names_file(value, folder))
        map = table_file_load(join_path(&path, folder, value), error);
    else if (strchr(value, '.') && !charmap_named(value, &(struct error){0}))
        fail_input(error, "there is no table file '%s', and no encoding of that name", value);
    else
        map = charmap_named(value, error);
    buffer_free(&path);
    return map;
}

void table_file_write_line(struct mapping line, struct buffer *out)
{
    buffer_append_hex(out, line.code, line.code > UINT8_MAX ? 4 : 2);
    buffer_append_char(out, '=');
    unicode_append(out, line.character);
    buffer_append_char(out, '\n');
}

void table_file_write(const struct charmap *map, struct buffer *out)
{
    for (uint32_t code = 0; code < CODE_COUNT; code++) {
        uint32_t character = charmap_character(map, code);
        if (unicode_is_printable(character))
            table_file_write_line((struct mapping){code, character}, out);
    }
}
