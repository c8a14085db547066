/* check-rules FILE...: says of each file whether it keeps the rules of the games' loaders. */
#include <stdio.h>

#include "loader_rules/rules.h"
#include "text/text_file.h"

static bool check_file(const char *path)
{
    struct buffer bytes = {0};
    struct error error = {0};
    struct verdict verdict = {0};
    if (text_file_load(path, &bytes, &error))
        verdict = rules_check(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    const char *fault = error.kind != ERROR_NONE ? error.cause : verdict.fault;
    if (!*fault && verdict.files == 0)
        fault = "no rules know this format";
    if (*fault)
        fprintf(stderr, "%s: %s\n", path, fault);
    else
        printf("%s: %u files, of which %u fonts, keep the rules\n", path, verdict.files,
               verdict.fonts);
    return !*fault;
}

int main(int count, char **words)
{
    bool ok = count > 1;
    if (!ok)
        fputs("usage: check-rules FILE...\n", stderr);
    for (int i = 1; i < count; i++)
        ok &= check_file(words[i]);
    return ok ? 0 : 1;
}
