#include "generators/game.h"

enum {
    MOST_FILES = 160
};

void game_add(struct game *game, const char *path, const struct blob *data)
{
    game->files[game->count++] = (struct file){path, data};
}

const struct blob *game_note(void)
{
    return BLOB("Files that are no fonts or archives are passed through as they are.\n");
}

struct game_faces sample_faces(void)
{
    const struct face *face = face_sample();
    return (struct game_faces){
        face, face, face, face, face, face, .track_blocks = 2, .picture_side = 8};
}

static struct game make_game(const struct game_faces *faces)
{
    struct game game = {faces, scratch(MOST_FILES, sizeof *game.files)};
    game_add(&game, "README.TXT", game_note());
    game_add_westwood(&game);
    game_add_ea(&game);
    game_add_nintendo(&game);
    game_add_retro(&game);
    game_add_pc(&game);
    game_add_images(&game);
    game_add_packed(&game);
    return game;
}

const struct file *write_game(const struct game_faces *faces)
{
    return make_game(faces).files;
}

int game_font_count(void)
{
    struct game_faces faces = sample_faces();
    return make_game(&faces).font_count;
}

void save_game(const struct game_faces *faces, const char *folder)
{
    for (const struct file *file = write_game(faces); file->data; file++)
        blob_save(file->data, folder, file->name);
}
