/* A spreadsheet's file, which is a zip of XML files. */
#pragma once

#include "model/document.h"
#include "translations/xml_parser.h"

struct workbook {
    struct document zip;
    struct cache *cache;
    uint64_t xml_bytes; /* of the parts that were read, unpacked */
};

/* Close it whatever the outcome. */
bool workbook_open(struct workbook *book, struct text_job *job);
void workbook_close(struct workbook *book);

/* The item of the zip's directory at a path, or NO_ITEM. */
uint32_t workbook_find(const struct workbook *book, const char *path);
bool workbook_parse(struct workbook *book, uint32_t item, struct xml_parser *xml);
