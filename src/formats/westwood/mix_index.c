/* Reads the header and index of a MIX. The layout is in docs/layouts/westwood.md. */
#include "formats/westwood/mix_index.h"

bool mix_read_header(struct reader *in, struct mix_index *index)
{
    index->bytes = NULL;
    index->is_flagged = read_u16(in) == 0;
    index->flags = index->is_flagged ? read_u16(in) : 0;
    index->has_genuine_key = false;
    bool is_encrypted = index->flags & MIX_IS_ENCRYPTED;
    if (is_encrypted)
        index->has_genuine_key = mix_cipher_open(&index->cipher, read_span(in, MIX_KEY_BLOCK));
    index->start = index->is_flagged ? in->position : 0;
    reader_seek(in, index->start);
    uint8_t head[BLOWFISH_BLOCK_SIZE];
    memcpy(head, read_span(in, sizeof head), sizeof head);
    if (is_encrypted)
        blowfish_decrypt(&index->cipher, sizeof head, head, head);
    index->count = load_u16le(head);
    index->body_size = load_u32le(head + 2);
    uint64_t size = MIX_INDEX_HEADER + (uint64_t)MIX_ENTRY_SIZE * index->count;
    index->body_start = index->start + round_up(size, is_encrypted ? BLOWFISH_BLOCK_SIZE : 1);
    return reader_ok(in) && index->count > 0;
}

bool mix_load_entries(struct reader *in, struct mix_index *index)
{
    size_t size = reader_available(in, index->start, index->body_start - index->start);
    index->bytes = source_load(in->source, index->start, size, in->error);
    if (!index->bytes)
        return false;
    if (index->flags & MIX_IS_ENCRYPTED) {
        size -= size % BLOWFISH_BLOCK_SIZE;
        blowfish_decrypt(&index->cipher, size, index->bytes, index->bytes);
    }
    index->loaded = (unsigned)min_u64(index->count, (size - MIX_INDEX_HEADER) / MIX_ENTRY_SIZE);
    return true;
}

struct mix_entry mix_entry_at(const struct mix_index *index, size_t number)
{
    const uint8_t *at = index->bytes + MIX_INDEX_HEADER + number * MIX_ENTRY_SIZE;
    return (struct mix_entry){load_u32le(at), load_u32le(at + 4), load_u32le(at + 8)};
}
