#include "generators/game.h"

void game_add_westwood(struct game *game)
{
    const struct game_faces *faces = game->faces;
    const struct blob *outlined =
        write_westwood_font(face_in_codepage(faces->outlined, "CP437"), 3);
    const struct blob *tiny = write_westwood_font(face_in_codepage(faces->tiny, "CP437"), 3);
    const struct blob *wide = write_westwood_font(face_in_codepage(faces->plain, "CP1252"), 4);
    const struct blob *local =
        write_mix(MIX_SORTED | MIX_FLAGGED | MIX_DATABASE,
                  FILES({"8point.fnt", outlined}, {"rules.ini", game_note()}));
    game_add(game, "westwood/FONT6.FNT", write_westwood_font(faces->tiny, 2));
    game_add(game, "westwood/TITLE.FNT", outlined);
    game_add(game, "westwood/game.fnt", write_westwood_unicode_font(faces->japanese));
    game_add(game, "westwood/REDALERT.MIX",
             write_mix(MIX_SORTED | MIX_ENCRYPTED | MIX_DIGEST,
                       FILES({"LOCAL.MIX", local}, {"SECRET.TXT", game_note()})));
    game_add(game, "westwood/CACHE.MIX",
             write_mix(MIX_SORTED | MIX_CRC, FILES({"12METFNT.FNT", wide})));
    game_add(game, "westwood/DUNE.PAK",
             write_westwood_pak(PAK_ZERO, LITTLE,
                                FILES({"NEW6P.FNT", tiny}, {"INTRO.TXT", game_note()})));
    game_add(game, "westwood/TAHOMA.FON",
             write_blade_runner_font(face_in_codepage(faces->coloured, "CP437")));
    game_add(game, "redguard/REDSEL.FNT",
             write_redguard_font(face_in_codepage(faces->coloured, "CP437")));
    game->font_count += 8;
}
