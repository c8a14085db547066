/* Reads the regions of a texture atlas, and moves one. The layout is in docs/layouts/bmfont.md. */
#include "formats/bmfont/atlas.h"

#include "base/numbers.h"
#include "base/unicode.h"
#include "formats/bmfont/descriptor.h"
#include "formats/format.h"
#include "text/json.h"

enum {
    HEAD_SIZE = 1024,
    LARGEST_NUMBER = 1 << 15,
    MOST_NUMBERS = 4,
    DEEPEST_KEY = 5
};

struct atlas_text {
    const char *text;
    size_t size;
    void (*take)(const struct region *region, void *taker);
    void *taker;
};

enum atlas_kind atlas_kind_of(const char *name, struct source *source)
{
    char head[HEAD_SIZE + 1] = "";
    if (source->size > LIMIT_ATLAS_BYTES ||
        !source_read(source, 0, head, min_u64(source->size, HEAD_SIZE), &(struct error){0}))
        return ATLAS_NONE;
    if (strstr(head, "<TextureAtlas"))
        return ATLAS_STARLING;
    if (strstr(head, "\"frames\""))
        return ATLAS_JSON;
    return strcasestr(name, ".atlas") ? ATLAS_LIBGDX : ATLAS_NONE;
}

static bool span_is(const char *text, struct text_span span, const char *word)
{
    return span.size == strlen(word) && memcmp(text + span.start, word, span.size) == 0;
}

/* Up to four, with commas between them. `true` is 1, and those that are not there are 0. */
static void read_numbers(const char *text, struct text_span span, int numbers[static MOST_NUMBERS])
{
    char copy[64] = "";
    memcpy(copy, text + span.start, min_u64(span.size, sizeof copy - 1));
    char *at = copy;
    for (int i = 0; i < MOST_NUMBERS; i++, at += strspn(at, ", \t"))
        numbers[i] = clamp_int(strtol(at, &at, 10), -LARGEST_NUMBER, LARGEST_NUMBER);
    numbers[0] = strcmp(copy, "true") == 0 ? 1 : numbers[0];
}

/* `region.kept` is still at 0, 0. */
static void offer(const struct atlas_text *atlas, struct region region, int left, int top)
{
    region.kept = box_move(region.kept, left, top);
    region.whole_width = max_int(region.whole_width, region.kept.right);
    region.whole_height = max_int(region.whole_height, region.kept.bottom);
    if (region.name.size > 0 && box_width(region.kept) > 0 && box_height(region.kept) > 0 &&
        region.x >= 0 && region.y >= 0 && left >= 0 && top >= 0)
        atlas->take(&region, atlas->taker);
}

/* A line of a libGDX atlas, without the blanks around its parts. A name has no colon, and is all
 * `key`. */
struct atlas_line {
    struct text_span key;
    struct text_span value;
    bool has_colon;
    size_t end; /* where the next one starts */
};

static struct text_span trim(const char *text, size_t start, size_t end)
{
    while (start < end && (uint8_t)text[start] <= ' ')
        start++;
    while (end > start && (uint8_t)text[end - 1] <= ' ')
        end--;
    return (struct text_span){start, end - start};
}

static struct atlas_line line_at(const char *text, size_t size, size_t start)
{
    if (start == 0 && size >= 3 && memcmp(text, UTF8_BYTE_ORDER_MARK, 3) == 0)
        start = 3;
    size_t end = start;
    while (end < size && text[end] != '\n' && text[end] != '\r')
        end++;
    const char *colon = memchr(text + start, ':', end - start);
    size_t key_end = colon ? (size_t)(colon - text) : end;
    size_t ending = size - end >= 2 && text[end] == '\r' && text[end + 1] == '\n' ? 2 : end < size;
    return (struct atlas_line){trim(text, start, key_end),
                               trim(text, min_u64(key_end + 1, end), end), colon, end + ending};
}

/* Reads the keys from `at` on, and returns where they end. */
static size_t read_libgdx_region(const struct atlas_text *atlas, struct region region, size_t at)
{
    const char *text = atlas->text;
    int left = 0;
    int bottom = 0;
    region.lines.start = at;
    for (struct atlas_line line; (line = line_at(text, atlas->size, at)).has_colon; at = line.end) {
        int numbers[MOST_NUMBERS];
        read_numbers(text, line.value, numbers);
        bool is_bounds = span_is(text, line.key, "bounds");
        bool is_offsets = span_is(text, line.key, "offsets");
        const int *size = numbers + (is_bounds || is_offsets ? 2 : 0);
        if (is_bounds || span_is(text, line.key, "xy")) {
            region.x = numbers[0];
            region.y = numbers[1];
        }
        if (is_bounds || span_is(text, line.key, "size"))
            region.kept = (struct box){.right = size[0], .bottom = size[1]};
        if (is_offsets || span_is(text, line.key, "offset")) {
            left = numbers[0];
            bottom = numbers[1];
        }
        if (is_offsets || span_is(text, line.key, "orig")) {
            region.whole_width = size[0];
            region.whole_height = size[1];
        }
        if (span_is(text, line.key, "rotate"))
            region.turns = numbers[0] == 1 ? 1 : numbers[0] / 90 & 3;
        if (span_is(text, line.key, "index"))
            region.index = numbers[0];
    }
    region.lines.size = at - region.lines.start;
    offer(atlas, region, left,
          region.whole_height ? region.whole_height - region.kept.bottom - bottom : 0);
    return at;
}

static void list_libgdx(const struct atlas_text *atlas)
{
    struct region picture = {0};
    for (size_t at = 0; at < atlas->size;) {
        struct atlas_line line = line_at(atlas->text, atlas->size, at);
        at = line.end;
        if (line.has_colon) {
            picture.is_premultiplied |=
                span_is(atlas->text, line.key, "pma") && span_is(atlas->text, line.value, "true");
        } else if (line.key.size == 0 || picture.picture.size == 0) {
            picture = (struct region){ATLAS_LIBGDX, .picture = line.key, .index = -1};
        } else {
            picture.name = line.key;
            at = read_libgdx_region(atlas, picture, at);
        }
    }
}

static void list_starling(const struct atlas_text *atlas)
{
    struct bmfont_scanner scanner = bmfont_scanner_of((const uint8_t *)atlas->text, atlas->size);
    struct text_span picture = {0};
    for (struct bmfont_record record;
         scanner.form == BMFONT_XML && bmfont_next(&scanner, &record);) {
        int of[BMFONT_KEYS];
        for (enum bmfont_key key = 0; key < BMFONT_KEYS; key++)
            of[key] =
                clamp_int(bmfont_integer(&scanner, &record, key), -LARGEST_NUMBER, LARGEST_NUMBER);
        struct bmfont_value name =
            record.values[record.tag == TAG_ATLAS ? KEY_IMAGE_PATH : KEY_NAME];
        bool is_turned = of[KEY_ROTATED];
        if (record.tag == TAG_ATLAS)
            picture = (struct text_span){name.start, name.size};
        else if (record.tag == TAG_REGION)
            offer(atlas,
                  (struct region){ATLAS_STARLING,
                                  {name.start, name.size},
                                  picture,
                                  -1,
                                  of[KEY_X],
                                  of[KEY_Y],
                                  {.right = of[is_turned ? KEY_HEIGHT : KEY_WIDTH],
                                   .bottom = of[is_turned ? KEY_WIDTH : KEY_HEIGHT]},
                                  of[KEY_FRAME_WIDTH],
                                  of[KEY_FRAME_HEIGHT],
                                  is_turned ? 3 : 0},
                  -of[KEY_FRAME_X], -of[KEY_FRAME_Y]);
    }
}

/* A JSON atlas as it is read. `keys` leads to the value at hand: "frames", the name, "frame", "x".
 */
struct json_reading {
    struct text_span keys[DEEPEST_KEY];
    size_t depth;
    struct region region;
    int left;
    int top;
};

static void take_json_value(const char *text, struct json_reading *json, struct text_span value)
{
    struct region *region = &json->region;
    int rotated = 0;
    const struct {
        const char *group, *key;
        int *field;
    } fields[] = {
        {"frame", "x", &region->x},
        {"frame", "y", &region->y},
        {"frame", "w", &region->kept.right},
        {"frame", "h", &region->kept.bottom},
        {"spriteSourceSize", "x", &json->left},
        {"spriteSourceSize", "y", &json->top},
        {"sourceSize", "w", &region->whole_width},
        {"sourceSize", "h", &region->whole_height},
        {"rotated", "", &rotated},
    };
    int numbers[MOST_NUMBERS];
    read_numbers(text, value, numbers);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (span_is(text, json->keys[3], fields[i].group) &&
            span_is(text, json->keys[4], fields[i].key))
            *fields[i].field = numbers[0];
    region->turns = rotated ? 3 : region->turns;
    if (span_is(text, json->keys[3], "filename"))
        region->name = value;
}

/* With no picture yet, it only looks for that, which is named at the end. */
static struct text_span walk_json(const struct atlas_text *atlas, struct text_span picture)
{
    const char *text = atlas->text;
    struct json_reading json = {0};
    size_t at = 0;
    for (struct json_token token; (token = json_next(text, atlas->size, &at)).kind != JSON_END;) {
        struct text_span span = {token.start, token.size};
        bool is_frame = picture.size > 0 && span_is(text, json.keys[1], "frames");
        bool is_value = !token.is_key && (token.kind == JSON_STRING || token.kind == JSON_WORD);
        if (token.kind == '{' || token.kind == '[') {
            if (++json.depth == 3) {
                json.region = (struct region){ATLAS_JSON, json.keys[2], picture, -1};
                json.left = json.top = 0;
            }
        } else if ((token.kind == '}' || token.kind == ']') && json.depth > 0) {
            if (json.depth == 3 && is_frame)
                offer(atlas, json.region, json.left, json.top);
            json.keys[json.depth < DEEPEST_KEY ? json.depth : 0] = (struct text_span){0};
            json.depth--;
        } else if (token.is_key && json.depth < DEEPEST_KEY) {
            json.keys[json.depth] = span;
        } else if (is_value && is_frame) {
            take_json_value(text, &json, span);
        } else if (is_value && picture.size == 0 && span_is(text, json.keys[1], "meta") &&
                   span_is(text, json.keys[2], "image")) {
            return span;
        }
    }
    return picture;
}

void atlas_list(enum atlas_kind kind, const struct buffer *text,
                void (*take)(const struct region *region, void *taker), void *taker)
{
    struct atlas_text atlas = {(const char *)text->bytes, text->size, take, taker};
    if (text->size == 0)
        return;
    if (kind == ATLAS_LIBGDX)
        list_libgdx(&atlas);
    else if (kind == ATLAS_STARLING)
        list_starling(&atlas);
    else if (kind == ATLAS_JSON)
        walk_json(&atlas, walk_json(&atlas, (struct text_span){0}));
}

struct box region_box(const struct region *region)
{
    int width = box_width(region->kept);
    int height = box_height(region->kept);
    bool lies_across = region->turns % 2;
    return box_move(
        (struct box){.right = lies_across ? height : width, .bottom = lies_across ? width : height},
        region->x, region->y);
}

void region_copy_out(const struct region *region, const struct image *picture, struct image *page)
{
    int width = box_width(region->kept);
    int height = box_height(region->kept);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const int across[] = {x, y, width - 1 - x, height - 1 - y};
            size_t from_x = (size_t)region->x + (size_t)across[region->turns];
            size_t from_y = (size_t)region->y + (size_t)across[(region->turns + 1) % 4];
            if (from_x < picture->shape.width && from_y < picture->shape.height)
                memcpy(image_at(page, (size_t)region->kept.left + (size_t)x,
                                (size_t)region->kept.top + (size_t)y),
                       image_at(picture, from_x, from_y), page->shape.layout);
        }
    }
}

struct new_value {
    const char *key;
    int count; /* of its numbers; without any, it is `false` */
    int numbers[MOST_NUMBERS];
};

static void append_value(const struct new_value *value, const char *comma, struct buffer *out)
{
    buffer_append_string(out, value->count == 0 ? "false" : "");
    for (int i = 0; i < value->count; i++)
        buffer_printf(out, "%s%d", i > 0 ? comma : "", value->numbers[i]);
}

/* Old readers take the keys by their position, so only values change, and keep their spacing. */
void atlas_move_region(const struct buffer *text, const struct region *region, struct box place,
                       struct image_shape picture, struct buffer *out)
{
    const char *bytes = (const char *)text->bytes;
    int width = box_width(place);
    int height = box_height(place);
    const struct new_value values[] = {
        {"size", 2, {(int)picture.width, (int)picture.height}}, /* the picture's */
        {"size", 2, {width, height}},
        {"orig", 2, {width, height}},
        {"xy", 2, {place.left, place.top}},
        {"offset", 2, {0, 0}},
        {"bounds", 4, {place.left, place.top, width, height}},
        {"offsets", 4, {0, 0, width, height}},
        {"rotate"},
    };
    size_t copied = 0;
    bool is_in_picture = false;
    for (struct atlas_line line = {0}; line.end < region->lines.start + region->lines.size;) {
        line = line_at(bytes, text->size, line.end);
        is_in_picture = line.has_colon ? is_in_picture : line.key.start == region->picture.start;
        size_t end = is_in_picture ? 1 : line.end > region->lines.start ? COUNT_OF(values) : 0;
        for (size_t i = !is_in_picture; line.has_colon && i < end; i++) {
            if (!span_is(bytes, line.key, values[i].key))
                continue;
            const char *comma = memchr(bytes + line.value.start, ' ', line.value.size) ? ", " : ",";
            buffer_append(out, bytes + copied, line.value.start - copied);
            append_value(&values[i], comma, out);
            copied = line.value.start + line.value.size;
        }
    }
    buffer_append(out, bytes + copied, text->size - copied);
}
