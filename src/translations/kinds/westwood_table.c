/*
 * Westwood's string tables, such as CONQUER.ENG: 16-bit offsets, then strings, and no signature.
 * The layout is in docs/layouts/texts.md.
 */
#include "translations/decoding.h"

enum {
    LEAST_UNNAMED_STRINGS = 3,
    ACCENT_ESCAPE = 0x1B
};

/* Offsets beyond the end pass, so that a file which is cut short is called that. */
static bool probe(struct text_job *job)
{
    struct reader *in = &job->in;
    bool has_ending = text_has_ending(job, " .eng .fre .ger .spa .ita .rus .pol ");
    unsigned first = read_u16(in);
    if (first == 0 || first % 2 != 0 || first > in->size ||
        !(has_ending || (job->is_named && first >= 2 * LEAST_UNNAMED_STRINGS)))
        return false;
    for (unsigned at = 2, previous = first; at < first; at += 2) {
        reader_seek(in, at);
        unsigned offset = read_u16(in);
        bool is_inside = offset <= in->size;
        if (offset < previous || (!is_inside && !has_ending) ||
            (is_inside && offset > first && !reader_matches(in, offset - 1, "", 1)))
            return false;
        previous = offset;
    }
    return true;
}

/* In a compressed table, a high byte stands for two common letters. Plain Cyrillic has no a to z.
 */
static bool looks_compressed(const struct buffer *text)
{
    size_t high = 0;
    size_t small = 0;
    for (size_t i = 0; i < text->size; i++) {
        high += text->bytes[i] >= 0x80;
        small += text->bytes[i] >= 'a' && text->bytes[i] <= 'z';
    }
    return high * 100 >= text->size * 20 && small * 100 >= text->size * 12;
}

static bool gather(struct text_job *job)
{
    struct reader *in = &job->in;
    reader_seek(in, 0);
    unsigned first = read_u16(in);
    bool has_escapes = false;
    for (unsigned at = 0; at < first; at += 2) {
        reader_seek(in, at);
        uint64_t start = read_u16(in);
        reader_seek(in, start);
        /* The last offset may only mark the end. */
        bool is_end_mark = at + 2 == first && start == in->size;
        for (uint8_t byte; !is_end_mark && (byte = read_u8(in)) != 0;) {
            has_escapes |= byte == ACCENT_ESCAPE;
            text_append_unit(job, byte, 1, NULL);
        }
        if (!reader_check(in, "a string") || !text_end_message(job, in->position - start))
            return false;
    }
    if (has_escapes || looks_compressed(&job->value))
        return fail_unsupported(job->error, NO_OFFSET,
                                "its strings are compressed; check the text that it was made from");
    return text_add_encoded(job, NULL);
}

const struct text_kind kind_westwood_table = {"Westwood string table", NULL, true, probe, gather};
