/* error.txt: what is wrong with a file, and where. */
#include "base/escape.h"
#include "views/view.h"

static void write_text(struct view_request *request, struct buffer *out)
{
    const struct error *error = &request->document->error;
    field_text(out, "error", error_kind_name(error->kind));
    field_text(out, "format", error->format);
    field_begin(out, "cause");
    escape_for_terminal(out, error->cause);
    buffer_append_char(out, '\n');
    if (error->offset != NO_OFFSET)
        buffer_printf(out, "offset: %ju\n", (uintmax_t)error->offset);
}

const struct view view_error_text = {.write = write_text};
