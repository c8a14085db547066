#include "text/game_text.h"

#include <errno.h>
#include <strings.h>
#include <unistr.h>

#include "base/numbers.h"
#include "text/text_file.h"
#include "text/text_kinds.h"

typedef bool gatherer(const struct text_job *job);

static const char name_characters[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.:";

struct encoding_name {
    char text[48];
};

bool text_job_add(const struct text_job *job, struct buffer *value, size_t line)
{
    if (!buffer_ok(value, job->error))
        return false;
    if (value->size > 0 && u8_check(value->bytes, value->size))
        return fail_input(job->error, "the escapes in line %zu are not UTF-8", line);
    character_set_add(job->set, value->bytes, value->size, job->path, line);
    value->size = 0;
    return true;
}

static bool gather_plain(const struct text_job *job)
{
    character_set_add(job->set, (const uint8_t *)job->text, (size_t)(job->end - job->text),
                      job->path, 1);
    return true;
}

/* Many an INI file and many a line of dialogue begin with a bracket too. */
static bool gather_json_or_plain(const struct text_job *job)
{
    return is_json(job) ? gather_json(job) : gather_plain(job);
}

static gatherer *kind_by_name(const char *path)
{
    static const struct {
        const char *ending;
        gatherer *gather;
    } kinds[] = {
        {".po", gather_po},     {".pot", gather_po},
        {".json", gather_json}, {".xml", gather_xml},
        {".xlf", gather_xml},   {".xliff", gather_xml},
        {".resx", gather_xml},  {".properties", gather_properties},
        {".csv", gather_csv},   {".tsv", gather_csv},
    };
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(kinds); i++)
        if (strcasecmp(ending, kinds[i].ending) == 0)
            return kinds[i].gather;
    return NULL;
}

static gatherer *kind_by_content(const char *text)
{
    text += strspn(text, " \t\n");
    if (strncmp(text, "<?xml", strlen("<?xml")) == 0)
        return gather_xml;
    if (*text == '{' || *text == '[')
        return gather_json_or_plain;
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    bool starts_entry = strncmp(text, "msgid \"", strlen("msgid \"")) == 0 ||
                        strncmp(text, "msgctxt \"", strlen("msgctxt \"")) == 0;
    return starts_entry ? gather_po : gather_plain;
}

/* The name after `key`, if that comes before `end`. */
static struct encoding_name name_after(const char *text, const char *end, const char *key)
{
    struct encoding_name name = {""};
    const char *at = end ? memmem(text, (size_t)(end - text), key, strlen(key)) : NULL;
    if (at) {
        at += strlen(key);
        at += strspn(at, " =\"'");
        memcpy(name.text, at, min_u64(strspn(at, name_characters), sizeof name.text - 1));
    }
    return name;
}

/* What an XML declaration or a gettext header says, in a file that has not been decoded yet. */
static struct encoding_name declared_encoding(const char *bytes)
{
    const char *start = bytes + strspn(bytes, " \t\r\n");
    const char *header = strcasestr(bytes, "\"Content-Type:");
    struct encoding_name name = {""};
    if (strncmp(start, "<?xml", strlen("<?xml")) == 0)
        name = name_after(start, strstr(start, "?>"), "encoding");
    else if (header && strstr(bytes, "msgstr"))
        name = name_after(header, strstr(header, "\\n"), "charset");
    /* A template's placeholder is no encoding, and what reads byte by byte is no UTF-16. */
    if (strcmp(name.text, "CHARSET") == 0 ||
        strncasecmp(name.text, "UTF-16", strlen("UTF-16")) == 0)
        name.text[0] = '\0';
    return name;
}

/* The user's word counts above the file's, unless the file says UTF-8 and is. */
static bool decode(struct character_set *set, struct buffer *text, const char *path,
                   const char *encoding, struct error *error)
{
    struct encoding_name declared = declared_encoding(buffer_string(text));
    bool is_utf8 = !u8_check(text->bytes, text->size);
    if (declared.text[0] && (!encoding || (is_utf8 && strcasecmp(declared.text, "UTF-8") == 0)))
        encoding = declared.text;
    if (!text_file_decode(text, encoding, error))
        return false;
    const uint8_t *bad = u8_check(text->bytes, text->size);
    /* As Java reads them. */
    if (bad && kind_by_name(path) == gather_properties) {
        set->latin1_file = path;
        return text_file_decode(text, "ISO-8859-1", error);
    }
    return !bad || fail_encoding(error, "line %zu is not UTF-8",
                                 text_file_line_at(text, (size_t)(bad - text->bytes)));
}

bool game_text_gather(struct character_set *set, const char *path, const char *encoding,
                      struct error *error)
{
    struct buffer text = {0};
    struct error cause = {0};
    if (text_file_load(path, &text, &cause) && decode(set, &text, path, encoding, &cause)) {
        const char *start = buffer_string(&text);
        struct text_job job = {
            .text = start, .end = start + text.size, .path = path, .set = set, .error = &cause};
        gatherer *gather = kind_by_name(path);
        (gather ? gather : kind_by_content(start))(&job);
    }
    buffer_free(&text);
    if (cause.code == EILSEQ)
        return fail_encoding(error,
                             "%s; name its code page with --encoding, such as --encoding CP1252",
                             cause.cause);
    if (cause.kind != ERROR_NONE)
        return fail_with(error, &cause);
    return !set->failed || fail_memory(error);
}
