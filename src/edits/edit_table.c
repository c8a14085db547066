#include "edits/edit_table.h"

#include "base/interrupt.h"

static bool check_header(struct parsed_edits *parsed, const struct edit_table *file)
{
    const struct row *header = &file->table.header;
    if (header->count > MOST_COLUMNS)
        return log_error(parsed->log, file->place, "it has more than the limit of %d columns",
                         MOST_COLUMNS);
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->cells[i];
        bool is_known = is_listed(name, file->columns);
        if (is_known && table_column(&file->table, name) != (int)i)
            return log_error(parsed->log, file->place, "it has two columns %s; remove one", name);
        if (!is_known && *name && *name != '#')
            log_warning(parsed->log, file->place,
                        "the column '%.40s' is unknown, and is passed over; if it holds notes, "
                        "start its name with #",
                        name);
    }
    return true;
}

bool edit_table_open(struct parsed_edits *parsed, struct edit_table *file)
{
    file->place = (struct place){.folder = parsed->folder.path, .name = file->name};
    if (!edits_load_text(parsed, file->name))
        return false;
    if (!table_open(&file->table, &parsed->bytes, file->columns))
        return log_error(parsed->log, file->place,
                         "it has no header; start it with a row of %s, parted by tabs",
                         file->example);
    file->place.line = file->table.header.line;
    return check_header(parsed, file);
}

bool edit_table_next(struct parsed_edits *parsed, struct edit_table *file)
{
    while (!interrupt_is_pending() && table_next(&file->table)) {
        file->place.line = file->table.row.line;
        if (++file->row_count > file->most_rows)
            return log_error(parsed->log, file->place, "it has more than the limit of %u rows",
                             file->most_rows);
        if (file->table.row.count <= file->table.header.count)
            return true;
        log_error(parsed->log, file->place,
                  "it has more cells than the header has columns; remove the extra ones");
    }
    return false;
}
