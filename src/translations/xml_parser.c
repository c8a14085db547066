/* Without this, expat's header hides its guard against entities that expand. */
#define XML_DTD
#include "translations/xml_parser.h"

#include <malloc.h>

#include "base/limits.h"

#define CHUNK (256 * KIB)

/* expat's allocator takes no context. */
static _Thread_local size_t allocated;

static void *limited_realloc(void *old, size_t size)
{
    size_t old_size = malloc_usable_size(old);
    void *memory =
        allocated - old_size + size <= LIMIT_XML_MIB * MIB ? realloc(old, size + !size) : NULL;
    if (memory)
        allocated += malloc_usable_size(memory) - old_size;
    return memory;
}

static void *limited_malloc(size_t size)
{
    return limited_realloc(NULL, size);
}

static void limited_free(void *memory)
{
    allocated -= malloc_usable_size(memory);
    free(memory);
}

size_t xml_line(const struct xml_parser *xml)
{
    return XML_GetCurrentLineNumber(xml->expat);
}

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(without_prefix(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static bool goes_on(struct xml_parser *xml)
{
    if (xml->job->error->kind != ERROR_NONE)
        XML_StopParser(xml->expat, XML_FALSE);
    return xml->job->error->kind == ERROR_NONE;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct xml_parser *xml = context;
    if (++xml->depth > LIMIT_TEXT_DEPTH)
        text_check_depth(xml->job, xml->depth, xml_line(xml));
    if (goes_on(xml))
        xml->on_start(xml, xml->job->text ? name : without_prefix(name), attributes);
}

static void on_end(void *context, const char *name)
{
    struct xml_parser *xml = context;
    if (goes_on(xml))
        xml->on_end(xml, xml->job->text ? name : without_prefix(name));
    xml->depth--;
}

static void on_text(void *context, const char *text, int size)
{
    struct xml_parser *xml = context;
    if (goes_on(xml))
        xml->on_text(xml, text, (size_t)size);
}

static void on_unknown_entity(void *context, const char *name, int is_in_dtd)
{
    struct xml_parser *xml = context;
    (void)name;
    if (!is_in_dtd)
        fail_input(xml->job->error,
                   "line %zu uses an entity from another file; write the characters themselves",
                   xml_line(xml));
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base,
                              const char *system_id, const char *public_id)
{
    (void)context, (void)base, (void)system_id, (void)public_id;
    on_unknown_entity(XML_GetUserData(parser), "", false);
    return XML_STATUS_ERROR;
}

static bool fail_syntax(struct xml_parser *xml)
{
    struct error *error = xml->job->error;
    enum XML_Error code = XML_GetErrorCode(xml->expat);
    if (code == XML_ERROR_NO_MEMORY)
        return fail_input(error, "at line %zu, one tag or all names exceed the limit of %d MiB",
                          xml_line(xml), LIMIT_XML_MIB);
    return fail_input(error, "line %zu is not valid XML: %s", xml_line(xml), XML_ErrorString(code));
}

/* The bytes are the job's text if there is no source. */
static bool parse(struct xml_parser *xml, struct source *source, uint64_t size)
{
    static const XML_Memory_Handling_Suite memory = {limited_malloc, limited_realloc, limited_free};
    struct text_job *job = xml->job;
    xml->depth = 0;
    xml->expat = XML_ParserCreate_MM(source ? NULL : "UTF-8", &memory, NULL);
    if (!xml->expat)
        return fail_memory(job->error);
    XML_SetUserData(xml->expat, xml);
    XML_SetElementHandler(xml->expat, on_start, on_end);
    XML_SetCharacterDataHandler(xml->expat, on_text);
    XML_SetSkippedEntityHandler(xml->expat, on_unknown_entity);
    XML_SetExternalEntityRefHandler(xml->expat, on_external_entity);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(xml->expat, 1.5F);
    for (uint64_t at = 0; at <= size && job->error->kind == ERROR_NONE; at += CHUNK) {
        size_t count = bytes_before(size, at, CHUNK);
        void *room = XML_GetBuffer(xml->expat, CHUNK);
        if (room && source)
            source_read(source, at, room, count, job->error);
        else if (room)
            memcpy(room, job->text + at, count);
        if (job->error->kind == ERROR_NONE &&
            (!room || XML_ParseBuffer(xml->expat, (int)count, count < CHUNK) != XML_STATUS_OK))
            fail_syntax(xml);
    }
    XML_ParserFree(xml->expat);
    return job->error->kind == ERROR_NONE;
}

bool xml_parse_text(struct xml_parser *xml)
{
    return parse(xml, NULL, (uint64_t)(xml->job->end - xml->job->text));
}

bool xml_parse_source(struct xml_parser *xml, struct source *source)
{
    return parse(xml, source, source->size);
}
