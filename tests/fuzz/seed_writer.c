#include "fuzz/seed_writer.h"

#include <stdio.h>
#include <zlib.h>

#include "base/hash.h"
#include "formats/format.h"
#include "fuzz/inputs.h"
#include "fuzz/mutants.h"
#include "generators/packers.h"
#include "generators/texts.h"

enum {
    ZIP_HEADER_SIZE = 30
};

static void save_seed(struct destination to, uint8_t choice, const struct blob *data)
{
    const struct blob *seed = with_prefix(blob_of(&choice, 1), shorten_zeros(data));
    if (to.takes_small_only && seed->size > LARGEST_SEED)
        return;
    for (int number = 0; number <= to.mutant_count; number++) {
        char file_name[48];
        snprintf(file_name, sizeof file_name, "seed-%016jx-%d",
                 (uintmax_t)hash_bytes(choice, data->bytes, data->size), number);
        blob_save(number == 0 ? seed : mutant_of(seed, (uint64_t)number), to.folder, file_name);
    }
}

/* The first of the names that has the file's extension, or else `count`. */
static size_t find_name(const char *file_name, const char *const *names, size_t count)
{
    size_t i = 0;
    while (i < count && !has_extension(file_name, strchr(names[i], '.')))
        i++;
    return i;
}

void save_game_seed(struct destination to, const char *name, const struct blob *data)
{
    const size_t count = COUNT_OF(game_file_names);
    save_seed(to, (uint8_t)(find_name(name, game_file_names, count) % count), data);
}

/* The deflated members of a zip, found by their local headers. NULL if there is none. */
static struct blob *bundle_of_zip(const struct blob *zip)
{
    struct blob *bundle = blob_new(LITTLE);
    for (size_t at = 0; at + ZIP_HEADER_SIZE < zip->size; at++) {
        const uint8_t *header = zip->bytes + at;
        size_t name_size = load_u16le(header + 26);
        size_t start = at + ZIP_HEADER_SIZE + name_size + load_u16le(header + 28);
        if (memcmp(header, "PK\3\4", 4) != 0 || start > zip->size)
            continue;
        struct blob *content = blob_zeros(LARGEST_SEED);
        z_stream stream = {.next_in = zip->bytes + start,
                           .avail_in = (uInt)(zip->size - start),
                           .next_out = content->bytes,
                           .avail_out = LARGEST_SEED};
        char *name = memcpy(scratch(name_size + 1, 1), header + ZIP_HEADER_SIZE, name_size);
        if (inflateInit2(&stream, -MAX_WBITS) == Z_OK && inflate(&stream, Z_FINISH) == Z_STREAM_END)
            bundle_add(bundle, (struct file){name, blob_of(content->bytes, stream.total_out)});
        inflateEnd(&stream);
    }
    return bundle->size ? bundle : NULL;
}

/* The high bits of the first byte ask for an encoding and for columns. */
void save_text_seed(struct destination to, const char *name, const struct blob *data)
{
    size_t choice = find_name(name, text_names, COUNT_OF(text_names));
    const struct blob *bundle = bundle_of_zip(data);
    for (; choice < UINT8_MAX; choice += 0x60) {
        save_seed(to, (uint8_t)choice, data);
        if (bundle)
            save_seed(to, (uint8_t)choice, bundle);
    }
}

bool has_text_name(const char *name)
{
    return find_name(name, text_names, COUNT_OF(text_names)) < COUNT_OF(text_names);
}
