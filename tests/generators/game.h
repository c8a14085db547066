/*
 * A made-up game folder with every format in it. With real letters it is the demo; with tiny
 * patterns it feeds the property tests and seeds the fuzzer.
 */
#pragma once

#include "generators/archives.h"
#include "generators/fonts.h"

struct game_faces {
    const struct face *tiny;     /* 1 bit, at most 8 wide */
    const struct face *plain;    /* 1 bit */
    const struct face *outlined; /* white, black and clear */
    const struct face *smooth;
    const struct face *coloured;
    const struct face *japanese;
    int track_blocks;
    int picture_side; /* a multiple of 8 */
};

struct game_faces sample_faces(void);

/* A Retro PAK with the font, and its texture under the id A002. */
const struct blob *pak_of(enum retro_pak kind, enum retro_packing packing, struct retro_font font);

/* Files with their paths, up to one whose `data` is NULL. */
const struct file *write_game(const struct game_faces *faces);
void save_game(const struct game_faces *faces, const char *folder);
int game_font_count(void);

/* A game in the making. Each family has a file that adds its part, and counts its fonts. */
struct game {
    const struct game_faces *faces;
    struct file *files;
    size_t count;
    int font_count;
};

void game_add(struct game *game, const char *path, const struct blob *data);
const struct blob *game_note(void);

void game_add_westwood(struct game *game);
void game_add_ea(struct game *game);
void game_add_nintendo(struct game *game);
void game_add_retro(struct game *game);
void game_add_pc(struct game *game);
void game_add_images(struct game *game);
void game_add_packed(struct game *game);
