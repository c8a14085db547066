/*
 * The libFuzzer target for EDITS: an input becomes a font's folder, and the game is built. The
 * result must read back and keep the loaders' rules, or else nothing may be written.
 *
 * An input is a byte that chooses the font, and then files: a byte that chooses the name, a byte
 * for the form, two for the size, and the content. `fuzz-edits --seeds=FOLDER` writes first inputs.
 */
#include <err.h>
#include <ftw.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "base/limits.h"
#include "build/build.h"
#include "generators/edits.h"
#include "generators/game.h"
#include "generators/packers.h"
#include "loader_rules/rules.h"
#include "text/text_file.h"

int LLVMFuzzerInitialize(const int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    FILE_HEADER = 4,
    MOST_FILES = 12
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
};

static char folder[] = "/dev/shm/glyphfs-fuzz-XXXXXX";
static char out_path[64];

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_all(const char *path)
{
    nftw(path, remove_one, 16, FTW_DEPTH | FTW_PHYS);
}

static void remove_folder(void)
{
    remove_all(folder);
}

static const char *in_folder(const char *top, const char *font, const char *name)
{
    char *path = scratch(256, 1);
    snprintf(path, 256, "%s/%s%s%s%s%s", folder, top, *font ? "/" : "", font, *name ? "/" : "",
             name);
    return path;
}

static struct blob *with_checksums(struct blob *png)
{
    png->order = BIG;
    for (size_t at = 8; at + 12 <= png->size;) {
        size_t size = load_u32be(png->bytes + at);
        if (size > png->size - at - 12)
            break;
        patch(png, at + 8 + size, 4, (int64_t)crc32(0, png->bytes + at + 4, (uInt)size + 4));
        at += 12 + size;
    }
    return png;
}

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

static void save_file(const char *font, const char *name, enum form form, struct blob *bytes)
{
    if (form == WITH_CHECKSUMS)
        bytes = with_checksums(bytes);
    else if (form == AS_PIXELS)
        bytes = as_pixels(bytes);
    const char *path = in_folder("edits", font, name);
    /* Where an earlier file is in the way, this one is left out. */
    for (char *slash = (char *)path + strlen(folder); (slash = strchr(slash + 1, '/'));) {
        struct stat status;
        *slash = '\0';
        mkdir(path, 0700);
        bool is_folder = lstat(path, &status) == 0 && S_ISDIR(status.st_mode);
        *slash = '/';
        if (!is_folder)
            return;
    }
    if (form == AS_SYMLINK) {
        if (symlink(in_folder("game", font, ""), path) != 0)
            return;
    } else if (lstat(path, &(struct stat){0}) != 0) {
        blob_save(bytes, folder, path + strlen(folder) + 1);
    }
}

static int check_rules(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)walk;
    struct buffer bytes = {0};
    if (kind != FTW_F || !text_file_load(path, &bytes, &(struct error){0}))
        return 0;
    struct verdict verdict = rules_check(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    if (verdict.fault[0]) {
        warnx("%s: %s", path, verdict.fault);
        abort();
    }
    return 0;
}

static void build_game(void)
{
    const struct tree_options options = {.cache_size = 64 * MIB, .show = SHOW_ALL};
    struct error error = {0};
    struct build build = {.tree = tree_open(in_folder("game", "", ""), &options, &error),
                          .edits_path = in_folder("edits", "", ""),
                          .out_path = out_path,
                          .out_name = "out",
                          .guard = &(struct write_guard){0}};
    bool ok = build_run(&build);
    bool has_out = access(out_path, F_OK) == 0;
    for (size_t i = 0; i < build.log.errors.count; i++) {
        if (strstr(build.log.errors.items[i].text, "fault of glyphfs")) {
            warnx("%s", message_line(&build.log.errors.items[i]).text);
            abort();
        }
    }
    if (has_out != (ok && build.written_count > 0))
        abort();
    /* A whole file from the user need not keep the rules. */
    if (!strstr(buffer_string(&build.report), ": replaced;"))
        nftw(out_path, check_rules, 16, FTW_PHYS);
    write_guard_free(build.guard);
    build_free(&build);
    tree_close(build.tree);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Errors quote the input, which must not pass for the admission that is looked for. */
    if (size == 0 || memmem(data, size, "glyphfs", strlen("glyphfs")))
        return 0;
    const char *font = fonts[data[0] % COUNT_OF(fonts)];
    mkdir(in_folder("edits", "", ""), 0700);
    size_t at = 1;
    for (int count = 0; count < MOST_FILES && at + FILE_HEADER <= size; count++) {
        size_t file_size = min_u64(load_u16le(data + at + 2), size - at - FILE_HEADER);
        save_file(font, names[data[at] % COUNT_OF(names)], data[at + 1] % FORM_COUNT,
                  blob_of(data + at + FILE_HEADER, file_size));
        at += FILE_HEADER + file_size;
    }
    build_game();
    remove_all(in_folder("edits", "", ""));
    remove_all(out_path);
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
    struct blob *seeds[7];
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
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        char name[32];
        snprintf(name, sizeof name, "seed-%u-%zu", font, i);
        blob_save(seeds[i], to, name);
    }
}

int LLVMFuzzerInitialize(const int *count, char ***words)
{
    static const char option[] = "--seeds=";
    if (*count == 2 && strncmp((*words)[1], option, strlen(option)) == 0) {
        for (size_t font = 0; font < COUNT_OF(fonts); font++)
            save_seeds((*words)[1] + strlen(option), (uint8_t)font);
        blobs_free();
        exit(0);
    }
    if (!mkdtemp(folder) || atexit(remove_folder) != 0)
        err(1, "cannot make %s", folder);
    snprintf(out_path, sizeof out_path, "%s/out", folder);
    struct game_faces faces = sample_faces();
    save_game(&faces, in_folder("game", "", ""));
    struct nintendo_style bc4 = {"FFNT", WII_U, 12, 1, 128, .texels = noise(8192, 1)};
    blob_save(write_nintendo_font(face_sample(), bc4), in_folder("game", "", ""), "bc4.bffnt");
    blob_save(write_pokemon_font(face_sample()), in_folder("game", "", ""), "pokemon");
    const struct blob *font = write_ea_font(face_sample(), 200);
    struct blob *size = blob_new(BIG);
    put_number(size, 4, here(font));
    blob_save(with_prefix(size, pack_zlib(font)), in_folder("game", "", ""), "sized.bin");
    blobs_free();
    return 0;
}
