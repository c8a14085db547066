#include <nettle/sha1.h>
#include <stdlib.h>

#include "formats/westwood/mix_index.h"
#include "formats/westwood/mix_names.h"
#include "generators/archives.h"

static struct blob *write_database(const struct file *files)
{
    struct blob *out = BLOB("XCC by Olaf van der Spek\x1A\x04\x17\x27\x10\x19\x80\0");
    put(out, "44444", 0, 0, 0, 1, count_files(files));
    for (; files->data; files++)
        put_string(out, files->name);
    patch(out, 32, 4, here(out));
    return out;
}

static void add_mix_member(struct blob *index, struct blob *body, unsigned style, struct file file)
{
    put(index, "444",
        mix_hash(style & MIX_CRC ? MIX_HASH_CRC : MIX_HASH_CLASSIC, file.name, strlen(file.name)),
        here(body), here(file.data));
    put_blob(body, file.data);
}

/* Any 80 bytes unwrap to some key, so no private key is needed. */
static void encrypt_index(struct blob *out, struct blob *index)
{
    uint8_t block[MIX_KEY_BLOCK];
    for (size_t i = 0; i < sizeof block; i++)
        block[i] = (uint8_t)(i * 29 + 3);
    struct blowfish_ctx cipher;
    mix_cipher_open(&cipher, block);
    put_bytes(out, block, sizeof block);
    pad_to(index, BLOWFISH_BLOCK_SIZE);
    blowfish_encrypt(&cipher, index->size, index->bytes, index->bytes);
}

static int compare_ids(const void *a, const void *b)
{
    return compare_u64(load_u32le(a) ^ 0x80000000, load_u32le(b) ^ 0x80000000);
}

static void put_digest(struct blob *out, const struct blob *body)
{
    uint8_t digest[SHA1_DIGEST_SIZE];
    struct sha1_ctx hash;
    sha1_init(&hash);
    sha1_update(&hash, body->size, body->bytes);
    sha1_digest(&hash, sizeof digest, digest);
    put_bytes(out, digest, sizeof digest);
}

struct blob *write_mix(unsigned style, const struct file *files)
{
    struct blob *out = blob_new(LITTLE);
    struct blob *index = blob_zeros(6);
    struct blob *body = blob_new(LITTLE);
    for (const struct file *file = files; file->data; file++)
        add_mix_member(index, body, style, *file);
    if (style & MIX_DATABASE)
        add_mix_member(index, body, style, (struct file){MIX_DATABASE_NAME, write_database(files)});
    if (style & MIX_SORTED)
        qsort(index->bytes + 6, index->size / 12, 12, compare_ids);
    patch(index, 0, 2, here(index) / 12);
    patch(index, 2, 4, here(body));
    if (style & (MIX_FLAGGED | MIX_DIGEST | MIX_ENCRYPTED))
        put(out, "22", 0, (style & MIX_DIGEST ? 1 : 0) | (style & MIX_ENCRYPTED ? 2 : 0));
    if (style & MIX_ENCRYPTED)
        encrypt_index(out, index);
    put_blob(out, index);
    put_blob(out, body);
    if (style & MIX_DIGEST)
        put_digest(out, body);
    return out;
}

struct blob *write_westwood_pak(enum pak_ending ending, enum byte_order order,
                                const struct file *files)
{
    static const int64_t ending_sizes[] = {
        [PAK_ZERO] = 4, [PAK_END_ENTRY] = 9, [PAK_FILE_SIZE] = 4, [PAK_NOTHING] = 0};
    struct blob *out = blob_new(order);
    int64_t offset = ending_sizes[ending];
    for (const struct file *file = files; file->data; file++)
        offset += 5 + (int64_t)strlen(file->name);
    for (const struct file *file = files; file->data; offset += here(file++->data)) {
        put_number(out, 4, offset);
        put_string(out, file->name);
    }
    if (ending != PAK_NOTHING)
        put_number(out, 4, ending == PAK_ZERO ? 0 : offset);
    put_zeros(out, ending == PAK_END_ENTRY ? 5 : 0);
    for (; files->data; files++)
        put_blob(out, files->data);
    return out;
}
