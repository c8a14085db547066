#include "generators/hostile.h"

#include <stdio.h>

#include "generators/fonts.h"
#include "generators/images.h"
#include "generators/packers.h"
#include "generators/pictures.h"

enum {
    CFNT_FIRST_MAP = 0x14 + 0x18,
    CFNT_SHEET_SIZE = 0x34 + 0x18,
    ISO_FIRST_SECTOR = 18 * 2048 + 68 + 2 /* of the first record after `.` and `..` */
};

static const struct file *crowd_of(int count, const struct blob *data)
{
    struct file *files = scratch((size_t)count + 1, sizeof *files);
    char(*names)[12] = scratch((size_t)count, sizeof *names);
    for (int i = 0; i < count; i++) {
        snprintf(names[i], sizeof names[i], "%d", i);
        files[i] = (struct file){names[i], data};
    }
    return files;
}

struct blob *write_sharing_archive(int count, const struct blob *data)
{
    return write_big("BIGF", crowd_of(count, data));
}

static struct blob *patched(struct blob *blob, size_t at, unsigned size, int64_t value)
{
    patch(blob, at, size, value);
    return blob;
}

static struct blob *small_font(void)
{
    return write_nintendo_font(face_sample(), (struct nintendo_style){"CFNT", CTR, 8, 1, 32});
}

static struct blob *looping_font(void)
{
    struct blob *font = small_font();
    uint32_t first_map = load_u32le(font->bytes + CFNT_FIRST_MAP);
    return patched(font, first_map + 8, 4, first_map);
}

/* Each block maps 65,535 codes in 24 bytes. */
static struct blob *crowded_font(void)
{
    struct blob *font = small_font();
    patch(font, CFNT_FIRST_MAP, 4, here(font) + 8);
    for (int left = 1000; left > 0; left--) {
        put_text(font, "CMAP");
        put(font, "422444", 24, 0, 0xFFFE, 0, left > 1 ? here(font) + 28 : 0, 0);
    }
    return font;
}

static struct blob *nested(int depth, int width)
{
    struct blob *archive = small_font();
    while (depth-- > 0)
        archive = write_sharing_archive(width, archive);
    return archive;
}

static struct blob *self_containing(void)
{
    struct blob *archive = write_big("BIGF", FILES({"0", BLOB("x")}));
    return patched(patched(archive, 16, 4, 0), 20, 4, here(archive));
}

/* One block of this zstd frame repeats a byte 128 Ki times in 4 bytes, and no size is stated. */
static struct blob *zstd_bomb(void)
{
    const struct blob *font = small_font();
    struct blob *out = blob_hex("28 B5 2F FD 00 38");
    put_number(out, 3, here(font) << 3);
    put_blob(out, font);
    for (int left = 16384; left > 0; left--)
        put(out, "31", 131072 << 3 | 2 | (left == 1), 0);
    return out;
}

const struct hostile_file *write_hostile_files(void)
{
    const struct blob *packed = small_font();
    for (int i = 0; i < 6; i++)
        packed = pack_yaz0(packed);
    const struct blob *swollen = pack_zstd(with_prefix(small_font(), blob_zeros((size_t)48 << 20)));
    const struct hostile_file files[] = {
        {"huge.szs", patched(pack_yaz0(small_font()), 4, 4, 0xFFFFFFF0), "", "limit of 512 MiB"},
        {"ratio.szs", patched(pack_yaz0(small_font()), 4, 4, 300 << 20), "",
         "ratio is above the limit"},
        {"bomb.zs", zstd_bomb(), "", "ratio is above the limit"},
        {"wrapped.szs", packed, "", "limit of 4 layers"},
        {"deep.big", nested(40, 1), "0/0/0/0/0/0/0/0/0/0/0/0/0/0/0/0", "limit of 16"},
        {"self.big", self_containing(), "0", "contains itself"},
        {"wide.big", nested(6, 2000), "1999", "expansion limit"},
        {"swollen.big", write_sharing_archive(5000, swollen), "4999", "expansion limit"},
        {"probed.big",
         write_sharing_archive(20000, write_mix(MIX_ENCRYPTED, crowd_of(65535, BLOB("x")))), "0",
         "expansion limit"},
        {"count.big", patched(write_big("BIGF", FILES({"a", BLOB("x")})), 8, 4, 0xFFFFFFFF), "",
         "damaged"},
        {"loop.iso", patched(write_iso(0, FILES({"D/F", BLOB("x")})), ISO_FIRST_SECTOR, 4, 18), "",
         "loops back"},
        {"loop.bcfnt", looping_font(), "", "loops back"},
        {"crowded.bcfnt", crowded_font(), "", "limit of 250000 glyphs"},
        {"sheet.bcfnt", patched(small_font(), CFNT_SHEET_SIZE, 4, 0xFFFFFFFF), "",
         "area above the limit"},
        {"picture.fsh",
         write_shpi("GIMX", FILES({"huge", write_ea_record(0xFD, 65535, 65535, BLOB("x"), NULL)})),
         "", "area above the limit"},
        {0},
    };
    return (const void *)blob_of(files, sizeof files)->bytes;
}
