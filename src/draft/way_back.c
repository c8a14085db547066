#include "draft/way_back.h"

#include "formats/writing/rebuild.h"
#include "tree/origin.h"

/* An archive that is refused is refused even without a change, and that costs only its tables. */
static bool try_archive(const struct format *format, const struct document *document,
                        struct error *error)
{
    if (document->error.kind != ERROR_NONE)
        return fail_with(error, &document->error);
    if (!format->rebuild_archive)
        return fail_unsupported(error, NO_OFFSET, "it lies in a %s archive, which is not written",
                                document->format);
    struct buffer warnings = {0};
    struct archive_rebuild rebuild = {.document = document, .warnings = &warnings, .error = error};
    bool ok = format->rebuild_archive(&rebuild);
    source_release(rebuild.file);
    buffer_free(&warnings);
    return ok;
}

bool way_back_check(struct entry font, struct error *error)
{
    struct origin origin;
    bool ok = origin_of(font, &origin, error);
    while (ok && origin.kind == ORIGIN_MEMBER) {
        struct open_document archive;
        if (!origin_of(origin.archive, &origin, error))
            return false;
        if (origin.identity->format->takes_loose_files)
            return true;
        if (!entry_open_document(origin.entry, &archive, error))
            return false;
        ok = try_archive(origin.identity->format, archive.document, error);
        entry_close_document(&archive);
    }
    return ok;
}
