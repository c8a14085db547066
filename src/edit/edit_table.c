#include "edit/edit_table.h"

#include "base/interrupt.h"

static bool check_header(struct wishes *wishes, const struct edit_table *file)
{
    const struct row *header = &file->table.header;
    if (header->count > MOST_COLUMNS)
        return log_error(wishes->log, file->place, "it has more than the limit of %d columns",
                         MOST_COLUMNS);
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->cells[i];
        bool is_known = is_listed(name, file->columns);
        if (is_known && table_column(&file->table, name) != (int)i)
            return log_error(wishes->log, file->place, "it has two columns %s; remove one", name);
        if (!is_known && *name && *name != '#')
            log_warning(wishes->log, file->place,
                        "the column '%.40s' is unknown, and is passed over; if it holds notes, "
                        "start its name with #",
                        name);
    }
    return true;
}

bool edit_table_open(struct wishes *wishes, struct edit_table *file)
{
    file->place = (struct place){.folder = wishes->folder.path, .name = file->name};
    if (!wishes_load_text(wishes, file->name))
        return false;
    if (!table_open(&file->table, &wishes->bytes, file->columns))
        return log_error(wishes->log, file->place,
                         "it has no header; start it with a row of %s, parted by tabs",
                         file->example);
    file->place.line = file->table.header.line;
    return check_header(wishes, file);
}

bool edit_table_next(struct wishes *wishes, struct edit_table *file)
{
    while (!interrupt_is_pending() && table_next(&file->table)) {
        file->place.line = file->table.row.line;
        if (++file->row_count > file->most_rows)
            return log_error(wishes->log, file->place, "it has more than the limit of %u rows",
                             file->most_rows);
        if (file->table.row.count <= file->table.header.count)
            return true;
        log_error(wishes->log, file->place,
                  "it has more cells than the header has columns; remove the extra ones");
    }
    return false;
}
