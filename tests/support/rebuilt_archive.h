/* Archives of every kind that is rebuilt, and their rebuilds, without a tree around them. */
#pragma once

#include "formats/rebuild/rebuild.h"
#include "generators/images.h"

enum archive_kind {
    KIND_MIX,
    KIND_MIX_ENCRYPTED,
    KIND_PAK,
    KIND_PAK_END_ENTRY,
    KIND_PAK_FILE_SIZE,
    KIND_PAK_NO_ENDING,
    KIND_BIG,
    KIND_C0FB,
    KIND_SARC,
    KIND_SARC_BIG_ENDIAN,
    KIND_U8,
    KIND_DARC,
    KIND_NARC,
    KIND_UTILITY,
    KIND_DS_ROM,
    KIND_RARC,
    KIND_CRAR,
    KIND_RETRO,
    KIND_RETRO_WIDE,
    KIND_COUNT
};

/* Its members' names must suit a Retro PAK if it is one. */
struct blob *write_archive(enum archive_kind kind, const struct file *files);

struct stored_member {
    const char *name;
    uint64_t offset;
    struct blob *data; /* as stored; NULL ends a list */
};

/* Whether it is read without a fault, has members, and is of a kind that is rebuilt. */
bool is_sound_archive(const struct blob *archive);

/* These fail the test if the archive has a fault. */
struct stored_member *members_of(const struct blob *archive);

struct replacement {
    uint32_t member;
    const struct blob *data; /* NULL ends a list */
    bool is_font;
    bool is_plain;
    uint64_t zeros; /* that follow the data, and take no memory */
};

#define REPLACE(...) ((const struct replacement[]){__VA_ARGS__, {0}})

struct rebuilt {
    struct blob *file; /* NULL after a refusal */
    const char *warnings;
    struct error error;
    int64_t refused_member; /* or -1 */
};

struct rebuilt rebuild_archive(const struct blob *archive, const struct replacement *replacements);
