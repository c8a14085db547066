/* Splits a BMFont's descriptor into records. The layout is in docs/layouts/bmfont.md. */
#include "formats/bmfont/descriptor.h"

#include "base/numbers.h"
#include "base/unicode.h"
#include "text/json.h"

#define SPACES " \t\r\n"

enum {
    BLOCK_HEADER = 5,
    INFO_FACE = 14,
    COMMON_BLOCK = 2,
    COMMON_SIZE = 11
};

const char *const bmfont_tag_names[TAG_COUNT] = {
    "",        "info",          "common", "page",   "chars",        "char",      "kernings",
    "kerning", "distanceField", "font",   "/chars", "TextureAtlas", "SubTexture"};

const char *const bmfont_key_names[BMFONT_KEYS] = {
    "id",         "x",           "y",       "width",      "height", "xoffset", "yoffset",
    "xadvance",   "page",        "chnl",    "first",      "second", "amount",  "face",
    "size",       "charset",     "unicode", "lineHeight", "base",   "scaleW",  "scaleH",
    "packed",     "file",        "count",   "imagePath",  "name",   "frameX",  "frameY",
    "frameWidth", "frameHeight", "rotated"};

const uint8_t bmfont_key_sizes[BMFONT_KEYS] = {4, 2, 2, 2, 2, 2, 2, 2, 1, 1, 4, 4,
                                               2, 0, 2, 1, 1, 2, 2, 2, 2, 1, 0, 4};

static bool is_at(const struct bmfont_scanner *scanner, const char *text)
{
    size_t size = strlen(text);
    return size <= scanner->size - scanner->at &&
           memcmp(scanner->bytes + scanner->at, text, size) == 0;
}

static bool is_at_any(const struct bmfont_scanner *scanner, const char *signs)
{
    for (; scanner->at < scanner->size && *signs; signs++)
        if (scanner->bytes[scanner->at] == *signs)
            return true;
    return false;
}

static bool take(struct bmfont_scanner *scanner, const char *text)
{
    bool is_there = is_at(scanner, text);
    scanner->at += is_there ? strlen(text) : 0;
    return is_there;
}

static void skip(struct bmfont_scanner *scanner, const char *signs)
{
    while (is_at_any(scanner, signs))
        scanner->at++;
}

static struct bmfont_value take_until(struct bmfont_scanner *scanner, const char *signs)
{
    size_t start = scanner->at;
    while (scanner->at < scanner->size && !is_at_any(scanner, signs))
        scanner->at++;
    return (struct bmfont_value){(uint32_t)start, (uint32_t)(scanner->at - start)};
}

/* The word's place among the names, or `count`. */
static size_t find_name(const struct bmfont_scanner *scanner, struct bmfont_value word,
                        const char *const *names, size_t count)
{
    const char *text = scanner->bytes + word.start;
    for (size_t i = 0; word.size > 0 && i < count; i++)
        if (names[i][0] == text[0] && strlen(names[i]) == word.size &&
            memcmp(names[i], text, word.size) == 0)
            return i;
    return count;
}

static enum bmfont_tag tag_named(const struct bmfont_scanner *scanner, struct bmfont_value word)
{
    return (enum bmfont_tag)(find_name(scanner, word, bmfont_tag_names, TAG_COUNT) % TAG_COUNT);
}

static void keep(const struct bmfont_scanner *scanner, struct bmfont_record *record,
                 struct bmfont_value name, struct bmfont_value value)
{
    size_t key = find_name(scanner, name, bmfont_key_names, BMFONT_KEYS);
    if (key < BMFONT_KEYS && !record->values[key].start)
        record->values[key] = value;
}

/* A quotation in the text form ends with its line at the latest, since some write letter=""". */
static struct bmfont_value take_value(struct bmfont_scanner *scanner)
{
    bool is_xml = scanner->form == BMFONT_XML;
    const char *quote = take(scanner, "\"") ? "\"" : is_xml && take(scanner, "'") ? "'" : NULL;
    if (quote) {
        struct bmfont_value value = take_until(scanner, is_xml ? quote : "\"\r\n");
        take(scanner, quote);
        return value;
    }
    /* Hiero leaves out the space after a long id. */
    struct bmfont_value value = {(uint32_t)scanner->at};
    skip(scanner, "-0123456789");
    if (scanner->at == value.start || !is_at(scanner, "x="))
        take_until(scanner, is_xml ? SPACES "/>" : SPACES);
    value.size = (uint32_t)scanner->at - value.start;
    return value;
}

/* Reads `tag key=value ...`, up to one of `ends`. */
static void read_pairs(struct bmfont_scanner *scanner, struct bmfont_record *record,
                       const char *ends)
{
    bool is_xml = scanner->form == BMFONT_XML;
    struct bmfont_value tag = {(uint32_t)scanner->at};
    take(scanner, "/");
    take_until(scanner, SPACES "/>");
    tag.size = (uint32_t)scanner->at - tag.start;
    record->tag = tag_named(scanner, tag);
    for (;;) {
        record->values_end = scanner->at;
        skip(scanner, is_xml ? SPACES "/" : " \t");
        if (scanner->at == scanner->size || is_at_any(scanner, ends))
            return;
        struct bmfont_value name = take_until(scanner, is_xml ? SPACES "=>" : SPACES "=");
        skip(scanner, is_xml ? SPACES : "");
        if (!take(scanner, "="))
            continue;
        skip(scanner, is_xml ? SPACES : "");
        keep(scanner, record, name, take_value(scanner));
    }
}

static bool next_line(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    for (skip(scanner, SPACES); is_at(scanner, "#"); skip(scanner, SPACES))
        take_until(scanner, "\r\n");
    record->start = scanner->at;
    read_pairs(scanner, record, "\r\n");
    skip(scanner, "\r");
    take(scanner, "\n");
    return scanner->at > record->start;
}

static bool next_element(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    for (take_until(scanner, "<"); is_at(scanner, "<!") || is_at(scanner, "<?");
         take_until(scanner, "<")) {
        const char *end = is_at(scanner, "<!--") ? "-->" : ">";
        while (scanner->at < scanner->size && !take(scanner, end))
            scanner->at++;
        record->start = scanner->at;
    }
    if (is_at(scanner, "</font"))
        return false;
    if (take(scanner, "<"))
        read_pairs(scanner, record, ">");
    scanner->is_cut = !take(scanner, ">");
    if (scanner->is_cut)
        return false;
    record->is_closed = scanner->bytes[scanner->at - 2] == '/';
    size_t end = scanner->at;
    skip(scanner, SPACES);
    if (!take(scanner, "</char>") && !take(scanner, "</kerning>"))
        scanner->at = end;
    return true;
}

static void lay_out(struct bmfont_scanner *scanner, struct bmfont_record *record,
                    enum bmfont_key first, enum bmfont_key last)
{
    for (enum bmfont_key key = first; key <= last; key++) {
        record->values[key] = (struct bmfont_value){(uint32_t)scanner->at, bmfont_key_sizes[key]};
        scanner->at += bmfont_key_sizes[key];
    }
}

static struct bmfont_value take_string(struct bmfont_scanner *scanner)
{
    struct bmfont_value text = {
        (uint32_t)scanner->at,
        (uint32_t)strnlen(scanner->bytes + scanner->at, scanner->list_end - scanner->at)};
    scanner->at = min_u64(scanner->at + text.size + 1, scanner->list_end);
    return text;
}

static void open_block(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    static const enum bmfont_tag tags[] = {TAG_OTHER, TAG_INFO,  TAG_COMMON,
                                           TAG_OTHER, TAG_CHARS, TAG_KERNINGS};
    static const enum bmfont_tag lists[COUNT_OF(tags)] = {[3] = TAG_PAGE, TAG_CHAR, TAG_KERNING};
    const uint8_t *header = (const uint8_t *)scanner->bytes + scanner->at++;
    size_t type = header[0] < COUNT_OF(tags) ? header[0] : 0;
    lay_out(scanner, record, KEY_COUNT, KEY_COUNT);
    size_t body = scanner->at;
    size_t size = bytes_before(scanner->size, body, load_u32le(header + 1));
    scanner->is_cut = size < load_u32le(header + 1);
    scanner->list = lists[type];
    scanner->list_end = body + size;
    record->tag = tags[type];
    if (record->tag == TAG_INFO && size >= INFO_FACE) {
        lay_out(scanner, record, KEY_SIZE, KEY_SIZE);
        lay_out(scanner, record, KEY_UNICODE, KEY_UNICODE);
        lay_out(scanner, record, KEY_CHARSET, KEY_CHARSET);
        scanner->at = body + INFO_FACE;
        record->values[KEY_FACE] = take_string(scanner);
        /* osu!'s fonts state a byte too many, and their loader goes by the face's end. */
        if (scanner->at < scanner->list_end && scanner->bytes[scanner->at] == COMMON_BLOCK &&
            (scanner->list_end == scanner->size ||
             scanner->bytes[scanner->list_end] != COMMON_BLOCK))
            scanner->list_end = scanner->at;
    } else if (record->tag == TAG_COMMON && size >= COMMON_SIZE) {
        lay_out(scanner, record, KEY_LINE_HEIGHT, KEY_SCALE_H);
        scanner->at = body + COMMON_SIZE - 1;
        lay_out(scanner, record, KEY_PACKED, KEY_PACKED);
    }
    if (scanner->list == TAG_OTHER)
        scanner->at = scanner->list_end;
}

static bool next_structure(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    if (scanner->at >= scanner->list_end) {
        bool has_block = scanner->size - scanner->at >= BLOCK_HEADER;
        if (has_block)
            open_block(scanner, record);
        return has_block;
    }
    record->tag = scanner->list;
    if (record->tag == TAG_PAGE)
        record->values[KEY_FILE] = take_string(scanner);
    else if (record->tag == TAG_CHAR)
        lay_out(scanner, record, KEY_ID, KEY_CHNL);
    else
        lay_out(scanner, record, KEY_FIRST, KEY_AMOUNT);
    scanner->is_cut |= scanner->at > scanner->list_end;
    return scanner->at <= scanner->list_end;
}

static enum bmfont_tag tag_of_section(const struct bmfont_scanner *scanner,
                                      struct bmfont_value name)
{
    static const char *const sections[] = {"info",  "common",   "pages",
                                           "chars", "kernings", "distanceField"};
    static const enum bmfont_tag tags[] = {TAG_INFO,    TAG_COMMON,         TAG_PAGE, TAG_CHAR,
                                           TAG_KERNING, TAG_DISTANCE_FIELD, TAG_OTHER};
    return tags[find_name(scanner, name, sections, COUNT_OF(sections))];
}

/* A record is the first object below one of the root's keys, or a string in `pages`. */
static bool next_object(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    unsigned record_depth = 0;
    struct bmfont_value key = {0};
    for (struct json_token token;
         (token = json_next(scanner->bytes, scanner->size, &scanner->at)).kind != JSON_END;) {
        struct bmfont_value word = {(uint32_t)token.start, (uint32_t)token.size};
        bool is_value = token.kind == JSON_STRING || token.kind == JSON_WORD;
        if (token.kind == '{' || token.kind == '[') {
            if (++scanner->depth > 1 && token.kind == '{' && record_depth == 0)
                record_depth = scanner->depth;
        } else if (token.kind == '}' || token.kind == ']') {
            record->tag = scanner->list;
            if (--scanner->depth == 0 || scanner->depth < record_depth)
                return scanner->depth > 0;
        } else if (token.is_key) {
            key = word;
            scanner->list = scanner->depth == 1 ? tag_of_section(scanner, key) : scanner->list;
        } else if (is_value && scanner->depth == record_depth) {
            keep(scanner, record, key, word);
        } else if (is_value && record_depth == 0 && scanner->depth == 2 &&
                   scanner->list == TAG_PAGE) {
            record->tag = TAG_PAGE;
            record->values[KEY_FILE] = word;
            return true;
        }
    }
    scanner->is_cut = true;
    return false;
}

struct bmfont_scanner bmfont_scanner_of(const uint8_t *bytes, size_t size)
{
    struct bmfont_scanner scanner = {(const char *)bytes, size, BMFONT_BINARY};
    if (take(&scanner, "BMF\3"))
        return scanner;
    take(&scanner, UTF8_BYTE_ORDER_MARK);
    skip(&scanner, SPACES);
    scanner.form = is_at(&scanner, "<")   ? BMFONT_XML
                   : is_at(&scanner, "{") ? BMFONT_JSON
                                          : BMFONT_TEXT;
    return scanner;
}

bool bmfont_next(struct bmfont_scanner *scanner, struct bmfont_record *record)
{
    static bool (*const readers[])(struct bmfont_scanner *,
                                   struct bmfont_record *) = {[BMFONT_TEXT] = next_line,
                                                              [BMFONT_XML] = next_element,
                                                              [BMFONT_BINARY] = next_structure,
                                                              [BMFONT_JSON] = next_object};
    *record = (struct bmfont_record){.start = scanner->at};
    bool is_found = readers[scanner->form](scanner, record);
    record->end = scanner->at;
    return is_found;
}
