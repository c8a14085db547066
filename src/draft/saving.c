#include "draft/saving.h"

#include <errno.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "base/new_file.h"
#include "base/strings.h"
#include "edits/files.h"

static bool save(struct saving *saving, const char *folder, const char *name, bool replaces,
                 struct error *error)
{
    struct buffer *path = saving->last_name;
    path->size = 0;
    buffer_printf(path, "%s%s%s", folder, *folder ? "/" : "", name);
    if (!saving->folder_name || strcmp(folder, saving->folder_name) != 0) {
        if (saving->folder_name)
            close(saving->folder);
        saving->folder = host_folder_make_below(saving->top, folder, error);
        saving->folder_name = saving->folder >= 0 ? folder : NULL;
    }
    bool ok = saving->folder_name && buffer_ok(&saving->bytes, error) &&
              new_file_save(saving->folder, name, &saving->bytes, replaces, error);
    if (ok && !replaces)
        buffer_append(&saving->saved, buffer_string(path), path->size + 1);
    saving->bytes.size = 0;
    return ok;
}

bool saving_save(struct saving *saving, const char *folder, const char *name)
{
    return save(saving, folder, name, false, saving->error);
}

bool saving_save_record(struct saving *saving)
{
    buffer_append_string(&saving->bytes, GIT_RULES);
    bool ok = saving_save_unless_there(saving, "", GIT_RULES_NAME);
    record_palette(&saving->recording, saving->batch->job->file.options->font.palette);
    record_write(&saving->recording.record, &saving->bytes);
    return ok && save(saving, "", RECORD_NAME, true, saving->error);
}

bool saving_save_unless_there(struct saving *saving, const char *folder, const char *name)
{
    struct error error = {0};
    return save(saving, folder, name, false, &error) || error.code == EEXIST ||
           fail_with(saving->error, &error);
}

static bool load(const struct batch *batch, const char *name, struct buffer *bytes,
                 struct error *error)
{
    struct edit_folder top;
    bool ok = edit_folder_open(&top, batch->job->folder, ".", "", error) &&
              edit_folder_load(&top, name, bytes, error);
    edit_folder_close(&top);
    return ok;
}

bool batch_can_append(const struct batch *batch, const char *name, const char *header)
{
    struct buffer bytes = {0};
    bool fits = !batch_has_file(batch, name) || (load(batch, name, &bytes, &(struct error){0}) &&
                                                 starts_with(buffer_string(&bytes), header));
    buffer_free(&bytes);
    return fits;
}

bool saving_append(struct saving *saving, const char *name, const char *header)
{
    bool exists = batch_has_file(saving->batch, name);
    if (exists && saving->bytes.size == 0)
        return buffer_ok(&saving->bytes, saving->error);
    struct buffer rows = saving->bytes;
    struct buffer *table = &saving->bytes;
    *table = (struct buffer){.failed = rows.failed};
    bool ok = !exists || load(saving->batch, name, table, saving->error);
    buffer_append_string(table, exists ? "" : header);
    if (table->size > 0 && table->bytes[table->size - 1] != '\n')
        buffer_append_char(table, '\n');
    buffer_append(table, rows.bytes, rows.size);
    buffer_free(&rows);
    return ok && save(saving, "", name, exists, saving->error);
}
