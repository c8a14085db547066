#include "formats/parse.h"

void document_parse(struct document *document, const struct known_file *file)
{
    document->format = file->format->name;
    struct source_end end;
    document->source = source_intact_part(file->content, &end, &document->error);
    if (!document->source)
        return;
    fail_with(&document->error, &end.damage);
    if (document->error.kind == ERROR_LIMIT)
        return;
    struct parser parser = {.document = document,
                            .file_name = file->name,
                            .options = file->options,
                            .neighbours = file->neighbours};
    reader_init(&parser.in, document->source, &document->error);
    document->kind = file->format->kind;
    document->fair_share = file->fair_share;
    file->format->parse(&parser);
    if (document->kind == DOCUMENT_FONT)
        font_finish(document, &file->options->font, file->path);
    else if (document->kind == DOCUMENT_ARCHIVE)
        archive_finish(document);
    buffer_ok(&document->details, &document->error);
}
