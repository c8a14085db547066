#include "translations/workbook.h"

#include "base/cache.h"
#include "base/limits.h"
#include "base/paths.h"
#include "formats/parse.h"
#include "formats/zip/zip.h"

bool workbook_open(struct workbook *book, struct text_job *job)
{
    *book = (struct workbook){.cache = cache_create(2 * MIB)};
    document_parse(&book->zip, &(struct known_file){.format = &format_zip,
                                                    .content = job->in.source,
                                                    .name = "",
                                                    .options = &job->texts->formats,
                                                    .fair_share = LIMIT_EXPANSION_MEMBERS});
    if (book->zip.error.kind != ERROR_NONE)
        return fail_with(job->error, &book->zip.error);
    return check_memory(book->cache, job->error);
}

void workbook_close(struct workbook *book)
{
    document_destroy(&book->zip);
    cache_destroy(book->cache);
}

uint32_t workbook_find(const struct workbook *book, const char *path)
{
    uint32_t item = TOP_FOLDER;
    for (struct path_name name; path_take_name(&path, &name);) {
        item = archive_find(&book->zip, item, name.text);
        if (item == NO_ITEM)
            break;
    }
    return item;
}

bool workbook_parse(struct workbook *book, uint32_t item, struct xml_parser *xml)
{
    struct text_job *job = xml->job;
    const struct item *file = &book->zip.directory.items[item];
    if (file->kind != ITEM_MEMBER)
        return true;
    struct source *source =
        member_open(&book->zip, &book->zip.archive.members[file->index], book->cache, job->error);
    book->xml_bytes += source ? source->size : 0;
    if (book->xml_bytes > LIMIT_USER_FILE_BYTES)
        fail_input(job->error, "unpacked, it is larger than the limit of %d MiB",
                   (int)(LIMIT_USER_FILE_BYTES / MIB));
    bool ok = job->error->kind == ERROR_NONE && xml_parse_source(xml, source);
    source_release(source);
    return ok;
}
