#include "translations/decoding.h"

#include <errno.h>
#include <strings.h>
#include <unistr.h>

#include "base/limits.h"
#include "base/patchwork.h"
#include "text/recode.h"
#include "text/text_file.h"

enum {
    SAMPLE = 4096,
    ESCAPE = 0x1B
};

struct header_value header_value(const char *text, const char *end, const char *key)
{
    static const char name_characters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.:";
    struct header_value name = {""};
    const char *at = end ? memmem(text, (size_t)(end - text), key, strlen(key)) : NULL;
    if (at) {
        at += strlen(key);
        at += strspn(at, " =\"'");
        memcpy(name.text, at, min_u64(strspn(at, name_characters), sizeof name.text - 1));
    }
    /* A template's placeholder is no encoding. */
    return strcmp(name.text, "CHARSET") == 0 ? (struct header_value){""} : name;
}

/* What an XML declaration or a gettext header says, in a file that has not been decoded yet. */
static struct header_value declared_encoding(const char *bytes)
{
    const char *start = bytes + strspn(bytes, " \t\r\n");
    const char *header = strcasestr(bytes, "\"Content-Type:");
    struct header_value name = {""};
    if (starts_with(start, "<?xml"))
        name = header_value(start, strstr(start, "?>"), "encoding");
    else if (header && strstr(bytes, "msgstr"))
        name = header_value(header, strstr(header, "\\n"), "charset");
    /* What reads byte by byte is no UTF-16. */
    if (strncasecmp(name.text, "UTF-16", strlen("UTF-16")) == 0)
        name.text[0] = '\0';
    return name;
}

/* A game's script may have a few control codes, and a dump of strings a zero after each. */
static bool looks_binary(const struct buffer *text)
{
    size_t size = min_u64(text->size, SAMPLE);
    size_t zeros = 0;
    size_t controls = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = text->bytes[i];
        zeros += byte == 0;
        controls += byte > 0 && byte < ' ' && (byte < '\t' || byte > '\r') && byte != ESCAPE;
    }
    return zeros > 0 ? controls * 100 > size || zeros * 3 > size : size > 16 && controls * 4 > size;
}

static bool fail_binary(struct text_job *job)
{
    return fail_input(job->error, "it is a binary file, of no kind that holds text for glyphfs; "
                                  "export its text with the game's own tools");
}

/* `fault` says what is wrong with the bytes, whose start is `sample`. */
static bool fail_with_advice(struct text_job *job, const struct buffer *sample, const char *fault)
{
    struct buffer pages = {0};
    suggest_encodings(sample, NULL, &pages);
    fail_encoding(job->error, "%s; name its code page with --encoding%s%s", fault,
                  pages.size > 0 ? ". These fit its bytes: " : "", buffer_string(&pages));
    buffer_free(&pages);
    return false;
}

/* Some lines from the first one that is not ASCII. */
static struct buffer take_sample(const struct buffer *bytes)
{
    size_t first = 0;
    while (first < bytes->size && bytes->bytes[first] < 0x80)
        first++;
    size_t start = first;
    while (start > 0 && first - start < 80 && bytes->bytes[start - 1] > ' ')
        start--;
    struct buffer sample = {0};
    if (first < bytes->size)
        buffer_append(&sample, bytes->bytes + start,
                      min_u64(bytes->size - start, 4 * (size_t)SAMPLE));
    return sample;
}

/* Nearly any bytes are valid in a single-byte page, so a wrong one shows only in the words. */
static void check_fit(struct text_job *job, const struct buffer *sample, const char *encoding)
{
    struct buffer pages = {0};
    if (suggest_encodings(sample, encoding, &pages))
        text_notice(job, "it does not read like %s; these fit its bytes better: %s", encoding,
                    buffer_string(&pages));
    buffer_free(&pages);
}

/* Only the user may name a file. */
static bool is_users_table(const struct text_job *job, const char *encoding)
{
    return encoding && encoding == job->texts->encoding && encoding_is_table(encoding);
}

static bool convert(struct text_job *job, struct buffer *text, const char *encoding)
{
    if (is_users_table(job, encoding)) {
        struct buffer coded = *text;
        *text = (struct buffer){0};
        bool ok = recode(encoding, "UTF-8", &coded, text, job->error) &&
                  text_file_decode(text, "UTF-8", job->error);
        buffer_free(&coded);
        return ok;
    }
    struct buffer sample = take_sample(text);
    struct error cause = {0};
    if (text_file_decode(text, encoding, &cause)) {
        const uint8_t *bad = u8_check(text->bytes, text->size);
        if (bad)
            fail_encoding(&cause, "line %zu is not UTF-8",
                          text_file_line_at(text, (size_t)(bad - text->bytes)));
    }
    if (cause.code == EILSEQ)
        fail_with_advice(job, &sample, cause.cause);
    else if (cause.kind != ERROR_NONE)
        fail_with(job->error, &cause);
    else if (encoding)
        check_fit(job, &sample, encoding);
    buffer_free(&sample);
    return cause.kind == ERROR_NONE;
}

bool text_load(struct text_job *job, struct source *content, const char *usual, struct buffer *text)
{
    if (!source_append_to(text, content, 0, content->size, job->error))
        return false;
    /* The user's word counts above the file's, unless the file says UTF-8 and is. */
    const char *encoding = job->texts->encoding;
    struct header_value declared = declared_encoding(buffer_string(text));
    bool is_utf8 = !u8_check(text->bytes, text->size);
    /* A folder may hold both kinds, and --encoding is then meant for the others. */
    if (is_utf8 && !job->is_named && !memchr(buffer_string(text), '\0', text->size))
        encoding = NULL;
    if (declared.text[0] && (!encoding || (is_utf8 && strcasecmp(declared.text, "UTF-8") == 0)))
        encoding = declared.text;

    const char *own = text_file_encoding(text, encoding);
    bool is_wide = own &&
                   (strcasestr(own, "16") || strcasestr(own, "32") || strcasestr(own, "UCS")) &&
                   strncasecmp(own, "U", 1) == 0;
    if (!is_wide && !is_users_table(job, own) && looks_binary(text))
        return fail_binary(job);
    if (!own && !is_utf8 && usual) {
        text_notice(job,
                    "it is not UTF-8, so it is read as %s, as is usual for its kind; "
                    "--encoding sets another",
                    usual);
        own = usual;
    }
    return convert(job, text, own) && (!looks_binary(text) || fail_binary(job));
}

bool text_end_message(struct text_job *job, uint64_t size)
{
    buffer_append_char(&job->value, '\n');
    /* Offsets may lead to one message many times. */
    job->message_bytes += size;
    return job->message_bytes <= job->in.size + 2 * MIB ||
           fail_limit(job->error, NO_OFFSET,
                      "its messages overlap by more than the limit of 2 MiB");
}

bool text_add_encoded(struct text_job *job, const char *stated)
{
    bool is_unicode = stated && strcasecmp(stated, "UTF-8") == 0;
    const char *encoding = job->texts->encoding && !is_unicode ? job->texts->encoding : stated;
    return buffer_ok(&job->value, job->error) &&
           convert(job, &job->value, encoding ? encoding : "UTF-8") && text_add(job, 1);
}
