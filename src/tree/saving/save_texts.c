/* Saves of kerning.tsv and font.txt. */
#include "edits/table_reader.h"
#include "text/text_file.h"
#include "tree/saving/save.h"
#include "views/parts.h"

void save_kerning_table(struct save *save)
{
    if (!save->saved.parsed.replaces_pairs)
        return;
    overlay_put(&save->overlay, "", "kerning.tsv", save->order->bytes);
    record_pairs(&save->recording);
}

/* Appends the saved lines that are not as shown, and has the record forget their keys. */
static void append_changed_lines(struct save *save, struct buffer *saved, struct buffer *out)
{
    struct buffer shown = {0};
    view_font_text.write(&(struct view_request){save->shown.document, .error = save->error},
                         &shown);
    for (struct field_reader field = {.text = saved}; field_next(&field);) {
        if (!field.value)
            fail_input(save->error,
                       "line %u: write a key, a colon and a value, as in `line_height: 12`",
                       field.line);
        if (!field.value || font_key_is_derived(field.key) ||
            text_has_field(buffer_string(&shown), field.key, field.value))
            continue;
        const struct fact *known = record_find(&save->recording.record, FACT_FONT_LINE, field.key);
        struct fact fact = known ? *known : (struct fact){0};
        fact.shown = 0;
        if (known)
            record_add(&save->recording.record, fact);
        field_text(out, field.key, field.value);
    }
    buffer_free(&shown);
}

/* The shown file describes the rebuilt font, so only its changed lines join those in EDITS. */
void save_font_text(struct save *save)
{
    struct buffer saved = {0};
    struct buffer changed = {0};
    struct buffer merged = {0};
    buffer_append(&saved, save->order->bytes->bytes, save->order->bytes->size);
    if (buffer_ok(&saved, save->error) && text_file_decode(&saved, NULL, save->error))
        append_changed_lines(save, &saved, &changed);
    struct parsed_edits *before = &save->before.parsed;
    if (changed.size > 0 && edits_load_text(before, "font.txt")) {
        if (strchr(buffer_string(&before->bytes), '#'))
            save_set_aside(save, "", "font.txt");
        for (struct field_reader field = {.text = &before->bytes}; field_next(&field);)
            if (!text_has_field(buffer_string(&changed), field.key, NULL))
                field_text(&merged, field.key, field.value);
    }
    buffer_append(&merged, changed.bytes, changed.size);
    if (buffer_ok(&changed, save->error) && changed.size > 0)
        overlay_put(&save->overlay, "", "font.txt", &merged);
    buffer_free(&saved);
    buffer_free(&changed);
    buffer_free(&merged);
}
