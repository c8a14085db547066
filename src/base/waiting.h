/* Ways to wait for another thread that end at an interrupt; see base/interrupt.h. */
#pragma once

#include <pthread.h>

#include "base/error.h"

/* Like pthread_cond_wait(), it may return early. The lock is held afterwards, even on failure. */
bool wait_or_give_way(pthread_cond_t *condition, pthread_mutex_t *lock, struct error *error);

/* On failure the lock is not held. */
bool lock_or_give_way(pthread_mutex_t *lock, struct error *error);
