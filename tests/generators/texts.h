/* Translators' files of every kind. */
#pragma once

#include "generators/archives.h"

/* What each file shows. All that it must not show has an Ω. */
#define SHOWN_TEXT "Zażółć gęślą"
#define SHOWN_CHARACTERS " Zaglóąćęłśż"

static const char *const text_names[] = {
    "a.msbt",       "a.msbt.zs", "a.szs", "a.bmg",  "a.csf", "a.mo",  "a.eng",
    "a.xlsx",       "a.ods",     "a.xml", "a.json", "a.po",  "a.yml", "a.msyt",
    "a.properties", "a.strings", "a.csv", "a.ini",  "a.srt", "a.ass", "a.txt"};

/* Each has `count` messages. The Westwood table is in CP852. */
const struct file *write_texts(int count);

/* Only the one of that name. */
const struct blob *write_text(const char *name, int count);

/* From the XML inside <sheetData> and <sst>, and inside <table:table>. */
struct blob *write_xlsx(const struct blob *rows, const struct blob *strings);
struct blob *write_ods(const struct blob *rows);
