/* The libFuzzer target for translators' files. The first byte picks the name and the options. */
#include <stdlib.h>

#include "fuzz/fuzz_file.h"
#include "generators/texts.h"
#include "translations/translations.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {"Ω", "2"};
    if (size == 0)
        return 0;
    const char *path =
        fuzz_file_save(text_names[data[0] % 32 % COUNT_OF(text_names)], data + 1, size - 1);
    struct translations texts = {data[0] & 32 ? "CP852" : NULL, columns,
                                 (size_t)(data[0] >> 6) % 3};
    translations_read(&texts, path);
    /* A refusal must say why, and a success must not have hidden one. */
    if (translations_finish(&texts) != (texts.errors.count == 0) ||
        !translations_language(&texts, NULL).tag)
        abort();
    translations_free(&texts);
    unlink(path);
    return 0;
}
