#include "formats/parse.h"

#include "analysis/encoding.h"

static void complete_font(struct document *document, const struct known_file *file)
{
    font_sort(document);
    if (font_settle_encoding(document, &file->options->font, file->path))
        font_finish(document, &file->options->font);
    else
        document->font = (struct font){0};
}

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
        complete_font(document, file);
    else if (document->kind == DOCUMENT_ARCHIVE)
        archive_finish(document);
    buffer_ok(&document->details, &document->error);
}
