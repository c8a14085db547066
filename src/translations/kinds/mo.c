/* A compiled gettext catalogue shows its translations. The one of the empty original is its header.
 */
#include "translations/decoding.h"

static bool probe(struct text_job *job)
{
    job->in.big_endian = reader_has_tag(&job->in, 0, "\x95\x04\x12\xDE");
    return job->in.big_endian || reader_has_tag(&job->in, 0, "\xDE\x12\x04\x95");
}

/* Zeros separate the plural forms. */
static bool append_string(struct text_job *job, struct reader *table)
{
    struct reader *in = &job->in;
    uint32_t size = read_u32(table);
    reader_seek(in, read_u32(table));
    for (uint32_t i = 0; i < size && reader_ok(in); i++) {
        uint8_t byte = read_u8(in);
        text_append_unit(job, byte, 1, NULL);
    }
    return reader_check(table, "the table of translations") && reader_check(in, "a translation") &&
           text_end_message(job, size);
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
    return reader_check(in, "the header") &&
           text_add_encoded(job, *charset.text ? charset.text : NULL);
}

const struct text_kind kind_mo = {"gettext .mo", " .mo .gmo ", true, probe, gather};
