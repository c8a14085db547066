/* Loads the texts that `missing` and `draft` are given. */
#include "cli/font_visitor.h"

bool read_texts(struct translations *texts, const struct session *session, size_t first)
{
    const struct options *options = session->options;
    *texts = (struct translations){options->encoding, options->columns.items,
                                   options->columns.count, session->files.formats};
    for (size_t i = first; i < options->operand_count; i++)
        translations_read(texts, options->operands[i]);
    character_set_remove(&texts->characters, options->ignored);
    bool ok = translations_finish(texts);
    report_messages("", &texts->errors);
    report_messages("", &texts->notices);
    return ok;
}
