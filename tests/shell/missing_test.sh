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
    expect 1 'not a font.*glyphfs list' glyphfs missing src/ea/car.viv src/README.TXT
    expect 1 'cannot read nowhere' glyphfs missing "$font" nowhere
}

run_tests
