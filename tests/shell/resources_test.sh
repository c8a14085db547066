#!/usr/bin/env bash
# Memory and descriptors under caps. Sanitizers distort both, so this runs on the plain build.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

test_a_font_in_a_sparse_2_gb_mix_is_read_in_place() {
    make-input sparse src 2048
    serve src
    pngcheck -q 'mnt/_fonts/MAIN.MIX - LOCAL.MIX - VCR.FNT/glyphs/0041.png'
    assert_at_most "$(counter source_bytes_read)" 1000000
    assert_at_most "$(memory VmHWM)" 65536
}

# The caps are far above what it takes. They only turn a blow-up into a failure.
test_hostile_files_stay_within_caps_on_memory_and_time() {
    make-input hostile src
    make-input font src 10
    serve --cache_size 32M src
    prlimit --pid "$server" --cpu=120
    test -L mnt/_fonts/font.bcfnt
    find mnt -maxdepth 2 -name error.txt -exec cat {} + >errors
    assert_equal "$(grep -c '^error: ' errors)" 10
    pngcheck -q mnt/font.bcfnt/glyphs/0021.png mnt/shared.big/4999/glyphs/0021.png
    assert_at_most "$(memory VmHWM)" $((400 * 1024))
}

test_20000_files_need_few_descriptors() {
    local folder
    make-input files src 10000
    for folder in {1..400}; do
        make-input files "src/$folder" 25
    done
    ulimit -n 256
    serve --show other src
    assert_equal "$(find mnt \( -name font.txt -o -name '[0-9]*.txt' \) -exec cat {} + | grep -cE '^(glyphs: |a plain file)')" 20000
    assert_equal "$(find mnt/_fonts -type l | wc -l)" 10200
}

has_few_nodes() {
    (($(counter nodes) <= 4 && $(counter cache_bytes) == 0))
}

has_shrunk_to() {
    (($(memory VmRSS) <= $1))
}

# Deleting the source makes the kernel forget its inodes, as memory pressure would.
test_memory_comes_back_when_the_kernel_forgets() {
    make-input archive src 100000
    serve src
    local idle
    idle=$(memory VmRSS)
    ls -l mnt/archive.big >/dev/null
    (($(counter nodes) > 100000 && $(memory VmRSS) > idle + 20000))
    rm src/archive.big
    eventually test ! -e mnt/archive.big
    eventually has_few_nodes
    eventually has_shrunk_to $((idle + 8000))
}

run_tests
