#include "translations/text_job.h"

#include <stdio.h>
#include <strings.h>
#include <unistr.h>

#include "base/interrupt.h"
#include "base/limits.h"
#include "base/paths.h"
#include "translations/decoding.h"

#define KIND_ADDRESS(name) &kind_##name,
static const struct text_kind *const kinds[] = {TEXT_KINDS(KIND_ADDRESS)};

bool is_one_of(const char *name, const char *words)
{
    size_t size = strlen(name);
    for (const char *at = words; size > 0 && (at = strcasestr(at + 1, name));)
        if (at[-1] == ' ' && at[size] == ' ')
            return true;
    return false;
}

/* The name's ending, without the one of its compression and the ~2 of a repeated member. */
static struct path_name ending_of(const char *path, bool *is_packed)
{
    struct path_name name;
    snprintf(name.text, sizeof name.text, "%s", path_last_name(path));
    char *dot = strrchr(name.text, '.');
    *is_packed = dot && is_one_of(dot, " .gz .zs .zst .lz .cmp ");
    if (*is_packed) {
        *dot = '\0';
        dot = strrchr(name.text, '.');
    }
    struct path_name ending = {""};
    if (dot)
        memcpy(ending.text, dot, strcspn(dot, "~"));
    return ending;
}

bool text_has_ending(const struct text_job *job, const char *endings)
{
    return endings && is_one_of(ending_of(job->path, &(bool){0}).text, endings);
}

static const struct text_kind *kind_by_ending(const char *path, bool *is_packed)
{
    struct path_name ending = ending_of(path, is_packed);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i]->endings && is_one_of(ending.text, kinds[i]->endings))
            return kinds[i];
    return NULL;
}

bool text_may_be_packed(const char *name)
{
    bool is_packed;
    const struct text_kind *kind = kind_by_ending(name, &is_packed);
    return kind && (is_packed || kind->is_binary);
}

static const struct text_kind *kind_by_content(struct text_job *job, bool is_binary)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        reader_restart(&job->in);
        if (kinds[i]->is_binary == is_binary && kinds[i]->probe && kinds[i]->probe(job))
            return kinds[i];
    }
    return NULL;
}

static bool gather(struct text_job *job, const struct text_kind *kind)
{
    kind->gather(job);
    if (job->error->kind == ERROR_NONE && columns_finish(job))
        kind->gather(job);
    if (kind->is_binary)
        error_blame(job->error, kind->name);
    return job->error->kind == ERROR_NONE;
}

static bool read_text(struct text_job *job, struct source *content, const struct text_kind *kind)
{
    struct buffer text = {0};
    bool ok = text_load(job, content, kind ? kind->usual_encoding : NULL, &text);
    if (ok) {
        job->text = buffer_string(&text);
        job->end = job->text + text.size;
        ok = gather(job, kind && kind != &kind_plain ? kind : kind_by_content(job, false));
    }
    buffer_free(&text);
    return ok;
}

bool text_job_run(struct text_job *job, struct source *content, bool is_archive)
{
    reader_init(&job->in, content, job->error);
    const struct text_kind *kind = kind_by_content(job, true);
    const struct text_kind *named = kind_by_ending(job->path, &(bool){0});
    if (!kind && (is_archive || (!named && !job->is_named)))
        return false;
    bool ok;
    if (content->size > LIMIT_USER_FILE_BYTES)
        ok = fail_input(job->error, "it is larger than the limit of %d MiB",
                        (int)(LIMIT_USER_FILE_BYTES / MIB));
    else if (kind)
        ok = gather(job, kind);
    else if (named && named->is_binary)
        ok = fail_input(job->error, "it is named like %s, but does not start like it", named->name);
    else
        ok = read_text(job, content, named);
    buffer_free(&job->value);
    return ok;
}

/* For the proof of drafts, so only lines beyond ASCII are of use. */
static void keep_samples(struct buffer *samples, const uint8_t *text, size_t size)
{
    enum {
        LONGEST_SAMPLE = 120,
        ALL_SAMPLES = 32 << 10
    };
    for (const uint8_t *end = text + size; text < end && samples->size < ALL_SAMPLES;) {
        const uint8_t *stop = memchr(text, '\n', (size_t)(end - text));
        size_t length = min_u64((size_t)((stop ? stop : end) - text), LONGEST_SAMPLE);
        const uint8_t *cut = u8_check(text, length);
        length = cut ? (size_t)(cut - text) : length;
        if (u8_mbsnlen(text, length) < length && !memchr(text, '\0', length)) {
            buffer_append(samples, text, length);
            buffer_append_char(samples, '\n');
        }
        text = stop ? stop + 1 : end;
    }
}

bool text_add_bytes(struct text_job *job, const void *bytes, size_t size, size_t line)
{
    /* A small file may show one long string many times over. */
    job->added_bytes += size;
    if (job->added_bytes > max_u64(4 * job->in.size, LIMIT_USER_FILE_BYTES))
        return fail_input(job->error, "it repeats its texts beyond the limit of %d MiB",
                          (int)(LIMIT_USER_FILE_BYTES / MIB));
    if (size > 0 && u8_check(bytes, size))
        return fail_input(job->error, "the escapes in line %zu are not UTF-8", line);
    struct character_set *set = &job->texts->characters;
    size_t known = set->count;
    character_set_add(set, bytes, size, job->path, line, job->is_untranslated);
    if (set->count > known && !job->is_untranslated)
        keep_samples(&job->texts->sample_lines, bytes, size);
    return check_memory(!set->failed, job->error) && interrupt_check(job->error);
}

bool text_add(struct text_job *job, size_t line)
{
    bool ok = buffer_ok(&job->value, job->error) &&
              text_add_bytes(job, job->value.bytes, job->value.size, line);
    job->value.size = 0;
    return ok;
}

void text_notice(struct text_job *job, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    messages_vprintf(&job->texts->notices, job->path, false, pattern, arguments);
    va_end(arguments);
}

void text_declare_language(struct text_job *job, const char *tag)
{
    if (!*job->texts->language && language_named(tag))
        snprintf(job->texts->language, sizeof job->texts->language, "%s", tag);
}

bool text_check_depth(struct text_job *job, size_t depth, size_t line)
{
    return depth <= LIMIT_TEXT_DEPTH ||
           fail_input(job->error, "line %zu is nested deeper than the limit of %d levels", line,
                      LIMIT_TEXT_DEPTH);
}

bool text_next_line(const struct text_job *job, struct text_line *line)
{
    const char *at = line->end ? line->end + 1 : job->text;
    if (at >= job->end)
        return false;
    const char *end = memchr(at, '\n', (size_t)(job->end - at));
    *line = (struct text_line){at + strspn(at, " \t"), end ? end : job->end, line->number + 1};
    return true;
}
