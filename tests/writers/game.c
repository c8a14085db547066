#include "writers/game.h"

#include "writers/fonts.h"
#include "writers/packers.h"
#include "writers/pictures.h"

enum {
    MOST_FILES = 64
};

struct game {
    const struct game_faces *faces;
    struct file *files;
    size_t count;
};

static void add(struct game *game, const char *path, const struct blob *data)
{
    game->files[game->count++] = (struct file){path, data};
}

static const struct blob *note(void)
{
    return BLOB("Files that are no fonts or archives are passed through as they are.\n");
}

static void add_westwood(struct game *game)
{
    const struct game_faces *faces = game->faces;
    const struct blob *outlined =
        write_westwood_font(face_in_codepage(faces->outlined, "CP437"), 3);
    const struct blob *tiny = write_westwood_font(face_in_codepage(faces->tiny, "CP437"), 3);
    const struct blob *wide = write_westwood_font(face_in_codepage(faces->plain, "CP1252"), 4);
    const struct blob *local = write_mix(MIX_FLAGGED | MIX_DATABASE,
                                         FILES({"8point.fnt", outlined}, {"rules.ini", note()}));
    add(game, "westwood/FONT6.FNT", write_westwood_font(faces->tiny, 2));
    add(game, "westwood/TITLE.FNT", outlined);
    add(game, "westwood/game.fnt", write_westwood_unicode_font(faces->japanese));
    add(game, "westwood/REDALERT.MIX",
        write_mix(MIX_ENCRYPTED | MIX_DIGEST, FILES({"LOCAL.MIX", local}, {"SECRET.TXT", note()})));
    add(game, "westwood/CACHE.MIX", write_mix(MIX_CRC, FILES({"12METFNT.FNT", wide})));
    add(game, "westwood/DUNE.PAK",
        write_westwood_pak(PAK_ZERO, LITTLE, FILES({"NEW6P.FNT", tiny}, {"INTRO.TXT", note()})));
    add(game, "redguard/REDSEL.FNT",
        write_redguard_font(face_in_codepage(faces->coloured, "CP437")));
}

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

static void add_ea(struct game *game)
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
    add(game, "ea/MENU.FFN", write_ea_font(smooth, 100));
    add(game, "ea/kerned.ffn", write_ea_font(smooth, 356));
    add(game, "ea/logo.ffn", write_ea_font(faces->coloured, 414));
    add(game, "ea/car.viv",
        write_big("BIGF", FILES({"dash.qfs", pack_ea(dash, 0x10)}, {"data\\fonts.viv", inner},
                                {"data\\car.txt", note()})));
    add(game, "ea/DASH.FSH", dash);
    add(game, "ea/SKY.QFS", pack_ea(with_palette, 0x32));
    add(game, "ea/SEA.QFS", pack_ea(with_palette, 0x46));
    add(game, "ea/COAST.FAM",
        write_wwww(
            FILES({"", with_palette},
                  {"", write_wwww(FILES({"", write_shpi("WRAP", FILES({"copy", indexed}))}))})));
    add(game, "ea/TR00.FRD", write_track(faces->track_blocks));
}

static void add_nintendo(struct game *game)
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
    add(game, "nintendo/ds/menu.nftr", ds);
    add(game, "nintendo/ds/small.zftr",
        pack_nintendo_lz(write_nintendo_font(faces->plain, (struct nintendo_style){"RTFN", DS, 1}),
                         0x10));
    add(game, "nintendo/wii/rim.brfnt", wii);
    add(game, "nintendo/wii/packed.brfna",
        write_nintendo_font(faces->plain, (struct nintendo_style){"RFNA", WII, 1, 1, side}));
    add(game, "nintendo/wii/Font.szs",
        pack_yaz0(write_u8(FILES({"font/", BLOB("")}, {"rim.brfnt", wii}))));
    add(game, "nintendo/wii/banner.bin",
        with_prefix(with_prefix(BLOB("IMD5"), blob_zeros(28)),
                    with_prefix(BLOB("LZ77"), pack_nintendo_lz(wii, 0x10))));
    add(game, "nintendo/3ds/kana.bcfnt",
        write_nintendo_font(face_in_codepage(faces->japanese, "SHIFT_JIS"),
                            (struct nintendo_style){"CFNT", CTR, 8, 2, side}));
    add(game, "nintendo/3ds/shared_font.bin",
        write_nintendo_font(faces->outlined,
                            (struct nintendo_style){"CFNU", CTR, 9, 1, side, 0x18000080}));
    add(game, "nintendo/3ds/menu.bffnt",
        write_nintendo_font(faces->smooth, (struct nintendo_style){"FFNT", CTR, 8, 1, side}));
    add(game, "nintendo/3ds/layout.arc",
        write_darc(FILES({"font/", BLOB("")}, {"menu.bcfnt.lz", pack_nintendo_lz(ctr, 0x11)})));
    add(game, "nintendo/3ds/menu.bcfnt.gz", pack_gzip(ctr));
    add(game, "nintendo/3ds/menu.sarc",
        write_sarc(LITTLE, FILES({"font/menu.bcfnt", ctr}, {NULL, note()})));
    add(game, "nintendo/wiiu/Caption.bffnt", wii_u);
    add(game, "nintendo/wiiu/Font_EU.sbfarc",
        pack_yaz0(write_sarc(BIG, FILES({"Normal.bffnt", wii_u}))));
    add(game, "nintendo/switch/Message.bffnt", nx);
    add(game, "nintendo/switch/Font.bfarc.zs",
        pack_zstd(write_sarc(LITTLE, FILES({"Message.bffnt", nx}))));
}

const struct blob *pak_of(enum retro_pak kind, enum retro_packing packing, struct retro_font font)
{
    return write_retro_pak(
        kind, packing,
        FILES({"A001.FONT", font.font}, {"A002.TXTR", font.texture}, {"A003.STRG", note()}));
}

static void add_retro(struct game *game)
{
    const struct game_faces *faces = game->faces;
    struct retro_font loose = write_retro_font(faces->outlined, (struct retro_style){2, 1, 0xA002});
    add(game, "retro/Outline.FONT", loose.font);
    add(game, "retro/0000a002.TXTR", loose.texture);
    add(game, "retro/Prime1.pak",
        pak_of(RETRO_FLAT, RETRO_ZLIB,
               write_retro_font(faces->plain, (struct retro_style){2, 0, 0xA002})));
    add(game, "retro/Prime2.pak",
        pak_of(RETRO_FLAT, RETRO_LZO,
               write_retro_font(faces->smooth, (struct retro_style){4, 4, 0xA002})));
    add(game, "retro/Prime3.pak",
        pak_of(RETRO_SECTIONED, RETRO_LZO,
               write_retro_font(faces->outlined, (struct retro_style){5, 8, 0xA002})));
    add(game, "retro/Proto.pak",
        pak_of(RETRO_FLAT_WIDE, RETRO_STORED,
               write_retro_font(faces->plain, (struct retro_style){4, 2, 0xA002, true})));
}

struct game_faces sample_faces(void)
{
    const struct face *face = face_sample();
    return (struct game_faces){
        face, face, face, face, face, face, .track_blocks = 2, .picture_side = 8};
}

const struct file *write_game(const struct game_faces *faces)
{
    struct game game = {faces, scratch(MOST_FILES, sizeof *game.files)};
    add(&game, "README.TXT", note());
    add_westwood(&game);
    add_ea(&game);
    add_nintendo(&game);
    add_retro(&game);
    return game.files;
}

void save_game(const struct game_faces *faces, const char *folder)
{
    for (const struct file *file = write_game(faces); file->data; file++)
        blob_save(file->data, folder, file->name);
}
