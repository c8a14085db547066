/*
 * The libFuzzer target for EDITS: an input becomes a font's folder, and the game is built. The
 * result must read back and keep the loaders' rules, or else nothing may be written.
 *
 * An input is a byte that chooses the font, and then files: a byte that chooses the name, a byte
 * for the form, two for the size, and the content. If the first byte has its top bit, the files
 * are saved through a writable tree, and EDITS must then build without an error.
 * `fuzz-edits --seeds=FOLDER` writes first inputs.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/paths.h"
#include "base/strings.h"
#include "base/write_guard.h"
#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "generators/edits.h"
#include "generators/game.h"
#include "generators/packers.h"
#include "tree/saving/writable.h"
#include "tree/tree.h"

int LLVMFuzzerInitialize(const int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    FILE_HEADER = 4,
    MOST_FILES = 12,
    THROUGH_TREE = 0x80
};

enum form {
    AS_IT_IS,
    WITH_CHECKSUMS, /* a PNG whose chunks get the right CRC */
    AS_PIXELS,      /* a width, a height, a colour type and samples, for a sound PNG */
    AS_SYMLINK,
    FORM_COUNT
};

static const char *const fonts[] = {
    "westwood/FONT6.FNT",
    "westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt",
    "westwood/CACHE.MIX/12METFNT.FNT",
    "westwood/game.fnt",
    "westwood/TAHOMA.FON",
    "redguard/REDSEL.FNT",
    "ea/MENU.FFN",
    "ea/kerned.ffn",
    "ea/logo.ffn",
    "nintendo/ds/small.zftr",
    "nintendo/wii/Font.szs/font/rim.brfnt",
    "nintendo/3ds/kana.bcfnt",
    "nintendo/wiiu/Caption.bffnt",
    "nintendo/switch/Message.bffnt",
    "retro/Outline.FONT",
    "retro/Prime2.pak/0000A001.FONT",
    "ea/car.viv/data/fonts.viv/hud.ffn",
    "images/quest.nds/data/font.narc/0",
    "images/quest.gcm/res/font.arc/font/menu.brfnt",
    "nintendo/3ds/menu.bcfnt.gz",
    "nintendo/ds/shadowed.nftr",
    "nintendo/gamecube/message.bfn",
    "nintendo/switch/Font.bfarc.zs/Message.bffnt",
    "westwood/DUNE.PAK/NEW6P.FNT",
    "bc4.bffnt",
    "pc/font.fnt",
    "pokemon",
    "sized.bin",
};

/* The empty name is the font's own path. */
static const char *const names[] = {
    "glyphs/0041.png",
    "glyphs/0043.png",
    "glyphs/0021.png",
    "glyphs/0020.png",
    "glyphs/0105.png",
    "glyphs/FFFF.png",
    "glyphs/1F600.png",
    "glyphs/0000.png",
    "metrics/0041.txt",
    "metrics/0043.txt",
    "metrics/0105.txt",
    "metrics.tsv",
    "kerning.tsv",
    "font.txt",
    "page.tbl",
    "atlas/000.png",
    "glyphs",
    "",
    "sheets/0000-00FF.png",
    "export/font_0.png",
    ".record.txt",
    "glyphs/0041.png~",
    "notes",
};

static struct blob *as_pixels(struct blob *bytes)
{
    if (bytes->size < 4)
        return bytes;
    const uint8_t *samples = bytes->bytes + 3;
    size_t count = bytes->size - 3;
    struct image image = {.shape = {.width = 1U + bytes->bytes[0],
                                    .height = 1U + bytes->bytes[1],
                                    .layout = LAYOUT_INDEXED + bytes->bytes[2] % 4,
                                    .colour_count = PALETTE_SIZE}};
    size_t size = image_row_size(&image.shape) * image.shape.height;
    image.pixels = scratch(size, 1);
    for (size_t i = 0; i < size; i++)
        image.pixels[i] = samples[i % count];
    for (size_t i = 0; i < sizeof image.palette; i++)
        ((uint8_t *)&image.palette)[i] = samples[i % count];
    return png_of(&image);
}

/* Where a plain EDITS would get a symlink, the file is deleted or, with a content, renamed. */
static void save_through(struct tree *tree, const char *path, enum form form,
                         const struct blob *bytes)
{
    char folder_path[128];
    const char *slash = strrchr(path, '/');
    snprintf(folder_path, sizeof folder_path, "%.*s", slash ? (int)(slash - path) : 0, path);
    const char *name = slash ? slash + 1 : path;
    struct entry folder;
    struct entry created;
    struct error error = {0};
    if (!entry_lookup_path(tree_root(tree), folder_path, &folder, &error))
        return;
    struct open_file *file = NULL;
    if (form != AS_SYMLINK)
        file = file_create(folder, name, O_WRONLY | O_TRUNC, 0644, &created, &error);
    else if (bytes->size == 0)
        entry_remove(folder, name, &error);
    else
        entry_rename(folder, name, folder, path_last_name(names[bytes->bytes[0] % COUNT_OF(names)]),
                     true, &error);
    if (file) {
        file_write(file, 0, bytes->bytes, bytes->size, &error);
        file_close(file);
        entry_release(created);
    }
    entry_release(folder);
}

/* `tree` may be NULL. */
static void save_file(struct tree *tree, const char *font, const char *name, enum form form,
                      struct blob *bytes)
{
    if (form == WITH_CHECKSUMS)
        bytes = with_checksums(bytes);
    else if (form == AS_PIXELS)
        bytes = as_pixels(bytes);
    char path[128];
    snprintf(path, sizeof path, "edits/%s%s%s", font, *name ? "/" : "", name);
    if (tree)
        save_through(tree, path + strlen("edits/"), form, bytes);
    else if (form != AS_SYMLINK)
        save_in_workspace(path, bytes);
    else if (make_room_for(path) && symlink(in_workspace("game"), in_workspace(path)) != 0)
        err(1, "cannot make %s", path);
}

static void build_game(bool must_succeed)
{
    struct build_outcome outcome = build_workspace();
    if (must_succeed && outcome.has_errors) {
        warnx("saves have left an EDITS that does not build");
        abort();
    }
    if (outcome.admission[0] || (!outcome.has_whole_file && !keeps_rules("out"))) {
        warnx("%s", outcome.admission[0] ? outcome.admission : broken_rule());
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Errors quote the input, which must not pass for the admission that is looked for. */
    if (size == 0 || memmem(data, size, "glyphfs", strlen("glyphfs")))
        return 0;
    const char *font = fonts[data[0] % THROUGH_TREE % COUNT_OF(fonts)];
    mkdir(in_workspace("edits"), 0700);
    const struct tree_options options = {.cache_size = 64 * MIB,
                                         .show = SHOW_ALL,
                                         .edits = in_workspace("edits"),
                                         .guard = &(struct write_guard){0}};
    struct tree *tree = data[0] & THROUGH_TREE
                            ? tree_open(in_workspace("game"), &options, &(struct error){0})
                            : NULL;
    size_t at = 1;
    for (int count = 0; count < MOST_FILES && at + FILE_HEADER <= size; count++) {
        size_t file_size = min_u64(load_u16le(data + at + 2), size - at - FILE_HEADER);
        save_file(tree, font, names[data[at] % COUNT_OF(names)], data[at + 1] % FORM_COUNT,
                  blob_of(data + at + FILE_HEADER, file_size));
        at += FILE_HEADER + file_size;
    }
    tree_close(tree);
    build_game(data[0] & THROUGH_TREE);
    remove_from_workspace("edits");
    remove_from_workspace("out");
    blobs_free();
    return 0;
}

static void put_file(struct blob *seed, const char *name, enum form form, const struct blob *bytes)
{
    int64_t number = 0;
    while (strcmp(names[number], name) != 0)
        number++;
    put(seed, "112", number, form, here(bytes));
    put_blob(seed, bytes);
}

static void save_seeds(const char *to, uint8_t font)
{
    uint8_t pixels[] = {255, 255, 0, 0, 0, 255, 255, 128};
    const struct blob *png = png_of(&(struct image){{2, 2, LAYOUT_GREY_ALPHA}, pixels});
    struct blob *seeds[9];
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        seeds[i] = blob_of(&font, 1);
    put_file(seeds[0], "glyphs/0041.png", WITH_CHECKSUMS, png);
    put_file(seeds[0], "metrics/0041.txt", AS_IT_IS, BLOB("left: 1\ntop: -1\nunicode: U+0105\n"));
    put_file(seeds[1], "glyphs/0043.png", AS_PIXELS, BLOB("\3\4\0\1\0\1\2\xFF"));
    put_file(seeds[1], "glyphs/0021.png", AS_PIXELS, BLOB("\2\11\2\0\0\0\xFF\xFF\xFF\0\0\0"));
    put_file(seeds[2], "glyphs/0105.png", AS_PIXELS, BLOB("\11\14\3\xFF\xFF\xFF\xFF\0\0\0\0"));
    put_file(seeds[2], "metrics.tsv", AS_IT_IS,
             BLOB("code;\"advance\";top;decimal\r\n41;12;1;65\r\n1.05E+02;14;0;261\r\n"));
    put_file(seeds[3], "kerning.tsv", AS_IT_IS,
             BLOB("first\tsecond\tadjust\tpair\n0041\t0056\t-1\t'AV'\n42\t41\t3\t\n"));
    put_file(seeds[4], "font.txt", AS_IT_IS,
             BLOB("line_height: 11\nencoding: page.tbl\nmoved_from: CP437\n"));
    put_file(seeds[4], "page.tbl", AS_IT_IS, BLOB("80=\xC3\x87\n"));
    put_file(seeds[5], "atlas/000.png", WITH_CHECKSUMS, png);
    put_file(seeds[5], "glyphs", AS_SYMLINK, png);
    /* A clear sheet of the sample's size, with a white dot now and then. */
    struct blob *sheet = BLOB("\xFF\xFF\1\xFF\xFF");
    put_zeros(sheet, 3000);
    put_file(seeds[6], "sheets/0000-00FF.png", AS_PIXELS, sheet);
    put_file(seeds[7], "kerning.tsv", AS_IT_IS,
             BLOB("first,second,adjust\n41,42,32768\n1F600,41,1\n"));
    put_file(seeds[8], "glyphs/0041.png", WITH_CHECKSUMS, png);
    put_file(
        seeds[8], ".record.txt", AS_IT_IS,
        BLOB("glyphs 0041 source=5C shown=01 ink=E06C10 values=2,2,1\nsheets 0000 values=16,16\n"
             "metrics.tsv 0041 values=0,1,8,8,9 draft=1\nkerning.tsv 0041,0056 values=-1\n"));
    put_file(seeds[8], "notes", AS_IT_IS, png);
    put_file(seeds[8], "glyphs/0041.png", AS_SYMLINK, BLOB("\1"));
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        char name[32];
        snprintf(name, sizeof name, "seed-%u-%zu", font, i);
        blob_save(seeds[i], to, name);
    }
}

int LLVMFuzzerInitialize(const int *count, char ***words)
{
    static const char option[] = "--seeds=";
    if (*count == 2 && starts_with((*words)[1], option)) {
        for (size_t font = 0; font < 2 * COUNT_OF(fonts); font++)
            save_seeds((*words)[1] + strlen(option), (uint8_t)(font / 2 + font % 2 * THROUGH_TREE));
        blobs_free();
        exit(0);
    }
    struct game_faces faces = sample_faces();
    save_game(&faces, in_workspace("game"));
    struct nintendo_style bc4 = {"FFNT", WII_U, 12, 1, 128, .texels = noise(8192, 1)};
    blob_save(write_nintendo_font(face_sample(), bc4), in_workspace("game"), "bc4.bffnt");
    blob_save(write_pokemon_font(face_sample()), in_workspace("game"), "pokemon");
    const struct blob *font = write_ea_font(face_sample(), 200);
    struct blob *size = blob_new(BIG);
    put_number(size, 4, here(font));
    blob_save(with_prefix(size, pack_zlib(font)), in_workspace("game"), "sized.bin");
    blobs_free();
    return 0;
}
