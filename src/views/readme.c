/* README.txt, which --desktop puts in each font's folder. */
#include "views/view.h"

static void write_readme(struct view_request *request, struct buffer *out)
{
    buffer_printf(
        out,
        "This folder is one font of the game.\n"
        "\n"
        "To look:  preview/ has each letter enlarged, and specimen.png has sample lines.\n"
        "          Any name in text/large/, such as Hello.png, opens as that text.\n"
        "To edit:  open a letter in glyphs/, or 256 of them in sheets/, paint, and save or\n"
        "          export it over itself. metrics.tsv has the spacing. A new name, such as\n"
        "          glyphs/U+0105.png, adds a letter. Delete a file to take its edit back.\n"
        "          Saves go to %s\n"
        "To play:  right-click this file or the game: \"Build edited game\".\n"
        "To use:   export/ has the font as TrueType, BDF and BMFont.\n"
        "\n"
        "When you are done, right-click this file or the game: \"Unmount game fonts\".\n",
        request->edits ? request->edits : "the folder that --edits names");
}

const struct view view_readme = {.write = write_readme};
