#include "generators/bmfont.h"
#include "generators/game.h"

void game_add_pc(struct game *game)
{
    const struct file *files =
        write_bmfont(game->faces->smooth, (struct bmfont_style){AS_TEXT, IN_PNG, 1});
    game_add(game, "pc/font.fnt", files[0].data);
    game_add(game, "pc/font_0.png", files[1].data);
    game->font_count++;
}
