/*
 * A gettext catalogue shows its translations. Where one is empty it shows the original, and so it
 * does for a fuzzy one, which is checked as well because it is about to be accepted.
 */
#include "translations/decoding.h"

enum field {
    FIELD_NONE,
    FIELD_CONTEXT,
    FIELD_ORIGINAL,
    FIELD_TRANSLATION
};

/* One field of an entry, with an LF for each line of the file that it spans. */
struct passage {
    struct buffer text;
    size_t first_line;
    size_t last_line;
    bool has_text;
};

struct po_entry {
    struct passage original;
    struct passage translation;
    enum field field;
    bool has_context;
    bool is_fuzzy;
    bool has_empty_form; /* of a plural */
};

static bool add_passage(struct text_job *job, struct passage *passage, bool is_original)
{
    job->is_untranslated = is_original;
    return buffer_ok(&passage->text, job->error) &&
           text_add_bytes(job, passage->text.bytes, passage->text.size, passage->first_line);
}

static bool finish_entry(struct text_job *job, struct po_entry *entry)
{
    struct passage *original = &entry->original;
    struct passage *translation = &entry->translation;
    bool is_header = !original->has_text && !entry->has_context;
    bool shows_original = entry->is_fuzzy || entry->has_empty_form || !translation->has_text;
    bool ok = is_header || ((!shows_original || add_passage(job, original, true)) &&
                            add_passage(job, translation, false));
    if (is_header) {
        const char *header = buffer_string(&translation->text);
        text_declare_language(job, header_value(header, header + strlen(header), "Language:").text);
    }
    original->text.size = translation->text.size = 0;
    *entry =
        (struct po_entry){.original.text = original->text, .translation.text = translation->text};
    return ok;
}

/* `at` is after the backslash. Returns where the escape ends. */
static const char *read_escape(struct buffer *out, const char *at)
{
    bool is_hex = *at == 'x';
    const char *digits = at + is_hex;
    size_t count = is_hex ? min_u64(strspn(digits, "0123456789abcdefABCDEF"), 2)
                          : min_u64(strspn(digits, "01234567"), 3);
    if (count == 0) {
        buffer_append_char(out, (char)(strchr("abfnrtv", *at) ? ESCAPED_CONTROL : *at));
        return at + 1;
    }
    char number[4] = "";
    memcpy(number, digits, count);
    char byte = (char)strtoul(number, NULL, is_hex ? 16 : 8);
    buffer_append_char(out, (char)(byte == '\n' ? ESCAPED_CONTROL : byte));
    return digits + count;
}

/* The quoted strings that fill the rest of a line. */
static bool read_strings(struct passage *passage, const char *at, const char *end, size_t line)
{
    if (passage->first_line == 0)
        passage->first_line = passage->last_line = line;
    for (; passage->last_line < line; passage->last_line++)
        buffer_append_char(&passage->text, '\n');
    while (*at == '"') {
        for (at++; at < end && *at != '"'; passage->has_text = true) {
            if (*at == '\\' && at + 1 < end)
                at = read_escape(&passage->text, at + 1);
            else
                buffer_append_char(&passage->text, *at++);
        }
        if (at == end)
            return false;
        at += 1 + strspn(at + 1, " \t");
    }
    return at == end || *at == '#';
}

static enum field field_named(const char *at)
{
    if (starts_with(at, "msgctxt"))
        return FIELD_CONTEXT;
    if (starts_with(at, "msgid"))
        return FIELD_ORIGINAL;
    return starts_with(at, "msgstr") ? FIELD_TRANSLATION : FIELD_NONE;
}

static bool read_line(struct text_job *job, struct po_entry *entry, const char *at, const char *end,
                      size_t line)
{
    enum field field = *at == '"' ? entry->field : field_named(at);
    if (entry->field == FIELD_TRANSLATION && field != FIELD_TRANSLATION &&
        !finish_entry(job, entry))
        return false;
    if (*at == '#') {
        if (at[1] == ',' && memmem(at, (size_t)(end - at), "fuzzy", strlen("fuzzy")))
            entry->is_fuzzy = true;
        else if (at[1] == '~') /* the flags were those of an obsolete entry */
            entry->is_fuzzy = false;
        return true;
    }
    if (starts_with(at, "domain"))
        return true;
    entry->has_empty_form |=
        *at != '"' && entry->field == FIELD_TRANSLATION && !entry->translation.has_text;
    entry->field = field;
    entry->has_context |= field == FIELD_CONTEXT;
    const char *quote = memchr(at, '"', (size_t)(end - at));
    struct passage *passage = field == FIELD_ORIGINAL ? &entry->original : &entry->translation;
    if (field != FIELD_NONE && quote &&
        (field == FIELD_CONTEXT || read_strings(passage, quote, end, line)))
        return true;
    return fail_input(job->error, "line %zu is not part of a gettext entry", line);
}

static bool probe(struct text_job *job)
{
    struct text_line line = {0};
    while (text_next_line(job, &line))
        if (line.at < line.end && *line.at != '#' && !starts_with(line.at, "domain \""))
            return starts_with(line.at, "msgid \"") || starts_with(line.at, "msgctxt \"");
    return false;
}

static bool gather(struct text_job *job)
{
    struct po_entry entry = {0};
    bool ok = true;
    for (struct text_line line = {0}; ok && text_next_line(job, &line);)
        ok = line.at == line.end || read_line(job, &entry, line.at, line.end, line.number);
    ok = ok && finish_entry(job, &entry);
    buffer_free(&entry.original.text);
    buffer_free(&entry.translation.text);
    return ok;
}

const struct text_kind kind_po = {"gettext", " .po .pot ", .probe = probe, .gather = gather};
