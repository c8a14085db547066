/* count-game-fonts: prints how many fonts the made-up game has, as its writers count them. */
#include <stdio.h>

#include "generators/game.h"

int main(void)
{
    printf("%d\n", game_font_count());
    blobs_free();
    return 0;
}
