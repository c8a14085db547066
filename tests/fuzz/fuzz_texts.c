/* The libFuzzer target for translators' files. The first byte picks the name and the options. */
#include <stdlib.h>

#include "fuzz/inputs.h"
#include "fuzz/workspace.h"
#include "generators/texts.h"
#include "translations/translations.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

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
    remove_from_workspace(name);
    blobs_free();
    return 0;
}
