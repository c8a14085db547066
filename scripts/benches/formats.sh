# shellcheck shell=bash disable=SC2154
# What recognising and reading the formats costs. scripts/bench sources this, and sets its variables.

need_packages bindfs

bench_listing_other_files() {
    local run tree
    for tree in /usr/include /usr/lib; do
        for ((run = 0; run < runs; run++)); do
            clock "list${tree##*/}" . "glyphfs list $tree >claimed 2>/dev/null || true"
            clock "find${tree##*/}" . "find $tree -type f -exec head -qc 4096 {} + >/dev/null 2>&1 || true"
        done
        row "list $tree" "list${tree##*/}" 'their heads' "find${tree##*/}"
        tail -n +2 claimed | cut -f 1,2 | sed 's/^/    claimed: /'
    done
}

bench_bmfont() {
    local run kind
    make-input bmfont pair 7000
    make-input font pair 7000
    for ((run = 0; run < runs; run++)); do
        for kind in fnt bcfnt; do
            serve pair
            clock "$kind" "mnt/font.$kind" 'cat glyphs/* >/dev/null'
            stop_serving
        done
    done
    row 'cold cat glyphs/* of a BMFont' fnt 'a CFNT' bcfnt
}

bench_passing_through() {
    local run
    mkdir large
    head -c 256M /dev/urandom >large/file
    for ((run = 0; run < runs; run++)); do
        serve large
        clock passed mnt 'cat file >/dev/null'
        stop_serving
        bindfs --no-allow-other -r large mnt
        clock bound mnt 'cat file >/dev/null'
        fusermount3 -u mnt
    done
    rm -r large
    row 'cat of a plain file of 256 MiB' passed bindfs bound
}

bench_listing_other_files
bench_bmfont
bench_passing_through
