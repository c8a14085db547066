/* An OpenDocument spreadsheet shows the paragraphs in its cells. */
#include "formats/zip/zip.h"
#include "translations/workbook.h"

struct ods_reader {
    struct xml_parser xml;
    size_t row;
    size_t row_repeats;
    size_t column;
    size_t column_repeats;
    size_t paragraph_depth; /* these two are 0 outside such an element */
    size_t hidden_depth;
};

static bool probe(struct text_job *job)
{
    return text_has_ending(job, kind_ods.endings) && zip_starts(&job->in);
}

static size_t repeats(const char **attributes, const char *name)
{
    return min_u64(max_u64(1, strtoul(xml_attribute(attributes, name), NULL, 10)), UINT32_MAX);
}

static bool is_cell(const char *name)
{
    return is_one_of(name, " table-cell covered-table-cell ");
}

static void on_start(struct xml_parser *xml, const char *name, const char **attributes)
{
    struct ods_reader *reader = CONTAINER_OF(xml, struct ods_reader, xml);
    if (reader->hidden_depth)
        return;
    if (strcmp(name, "table-row") == 0) {
        reader->row += reader->row_repeats;
        reader->row_repeats = repeats(attributes, "number-rows-repeated");
        reader->column = 0;
    } else if (is_cell(name)) {
        reader->column_repeats = repeats(attributes, "number-columns-repeated");
        xml->job->value.size = 0;
    } else if (is_one_of(name, " annotation ruby-text ")) {
        reader->hidden_depth = xml->depth;
    } else if (is_one_of(name, " p h ") && !reader->paragraph_depth) {
        reader->paragraph_depth = xml->depth;
        buffer_append_string(&xml->job->value, xml->job->value.size > 0 ? "\t" : "");
    } else if (is_one_of(name, " s tab line-break ")) {
        text_append(xml->job, *name == 's' ? ' ' : ESCAPED_CONTROL);
    }
}

/* Equal cells side by side are stored once. */
static void end_cell(struct ods_reader *reader)
{
    struct text_job *job = reader->xml.job;
    size_t size = job->value.size;
    size_t count = size > 0 ? min_u64(reader->column_repeats, MOST_COLUMNS_IN_TABLE) : 0;
    struct buffer cell = {0};
    text_flatten(job);
    buffer_append(&cell, job->value.bytes, count > 1 ? size : 0);
    for (size_t i = 0; i < count && job->error->kind == ERROR_NONE; i++) {
        buffer_append(&job->value, cell.bytes, i > 0 ? cell.size : 0);
        job->added_bytes += i > 0 ? size + 16 : 0;
        table_add_cell(job, reader->row, reader->column + i, reader->row);
    }
    buffer_ok(&cell, job->error);
    buffer_free(&cell);
    reader->column += reader->column_repeats;
}

static void on_end(struct xml_parser *xml, const char *name)
{
    struct ods_reader *reader = CONTAINER_OF(xml, struct ods_reader, xml);
    if (reader->hidden_depth) {
        reader->hidden_depth = reader->hidden_depth == xml->depth ? 0 : reader->hidden_depth;
    } else if (reader->paragraph_depth == xml->depth) {
        reader->paragraph_depth = 0;
    } else if (is_cell(name)) {
        end_cell(reader);
    } else if (strcmp(name, "table") == 0) {
        table_end(xml->job);
        reader->row = 0;
        reader->row_repeats = 1;
    }
}

static void on_text(struct xml_parser *xml, const char *text, size_t size)
{
    struct ods_reader *reader = CONTAINER_OF(xml, struct ods_reader, xml);
    if (reader->paragraph_depth && !reader->hidden_depth)
        buffer_append(&xml->job->value, text, size);
}

static bool gather(struct text_job *job)
{
    struct ods_reader reader = {.xml = {job, on_start, on_end, on_text}, .row_repeats = 1};
    struct workbook book;
    bool ok = workbook_open(&book, job);
    uint32_t content = ok ? workbook_find(&book, "content.xml") : NO_ITEM;
    ok = content != NO_ITEM ? workbook_parse(&book, content, &reader.xml)
                            : fail_damaged(job->error, NO_OFFSET, "it has no content.xml");
    workbook_close(&book);
    return ok;
}

const struct text_kind kind_ods = {"OpenDocument spreadsheet", " .ods ", true, probe, gather};
