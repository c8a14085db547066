/* .archive.txt: an archive's header fields, an empty line, and its members as a table. */
#include "base/escape.h"
#include "base/limits.h"
#include "views/view.h"

static void write_row(struct view_request *request, uint32_t index, struct buffer *path,
                      struct buffer *out)
{
    const struct member *member = &request->document->archive.members[index];
    path->size = 0;
    directory_append_path(&request->document->directory, member->folder, path);
    buffer_append_string(path, member->name);
    escape_cell_start(out, buffer_string(path));
    buffer_printf(out, "\t%s\t%ju\t%ju\t", member->id ? member->id : "", (uintmax_t)member->offset,
                  (uintmax_t)member->size);
    uint64_t size;
    if (request->measure_member(request, index, &size))
        buffer_append_decimal(out, (int64_t)size, 1);
    buffer_printf(out, "\t%s\n", member->label ? member->label : "");
}

static void write_text(struct view_request *request, struct buffer *out)
{
    const struct document *document = request->document;
    field_text(out, "format", document->format);
    view_write_compression(request, out);
    field_text(out, "compression", request->wrapper_count == 0 ? "none" : NULL);
    field_number(out, "members", document->archive.count);
    buffer_append(out, document->details.bytes, document->details.size);
    buffer_append_string(out, "\nname\tid\toffset\tstored_size\tsize\tlabel\n");
    struct buffer path = {0};
    for (uint32_t i = 0; i < document->archive.count && request->error->kind == ERROR_NONE; i++) {
        write_row(request, i, &path, out);
        if (out->size > LIMIT_TABLE_BYTES)
            fail_limit(request->error, NO_OFFSET, "the member table is above the limit of %d MiB",
                       (int)(LIMIT_TABLE_BYTES / MIB));
    }
    buffer_ok(&path, request->error);
    buffer_free(&path);
}

const struct view view_archive_text = {.write = write_text};
