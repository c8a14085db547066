/* What the steps of a build share. They are declared in the order in which they run. */
#pragma once

#include "base/arena.h"
#include "base/array.h"
#include "base/hash_table.h"
#include "base/host_file.h"
#include "build/build.h"
#include "formats/parse.h"
#include "formats/rebuild/rebuild.h"
#include "tree/origin.h"
#include "tree/tree.h"

/* A font's folder or a plain file in EDITS, and the file of SOURCE that it stands for. */
struct task {
    struct entry entry;
    struct host_file *edit;
    const char *path;  /* in EDITS */
    const char *shown; /* the same for messages, but a font that is SOURCE goes by its name */
    bool is_misplaced; /* it was found through `_fonts` */
};

/* New bytes for a real file or a member. */
struct change {
    struct origin origin;   /* its entry is held */
    const char *cause;      /* the path in EDITS that it comes from; for an archive, the first */
    struct source *content; /* without the file's compression */
    struct source *stored;  /* with it, once it is packed */
    struct entry partner;   /* held: a font's first companion, or a companion's font, if any */
    bool is_plain;          /* see struct member_change */
    bool is_font;
    bool is_shared;        /* a page or a follower, which the next font of that page builds on */
    bool builds_on_shared; /* it was made from the earlier change, if that is shared */
    bool is_copy;          /* it repeats a change in another archive */
    bool is_replacement;   /* the user gave the bytes, which may be of any format */
    bool is_output;        /* it is a file of OUT, and no archive is rebuilt around it */
    struct hash_link in_table;
    struct change *next;
};

struct work {
    struct build *build;
    struct edit_log *log;
    struct arena arena;
    ARRAY(struct task) tasks;
    struct hash_table changes_by_node;
    struct change *first_change;
    struct change *last_change;
    ARRAY(struct entry) edited_fonts; /* those with companions, in order; the tasks hold them */
    uint32_t renamed_count;           /* of fonts whose edits only say what their codes stand for */
    const char *first_renamed;
};

/* Each logs its faults, and goes on where it can. */
void find_tasks(struct work *work);
void edit_font(struct work *work, const struct task *task);
void replace_file(struct work *work, const struct task *task);
void change_copies(struct work *work);
void check_copied_textures(struct work *work);
void rebuild_archives(struct work *work);
void write_output(struct work *work);
void name_stale_files(struct work *work);

/* For --whole, in place of write_output() and name_stale_files(). */
void write_whole_game(struct work *work);

/* Appends the path from OUT of a change that is a file there. */
void change_append_out_path(const struct change *change, struct buffer *out);

/*
 * Adds the change, and retains what it refers to. If the file has a shared change that this one
 * builds on, its content is replaced instead. Any other second change returns false, and is logged
 * unless the content is the same. It also fails if the file cannot be written.
 */
bool work_add_change(struct work *work, struct change change);
struct change *work_find_change(const struct work *work, struct entry entry);

/* The text lasts as long as the work. It is empty if memory ran out, which is logged. */
const char *work_keep(struct work *work, struct buffer *text);

/* A file's path in the tree, escaped for the terminal. */
const char *work_name(struct work *work, const struct origin *origin);

/* False if the build is to stop, which is logged once. */
bool work_goes_on(struct work *work);

static inline struct place place_at(const char *path)
{
    return (struct place){.folder = path};
}
