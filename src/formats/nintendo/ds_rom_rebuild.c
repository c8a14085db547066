/*
 * Rebuilds a DS ROM. Program code, tables and the DSi's own area move along with the files.
 * The layout is in docs/layouts/images.md.
 */
#include <nettle/sha1.h>

#include "base/interrupt.h"
#include "base/limits.h"
#include "formats/nintendo/nitro.h"

#define SMALLEST_CARTRIDGE (128 * KIB)
#define LARGEST_CARTRIDGE (512 * MIB)

enum {
    UNIT_CODE = 0x12,
    RUNS_ON_DSI = 2,
    CAPACITY = 0x14,
    ARM9_OVERLAYS = 0x50,
    ARM7_OVERLAYS = 0x58,
    BANNER = 0x68,
    USED_SIZE = 0x80,
    DS_AREA_END = 0x90,
    DSI_AREA_START = 0x92,
    DS_DIGEST_AREA = 0x1E0,
    DS_DIGEST_AREA_SIZE = 0x1E4,
    DSI_USED_SIZE = 0x210,
    DSI_HEADER = 0x240,
    SIGNED_SIZE = 0xE00,
    PLAIN_DIGEST = 0xFEC,
    SIGNED_HEADER = 0x1000,

    CARD_PAGE = 0x200,
    DSI_AREA_UNIT = 0x80000,
    OVERLAY_SIZE = 32,
    OVERLAY_FILE_ID = 0x18,
    SMALLEST_BANNER = 0x840,
    SIGNATURE_SIZE = 0x88
};

/* The header's fields that point to other things than files. */
static const struct region {
    unsigned offset_at;
    unsigned size_at; /* 0 for the banner, whose size is not given */
} regions[] = {
    {0x20, 0x2C},   /* ARM9 code */
    {0x30, 0x3C},   /* ARM7 code */
    {0x40, 0x44},   /* name table */
    {0x48, 0x4C},   /* extent table */
    {0x50, 0x54},   /* ARM9 overlay table */
    {0x58, 0x5C},   /* ARM7 overlay table */
    {BANNER, 0},    /* icon and titles */
    {0x1C0, 0x1CC}, /* from here on DSi only: ARM9 code */
    {0x1D0, 0x1DC}, /* ARM7 code */
    {0x1E8, 0x1EC}, /* the part of the DSi's area that has digests */
    {0x1F0, 0x1F4}, /* digests of sectors */
    {0x1F8, 0x1FC}, /* digests of blocks */
    {0x220, 0x224}, /* the two encrypted parts */
    {0x228, 0x22C},
};

/* Slot 0 is the header, so 0 stands for none. */
struct rom {
    struct relayout *layout;
    bool is_for_dsi;
    bool has_plain_digest;
    size_t region_slots[COUNT_OF(regions)];
    size_t dsi_area;
    size_t content_end;
};

static bool is_overlay(struct relayout *layout, unsigned pointer_at, uint64_t id)
{
    uint64_t table = relayout_get(layout, pointer_at, 4);
    uint64_t end = table + relayout_get(layout, pointer_at + 4, 4);
    for (uint64_t at = table; at + OVERLAY_SIZE <= end && relayout_ok(layout); at += OVERLAY_SIZE)
        if (relayout_get(layout, at + OVERLAY_FILE_ID, 4) == id)
            return true;
    return false;
}

static void check_overlays(struct relayout *layout, const struct nitro_tables *tables)
{
    struct archive_rebuild *rebuild = layout->rebuild;
    for (uint32_t i = 0; i < rebuild->change_count && relayout_ok(layout); i++) {
        const struct member_change *change = &rebuild->changes[i];
        const struct member *member = &layout->archive->members[change->member];
        uint64_t id = (member->record - tables->extents_at) / NITRO_EXTENT_SIZE;
        if (change->stored->size == member->size ||
            !(is_overlay(layout, ARM9_OVERLAYS, id) || is_overlay(layout, ARM7_OVERLAYS, id)))
            continue;
        rebuild->refused_member = change;
        fail_unsupported(layout->error, NO_OFFSET,
                         "file %ju is an overlay, program code whose size of %ju bytes the game "
                         "knows; keep that size, or put it in with ndstool",
                         (uintmax_t)id, (uintmax_t)member->size);
    }
}

static void add_regions(struct rom *rom)
{
    struct relayout *layout = rom->layout;
    for (size_t i = 0; i < COUNT_OF(regions); i++) {
        const struct region *region = &regions[i];
        if (region->offset_at >= DS_ROM_HEADER && !rom->is_for_dsi)
            return;
        struct slot slot = {.offset = relayout_get(layout, region->offset_at, 4)};
        uint64_t size =
            region->size_at ? relayout_get(layout, region->size_at, 4) : SMALLEST_BANNER;
        slot.size = reader_available(&layout->in, slot.offset, size);
        if (slot.offset != 0 && slot.offset <= layout->in.size)
            rom->region_slots[i] = relayout_add(layout, slot);
    }
}

/* The console shuts this area off in DS mode, from a boundary that the header gives. */
static void add_dsi_area(struct rom *rom)
{
    struct relayout *layout = rom->layout;
    uint64_t start = relayout_get(layout, DSI_AREA_START, 2) * DSI_AREA_UNIT;
    uint64_t end = min_u64(relayout_get(layout, DSI_USED_SIZE, 4), layout->in.size);
    if (start == 0 || start >= end || start < relayout_get(layout, USED_SIZE, 4))
        return;
    if (start < layout->members_end)
        fail_unsupported(layout->error, start,
                         "the ROM has files in the DSi's own area, and such a ROM is not rebuilt; "
                         "unpack it with ndstool and build from its files");
    else
        rom->dsi_area = relayout_add(
            layout,
            (struct slot){.offset = start, .size = end - start, .alignment = DSI_AREA_UNIT});
}

/* Download Play needs the signature that lies just behind the used size. */
static void add_signature(struct relayout *layout)
{
    uint64_t at = relayout_get(layout, USED_SIZE, 4);
    if (at >= layout->members_end && reader_has_tag(&layout->in, at, "ac"))
        relayout_add(layout,
                     (struct slot){.offset = at,
                                   .size = reader_available(&layout->in, at, SIGNATURE_SIZE),
                                   .alignment = 1});
}

/* The end of all that the header and the tables speak of. */
static uint64_t known_end(const struct relayout *layout)
{
    uint64_t end = 0;
    for (size_t i = 0; i < layout->slots.count; i++) {
        const struct slot *slot = relayout_slot(layout, i);
        if (slot->offset <= layout->in.size)
            end = max_u64(end, slot->offset + slot->size);
    }
    return end;
}

/* Where the run of one byte starts that fills the cartridge up. */
static uint64_t find_padding(struct relayout *layout, uint8_t padding)
{
    struct reader *in = &layout->in;
    uint64_t start = known_end(layout);
    uint64_t end = in->size;
    while (end > start && reader_ok(in) && interrupt_check(layout->error)) {
        size_t size = min_u64(end - start, READER_WINDOW);
        reader_seek(in, end - size);
        const uint8_t *bytes = read_span(in, size);
        for (; size > 0; size--, end--)
            if (bytes[size - 1] != padding)
                return end;
    }
    return end;
}

static void put_regions(const struct rom *rom)
{
    struct relayout *layout = rom->layout;
    for (size_t i = 0; i < COUNT_OF(regions); i++)
        if (rom->region_slots[i])
            relayout_put(layout, regions[i].offset_at, 4,
                         relayout_slot(layout, rom->region_slots[i])->new_offset);
    if (!rom->dsi_area)
        return;
    const struct slot *area = relayout_slot(layout, rom->dsi_area);
    if (relayout_get(layout, DS_AREA_END, 2) * DSI_AREA_UNIT == area->offset)
        relayout_put(layout, DS_AREA_END, 2, area->new_offset / DSI_AREA_UNIT);
    relayout_put(layout, DSI_AREA_START, 2, area->new_offset / DSI_AREA_UNIT);
}

/* A trimmed ROM stays trimmed. A padded one keeps its size, or fills the next larger cartridge. */
static void fit_cartridge(const struct rom *rom, uint8_t padding)
{
    struct relayout *layout = rom->layout;
    const struct slot *end = relayout_slot(layout, rom->content_end);
    if (end->new_offset > LARGEST_CARTRIDGE && end->new_offset > end->offset) {
        fail_limit(layout->error, NO_OFFSET,
                   "the ROM would take %ju bytes, and the limit of a cartridge is 512 MiB; make "
                   "the changed files smaller",
                   (uintmax_t)end->new_offset);
        relayout_blame_growth(layout);
        return;
    }
    uint64_t old_capacity = relayout_get(layout, CAPACITY, 1);
    uint64_t capacity = min_u64(old_capacity, 32);
    bool was_full = layout->in.size == SMALLEST_CARTRIDGE << capacity;
    while (SMALLEST_CARTRIDGE << capacity < end->new_offset)
        capacity++;
    if (capacity > old_capacity) {
        relayout_put(layout, CAPACITY, 1, capacity);
        add_warning(layout->rebuild->warnings, "the ROM now needs a cartridge of %ju KiB",
                    (uintmax_t)((SMALLEST_CARTRIDGE << capacity) / KIB));
    }
    uint64_t size = end->offset < layout->in.size ? layout->in.size : 0;
    size = max_u64(was_full ? SMALLEST_CARTRIDGE << capacity : size, end->new_offset);
    struct patchwork work = {0};
    patchwork_append_range(&work, layout->placed, 0, end->new_offset);
    patchwork_append_fill(&work, padding, size - end->new_offset);
    source_release(layout->placed);
    layout->placed = patchwork_finish(&work, layout->error);
}

static void follow_dsi_fields(struct rom *rom)
{
    struct relayout *layout = rom->layout;
    add_dsi_area(rom);
    if (relayout_get(layout, DSI_USED_SIZE, 4) != 0)
        relayout_follow_end(layout, DSI_USED_SIZE, 0);
    uint64_t digests_from = relayout_get(layout, DS_DIGEST_AREA, 4);
    uint64_t digests_end = digests_from + relayout_get(layout, DS_DIGEST_AREA_SIZE, 4);
    if (digests_from < layout->members_end && digests_end >= layout->members_end)
        relayout_follow_end(layout, DS_DIGEST_AREA_SIZE, digests_from);
    if (!rom->has_plain_digest)
        add_grave_warning(
            layout->rebuild->warnings,
            "the ROM is also for the DSi, whose digests and signature cannot be renewed "
            "without keys; if it does not start in DSi mode, run it in DS mode");
}

static void hash_header(const uint8_t *header, uint8_t digest[static SHA1_DIGEST_SIZE])
{
    struct sha1_ctx hash;
    sha1_init(&hash);
    sha1_update(&hash, SIGNED_SIZE, header);
    sha1_digest(&hash, SHA1_DIGEST_SIZE, digest);
}

/* Where a retail ROM has its signature, homebrew has the header's SHA-1, which needs no key. */
static bool has_plain_digest(struct reader *in)
{
    if (!reader_has(in, 0, SIGNED_HEADER))
        return false;
    uint8_t digest[SHA1_DIGEST_SIZE];
    reader_seek(in, 0);
    hash_header(read_span(in, SIGNED_SIZE), digest);
    return reader_matches(in, PLAIN_DIGEST, digest, sizeof digest);
}

static void describe(struct relayout *layout)
{
    struct rom rom = {.layout = layout,
                      .is_for_dsi = relayout_get(layout, UNIT_CODE, 1) & RUNS_ON_DSI,
                      .has_plain_digest = has_plain_digest(&layout->in)};
    reader_seek(&layout->in, DS_ROM_POINTERS);
    struct nitro_tables tables = nitro_read_pointers(&layout->in);
    check_overlays(layout, &tables);
    layout->fill = 0xFF;
    layout->unit = 4;
    layout->most_alignment = CARD_PAGE;
    uint64_t header_size = rom.is_for_dsi ? DSI_HEADER : DS_ROM_HEADER;
    uint8_t *header =
        relayout_hold_head(layout, rom.has_plain_digest ? SIGNED_HEADER : header_size);
    relayout_hold_table(layout, tables.extents_at, (uint64_t)tables.file_count * NITRO_EXTENT_SIZE);
    size_t first = nitro_add_members(layout, &tables);
    add_regions(&rom);
    add_signature(layout);
    /* A used size that is too small grows to the end of the files, not of the padding. */
    uint64_t used = max_u64(relayout_get(layout, USED_SIZE, 4), layout->members_end);
    size_t used_end = relayout_add_mark(layout, min_u64(used, layout->in.size));
    if (rom.is_for_dsi)
        follow_dsi_fields(&rom);
    uint8_t padding = relayout_get(layout, layout->in.size - 1, 1) == 0 ? 0 : 0xFF;
    rom.content_end = relayout_add(
        layout, (struct slot){.offset = find_padding(layout, padding), .alignment = 1});
    if (!relayout_place(layout))
        return;
    nitro_put_extents(layout, &tables, first);
    relayout_put(layout, USED_SIZE, 4, relayout_slot(layout, used_end)->new_offset);
    put_regions(&rom);
    fit_cartridge(&rom, padding);
    /* These fail if the held header is too short for the checksums. */
    relayout_put(layout, DS_ROM_CRC, 2, 0);
    if (rom.has_plain_digest)
        relayout_put(layout, SIGNED_HEADER - 1, 1, 0);
    if (!relayout_ok(layout))
        return;
    relayout_put(layout, DS_ROM_CRC, 2, ds_rom_header_crc(header));
    if (rom.has_plain_digest)
        hash_header(header, header + PLAIN_DIGEST);
}

bool ds_rom_rebuild(struct archive_rebuild *rebuild)
{
    return relayout_rebuild(rebuild, describe);
}
