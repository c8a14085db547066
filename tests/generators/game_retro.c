#include "generators/game.h"

const struct blob *pak_of(enum retro_pak kind, enum retro_packing packing, struct retro_font font)
{
    return write_retro_pak(
        kind, packing,
        FILES({"A001.FONT", font.font}, {"A002.TXTR", font.texture}, {"A003.STRG", game_note()}));
}

void game_add_retro(struct game *game)
{
    const struct game_faces *faces = game->faces;
    struct retro_font loose = write_retro_font(faces->outlined, (struct retro_style){2, 1, 0xA002});
    game_add(game, "retro/Outline.FONT", loose.font);
    game_add(game, "retro/0000a002.TXTR", loose.texture);
    game_add(game, "retro/Prime1.pak",
             pak_of(RETRO_FLAT, RETRO_ZLIB,
                    write_retro_font(faces->plain, (struct retro_style){2, 0, 0xA002})));
    game_add(game, "retro/Prime2.pak",
             pak_of(RETRO_FLAT, RETRO_LZO,
                    write_retro_font(faces->smooth, (struct retro_style){4, 4, 0xA002})));
    game_add(game, "retro/Prime3.pak",
             pak_of(RETRO_SECTIONED, RETRO_LZO,
                    write_retro_font(faces->outlined, (struct retro_style){5, 8, 0xA002})));
    game_add(game, "retro/Proto.pak",
             pak_of(RETRO_FLAT_WIDE, RETRO_STORED,
                    write_retro_font(faces->plain, (struct retro_style){4, 2, 0xA002, true})));
    game->font_count += 5;
}
