/* make-image KIND FOLDER [COUNT]: writes large zips, ROMs and discs for tests and the benchmark. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "generators/fonts.h"
#include "generators/images.h"
#include "generators/packed_images.h"

#define FULL_DISC 1459978240

/* A hundred to a folder. */
static const struct file *many_files(int count)
{
    const struct blob *font = write_westwood_font(face_patterned(2, 6), 3);
    const struct blob *note = BLOB("a plain file\n");
    struct file *files = scratch((size_t)count + 1, sizeof *files);
    char(*names)[32] = scratch((size_t)count, sizeof *names);
    for (int i = 0; i < count; i++) {
        snprintf(names[i], sizeof names[i], "%d/%d.%s", i / 100, i, i % 10 ? "txt" : "fnt");
        files[i] = (struct file){names[i], i % 10 ? note : font};
    }
    return files;
}

static struct blob *full_size_rvz(int count)
{
    return write_rvz(write_gamecube_disc(many_files(count)), FULL_DISC, true);
}

int main(int count, char **words)
{
    const char *kind = count >= 3 ? words[1] : "";
    int member_count = count > 3 ? (int)strtol(words[3], NULL, 10) : 100;
    if (strcmp(kind, "zip") == 0)
        blob_save(write_zip(ZIP_DEFLATED, many_files(member_count)), words[2], "game.zip");
    else if (strcmp(kind, "nds") == 0)
        blob_save(write_ds_rom(many_files(member_count)), words[2], "game.nds");
    else if (strcmp(kind, "rvz") == 0)
        blob_save(full_size_rvz(member_count), words[2], "game.rvz");
    else
        errx(2, "usage: make-image zip|nds|rvz FOLDER [COUNT]");
    blobs_free();
    return 0;
}
