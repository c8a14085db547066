/* font.txt: `line_height`, `encoding` and a few header fields can be set; the rest describes. */

#include "edits/parsed_edits.h"
#include "edits/table_reader.h"
#include "text/table_file.h"
#include "views/parts.h"
#include "views/view.h"

enum {
    MOST_DESCRIPTIONS = 100
};

static void describe(const struct document *document, struct buffer *text)
{
    struct view_request request = {.document = document, .error = &(struct error){0}};
    view_font_text.write(&request, text);
}

static void take_line_height(struct parsed_edits *parsed, const char *value, struct place place)
{
    int number;
    if (!cell_to_number(value, &number)) {
        log_error(parsed->log, place, "line_height is '%.40s'; write a whole number of pixels",
                  value);
    } else if (number == parsed->font->line_height) {
        return;
    } else if (number < 1 || number > LIMIT_METRIC) {
        log_error(parsed->log, place, "line_height must be from 1 to %d", LIMIT_METRIC);
    } else if (parsed->sets_line_height && parsed->line_height != number) {
        log_error(parsed->log, place, "line_height is given twice; remove one line");
    } else {
        parsed->sets_line_height = true;
        parsed->line_height = number;
    }
}

/* False if the key is no header field that this font can set. `own` is its generated font.txt. */
static bool take_header_field(struct parsed_edits *parsed, const struct field_reader *field,
                              const char *own, struct place place)
{
    size_t i = 0;
    while (i < HEADER_FIELD_COUNT && strcmp(field->key, header_keys[i]) != 0)
        i++;
    if (i == HEADER_FIELD_COUNT || !parsed->job->file.format->capacity.has_header_fields ||
        !text_has_field(own, field->key, NULL))
        return false;
    int number;
    if (!cell_to_number(field->value, &number))
        log_error(parsed->log, place, "%s is '%.40s'; write a whole number of pixels", field->key,
                  field->value);
    else if (parsed->header[i].is_set && parsed->header[i].value != number)
        log_error(parsed->log, place, "%s is given twice; remove one line", field->key);
    else
        parsed->header[i] = (struct header_change){true, number};
    return true;
}

/* Cuts the mark off a value such as "CP437 (assumed)". */
static bool cut_assumed(char *value)
{
    char *mark = strcasestr(value, "(assumed)");
    if (!mark || mark[strlen("(assumed)")])
        return false;
    while (mark > value && mark[-1] == ' ')
        mark--;
    *mark = '\0';
    return true;
}

/* A table file lies beside font.txt, so that EDITS is complete by itself. */
static const struct charmap *open_map(struct parsed_edits *parsed, const char *name,
                                      struct error *error)
{
    if (!name_list_find(&parsed->folder.list, name)) {
        if (!strchr(name, '/') && !has_extension(name, ".tbl"))
            return charmap_named(name, error);
        fail_input(error, "a table file must lie beside font.txt, and be named without "
                          "a folder");
        return NULL;
    }
    struct buffer bytes = {0};
    parsed->table_name = edits_keep(parsed, name);
    const struct charmap *map = edit_folder_load(&parsed->folder, name, &bytes, error)
                                    ? table_file_parse(name, &bytes, error)
                                    : NULL;
    buffer_free(&bytes);
    return map;
}

static void take_encoding(struct parsed_edits *parsed, char *value, struct place place)
{
    const struct font *font = parsed->font;
    bool is_assumed = cut_assumed(value);
    struct error error = {0};
    const struct charmap *map = open_map(parsed, value, &error);
    if (!map) {
        /* `extract --codepage` does not copy its table, and the `unicode` values replace it. */
        bool is_extracted_table = is_assumed && !parsed->table_name && strpbrk(value, "./");
        if (!is_extracted_table)
            log_error(parsed->log, place, "encoding '%.100s' cannot be used: %s", value,
                      error.cause);
        return;
    }
    bool is_own = font->charmap && charmap_hash(map) == charmap_hash(font->charmap);
    if (!font->is_encoding_assumed) {
        if (!is_own)
            log_error(parsed->log, place,
                      "the font names its own encoding, which cannot be changed; to make a code "
                      "stand for another character, give it a `unicode` in its metrics");
    } else if (parsed->forces_map && charmap_hash(map) != charmap_hash(parsed->stated_map)) {
        log_error(parsed->log, place, "encoding is given twice; remove one line");
    } else {
        parsed->stated_map = map;
        /* A page that is still marked as a guess gives way to --codepage. */
        parsed->forces_map |= !is_assumed || (!is_own && font->encoding_basis != BASIS_OPTION);
    }
}

/*
 * Whether the line is unchanged since it was recorded, and so can be skipped. An assumed encoding
 * is never skipped, as the `unicode` values of the metrics depend on it.
 */
static bool says_what_source_said(const struct parsed_edits *parsed,
                                  const struct field_reader *field)
{
    const struct fact *fact = record_find(&parsed->record, FACT_FONT_LINE, field->key);
    return fact && fact->shown == digest_text(field->value) &&
           !(strcmp(field->key, "encoding") == 0 && parsed->font->is_encoding_assumed);
}

static void take_field(struct parsed_edits *parsed, const struct field_reader *field,
                       const char *own)
{
    struct place place = {parsed->folder.path, "font.txt", field->line};
    if (!field->value) {
        log_error(parsed->log, place, "write a key, a colon and a value, as in `line_height: 12`");
    } else if (!*field->value || text_has_field(own, field->key, field->value) ||
               font_key_is_derived(field->key) || says_what_source_said(parsed, field) ||
               take_header_field(parsed, field, own, place)) {
        return;
    } else if (strcmp(field->key, "line_height") == 0) {
        take_line_height(parsed, field->value, place);
    } else if (strcmp(field->key, "encoding") == 0) {
        take_encoding(parsed, field->value, place);
    } else if (strcmp(field->key, "moved_from") == 0) {
        const struct charmap *map = charmap_named(field->value, &(struct error){0});
        parsed->moved_from = map ? map : parsed->font->charmap;
    } else if (parsed->descriptions.count < MOST_DESCRIPTIONS) {
        struct description line = {.place = place,
                                   .key = edits_keep(parsed, field->key),
                                   .value = edits_keep(parsed, field->value)};
        array_push(&parsed->descriptions, line);
    } else {
        log_error(parsed->log, place, "only line_height and encoding can be set");
    }
}

void read_font_text(struct parsed_edits *parsed)
{
    if (!edits_load_text(parsed, "font.txt"))
        return;
    if (parsed->bytes.size == 0)
        log_warning(parsed->log, (struct place){parsed->folder.path, "font.txt"},
                    "it is empty, and sets nothing");
    struct buffer own = {0};
    describe(parsed->job->document, &own);
    for (struct field_reader field = {.text = &parsed->bytes}; field_next(&field);)
        take_field(parsed, &field, buffer_string(&own));
    buffer_free(&own);
}

void check_descriptions(struct parsed_edits *parsed, const struct document *edited)
{
    const struct description *lines = parsed->descriptions.items;
    size_t count = parsed->descriptions.count;
    struct buffer text = {0};
    if (count > 0)
        describe(edited ? edited : parsed->job->document, &text);
    for (size_t i = 0; i < count; i++)
        if (!text_has_field(buffer_string(&text), lines[i].key, lines[i].value))
            log_error(parsed->log, lines[i].place,
                      "'%.40s' cannot be set, only %sline_height and encoding can; remove the line",
                      lines[i].key,
                      parsed->job->file.format->capacity.has_header_fields
                          ? "baseline, ascent, height, width, "
                          : "");
    buffer_free(&text);
}
