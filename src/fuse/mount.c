/* The life of a FUSE session. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <syslog.h>
#include <unistd.h>

#include "base/strings.h"
#include "fuse/cancellation.h"

enum {
    DEFAULT_THREADS = 64
};

/* libfuse's last message during set-up, so that they can be part of our one line. */
static char library_message[256];

__attribute__((format(printf, 2, 0))) static void
keep_message(enum fuse_log_level level, const char *format, va_list arguments)
{
    if (level > FUSE_LOG_ERR)
        return;
    /* A line may come in pieces. */
    size_t size = strchr(library_message, '\n') ? 0 : strlen(library_message);
    vsnprintf(library_message + size, sizeof library_message - size, format, arguments);
}

static const char *last_message(void)
{
    const char prefix[] = "fuse: ";
    library_message[strcspn(library_message, "\n")] = '\0';
    return library_message + (starts_with(library_message, prefix) ? strlen(prefix) : 0);
}

bool mount_is_handed_over(const char *mount_point)
{
    const char prefix[] = "/dev/fd/";
    if (!starts_with(mount_point, prefix))
        return false;
    struct stat status;
    return stat(mount_point, &status) == 0 && S_ISCHR(status.st_mode);
}

/* The fixed options come last, so that mount(8)'s `rw`, `suid` and `dev` cannot undo them. */
static void build_options(const struct mount *mount, struct buffer *out)
{
    const struct mount_settings *settings = &mount->settings;
    buffer_append_string(out, "-ofsname=");
    for (const char *at = tree_real_path(mount->tree); *at; at++)
        buffer_printf(out, "%s%c", *at == ',' || *at == '\\' ? "\\" : "", *at);
    if (*settings->fuse_options)
        buffer_printf(out, ",%s", settings->fuse_options);
    buffer_append_string(out, settings->edits ? ",subtype=glyphfs,nosuid,nodev"
                                              : ",subtype=glyphfs,ro,nosuid,nodev");
    if (settings->allows_root)
        buffer_append_string(out, ",allow_root");
    else if (settings->allows_others)
        buffer_append_string(out, ",allow_other");
    if (mount_is_shared(settings))
        buffer_append_string(out, ",default_permissions");
    if (settings->is_debugging)
        buffer_append_string(out, ",debug");
}

/* What the server must know of the options that are libfuse's. */
struct library_options {
    unsigned max_read;
    int has_default_permissions;
};

static struct library_options read_library_options(const char *list)
{
    static const struct fuse_opt wanted[] = {
        {"max_read=%u", offsetof(struct library_options, max_read), 0},
        {"default_permissions", offsetof(struct library_options, has_default_permissions), 1},
        FUSE_OPT_END,
    };
    struct library_options found = {0};
    char *words[] = {"glyphfs", "-o", (char *)list};
    struct fuse_args arguments = FUSE_ARGS_INIT(COUNT_OF(words), words);
    fuse_opt_parse(&arguments, &found, wanted, NULL);
    fuse_opt_free_args(&arguments);
    return found;
}

static void create_session(struct mount *mount, struct buffer *options)
{
    char *words[] = {"glyphfs", (char *)buffer_string(options)};
    struct fuse_args arguments = FUSE_ARGS_INIT(COUNT_OF(words), words);
    mount->connection_options = fuse_parse_conn_info_opts(&arguments);
    struct fuse_lowlevel_ops operations = server_operations;
    if (mount->settings.edits)
        server_add_writing(&operations);
    if (mount->connection_options)
        mount->session = fuse_session_new(&arguments, &operations, sizeof operations, mount);
    fuse_opt_free_args(&arguments);
}

struct mount *mount_create(struct tree *tree, const struct mount_settings *settings,
                           bool is_handed_over, struct error *error)
{
    struct mount *mount = allocate(1, sizeof *mount, error);
    if (!mount)
        return NULL;
    fuse_set_log_func(keep_message);
    struct library_options library = read_library_options(settings->fuse_options);
    *mount = (struct mount){.tree = tree, .settings = *settings, .max_read = library.max_read};
    /* It is too late to have the kernel check modes, so the server keeps other users out. */
    if (is_handed_over && settings->allows_others && !library.has_default_permissions) {
        fputs("glyphfs: with drop_privileges, allow_other needs default_permissions too; only the "
              "owner is let in\n",
              stderr);
        mount->settings.allows_root = true;
    }
    struct buffer options = {0};
    build_options(mount, &options);
    if (buffer_ok(&options, error))
        create_session(mount, &options);
    buffer_free(&options);
    if (mount->session)
        return mount;
    fail_input(error, "%s", last_message());
    free(mount->connection_options);
    free(mount);
    return NULL;
}

static bool check_device(struct error *error)
{
    int device = open("/dev/fuse", O_RDWR | O_CLOEXEC);
    if (device >= 0)
        return close(device) == 0;
    if (errno == EACCES || errno == EPERM)
        return fail_system(error, errno,
                           "/dev/fuse may not be opened; have it made usable with 'sudo chmod 666 "
                           "/dev/fuse', or use 'glyphfs extract'");
    return fail_system(error, errno,
                       "/dev/fuse is missing; run 'sudo modprobe fuse', give a container '--device "
                       "/dev/fuse', or use 'glyphfs extract'");
}

/* fusermount3 prints its own complaints. They are caught here to become the cause. */
static bool mount_quietly(struct mount *mount, const char *path)
{
    FILE *caught = tmpfile();
    int saved = caught ? fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : -1;
    if (saved >= 0)
        dup2(fileno(caught), STDERR_FILENO);
    library_message[0] = '\0';
    bool ok = fuse_session_mount(mount->session, path) == 0;
    if (saved >= 0) {
        dup2(saved, STDERR_FILENO);
        close(saved);
        rewind(caught);
        char line[sizeof library_message];
        if (fgets(line, sizeof line, caught))
            memcpy(library_message, line, strlen(line) + 1);
    }
    if (caught)
        fclose(caught);
    return ok;
}

/* The kernel's first request negotiates the protocol. If libfuse refuses it, the mount is dead. */
static bool answer_first_request(struct mount *mount, struct error *error)
{
    struct fuse_buf request = {0};
    int size = fuse_session_receive_buf(mount->session, &request);
    if (size > 0)
        fuse_session_process_buf(mount->session, &request);
    free(request.mem);
    return (size > 0 && !fuse_session_exited(mount->session)) ||
           fail_system(error, EPROTO, "the kernel and libfuse did not agree: %s", last_message());
}

bool mount_attach(struct mount *mount, const char *path, struct error *error)
{
    if (!mount_is_handed_over(path) && !check_device(error))
        return false;
    /* A shell starts background jobs with SIGINT ignored, and libfuse would leave it so. */
    signal(SIGINT, SIG_DFL);
    fuse_set_signal_handlers(mount->session);
    mount->is_attached = mount_quietly(mount, path);
    if (!mount->is_attached)
        return fail_system(error, EPERM,
                           "%s; mounting needs the fuse3 package and, in a container, "
                           "CAP_SYS_ADMIN, but 'glyphfs extract' does not",
                           last_message());
    bool ok = answer_first_request(mount, error);
    fuse_set_log_func(NULL);
    return ok;
}

void mount_log_to_syslog(struct mount *mount)
{
    openlog("glyphfs", LOG_PID, LOG_USER);
    mount->logs_to_syslog = true;
}

#if FUSE_USE_VERSION >= 312
static int serve_with_threads(const struct mount *mount)
{
    struct fuse_loop_config *config = fuse_loop_cfg_create();
    if (!config)
        return -ENOMEM;
    fuse_loop_cfg_set_max_threads(config, mount->settings.max_threads ? mount->settings.max_threads
                                                                      : DEFAULT_THREADS);
    if (mount->settings.max_idle_threads)
        fuse_loop_cfg_set_idle_threads(config, mount->settings.max_idle_threads);
    fuse_loop_cfg_set_clone_fd(config, mount->settings.clones_descriptor);
    int result = fuse_session_loop_mt(mount->session, config);
    fuse_loop_cfg_destroy(config);
    return result;
}
#else
static int serve_with_threads(const struct mount *mount)
{
    unsigned idle = mount->settings.max_idle_threads;
    struct fuse_loop_config config = {mount->settings.clones_descriptor,
                                      idle ? idle : DEFAULT_THREADS};
    return fuse_session_loop_mt(mount->session, &config);
}
#endif

bool mount_serve(struct mount *mount, struct error *error)
{
    /* A positive result is the signal that asked for the end. */
    int result = mount->settings.is_single_threaded ? fuse_session_loop(mount->session)
                                                    : serve_with_threads(mount);
    return result >= 0 || fail_errno(error, -result);
}

void mount_destroy(struct mount *mount)
{
    if (!mount)
        return;
    if (mount->is_attached) {
        fuse_session_unmount(mount->session);
        fuse_remove_signal_handlers(mount->session);
    }
    fuse_session_destroy(mount->session);
    cancellation_end();
    server_close_folders();
    server_close_files();
    free(mount->connection_options);
    free(mount);
}

const char *mount_library_version(void)
{
    return fuse_pkgversion();
}
