#include "support/audit.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistr.h>

#include "base/hash.h"

struct audit audit_all(void)
{
    return (struct audit){
        .largest_file = UINT64_MAX, .entries_per_folder = UINT_MAX, .entries_left = UINT_MAX};
}

static bool violate(struct audit *audit, struct entry entry, const char *what)
{
    struct buffer path = {0};
    entry_append_path(entry, &path);
    snprintf(audit->violation, sizeof audit->violation, "%.600s: %s", buffer_string(&path), what);
    buffer_free(&path);
    return false;
}

static bool check_cause(struct audit *audit, struct entry entry, const struct error *error)
{
    audit->failed_reads++;
    return (error->kind != ERROR_NONE && error->kind != ERROR_SYSTEM && error->cause[0]) ||
           violate(audit, entry, "it fails without a cause in the file");
}

static bool check_pieces(struct audit *audit, struct entry file, const struct buffer *whole)
{
    struct buffer piece = {0};
    bool ok = true;
    for (int i = 0; ok && i < 3; i++) {
        struct error error = {0};
        audit->random = hash_number(audit->random, 1);
        size_t offset = audit->random % (whole->size + 2);
        size_t size = 1 + (audit->random >> 32) % (i == 0 ? 16 : whole->size + 2);
        size_t expected = offset < whole->size ? min_u64(size, whole->size - offset) : 0;
        ok = entry_read(file, offset, size, &piece, &error) && piece.size == expected &&
             (expected == 0 || memcmp(piece.bytes, whole->bytes + offset, expected) == 0);
    }
    buffer_free(&piece);
    return ok || violate(audit, file, "a piece differs from the whole");
}

static bool is_clean_text(const struct buffer *text)
{
    for (size_t i = 0; i < text->size; i++)
        if (text->bytes[i] < ' ' && text->bytes[i] != '\n' && text->bytes[i] != '\t')
            return false;
    return text->size == 0 || !u8_check(text->bytes, text->size);
}

static bool check_bytes(struct audit *audit, struct entry file, const char *name,
                        struct buffer *bytes)
{
    audit->files_read++;
    audit->digest = hash_bytes(audit->digest, bytes->bytes, bytes->size);
    if (!entry_is_generated(file) || has_extension(name, ".png") || has_extension(name, ".ttf"))
        return true;
    if (!is_clean_text(bytes))
        return violate(audit, file, "its text is not clean UTF-8");
    if (strcmp(name, "error.txt") != 0)
        return true;
    audit->error_files++;
    return (strstr(buffer_string(bytes), "\nformat: ") &&
            strstr(buffer_string(bytes), "\ncause: ")) ||
           violate(audit, file, "it names no format or no cause");
}

static bool audit_file(struct audit *audit, struct entry file, const char *name)
{
    struct error error = {0};
    struct stat status;
    if (!entry_stat(file, &status, &error))
        return check_cause(audit, file, &error);
    if (!S_ISREG(status.st_mode) || (uint64_t)status.st_size > audit->largest_file)
        return true;
    struct buffer bytes = {0};
    bool ok;
    if (!entry_read(file, 0, (size_t)status.st_size + 1, &bytes, &error))
        ok = check_cause(audit, file, &error);
    else if (bytes.size != (size_t)status.st_size)
        ok = violate(audit, file, "its size differs from the bytes read");
    else
        ok = check_bytes(audit, file, name, &bytes) &&
             (!audit->reads_in_pieces || check_pieces(audit, file, &bytes));
    buffer_free(&bytes);
    return ok;
}

/* If two entries had one name, looking it up would give the wrong one for one of them. */
static bool check_name(struct audit *audit, struct entry folder, const struct listed *listed)
{
    struct error error = {0};
    struct entry found;
    bool is_same = entry_lookup(folder, listed->name, &found, &error) &&
                   entry_handle(found) == entry_handle(listed->entry);
    entry_release(found);
    audit->digest = hash_string(audit->digest, listed->name);
    return is_same || violate(audit, listed->entry, "its listed name does not lead to it");
}

static bool audit_unlisted(struct audit *audit, struct entry folder, const char *path)
{
    struct error error = {0};
    struct entry file;
    bool ok = entry_lookup_path(folder, path, &file, &error) && !entry_is_folder(file)
                  ? audit_file(audit, file, path)
                  : violate(audit, folder, "one of its unlisted files is not there");
    entry_release(file);
    return ok;
}

#define SPECIMEN_HASH "ce7ad99447e7ab51bbcb51a2a453dd8c"

static bool has_name(struct entry folder, const char *name)
{
    struct entry found;
    bool is_there = entry_lookup(folder, name, &found, &(struct error){0});
    entry_release(found);
    return is_there;
}

/* Every folder that stands for a file has a `.raw`, and every font with a specimen a text/. */
static bool audit_all_unlisted(struct audit *audit, struct entry folder)
{
    struct error error = {0};
    enum document_kind kind;
    if (!entry_document_kind(folder, &kind, &error))
        return violate(audit, folder, error.cause);
    if (kind == DOCUMENT_NONE)
        return true;
    if (!audit_unlisted(audit, folder, ".raw"))
        return false;
    if (kind != DOCUMENT_FONT || !has_name(folder, "specimen.png"))
        return true;
    if (!audit_unlisted(audit, folder, "text/AVa%0A!\xC3\xA9?.png"))
        return false;
    return !audit->tries_extras ||
           (audit_unlisted(audit, folder, "text/large/AV.png") &&
            audit_unlisted(audit, folder, ".sh_thumbnails/normal/" SPECIMEN_HASH ".png") &&
            (!has_name(folder, "export") || audit_unlisted(audit, folder, "export/font.ttf")));
}

bool audit_folder(struct audit *audit, struct entry folder)
{
    struct error error = {0};
    struct listing *listing = listing_open(folder, &error);
    struct listed listed;
    bool ok = audit_all_unlisted(audit, folder);
    unsigned count = 0;
    for (uint64_t position = 0; ok && listing && count++ < audit->entries_per_folder &&
                                audit->entries_left > 0 &&
                                listing_next(listing, &position, &listed, &error);) {
        audit->entries_left--;
        ok = check_name(audit, folder, &listed) &&
             (entry_is_folder(listed.entry) ? audit_folder(audit, listed.entry)
                                            : audit_file(audit, listed.entry, listed.name));
        entry_release(listed.entry);
    }
    listing_close(listing);
    return ok && (error.kind == ERROR_NONE || violate(audit, folder, error.cause));
}
