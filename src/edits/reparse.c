/* Parses rebuilt bytes, which lie in no folder and so have no neighbours to ask. */
#include "base/list.h"
#include "edits/apply.h"

/* Gives a parser the companions that are known already, whatever names it asks for. */
struct known_companions {
    struct neighbours interface;
    const struct companions *list;
};

static struct source *add_companion(struct neighbours *self, struct document *document,
                                    struct wanted_file wanted)
{
    (void)wanted;
    const struct companions *list = CONTAINER_OF(self, struct known_companions, interface)->list;
    size_t number = document->companions.count;
    struct companion next = number < list->count ? list->items[number] : (struct companion){0};
    return companions_add(&document->companions, next, &document->error) ? next.source : NULL;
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
                         const struct companions *companions)
{
    struct known_companions known = {{add_companion, offer_earlier}, companions};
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
    options.font.grid = edited->grid;
    struct known_file file = job->file;
    file.content = edited->file ? edited->file : job->document->source;
    file.options = &options;
    document_parse_with(document, file,
                        edited->companions.count > 0 ? &edited->companions
                                                     : &job->document->companions);
}
