/*
 * The limits on untrusted input that several layers share. The others, also named LIMIT_, stand
 * beside their code. docs/reliability.md lists them for users.
 */
#pragma once

#include <stdint.h>

#define KIB ((uint64_t)1 << 10)
#define MIB ((uint64_t)1 << 20)

#define LIMIT_NESTING 16               /* archives within archives */
#define LIMIT_WRAPPERS 4               /* compression within compression */
#define LIMIT_EXPANSION_MEMBERS 100000 /* these two: see tree/nodes/allowance.h */
#define LIMIT_EXPANSION_BYTES (1024 * MIB)
#define LIMIT_UNPACKED_BYTES (512 * MIB)
#define LIMIT_RATIO 2000
#define LIMIT_RATIO_FLOOR (64 * MIB) /* blank textures compress beyond any ratio */
#define LIMIT_TABLE_BYTES (128 * MIB)
#define LIMIT_MEMBERS 500000
#define LIMIT_MEMBER_FOLDERS 32 /* levels in one member's path */
#define LIMIT_HOST_FOLDERS 512  /* levels of real folders */
#define LIMIT_FOLLOWED_LINKS 8  /* symlinks to folders in one path */
#define LIMIT_GLYPHS 250000
#define LIMIT_KERNING_PAIRS 1000000
#define LIMIT_CHAIN_BLOCKS 4096
#define LIMIT_GLYPH_SIDE 2048
#define LIMIT_FONT_PIXELS ((uint64_t)1 << 30)
#define LIMIT_PICTURE_PIXELS ((uint64_t)8192 * 8192)
#define LIMIT_PICTURE_SIDE 1000000 /* what libpng reads by default */
#define LIMIT_NAME_BYTES 255
#define LIMIT_USER_FILE_BYTES (256 * MIB)
