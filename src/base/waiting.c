#include "base/waiting.h"

#include <time.h>

#include "base/interrupt.h"

enum {
    SECOND = 1000000000,
    PATIENCE = SECOND / 20
};

static struct timespec next_look(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    long nanoseconds = now.tv_nsec + PATIENCE;
    return (struct timespec){now.tv_sec + nanoseconds / SECOND, nanoseconds % SECOND};
}

bool wait_or_give_way(pthread_cond_t *condition, pthread_mutex_t *lock, struct error *error)
{
    struct timespec deadline = next_look();
    pthread_cond_timedwait(condition, lock, &deadline);
    /* The check for an interrupt may take other locks, so this one is let go. */
    pthread_mutex_unlock(lock);
    bool is_wanted = interrupt_check(error);
    pthread_mutex_lock(lock);
    return is_wanted;
}

bool lock_or_give_way(pthread_mutex_t *lock, struct error *error)
{
    do {
        struct timespec deadline = next_look();
        if (pthread_mutex_timedlock(lock, &deadline) == 0)
            return true;
    } while (interrupt_check(error));
    return false;
}
