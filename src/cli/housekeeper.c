#include "cli/housekeeper.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "base/stats.h"
#include "cli/report.h"

enum {
    TIDY_SECONDS = 2
};

static bool write_counters(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (!file)
        return false;
    for (enum counter counter = 0; counter < COUNTER_COUNT; counter++)
        fprintf(file, "%s: %ju\n", stats_name(counter), (uintmax_t)stats_get(counter));
    return fclose(file) == 0;
}

/* In one step, so that a script never reads half of the file. */
static bool replace_with_counters(const char *path)
{
    struct buffer draft = {0};
    buffer_printf(&draft, "%s.%d.part", path, (int)getpid());
    const char *draft_path = buffer_string(&draft);
    bool is_written = !draft.failed && write_counters(draft_path, "wxe");
    bool is_replaced = is_written && rename(draft_path, path) == 0;
    if (is_written && !is_replaced)
        unlink(draft_path);
    buffer_free(&draft);
    return is_replaced;
}

/* A device, a pipe, or a file in a closed folder is written in place. */
static bool write_stats(const char *path)
{
    if (!path)
        return true;
    struct stat status;
    bool is_special = lstat(path, &status) == 0 && !S_ISREG(status.st_mode);
    if ((!is_special && replace_with_counters(path)) || write_counters(path, "we"))
        return true;
    struct error error = {0};
    fail_errno(&error, errno);
    report_failure("write", path, &error);
    return false;
}

/* The counters that move whenever memory may have been freed. */
struct activity {
    uint64_t requests;
    uint64_t nodes;
    uint64_t cache_bytes;
};

static void give_memory_back(struct activity *last)
{
    struct activity now = {stats_get(COUNTER_REQUESTS), stats_get(COUNTER_NODES),
                           stats_get(COUNTER_CACHE_BYTES)};
#ifdef __GLIBC__
    if (memcmp(&now, last, sizeof now) != 0)
        malloc_trim(0);
#endif
    *last = now;
}

static sigset_t own_signal(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGUSR1);
    return signals;
}

void housekeeper_reserve_signal(void)
{
    sigset_t signals = own_signal();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

static void *keep_house(void *context)
{
    struct housekeeper *keeper = context;
    sigset_t signals = own_signal();
    struct activity last = {0};
    for (;;) {
        bool is_signalled =
            sigtimedwait(&signals, NULL, &(struct timespec){TIDY_SECONDS, 0}) == SIGUSR1;
        if (keeper->is_stopping)
            return NULL;
        if (is_signalled) {
            write_stats(keeper->stats_path);
            continue;
        }
        tree_tidy(keeper->tree);
        give_memory_back(&last);
    }
}

/* The thread blocks every signal, so that those which end the program reach the main thread. */
void housekeeper_start(struct housekeeper *keeper)
{
    sigset_t all;
    sigset_t previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    keeper->is_running = pthread_create(&keeper->thread, NULL, keep_house, keeper) == 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

bool housekeeper_stop(struct housekeeper *keeper)
{
    if (!keeper->is_running)
        return true;
    keeper->is_stopping = true;
    pthread_kill(keeper->thread, SIGUSR1);
    pthread_join(keeper->thread, NULL);
    keeper->is_running = false;
    return write_stats(keeper->stats_path);
}
