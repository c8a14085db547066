/* codec-speed FILE: how fast the LZ codecs unpack that file, in MB/s of output, beside memcpy. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "codecs/codec.h"
#include "generators/packers.h"

enum {
    RUNS = 51
};

static enum unpack_result copy(struct unpack *run)
{
    memcpy(run->out, run->in, run->in_size);
    return UNPACK_FULL;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const char *name, const struct codec *codec, const struct blob *packed,
                    size_t header, const struct blob *original)
{
    double times[RUNS];
    uint8_t *out = scratch(original->size, 1);
    for (int i = 0; i < RUNS; i++) {
        struct unpack run = {packed->bytes + header, packed->size - header, out, original->size,
                             packed->bytes[0]};
        double start = seconds_now();
        codec->unpack(&run);
        times[i] = seconds_now() - start;
    }
    if (memcmp(out, original->bytes, original->size) != 0)
        errx(1, "%s gives wrong bytes", name);
    qsort(times, RUNS, sizeof *times, compare_times);
    printf("%-8s %8.0f MB/s  (packed to %.0f%%)\n", name,
           (double)original->size / times[RUNS / 2] / 1e6,
           100.0 * (double)packed->size / (double)original->size);
}

int main(int count, char **words)
{
    FILE *file = count == 2 ? fopen(words[1], "re") : NULL;
    if (!file)
        errx(2, "usage: codec-speed FILE");
    struct blob *original = blob_zeros((1 << 24) - 1);
    original->size = fread(original->bytes, 1, original->size, file);
    fclose(file);
    measure("memcpy", &(struct codec){.unpack = copy}, original, 0, original);
    measure("RefPack", &codec_refpack, pack_ea(original, 0x10), 5, original);
    measure("Yaz0", &codec_yaz0, pack_yaz0(original), 16, original);
    measure("LZ11", &codec_nintendo_lz, pack_nintendo_lz(original, 0x11), 4, original);
    blobs_free();
    return 0;
}
