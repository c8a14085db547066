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
        line += job->text[at] == '\n';
    return fail_input(job->error, "line %zu is not valid YAML: %s", line, parser->problem);
}

/* Paradox's games call their lines `key:0 "text"` YAML, which a true parser cuts at a #. */
static bool read_paradox(struct text_job *job)
{
    bool ok = true;
    for (struct text_line line = {0}; ok && text_next_line(job, &line);) {
        size_t size = (size_t)(line.end - line.at);
        const char *first = *line.at == '#' ? NULL : memchr(line.at, '"', size);
        const char *last = first ? memrchr(line.at, '"', size) : NULL;
        if (first && !text_append_unescaped(job, first + 1, last > first ? last : line.end))
            return fail_input(job->error, "line %zu has a malformed \\u", line.number);
        ok = text_add(job, line.number);
    }
    return ok;
}

static bool is_paradox(const struct text_job *job)
{
    struct text_line line = {0};
    while (text_next_line(job, &line) && (line.at == line.end || *line.at == '#'))
        continue;
    return line.at && starts_with(line.at, "l_") &&
           (strstr(line.at, ":0 \"") || strstr(line.at, ":1 \""));
}

static bool gather(struct text_job *job)
{
    if (is_paradox(job))
        return read_paradox(job);
    struct key root = key_of_root(job);
    bool shows_all = !text_has_ending(job, " .msyt ");
    struct yaml_reader reader = {job, {{root, root, shows_all, shows_all}}};
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return fail_memory(job->error);
    yaml_parser_set_input_string(&parser, (const uint8_t *)job->text,
                                 (size_t)(job->end - job->text));
    bool ok = true;
    for (bool is_over = false; ok && !is_over;) {
        yaml_event_t event;
        ok = yaml_parser_parse(&parser, &event) ? take_event(&reader, &event)
                                                : fail_syntax(job, &parser);
        is_over = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    if (reader.has_lost_alias)
        text_notice(job,
                    "an alias under the chosen key is not followed; name its anchor's key too");
    return ok;
}

const struct text_kind kind_yaml = {"YAML", " .yml .yaml .msyt ", .gather = gather};
