# shellcheck shell=bash
# Files past a limit, and jobs of ten times the usual size. Each runs with at most 1 GiB of address
# space and 30 seconds. scripts/bench sources this.

need_packages time zip fonts-wqy-microhei

# capped ARGUMENT...: runs glyphfs, and prints its status, seconds and peak in KiB.
capped() {
    local status=0
    (ulimit -v 1048576 && command time -o usage -f '%e %M' timeout 30 glyphfs "$@") >/dev/null 2>said || status=$?
    echo "$status $(tail -n 1 usage)"
}

# past LABEL ARGUMENT...: it has to be refused with a word on the limit.
past() {
    local status seconds peak
    read -r status seconds peak < <(capped "${@:2}")
    printf '%-34s %5.2f s %6d MB   %s\n' "$1" "$seconds" $((peak * 1024 / 1000000)) "$(head -n 1 said | sed 's/^glyphfs: [^:]*: //')"
    { ((status == 1)) && grep -q limit said; } || die "$1 ended with status $status, or names no limit"
    rm -rf job
    mkdir job
}

# repeat COUNT TEXT: in TEXT, which is a format of awk, each %d is the number of the copy.
repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN { for (i = 0; i < count; i++) printf text, i, i }'
}

# An uncompressed grey TGA whose side is that many times 256.
write_page() {
    printf '%b' "\0\0\x03\0\0\0\0\0\0\0\0\0\0\x$(printf %x "$2")\0\x$(printf %x "$2")\x08\x20" >"$1"
    truncate -s $((18 + $2 * $2 * 65536)) "$1"
}

# write_bmfont PAGES SIDE: the pages are one file under many names.
write_bmfont() {
    local page
    printf 'info face="a" size=8\ncommon lineHeight=8 base=6 scaleW=%d scaleH=%d pages=%d\n' $(($2 * 256)) $(($2 * 256)) "$1"
    repeat "$1" 'page id=%d file="%d.tga"\n'
    repeat "$1" 'char id=1%d x=0 y=0 width=4 height=4 xoffset=0 yoffset=0 xadvance=5 page=%d\n'
    write_page job/0.tga "$2"
    for ((page = 1; page < $1; page++)); do ln job/0.tga "job/$page.tga"; done
}

# write_bdf GLYPHS SIDE ROWS
write_bdf() {
    printf 'STARTFONT 2.1\nFONT a\nSIZE 16 75 75\nFONTBOUNDINGBOX %d %d 0 0\n' "$2" "$2"
    printf 'STARTPROPERTIES 2\nCHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS %d\n' "$1"
    repeat "$1" "STARTCHAR a%d\nENCODING %d\nSWIDTH 1000 0\nDWIDTH $2 0\nBBX $2 $2 0 0\nBITMAP\n$(repeat "$3" '5A5A\\n')ENDCHAR\n"
    echo ENDFONT
}

write_workbook() {
    (cd job && zip -qrm "$1" .)
}

bench_fonts_past_limits() {
    write_bmfont 257 1 >job/a.fnt
    past 'BMFont: 257 pages' list job
    write_bmfont 5 32 >job/a.fnt
    past 'BMFont: 5 pages of 8,192 squared' extract --show glyphs job/a.fnt out
    { write_bmfont 1 1 && repeat 2000000 'kerning first=%d second=%d amount=1\n'; } >job/a.fnt
    past 'BMFont: a descriptor of 90 MB' list job
    write_bdf 500000 16 16 >job/a.bdf
    past 'BDF: 80 MB' list job
    write_bdf 70000 16 16 >job/a.bdf
    past 'BDF: 70,000 glyphs' list job
    write_bdf 20000 700 0 >job/a.bdf
    past 'BDF: bitmaps of 1.2 GB' list job
    make-input picture job/sheets 8448
    past 'A sheet of 8,448 squared' build usual/font.bcfnt job out
    rm -r out
}

bench_texts_past_limits() {
    local check=(missing usual/font.bcfnt) kind
    for kind in json yml; do
        repeat 1000000 '[' >"job/a.$kind"
        past "$kind: nested a million times" "${check[@]}" job
    done
    repeat 1000000 '<a>' >job/a.xml
    past 'XML: nested a million times' "${check[@]}" job
    { printf '<a b="' && repeat 5000000 '%d ' && echo '"/>'; } >job/a.xml
    past 'XML: a tag of 39 MB' "${check[@]}" job
    { echo '<!DOCTYPE a [<!ENTITY e10 "aaaaaaaaaa">' && for kind in {11..20}; do
        echo "<!ENTITY e$kind \"$(repeat 10 "&e$((kind - 1));")\">"
    done && echo ']><a>&e20;</a>'; } >job/a.xml
    past 'XML: entities of 100 GB' "${check[@]}" job
    truncate -s 257M job/a.txt
    past 'A text of 257 MiB' "${check[@]}" job
    # Each of a string table's 16,000 offsets leads to its one message.
    { printf '\0\x7D%.0s' {1..16000} && repeat 5000 'words ' && printf '\0'; } >job/a.eng
    past 'Messages that overlap by 480 MB' "${check[@]}" job
    { echo '<a>' && repeat 3000000 "$(repeat 25 '<b/>')"; } >job/content.xml
    write_workbook a.ods
    past 'A spreadsheet of 300 MB, packed' "${check[@]}" job
}

# grows LABEL COUNT MAKER ARGUMENT...: `MAKER N` fills `job`, for N of COUNT and ten times that.
grows() {
    local count results=() best
    for count in "$2" $((10 * $2)); do
        "$3" "$count"
        for _ in 1 2 3 4 5; do
            rm -rf out
            clock "$3$count" . "capped ${*:4} >result"
            { [[ $(<result) == [01]\ * ]] && ! grep -E 'cannot|limit' said; } || die "$1 failed at $count"
        done
        best=$(median "$3$count")
        results+=("$best" "$(cut -d ' ' -f 3 result)")
        rm -rf job out
        mkdir job
    done
    awk -v label="$1" -v count="$2" '{ printf "%-26s %6d to %6d: %7.1f to %7.1f ms, %3d to %3d MB; time for each: ratio %.2f\n",
        label, count, 10 * count, $1 / 1000, $3 / 1000, $2 * 1024 / 1e6, $4 * 1024 / 1e6, $3 / $1 / 10 }' <<<"${results[*]}"
}

make_pages() { write_bmfont "$1" 1 >job/a.fnt; }
make_bmfont() { make-input bmfont job "$1"; }
make_bdf() { write_bdf "$1" 16 16 >job/a.bdf; }
make_ds_font() { make-input ds-font job "$1"; }

make_sheets() {
    make-input font job "$1"
    glyphfs extract --show sheets job/font.bcfnt job/edits >/dev/null
}

make_named_zip() {
    repeat "$1" 'job/\x83\x5C\x83\x74\x83\x67%d\n' | xargs touch
    write_workbook a.zip
}

make_texts() {
    repeat "$1" 'job/%d.txt\n' | xargs sh -c 'tee "$@" <usual/text >/dev/null' sh
}

make_ideographs() {
    awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) printf "%c%c", 80 + i / 250, 1 + i % 250 }' |
        iconv -f UTF-16BE -t UTF-8 >job/text
}

bench_ten_times() {
    grows 'Pages of a BMFont' 25 make_pages extract --show glyphs job/a.fnt out
    grows 'Glyphs of a BMFont' 6000 make_bmfont extract --show glyphs job/font.fnt out
    grows 'Glyphs of a BDF' 6000 make_bdf extract --show glyphs job/a.bdf out
    grows 'Glyphs of a DS font' 6000 make_ds_font extract --show glyphs job/font.nftr out
    grows 'Glyphs in sheets, built' 5000 make_sheets build job/font.bcfnt job/edits out
    grows 'Shift-JIS names in a zip' 2000 make_named_zip list job
    grows 'Text files in a folder' 2000 make_texts missing usual/font.bcfnt job
    grows 'Drafted ideographs' 1000 make_ideographs draft --sheets usual/font.bcfnt out job/text
}

make-input font usual 100
echo 'Some words' >usual/text
mkdir job
bench_fonts_past_limits
bench_texts_past_limits
bench_ten_times
