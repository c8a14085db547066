/* make-input KIND FOLDER [COUNT]: writes input files for the mount tests, the fuzzer and the
 * benchmark. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/westwood/mix_names.h"
#include "fuzz/seeds.h"
#include "generators/bmfont.h"
#include "generators/edits.h"
#include "generators/fonts.h"
#include "generators/game.h"
#include "generators/hostile.h"
#include "generators/packers.h"
#include "generators/texts.h"

static const struct blob *font_of(int glyph_count)
{
    return write_nintendo_font(face_patterned(glyph_count, 16),
                               (struct nintendo_style){"CFNT", CTR, 8, 1, 256});
}

static void make_game(const char *folder, int count)
{
    (void)count;
    struct game_faces faces = sample_faces();
    save_game(&faces, folder);
}

static void make_hostile(const char *folder, int count)
{
    (void)count;
    for (const struct hostile_file *file = write_hostile_files(); file->data; file++)
        blob_save(file->data, folder, file->name);
    blob_save(write_sharing_archive(5000, font_of(100)), folder, "shared.big");
}

static void make_font(const char *folder, int count)
{
    blob_save(font_of(count), folder, "font.bcfnt");
}

static void make_ds_font(const char *folder, int count)
{
    blob_save(
        write_nintendo_font(face_patterned(count, 16), (struct nintendo_style){"RTFN", DS, 2, 1}),
        folder, "font.nftr");
}

/* A blank one with that side, named like a sheet. */
static void make_picture(const char *folder, int count)
{
    struct image image = {{(uint32_t)count, (uint32_t)count, LAYOUT_GREY_ALPHA}};
    image.pixels = scratch(image_row_size(&image.shape), image.shape.height);
    blob_save(png_of(&image), folder, "0000-00FF.png");
}

static void make_bmfont(const char *folder, int count)
{
    for (const struct file *file =
             write_bmfont(face_patterned(count, 16), (struct bmfont_style){AS_TEXT, IN_PNG, 1});
         file->data; file++)
        blob_save(file->data, folder, file->name);
}

static void make_pokemon(const char *folder, int count)
{
    (void)count;
    blob_save(write_pokemon_font(face_sample()), folder, "font");
}

static void make_packed(const char *folder, int count)
{
    blob_save(pack_yaz0(write_sarc(LITTLE, FILES({"font.bcfnt", font_of(count)}))), folder,
              "packed.szs");
}

static void make_btree(const char *folder, int count)
{
    (void)count;
    blob_save(pack_ea(write_ea_font(face_patterned(90, 9), 200), 0x46), folder, "font.ffn");
}

static void make_texts(const char *folder, int count)
{
    for (const struct file *file = write_texts(count); file->data; file++)
        blob_save(file->data, folder, file->name);
}

static void make_archive(const char *folder, int count)
{
    blob_save(write_sharing_archive(count, BLOB("a member\n")), folder, "archive.big");
}

static void make_files(const char *folder, int count)
{
    const struct blob *font = write_westwood_font(face_patterned(2, 6), 3);
    for (int i = 0; i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "%d.%s", i, i % 2 ? "txt" : "fnt");
        blob_save(i % 2 ? BLOB("a plain file\n") : font, folder, name);
    }
}

/* A MIX in a MIX, whose font lies behind `count` MiB of holes. */
static void make_sparse(const char *folder, int count)
{
    const struct blob *font = font_of(100);
    int64_t hole = (int64_t)count << 20;
    int64_t inner_size = 30 + hole + here(font);
    struct blob *head = blob_new(LITTLE);
    put(head, "24444", 1, inner_size, mix_hash(MIX_HASH_CLASSIC, "LOCAL.MIX", 9), 0, inner_size);
    put(head, "24444444", 2, hole + here(font), 1, 0, hole,
        mix_hash(MIX_HASH_CLASSIC, "VCR.FNT", 7), hole, here(font));
    blob_save(head, folder, "MAIN.MIX");
    int file = chdir(folder) == 0 ? open("MAIN.MIX", O_WRONLY | O_CLOEXEC) : -1;
    if (file < 0 || pwrite(file, font->bytes, font->size, here(head) + hole) != here(font) ||
        close(file) != 0)
        err(1, "cannot write MAIN.MIX");
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*make)(const char *folder, int count);
    } kinds[] = {
        {"game", make_game},       {"seeds", save_fuzz_seeds}, {"hostile", make_hostile},
        {"font", make_font},       {"packed", make_packed},    {"archive", make_archive},
        {"files", make_files},     {"sparse", make_sparse},    {"btree", make_btree},
        {"bmfont", make_bmfont},   {"ds-font", make_ds_font},  {"picture", make_picture},
        {"pokemon", make_pokemon}, {"texts", make_texts},      {"text-seeds", save_text_seeds},
    };
    int number = count > 3 ? (int)strtol(words[3], NULL, 10) : 1;
    const char *text = count >= 3 && strncmp(words[1], "text:", 5) == 0 ? words[1] + 5 : NULL;
    size_t kind = 0;
    while (count >= 3 && kind < COUNT_OF(kinds) && strcmp(words[1], kinds[kind].name) != 0)
        kind++;
    if (count == 4 && strcmp(words[1], "seeds-of") == 0)
        save_files_as_seeds(words[2], words[3]);
    else if (text)
        blob_save(write_text(text, number), words[2], text);
    else if (count >= 3 && kind < COUNT_OF(kinds))
        kinds[kind].make(words[2], number);
    else
        errx(2, "usage: make-input KIND|text:NAME FOLDER [COUNT], or seeds-of FOLDER INPUTS");
    blobs_free();
    return 0;
}
