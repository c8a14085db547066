# shellcheck shell=bash disable=SC2154
# Building: time, growth and memory. scripts/bench sources this, and sets its variables.

bench_one_glyph() {
    local run source
    source=$(printf %q "$font")
    try-edits save "$font" one-glyph 1 0
    for ((run = 0; run < runs; run++)); do
        clock build . "glyphfs build $source one-glyph built >/dev/null"
        clock glyphs . "glyphfs extract --show glyphs $source glyphs-only >/dev/null"
        rm -r built glyphs-only
    done
    row 'build with one changed glyph' build 'extract glyphs' glyphs
}

# A small font, so that its own glyphs do not hide what the added ones cost.
bench_adding() {
    local run count
    make-input font small 100
    for count in 700 7000; do
        try-edits save small/font.bcfnt "adding-$count" 0 "$count"
        for ((run = 0; run < runs; run++)); do
            clock "adding$count" . "glyphfs build small/font.bcfnt adding-$count built >/dev/null 2>&1"
            rm -r built
        done
    done
    row 'per glyph, adding 7,000' adding7000 'adding 700' adding700 10
}

# The result goes to a disk, since in /dev/shm it would itself take 2 GB of memory.
bench_large_archive() {
    local member=MAIN.MIX/LOCAL.MIX/VCR.FNT out
    need_packages time
    make-input sparse large 2000
    try-edits save "large/$member" "large-edits/$member" 1 0
    out=$(mktemp -d "$root/build/bench-XXXXXX")
    command time -o usage -f '%M %e' glyphfs build large large-edits "$out" >/dev/null || true
    [[ -s $out/MAIN.MIX ]] || { rm -r "$out" && die "the 2 GB MIX was not built"; }
    rm -r "$out" large
    awk '{ printf "a font in a 2 GB MIX: %.1f MB of memory at most, %.1f s\n", $1 * 1024 / 1e6, $2 }' usage
}

bench_one_glyph
bench_adding
bench_large_archive
