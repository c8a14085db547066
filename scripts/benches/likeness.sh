# shellcheck shell=bash disable=SC2154
# Redraws letters that an artist drew, and compares. LIKENESS may name more fonts, by absolute path.

LC_ALL=C.UTF-8 printf '%b' "$(printf '\\u%04X' {192..214} {216..246} {248..383} 1025 {1040..1103} 1105)" >artists-letters
make-demo likeness-demo
read -ra likeness_fonts <<<"${LIKENESS-}"
for likeness_font in likeness-demo/{nintendo/ds/small.zftr,retro/Outline.FONT,nintendo/wiiu/Caption.bffnt} "${likeness_fonts[@]}"; do
    rm -rf redrawn
    # Only those that the font has.
    { glyphfs missing "$likeness_font" artists-letters 2>/dev/null || true; } | awk 'NR > 1 { printf "%s,", $1 }' >lacking
    glyphfs draft --ignore "$(<lacking)20" --redraw U+00C0-04FF "$likeness_font" redrawn artists-letters >/dev/null 2>&1
    printf '%-34s likeness %s\n' "${likeness_font##*/}" "$(likeness "$likeness_font" "$work/redrawn")"
done
