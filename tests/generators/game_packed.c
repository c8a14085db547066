#include "generators/game.h"
#include "generators/images.h"
#include "generators/packed_images.h"

void game_add_packed(struct game *game)
{
    const struct blob *font = write_westwood_font(face_in_codepage(game->faces->plain, "CP437"), 3);
    const struct file *files = FILES({"menu.fnt", font}, {"note.txt", game_note()});
    const struct blob *disc = write_gamecube_disc(files);
    const struct blob *notes = write_gamecube_disc(FILES({"note.txt", game_note()}));
    game_add(game, "packed/quest.zip", write_zip(ZIP_DEFLATED, files));
    game_add(game, "packed/notes.zip",
             write_zip(ZIP_64, FILES({"docs/", BLOB("")}, {"docs/note.txt", game_note()})));
    game_add(game, "packed/quest.rvz", write_rvz(disc, disc->size, true));
    game_add(game, "packed/plain.rvz", write_rvz(notes, notes->size, false));
    game_add(game, "packed/notes.gcz", write_gcz(notes, 0x4000));
    game_add(game, "packed/notes.ciso", write_ciso(notes));
    game_add(game, "packed/notes.bin",
             write_raw_sectors(write_iso(0, FILES({"NOTE.TXT", game_note()})), 2352, 2));
    game->font_count += 2;
}
