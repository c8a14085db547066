/* The libFuzzer target for translators' files. The first byte picks the name and the options. */
#include <stdlib.h>

#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "generators/texts.h"
#include "text/recode.h"
#include "translations/translations.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What a table has encoded must decode again. */
static void try_recode(const uint8_t *data, size_t size)
{
    static const char *const pages[] = {"CP1250", "CP932", "UTF-16BE", "ISO-2022-JP"};
    const char *table = in_workspace("codes.tbl");
    save_in_workspace("codes.tbl", BLOB("80=ż\n8140=ą\n41=ł\n0A=x\n"));
    const char *page = data[0] & 4 ? table : pages[data[0] % COUNT_OF(pages)];
    struct buffer text = {0};
    struct buffer coded = {0};
    buffer_append(&text, data + 1, size - 1);
    recode(page, "UTF-8", &text, &coded, &(struct error){0});
    coded.size = 0;
    if (recode("UTF-8", page, &text, &coded, &(struct error){0}) && page == table) {
        text.size = 0;
        if (!recode(page, "UTF-8", &coded, &text, &(struct error){0}))
            abort();
    }
    buffer_free(&text);
    buffer_free(&coded);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {"Ω", "2"};
    if (size == 0)
        return 0;
    const char *name = text_names[data[0] % 32 % COUNT_OF(text_names)];
    save_in_workspace(name, file_of_input(data, size));
    struct translations texts = {data[0] & 32 ? "CP852" : NULL, columns,
                                 (size_t)(data[0] >> 6) % 3};
    translations_read(&texts, in_workspace(name));
    /* A refusal must say why, and a success must not have hidden one. */
    if (translations_finish(&texts) != (texts.errors.count == 0) ||
        !translations_language(&texts, NULL).tag)
        abort();
    translations_free(&texts);
    try_recode(data, size);
    remove_from_workspace(name);
    blobs_free();
    return 0;
}
