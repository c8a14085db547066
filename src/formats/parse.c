#include "formats/parse.h"

#include "analysis/encoding.h"
#include "analysis/hidden_ink.h"
#include "formats/name_encoding.h"

static void complete_font(struct document *document, const struct known_file *file)
{
    font_sort(document);
    if (!file->options->font.wants_tables_only)
        find_hidden_ink(document);
    if (font_settle_encoding(document, &file->options->font, file->path))
        font_finish(document, &file->options->font);
    else
        document->font = (struct font){0};
}

/* Parses an archive once more if its names turn out to be in another page than the usual one. */
static void parse_with_names(const struct format *format, struct parser *parser)
{
    struct document *document = parser->document;
    struct document fresh = *document;
    format->parse(parser);
    if (!parser->name_encoding && parser->foreign_names.size > 0 &&
        document->error.kind != ERROR_SYSTEM)
        parser->name_encoding = guess_name_encoding(&parser->foreign_names);
    if (parser->name_encoding != parser->options->name_encoding) {
        source_retain(fresh.source);
        document_destroy(document);
        *document = fresh;
        reader_restart(&parser->in);
        format->parse(parser);
    }
    if (document->archive.assumed_encoding)
        buffer_printf(&document->details, "name_encoding: %s (assumed)\n",
                      document->archive.assumed_encoding);
    buffer_free(&parser->foreign_names);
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
                            .neighbours = file->neighbours,
                            .name_encoding = file->options->name_encoding};
    reader_init(&parser.in, document->source, &document->error);
    document->kind = file->format->kind;
    document->fair_share = file->fair_share;
    parse_with_names(file->format, &parser);
    if (document->kind == DOCUMENT_FONT)
        complete_font(document, file);
    else if (document->kind == DOCUMENT_ARCHIVE)
        archive_finish(document);
    buffer_ok(&document->details, &document->error);
}
