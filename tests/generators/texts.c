#include "generators/texts.h"

#include <unistr.h>

#include "generators/packed_images.h"
#include "generators/packers.h"

static void put_utf16(struct blob *out, const char *text, unsigned mask)
{
    for (ucs4_t character; (text = (const char *)u8_next(&character, (const uint8_t *)text));)
        put(out, "2", character ^ mask);
}

static struct blob *repeat(const char *head, const char *item, int count, const char *tail)
{
    struct blob *out = blob_of(head, strlen(head));
    for (int i = 0; i < count; i++)
        put_text(out, item);
    put_text(out, tail);
    return out;
}

static struct blob *write_msbt(enum byte_order order, int count)
{
    struct blob *message = blob_new(order);
    put(message, "22222", 0x0E, 0, 3, 2, U'Ω');
    put_utf16(message, SHOWN_TEXT, 0);
    put(message, "2222", 0x0F, U'Ω', 0, 0);
    struct blob *out = blob_new(order);
    put_text(out, "MsgStdBn");
    put(out, "2211224", 0xFEFF, 0, 1, 3, 2, 0, 0);
    pad_to(out, 16);
    put_text(out, "LBL1");
    put(out, "444", 2, 0, 0);
    put_text(out, "Ω");
    pad_to(out, 16);
    put_text(out, "TXT2");
    put(out, "4444", 4 + count * (4 + here(message)), 0, 0, count);
    for (int i = 0; i < count; i++)
        put(out, "4", 4 + 4 * (int64_t)count + i * here(message));
    for (int i = 0; i < count; i++)
        put_blob(out, message);
    return out;
}

/* The count is a 16-bit number, so beyond it the messages get longer. */
static struct blob *write_bmg(enum byte_order order, int wanted)
{
    int count = min_int(wanted, 60000);
    struct blob *message = blob_new(order);
    put(message, "21122", 0x1A, 8, 0, 1, U'Ω');
    for (int i = 0; i < wanted / count; i++)
        put_utf16(message, SHOWN_TEXT, 0);
    put(message, "2", 0);
    struct blob *out = blob_new(order);
    put_text(out, "MESGbmg1");
    put(out, "441", 0, 2, 2);
    pad_to(out, 32);
    put_text(out, "INF1");
    put(out, "4224", 16 + 4 * (int64_t)count, count, 4, 0);
    for (int i = 0; i < count; i++)
        put(out, "4", i * here(message));
    put_text(out, "DAT1");
    put(out, "4", 8 + count * here(message));
    for (int i = 0; i < count; i++)
        put_blob(out, message);
    return out;
}

static struct blob *write_csf(int count)
{
    struct blob *out = BLOB(" FSC");
    put(out, "44444", 3, count, count, 0, 0);
    for (int i = 0; i < count; i++) {
        put_text(out, " LBL");
        put(out, "44", 1, (int64_t)strlen("Ω"));
        put_text(out, "ΩWRTS");
        put(out, "4", (int64_t)u8_mbsnlen((const uint8_t *)SHOWN_TEXT, strlen(SHOWN_TEXT)));
        put_utf16(out, SHOWN_TEXT, 0xFFFF);
        put(out, "4", (int64_t)strlen("Ω"));
        put_text(out, "Ω");
    }
    return out;
}

static struct blob *write_mo(enum byte_order order, int count)
{
    static const char header[] = "Project: Ω\nContent-Type: text/plain; charset=UTF-8\n";
    int64_t strings = 28 + 16 * ((int64_t)count + 1);
    struct blob *out = blob_new(order);
    put(out, "4444444", 0x950412DE, 0, count + 1, 28, 28 + 8 * ((int64_t)count + 1), 0, 0);
    for (int i = 0; i <= count; i++)
        put(out, "44", i > 0 ? (int64_t)strlen("Ω") : 0, strings);
    put(out, "44", sizeof header - 1, strings + 3);
    for (int i = 0; i < count; i++)
        put(out, "44", sizeof SHOWN_TEXT - 1,
            strings + 3 + (int64_t)sizeof header + i * (int64_t)sizeof SHOWN_TEXT);
    put_string(out, "Ω");
    put_string(out, header);
    for (int i = 0; i < count; i++)
        put_string(out, SHOWN_TEXT);
    return out;
}

static struct blob *write_westwood_table(int count)
{
    static const char message[] = "Za\xBE\xA2\x88\x86\r g\xA9\x98l\xA5";
    struct blob *out = blob_new(LITTLE);
    for (int i = 0; i < count; i++)
        put(out, "2", 2 * (int64_t)count + 40 * (int64_t)i);
    /* Without plain words beside them, so many accents would pass for compression. */
    for (int i = 0; i < count; i++) {
        put_text(out, message);
        put_string(out, "ZZZZZZZZZZZZZZZZZZZZZZZZZZ");
    }
    return out;
}

static struct blob *between(const char *head, const struct blob *middle, const char *tail)
{
    struct blob *out = blob_of(head, strlen(head));
    put_blob(out, middle);
    put_text(out, tail);
    return out;
}

struct blob *write_xlsx(const struct blob *rows, const struct blob *strings)
{
    return write_zip(ZIP_DEFLATED,
                     FILES({"xl/workbook.xml", BLOB("<workbook name='Ω'/>")},
                           {"xl/worksheets/sheet1.xml",
                            between("<worksheet><sheetData>", rows, "</sheetData></worksheet>")},
                           {"xl/sharedStrings.xml", between("<sst>", strings, "</sst>")}));
}

struct blob *write_ods(const struct blob *rows)
{
    return write_zip(ZIP_DEFLATED,
                     FILES({"content.xml", between("<office:body><table:table table:name='Ω'>",
                                                   rows, "</table:table></office:body>")}));
}

static const struct {
    const char *name;
    const char *head;
    const char *message;
    const char *tail;
} typed[] = {
    {"a.xml", "<r>", "<!--Ω--><s id='Ω'>Za&#380;ółć gęślą</s>\n", "</r>"},
    {"a.json", "[", "{\"Ω\": [\"Za\\u017Cółć gęślą\", 1]},\n", "0]"},
    {"a.po", "", "# Ω\nmsgid \"Ω\"\nmsgstr \"" SHOWN_TEXT "\"\n\n", ""},
    {"a.yml", "# Ω\n", "- Ω: \"Za\\u017Cółć gęślą\" # Ω\n", ""},
    {"a.msyt", "entries:\n", "- control: {kind: Ω}\n- text: " SHOWN_TEXT "\n", ""},
    {"a.properties", "", "# Ω\nΩ = Za\\u017Cółć gęślą\n", ""},
    {"a.strings", "", "/* Ω */\n\"Ω\" = \"Za\\U017Cółć gęślą\"; // Ω\n", ""},
    {"a.csv", "id,Ω\n", "Ω,\"" SHOWN_TEXT "\"\n", ""},
    {"a.ini", "[Ω]\n", "; Ω\nΩ = " SHOWN_TEXT "\n", ""},
    {"a.srt", "",
     "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<font face='Ω'>" SHOWN_TEXT "</font>\n\n", ""},
    {"a.ass", "[Script Info]\nTitle: Ω\n[Events]\n",
     "Dialogue: 0,0:00:01.00,0:00:02.00,Ω,,0,0,0,,{\\p1}m 0 0{\\p0\\fnΩ}" SHOWN_TEXT "\\N\n", ""},
    {"a.txt", "", SHOWN_TEXT "\n", ""},
};

static struct blob *write_workbook(const char *name, int count)
{
    if (strcmp(name, "a.ods") == 0)
        return write_ods(repeat("",
                                "<table:table-row><table:table-cell><office:annotation><text:p>Ω"
                                "</text:p></office:annotation><text:p>Zażółć<text:s/>gęślą</text:p>"
                                "</table:table-cell></table:table-row>",
                                count, ""));
    return write_xlsx(repeat("", "<row><c t='s'><v>0</v></c><c><f>Ω</f><v/></c></row>", count, ""),
                      repeat("",
                             "<si><r><t>Za_x017C_</t></r><t>ółć gęślą</t><rPh><t>Ω</t></rPh></si>",
                             count, ""));
}

const struct blob *write_text(const char *name, int count)
{
    for (size_t i = 0; i < COUNT_OF(typed); i++)
        if (strcmp(name, typed[i].name) == 0)
            return repeat(typed[i].head, typed[i].message, count, typed[i].tail);
    if (strcmp(name, "a.msbt") == 0)
        return write_msbt(BIG, count);
    if (strcmp(name, "a.msbt.zs") == 0)
        return pack_zstd(write_msbt(LITTLE, count));
    if (strcmp(name, "a.szs") == 0)
        return pack_yaz0(write_sarc(LITTLE, FILES({"in/a.msbt", write_msbt(LITTLE, count)})));
    if (strcmp(name, "a.bmg") == 0)
        return write_bmg(BIG, count);
    if (strcmp(name, "a.csf") == 0)
        return write_csf(count);
    if (strcmp(name, "a.mo") == 0)
        return write_mo(LITTLE, count);
    return strcmp(name, "a.eng") == 0 ? write_westwood_table(count) : write_workbook(name, count);
}

const struct file *write_texts(int count)
{
    struct file *files = scratch(COUNT_OF(text_names) + 1, sizeof *files);
    for (size_t i = 0; i < COUNT_OF(text_names); i++)
        files[i] = (struct file){text_names[i], write_text(text_names[i], count)};
    return files;
}
