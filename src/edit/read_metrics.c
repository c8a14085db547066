/* metrics/0105.txt and metrics.tsv. */
#include <stdio.h>

#include "base/interrupt.h"
#include "edit/codes.h"
#include "edit/edit_table.h"
#include "tree/files/parts.h"
#include "views/view.h"

const char *const metric_keys[METRIC_COUNT] = {
    [METRIC_LEFT] = "left",   [METRIC_TOP] = "top",       [METRIC_ADVANCE] = "advance",
    [METRIC_WIDTH] = "width", [METRIC_HEIGHT] = "height", [METRIC_UNICODE] = "unicode",
};

/* These follow from the encoding and the pixels, and so differ with the options of an extract. */
static const char *const derived_keys[] = {"code",   "decimal", "char",        "name",
                                           "filler", "damaged", "unreachable", NULL};

/* These say where the glyph is stored. */
static const char *const storage_keys[] = {"index", "sheet", "layer", "x", "y", "offset", NULL};

static enum metric metric_of_key(const char *key)
{
    enum metric metric = 0;
    while (metric < METRIC_COUNT && strcmp(key, metric_keys[metric]) != 0)
        metric++;
    return metric;
}

static void take_value(struct wishes *wishes, struct metrics_wish *wish, enum metric metric,
                       const char *text, struct place place)
{
    int value = 0;
    if (!*text)
        return;
    if (metric == METRIC_UNICODE) {
        value = (int)character_of_cell(text);
        if (value < 0) {
            log_error(wishes->log, place, "unicode is '%.40s'; write one character, as in U+0105",
                      text);
            return;
        }
    } else if (!cell_to_number(text, &value)) {
        log_error(wishes->log, place, "%s is '%.40s'; write a whole number of pixels",
                  metric_keys[metric], text);
        return;
    }
    if (wish->gives[metric] && wish->values[metric] != value)
        log_error(wishes->log, place, "%s is given twice; remove one line", metric_keys[metric]);
    wish->gives[metric] = true;
    wish->values[metric] = value;
}

/* People start a new glyph from a copy of another's file or row, and leave its `unicode` there. */
static void note_copy(struct wishes *wishes, struct metrics_wish *wish, uint32_t original,
                      const char *what_counts)
{
    if ((uint32_t)wish->values[METRIC_UNICODE] == wishes_character_at(wishes, original))
        wish->gives[METRIC_UNICODE] = false;
    log_warning(wishes->log, wish->place, "its code is %04X, but %s counts, which makes it %04X",
                original, what_counts, wish->id.code);
}

static void check_character(struct wishes *wishes, const struct metrics_wish *wish,
                            const char *cell)
{
    uint32_t shown = character_of_cell(cell);
    uint32_t own = wishes_character_at(wishes, wish->id.code);
    bool is_set = wish->gives[METRIC_UNICODE] && (uint32_t)wish->values[METRIC_UNICODE] != own;
    /* Saving in a legacy code page turns what that lacks into question marks. */
    if (wish->id.old && !is_set && shown != NO_CHARACTER && shown != own && shown != '?')
        log_warning(wishes->log, wish->place,
                    "`char` only shows the character; to change that, write `unicode: U+%04X`",
                    shown);
}

static void add_wish(struct wishes *wishes, const struct metrics_wish *wish)
{
    array_push(&wishes->metrics, *wish);
}

/* What a file says beside its metrics. */
struct remarks {
    const char *code;
    const char *character;
    struct buffer generated; /* the glyph's own file, once it is needed */
    struct description moved;
};

static void take_storage(struct wishes *wishes, const struct metrics_wish *wish,
                         const struct field_reader *field, struct remarks *remarks)
{
    if (!wish->id.old || remarks->moved.key)
        return;
    if (remarks->generated.size == 0) {
        struct view_request request = {.document = wishes->job->document,
                                       .index = (uint32_t)(wish->id.old - wishes->font->glyphs),
                                       .error = &wishes->pixel_error};
        view_metrics_text.write(&request, &remarks->generated);
    }
    if (!text_has_field(buffer_string(&remarks->generated), field->key, field->value))
        remarks->moved = (struct description){.place = wish->place, .key = field->key};
}

static void take_field(struct wishes *wishes, struct metrics_wish *wish,
                       const struct field_reader *field, struct remarks *remarks)
{
    struct place place = {wish->place.folder, wish->place.name, field->line};
    enum metric metric = metric_of_key(field->key);
    if (!field->value)
        log_error(wishes->log, place, "write a key, a colon and a value, as in `advance: 7`");
    else if (metric < METRIC_COUNT)
        take_value(wishes, wish, metric, field->value, place);
    else if (strcmp(field->key, "code") == 0)
        remarks->code = field->value;
    else if (strcmp(field->key, "char") == 0)
        remarks->character = field->value;
    else if (is_listed(field->key, storage_keys))
        take_storage(wishes, wish, field, remarks);
    else if (!is_listed(field->key, derived_keys))
        log_error(wishes->log, place,
                  "'%.40s' is no key; a glyph has left, top, advance and unicode", field->key);
}

static void read_file(struct wishes *wishes, const struct edit_folder *metrics, const char *name)
{
    struct metrics_wish wish = {.place = wishes_place(wishes, metrics, name)};
    struct error error = {0};
    if (!glyph_id_of_file(wishes, wish.place, ".txt", &wish.id))
        return;
    if (!edit_folder_load_text(metrics, name, &wishes->bytes, &error)) {
        log_failure(wishes->log, wish.place, &error);
        return;
    }
    if (wishes->bytes.size == 0)
        log_warning(wishes->log, wish.place, "it is empty, and sets nothing");
    struct remarks remarks = {.code = "", .character = ""};
    for (struct field_reader field = {.text = &wishes->bytes}; field_next(&field);)
        take_field(wishes, &wish, &field, &remarks);
    struct glyph_id stated;
    if (glyph_id_of_name(wishes->font, remarks.code, &stated) && stated.code != wish.id.code) {
        note_copy(wishes, &wish, stated.code, "the file's name");
    } else {
        check_character(wishes, &wish, remarks.character);
        if (remarks.moved.key && !wishes->moved.key)
            wishes->moved = (struct description){.place = wish.place,
                                                 .key = wishes_keep(wishes, remarks.moved.key)};
    }
    buffer_free(&remarks.generated);
    add_wish(wishes, &wish);
}

void read_metrics_files(struct wishes *wishes, const struct edit_folder *metrics)
{
    for (size_t i = 0; i < metrics->list.count && !interrupt_is_pending(); i++)
        if (!is_clutter(metrics->list.names[i].name))
            read_file(wishes, metrics, metrics->list.names[i].name);
}

struct metrics_columns {
    int code;
    int decimal;
    int character;
    int metrics[METRIC_COUNT];
};

static bool identify_by_decimal(struct wishes *wishes, struct metrics_wish *wish, const char *code,
                                const char *decimal)
{
    int number;
    if (!cell_to_number(decimal, &number) || number < 0)
        return log_error(wishes->log, wish->place, "decimal is '%.40s'; write the code in digits",
                         decimal);
    wish->id = glyph_id_of_code(wishes->font, (uint32_t)number);
    /* A spreadsheet may turn a code with an E into what looks like another. */
    char name[16];
    snprintf(name, sizeof name, "%04X", wish->id.code);
    bool may_be_spoilt = strchr(name, 'E') && *code != '0' && !code[strspn(code, "0123456789")];
    struct glyph_id stated;
    if (!may_be_spoilt && glyph_id_of_name(wishes->font, code, &stated) &&
        stated.code != wish->id.code)
        note_copy(wishes, wish, stated.code, "`decimal`");
    return true;
}

static bool identify_row(struct wishes *wishes, struct metrics_wish *wish, const char *code,
                         const char *decimal)
{
    bool is_named = strchr(code, '~') || strchr(code, '-');
    if (is_named)
        return glyph_id_of_name(wishes->font, code, &wish->id) ||
               log_error(wishes->log, wish->place, "the font has no glyph '%.40s'", code);
    if (*decimal)
        return identify_by_decimal(wishes, wish, code, decimal);
    uint32_t character =
        wish->gives[METRIC_UNICODE] ? (uint32_t)wish->values[METRIC_UNICODE] : NO_CHARACTER;
    uint32_t number;
    if (!code_of_cell(wishes, wish->place, code, character, &number))
        return false;
    wish->id = glyph_id_of_code(wishes->font, number);
    return true;
}

static void read_row(struct wishes *wishes, const struct table *table,
                     const struct metrics_columns *columns, struct place place)
{
    struct metrics_wish wish = {.place = place};
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
        take_value(wishes, &wish, metric, table_cell(table, columns->metrics[metric]), place);
    if (!identify_row(wishes, &wish, table_cell(table, columns->code),
                      table_cell(table, columns->decimal)))
        return;
    check_character(wishes, &wish, table_cell(table, columns->character));
    add_wish(wishes, &wish);
}

void read_metrics_table(struct wishes *wishes)
{
    static const char *const known[] = {"code", "decimal", "left",   "top",  "advance", "unicode",
                                        "char", "width",   "height", "name", NULL};
    struct edit_table file = {.name = "metrics.tsv",
                              .columns = known,
                              .example = "code, left, top and advance",
                              .most_rows = 2 * LIMIT_GLYPHS};
    if (edit_table_open(wishes, &file)) {
        struct metrics_columns columns = {.code = table_column(&file.table, "code"),
                                          .decimal = table_column(&file.table, "decimal"),
                                          .character = table_column(&file.table, "char")};
        bool has_metric = false;
        for (enum metric metric = 0; metric < METRIC_COUNT; metric++) {
            columns.metrics[metric] = table_column(&file.table, metric_keys[metric]);
            has_metric |= columns.metrics[metric] >= 0;
        }
        if (!has_metric)
            log_error(wishes->log, file.place, "it has no column left, top, advance or unicode");
        while (has_metric && edit_table_next(wishes, &file))
            read_row(wishes, &file.table, &columns, file.place);
    }
    table_close(&file.table);
}
