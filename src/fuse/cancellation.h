/* Decides when a request gives way, because its caller was signalled or the mount is closing. */
#pragma once

#include "fuse/server.h"

/* Makes interrupt_check() answer for this request, in the calling thread, until its next one. */
void cancellation_begin(fuse_req_t request);

/* For work that goes on after the reply. */
void cancellation_end(void);
