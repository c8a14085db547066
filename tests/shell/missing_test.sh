#!/usr/bin/env bash
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

readonly font=src/nintendo/wiiu/Font_EU.sbfarc/Normal.bffnt
readonly report=$'unicode\tchar\tname\tcount\tfirst_line\tfile\tproblem
U+00FC\t\'ü\'\tLATIN SMALL LETTER U WITH DIAERESIS\t2\t2\ttext\tmissing'

assert_report() {
    local status=0 output
    output=$(glyphfs missing "$@" "$font" text) || status=$?
    assert_equal "$output" "$report"
    assert_equal "$status" 1
}

test_a_text_that_the_font_covers_prints_nothing() {
    make-input game src
    printf 'AVA\tBö é!\n' >text
    : >empty
    glyphfs missing "$font" text empty >output
    test ! -s output
}

test_each_way_of_saving_gives_the_same_report() {
    make-input game src
    local encoding
    for encoding in UTF-8 UTF-16 UTF-16LE UTF-16BE UTF-32; do
        printf 'AV ö\r\nBü\r\naü\r\n' | iconv -t "$encoding" >text
        assert_report
    done
    printf '\xef\xbb\xbfAV ö\rBü\raü' >text
    assert_report
    printf 'AV o\xcc\x88\nBu\xcc\x88\naü\n' >text
    assert_report
}

test_a_legacy_code_page_needs_the_option() {
    make-input game src
    printf 'AV\nBü\naü ö\n' | iconv -t CP850 >text
    expect 1 'line 2 is not UTF-8.*--encoding' glyphfs missing "$font" text
    assert_report --encoding CP850
}

test_an_empty_slot_is_blank() {
    make-input game src
    echo 'A Z' >text
    refuse glyphfs missing src/westwood/FONT6.FNT text
    assert_equal "$(tail -n +2 <(glyphfs missing src/westwood/FONT6.FNT - <text || true) | cut -f 1,7)" $'U+005A\tblank'
}

test_what_is_no_font_is_refused() {
    make-input game src
    expect 1 'not a font.*glyphfs list' glyphfs missing src/README.TXT src/README.TXT
    expect 1 'holds none' glyphfs missing mnt src/README.TXT
    expect 1 'cannot read nowhere' glyphfs missing "$font" nowhere
}

test_a_folder_has_each_of_its_fonts_checked() {
    make-input game game
    mkdir src/more
    cp game/ea/MENU.FFN src/
    cp game/westwood/TITLE.FNT src/more/
    echo 'Aż' >text
    glyphfs missing src text >table 2>notes || echo $? >status
    assert_equal "$(cat status)" 1
    assert_equal "$(cut -f 1,7,8 table | LC_ALL=C sort)" $'U+017C\tmissing\tMENU.FFN
U+017C\tmissing\tmore/TITLE.FNT
unicode\tproblem\tfont'
    echo A | glyphfs missing src -
}

test_success_is_told_only_to_a_terminal() {
    make-input game src
    echo 'AVA B' >text
    assert_equal "$(glyphfs missing "$font" text 2>&1)" ''
    script -qec "glyphfs missing $font text" /dev/null </dev/null >screen
    grep -q 'checked 4 distinct characters' screen
    : >empty
    expect 0 'no text to check' glyphfs missing "$font" empty
}

test_an_answer_that_rests_on_a_guess_says_so() {
    make-input game src
    local open=src/westwood/TITLE.FNT
    echo é >text
    expect 0 'rests on a guess, CP437' glyphfs missing "$open" text
    assert_equal "$(glyphfs missing --codepage CP437 "$open" text 2>&1)" ''
    assert_equal "$(echo A | glyphfs missing "$open" - 2>&1)" ''
    printf 'key=\xe9\n' >text.properties
    expect 0 'read as ISO-8859-1' glyphfs missing "$font" text.properties
}

test_a_font_without_its_iconv_module_keeps_all_but_its_characters() {
    need_root
    make-input game src
    local modules
    modules=$(dirname "$(find /usr/lib/ -name IBM437.so -print -quit)")
    mkdir kept
    cp -r "$modules"/{UTF-32.so,gconv-modules*} kept/
    unshare --mount true 2>/dev/null || skip "it needs a mount namespace"
    unshare --mount sh -c "mount --bind kept $modules && glyphfs extract src/westwood/TITLE.FNT out" \
        >/dev/null 2>&1 || true
    grep -q 'iconv lacks CP437' out/error.txt
    test -s out/glyphs/0041.png
    grep -q '^width' out/metrics/0041.txt
    refuse grep -q 'U+' out/metrics.tsv
}

test_a_summary_has_a_row_for_each_font() {
    make-demo demo
    cp demo/westwood/TITLE.FNT demo/nintendo/wiiu/Caption.bffnt src
    make-input font src 5
    echo 'Aż' >text
    glyphfs draft --font Caption.bffnt src edits text >/dev/null 2>&1
    glyphfs missing --summary --edits edits src text >table 2>/dev/null || echo $? >status
    assert_equal "$(cat status table)" $'1\nfont\tverdict\tlacking\tsample
Caption.bffnt\tcomplete\t0\t
TITLE.FNT\tincomplete\t1\tż
font.bcfnt\tno letters\t2\tA ż'
    glyphfs missing --summary --edits edits --font Caption.bffnt --font font.bcfnt src text >/dev/null
    expect 1 'cannot read nowhere' glyphfs missing --summary src text nowhere
    test ! -s "$scratch/stdout"
}

test_a_notice_for_many_fonts_is_printed_once() {
    make-input game game
    for name in a b c; do cp game/westwood/TITLE.FNT "src/$name.fnt"; done
    expect 0 '3 fonts, such as a.fnt: .*guess' glyphfs missing src <(echo é)
}

test_a_folder_with_unreadable_files_gives_the_verdicts_of_the_rest() {
    make-demo game
    mkdir texts
    echo '["a"]' >texts/good.json
    printf '[\n\n"a" "b"]' | tee texts/bad{1,2}.json >/dev/null
    printf '["a" "b"]' >texts/bad3.json
    local status=0
    glyphfs missing --summary game/ea/MENU.FFN texts >rows 2>said || status=$?
    assert_equal "$status $(tail -n 1 rows | cut -f 2)" '1 complete'
    assert_equal "$(grep -c 'comma is expected' said) $(grep -c '2 more files like' said)" '1 1'
}

test_cells_and_catalogues_that_hide_text() {
    printf 'STARTFONT 2.1\nFONT f\nSIZE 1 75 75\nFONTBOUNDINGBOX 1 1 0 0\nCHARS 1\nSTARTCHAR c\nENCODING 33\n' >one.bdf
    printf 'SWIDTH 1 0\nDWIDTH 1 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\nENDFONT\n' >>one.bdf
    lacking() { { glyphfs missing one.bdf "$1" 2>said || true; } | tail -n +2 | cut -f 2 | tr -d "'\n"; }
    mkdir -p xl/worksheets
    echo '<worksheet><row><c t="inlineStr"><t>Key</t></c></row><row><c><v>0.10000000000000001</v></c></row></worksheet>' >xl/worksheets/1.xml
    zip -qr table.xlsx xl
    assert_equal "$(lacking table.xlsx)" .01Key
    printf 'a\t"Stop\nb\tnow"\n' >table.tsv
    lacking table.tsv >/dev/null
    grep -q 'joins lines 1 to 2' said
    printf '%s\n' 'msgid ""' 'msgstr "Content-Type: text/plain; charset=UTF-8\n"' '#, c-format' \
        'msgid "%<PRIu64>"' 'msgstr "ż%<PRIu64>ł"' | msgfmt -o sized.mo -
    lacking sized.mo | grep -q łż
}

run_tests
