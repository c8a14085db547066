#include "generators/game.h"
#include "generators/nintendo_variants.h"
#include "generators/packers.h"

void game_add_nintendo(struct game *game)
{
    const struct game_faces *faces = game->faces;
    int side = 2 * faces->picture_side;
    const struct blob *ds =
        write_nintendo_font(faces->smooth, (struct nintendo_style){"RTFN", DS, 2});
    const struct blob *wii =
        write_nintendo_font(faces->outlined, (struct nintendo_style){"RFNT", WII, 2, 1, side});
    const struct blob *ctr =
        write_nintendo_font(faces->smooth, (struct nintendo_style){"CFNT", CTR, 8, 1, side});
    const struct blob *wii_u =
        write_nintendo_font(faces->smooth, (struct nintendo_style){"FFNT", WII_U, 8, 1, 128});
    const struct blob *nx = write_nintendo_font(
        faces->smooth, (struct nintendo_style){"FFNT", SWITCH, 2, 1, max_int(64, side)});
    game_add(game, "nintendo/ds/menu.nftr", ds);
    game_add(game, "nintendo/ds/small.zftr",
             pack_nintendo_lz(
                 write_nintendo_font(faces->plain, (struct nintendo_style){"RTFN", DS, 1}), 0x10));
    game_add(game, "nintendo/ds/early.nftr", write_early_nftr(faces->plain));
    game_add(game, "nintendo/ds/shadowed.nftr", write_pokemon_nftr(faces->outlined));
    game_add(game, "nintendo/gamecube/message.bfn",
             write_bfn(face_in_codepage(faces->outlined, "CP1252"),
                       (struct bfn_style){.method = 3, .format = 2, .sheet_side = side}));
    game_add(game, "nintendo/wii/rim.brfnt", wii);
    game_add(game, "nintendo/wii/packed.brfna",
             write_nintendo_font(faces->plain, (struct nintendo_style){"RFNA", WII, 1, 1, side}));
    game_add(game, "nintendo/wii/Font.szs",
             pack_yaz0(write_u8(FILES({"font/", BLOB("")}, {"rim.brfnt", wii}))));
    game_add(game, "nintendo/wii/banner.bin",
             pack_imd5(with_prefix(BLOB("LZ77"), pack_nintendo_lz(wii, 0x10))));
    game_add(game, "nintendo/3ds/kana.bcfnt",
             write_nintendo_font(face_in_codepage(faces->japanese, "SHIFT_JIS"),
                                 (struct nintendo_style){"CFNT", CTR, 8, 2, side}));
    game_add(game, "nintendo/3ds/shared_font.bin",
             write_nintendo_font(faces->outlined,
                                 (struct nintendo_style){"CFNU", CTR, 9, 1, side, 0x18000080}));
    game_add(game, "nintendo/3ds/menu.bffnt",
             write_nintendo_font(faces->smooth, (struct nintendo_style){"FFNT", CTR, 8, 1, side}));
    game_add(
        game, "nintendo/3ds/layout.arc",
        write_darc(FILES({"font/", BLOB("")}, {"menu.bcfnt.lz", pack_nintendo_lz(ctr, 0x11)})));
    game_add(game, "nintendo/3ds/menu.bcfnt.gz", pack_gzip(ctr));
    game_add(game, "nintendo/3ds/menu.sarc",
             write_sarc(LITTLE, FILES({"font/menu.bcfnt", ctr}, {NULL, game_note()})));
    game_add(game, "nintendo/wiiu/Caption.bffnt", wii_u);
    game_add(game, "nintendo/wiiu/Font_EU.sbfarc",
             pack_yaz0(write_sarc(BIG, FILES({"Normal.bffnt", wii_u}))));
    game_add(game, "nintendo/switch/Message.bffnt", nx);
    game_add(game, "nintendo/switch/Font.bfarc.zs",
             pack_zstd(write_sarc(LITTLE, FILES({"Message.bffnt", nx}))));
    game->font_count += 19;
}
