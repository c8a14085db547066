#!/usr/bin/env bash
# Many readers at once. It also runs under ThreadSanitizer.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

# Each reader has its own order, or most would get all from the page cache.
digest() {
    (cd mnt && find . -type f -size -400k | shuf --random-source=<(seq "$1" 99999 || true) | xargs -d '\n' cksum | sort)
}

test_eight_readers_over_a_small_cache_get_the_bytes_of_one() {
    make-input game src
    make-input packed src 1000
    serve --show glyphs+atlas+export+images+other src
    digest 0 >alone
    stop_serving
    serve --show glyphs+atlas+export+images+other --cache_size 1M src
    local reader readers=()
    for reader in {1..8}; do
        { ls mnt/_fonts >/dev/null && digest "$reader" >"together$reader"; } &
        readers+=($!)
    done
    for reader in {1..8}; do
        wait "${readers[reader - 1]}"
        cmp alone "together$reader"
    done
    (($(counter cache_evictions) > 0))
}

test_extract_on_all_cores_is_the_same_under_a_small_cache() {
    make-input game src
    glyphfs extract --show glyphs+metrics src roomy >/dev/null
    glyphfs extract --show glyphs+metrics --cache_size 16K src tight >/dev/null
    diff -r --no-dereference roomy tight
}

run_tests
