#!/usr/bin/env bash
# Long requests give way. The tests count the bytes that were unpacked, and time nothing.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

readonly archive_count=2000 archive_mib=50

# Far more to unpack than any machine gets through while a test goes on.
make_long_search() {
    make-input sparse whole "$archive_mib"
    zstd -q whole/MAIN.MIX -o src/0.zs
    local number
    for ((number = 1; number < archive_count; number++)); do
        echo "src/$number.zs"
    done | xargs sh -c 'tee "$@" <src/0.zs' tee >/dev/null
}

is_searching() {
    (($(counter bytes_unpacked) > archive_mib << 20))
}

assert_search_gives_way_to() {
    ls mnt/_fonts >/dev/null 2>&1 &
    local searcher=$!
    eventually is_searching
    kill "-$1" "$searcher"
    { wait "$searcher" || true; } 2>/dev/null
    assert_at_most "$(counter bytes_unpacked)" $((archive_count * archive_mib << 18))
}

test_a_search_gives_way_to_a_signal() {
    make_long_search
    serve src
    assert_search_gives_way_to KILL
    test -s 'mnt/_fonts/0.zs - LOCAL.MIX - VCR.FNT/font.txt'
}

test_a_search_gives_way_with_one_thread_too() {
    make_long_search
    serve -s src
    assert_search_gives_way_to TERM
}

test_looking_up_a_link_starts_no_search() {
    make_long_search
    serve src
    refuse stat mnt/_fonts/.hidden
    refuse stat mnt/_specimens/folder.png
    assert_equal "$(counter source_bytes_read)" 0
    test -s 'mnt/_specimens/7.zs - LOCAL.MIX - VCR.FNT.png'
    assert_at_most "$(counter bytes_unpacked)" $((2 * archive_mib << 20))
}

run_tests
