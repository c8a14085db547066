#include "text/text_file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <strings.h>
#include <unistd.h>
#include <unistr.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "base/unicode.h"

enum {
    CHUNK = 65536,
    SAMPLE = 4096,
    DOS_END_OF_FILE = 0x1A,
    THAI = 0x0E,
    LAST_OF_PLANE_2 = 0x2FFFF
};

static const char utf8_mark[] = UTF8_BYTE_ORDER_MARK;

bool text_file_load(const char *path, struct buffer *bytes, struct error *error)
{
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, errno);
    ssize_t count = 0;
    while (bytes->size <= LIMIT_USER_FILE_BYTES && buffer_reserve(bytes, CHUNK) &&
           (count = read(descriptor, bytes->bytes + bytes->size, CHUNK)) > 0)
        bytes->size += (size_t)count;
    if (count < 0)
        fail_errno(error, errno);
    else if (bytes->size > LIMIT_USER_FILE_BYTES)
        fail_input(error, "it is larger than the limit of %d MiB",
                   (int)(LIMIT_USER_FILE_BYTES / MIB));
    close(descriptor);
    return buffer_ok(bytes, error) && error->kind == ERROR_NONE;
}

static bool starts_with(const struct buffer *text, const char *bytes, size_t size)
{
    return text->size >= size && memcmp(text->bytes, bytes, size) == 0;
}

static const char *encoding_by_mark(const struct buffer *text)
{
    if (starts_with(text, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(text, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(text, "\xFF\xFE", 2))
        return "UTF-16LE";
    return starts_with(text, "\xFE\xFF", 2) ? "UTF-16BE" : NULL;
}

/* No 8-bit text has zeros. In UTF-16, spaces and line ends put them on one side of each pair. */
static const char *encoding_by_zeros(const struct buffer *text)
{
    size_t zeros[2] = {0};
    size_t empty_units = 0;
    size_t narrow_line_ends = 0;
    for (size_t at = 0; at + 1 < min_u64(text->size, SAMPLE); at += 2) {
        zeros[0] += text->bytes[at] == 0;
        zeros[1] += text->bytes[at + 1] == 0;
        narrow_line_ends +=
            text->bytes[at] && text->bytes[at + 1] && memchr(text->bytes + at, '\n', 2);
        empty_units += text->bytes[at] == 0 && text->bytes[at + 1] == 0;
    }
    bool is_stray = zeros[0] + zeros[1] == 1 && text->size > 2 &&
                    text->bytes[text->size - 1] == 0 && text->bytes[text->size - 2] != '\n';
    is_stray |= narrow_line_ends >= zeros[0] + zeros[1] && !u8_check(text->bytes, text->size);
    if (text->size % 2 != 0 || zeros[0] == zeros[1] || empty_units > 1 || is_stray)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Text in one alphabet, such as Cyrillic, has no zeros, but that alphabet's number in each pair. */
static const char *encoding_by_alphabet(const struct buffer *text)
{
    const uint8_t punctuation = 0x20;
    size_t size = min_u64(text->size, SAMPLE);
    for (size_t side = 0; text->size % 2 == 0 && side < 2; side++) {
        size_t letters = 0;
        size_t at = side;
        for (; at < size; at += 2) {
            uint8_t byte = text->bytes[at];
            bool is_alphabet = byte < '\t' || byte == THAI;
            if (!is_alphabet && byte != punctuation)
                break;
            letters += is_alphabet && byte > 0;
        }
        if (at >= size && 4 * letters > size)
            return side == 1 ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

static const char *encoding_by_width(const struct buffer *text)
{
    size_t size = min_u64(text->size, SAMPLE);
    bool is_little = size > 0 && text->size % 4 == 0;
    bool is_big = is_little;
    for (size_t at = 0; (is_little || is_big) && at < size; at += 4) {
        is_little &= load_u32le(text->bytes + at) - 1 < LAST_OF_PLANE_2;
        is_big &= load_u32be(text->bytes + at) - 1 < LAST_OF_PLANE_2;
    }
    if (is_little == is_big)
        return NULL;
    return is_little ? "UTF-32LE" : "UTF-32BE";
}

static const char *encoding_by_look(const struct buffer *text)
{
    const char *encoding = encoding_by_width(text);
    if (!encoding)
        encoding = encoding_by_alphabet(text);
    return encoding ? encoding : encoding_by_zeros(text);
}

/* Files with these labels come from Windows, whose pages hold more and keep \ and ~ as they are. */
static const char *as_windows_means(const char *encoding)
{
    static const struct {
        const char *label;
        const char *page;
    } pages[] = {
        {"shiftjis", "CP932"}, {"sjis", "CP932"},      {"xsjis", "CP932"},   {"gb2312", "GBK"},
        {"euckr", "CP949"},    {"iso88591", "CP1252"}, {"latin1", "CP1252"},
    };
    char label[16] = "";
    size_t size = 0;
    for (const char *at = encoding; *at && size + 1 < sizeof label; at++)
        if (isalnum((unsigned char)*at))
            label[size++] = (char)tolower((unsigned char)*at);
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        if (strcmp(label, pages[i].label) == 0)
            return pages[i].page;
    return encoding;
}

static bool open_decoder(iconv_t *converter, const char *encoding, struct error *error)
{
    *converter = iconv_open("UTF-8", as_windows_means(encoding));
    if ((intptr_t)*converter != -1)
        return true;
    if (errno != EINVAL)
        return fail_errno(error, errno);
    return fail_input(error, "no encoding is called '%s'; 'iconv -l' lists the names", encoding);
}

bool text_file_check_encoding(const char *encoding, struct error *error)
{
    iconv_t converter;
    if (!open_decoder(&converter, encoding, error))
        return false;
    iconv_close(converter);
    return true;
}

static bool convert(struct buffer *text, const char *encoding, struct error *error)
{
    iconv_t converter;
    if (!open_decoder(&converter, encoding, error))
        return false;
    struct buffer converted = {0};
    char *in = (char *)text->bytes;
    size_t in_left = text->size;
    int code = E2BIG;
    while (code == E2BIG && buffer_reserve(&converted, CHUNK)) {
        char *out = (char *)converted.bytes + converted.size;
        size_t out_left = CHUNK;
        /* The call without input brings out a letter that was waiting for an accent. */
        bool is_done = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1 &&
                       iconv(converter, NULL, NULL, &out, &out_left) != (size_t)-1;
        code = is_done ? 0 : errno;
        converted.size += CHUNK - out_left;
    }
    iconv_close(converter);
    buffer_free(text);
    *text = converted;
    return buffer_ok(text, error) &&
           (code == 0 || fail_encoding(error, "line %zu is not valid %s",
                                       text_file_line_at(text, text->size), encoding));
}

static void tidy(struct buffer *text)
{
    size_t size = 0;
    if (text->size > 0 && text->bytes[text->size - 1] == DOS_END_OF_FILE)
        text->size--;
    for (size_t at = starts_with(text, utf8_mark, 3) ? 3 : 0; at < text->size; at++) {
        bool is_return = text->bytes[at] == '\r';
        if (!is_return || at + 1 == text->size || text->bytes[at + 1] != '\n')
            text->bytes[size++] = is_return ? '\n' : text->bytes[at];
    }
    text->size = size;
}

const char *text_file_encoding(const struct buffer *text, const char *given)
{
    const char *marked = starts_with(text, utf8_mark, 3) ? "UTF-8" : encoding_by_mark(text);
    if (marked)
        return marked;
    return given ? given : encoding_by_look(text);
}

bool text_file_decode(struct buffer *text, const char *encoding, struct error *error)
{
    encoding = text_file_encoding(text, encoding);
    bool needs_converting = encoding && strcasecmp(encoding, "UTF-8") != 0 && text->size > 0;
    if (needs_converting && !convert(text, encoding, error))
        return false;
    tidy(text);
    return true;
}

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

char *text_file_next_line(struct buffer *text, size_t *at)
{
    if (*at >= text->size)
        return NULL;
    uint8_t *start = text->bytes + *at;
    uint8_t *end = memchr(start, '\n', text->size - *at);
    end = end ? end : text->bytes + text->size;
    *at = (size_t)(end - text->bytes) + 1;
    /* Files that were joined with `cat` have marks in the middle. */
    if (end - start >= 3 && memcmp(start, utf8_mark, 3) == 0)
        start += 3;
    while (start < end && is_blank(*start))
        start++;
    while (end > start && is_blank(end[-1]))
        end--;
    *end = '\0';
    return (char *)start;
}

size_t text_file_line_at(const struct buffer *text, size_t offset)
{
    size_t line = 1;
    for (size_t at = 0; at < offset; at++)
        line += text->bytes[at] == '\n';
    return line;
}
