/* kerning.tsv: every pair, in file order. */
#include "views/view.h"

static void write_table(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    buffer_append_string(out, "first\tsecond\tadjust\tpair\n");
    for (uint32_t i = 0; i < font->pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[i];
        buffer_printf(out, "%04X\t%04X\t%d\t", pair->first, pair->second, pair->adjust);
        if (unicode_is_printable(pair->first_unicode) &&
            unicode_is_printable(pair->second_unicode)) {
            buffer_append_char(out, '\'');
            unicode_append(out, pair->first_unicode);
            unicode_append(out, pair->second_unicode);
            buffer_append_char(out, '\'');
        }
        buffer_append_char(out, '\n');
    }
}

const struct view view_kerning_table = {.write = write_table};
