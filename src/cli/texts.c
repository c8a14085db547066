/* Loads the texts that `missing` and `draft` are given. */
#include "cli/font_visitor.h"

#include "text/game_text.h"

bool read_texts(struct character_set *characters, const struct options *options, size_t first)
{
    bool ok = true;
    for (size_t i = first; i < options->operand_count; i++) {
        struct error error = {0};
        const char *path = options->operands[i];
        if (!game_text_gather(characters, path, options->encoding, &error)) {
            report_failure("read", path, &error);
            ok = false;
        }
        if (characters->latin1_file == path)
            report_line("%s is not UTF-8, so it is read as ISO-8859-1, as Java does; --encoding "
                        "sets another",
                        path);
    }
    return ok;
}
