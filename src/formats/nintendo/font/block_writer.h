/* The state shared by the parts of the writer for NFTR, BRFNT, BCFNT and BFFNT. */
#pragma once

#include "base/store.h"
#include "formats/nintendo/font/cell_plan.h"

/* The blocks are written in the order of the original, each with its exact size. */
struct font_writer {
    struct font_rebuild *rebuild;
    const struct nintendo_font *font;
    struct buffer old; /* the whole original */
    struct buffer *out;
    struct cell_plan plan;
    uint32_t block_count;
    uint32_t sheet_count;
    size_t block_start; /* of the open block */
    size_t link;        /* where the pointer to the next block goes; 0 if none leads to it */
};

/* A field of the original; 0 if it lies outside. */
uint32_t writer_old_field(const struct font_writer *writer, uint64_t offset, unsigned size);

/* Appends a range of the original, or fails if the file does not have it. */
bool writer_copy(struct font_writer *writer, uint64_t start, uint64_t end);

void writer_open_block(struct font_writer *writer, const char *tag);
void writer_close_block(struct font_writer *writer);

/* Appends a pointer that is 0 until another block is opened. */
void writer_put_link(struct font_writer *writer);

/* Appends 16 bits, padded to the size of a code. */
void writer_put_short(struct font_writer *writer, int64_t value);

static inline void writer_put(struct font_writer *writer, unsigned size, int64_t value)
{
    buffer_append_uint(writer->out, size, (uint64_t)value, writer->font->big_endian);
}

static inline void writer_patch(struct font_writer *writer, uint64_t offset, unsigned size,
                                int64_t value)
{
    buffer_patch_uint(writer->out, offset, size, (uint64_t)value, writer->font->big_endian);
}

/* The pointer to the next byte. */
static inline uint32_t writer_address(const struct font_writer *writer)
{
    return (uint32_t)(writer->font->base + writer->out->size - writer->font->start);
}

void writer_put_widths(struct font_writer *writer, struct widths widths);

/* Sets what CGLP and TGLP both have, in the open block: cell size, baseline and widest advance. */
bool writer_patch_cell_fields(struct font_writer *writer, unsigned baseline_at,
                              unsigned baseline_size, unsigned widest_at);

/* Each writes its blocks whole. */
bool write_cells(struct font_writer *writer);
bool write_sheets(struct font_writer *writer);
bool write_packed_widths(struct font_writer *writer);
bool write_kerning(struct font_writer *writer);

/* Whether the block of packed widths can still hold every advance if the cells are renumbered. */
bool packed_widths_can_move(const struct font_writer *writer);
