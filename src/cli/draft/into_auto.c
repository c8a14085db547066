/* `draft --into auto`: looks at all fonts first, settles on a page or a table, and says which. */
#include <fcntl.h>
#include <unistd.h>

#include "base/new_file.h"
#include "cli/draft/drafting.h"
#include "edits/files.h"
#include "text/table_file.h"

static void report_table(const char *path, bool is_new, bool has_grown,
                         const struct characters *displaced)
{
    struct buffer lost = {0};
    append_characters(&lost, displaced, MOST_LISTED);
    report_line("--into auto: %s %s; save the game's text by that table, with 'glyphfs recode "
                "UTF-8 %s FILE'%s%s",
                is_new ? "no code page holds the text at codes that all fonts can use, so it wrote"
                : has_grown ? "it added to"
                            : "it keeps to",
                path, path, lost.size > 0 ? ", in which these have lost their codes: " : "",
                buffer_string(&lost));
    buffer_free(&lost);
}

/* Each line of an earlier table stays, so that text which was saved by it still reads right. */
static void settle_table(struct drafting *drafting, struct buffer *table, const char *path,
                         struct error *error)
{
    struct characters displaced = {0};
    struct entry namesake;
    size_t old_size = table->size;
    if (entry_lookup(tree_root(drafting->visitor.session->tree), CODES_TABLE_NAME, &namesake,
                     &(struct error){0})) {
        entry_release(namesake);
        fail_input(error, "it would replace SOURCE's own file of that name; give --into a table");
    } else if (code_survey_extend(drafting->survey, &drafting->texts.characters, table, &displaced,
                                  error) &&
               (table->size == old_size ||
                new_file_save(drafting->edits, CODES_TABLE_NAME, table, true, error))) {
        report_table(path, old_size == 0, table->size > old_size, &displaced);
        drafting->request.into = table_file_parse(path, table, error);
    }
    array_free(&displaced);
}

bool choose_codes(struct drafting *drafting)
{
    const struct code_survey *survey = drafting->survey;
    struct error error = {0};
    struct buffer table = {0};
    struct buffer path = {0};
    buffer_printf(&path, "%s/" CODES_TABLE_NAME, drafting->edits_path);
    bool has_table = faccessat(drafting->edits, CODES_TABLE_NAME, F_OK, AT_SYMLINK_NOFOLLOW) == 0;
    if (survey->font_count > 0 && !has_table)
        drafting->request.into = code_survey_page(survey);

    if (drafting->request.into)
        report_line("--into auto: it takes %s, which holds the text; save the game's text in that, "
                    "with 'glyphfs recode UTF-8 %s FILE'",
                    charmap_name(drafting->request.into), charmap_name(drafting->request.into));
    else if (survey->font_count > 0 &&
             (!has_table || edits_top_load(drafting->edits, CODES_TABLE_NAME, &table, &error)))
        settle_table(drafting, &table, buffer_string(&path), &error);
    if (error.kind != ERROR_NONE)
        visitor_fail(&drafting->visitor, "make", buffer_string(&path), &error);
    buffer_free(&table);
    buffer_free(&path);
    return error.kind == ERROR_NONE;
}
