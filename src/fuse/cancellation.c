#include "fuse/cancellation.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/interrupt.h"

/* Few programs expect EINTR from a disk, so a request that ends soon never gives it. */
enum {
    FIRST_LOOK_MILLISECONDS = 250,
    NEXT_LOOK_MILLISECONDS = 50
};

static _Thread_local struct cancellation {
    fuse_req_t request;
    int64_t next_look; /* 0 until the first question, so that short requests read no clock */
    bool is_cancelled;
} cancellation;

/* The signals that wait for a thread and are not blocked, as bits. False if there is no telling. */
static bool read_pending_signals(pid_t thread, uint64_t *signals)
{
    char line[256];
    snprintf(line, sizeof line, "/proc/%d/status", (int)thread);
    FILE *status = fopen(line, "re");
    if (!status)
        return false;
    const size_t key_size = strlen("SigPnd:");
    *signals = 0;
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, "SigPnd:", key_size) == 0 || strncmp(line, "ShdPnd:", key_size) == 0)
            *signals |= strtoull(line + key_size, NULL, 16);
        else if (strncmp(line, "SigBlk:", key_size) == 0)
            *signals &= ~strtoull(line + key_size, NULL, 16);
    }
    fclose(status);
    return true;
}

static uint64_t bit_of(int signal_number)
{
    return (uint64_t)1 << (signal_number - 1);
}

static bool has_caller_given_up(fuse_req_t request)
{
    const struct mount_settings *settings = &((struct mount *)fuse_req_userdata(request))->settings;
    bool is_interrupted = fuse_req_interrupted(request);
    /* The kernel's notice of an interrupt is a request too, and needs a free thread. */
    if (!is_interrupted && !settings->is_single_threaded && settings->max_threads == 0)
        return false;
    uint64_t signals;
    if (!read_pending_signals(fuse_req_ctx(request)->pid, &signals))
        return is_interrupted;
    /* A shell that is told of a child or a resized window still wants its answer. */
    return signals & ~(bit_of(SIGCHLD) | bit_of(SIGWINCH) | bit_of(SIGURG) | bit_of(SIGPROF));
}

static bool is_cancelled(void *context)
{
    struct cancellation *self = context;
    int64_t now = milliseconds_now();
    if (self->next_look == 0)
        self->next_look = now + FIRST_LOOK_MILLISECONDS;
    if (!self->is_cancelled && now >= self->next_look) {
        const struct mount *mount = fuse_req_userdata(self->request);
        self->is_cancelled =
            fuse_session_exited(mount->session) || has_caller_given_up(self->request);
        self->next_look = now + NEXT_LOOK_MILLISECONDS;
    }
    return self->is_cancelled;
}

void cancellation_begin(fuse_req_t request)
{
    cancellation = (struct cancellation){.request = request};
    interrupt_watch((struct interrupt){is_cancelled, &cancellation});
}

void cancellation_end(void)
{
    interrupt_watch((struct interrupt){0});
}
