#include "edits/record.h"

#include <stdio.h>

#include "views/glyph_name.h"

static const char *const kind_names[FACT_KIND_COUNT] = {
    [FACT_PICTURE] = "glyphs",     [FACT_SHEET] = "sheets",    [FACT_CELL] = "cell",
    [FACT_METRICS] = "metrics",    [FACT_ROW] = "metrics.tsv", [FACT_PAIR] = "kerning.tsv",
    [FACT_FONT_LINE] = "font.txt", [FACT_COLOUR] = "palette",
};

static int compare_names(const void *first, const void *second)
{
    const struct fact *a = first;
    const struct fact *b = second;
    return a->kind != b->kind ? compare_u64(a->kind, b->kind) : strcmp(a->name, b->name);
}

static int compare_arrivals(const void *first, const void *second)
{
    const struct fact *a = first;
    const struct fact *b = second;
    int order = compare_names(a, b);
    return order ? order : compare_u64(a->arrival, b->arrival);
}

void record_add(struct record *record, struct fact fact)
{
    fact.arrival = (uint32_t)record->facts.count;
    array_push(&record->facts, fact);
}

void record_sort(struct record *record)
{
    struct fact *facts = record->facts.items;
    size_t count = record->facts.count;
    size_t in_order = 1;
    while (in_order < count && compare_arrivals(&facts[in_order - 1], &facts[in_order]) < 0)
        in_order++;
    if (in_order < count)
        array_sort(&record->facts, compare_arrivals);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && compare_names(&facts[i], &facts[i + 1]) == 0)
            continue;
        facts[kept] = facts[i];
        facts[kept++].arrival = 0;
    }
    record->sorted_count = record->facts.count = kept;
}

void record_drop(struct record *record, enum fact_kind kind, uint32_t first, uint32_t last)
{
    record_sort(record);
    struct fact *facts = record->facts.items;
    size_t kept = 0;
    for (size_t i = 0; i < record->facts.count; i++) {
        uint64_t number = facts[i].kind == kind ? strtoul(facts[i].name, NULL, 16) : 0;
        if (facts[i].kind != kind || number < first || number > last)
            facts[kept++] = facts[i];
    }
    record->sorted_count = record->facts.count = kept;
}

const struct fact *record_find(const struct record *record, enum fact_kind kind, const char *name)
{
    struct fact wanted = {.kind = kind};
    if (record->sorted_count == 0 || strlen(name) >= sizeof wanted.name)
        return NULL;
    memcpy(wanted.name, name, strlen(name) + 1);
    return bsearch(&wanted, record->facts.items, record->sorted_count, sizeof wanted,
                   compare_names);
}

const struct fact *record_find_file(const struct record *record, enum fact_kind kind,
                                    const char *file_name)
{
    char stem[LIMIT_NAME_BYTES + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(file_name, "."), file_name);
    return record_find(record, kind, stem);
}

size_t record_facts_of(const struct record *record, enum fact_kind kind, const struct fact **first)
{
    size_t start = 0;
    while (start < record->sorted_count && record->facts.items[start].kind < kind)
        start++;
    size_t end = start;
    while (end < record->sorted_count && record->facts.items[end].kind == kind)
        end++;
    *first = end > start ? &record->facts.items[start] : NULL;
    return end - start;
}

struct fact fact_for(enum fact_kind kind, const struct glyph *glyph, uint32_t code)
{
    struct fact fact = {.kind = kind};
    struct buffer name = {0};
    glyph_append_name(&name, glyph ? glyph : &(struct glyph){.code = code});
    memcpy(fact.name, buffer_string(&name), min_u64(name.size, sizeof fact.name - 1));
    buffer_free(&name);
    return fact;
}

/* An inverted tint has a minus sign before it. */
static bool read_word(char *word, struct fact *fact)
{
    char *value = strchr(word, '=');
    char *end = NULL;
    if (!value)
        return false;
    *value++ = '\0';
    if (strcmp(word, "source") == 0) {
        fact->source = strtoull(value, &end, 16);
    } else if (strcmp(word, "shown") == 0) {
        fact->shown = strtoull(value, &end, 16);
    } else if (strcmp(word, "draft") == 0) {
        fact->draft = strtoull(value, &end, 16);
    } else if (strcmp(word, "retired") == 0) {
        fact->is_retired = strtoul(value, &end, 16);
    } else if (strcmp(word, "ink") == 0) {
        unsigned long colour = strtoul(value + (*value == '-'), &end, 16);
        fact->tint = (struct tint){
            {(uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour, 255}, *value == '-'};
    } else if (strcmp(word, "values") == 0) {
        for (size_t i = 0; i < FACT_VALUES && (!end || *end == ','); i++)
            fact->values[i] =
                clamp_int(strtoll(end ? end + 1 : value, &end, 10), -(1 << 24), 1 << 24);
    }
    return !end || (!*end && end > value);
}

static bool read_line(struct record *record, char *line)
{
    char *rest;
    const char *kind_name = strtok_r(line, " ", &rest);
    struct fact fact = {0};
    while (kind_name && fact.kind < FACT_KIND_COUNT &&
           strcmp(kind_name, kind_names[fact.kind]) != 0)
        fact.kind++;
    if (!kind_name || fact.kind == FACT_KIND_COUNT)
        return true;
    const char *name = strtok_r(NULL, " ", &rest);
    if (!name || strlen(name) >= sizeof fact.name)
        return false;
    memcpy(fact.name, name, strlen(name) + 1);
    for (char *word; (word = strtok_r(NULL, " ", &rest));)
        if (!read_word(word, &fact))
            return false;
    if (fact.kind == FACT_COLOUR) {
        record->palette.colours[(uint8_t)strtoul(name, NULL, 16)] = fact.tint.colour;
        record->look.palette = &record->palette;
    } else if (fact.tint.colour.a > 0) {
        record->look.tint = fact.tint;
    }
    record_add(record, fact);
    return true;
}

bool record_load(struct record *record, const struct edit_folder *folder, struct error *error)
{
    struct buffer text = {0};
    if (!name_list_find(&folder->list, RECORD_NAME))
        return true;
    bool ok = edit_folder_load_text(folder, RECORD_NAME, &text, error);
    char *rest = ok && *buffer_string(&text) ? (char *)text.bytes : NULL;
    for (unsigned number = 1; ok && rest; number++)
        ok = read_line(record, strsep(&rest, "\n")) ||
             fail_input(error, "line %u is damaged; restore the file, or remove that line", number);
    buffer_free(&text);
    record_sort(record);
    return ok && array_ok(&record->facts, error);
}

static void write_digest(struct buffer *out, const char *key, uint64_t digest)
{
    if (digest == 0)
        return;
    buffer_append_string(out, key);
    buffer_append_hex(out, digest, 1);
}

static void write_fact(const struct fact *fact, struct buffer *out)
{
    buffer_append_string(out, kind_names[fact->kind]);
    buffer_append_char(out, ' ');
    buffer_append_string(out, fact->name);
    write_digest(out, " source=", fact->source);
    write_digest(out, " shown=", fact->shown);
    write_digest(out, " draft=", fact->draft);
    write_digest(out, " retired=", fact->is_retired);
    struct rgba ink = fact->tint.colour;
    if (ink.a > 0)
        buffer_printf(out, " ink=%s%02X%02X%02X", fact->tint.is_inverted ? "-" : "", ink.r, ink.g,
                      ink.b);
    size_t count = FACT_VALUES;
    while (count > 0 && fact->values[count - 1] == 0)
        count--;
    for (size_t i = 0; i < count; i++) {
        buffer_append_string(out, i == 0 ? " values=" : ",");
        buffer_append_decimal(out, fact->values[i], 1);
    }
    buffer_append_char(out, '\n');
}

void record_write(struct record *record, struct buffer *out)
{
    record_sort(record);
    buffer_append_string(
        out, "# What glyphfs wrote here, and what the game held then. Keep it with the edits.\n");
    for (size_t i = 0; i < record->facts.count; i++)
        write_fact(&record->facts.items[i], out);
    out->failed |= record->facts.failed;
}

void record_free(struct record *record)
{
    array_free(&record->facts);
    *record = (struct record){0};
}

/* FNV-1a over 32-bit words, with a shift that feeds the high bits back. It must never change. */
static uint64_t mix(uint64_t digest, int64_t word)
{
    digest = (digest ^ (uint32_t)word) * UINT64_C(0x100000001B3);
    return digest ^ digest >> 29;
}

#define FIRST_DIGEST UINT64_C(0xCBF29CE484222325)

static uint64_t finish(uint64_t digest)
{
    return digest | 2;
}

static uint32_t word_of(struct rgba colour)
{
    return (uint32_t)colour.r << 24 | (uint32_t)colour.g << 16 | (uint32_t)colour.b << 8 | colour.a;
}

uint64_t digest_pixels(const struct image *image, struct box box, const struct rgba *ground)
{
    uint64_t digest = mix(mix(FIRST_DIGEST, box_width(box)), box_height(box));
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            struct rgba colour = image_get(image, (size_t)x, (size_t)y);
            bool is_clear = colour.a == 0 || (ground && have_one_hue(colour, *ground));
            digest = mix(digest, is_clear ? 0 : word_of(colour));
        }
    }
    return finish(digest);
}

uint64_t digest_picture(const struct image *image)
{
    return digest_pixels(image, image_box(image, 0, 0), NULL);
}

uint64_t digest_glyph(struct glyph_reader *reader, const struct glyph *glyph)
{
    if (!glyph)
        return NO_GLYPH_DIGEST;
    uint64_t digest = mix(mix(mix(FIRST_DIGEST, glyph->left), glyph->top), glyph->advance);
    struct image picture = {0};
    if (glyph_has_pixels(glyph) && font_has_pixels(&reader->document->font) &&
        glyph_reader_load(reader, glyph, &picture)) {
        digest = mix(digest, picture.shape.width);
        for (size_t i = 0; i < image_area(&picture); i++) {
            struct rgba colour = image_nth(&picture, i);
            bool is_index = picture.shape.layout == LAYOUT_INDEXED;
            digest = mix(digest, is_index ? picture.pixels[i] : colour.a ? word_of(colour) : 0);
        }
    }
    image_destroy(&picture);
    return finish(digest);
}

uint64_t digest_storage(const struct glyph *glyph)
{
    uint64_t digest = mix(mix(FIRST_DIGEST, glyph->index), glyph->sheet);
    return finish(mix(mix(mix(digest, glyph->x), glyph->y), glyph->offset));
}

uint64_t digest_text(const char *text)
{
    uint64_t digest = FIRST_DIGEST;
    for (; *text; text++)
        digest = mix(digest, (uint8_t)*text);
    return finish(digest);
}
