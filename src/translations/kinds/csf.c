/*
 * Westwood's CSF (Red Alert 2, Generals): labels, each with strings of inverted UTF-16. The layout
 * is in docs/layouts/texts.md.
 */
#include "translations/text_job.h"

static bool probe(struct text_job *job)
{
    return reader_has_tag(&job->in, 0, " FSC");
}

static bool read_text(struct text_job *job)
{
    struct reader *in = &job->in;
    uint64_t at = in->position;
    bool names_sound = reader_has_tag(in, at, "WRTS");
    if (!names_sound && !reader_has_tag(in, at, " RTS"))
        return fail_damaged(job->error, at, "a string is cut off, or does not start with its tag");
    uint32_t high = 0;
    for (uint32_t left = read_u32(in); left > 0 && reader_ok(in); left--)
        text_append_utf16(job, read_u16(in) ^ 0xFFFFU, &high);
    reader_skip(in, names_sound ? read_u32(in) : 0);
    return reader_check(in, "a string");
}

static bool gather(struct text_job *job)
{
    struct reader *in = &job->in;
    reader_seek(in, 8);
    uint32_t label_count = read_u32(in);
    reader_skip(in, 12);
    bool ok = reader_check(in, "the header");
    for (size_t label = 1; ok && label <= label_count; label++) {
        uint64_t at = in->position;
        if (!reader_has_tag(in, at, " LBL"))
            return fail_damaged(job->error, at, "label %zu of %u is missing", label, label_count);
        uint32_t string_count = read_u32(in);
        reader_skip(in, read_u32(in));
        ok = reader_check(in, "a label");
        for (; ok && string_count > 0; string_count--)
            ok = read_text(job) && text_add(job, label);
    }
    return ok;
}

const struct text_kind kind_csf = {"CSF", " .csf ", true, probe, gather};
