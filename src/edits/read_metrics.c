/* metrics/0105.txt and metrics.tsv. */
#include <stdio.h>

#include "base/interrupt.h"
#include "edits/codes.h"
#include "edits/edit_table.h"
#include "views/parts.h"
#include "views/view.h"

static void take_value(struct parsed_edits *parsed, struct metrics_edit *edit, enum metric metric,
                       const char *text, struct place place)
{
    int value = 0;
    if (!*text)
        return;
    if (metric == METRIC_UNICODE) {
        value = (int)character_of_cell(text);
        if (value < 0) {
            log_error(parsed->log, place, "unicode is '%.40s'; write one character, as in U+0105",
                      text);
            return;
        }
    } else if (!cell_to_number(text, &value)) {
        log_error(parsed->log, place, "%s is '%.40s'; write a whole number of pixels",
                  metric_name(metric), text);
        return;
    }
    if (edit->gives[metric] && edit->values[metric] != value)
        log_error(parsed->log, place, "%s is given twice; remove one line", metric_name(metric));
    edit->gives[metric] = true;
    edit->values[metric] = value;
}

/* Warns of a file or row copied from the glyph `original`, and drops its copied `unicode`. */
static void note_copy(struct parsed_edits *parsed, struct metrics_edit *edit, uint32_t original,
                      const char *what_counts)
{
    if ((uint32_t)edit->values[METRIC_UNICODE] == edits_character_at(parsed, original))
        edit->gives[METRIC_UNICODE] = false;
    log_warning(parsed->log, edit->place, "its code is %04X, but %s counts, which makes it %04X",
                original, what_counts, edit->id.code);
}

static void check_character(struct parsed_edits *parsed, const struct metrics_edit *edit,
                            const char *cell)
{
    uint32_t shown = character_of_cell(cell);
    uint32_t own = edits_character_at(parsed, edit->id.code);
    bool is_set = edit->gives[METRIC_UNICODE] && (uint32_t)edit->values[METRIC_UNICODE] != own;
    /* Saving in a legacy code page turns what that lacks into question marks. */
    if (edit->id.old && !is_set && shown != NO_CHARACTER && shown != own && shown != '?')
        log_warning(parsed->log, edit->place,
                    "`char` only shows the character; to change that, write `unicode: U+%04X`",
                    shown);
}

/* What a file says beside its metrics. */
struct remarks {
    const char *code;
    const char *character;
    struct buffer generated; /* the glyph's own file, once it is needed */
    struct description moved;
};

static void take_storage(struct parsed_edits *parsed, const struct metrics_edit *edit,
                         const struct field_reader *field, struct remarks *remarks)
{
    if (!edit->id.old || remarks->moved.key ||
        (edit->fact && !edit->fact->draft && edit->fact->shown != digest_storage(edit->id.old)))
        return;
    if (remarks->generated.size == 0) {
        struct view_request request = {.document = parsed->job->document,
                                       .index = (uint32_t)(edit->id.old - parsed->font->glyphs),
                                       .error = &parsed->pixel_error};
        view_metrics_text.write(&request, &remarks->generated);
    }
    if (!text_has_field(buffer_string(&remarks->generated), field->key, field->value))
        remarks->moved = (struct description){.place = edit->place, .key = field->key};
}

static void take_field(struct parsed_edits *parsed, struct metrics_edit *edit,
                       const struct field_reader *field, struct remarks *remarks)
{
    struct place place = {edit->place.folder, edit->place.name, field->line};
    const struct glyph_key *key = glyph_key_named(field->key);
    if (!field->value)
        log_error(parsed->log, place, "write a key, a colon and a value, as in `advance: 7`");
    else if (!key)
        log_error(parsed->log, place,
                  "'%.40s' is no key; a glyph has left, top, advance and unicode", field->key);
    else if (key->role == KEY_SETS)
        take_value(parsed, edit, key->metric, field->value, place);
    else if (strcmp(field->key, "code") == 0)
        remarks->code = field->value;
    else if (strcmp(field->key, "char") == 0)
        remarks->character = field->value;
    else if (key->role == KEY_STORAGE)
        take_storage(parsed, edit, field, remarks);
}

/*
 * Replaces each value that is unedited since it was recorded with SOURCE's current one. False if
 * nothing was edited and the glyph is gone, so that the file or row can be dropped.
 */
static bool follow_source(const struct parsed_edits *parsed, struct metrics_edit *edit)
{
    const struct fact *fact = edit->fact;
    if (!fact || fact->draft)
        return true;
    bool is_edited = false;
    for (enum metric metric = 0; metric < FACT_VALUES; metric++) {
        bool is_as_then = edit->values[metric] == fact->values[metric];
        is_edited |= edit->gives[metric] && !is_as_then;
        /* A value that a later save has taken over must not hold the glyph in place. */
        if (is_as_then && fact->is_retired)
            edit->gives[metric] = false;
        else if (is_as_then && edit->id.old)
            edit->values[metric] = glyph_metric(edit->id.old, metric);
    }
    return is_edited || edit->id.old || edits_have_code(parsed, edit->id.code);
}

static void read_file(struct parsed_edits *parsed, const struct edit_folder *metrics,
                      const char *name)
{
    struct metrics_edit edit = {.place = edits_place(parsed, metrics, name)};
    struct error error = {0};
    edit.fact = record_find_file(&parsed->record, FACT_METRICS, name);
    if (is_of_lost_glyph(parsed, edit.fact) ||
        !glyph_id_of_file(parsed, edit.place, ".txt", &edit.id))
        return;
    if (!edit_folder_load_text(metrics, name, &parsed->bytes, &error)) {
        log_failure(parsed->log, edit.place, &error);
        return;
    }
    if (parsed->bytes.size == 0)
        log_warning(parsed->log, edit.place, "it is empty, and sets nothing");
    struct remarks remarks = {.code = "", .character = ""};
    for (struct field_reader field = {.text = &parsed->bytes}; field_next(&field);)
        take_field(parsed, &edit, &field, &remarks);
    struct glyph_id stated;
    if (glyph_id_of_name(parsed->font, remarks.code, &stated) && stated.code != edit.id.code) {
        note_copy(parsed, &edit, stated.code, "the file's name");
    } else {
        check_character(parsed, &edit, remarks.character);
        if (remarks.moved.key && !parsed->moved.key)
            parsed->moved = (struct description){.place = edit.place,
                                                 .key = edits_keep(parsed, remarks.moved.key)};
    }
    buffer_free(&remarks.generated);
    if (follow_source(parsed, &edit))
        array_push(&parsed->metrics, edit);
}

void read_metrics_files(struct parsed_edits *parsed, const struct edit_folder *metrics)
{
    for (size_t i = 0; i < metrics->list.count && !interrupt_is_pending(); i++)
        if (!is_clutter(metrics->list.names[i].name))
            read_file(parsed, metrics, metrics->list.names[i].name);
}

struct metrics_columns {
    int code;
    int decimal;
    int character;
    int metrics[METRIC_COUNT];
};

static bool identify_by_decimal(struct parsed_edits *parsed, struct metrics_edit *edit,
                                const char *code, const char *decimal)
{
    int number;
    if (!cell_to_number(decimal, &number) || number < 0)
        return log_error(parsed->log, edit->place, "decimal is '%.40s'; write the code in digits",
                         decimal);
    edit->id = glyph_id_of_code(parsed->font, (uint32_t)number);
    /* A spreadsheet may turn a code with an E into what looks like another. */
    char name[16];
    snprintf(name, sizeof name, "%04X", edit->id.code);
    bool may_be_spoilt = strchr(name, 'E') && *code != '0' && !code[strspn(code, "0123456789")];
    struct glyph_id stated;
    if (!may_be_spoilt && glyph_id_of_name(parsed->font, code, &stated) &&
        stated.code != edit->id.code)
        note_copy(parsed, edit, stated.code, "`decimal`");
    return true;
}

static bool identify_row(struct parsed_edits *parsed, struct metrics_edit *edit, const char *code,
                         const char *decimal)
{
    bool is_named = strchr(code, '~') || strchr(code, '-');
    if (is_named)
        return glyph_id_of_name(parsed->font, code, &edit->id) ||
               log_error(parsed->log, edit->place, "the font has no glyph '%.40s'", code);
    if (*decimal)
        return identify_by_decimal(parsed, edit, code, decimal);
    uint32_t character =
        edit->gives[METRIC_UNICODE] ? (uint32_t)edit->values[METRIC_UNICODE] : NO_CHARACTER;
    uint32_t number;
    if (!code_of_cell(parsed, edit->place, code, character, &number))
        return false;
    edit->id = glyph_id_of_code(parsed->font, number);
    return true;
}

static void read_row(struct parsed_edits *parsed, const struct cell_table *table,
                     const struct metrics_columns *columns, struct place place)
{
    struct metrics_edit edit = {.place = place};
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
        take_value(parsed, &edit, metric, table_cell(table, columns->metrics[metric]), place);
    const char *code = table_cell(table, columns->code);
    if (is_of_lost_glyph(parsed, record_find(&parsed->record, FACT_ROW, code)) ||
        !identify_row(parsed, &edit, code, table_cell(table, columns->decimal)))
        return;
    edit.fact = edits_fact(parsed, FACT_ROW, edit.id);
    if (!follow_source(parsed, &edit))
        return;
    if (!edit.id.old && !edits_have_code(parsed, edit.id.code) &&
        edits_forgive_lost_rows(parsed, edit.id.code)) {
        if (parsed->lost_codes.count == 0)
            log_warning(parsed->log, place,
                        "rows for a glyph that is not there, such as %04X, are passed over",
                        edit.id.code);
        array_push(&parsed->lost_codes, edit.id.code);
        return;
    }
    check_character(parsed, &edit, table_cell(table, columns->character));
    array_push(&parsed->metrics, edit);
}

void read_metrics_table(struct parsed_edits *parsed)
{
    const char *known[MOST_COLUMNS] = {"code", "decimal"};
    size_t count = 2;
    for (const struct glyph_key *key = glyph_keys; key->name; key++)
        if (key->is_in_table)
            known[count++] = key->name;
    struct edit_table file = {.name = "metrics.tsv",
                              .columns = known,
                              .example = "code, left, top and advance",
                              .most_rows = 2 * LIMIT_GLYPHS};
    if (edit_table_open(parsed, &file)) {
        struct metrics_columns columns = {.code = table_column(&file.table, "code"),
                                          .decimal = table_column(&file.table, "decimal"),
                                          .character = table_column(&file.table, "char")};
        bool has_metric = false;
        for (enum metric metric = 0; metric < METRIC_COUNT; metric++) {
            columns.metrics[metric] = table_column(&file.table, metric_name(metric));
            has_metric |= columns.metrics[metric] >= 0;
        }
        if (!has_metric)
            log_error(parsed->log, file.place, "it has no column left, top, advance or unicode");
        while (has_metric && edit_table_next(parsed, &file))
            read_row(parsed, &file.table, &columns, file.place);
    }
    table_close(&file.table);
}
