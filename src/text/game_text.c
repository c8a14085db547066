#include "text/game_text.h"

#include <errno.h>
#include <unistr.h>

#include "text/text_file.h"

bool game_text_gather(struct character_set *set, const char *path, const char *encoding,
                      struct error *error)
{
    struct buffer text = {0};
    struct error cause = {0};
    if (text_file_load(path, &text, &cause) && text_file_decode(&text, encoding, &cause)) {
        const uint8_t *bad = u8_check(text.bytes, text.size);
        if (bad)
            fail_system(&cause, EILSEQ, "line %zu is not UTF-8",
                        text_file_line_at(&text, (size_t)(bad - text.bytes)));
        else
            character_set_add(set, text.bytes, text.size, path, 1);
    }
    buffer_free(&text);
    if (cause.code == EILSEQ)
        return fail_system(error, EILSEQ,
                           "%s; name its code page with --encoding, such as --encoding CP1252",
                           cause.cause);
    if (cause.kind != ERROR_NONE)
        return fail_with(error, &cause);
    return !set->failed || fail_memory(error);
}
