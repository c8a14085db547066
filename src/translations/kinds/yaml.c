/* YAML shows its values. In an .msyt, which is an MSBT as YAML, only `text` and `options` do. */
#include <yaml.h>

#include "translations/text_job.h"

struct level {
    struct key key;       /* of the mapping or sequence itself */
    struct key value_key; /* of its next value */
    bool is_shown;
    bool shows_value;
    bool is_mapping;
    bool awaits_key;
};

struct yaml_reader {
    struct text_job *job;
    struct level levels[LIMIT_TEXT_DEPTH + 1];
    size_t depth;
    bool has_lost_alias;
};

static bool take_scalar(struct yaml_reader *reader, const yaml_event_t *event)
{
    struct text_job *job = reader->job;
    struct level *level = &reader->levels[reader->depth];
    const char *text = (const char *)event->data.scalar.value;
    yaml_scalar_style_t style = event->data.scalar.style;
    bool is_no_word = style == YAML_PLAIN_SCALAR_STYLE && is_one_of(text, " ~ null true false ");
    if (!level->awaits_key && (is_no_word || !level->shows_value))
        return true;
    buffer_append(&job->value, text, event->data.scalar.length);
    if (level->awaits_key) {
        level->shows_value = level->is_shown || is_one_of(text, " text options ");
        level->value_key = key_enter(job, level->key);
        return true;
    }
    /* Only a literal block has the file's own lines, from the one after its bar. */
    bool is_literal = style == YAML_LITERAL_SCALAR_STYLE;
    if (!is_literal)
        text_flatten(job);
    return key_add_value(job, level->value_key, event->start_mark.line + 1 + is_literal);
}

static bool take_event(struct yaml_reader *reader, const yaml_event_t *event)
{
    struct level *level = &reader->levels[reader->depth];
    bool ok = true;
    switch (event->type) {
    case YAML_MAPPING_START_EVENT:
    case YAML_SEQUENCE_START_EVENT:
        if (!text_check_depth(reader->job, reader->depth + 1, event->start_mark.line + 1))
            return false;
        bool is_mapping = event->type == YAML_MAPPING_START_EVENT;
        reader->levels[++reader->depth] =
            (struct level){level->value_key,   level->value_key, level->shows_value,
                           level->shows_value, is_mapping,       is_mapping};
        return true;
    case YAML_MAPPING_END_EVENT:
    case YAML_SEQUENCE_END_EVENT:
        level = &reader->levels[--reader->depth];
        break;
    case YAML_SCALAR_EVENT:
        ok = take_scalar(reader, event);
        break;
    case YAML_ALIAS_EVENT:
        reader->has_lost_alias |= level->value_key.is_chosen && !reader->levels[0].key.is_chosen;
        break;
    default:
        return true;
    }
    level->awaits_key = level->is_mapping && !level->awaits_key;
    return ok;
}

static bool fail_syntax(struct text_job *job, const yaml_parser_t *parser)
{
    if (parser->error == YAML_MEMORY_ERROR)
        return fail_memory(job->error);
    size_t line = parser->problem_mark.line + 1;
    for (size_t at = 0; parser->error == YAML_READER_ERROR && at < parser->problem_offset; at++)
        line += parser->input.string.start[at] == '\n';
    return fail_input(job->error, "line %zu is not valid YAML: %s", line, parser->problem);
}

/*
 * Quotation marks inside a value are not escaped, and # also starts its markup. So a comment
 * begins only where the marks before it are in pairs, and otherwise the last mark ends the value.
 */
static const char *find_paradox_end(const char *first, const char *end)
{
    const char *last = end;
    bool is_paired = false;
    for (const char *at = first; (at = find_unescaped(at + 1, end, "\"")) < end;) {
        size_t blanks = strspn(at + 1, " \t");
        last = at;
        is_paired = !is_paired;
        if (is_paired && blanks > 0 && at[1 + blanks] == '#')
            break;
    }
    return last;
}

/* Paradox's games call their lines `key:0 "text"` YAML, which a true parser cuts at a #. */
static bool read_paradox(struct text_job *job)
{
    bool ok = true;
    for (struct text_line line = {0}; ok && text_next_line(job, &line);) {
        const char *first = line.at + strcspn(line.at, "\"#\n");
        if (*first == '"' &&
            !text_append_unescaped(job, first + 1, find_paradox_end(first, line.end)))
            return fail_input(job->error, "line %zu has a malformed \\u", line.number);
        ok = text_add(job, line.number);
    }
    return ok;
}

static bool next_entry(const struct text_job *job, struct text_line *line)
{
    while (text_next_line(job, line))
        if (line->at < line->end && *line->at != '#')
            return true;
    return false;
}

/* It starts with a line such as `l_polish:`, and then has a value in quotes. */
static bool is_paradox(const struct text_job *job)
{
    struct text_line line = {0};
    if (!next_entry(job, &line) || !starts_with(line.at, "l_"))
        return false;
    const char *after = line.at + strcspn(line.at, ":\n");
    if (*after != ':' || !strchr("#\n", after[1 + strspn(after + 1, "0123456789 \t")]) ||
        !next_entry(job, &line))
        return false;
    after = line.at + strcspn(line.at, ":\n");
    return *after == ':' && after[1 + strspn(after + 1, "0123456789 \t")] == '"';
}

/* Without a reader, only the syntax is checked, and nothing is reported. */
static bool parse(struct yaml_reader *reader, const char *text, size_t size)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return reader && fail_memory(reader->job->error);
    yaml_parser_set_input_string(&parser, (const uint8_t *)text, size);
    bool ok = true;
    for (bool is_over = false; ok && !is_over;) {
        yaml_event_t event;
        ok = yaml_parser_parse(&parser, &event) ? !reader || take_event(reader, &event)
                                                : reader && fail_syntax(reader->job, &parser);
        /* The depth is limited only with a reader, and libyaml slows down as it grows. */
        is_over = event.type == YAML_STREAM_END_EVENT ||
                  (!reader && parser.flow_level > LIMIT_TEXT_DEPTH);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return ok;
}

static uint32_t escaped_unit(const char *at)
{
    char digits[5] = "";
    if (at[0] == '\\' && at[1] == 'u' && strspn(at + 2, "0123456789abcdefABCDEF") >= 4)
        memcpy(digits, at + 2, 4);
    return (uint32_t)strtoul(digits, NULL, 16);
}

/* JSON's way to escape an emoji, \ud83d\ude00, is common in YAML, but libyaml refuses it. */
static void join_surrogates(const struct text_job *job, struct buffer *joined)
{
    const size_t escape = strlen("\\ud83d");
    for (const char *at = job->text; at < job->end;) {
        uint32_t high = escaped_unit(at);
        uint32_t pair =
            high ? unicode_of_surrogates(high, escaped_unit(at + escape)) : NO_CHARACTER;
        size_t size = pair != NO_CHARACTER ? 2 * escape : 1 + (size_t)starts_with(at, "\\\\");
        if (pair != NO_CHARACTER)
            unicode_append(joined, pair);
        else
            buffer_append(joined, at, size);
        at += size;
    }
}

static bool gather(struct text_job *job)
{
    if (is_paradox(job))
        return read_paradox(job);
    struct key root = key_of_root(job);
    bool shows_all = !text_has_ending(job, " .msyt ");
    struct yaml_reader reader = {job, {{root, root, shows_all, shows_all}}};
    size_t size = (size_t)(job->end - job->text);
    struct buffer joined = {0};
    if (strcasestr(job->text, "\\ud") && !parse(NULL, job->text, size))
        join_surrogates(job, &joined);
    bool ok = buffer_ok(&joined, job->error) &&
              (joined.size > 0 ? parse(&reader, buffer_string(&joined), joined.size)
                               : parse(&reader, job->text, size));
    buffer_free(&joined);
    if (reader.has_lost_alias)
        text_notice(job,
                    "an alias under the chosen key is not followed; name its anchor's key too");
    return ok;
}

const struct text_kind kind_yaml = {"YAML", " .yml .yaml .msyt ", .gather = gather};
