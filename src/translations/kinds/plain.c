/* Of a file that is of no other kind, everything counts. */
#include "translations/text_job.h"

static bool probe(struct text_job *job)
{
    (void)job;
    return true;
}

static bool gather(struct text_job *job)
{
    return text_add_bytes(job, job->text, (size_t)(job->end - job->text), 1);
}

/* A file with one of these endings may still be of another kind by its content, as Qt's .ts is. */
const struct text_kind kind_plain = {"text", " .txt .ts ", .probe = probe, .gather = gather};
