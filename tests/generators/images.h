/* Writers of file systems. Each takes files with `/` in their paths, up to one with no `data`. */
#pragma once

#include "generators/archives.h"

/* In these three a NULL name is left out, and such files get the first ids. */
struct blob *write_narc(const struct file *files);
struct blob *write_utility(const struct file *files);

/* The files without names are its overlays. It is trimmed. */
struct blob *write_ds_rom(const struct file *files);

/* Renews the header's checksum, after a test has patched it. */
void seal_ds_rom(struct blob *rom);

/* RARC if big-endian, else CRAR. A member that starts with `Yaz0` is flagged as packed. */
struct blob *write_rarc(enum byte_order order, const struct file *files);

struct blob *write_gamecube_disc(const struct file *files);

enum iso_style {
    ISO_JOLIET = 1,
    ISO_ROCK_RIDGE = 2,
    ISO_XA = 4,      /* a name that ends in .XA is flagged as sound */
    ISO_IN_PARTS = 8 /* each sector of a file has its own record, and they lie in reverse */
};

/* Plain names are in upper case. The files' data lies in their order, behind the folders. */
struct blob *write_iso(unsigned style, const struct file *files);

struct blob *write_bare_romfs(const struct file *files);
struct blob *write_romfs(const struct file *files); /* behind a blank tree of hashes */
struct blob *write_3dsx(const struct blob *bare_romfs);
struct blob *write_ncch(const struct blob *romfs);

/* A name is the number of the slot or content. */
struct blob *write_ncsd(const struct file *partitions);
struct blob *write_cia(const struct file *contents);
