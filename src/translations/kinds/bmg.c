/*
 * Nintendo's BMG (GameCube, Wii, DS): offsets in an INF1 block, and messages in a DAT1 block. The
 * layout is in docs/layouts/texts.md.
 */
#include "translations/decoding.h"

enum {
    ESCAPE = 0x1A,
    GROUP_SYSTEM = 0xFF,
    TYPE_RUBY = 2,
    ENCODING_SINGLE_BYTE = 1,
    ENCODING_UTF16 = 2
};

/* The Switch's version has all its tags reversed. */
static bool has_tag(struct reader *in, uint64_t at, const char tag[static 4])
{
    return reader_matches(in, at, tag, 4) ||
           reader_matches(in, at, (char[]){tag[3], tag[2], tag[1], tag[0]}, 4);
}

static bool probe(struct text_job *job)
{
    return has_tag(&job->in, 0, "MESG") && has_tag(&job->in, 4, "bmg1");
}

static bool read_escape(struct text_job *job, unsigned unit_size)
{
    struct reader *in = &job->in;
    uint64_t start = in->position - unit_size;
    uint64_t end = start + read_u8(in);
    if (end < in->position)
        return reader_check(in, "a message") &&
               fail_damaged(job->error, start, "an escape has no length");
    if (end - in->position > 4 && read_u8(in) == GROUP_SYSTEM && read_u16(in) == TYPE_RUBY) {
        reader_skip(in, 1);
        for (uint32_t high = 0; in->position + unit_size <= end && reader_ok(in);)
            text_append_unit(job, (uint32_t)read_uint(in, unit_size), unit_size, &high);
    }
    reader_seek(in, end);
    return true;
}

/* Appends it to the job's value as one line. */
static bool read_message(struct text_job *job, unsigned unit_size)
{
    struct reader *in = &job->in;
    uint64_t start = in->position;
    for (uint32_t unit, high = 0; (unit = (uint32_t)read_uint(in, unit_size)) != 0;) {
        if (unit != ESCAPE)
            text_append_unit(job, unit, unit_size, &high);
        else if (!read_escape(job, unit_size))
            return false;
    }
    return reader_check(in, "a message") && text_end_message(job, in->position - start);
}

static bool find_blocks(struct reader *in, uint64_t *table, uint64_t *data)
{
    reader_seek(in, 0x0C);
    in->big_endian = read_u8(in) == 0;
    reader_seek(in, 0x0C);
    uint64_t at = 0x20;
    for (uint32_t left = read_u32(in); left > 0 && !(*table && *data); left--) {
        *table = has_tag(in, at, "INF1") ? at : *table;
        *data = has_tag(in, at, "DAT1") ? at + 8 : *data;
        reader_seek(in, at + 4);
        at += max_u64(read_u32(in), 8);
        if (!reader_check(in, "a block"))
            return false;
    }
    return reader_check(in, "the header") &&
           ((*table && *data) || fail_damaged(in->error, NO_OFFSET, "it lacks INF1 or DAT1"));
}

static bool gather(struct text_job *job)
{
    static const char *const encodings[] = {NULL, "CP1252", "UTF-8", "CP932", "UTF-8"};
    struct reader *in = &job->in;
    uint64_t table = 0;
    uint64_t data = 0;
    if (!find_blocks(in, &table, &data))
        return false;
    reader_seek(in, 0x10);
    unsigned encoding = read_u8(in);
    if (encoding >= COUNT_OF(encodings))
        return fail_unsupported(job->error, 0x10, "encoding %u is unknown", encoding);
    reader_seek(in, table + 8);
    unsigned count = read_u16(in);
    uint64_t entry_size = read_u16(in);
    for (unsigned i = 0; i < count; i++) {
        reader_seek(in, table + 0x10 + i * entry_size);
        reader_seek(in, data + read_u32(in));
        if (!reader_check(in, "the table of messages") ||
            !read_message(job, encoding == ENCODING_UTF16 ? 2 : 1))
            return false;
    }
    if (encoding == ENCODING_SINGLE_BYTE && !job->texts->encoding)
        text_notice(job, "it has the font's own codes, which are taken for CP1252; --encoding sets "
                         "another page");
    return reader_check(in, "the table of messages") && text_add_encoded(job, encodings[encoding]);
}

const struct text_kind kind_bmg = {"BMG", " .bmg ", true, probe, gather};
