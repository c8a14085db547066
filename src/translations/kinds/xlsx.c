/* Excel's .xlsx shows the text in the cells of its sheets, most of which is in one shared list. */
#include <stdio.h>

#include "base/array.h"
#include "formats/zip/zip.h"
#include "translations/workbook.h"

enum {
    ESCAPE_SIZE = sizeof "_x0105_" - 1
};

struct xlsx_reader {
    struct xml_parser xml;
    struct buffer text;   /* of the cell or the shared string at hand */
    struct buffer shared; /* all shared strings, back to back */
    ARRAY(uint32_t) ends; /* of each in `shared` */
    size_t row;
    size_t column;
    char type[16];
    bool is_in_text;
    bool is_in_hint; /* a phonetic one, which no game gets */
};

static bool probe(struct text_job *job)
{
    return text_has_ending(job, kind_xlsx.endings) && zip_starts(&job->in);
}

/* Moves the text at hand to the job's value. _x0105_ stands for a UTF-16 unit. */
static void unescape_text(struct xlsx_reader *reader)
{
    struct text_job *job = reader->xml.job;
    uint32_t high = 0;
    for (const char *at = buffer_string(&reader->text); *at;) {
        bool is_escape = starts_with(at, "_x") && strspn(at + 2, "0123456789abcdefABCDEF") == 4 &&
                         at[ESCAPE_SIZE - 1] == '_';
        if (is_escape)
            text_append_utf16(job, (uint32_t)strtoul(at + 2, NULL, 16), &high);
        else
            buffer_append_char(&job->value, *at);
        at += is_escape ? ESCAPE_SIZE : 1;
    }
    text_flatten(job);
    buffer_ok(&reader->text, job->error);
    reader->text.size = 0;
}

/* B2 is in column 1. A cell that gives no place follows the one before. */
static size_t column_of(const char *place, size_t next)
{
    size_t number = 0;
    for (; *place >= 'A' && *place <= 'Z' && number < MOST_COLUMNS_IN_TABLE; place++)
        number = number * 26 + (size_t)(*place - 'A' + 1);
    return number > 0 ? number - 1 : next;
}

static void on_start(struct xml_parser *xml, const char *name, const char **attributes)
{
    struct xlsx_reader *reader = CONTAINER_OF(xml, struct xlsx_reader, xml);
    if (strcmp(name, "row") == 0) {
        size_t number = strtoul(xml_attribute(attributes, "r"), NULL, 10);
        reader->row = number > 0 ? number : reader->row + 1;
        reader->column = 0;
    } else if (strcmp(name, "c") == 0) {
        reader->column = column_of(xml_attribute(attributes, "r"), reader->column);
        snprintf(reader->type, sizeof reader->type, "%s", xml_attribute(attributes, "t"));
    }
    reader->is_in_hint |= strcmp(name, "rPh") == 0;
    reader->is_in_text = strcmp(name, "t") == 0 || strcmp(name, "v") == 0;
}

static void end_cell(struct xlsx_reader *reader)
{
    struct text_job *job = reader->xml.job;
    if (strcmp(reader->type, "s") == 0 && reader->text.size > 0) {
        size_t index = strtoul(buffer_string(&reader->text), NULL, 10);
        if (index >= reader->ends.count) {
            fail_damaged(job->error, NO_OFFSET,
                         "a cell in row %zu names a string that is not there", reader->row);
            return;
        }
        uint32_t start = index > 0 ? reader->ends.items[index - 1] : 0;
        buffer_append(&job->value, buffer_string(&reader->shared) + start,
                      reader->ends.items[index] - start);
    } else if (reader->text.size > 0 && strcmp(reader->type, "b") == 0) {
        buffer_append_string(&job->value, *reader->text.bytes == '0' ? "FALSE" : "TRUE");
    } else if (reader->text.size > 0 && (!*reader->type || strcmp(reader->type, "n") == 0)) {
        /* A spreadsheet stores 17 digits, and shows 15. */
        buffer_printf(&job->value, "%.15G", strtod(buffer_string(&reader->text), NULL));
    } else {
        unescape_text(reader);
    }
    reader->text.size = 0;
    table_add_cell(job, reader->row, reader->column++, reader->row);
}

static void on_end(struct xml_parser *xml, const char *name)
{
    struct xlsx_reader *reader = CONTAINER_OF(xml, struct xlsx_reader, xml);
    struct buffer *value = &xml->job->value;
    reader->is_in_text = false;
    reader->is_in_hint &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "c") == 0) {
        end_cell(reader);
    } else if (strcmp(name, "si") == 0) {
        unescape_text(reader);
        buffer_append(&reader->shared, value->bytes, value->size);
        array_push(&reader->ends, (uint32_t)reader->shared.size);
        value->size = 0;
        check_memory(!reader->shared.failed && !reader->ends.failed, xml->job->error);
    }
}

static void on_text(struct xml_parser *xml, const char *text, size_t size)
{
    struct xlsx_reader *reader = CONTAINER_OF(xml, struct xlsx_reader, xml);
    if (reader->is_in_text && !reader->is_in_hint)
        buffer_append(&reader->text, text, size);
}

static bool read_sheets(struct workbook *book, struct xlsx_reader *reader)
{
    const struct directory *directory = &book->zip.directory;
    uint32_t strings = workbook_find(book, "xl/sharedStrings.xml");
    uint32_t sheets = workbook_find(book, "xl/worksheets");
    if (sheets == NO_ITEM)
        return fail_damaged(reader->xml.job->error, NO_OFFSET, "it has no sheet");
    bool ok = strings == NO_ITEM || workbook_parse(book, strings, &reader->xml);
    for (uint32_t sheet = directory_first(directory, sheets); ok && sheet != NO_ITEM;
         sheet = directory->items[sheet].next) {
        reader->row = 0;
        if (has_extension(directory->items[sheet].name, ".xml"))
            ok = workbook_parse(book, sheet, &reader->xml);
        table_end(reader->xml.job);
    }
    return ok;
}

static bool gather(struct text_job *job)
{
    struct xlsx_reader reader = {.xml = {job, on_start, on_end, on_text}};
    struct workbook book;
    bool ok = workbook_open(&book, job) && read_sheets(&book, &reader);
    workbook_close(&book);
    buffer_free(&reader.text);
    buffer_free(&reader.shared);
    array_free(&reader.ends);
    return ok;
}

const struct text_kind kind_xlsx = {"Excel workbook", " .xlsx .xlsm ", true, probe, gather};
