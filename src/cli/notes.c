#include "cli/notes.h"

#include "cli/report.h"

void note_left_out(struct search *search, const char *why)
{
    report_line("%s %s", search->path.size > 0 ? buffer_string(&search->path) : "SOURCE", why);
}

void note_no_font(const char *source)
{
    report_line("no font was found in %s; try the game's whole folder, ROM or disc, and unpack "
                "installers first; 'man glyphfs' names the formats that are read",
                source);
}
