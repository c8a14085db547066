#include "support/rebuilt_archive.h"

#include "base/patchwork.h"
#include "formats/parse.h"
#include "support/test.h"

struct blob *write_archive(enum archive_kind kind, const struct file *files)
{
    switch (kind) {
    case KIND_MIX:
        return write_mix(MIX_SORTED, files);
    case KIND_MIX_ENCRYPTED:
        return write_mix(MIX_SORTED | MIX_ENCRYPTED | MIX_DIGEST | MIX_CRC, files);
    case KIND_PAK:
        return write_westwood_pak(PAK_ZERO, LITTLE, files);
    case KIND_PAK_END_ENTRY:
        return write_westwood_pak(PAK_END_ENTRY, LITTLE, files);
    case KIND_PAK_FILE_SIZE:
        return write_westwood_pak(PAK_FILE_SIZE, BIG, files);
    case KIND_PAK_NO_ENDING:
        return write_westwood_pak(PAK_NOTHING, LITTLE, files);
    case KIND_BIG:
        return write_big("BIGF", files);
    case KIND_C0FB:
        return write_big(NULL, files);
    case KIND_SARC:
        return write_sarc(LITTLE, files);
    case KIND_SARC_BIG_ENDIAN:
        return write_sarc(BIG, files);
    case KIND_U8:
        return write_u8(files);
    case KIND_DARC:
        return write_darc(files);
    case KIND_NARC:
        return write_narc(files);
    case KIND_UTILITY:
        return write_utility(files);
    case KIND_DS_ROM:
        return write_ds_rom(files);
    case KIND_RARC:
        return write_rarc(BIG, files);
    case KIND_CRAR:
        return write_rarc(LITTLE, files);
    case KIND_RETRO:
        return write_retro_pak(RETRO_FLAT, RETRO_STORED, files);
    default:
        return write_retro_pak(RETRO_FLAT_WIDE, RETRO_STORED, files);
    }
}

static struct source *source_of(const struct blob *data, uint64_t zeros)
{
    struct error error = {0};
    struct patchwork work = {0};
    patchwork_append_bytes(&work, data->bytes, data->size);
    patchwork_append_fill(&work, 0, zeros);
    return patchwork_finish(&work, &error);
}

static const struct format *try_to_parse(const struct blob *archive, struct document *document)
{
    struct known_file file = {.content = source_of(archive, 0),
                              .name = "archive.mix" /* which lets a faulty MIX through */,
                              .options = &options.formats,
                              .fair_share = UINT32_MAX};
    struct reader in;
    reader_init(&in, file.content, &document->error);
    file.format = format_probe(&in, file.name);
    if (file.format && file.format->rebuild_archive)
        document_parse(document, &file);
    source_release(file.content);
    return document->source && document->error.kind == ERROR_NONE ? file.format : NULL;
}

static const struct format *parse_archive(const struct blob *archive, struct document *document)
{
    const struct format *found = try_to_parse(archive, document);
    ck_assert_msg(found, "the archive is not recognised or has a fault: %s", document->error.cause);
    return found;
}

bool is_sound_archive(const struct blob *archive)
{
    struct document document = {0};
    bool is_sound = try_to_parse(archive, &document) && document.archive.count > 0;
    document_destroy(&document);
    return is_sound;
}

struct stored_member *members_of(const struct blob *archive)
{
    struct document document = {0};
    parse_archive(archive, &document);
    struct stored_member *members = scratch(document.archive.count + 1, sizeof *members);
    for (uint32_t i = 0; i < document.archive.count; i++) {
        const struct member *member = &document.archive.members[i];
        members[i] = (struct stored_member){
            .name = format("%s", member->name),
            .offset = member->offset,
            .data = blob_of(archive->bytes + min_u64(member->offset, archive->size), member->size)};
    }
    document_destroy(&document);
    return members;
}

struct rebuilt rebuild_archive(const struct blob *archive, const struct replacement *replacements)
{
    struct rebuilt result = {.refused_member = -1};
    struct document document = {0};
    const struct format *archive_format = parse_archive(archive, &document);
    struct member_change *changes = scratch(document.archive.count + 1, sizeof *changes);
    struct messages warnings = {0};
    struct archive_rebuild rebuild = {
        .document = &document, .changes = changes, .warnings = &warnings, .error = &result.error};
    for (const struct replacement *next = replacements; next->data; next++)
        changes[rebuild.change_count++] =
            (struct member_change){.member = next->member,
                                   .stored = source_of(next->data, next->zeros),
                                   .is_plain = next->is_plain,
                                   .is_font = next->is_font};
    if (archive_format->rebuild_archive(&rebuild)) {
        result.file = blob_zeros(rebuild.file->size);
        ck_assert(
            source_read(rebuild.file, 0, result.file->bytes, result.file->size, &result.error));
    }
    ck_assert_int_eq(result.error.kind == ERROR_NONE, result.file != NULL);
    if (rebuild.refused_member)
        result.refused_member = rebuild.refused_member->member;
    result.warnings = lines_of(&warnings);
    for (uint32_t i = 0; i < rebuild.change_count; i++)
        source_release(changes[i].stored);
    source_release(rebuild.file);
    messages_free(&warnings);
    document_destroy(&document);
    return result;
}
