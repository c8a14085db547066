/* `glyphfs recode`: writes a text in another encoding. */
#include "text/recode.h"

#include "cli/session.h"
#include "text/text_file.h"

static enum status run(struct session *session)
{
    const char *from = session->options->operands[0];
    const char *to = session->options->operands[1];
    const char *path = session->options->operands[2];
    struct error error = {0};
    if (!encoding_check(from, &error))
        return report_failure("recode from", from, &error);
    if (!encoding_check(to, &error))
        return report_failure("recode to", to, &error);
    struct buffer text = {0};
    struct buffer out = {0};
    bool ok = text_file_load(path, &text, &error) && recode(from, to, &text, &out, &error);
    if (ok && out.size > 0)
        fwrite(out.bytes, 1, out.size, stdout);
    buffer_free(&text);
    buffer_free(&out);
    return ok ? STATUS_OK : report_failure("recode", path, &error);
}

const struct command command_recode = {
    .name = "recode",
    .usage = "recode FROM TO FILE",
    .operands = "FROM TO FILE",
    .summary = "print FILE in another code page, or by a table file",
    .fewest_operands = 3,
    .most_operands = 3,
    .run = run,
};
