#include "model/directory.h"

#include "base/escape.h"
#include "base/hash.h"
#include "base/limits.h"
#include "model/document.h"

enum {
    FIRST_SLOT_COUNT = 16,
    SUFFIX_ROOM = 8,  /* for ~N */
    KEPT_ENDING = 12, /* of a shortened name, so that its extension survives */
    HASH_DIGITS = 8,
};

static uint32_t *find_slot(const struct directory *directory, uint32_t folder, const char *name)
{
    for (uint64_t at = hash_string(directory->seed + folder, name);; at++) {
        uint32_t *slot = &directory->slots[at & (directory->slot_count - 1)];
        const struct item *item = &directory->items[*slot];
        if (*slot == NO_ITEM || (item->folder == folder && strcmp(item->name, name) == 0))
            return slot;
    }
}

uint32_t directory_find(const struct directory *directory, uint32_t folder, const char *name)
{
    return directory->slots ? *find_slot(directory, folder, name) : NO_ITEM;
}

uint32_t directory_first(const struct directory *directory, uint32_t folder)
{
    return directory->items ? directory->items[folder].first_child : NO_ITEM;
}

static bool make_room(struct document *document)
{
    struct directory *directory = &document->directory;
    struct item *items = document_grow(document, directory->items, directory->count, sizeof *items);
    if (!items)
        return false;
    directory->items = items;
    if (directory->count == 0) {
        items[directory->count++] = (struct item){.name = "", .kind = ITEM_FOLDER};
        directory->seed = hash_random_seed();
    }
    if (2 * directory->count < directory->slot_count)
        return true;
    uint32_t slot_count = directory->slot_count ? 4 * directory->slot_count : FIRST_SLOT_COUNT;
    uint32_t *slots = document_array(document, slot_count, sizeof *slots);
    if (!slots)
        return false;
    directory->slots = slots;
    directory->slot_count = slot_count;
    for (uint32_t i = 1; i < directory->count; i++)
        *find_slot(directory, items[i].folder, items[i].name) = i;
    return true;
}

static bool is_named(struct raw_name name, const char *text)
{
    return name.size == strlen(text) && (name.size == 0 || memcmp(name.text, text, name.size) == 0);
}

/* The hash keeps apart two names that differ only in the part that is cut. */
static void shorten(struct buffer *stem, size_t longest)
{
    const char *text = buffer_string(stem);
    const char *dot = strrchr(text, '.');
    char ending[KEPT_ENDING + 1] = "";
    if (dot && strlen(dot) <= KEPT_ENDING)
        memcpy(ending, dot, strlen(dot) + 1);
    uint32_t hash = (uint32_t)hash_string(0, text);
    stem->size = escaped_prefix_size(text, longest - strlen(ending) - HASH_DIGITS - 1);
    buffer_append_char(stem, '-');
    buffer_append_hex(stem, hash, HASH_DIGITS);
    buffer_append_string(stem, ending);
}

static void append_stem(struct buffer *stem, struct raw_name name, uint32_t index,
                        const char *extension)
{
    while (name.size > 0 && name.text[name.size - 1] == '\0')
        name.size--;
    if (name.size == 0) {
        buffer_append_string(stem, "index-");
        buffer_append_decimal(stem, index, 4);
    } else if (is_named(name, ".") || is_named(name, "..")) {
        buffer_append(stem, "%2E%2E", 3 * name.size);
    } else {
        escape_name(stem, name.text, name.size);
    }
    if (stem->size + strlen(extension) > LIMIT_NAME_BYTES && !stem->failed)
        shorten(stem, LIMIT_NAME_BYTES - strlen(extension));
}

static bool is_taken(const struct directory *directory, uint32_t folder, const char *name)
{
    bool is_reserved = strcmp(name, ".raw") == 0 || strcmp(name, ".archive.txt") == 0 ||
                       strcmp(name, "error.txt") == 0;
    return (folder == TOP_FOLDER && is_reserved) ||
           directory_find(directory, folder, name) != NO_ITEM;
}

/* The top folder keeps the counts for reserved names, which have no item of their own. */
static void make_unique(struct directory *directory, uint32_t folder, struct buffer *name,
                        const char *extension)
{
    size_t stem_end = name->size;
    buffer_append_string(name, extension);
    if (name->failed || !is_taken(directory, folder, buffer_string(name)))
        return;
    uint32_t namesake = directory_find(directory, folder, buffer_string(name));
    uint32_t *repeats = &directory->items[namesake].repeats;
    name->size = stem_end;
    if (stem_end + SUFFIX_ROOM + strlen(extension) > LIMIT_NAME_BYTES)
        shorten(name, LIMIT_NAME_BYTES - SUFFIX_ROOM - strlen(extension));
    stem_end = name->size;
    uint32_t repeat = 1;
    do {
        /* A reserved name tries ~2 first, whatever the other reserved names have used. */
        repeat = repeat == 1 && namesake == NO_ITEM ? 2 : (uint32_t)max_u64(repeat, *repeats) + 1;
        name->size = stem_end;
        buffer_printf(name, "~%u%s", repeat, extension);
    } while (!name->failed && is_taken(directory, folder, buffer_string(name)));
    *repeats = (uint32_t)max_u64(*repeats, repeat);
}

static const char *add_unlisted(struct document *document, struct item item, struct buffer *stem,
                                const char *extension)
{
    struct directory *directory = &document->directory;
    if (!make_room(document))
        return NULL;
    make_unique(directory, item.folder, stem, extension);
    item.name = document_keep(document, stem);
    if (!item.name)
        return NULL;
    item.depth = directory->items[item.folder].depth + 1;
    directory->items[directory->count] = item;
    *find_slot(directory, item.folder, item.name) = directory->count++;
    return item.name;
}

static const char *add_item(struct document *document, struct item item, struct buffer *stem,
                            const char *extension)
{
    struct directory *directory = &document->directory;
    const char *name = add_unlisted(document, item, stem, extension);
    if (!name)
        return NULL;
    struct item *folder = &directory->items[item.folder];
    uint32_t number = directory->count - 1;
    *(folder->last_child ? &directory->items[folder->last_child].next : &folder->first_child) =
        number;
    folder->last_child = number;
    return name;
}

bool directory_add_alias(struct document *document, uint32_t member, const char *name)
{
    struct buffer stem = {0};
    buffer_append_string(&stem, name);
    bool is_added =
        add_unlisted(document, (struct item){.kind = ITEM_MEMBER, .index = member}, &stem, "");
    buffer_free(&stem);
    return is_added;
}

const char *directory_add(struct document *document, struct item item, struct raw_name name,
                          const char *extension)
{
    struct buffer stem = {0};
    append_stem(&stem, name, item.index, extension);
    const char *added = add_item(document, item, &stem, extension);
    buffer_free(&stem);
    return added;
}

static bool names_no_level(struct raw_name name)
{
    bool is_drive =
        name.size == 2 && name.text[1] == ':' && (unsigned)((name.text[0] | 0x20) - 'a') < 26;
    return name.size == 0 || is_named(name, ".") || is_drive;
}

static bool is_deepest(const struct directory *directory, uint32_t folder)
{
    return folder != TOP_FOLDER && directory->items[folder].depth >= LIMIT_MEMBER_FOLDERS;
}

/* The item that a folder of this name collides with, if any. */
static uint32_t find_namesake(const struct directory *directory, uint32_t folder,
                              struct buffer *stem)
{
    uint32_t found = directory_find(directory, folder, buffer_string(stem));
    if (found == NO_ITEM && is_taken(directory, folder, buffer_string(stem))) {
        buffer_append_string(stem, "~2");
        found = directory_find(directory, folder, buffer_string(stem));
    }
    return found;
}

bool directory_enter(struct document *document, uint32_t *folder, struct raw_name name)
{
    struct directory *directory = &document->directory;
    if (names_no_level(name) || is_deepest(directory, *folder))
        return true;
    struct buffer stem = {0};
    append_stem(&stem, name, 0, "");
    uint32_t namesake = find_namesake(directory, *folder, &stem);
    uint32_t found = namesake;
    if (namesake != NO_ITEM && directory->items[namesake].kind != ITEM_FOLDER)
        found = directory->items[namesake].twin;
    struct item item = {.kind = ITEM_FOLDER, .folder = *folder};
    if (found == NO_ITEM &&
        document_has_room(document, "members", directory->count, 2 * (uint64_t)LIMIT_MEMBERS,
                          (LIMIT_MEMBER_FOLDERS + 1) * document->fair_share) &&
        add_item(document, item, &stem, "")) {
        found = directory->count - 1;
        directory->items[namesake].twin = found;
    }
    buffer_free(&stem);
    *folder = found;
    return found != NO_ITEM;
}

static bool is_separator(char character)
{
    return character == '/' || character == '\\';
}

/* What lies below the deepest folder allowed stays in the name, with its slashes escaped. */
bool directory_enter_path(struct document *document, uint32_t *folder, struct raw_name *path)
{
    struct raw_name rest = *path;
    struct raw_name last = {0};
    while (rest.size > 0) {
        struct raw_name part = {rest.text, 0};
        while (part.size < rest.size && !is_separator(part.text[part.size]))
            part.size++;
        if (!names_no_level(part)) {
            if (is_deepest(&document->directory, *folder)) {
                last.size = (size_t)(rest.text + rest.size - last.text);
                break;
            }
            if (!directory_enter(document, folder, last))
                return false;
            last = part;
        }
        size_t step = min_u64(part.size + 1, rest.size);
        rest = (struct raw_name){rest.text + step, rest.size - step};
    }
    *path = last;
    return true;
}

void directory_append_path(const struct directory *directory, uint32_t folder, struct buffer *out)
{
    if (folder == TOP_FOLDER)
        return;
    directory_append_path(directory, directory->items[folder].folder, out);
    buffer_append_string(out, directory->items[folder].name);
    buffer_append_char(out, '/');
}
