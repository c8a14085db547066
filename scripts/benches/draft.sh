# shellcheck shell=bash disable=SC2154
# Drafting 3,000 ideographs. scripts/bench sources this, and sets its variables.

# bench_draft LABEL FONT: against extracting the font that the drafts are built into.
bench_draft() {
    local run
    for ((run = 0; run < runs; run++)); do
        rm -rf draft-edits draft-glyphs
        clock "draft-$1" . "glyphfs draft --sheets $(printf %q "$2") draft-edits ideographs >draft-rows 2>/dev/null"
        ((run > 0)) || glyphfs build "$2" draft-edits "draft-$1" >/dev/null 2>&1
        clock "drafted-$1" . "glyphfs extract --show glyphs draft-$1/* draft-glyphs >/dev/null"
    done
    row "draft $(($(wc -l <draft-rows) - 1)) for $1" "draft-$1" 'extract result' "drafted-$1"
    rm -r draft-edits draft-glyphs "draft-$1"
}

need_packages fonts-wqy-microhei
make-demo draft-demo
make-input font draft-demo 7000
for ((code = 0x4E00; code < 0x4E00 + 3000; code++)); do
    printf '\\x%02x\\x%02x' $((code >> 8)) $((code & 255))
done >escapes
printf '%b' "$(<escapes)" | iconv -f UTF-16BE -t UTF-8 >ideographs
bench_draft 7000-glyphs draft-demo/font.bcfnt
bench_draft smooth draft-demo/nintendo/3ds/menu.bffnt
bench_draft outlined draft-demo/nintendo/3ds/shared_font.bin
