/*
 * Nintendo's MSBT (Wii to Switch): messages in a TXT2 block, with tags among the letters. The
 * layout is in docs/layouts/texts.md.
 */
#include "translations/text_job.h"

enum {
    BLOCK_HEADER = 16,
    TAG_OPEN = 0x0E,
    TAG_CLOSE = 0x0F,
    GROUP_SYSTEM = 0,
    TYPE_RUBY = 0,
    /* Breath of the Wild keeps the wordings for each gender and number in these. */
    GROUP_GRAMMAR = 201,
    FIRST_WORDING_TYPE = 5,
    LAST_WORDING_TYPE = 8
};

static bool probe(struct text_job *job)
{
    return reader_has_tag(&job->in, 0, "MsgStdBn");
}

/* Strings inside a tag, each after its size in bytes. */
static void append_strings(struct text_job *job, uint64_t end, unsigned unit_size)
{
    struct reader *in = &job->in;
    uint32_t high = 0;
    while (in->position + 2 <= end && reader_ok(in)) {
        uint64_t size = read_u16(in);
        for (uint64_t left = size <= end - in->position ? size : 0; left >= unit_size;
             left -= unit_size)
            text_append_unit(job, (uint32_t)read_uint(in, unit_size), unit_size, &high);
        text_append(job, ESCAPED_CONTROL);
    }
}

static void read_tag(struct text_job *job, unsigned unit_size)
{
    struct reader *in = &job->in;
    unsigned group = read_u16(in);
    unsigned type = read_u16(in);
    uint64_t size = read_u16(in);
    uint64_t end = in->position + size;
    bool is_ruby = group == GROUP_SYSTEM && type == TYPE_RUBY;
    reader_skip(in, is_ruby ? 2 : 0);
    if (is_ruby ||
        (group == GROUP_GRAMMAR && type >= FIRST_WORDING_TYPE && type <= LAST_WORDING_TYPE))
        append_strings(job, end, unit_size);
    reader_seek(in, end);
}

static bool read_message(struct text_job *job, unsigned unit_size, size_t number)
{
    struct reader *in = &job->in;
    uint64_t start = in->position;
    for (uint32_t unit, high = 0; (unit = (uint32_t)read_uint(in, unit_size)) != 0;) {
        if (unit == TAG_OPEN)
            read_tag(job, unit_size);
        else if (unit == TAG_CLOSE)
            reader_skip(in, 4);
        else
            text_append_unit(job, unit, unit_size, &high);
    }
    job->added_bytes += in->position - start;
    return reader_check(in, "a message") && text_add(job, number);
}

static bool read_messages(struct text_job *job, uint64_t start, unsigned unit_size)
{
    struct reader table = job->in;
    reader_seek(&table, start);
    uint32_t count = read_u32(&table);
    bool ok = reader_check(&table, "the table of messages");
    for (size_t number = 1; ok && number <= count; number++) {
        reader_seek(&job->in, start + read_u32(&table));
        ok = reader_check(&table, "the table of messages") && read_message(job, unit_size, number);
    }
    return ok;
}

static bool gather(struct text_job *job)
{
    struct reader *in = &job->in;
    bool has_order = reader_take_byte_order(in, 0x08);
    reader_seek(in, 0x0C);
    unsigned encoding = read_u8(in);
    reader_skip(in, 1);
    unsigned block_count = read_u16(in);
    if (!reader_check(in, "the header"))
        return false;
    if (!has_order || encoding > 2)
        return fail_damaged(job->error, 0x08, "its byte order or its encoding is unknown");
    for (uint64_t at = 0x20; block_count > 0; block_count--) {
        bool is_text = reader_has_tag(in, at, "TXT2");
        reader_seek(in, at + 4);
        uint32_t size = read_u32(in);
        if (!reader_check(in, "a block"))
            return false;
        if (is_text)
            return read_messages(job, at + BLOCK_HEADER, 1U << encoding);
        at += BLOCK_HEADER + round_up(size, BLOCK_HEADER);
    }
    return fail_damaged(job->error, NO_OFFSET, "it has no TXT2 block");
}

const struct text_kind kind_msbt = {"MSBT", " .msbt ", true, probe, gather};
