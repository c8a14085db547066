/* A build changes no byte that the edit did not call for, whatever lies around the font. */
#include "generators/edits.h"
#include "generators/fonts.h"
#include "generators/nintendo_variants.h"
#include "generators/packers.h"
#include "support/building.h"
#include "support/rebuilt_archive.h"
#include "support/test.h"

enum {
    FONT_KINDS = 21,
    WRAPPER_KINDS = 13,
    TAIL = 37
};

static const struct blob *font_of_kind(int kind, const struct blob **texture)
{
    static const int ea_versions[] = {100, 200, 356, 414};
    static const struct nintendo_style styles[] = {
        {"RTFN", DS, 2},           {"RFNT", WII, 2, 1, 32},
        {"CFNT", CTR, 8, 1, 32},   {"CFNU", CTR, 9, 1, 32, 0x18000080},
        {"FFNT", CTR, 8, 1, 32},   {"FFNT", WII_U, 8, 1, 128},
        {"FFNT", SWITCH, 2, 1, 64}};
    const struct face *face = face_sample();
    struct retro_font retro = write_retro_font(face, (struct retro_style){2, 0, 7});
    const struct blob *others[] = {
        write_westwood_font(face, 2),
        write_westwood_font(face, 3),
        write_westwood_font(face, 4),
        write_westwood_unicode_font(face),
        write_blade_runner_font(face),
        write_redguard_font(face),
        write_early_nftr(face),
        write_pokemon_nftr(face),
        write_bfn(face, (struct bfn_style){.method = 3, .format = 1, .sheet_side = 32}),
        retro.font};
    _Static_assert(COUNT_OF(ea_versions) + COUNT_OF(styles) + COUNT_OF(others) == FONT_KINDS,
                   "every kind is tried");
    *texture = kind == FONT_KINDS - 1 ? retro.texture : NULL;
    if (kind < 4)
        return write_ea_font(face, ea_versions[kind]);
    return kind < 11 ? write_nintendo_font(face, styles[kind - 4]) : others[kind - 11];
}

static struct blob *size_of(const struct blob *data, enum byte_order order)
{
    struct blob *size = blob_new(order);
    put_number(size, 4, here(data));
    return size;
}

/* `head` gets the number of first bytes that stay when the content keeps its size. */
static struct blob *wrap(int kind, const struct blob *data, size_t *head)
{
    struct blob *yaz0 = pack_yaz0(data);
    struct blob *gzip = pack_gzip(data);
    memcpy(yaz0->bytes + 8, "\0\0\x20\0spar", 8);
    const struct {
        struct blob *file;
        size_t head;
    } kinds[WRAPPER_KINDS] = {
        {yaz0, 16},
        {pack_nintendo_lz(data, 0x10), 4},
        {with_prefix(BLOB("LZ77"), pack_nintendo_lz(data, 0x11)), 8},
        {with_prefix(BLOB("\x13\x07\0\0"), pack_nintendo_lz(data, 0x11)), 8},
        {pack_ea(data, 0x10), 5},
        {gzip, 10},
        {with_prefix(BLOB("\x1F\x8B\x08\x1C"
                          "time\0\3\4\0XY\0\0name\0comment\0"),
                     blob_of(gzip->bytes + 10, gzip->size - 10)),
         29},
        {with_prefix(size_of(data, BIG), pack_zlib(data)), 4},
        {pack_zstd(data), 4},
        {with_prefix(size_of(data, LITTLE), pack_zstd(data)), 8},
        {with_prefix(size_of(data, BIG), pack_zstd(data)), 8},
        {with_prefix(BLOB("\x50\x2A\x4D\x18\5\0\0\0notes"), pack_zstd(data)), 17},
        {pack_imd5(with_prefix(BLOB("LZ77"), pack_nintendo_lz(data, 0x10))), 4},
    };
    *head = kinds[kind].head;
    return kinds[kind].file;
}

static bool ends_with(const struct blob *file, const struct blob *tail)
{
    return file->size >= tail->size &&
           memcmp(file->bytes + file->size - tail->size, tail->bytes, tail->size) == 0;
}

static bool is_sound_font(const char *path)
{
    return errno_of(format("%s/font.txt", path)) == 0 &&
           errno_of(format("%s/error.txt", path)) != 0;
}

/* Builds without the loaders' rules, which allow no tail. */
static struct blob *build_at(const char *file, const char *font, const struct made_edits *edits)
{
    remove_folder("edits");
    save_edits(edits, source_path(format("edits/%s", font)));
    struct outcome outcome = run_build_unchecked();
    ck_assert_msg(outcome.ok, "%s", outcome.errors);
    struct blob *built = stored_bytes(format("out/%s", file));
    return built ? built : stored_bytes(format("game/%s", file));
}

static size_t count_differences(const struct blob *a, const struct blob *b)
{
    size_t count = 0;
    ck_assert_uint_eq(a->size, b->size);
    for (size_t i = 0; i < a->size; i++)
        count += a->bytes[i] != b->bytes[i];
    return count;
}

/* A font, with one glyph painted anew. */
struct trial {
    const struct blob *font, *texture;
    const struct blob *new_font, *new_texture;
    struct made_edits edits;
    uint64_t seed;
    bool has_tail;
};

static void try_bare(struct trial *trial)
{
    const struct blob *with_tail = with_prefix(trial->font, noise(TAIL, trial->seed));
    if (trial->texture)
        given("game/00000007.TXTR", trial->texture);
    given("game/a.fnt", with_tail);
    /* The formats that have no signature are known by their exact size. */
    trial->has_tail = is_sound_font("game/a.fnt");
    if (trial->has_tail)
        trial->font = with_tail;
    given("game/a.fnt", trial->font);
    reopen();
    struct open_document font;
    ck_assert(entry_open_document(entry_at("game/a.fnt"), &font, &(struct error){0}));
    trial->edits = make_edits(&font, (struct edit_order){.seed = trial->seed, .changed = 1});
    entry_close_document(&font);
    trial->new_font = build_at("a.fnt", "a.fnt", &trial->edits);
    size_t changed = count_differences(trial->font, trial->new_font);
    if (trial->texture) {
        trial->new_texture = stored_bytes("out/00000007.TXTR");
        changed += count_differences(trial->texture, trial->new_texture);
    }
    const struct image *picture = &trial->edits.glyphs[0].picture;
    ck_assert_uint_gt(changed, 0);
    ck_assert_uint_le(changed, image_row_size(&picture->shape) * picture->shape.height);
}

static void try_wrapper(const struct trial *trial, int kind)
{
    size_t head;
    const struct blob *tail = kind == 0 ? pack_yaz0(noise(TAIL, 1)) : noise(TAIL, trial->seed + 1);
    const struct blob *file = with_prefix(wrap(kind, trial->font, &head), tail);
    given("game/a.fnt", file);
    const struct blob *built = build_at("a.fnt", "a.fnt", &trial->edits);
    ck_assert_msg(memcmp(built->bytes, file->bytes, head) == 0 && ends_with(built, tail),
                  "wrapper %d", kind);
    if (trial->texture)
        given("out/a.fnt", built);
    assert_same_bytes(bytes_of("out/a.fnt/.raw"), trial->new_font);
}

static struct blob *archive_with(enum archive_kind kind, const struct blob *font,
                                 const struct blob *texture, uint64_t seed)
{
    const struct blob *archive =
        write_archive(kind, FILES({"00000001.STRG", noise(64, seed)}, {"00000002.FONT", font},
                                  {"00000007.TXTR", texture ? texture : noise(96, seed)},
                                  {"00000009.STRG", noise(32, seed)}));
    return with_prefix(archive, noise(TAIL, seed + 2));
}

static void try_archive(const struct trial *trial, enum archive_kind kind)
{
    const struct blob *file = archive_with(kind, trial->font, trial->texture, trial->seed);
    const char *name = kind <= KIND_MIX_ENCRYPTED ? "a.mix" : "a.pak";
    const char *member = kind == KIND_RETRO_WIDE ? "0000000000000002.FONT" : "00000002.FONT";
    given(format("game/%s", name), file);
    reopen();
    /* Some archives are known by their size too. */
    if (!is_sound_font(format("game/%s/%s", name, member))) {
        file = blob_of(file->bytes, file->size - TAIL);
        given(format("game/%s", name), file);
        reopen();
    }
    /* Retro pads each member, which hides a font that is known by its exact size. */
    if (kind >= KIND_RETRO && !trial->has_tail)
        return;
    const struct blob *built = build_at(name, format("%s/%s", name, member), &trial->edits);
    const struct blob *wanted =
        archive_with(kind, trial->new_font, trial->new_texture, trial->seed);
    ck_assert_msg(built->size == file->size &&
                      memcmp(built->bytes, wanted->bytes, built->size) == 0,
                  "archive %d", kind);
}

TEST_TIMES(a_repainted_glyph_changes_its_own_bytes_alone, 2 * FONT_KINDS)
{
    struct trial trial = {.seed = 77 + (uint64_t)each};
    trial.font = font_of_kind(each % FONT_KINDS, &trial.texture);
    try_bare(&trial);
    for (int kind = 0; kind < WRAPPER_KINDS; kind++)
        try_wrapper(&trial, kind);
    /* A MIX has no names by which a font could find its texture. */
    for (enum archive_kind kind = trial.texture ? KIND_PAK : KIND_MIX; kind < KIND_COUNT; kind++)
        try_archive(&trial, kind);
}

TEST_TIMES(a_font_that_grows_keeps_its_tail, FONT_KINDS)
{
    struct trial trial = {.seed = 5};
    trial.font = font_of_kind(each, &trial.texture);
    try_bare(&trial);
    struct open_document font;
    ck_assert(entry_open_document(entry_at("game/a.fnt"), &font, &(struct error){0}));
    struct made_edits edits =
        make_edits(&font, (struct edit_order){.seed = 9, .changed = 1, .added = 20});
    entry_close_document(&font);
    const struct blob *tail = noise(TAIL, trial.seed);
    ck_assert(ends_with(build_at("a.fnt", "a.fnt", &edits), tail) == trial.has_tail);
}

TEST(bytes_that_cannot_be_kept_are_refused)
{
    const struct blob *font = write_ea_font(face_sample(), 200);
    const struct blob *start = blob_of(font->bytes, 200);
    const struct blob *rest = blob_of(font->bytes + 200, font->size - 200);
    given_text("edits/font/metrics/0041.txt", "left: 2");
    given("game/font", with_prefix(BLOB("CRC?"), pack_zstd(font)));
    assert_refused("the four bytes before the stream are not its size");
    given("game/font", with_prefix(pack_zstd(start), with_prefix(BLOB("\x50\x2A\x4D\x18\1\0\0\0!"),
                                                                 pack_zstd(rest))));
    assert_refused("the bytes between them would be lost");
}

TEST(kept_bytes_are_told_of_unless_they_are_padding)
{
    const struct blob *packed = pack_yaz0(write_ea_font(face_sample(), 200));
    given_text("edits/font/metrics/0041.txt", "left: 2");
    given("game/font", with_prefix(packed, blob_zeros(12)));
    ck_assert_str_eq(run_build_unchecked().warnings, "");
    given("game/font", with_prefix(packed, BLOB("index")));
    assert_has(run_build_unchecked().warnings,
               "font: unknown bytes beside its Yaz0 stream are kept");
}
