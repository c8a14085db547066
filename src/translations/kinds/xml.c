/*
 * XML shows its text, and those attributes that hold words rather than identifiers. XLIFF and Qt's
 * files show each translation or, where that is empty, its source.
 */
#include "translations/xml_parser.h"

enum dialect {
    DIALECT_UNKNOWN, /* before the root element */
    DIALECT_PLAIN,
    DIALECT_ANDROID,
    DIALECT_RESX,
    DIALECT_PLIST,
    DIALECT_BILINGUAL
};

struct xml_reader {
    struct xml_parser xml;
    enum dialect dialect;
    struct buffer text; /* since the last tag */
    size_t text_line;
    size_t hidden_depth; /* how many open elements, from the first that the game never shows */
    bool is_in_source;
    bool is_in_target;
    struct buffer source; /* of the unit at hand, until a translation turns up */
    size_t source_line;
};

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

static void add(struct text_job *job, struct buffer *text, size_t line, bool is_source)
{
    job->is_untranslated = is_source;
    if (buffer_ok(text, job->error))
        text_add_bytes(job, text->bytes, text->size, line);
    text->size = 0;
}

static void end_text(struct xml_reader *reader)
{
    struct text_job *job = reader->xml.job;
    const char *text = buffer_string(&reader->text);
    if (reader->hidden_depth > 0 || strspn(text, " \t\n") == reader->text.size) {
        /* It is not shown, or is indentation. */
    } else if (reader->dialect == DIALECT_ANDROID) {
        if (!text_append_unescaped(job, text, text + reader->text.size))
            fail_input(job->error, "line %zu has a malformed \\u", reader->text_line);
        text_add(job, reader->text_line);
    } else if (reader->dialect != DIALECT_BILINGUAL || reader->is_in_target) {
        reader->source.size = 0;
        add(job, &reader->text, reader->text_line, false);
    } else if (reader->is_in_source) {
        if (reader->source.size == 0)
            reader->source_line = reader->text_line;
        buffer_append(&reader->source, text, reader->text.size);
    }
    buffer_ok(&reader->text, job->error);
    reader->text.size = 0;
}

static void note_part(struct xml_reader *reader, const char *name, bool is_inside)
{
    if (is_one_of(name, " source "))
        reader->is_in_source = is_inside;
    else if (is_one_of(name, " target translation "))
        reader->is_in_target = is_inside;
}

static enum dialect dialect_of(const struct text_job *job, const char *root)
{
    if (is_one_of(root, " xliff TS "))
        return DIALECT_BILINGUAL;
    if (strcmp(root, "plist") == 0)
        return DIALECT_PLIST;
    if (text_has_ending(job, " .resx "))
        return DIALECT_RESX;
    return strcmp(root, "resources") == 0 ? DIALECT_ANDROID : DIALECT_PLAIN;
}

static bool is_hidden(struct xml_reader *reader, const char *name, const char **attributes)
{
    if (reader->dialect != DIALECT_BILINGUAL)
        return (reader->dialect == DIALECT_RESX && strcmp(name, "comment") == 0) ||
               (reader->dialect == DIALECT_PLIST && strcmp(name, "key") == 0);
    /* Qt keeps messages that have left the program, and their source goes with them. */
    bool has_left = strcmp(name, "translation") == 0 &&
                    is_one_of(xml_attribute(attributes, "type"), " vanished obsolete ");
    if (has_left)
        reader->source.size = 0;
    return has_left || is_one_of(name, " alt-trans matches mtc:matches ");
}

static void on_start(struct xml_parser *xml, const char *name, const char **attributes)
{
    struct xml_reader *reader = CONTAINER_OF(xml, struct xml_reader, xml);
    end_text(reader);
    if (reader->dialect == DIALECT_UNKNOWN)
        reader->dialect = dialect_of(xml->job, name);
    if (reader->hidden_depth > 0 || is_hidden(reader, name, attributes)) {
        reader->hidden_depth++;
        return;
    }
    note_part(reader, name, true);
    for (; *attributes; attributes += 2) {
        if (xml->depth <= 2 && is_one_of(attributes[0], " target-language trgLang language "))
            text_declare_language(xml->job, attributes[1]);
        if (reader->dialect != DIALECT_BILINGUAL && holds_words(attributes[0], attributes[1]))
            text_add_bytes(xml->job, attributes[1], strlen(attributes[1]), xml_line(xml));
    }
}

static void on_end(struct xml_parser *xml, const char *name)
{
    struct xml_reader *reader = CONTAINER_OF(xml, struct xml_reader, xml);
    end_text(reader);
    if (reader->hidden_depth > 0) {
        reader->hidden_depth--;
        return;
    }
    note_part(reader, name, false);
    if (reader->source.size > 0 && is_one_of(name, " trans-unit segment ignorable message "))
        add(xml->job, &reader->source, reader->source_line, true);
}

static void on_text(struct xml_parser *xml, const char *text, size_t size)
{
    struct xml_reader *reader = CONTAINER_OF(xml, struct xml_reader, xml);
    if (reader->text.size == 0)
        reader->text_line = xml_line(xml);
    if (size == 1 && *text == '\n' && XML_GetCurrentByteCount(xml->expat) > 1)
        buffer_append_char(&reader->text, ESCAPED_CONTROL);
    else
        buffer_append(&reader->text, text, size);
}

static bool probe(struct text_job *job)
{
    return starts_with(job->text + strspn(job->text, " \t\n"), "<?xml");
}

static bool gather(struct text_job *job)
{
    struct xml_reader reader = {.xml = {job, on_start, on_end, on_text}};
    bool ok = xml_parse_text(&reader.xml);
    buffer_free(&reader.text);
    buffer_free(&reader.source);
    return ok;
}

const struct text_kind kind_xml = {"XML", " .xml .xlf .xliff .resx ", .probe = probe,
                                   .gather = gather};
