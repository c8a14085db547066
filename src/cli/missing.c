/* glyphfs missing [--encoding E] FONT TEXT... */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include "base/escape.h"
#include "cli/session.h"
#include "model/font_letters.h"
#include "text/text_file.h"

struct use {
    uint64_t count;
    const char *file;
    size_t line;
};

static void count_characters(const struct buffer *text, const char *file, struct use *uses)
{
    size_t line = 1;
    for (const uint8_t *at = text->bytes; at < text->bytes + text->size;) {
        uint32_t character = unicode_next_joined(&at, text->bytes + text->size);
        if (uses[character].count++ == 0)
            uses[character] = (struct use){1, file, line};
        line += character == '\n';
    }
}

static bool read_text(const char *path, const char *encoding, struct use *uses)
{
    struct buffer text = {0};
    struct error error = {0};
    if (text_file_load(path, &text, &error) && text_file_decode(&text, encoding, &error)) {
        const uint8_t *bad = u8_check(text.bytes, text.size);
        if (bad)
            fail_system(&error, EILSEQ, "line %zu is not UTF-8",
                        text_file_line_at(&text, (size_t)(bad - text.bytes)));
        else
            count_characters(&text, path, uses);
    }
    if (error.code == EILSEQ)
        report_line(
            "cannot read %s: %s; name its code page with --encoding, such as --encoding CP1252",
            path, error.cause);
    else if (error.kind != ERROR_NONE)
        report_failure("read", path, &error);
    buffer_free(&text);
    return error.kind == ERROR_NONE;
}

/* NULL if the font can show the character. */
static const char *find_problem(struct glyph_reader *reader, uint32_t character)
{
    if (character == 0xFEFF || uc_is_cntrl(character))
        return NULL;
    enum letter_state state = font_check_letter(reader, character);
    return state == LETTER_SHOWN ? NULL : letter_state_name(state);
}

static void print_row(uint32_t character, const struct use *use, const char *problem)
{
    struct buffer row = {0};
    buffer_printf(&row, "U+%04X\t", character);
    unicode_append_quoted(&row, character);
    buffer_append_char(&row, '\t');
    unicode_append_name(&row, character);
    buffer_printf(&row, "\t%ju\t%zu\t", (uintmax_t)use->count, use->line);
    escape_for_terminal(&row, use->file);
    printf("%s\t%s\n", buffer_string(&row), problem);
    buffer_free(&row);
}

static enum status check_font(const struct session *session, const struct open_document *font,
                              struct use *uses)
{
    const struct options *options = session->options;
    enum status status = STATUS_OK;
    if (font->document->error.kind != ERROR_NONE)
        status = report_failure("read all of", session->source, &font->document->error);
    if (status != STATUS_OK && font->document->font.glyph_count == 0)
        return status;
    for (size_t i = 1; i < options->operand_count; i++)
        if (!read_text(options->operands[i], options->encoding, uses))
            status = STATUS_FAILED;

    struct error error = {0};
    struct glyph_reader reader = {font->document, font->cache, &error};
    size_t found = 0;
    for (uint32_t character = 0; character < CHARACTER_COUNT; character++) {
        const char *problem = uses[character].count ? find_problem(&reader, character) : NULL;
        if (problem && found++ == 0)
            puts("unicode\tchar\tname\tcount\tfirst_line\tfile\tproblem");
        if (problem)
            print_row(character, &uses[character], problem);
    }
    glyph_reader_close(&reader);
    if (error.kind != ERROR_NONE)
        return report_failure("read", session->source, &error);
    return found > 0 ? STATUS_FAILED : status;
}

enum status command_missing(struct session *session)
{
    struct error error = {0};
    struct entry root = tree_root(session->tree);
    enum document_kind kind;
    struct open_document font;
    if (!entry_document_kind(root, &kind, &error) ||
        (kind != DOCUMENT_FONT && kind != DOCUMENT_BROKEN) ||
        !entry_open_document(root, &font, &error)) {
        if (error.kind == ERROR_NONE)
            fail_system(&error, EINVAL,
                        "it is not a font that glyphfs knows; 'glyphfs list' shows the fonts in a "
                        "folder or archive");
        return report_failure("check", session->source, &error);
    }
    struct use *uses = calloc(CHARACTER_COUNT, sizeof *uses);
    if (!uses)
        fail_memory(&error);
    enum status status =
        uses ? check_font(session, &font, uses) : report_failure("check", session->source, &error);
    free(uses);
    entry_close_document(&font);
    return status;
}
