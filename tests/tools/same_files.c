/* same-files A B: reads paths from standard input, and compares each in both folders through mmap.
 */
#include <err.h>
#include <fcntl.h>
#include <png.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

struct mapping {
    void *bytes;
    size_t size;
};

static struct mapping map_file(int folder, const char *path)
{
    struct stat status;
    int file = openat(folder, path, O_RDONLY | O_CLOEXEC);
    if (file < 0 || fstat(file, &status) != 0)
        err(1, "cannot open %s", path);
    struct mapping mapping = {
        mmap(NULL, (size_t)status.st_size + 1, PROT_READ, MAP_SHARED, file, 0),
        (size_t)status.st_size};
    if (mapping.bytes == MAP_FAILED)
        err(1, "cannot map %s", path);
    close(file);
    return mapping;
}

static void *decode(struct mapping file, png_image *png)
{
    *png = (png_image){.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(png, file.bytes, file.size))
        return NULL;
    png->format = PNG_FORMAT_RGBA;
    void *pixels = calloc(png->height, 4 * (size_t)png->width);
    if (pixels && png_image_finish_read(png, NULL, pixels, 0, NULL))
        return pixels;
    free(pixels);
    return NULL;
}

static bool have_same_pixels(struct mapping a, struct mapping b)
{
    png_image first;
    png_image second;
    void *first_pixels = decode(a, &first);
    void *second_pixels = decode(b, &second);
    bool is_same = first_pixels && second_pixels && first.width == second.width &&
                   first.height == second.height &&
                   memcmp(first_pixels, second_pixels, 4 * (size_t)first.width * first.height) == 0;
    free(first_pixels);
    free(second_pixels);
    return is_same;
}

int main(int count, char **words)
{
    if (count != 3)
        errx(2, "usage: same-files A B <PATHS");
    int folders[] = {open(words[1], O_PATH | O_CLOEXEC), open(words[2], O_PATH | O_CLOEXEC)};
    char path[4096];
    size_t compared = 0;
    for (; fgets(path, sizeof path, stdin); compared++) {
        path[strcspn(path, "\n")] = '\0';
        struct mapping a = map_file(folders[0], path);
        struct mapping b = map_file(folders[1], path);
        bool is_picture = strlen(path) > 4 && strcmp(path + strlen(path) - 4, ".png") == 0;
        if (is_picture ? !have_same_pixels(a, b)
                       : a.size != b.size || memcmp(a.bytes, b.bytes, a.size) != 0)
            errx(1, "%s differs", path);
        munmap(a.bytes, a.size + 1);
        munmap(b.bytes, b.size + 1);
    }
    if (compared == 0)
        errx(1, "no paths were given");
    return 0;
}
