/* README.txt, which --desktop puts in each font's folder. */
#include "views/view.h"

static void write_readme(struct view_request *request, struct buffer *out)
{
    (void)request;
    buffer_append_string(
        out, "This folder is one font of the game.\n"
             "\n"
             "To look:  preview/ has each letter enlarged, and specimen.png has sample lines.\n"
             "          Any name in text/large/, such as Hello.png, opens as that text.\n"
             "To edit:  glyphs/ has each letter at true size, and sheets/ has 256 on one picture.\n"
             "          metrics.tsv has their spacing. Copy them into a folder of edits, at the\n"
             "          same path, and run: glyphfs build GAME EDITS OUT\n"
             "To use:   export/ has the font as TrueType, BDF and BMFont.\n"
             "\n"
             "When you are done, right-click this file or the game: \"Unmount game fonts\".\n");
}

const struct view view_readme = {.write = write_readme};
