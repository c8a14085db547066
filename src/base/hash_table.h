/* A chained hash table whose links live inside the stored objects. The caller compares keys. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct hash_link {
    struct hash_link *next;
    uint64_t hash;
};

struct hash_table {
    struct hash_link **buckets;
    size_t bucket_count;
    size_t count;
};

bool hash_table_init(struct hash_table *table);
void hash_table_destroy(struct hash_table *table);

/* The chain that holds every link with this hash, among others. */
static inline struct hash_link *hash_table_chain(const struct hash_table *table, uint64_t hash)
{
    return table->buckets[hash & (table->bucket_count - 1)];
}

void hash_table_insert(struct hash_table *table, struct hash_link *link, uint64_t hash);
void hash_table_remove(struct hash_table *table, struct hash_link *link);
