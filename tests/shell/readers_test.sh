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

read_until_stopped() {
    until [[ -e stop ]]; do
        cat mnt/_fonts/*/{metrics.tsv,glyphs/0041.png} >/dev/null 2>&1 || true
    done
}

test_the_source_may_change_under_the_readers() {
    make-input game game
    cp -r game/. src
    serve --cache_size 64K src
    local file readers=()
    for _ in {1..4}; do
        read_until_stopped &
        readers+=($!)
    done
    while read -r file; do
        truncate -s 100 "src/$file"
        sleep 0.1
        cp "game/$file" new && mv new "src/$file"
    done < <(find game -type f -printf '%P\n')
    sleep 2
    touch stop
    wait "${readers[@]}"
    assert_equal "$(find mnt -name error.txt)$(find mnt/_fonts -type l | wc -l)" "$(count-game-fonts)"
}

test_extract_on_all_cores_is_the_same_under_a_small_cache() {
    make-input game src
    glyphfs extract --show glyphs+metrics src roomy >/dev/null
    glyphfs extract --show glyphs+metrics --cache_size 16K src tight >/dev/null
    diff -r --no-dereference roomy tight
}

run_tests
