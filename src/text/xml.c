/*
 * XML shows its text, and those attributes that hold words rather than identifiers. XLIFF and Qt's
 * files show each translation or, where that is empty, its source.
 */
#include <expat.h>

#include "text/text_kinds.h"

enum dialect {
    DIALECT_UNKNOWN, /* before the root element */
    DIALECT_PLAIN,
    DIALECT_ANDROID,
    DIALECT_BILINGUAL
};

struct xml_reader {
    const struct text_job *job;
    XML_Parser parser;
    enum dialect dialect;
    struct buffer text; /* since the last tag */
    size_t text_line;
    bool is_in_source;
    bool is_in_target;
    struct buffer source; /* of the unit at hand, until a translation turns up */
    size_t source_line;
};

/* `words` has a space before and after each. */
static bool is_one_of(const char *name, const char *words)
{
    size_t size = strlen(name);
    for (const char *at = words; (at = strcasestr(at, name)); at++)
        if (at[-1] == ' ' && at[size] == ' ')
            return true;
    return false;
}

static bool holds_words(const char *name, const char *value)
{
    if (is_one_of(name, " text value label title caption string translation tooltip description "))
        return true;
    if (strchr(name, ':') || is_one_of(name, " id key xmlns comment note "))
        return false;
    for (; *value; value++)
        if (*value == ' ' || (uint8_t)*value >= 0x80)
            return true;
    return false;
}

static void add(struct xml_reader *reader, struct buffer *text, size_t line)
{
    if (!text_job_add(reader->job, text, line))
        XML_StopParser(reader->parser, XML_FALSE);
}

static void add_android_text(struct xml_reader *reader, const char *text)
{
    struct buffer plain = {0};
    if (!unescape_java(&plain, text, text + reader->text.size))
        fail_input(reader->job->error, "line %zu has a malformed \\u", reader->text_line);
    add(reader, &plain, reader->text_line);
    buffer_free(&plain);
}

static void end_text(struct xml_reader *reader)
{
    const char *text = buffer_string(&reader->text);
    if (strspn(text, " \t\n") == reader->text.size) {
        /* It is indentation. */
    } else if (reader->dialect == DIALECT_ANDROID) {
        add_android_text(reader, text);
    } else if (reader->dialect == DIALECT_PLAIN || reader->is_in_target) {
        reader->source.size = 0;
        add(reader, &reader->text, reader->text_line);
    } else if (reader->is_in_source) {
        if (reader->source.size == 0)
            reader->source_line = reader->text_line;
        buffer_append(&reader->source, text, reader->text.size);
    }
    reader->text.size = 0;
}

static void note_part(struct xml_reader *reader, const char *name, bool is_inside)
{
    if (is_one_of(name, " source "))
        reader->is_in_source = is_inside;
    else if (is_one_of(name, " target translation "))
        reader->is_in_target = is_inside;
}

static enum dialect dialect_of(const char *root)
{
    if (is_one_of(root, " xliff TS "))
        return DIALECT_BILINGUAL;
    return strcmp(root, "resources") == 0 ? DIALECT_ANDROID : DIALECT_PLAIN;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct xml_reader *reader = context;
    end_text(reader);
    if (reader->dialect == DIALECT_UNKNOWN)
        reader->dialect = dialect_of(name);
    note_part(reader, name, true);
    for (; reader->dialect != DIALECT_BILINGUAL && *attributes; attributes += 2) {
        if (!holds_words(attributes[0], attributes[1]))
            continue;
        buffer_append_string(&reader->text, attributes[1]);
        add(reader, &reader->text, XML_GetCurrentLineNumber(reader->parser));
    }
}

static void on_end(void *context, const char *name)
{
    struct xml_reader *reader = context;
    end_text(reader);
    note_part(reader, name, false);
    if (is_one_of(name, " trans-unit segment message "))
        add(reader, &reader->source, reader->source_line);
}

static void on_text(void *context, const char *text, int size)
{
    struct xml_reader *reader = context;
    if (reader->text.size == 0)
        reader->text_line = XML_GetCurrentLineNumber(reader->parser);
    if (size == 1 && *text == '\n' && XML_GetCurrentByteCount(reader->parser) > 1)
        buffer_append_char(&reader->text, ESCAPED_CONTROL);
    else
        buffer_append(&reader->text, text, (size_t)size);
}

static void fail_entity(struct xml_reader *reader)
{
    fail_input(reader->job->error,
               "line %lu uses an entity from another file; write the characters themselves",
               XML_GetCurrentLineNumber(reader->parser));
    XML_StopParser(reader->parser, XML_FALSE);
}

static void on_unknown_entity(void *context, const char *name, int is_in_dtd)
{
    (void)name;
    if (!is_in_dtd)
        fail_entity(context);
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base,
                              const char *system_id, const char *public_id)
{
    (void)context, (void)base, (void)system_id, (void)public_id;
    fail_entity(XML_GetUserData(parser));
    return XML_STATUS_ERROR;
}

bool gather_xml(const struct text_job *job)
{
    /* The text is UTF-8 by now, whatever it declares. */
    struct xml_reader reader = {.job = job, .parser = XML_ParserCreate("UTF-8")};
    if (!reader.parser)
        return fail_memory(job->error);
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetSkippedEntityHandler(reader.parser, on_unknown_entity);
    XML_SetExternalEntityRefHandler(reader.parser, on_external_entity);
    if (XML_Parse(reader.parser, job->text, (int)(job->end - job->text), XML_TRUE) != XML_STATUS_OK)
        fail_input(job->error, "line %lu is not valid XML: %s",
                   XML_GetCurrentLineNumber(reader.parser),
                   XML_ErrorString(XML_GetErrorCode(reader.parser)));
    bool ok = buffer_ok(&reader.text, job->error) && job->error->kind == ERROR_NONE;
    XML_ParserFree(reader.parser);
    buffer_free(&reader.text);
    buffer_free(&reader.source);
    return ok;
}
