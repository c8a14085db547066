#include "generators/game.h"
#include "generators/images.h"
#include "generators/packers.h"

static void add_ds(struct game *game)
{
    const struct blob *font =
        write_nintendo_font(game->faces->plain, (struct nintendo_style){"RTFN", DS, 1});
    const struct blob *narc = write_narc(FILES({NULL, font}, {NULL, game_note()}));
    const struct blob *utility =
        write_utility(FILES({"msg/wifi.NFTR.l", pack_nintendo_lz(font, 0x10)}));
    game_add(game, "images/quest.nds",
             write_ds_rom(FILES({NULL, BLOB("an overlay")}, {"data/font.narc", narc},
                                {"dwc/utility.bin", utility})));
    game->font_count += 2;
}

static void add_gamecube(struct game *game)
{
    const struct blob *font = write_nintendo_font(
        game->faces->outlined,
        (struct nintendo_style){"RFNT", WII, 2, 1, 2 * game->faces->picture_side});
    const struct blob *archive =
        write_rarc(BIG, FILES({"font/menu.brfnt", pack_yaz0(font)}, {"note.txt", game_note()}));
    game_add(game, "images/quest.gcm", write_gamecube_disc(FILES({"res/font.arc", archive})));
    game_add(game, "images/port.arc",
             write_rarc(LITTLE, FILES({"menu.brfnt", font}, {"note.txt", game_note()})));
    game->font_count += 2;
}

static void add_3ds(struct game *game)
{
    const struct blob *font = write_nintendo_font(
        game->faces->plain,
        (struct nintendo_style){"CFNT", CTR, 8, 1, 2 * game->faces->picture_side});
    const struct file *files = FILES({"font/menu.bcfnt", font}, {"note.txt", game_note()});
    const struct blob *notes = write_ncch(write_romfs(FILES({"manual/note.txt", game_note()})));
    game_add(game, "images/quest.3ds",
             write_ncsd(FILES({"0", write_ncch(write_romfs(files))}, {"1", notes})));
    game_add(game, "images/manual.cia", write_cia(FILES({"0", notes})));
    game_add(game, "images/homebrew.3dsx",
             write_3dsx(write_bare_romfs(FILES({"note.txt", game_note()}))));
    game_add(game, "images/romfs.bin", write_romfs(FILES({"text/note.txt", game_note()})));
    game->font_count += 1;
}

static void add_cds(struct game *game)
{
    const struct blob *font = write_westwood_font(face_in_codepage(game->faces->plain, "CP437"), 3);
    game_add(game, "images/quest.iso",
             write_iso(ISO_ROCK_RIDGE | ISO_XA | ISO_IN_PARTS, FILES({"install/menu.fnt", font})));
    game_add(game, "images/extras.iso", write_iso(ISO_JOLIET, FILES({"Read me.txt", game_note()})));
    game->font_count += 1;
}

void game_add_images(struct game *game)
{
    add_ds(game);
    add_gamecube(game);
    add_3ds(game);
    add_cds(game);
}
