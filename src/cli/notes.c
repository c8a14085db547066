#include "cli/notes.h"

#include "cli/report.h"
#include "text/game_text.h"

void note_left_out(struct search *search, const char *why)
{
    report_line("%s %s", search->path.size > 0 ? buffer_string(&search->path) : search->top_name,
                why);
}

void note_no_font(const char *source)
{
    report_line("no font was found in %s; try the game's whole folder, ROM or disc, and unpack "
                "installers first; 'man glyphfs' names the formats that are read",
                source);
}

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
