/*
 * Saves of metrics/0041.txt and metrics.tsv. The shown values are those of the rebuilt font, so
 * only what the user has changed is carried over, into a short file with the original's values.
 */
#include <stdio.h>

#include "edits/codes.h"
#include "edits/placement.h"
#include "tree/saving/save.h"

#define TABLE_HEADER "code\tdecimal\tleft\ttop\tadvance\tunicode\n"

enum {
    PLACES = METRIC_ADVANCE + 1 /* left, top and advance */
};

/* What one glyph is to have, on the original's line. */
struct wish {
    uint32_t code;
    int values[PLACES];
    uint32_t character; /* NO_CHARACTER unless it is set */
};

struct wishes {
    ARRAY_FIELDS(struct wish);
};

static int compare_wishes(const void *first, const void *second)
{
    return compare_u64(((const struct wish *)first)->code, ((const struct wish *)second)->code);
}

static bool is_row(const struct metrics_edit *edit)
{
    return edit->place.line > 0;
}

/* The files and rows that EDITS has for a glyph. They are in order, as the plan has sorted them. */
static struct glyph_edits edits_before(const struct save *save, uint32_t code)
{
    const struct metrics_edit *all = save->before.parsed.metrics.items;
    struct glyph_edits found = {glyph_id_of_code(save->before.parsed.font, code)};
    size_t first = 0;
    for (size_t end = save->before.parsed.metrics.count; first < end;) {
        size_t middle = (first + end) / 2;
        if (compare_glyph_ids(&all[middle].id, &found.id) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    while (first + found.metrics_count < save->before.parsed.metrics.count &&
           compare_glyph_ids(&all[first + found.metrics_count].id, &found.id) == 0)
        found.metrics_count++;
    found.metrics = found.metrics_count > 0 ? all + first : NULL;
    return found;
}

static struct wish wish_as_it_is(struct save *save, uint32_t code)
{
    struct glyph_change glyph;
    struct glyph_edits edits = edits_before(save, code);
    const struct metrics_edit *named =
        placement_find_new(&save->before.parsed, &edits, METRIC_UNICODE);
    reading_find(&save->before, code, &glyph, NULL);
    return (struct wish){code,
                         {glyph.left, glyph.top, glyph.advance},
                         named ? (uint32_t)named->values[METRIC_UNICODE] : NO_CHARACTER};
}

static bool gives_size(const struct metrics_edit *edit, int width, int height)
{
    return (!edit->gives[METRIC_WIDTH] || edit->values[METRIC_WIDTH] == width) &&
           (!edit->gives[METRIC_HEIGHT] || edit->values[METRIC_HEIGHT] == height);
}

/* A spreadsheet that has been open since before the line grew still has every old `top`. */
static bool has_old_tops(const struct save *save)
{
    int64_t balance = 0;
    for (size_t i = 0; save->rows_added != 0 && i < save->saved.parsed.metrics.count; i++) {
        const struct metrics_edit *edit = &save->saved.parsed.metrics.items[i];
        const struct glyph *old = save_source_glyph(save, edit->id.code);
        if (old && edit->id.old && edit->gives[METRIC_TOP] && old->top != edit->id.old->top)
            balance += edit->values[METRIC_TOP] == old->top ? 1 : -1;
    }
    return balance > 1;
}

/*
 * An editor that saves again still has its old text. The size in it tells: if that is the size of
 * the glyph in EDITS and not the shown one, its `left` and `top` are those of EDITS too.
 */
static bool take_wish(struct save *save, const struct metrics_edit *edit, bool has_old_top,
                      struct wish *wish)
{
    const struct glyph *shown = edit->id.old;
    struct glyph_change before;
    struct glyph_edits edits = edits_before(save, edit->id.code);
    reading_find(&save->before, edit->id.code, &before, NULL);
    bool is_fresh = gives_size(edit, shown->width, shown->height);
    bool is_old = !is_fresh && gives_size(edit, before.width, before.height);
    if (!is_fresh && !is_old && edits.metrics_count == 0 && !before.has_new_pixels)
        return fail_input(
            save->error,
            "the size of glyph %04X cannot be set, as it is its picture's; resize the picture",
            shown->code);
    bool is_surely_fresh = is_fresh && !gives_size(edit, before.width, before.height);
    for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++) {
        const struct metrics_edit *set = placement_find_new(&save->before.parsed, &edits, metric);
        int value = edit->values[metric];
        bool is_repeated =
            set && set->values[metric] == value && !is_surely_fresh && metric != METRIC_ADVANCE;
        if (!edit->gives[metric] || is_repeated)
            continue;
        if (is_old || (has_old_top && metric == METRIC_TOP))
            wish->values[metric] = value;
        else
            wish->values[metric] += value - glyph_metric(shown, metric);
    }
    struct glyph_edits saved = {edit->id, .metrics = edit, .metrics_count = 1};
    if (placement_find_new(&save->saved.parsed, &saved, METRIC_UNICODE))
        wish->character = (uint32_t)edit->values[METRIC_UNICODE];
    return true;
}

static void find_wishes(struct save *save, struct wishes *wishes)
{
    bool has_old_top = has_old_tops(save);
    const struct metrics_edit *edits = save->saved.parsed.metrics.items;
    for (size_t i = 0; i < save->saved.parsed.metrics.count && save->error->kind == ERROR_NONE;
         i++) {
        const struct glyph *shown = edits[i].id.old;
        if (!shown) {
            fail_input(save->error, "the font has no glyph %04X; save its picture first",
                       edits[i].id.code);
        } else if (shown->code == NO_CODE || shown->repeat > 1) {
            for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++)
                if (edits[i].gives[metric] &&
                    edits[i].values[metric] != glyph_metric(shown, metric))
                    fail_input(
                        save->error,
                        "the game never draws the glyph at index %u, so it cannot be changed",
                        shown->index);
        } else {
            struct wish old = wish_as_it_is(save, shown->code);
            struct wish wish = old;
            if (take_wish(save, &edits[i], has_old_top, &wish) &&
                memcmp(&wish, &old, sizeof wish) != 0)
                array_push(wishes, wish);
        }
    }
}

static void record_metrics(struct save *save, enum fact_kind kind, uint32_t code,
                           const struct metrics_edit *retired)
{
    const struct glyph *old = save_source_glyph(save, code);
    struct fact fact = fact_of_metrics(kind, old, code);
    fact.source = digest_glyph(save->recording.source, old);
    fact.is_retired = retired;
    for (enum metric metric = 0; retired && metric < FACT_VALUES; metric++)
        fact.values[metric] =
            retired->gives[metric] ? retired->values[metric] : fact.values[metric];
    /* For a new glyph, a fact's values would be taken for ones that set nothing. */
    if (old || retired)
        record_add(&save->recording.record, fact);
    else
        record_drop(&save->recording.record, kind, code, code);
}

/* A row of an extract only repeats SOURCE. */
static bool sets_anything(struct save *save, const struct metrics_edit *edit)
{
    struct glyph_edits alone = {edit->id, .metrics = edit, .metrics_count = 1};
    bool sets = edit->gives[METRIC_ADVANCE] && !edit->gives[METRIC_WIDTH];
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
        sets |= placement_find_new(&save->before.parsed, &alone, metric) != NULL;
    return sets && edit->id.code != NO_CODE;
}

/* Removes the glyph's files, and has the record say that its row sets nothing. */
static void clear_metrics(struct save *save, uint32_t code)
{
    struct glyph_edits edits = edits_before(save, code);
    for (size_t i = 0; i < edits.metrics_count; i++) {
        if (!is_row(&edits.metrics[i])) {
            overlay_put(&save->overlay, "metrics", edits.metrics[i].place.name, NULL);
        } else if (sets_anything(save, &edits.metrics[i])) {
            record_metrics(save, FACT_ROW, code, &edits.metrics[i]);
            overlay_put(&save->overlay, "", RECORD_NAME, NULL);
        }
    }
}

/*
 * The value that a file must give, or false if the glyph has the wanted one without. `bare` is
 * EDITS without metrics for it. The record may shift a picture, and a cell's `left` and `top` are
 * offsets.
 */
static bool value_to_write(const struct reading *bare, const struct wish *wish, enum metric metric,
                           int *value)
{
    struct glyph_change glyph;
    struct place picture;
    reading_find(bare, wish->code, &glyph, &picture);
    const int usual[PLACES] = {glyph.left, glyph.top, glyph.advance};
    const struct fact *fact = edits_fact(&bare->parsed, picture.cell ? FACT_CELL : FACT_PICTURE,
                                         (struct glyph_id){wish->code});
    bool is_shifted = fact && (picture.cell || (fact->values[PICTURE_WIDTH] == glyph.width &&
                                                fact->values[PICTURE_HEIGHT] == glyph.height));
    if (picture.cell && metric != METRIC_ADVANCE && glyph.old && glyph_has_pixels(glyph.old))
        *value = glyph_metric(glyph.old, metric) + wish->values[metric] - usual[metric];
    else
        *value = wish->values[metric] - (is_shifted ? fact->values[PICTURE_SHIFTS + metric] : 0);
    return wish->values[metric] != usual[metric] || (!glyph.old && metric == METRIC_ADVANCE);
}

static void write_wish(const struct reading *bare, const struct wish *wish, bool as_row,
                       struct buffer *out)
{
    int value;
    if (as_row)
        buffer_printf(out, "%04X\t%u\t", wish->code, wish->code);
    for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++) {
        bool is_given = value_to_write(bare, wish, metric, &value);
        if (is_given && as_row)
            buffer_append_decimal(out, value, 1);
        else if (is_given)
            field_number(out, metric_name(metric), value);
        buffer_append_string(out, as_row ? "\t" : "");
    }
    if (wish->character != NO_CHARACTER)
        buffer_printf(out, "%sU+%04X%s", as_row ? "" : "unicode: ", wish->character,
                      as_row ? "" : "\n");
    buffer_append_string(out, as_row ? "\n" : "");
}

/* The table is written anew, so it must keep the edits that its rows have so far. */
static void add_earlier_rows(struct save *save, struct wishes *wishes)
{
    array_sort(wishes, compare_wishes);
    size_t count = wishes->count;
    for (size_t i = 0; i < save->before.parsed.metrics.count; i++) {
        const struct metrics_edit *edit = &save->before.parsed.metrics.items[i];
        struct wish wish = {edit->id.code};
        if (is_row(edit) && sets_anything(save, edit) &&
            !bsearch(&wish, wishes->items, count, sizeof wish, compare_wishes))
            array_push(wishes, wish_as_it_is(save, wish.code));
    }
    array_sort(wishes, compare_wishes);
}

static bool has_foreign_table(struct save *save)
{
    struct parsed_edits *before = &save->before.parsed;
    return edits_load_text(before, "metrics.tsv") &&
           !starts_with(buffer_string(&before->bytes), TABLE_HEADER);
}

void save_metrics(struct save *save)
{
    bool is_table = !*save->order->folder;
    struct wishes wishes = {0};
    find_wishes(save, &wishes);
    if (wishes.count == 0 || save->error->kind != ERROR_NONE) {
        array_free(&wishes);
        return;
    }
    if (is_table)
        add_earlier_rows(save, &wishes);
    if (is_table && has_foreign_table(save))
        save_set_aside(save, "", "metrics.tsv");
    for (size_t i = 0; i < wishes.count; i++)
        clear_metrics(save, wishes.items[i].code);
    if (is_table) {
        overlay_put(&save->overlay, "", "metrics.tsv", NULL);
        record_drop(&save->recording.record, FACT_ROW, 0, UINT32_MAX);
    }
    struct reading bare;
    struct buffer text = {.failed = wishes.failed};
    save_read(save, &bare);
    buffer_append_string(&text, is_table ? TABLE_HEADER : "");
    for (size_t i = 0; i < wishes.count; i++) {
        write_wish(&bare, &wishes.items[i], is_table, &text);
        record_metrics(save, is_table ? FACT_ROW : FACT_METRICS, wishes.items[i].code, NULL);
    }
    char name[32];
    snprintf(name, sizeof name, "%04X.txt", wishes.items->code);
    overlay_put(&save->overlay, save->order->folder, is_table ? "metrics.tsv" : name,
                text.size > 0 || text.failed ? &text : NULL);
    reading_free(&bare);
    buffer_free(&text);
    array_free(&wishes);
}

void take_back_metrics(struct save *save)
{
    struct glyph_id id;
    if (!*save->order->folder && name_list_find(&save->before.parsed.folder.list, "metrics.tsv")) {
        overlay_put(&save->overlay, "", "metrics.tsv", NULL);
        record_drop(&save->recording.record, FACT_ROW, 0, UINT32_MAX);
    } else if (*save->order->folder &&
               glyph_id_in_font(&save->shown.document->font, save->order->name, ".txt", &id) &&
               id.code != NO_CODE && !(id.old && id.old->repeat > 1)) {
        clear_metrics(save, id.code);
    }
}
