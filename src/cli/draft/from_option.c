/* `draft --from`: a bitmap font at any depth, or else an outline font. */
#include "base/paths.h"
#include "cli/draft/drafting.h"
#include "views/parts.h"

/* Leaves the lender empty, with no error, if the path is no bitmap font. */
static bool open_lender(struct drafting *drafting, const char *path, struct error *error)
{
    const struct session *session = drafting->visitor.session;
    struct tree_options options = {.cache_size = session->options->cache_size,
                                   .show = SHOW_ALL,
                                   .formats = session->files.formats,
                                   .reads_mounted_files = true};
    enum document_kind kind = DOCUMENT_NONE;
    struct error ignored = {0};
    drafting->from_tree = tree_open(path, &options, &ignored);
    if (!drafting->from_tree ||
        !entry_document_kind(tree_root(drafting->from_tree), &kind, &ignored) ||
        kind == DOCUMENT_NONE)
        return true;
    if (kind != DOCUMENT_FONT)
        return fail_input(error,
                          "it is no font; 'glyphfs list' shows the paths of those inside it");
    if (!entry_open_document(tree_root(drafting->from_tree), &drafting->from_font, error))
        return false;
    const struct document *document = drafting->from_font.document;
    drafting->request.lender =
        (struct lender){document, drafting->from_font.cache, path_last_name(path)};
    if (document->font.encoding_basis == BASIS_FORMAT ||
        document->font.encoding_basis == BASIS_SHAPES)
        report_line("%s: its letters are taken to be those of %s; --codepage PATTERN=NAME sets "
                    "another page",
                    path, document->font.codepage ? document->font.codepage : "Unicode");
    return document->error.kind == ERROR_NONE || fail_with(error, &document->error);
}

bool open_sources(struct drafting *drafting)
{
    const struct options *options = drafting->visitor.session->options;
    struct error error = {0};
    bool ok = !options->from || open_lender(drafting, options->from, &error);
    const char *outline_font = drafting->request.lender.document ? NULL : options->from;
    const char *language = translations_language(&drafting->texts, options->language).tag;
    for (int i = 0; ok && i < DRAFT_THREADS; i++)
        ok = (drafting->request.faces[i] = face_cache_open(outline_font, language, &error)) != NULL;
    if (!ok)
        visitor_fail(&drafting->visitor, "draw from",
                     options->from ? options->from : "system fonts", &error);
    return ok;
}

void close_sources(struct drafting *drafting)
{
    for (int i = 0; i < DRAFT_THREADS; i++)
        face_cache_close(drafting->request.faces[i]);
    if (drafting->request.lender.document)
        entry_close_document(&drafting->from_font);
    tree_close(drafting->from_tree);
}
