#include "cli/mount/processes.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/desktop/desktop.h"

/* With /dev/fuse still open here, the question to a dead server would never end. */
static void close_all_but_standard(void)
{
    DIR *descriptors = opendir("/proc/self/fd");
    if (!descriptors)
        return;
    for (const struct dirent *found; (found = readdir(descriptors));) {
        int descriptor = (int)strtol(found->d_name, NULL, 10);
        if (descriptor > STDERR_FILENO && descriptor != dirfd(descriptors))
            close(descriptor);
    }
    closedir(descriptors);
}

static enum status await_answer(pid_t server, const char *mount_point, bool prints_mount_point)
{
    struct error error = {0};
    struct stat status;
    close_all_but_standard();
    if (stat(mount_point, &status) != 0)
        fail_errno(&error, errno);
    else if (prints_mount_point && (puts(mount_point) < 0 || fflush(stdout) != 0))
        fail_system(&error, errno, "its path cannot be printed");
    if (error.kind == ERROR_NONE)
        return STATUS_OK;
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
    return report_failure("serve", mount_point, &error);
}

bool background_enter(const char *mount_point, bool prints_mount_point, struct error *error)
{
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (nothing < 0)
        return fail_errno(error, errno);
    fflush(stdout);
    pid_t server = fork();
    if (server > 0) {
        enum status status =
            mount_point ? await_answer(server, mount_point, prints_mount_point) : STATUS_OK;
        notices_show(status);
        _exit((int)status);
    }
    if (server == 0)
        notices_drop();
    if (server < 0 || setsid() < 0 || chdir("/") != 0)
        fail_errno(error, errno);
    for (int standard = STDIN_FILENO; error->kind == ERROR_NONE && standard <= STDERR_FILENO;
         standard++)
        dup2(nothing, standard);
    close(nothing);
    return error->kind == ERROR_NONE;
}
