#include "fuzz/seeds.h"

#include "fuzz/inputs.h"
#include "fuzz/seed_writer.h"
#include "generators/bmfont.h"
#include "generators/fonts.h"
#include "generators/game.h"
#include "generators/images.h"
#include "generators/packed_images.h"
#include "generators/packers.h"
#include "generators/pictures.h"
#include "generators/texts.h"

static void save_sheet_formats(struct destination to, const char *magic, enum console console,
                               int count, size_t size)
{
    for (int format = 0; format < count; format++)
        save_game_seed(to, "",
                       write_nintendo_font(face_patterned(2, 4),
                                           (struct nintendo_style){magic, console, format, 1, 16,
                                                                   .texels = noise(size, 0),
                                                                   .selectors = "\2\2\2\3"}));
}

/* The top bit of a run's length turns its bytes into a seed for filler. */
static const struct blob *rvz_with_filler(void)
{
    const size_t chunk_table_field = 0x114;
    const struct blob *disc = write_gamecube_disc(FILES({"note.txt", game_note()}));
    struct blob *rvz = write_rvz(disc, disc->size, false);
    const uint8_t *first_chunk = rvz->bytes + load_u32be(rvz->bytes + chunk_table_field);
    rvz->bytes[4 * (size_t)load_u32be(first_chunk)] |= 0x80;
    return rvz;
}

static void save_with_page(struct destination to, const struct file *font, struct file page,
                           struct file atlas)
{
    struct blob *bundle = blob_new(LITTLE);
    bundle_add(bundle, font[0]);
    bundle_add(bundle, page);
    if (atlas.name)
        bundle_add(bundle, atlas);
    save_game_seed(to, ".zip", bundle);
}

static void save_atlases_and_pages(struct destination to)
{
    const struct file *font =
        write_bmfont(face_patterned(3, 6), (struct bmfont_style){AS_TEXT, IN_PNG, 1});
    const struct file atlases[] = {
        {"ui/a.atlas",
         BLOB("a.png\nsize: 14,14\npma: true\nfont\n rotate: false\n xy: 0, 0\n size: 14, 14\n"
              " orig: 14, 14\n offset: 0, 0\n index: -1\nb\nbounds:1,1,2,2\noffsets:0,0,2,2\n")},
        {"ui/a.json", BLOB("{\"frames\": {\"font_0\": {\"rotated\": true, \"frame\": "
                           "{\"x\":0,\"y\":0,\"w\":14,\"h\":14}}},"
                           " \"meta\": {\"image\": \"a.png\"}}")},
        {"ui/a.xml", BLOB("<TextureAtlas imagePath='a.png'><SubTexture name='font_0' x='0' y='0' "
                          "width='14' height='14' frameX='0'/>")},
    };
    for (size_t i = 0; i < COUNT_OF(atlases); i++)
        save_with_page(to, font, (struct file){"ui/a.png", font[1].data}, atlases[i]);
    const uint8_t pcx[128] = {0x0A, 5, 1, 8, [8] = 13, [10] = 13, [65] = 4, [66] = 14};
    const uint8_t tga[18] = {0, 1, 1, [5] = 4, [7] = 16, [12] = 14, [14] = 14, [16] = 8};
    save_with_page(
        to, font, (struct file){"font_0.pcx", with_prefix(blob_of(pcx, sizeof pcx), noise(900, 0))},
        (struct file){0});
    save_with_page(
        to, font, (struct file){"font_0.tga", with_prefix(blob_of(tga, sizeof tga), noise(210, 0))},
        (struct file){0});
}

void save_fuzz_seeds(const char *folder, int mutant_count)
{
    static const int bitmap_types[] = {0x60, 0x61, 0x62, 0x6D, 0x78, 0x79, 0x7A, 0x7B, 0x7E};
    static const int palette_types[] = {0x24, 0x29, 0x2A, 0x2D};
    struct destination to = {folder, mutant_count};
    struct game_faces faces = sample_faces();
    for (const struct file *file = write_game(&faces); file->data; file++)
        save_game_seed(to, file->name, file->data);
    save_sheet_formats(to, "CFNT", CTR, 14, 1024);
    save_sheet_formats(to, "RFNT", WII, 7, 1024);
    save_sheet_formats(to, "FFNT", WII_U, 14, 8192);
    save_sheet_formats(to, "FFNT", SWITCH, 0x21, 1024);
    save_game_seed(
        to, "",
        write_nintendo_font(face_patterned(2, 4),
                            (struct nintendo_style){"CFNA", CTR, 8, 1, 16, .packs_nibbles = true}));
    save_game_seed(to, ".pak",
                   pak_of(RETRO_FLAT, RETRO_STORED,
                          write_retro_font(faces.outlined, (struct retro_style){2, 3, 0xA002})));
    for (int format = 0; format <= 10; format++)
        save_game_seed(to, ".txtr",
                       write_txtr(format, 7, 5, format % 3,
                                  format >= 4 && format <= 6 ? noise(32, 0) : NULL, noise(256, 0)));
    for (size_t i = 0; i < COUNT_OF(bitmap_types); i++)
        save_game_seed(
            to, "",
            write_shpi("GIMX",
                       FILES({"pic", write_ea_record(bitmap_types[i], 5, 3, noise(32, 0),
                                                     write_ea_record(palette_types[i % 4], 16, 1,
                                                                     noise(64, 0), NULL))})));
    const struct blob *small =
        write_big("BIG4", FILES({"a/b", noise(8, 0)}, {"a", noise(8, 0)}, {"a/../c", noise(8, 0)}));
    save_game_seed(to, "", with_prefix(blob_zeros(4), pack_zlib(small)));
    save_game_seed(to, "", rvz_with_filler());
    for (int kind = 0; kind < PAGE_KINDS; kind++) {
        struct bmfont_style style = {kind % FORM_KINDS, kind, 1 + kind % 2, kind ? NULL : "a/"};
        struct blob *bundle = blob_new(LITTLE);
        for (const struct file *file = write_bmfont(faces.plain, style); file->data; file++)
            bundle_add(bundle, *file);
        save_game_seed(to, ".zip", bundle);
    }
    save_atlases_and_pages(to);
    save_game_seed(to, "", write_pokemon_font(faces.plain));
    save_game_seed(to, "", write_bdf(faces.plain));
    save_game_seed(to, "", write_fon(faces.plain, 1));
    save_game_seed(to, "", write_fon(faces.plain, 2));
    save_game_seed(to, ".zip",
                   write_zip(ZIP_STORED, FILES({"\x83\x5C\x83\x74\x83\x67", game_note()})));
    save_game_seed(to, "", pack_ea(pack_yaz0(small), 0x34));
    save_game_seed(to, "", write_westwood_font(face_patterned(3, 6), 4));
    save_game_seed(to, ".pak", write_westwood_pak(PAK_END_ENTRY, BIG, FILES({"A.B", small})));
}

void save_text_seeds(const char *folder, int mutant_count)
{
    for (const struct file *file = write_texts(3); file->data; file++)
        save_text_seed((struct destination){folder, mutant_count}, file->name, file->data);
}
