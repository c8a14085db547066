/*
 * A compiled gettext catalogue (MO). Only its translations are shown in the game. The entry whose
 * original is empty is the header. The layout is in docs/layouts/texts.md.
 */
#include "translations/decoding.h"

static bool probe(struct text_job *job)
{
    job->in.big_endian = reader_has_tag(&job->in, 0, "\x95\x04\x12\xDE");
    return job->in.big_endian || reader_has_tag(&job->in, 0, "\xDE\x12\x04\x95");
}

/* Zeros separate the plural forms. */
static void append_bytes(struct text_job *job, uint32_t size)
{
    for (uint32_t i = 0; i < size && reader_ok(&job->in); i++)
        text_append_unit(job, read_u8(&job->in), 1, NULL);
}

static bool append_string(struct text_job *job, struct reader *table)
{
    uint32_t size = read_u32(table);
    reader_seek(&job->in, read_u32(table));
    append_bytes(job, size);
    return reader_check(table, "the table of translations") &&
           reader_check(&job->in, "a translation") && text_end_message(job, size);
}

/* A string with a format such as %<PRIu64> is in a table of its own, cut at each such format. */
static bool append_system_dependent(struct text_job *job)
{
    enum {
        MINOR_REVISION = 0xFFFF,
        COUNT_AT = 36
    };
    struct reader table = job->in;
    reader_seek(&table, 4);
    if ((read_u32(&table) & MINOR_REVISION) == 0)
        return true;
    reader_seek(&table, COUNT_AT);
    uint32_t count = read_u32(&table);
    reader_skip(&table, 4); /* the table of originals */
    reader_seek(&table, read_u32(&table));
    bool ok = true;
    for (uint32_t i = 0; ok && i < count && reader_ok(&table); i++) {
        struct reader pieces = job->in;
        reader_seek(&pieces, read_u32(&table));
        reader_seek(&job->in, read_u32(&pieces));
        for (bool is_last = false; ok && !is_last;) {
            uint32_t size = read_u32(&pieces);
            is_last = read_u32(&pieces) == UINT32_MAX;
            append_bytes(job, size);
            ok = reader_check(&pieces, "a system-dependent string") &&
                 reader_check(&job->in, "a translation") &&
                 text_end_message(job, (uint64_t)size + 8);
        }
    }
    return ok && reader_check(&table, "the table of system-dependent strings");
}

static bool gather(struct text_job *job)
{
    struct reader *in = &job->in;
    reader_seek(in, 8);
    uint32_t count = read_u32(in);
    struct reader originals = *in;
    struct reader translations = *in;
    reader_seek(&originals, read_u32(in));
    reader_seek(&translations, read_u32(in));
    struct header_value charset = {""};
    for (uint32_t i = 0; i < count; i++) {
        bool is_header = read_u32(&originals) == 0;
        reader_skip(&originals, 4);
        size_t start = job->value.size;
        if (!reader_check(&originals, "the table of originals") ||
            !append_string(job, &translations))
            return false;
        if (is_header && !job->value.failed) {
            const char *header = buffer_string(&job->value) + start;
            const char *end = header + strlen(header);
            charset = header_value(header, end, "charset");
            text_declare_language(job, header_value(header, end, "Language:").text);
            job->value.size = start;
            buffer_append_char(&job->value, '\n');
        }
    }
    return reader_check(in, "the header") && append_system_dependent(job) &&
           text_add_encoded(job, *charset.text ? charset.text : NULL);
}

const struct text_kind kind_mo = {"gettext .mo", " .mo .gmo ", true, probe, gather};
