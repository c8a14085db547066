/* expat, within limits, for XML files and for the XML inside spreadsheets. */
#pragma once

#include <expat.h>

#include "translations/text_job.h"

#define LIMIT_XML_MIB 12 /* for the tag at hand, and for all names and entities */

/* Set the first four fields. A handler stops the parser by setting the job's error. */
struct xml_parser {
    struct text_job *job;
    void (*on_start)(struct xml_parser *xml, const char *name, const char **attributes);
    void (*on_end)(struct xml_parser *xml, const char *name);
    void (*on_text)(struct xml_parser *xml, const char *text, size_t size);

    XML_Parser expat;
    size_t depth;
};

/* Parses the job's text, which is UTF-8 by now, whatever it declares. */
bool xml_parse_text(struct xml_parser *xml);

/* Parses a file inside a spreadsheet. Names come without their prefixes. */
bool xml_parse_source(struct xml_parser *xml, struct source *source);

size_t xml_line(const struct xml_parser *xml);

/* The value of the attribute of that name, with any prefix, or "". */
const char *xml_attribute(const char **attributes, const char *name);
