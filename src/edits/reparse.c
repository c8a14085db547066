/* Parses rebuilt bytes, which lie in no folder and so have no neighbours to ask. */
#include "base/list.h"
#include "edits/apply.h"

/* Gives a parser the companion that is known already, whatever name it asks for. */
struct known_companion {
    struct neighbours interface;
    struct source *source;
};

static struct source *find_named(struct neighbours *self, int (*rank)(const char *, const void *),
                                 const void *edit, struct error *error)
{
    (void)rank;
    (void)edit;
    (void)error;
    return source_retain(CONTAINER_OF(self, struct known_companion, interface)->source);
}

static void offer_earlier(struct neighbours *self, bool (*take)(struct source *, void *),
                          void *taker, struct error *error)
{
    (void)self;
    (void)take;
    (void)taker;
    (void)error;
}

void document_parse_with(struct document *document, struct known_file file,
                         struct source *companion)
{
    struct known_companion known = {.interface = {find_named, offer_earlier}, .source = companion};
    file.neighbours = &known.interface;
    document_parse(document, &file);
}

void edited_font_parse(const struct edited_font *edited, const struct font_job *job,
                       struct document *document)
{
    struct format_options options = *job->file.options;
    options.font.forced_map = edited->forced_map;
    options.font.overrides = edited->overrides.items;
    options.font.override_count = edited->overrides.count;
    options.font.edited_pictures =
        (struct mapping_list){edited->pictures.items, edited->pictures.count};
    options.font.grid = job->document->font.grid;
    options.font.grid.line_top -= edited->rows_added_on_top;
    struct known_file file = job->file;
    file.content = edited->file ? edited->file : job->document->source;
    file.options = &options;
    document_parse_with(document, file,
                        edited->companion ? edited->companion : job->document->companion);
}
