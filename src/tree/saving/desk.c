#include "tree/saving/desk.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/fields.h"
#include "tree/nodes/tree_state.h"

enum {
    MOST_VACANCIES = 64,
    RENAMED_MILLISECONDS = 1000,
    DELETED_MILLISECONDS = 250
};

/* Files are known by their inode numbers here, which outlive their nodes. */
struct refusal {
    uint64_t font;
    struct error_text cause;
};

struct vacancy {
    uint64_t file;
    pid_t process;
    int64_t until;
};

struct desk {
    pthread_mutex_t saving;
    pthread_mutex_t lock; /* for the rest */
    ARRAY(struct refusal) refusals;
    struct vacancy vacancies[MOST_VACANCIES];
    size_t vacancy_count; /* ever; the oldest is overwritten */
};

struct desk *desk_create(void)
{
    struct desk *desk = calloc(1, sizeof *desk);
    if (desk) {
        pthread_mutex_init(&desk->saving, NULL);
        pthread_mutex_init(&desk->lock, NULL);
    }
    return desk;
}

void desk_destroy(struct desk *desk)
{
    if (!desk)
        return;
    pthread_mutex_destroy(&desk->saving);
    pthread_mutex_destroy(&desk->lock);
    array_free(&desk->refusals);
    free(desk);
}

void desk_lock(struct tree *tree)
{
    pthread_mutex_lock(&tree->desk->saving);
}

void desk_unlock(struct tree *tree)
{
    pthread_mutex_unlock(&tree->desk->saving);
}

static struct refusal *find_refusal(const struct desk *desk, const struct node *font)
{
    for (size_t i = 0; i < desk->refusals.count; i++)
        if (desk->refusals.items[i].font == font->inode)
            return &desk->refusals.items[i];
    return NULL;
}

void desk_set_refusal(const struct node *font, const char *cause)
{
    struct desk *desk = font->tree->desk;
    struct refusal refusal = {font->inode};
    pthread_mutex_lock(&desk->lock);
    struct refusal *old = find_refusal(desk, font);
    if (old)
        *old = desk->refusals.items[--desk->refusals.count];
    if (cause) {
        memcpy(refusal.cause.line, cause, min_u64(strlen(cause), sizeof refusal.cause.line - 1));
        array_push(&desk->refusals, refusal);
    }
    pthread_mutex_unlock(&desk->lock);
}

bool desk_append_refusal(const struct node *font, struct buffer *out)
{
    struct desk *desk = font->tree->desk;
    pthread_mutex_lock(&desk->lock);
    const struct refusal *refusal = find_refusal(desk, font);
    if (refusal) {
        field_text(out, "error", error_kind_name(ERROR_EDIT));
        field_begin(out, "cause");
        escape_for_terminal(out, refusal->cause.line);
        buffer_append_char(out, '\n');
    }
    pthread_mutex_unlock(&desk->lock);
    return refusal;
}

void desk_vacate(const struct node *file, pid_t process)
{
    struct desk *desk = file->tree->desk;
    int64_t until = milliseconds_now() + (process ? DELETED_MILLISECONDS : RENAMED_MILLISECONDS);
    pthread_mutex_lock(&desk->lock);
    desk->vacancies[desk->vacancy_count++ % MOST_VACANCIES] =
        (struct vacancy){file->inode, process, until};
    pthread_mutex_unlock(&desk->lock);
}

void desk_occupy(const struct node *file)
{
    struct desk *desk = file->tree->desk;
    pthread_mutex_lock(&desk->lock);
    for (size_t i = 0; i < MOST_VACANCIES; i++)
        if (desk->vacancies[i].file == file->inode)
            desk->vacancies[i].until = 0;
    pthread_mutex_unlock(&desk->lock);
}

bool desk_is_vacant(const struct node *file, pid_t process)
{
    struct desk *desk = file->tree->desk;
    bool is_vacant = false;
    pthread_mutex_lock(&desk->lock);
    for (const struct vacancy *at = desk->vacancies; at < desk->vacancies + MOST_VACANCIES; at++)
        is_vacant |= at->file == file->inode && (!at->process || at->process == process) &&
                     milliseconds_now() < at->until;
    pthread_mutex_unlock(&desk->lock);
    return is_vacant;
}
