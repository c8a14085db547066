/*
 * Writes OUT, all or nothing. Each file is first written whole and without a name, in the deepest
 * folder of its path that exists. Only then are folders made and names given, which is undone if
 * one of them fails.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unicase.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/hash.h"
#include "base/host_folder.h"
#include "base/interrupt.h"
#include "base/new_file.h"
#include "build/work.h"
#include "tree/nodes/parsed.h"

enum {
    PIECE = 1 << 20
};

struct out_file {
    const struct change *change;

    const char *shown;  /* its path, for messages */
    char *path;         /* absolute */
    uint64_t path_hash; /* the same for any letter case */
    char *name;         /* the end of `path` */
    char *missing;      /* the part of `path` below `base` */
    int base;           /* the deepest folder that exists */
    int folder;         /* its own, once that exists */
    struct new_file file;
    struct new_file replaced;
    bool is_published;
};

struct out_files {
    struct work *work;

    struct out_file *files;
    size_t count;
    uint8_t *piece;
    uint64_t bytes_written;
};

/* A mod loader wants a member under the game's own name, if that is safe to have. */
static void append_member_path(struct buffer *out, const char *path)
{
    while (*path == '/') {
        size_t size = strcspn(++path, "/");
        struct buffer own = {0};
        unescape(&own, path, size);
        const char *name = buffer_string(&own);
        bool is_safe =
            !own.failed && strcspn(name, "/") == own.size && strspn(name, ".") < own.size;
        buffer_printf(out, "/%.*s", (int)(is_safe ? own.size : size), is_safe ? name : path);
        buffer_free(&own);
        path += size;
    }
}

void change_append_out_path(const struct change *change, struct buffer *out)
{
    struct origin real_file = origin_real_file(&change->origin);
    struct buffer whole = {0};
    size_t start = out->size;
    origin_append_path(&change->origin, &whole);
    origin_append_path(&real_file, out);
    append_member_path(out, buffer_string(&whole) + min_u64(out->size - start, whole.size));
    out->failed |= whole.failed;
    buffer_free(&whole);
}

static void name_file(struct work *work, struct out_file *out)
{
    struct origin real_file = origin_real_file(&out->change->origin);
    struct buffer whole = {0};
    struct buffer below = {0};
    change_append_out_path(out->change, &below);
    struct buffer text = {.failed = below.failed};
    buffer_printf(&text, "%s/%s", work->build->out_path, buffer_string(&below));
    out->path = (char *)work_keep(work, &text);
    const char *top = work->build->out_name;
    buffer_printf(&text, "%s%s%s", top, top[strlen(top) - 1] == '/' ? "" : "/",
                  buffer_string(&below));
    out->shown = work_keep(work, &text);
    /* A font's texture lies beside SOURCE if that is one file, and OUT may hold a hard link. */
    node_append_real_path(real_file.entry.node, &whole);
    write_guard_protect(work->build->guard, buffer_string(&whole), INSIDE_SOURCE);
    buffer_free(&whole);
    buffer_free(&below);
}

/* Goes down the path as far as it exists. */
static bool find_base(struct out_file *out, struct error *error)
{
    out->name = strrchr(out->path, '/') + 1;
    out->base = open("/", O_PATH | O_DIRECTORY | O_CLOEXEC);
    for (out->missing = out->path; out->base >= 0;) {
        out->missing += strspn(out->missing, "/");
        char name[LIMIT_NAME_BYTES + 2];
        int size = (int)strcspn(out->missing, "/");
        snprintf(name, sizeof name, "%.*s", size, out->missing);
        struct stat status;
        if (fstatat(out->base, name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            return errno == ENOENT || fail_errno(error, errno);

        if (out->missing == out->name)
            return !S_ISDIR(status.st_mode) ||
                   fail_system(error, EISDIR, "a folder is in the way; remove it");
        if (!S_ISDIR(status.st_mode))
            return fail_system(error, ENOTDIR, "%s is %s, where a folder is needed; remove it",
                               name, S_ISLNK(status.st_mode) ? "a symlink" : "a file");
        int parent = out->base;
        out->base = openat(parent, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
        close(parent);
        out->missing += size;
    }
    return fail_errno(error, errno);
}

static bool stage(struct out_files *output, struct out_file *out, struct error *error)
{
    struct source *bytes = out->change->stored;
    if (!new_file_create_unnamed(&out->file, out->base, 0666, error))
        return false;
    for (uint64_t at = 0; at < bytes->size; at += PIECE) {
        size_t size = min_u64(PIECE, bytes->size - at);
        if (!interrupt_check(error) || !source_read(bytes, at, output->piece, size, error) ||
            !new_file_write(&out->file, output->piece, size, error))
            return false;
        output->bytes_written += size;
        output->work->build->progress.done = megabytes(output->bytes_written);
    }
    /* Some filesystems tell of a full disk only now. */
    if (fdatasync(out->file.descriptor) != 0 && errno != EINVAL && errno != ENOSYS)
        return fail_errno(error, errno);
    return true;
}

static uint64_t hash_without_case(const char *path)
{
    size_t size;
    uint8_t *folded =
        u8_casefold((const uint8_t *)path, strlen(path), NULL, UNINORM_NFD, NULL, &size);
    uint64_t hash = folded ? hash_bytes(0, folded, size) : 0;
    free(folded);
    return hash;
}

/* Two files of this build may have one path where letter case does not count. */
static bool check_not_taken(const struct out_files *output, const struct out_file *out,
                            struct error *error)
{
    for (const struct out_file *earlier = output->files; earlier < out; earlier++)
        if (earlier->path_hash == out->path_hash && paths_are_one_file(earlier->path, out->path))
            return fail_system(error, EEXIST,
                               "on this filesystem that is the same file as %s; build on one where "
                               "letter case counts",
                               earlier->shown);
    return true;
}

static bool publish(const struct out_files *output, struct out_file *out, struct error *error)
{
    out->name[-1] = '\0';
    out->folder =
        host_folder_make_below(out->base, out->missing == out->name ? "" : out->missing, error);
    out->name[-1] = '/';
    if (out->folder < 0 || !new_file_close(&out->file, error) ||
        !check_not_taken(output, out, error))
        return false;
    struct stat status;
    bool exists = fstatat(out->folder, out->name, &status, AT_SYMLINK_NOFOLLOW) == 0;

    if (exists && (S_ISDIR(status.st_mode) || out->missing != out->name))
        return fail_system(error, EEXIST, "another file of this build has taken its place");
    out->is_published =
        (!exists || new_file_set_aside(&out->replaced, out->folder, out->name, error)) &&
        new_file_publish(&out->file, out->folder, out->name, true, error);
    return out->is_published;
}

static void take_back(struct out_file *out)
{
    bool has_old = out->replaced.hidden_name[0];
    struct stat status;
    if (has_old &&
        (out->is_published || fstatat(out->folder, out->name, &status, AT_SYMLINK_NOFOLLOW) != 0))
        new_file_publish(&out->replaced, out->folder, out->name, true, &(struct error){0});
    else if (out->is_published)
        unlinkat(out->folder, out->name, 0);
    for (char *slash; (slash = strrchr(out->missing, '/'));) {
        *slash = '\0';
        unlinkat(out->base, out->missing, AT_REMOVEDIR);
    }
}

static bool log_unwritten(struct out_files *output, const struct out_file *out,
                          const struct error *error)
{
    bool is_full = error->code == ENOSPC || error->code == EDQUOT;
    if (!is_full)
        return log_failure(output->work->log, place_at(out->shown), error);
    return log_error(output->work->log, place_at(out->shown),
                     "%s; the disk is full, so free some space or choose another OUT",
                     error->cause);
}

static bool write_files(struct out_files *output)
{
    struct out_file *end = output->files + output->count;
    struct error error = {0};
    for (struct out_file *out = output->files; out < end; out++) {
        struct error obstacle = {0};
        if (*out->path && !(find_base(out, &obstacle) &&
                            write_guard_check(output->work->build->guard, out->path, &obstacle)))
            log_unwritten(output, out, &obstacle);
    }
    if (output->work->log->error_count > 0)
        return false;
    for (struct out_file *out = output->files; out < end; out++)
        if (!stage(output, out, &error))
            return log_unwritten(output, out, &error);
    if (!work_goes_on(output->work))
        return false;
    for (struct out_file *out = output->files; out < end; out++) {
        if (publish(output, out, &error))
            continue;
        log_unwritten(output, out, &error);
        for (size_t left = (size_t)(out - output->files) + 1; left-- > 0;)
            take_back(&output->files[left]);
        return false;
    }
    return true;
}

static void list_files(struct out_files *output)
{
    struct work *work = output->work;
    uint64_t total = 0;
    for (const struct change *change = work->first_change; change; change = change->next) {
        if (!change->is_output)
            continue;
        struct out_file *out = &output->files[output->count++];
        *out = (struct out_file){.change = change,
                                 .base = -1,
                                 .folder = -1,
                                 .file.descriptor = -1,
                                 .replaced.descriptor = -1};
        name_file(work, out);
        out->path_hash = hash_without_case(out->path);
        total += change->stored->size;
    }
    work->build->progress =
        (struct build_progress){.total = megabytes(total), .what = "MB written"};
}

static void report_files(const struct out_files *output)
{
    struct build *build = output->work->build;
    for (const struct out_file *out = output->files; out < output->files + output->count; out++) {
        buffer_append_string(&build->report, "Wrote ");
        escape_for_terminal(&build->report, out->shown);
        buffer_printf(&build->report, " (%ju -> %ju bytes)\n",
                      (uintmax_t)out->change->origin.stored.stored->size,
                      (uintmax_t)out->change->stored->size);
        build->written_count++;
    }
}

void write_output(struct work *work)
{
    struct error error = {0};
    struct out_files output = {.work = work};
    size_t count = 0;
    for (const struct change *change = work->first_change; change; change = change->next)
        count += change->is_output;
    output.files = calloc(count + 1, sizeof *output.files);
    output.piece = malloc(PIECE);
    if (!output.files || !output.piece) {
        fail_memory(&error);
    } else {
        list_files(&output);
        if (write_files(&output))
            report_files(&output);
    }
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(work->build->out_name), &error);
    for (struct out_file *out = output.files; out && out < output.files + output.count; out++) {
        new_file_discard(&out->file);
        new_file_discard(&out->replaced);
        if (out->folder >= 0)
            close(out->folder);
        if (out->base >= 0)
            close(out->base);
    }
    free(output.files);
    free(output.piece);
}
