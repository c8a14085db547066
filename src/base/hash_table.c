#include "base/hash_table.h"

#include <stdlib.h>

enum {
    FEWEST_BUCKETS = 64
};

/* A table that cannot be resized still works, only slower. */
static void resize(struct hash_table *table, size_t bucket_count)
{
    struct hash_link **buckets = calloc(bucket_count, sizeof(struct hash_link *));
    if (!buckets)
        return;
    for (size_t i = 0; i < table->bucket_count; i++) {
        for (struct hash_link *link = table->buckets[i], *next; link; link = next) {
            next = link->next;
            link->next = buckets[link->hash & (bucket_count - 1)];
            buckets[link->hash & (bucket_count - 1)] = link;
        }
    }
    free(table->buckets);
    table->buckets = buckets;
    table->bucket_count = bucket_count;
}

bool hash_table_init(struct hash_table *table)
{
    *table = (struct hash_table){0};
    resize(table, FEWEST_BUCKETS);
    return table->buckets != NULL;
}

void hash_table_destroy(struct hash_table *table)
{
    free(table->buckets);
}

void hash_table_insert(struct hash_table *table, struct hash_link *link, uint64_t hash)
{
    if (++table->count > table->bucket_count)
        resize(table, 2 * table->bucket_count);
    struct hash_link **bucket = &table->buckets[hash & (table->bucket_count - 1)];
    *link = (struct hash_link){.next = *bucket, .hash = hash};
    *bucket = link;
}

void hash_table_remove(struct hash_table *table, struct hash_link *link)
{
    struct hash_link **at = &table->buckets[link->hash & (table->bucket_count - 1)];
    while (*at != link)
        at = &(*at)->next;
    *at = link->next;
    if (--table->count < table->bucket_count / 8 && table->bucket_count > FEWEST_BUCKETS)
        resize(table, table->bucket_count / 2);
}
