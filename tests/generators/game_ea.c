#include "generators/game.h"
#include "generators/packers.h"
#include "generators/pictures.h"

/* A disc on a gradient, in `size` bytes a pixel; the bytes suit any format well enough. */
static struct blob *draw_disc(int side, unsigned size)
{
    struct blob *out = blob_new(LITTLE);
    for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
            bool is_inside =
                9 * ((2 * x - side) * (2 * x - side) + (2 * y - side) * (2 * y - side)) <
                4 * side * side;
            put_number(out, size, is_inside ? 0xFFF0C0FE : (int64_t)0xFF204000 + 200 * y / side);
        }
    }
    return out;
}

static struct blob *write_sunset_palette(void)
{
    struct blob *colours = blob_new(LITTLE);
    for (int i = 0; i < 256; i++)
        put(colours, "111", min_int(63, 16 + i / 3), i / 5, 32 - i / 10);
    return write_ea_record(0x22, 256, 3, colours, NULL);
}

static struct blob *write_ps2_palette(void)
{
    struct blob *colours = blob_new(LITTLE);
    for (int i = 0; i < 256; i++)
        put(colours, "1111", i, min_int(255, 96 + i), 255, 128);
    return write_ea_record(0x21, 256, 1, colours, NULL);
}

void game_add_ea(struct game *game)
{
    const struct game_faces *faces = game->faces;
    int side = faces->picture_side;
    const struct face *smooth = face_in_codepage(faces->smooth, "CP1252");
    const struct blob *indexed = write_ea_record(0x7B, side, side, draw_disc(side, 1), NULL);
    const struct blob *with_palette =
        write_shpi("LN32", FILES({"!pal", write_sunset_palette()}, {"sun", indexed}));
    const struct blob *dash = write_shpi(
        "GIMX", FILES({"0000", write_ea_record(0x7D, side, side, draw_disc(side, 4),
                                               write_ea_text("a dial"))},
                      {"0001", write_ea_record(0xFF, side, side, pack_ea(draw_disc(side, 3), 0x10),
                                               NULL)}));
    const struct blob *inner =
        write_big(NULL, FILES({"hud.ffn", pack_ea(write_ea_font(smooth, 200), 0x10)}));
    game_add(game, "ea/MENU.FFN", write_ea_font(smooth, 100));
    game_add(game, "ea/kerned.ffn", write_ea_font(smooth, 356));
    game_add(game, "ea/logo.ffn", write_ea_font(faces->coloured, 414));
    game_add(game, "ea/car.viv",
             write_big("BIGF", FILES({"dash.qfs", pack_ea(dash, 0x10)}, {"data\\fonts.viv", inner},
                                     {"data\\car.txt", game_note()})));
    game_add(game, "ea/DASH.FSH", dash);
    game_add(game, "ea/SKY.QFS", pack_ea(with_palette, 0x32));
    game_add(game, "ea/SEA.QFS", pack_ea(with_palette, 0x46));
    game_add(game, "ea/COAST.FAM",
             write_wwww(FILES(
                 {"", with_palette},
                 {"", write_wwww(FILES({"", write_shpi("WRAP", FILES({"copy", indexed}))}))})));
    game_add(game, "ea/SNOW.SSH",
             write_shps(FILES({"ball", write_ea_record(0x02, side, side, draw_disc(side, 1),
                                                       write_ps2_palette())})));
    game_add(game, "ea/TR00.FRD", write_track(faces->track_blocks));
    game->font_count += 4;
}
