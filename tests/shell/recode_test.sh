#!/usr/bin/env bash
# `recode`, and table files as the encoding of a text.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

hex() {
    od -An -v -tx1 | xargs
}

test_a_text_goes_to_a_table_and_back() {
    printf '80=ż\n8140=ą\n41=ł\n' >codes.tbl
    printf 'żą\r\nł\x01b\n' >text
    glyphfs recode UTF-8 codes.tbl text >coded
    assert_equal "$(hex <coded)" '80 81 40 0d 0a 41 01 62 0a'
    glyphfs recode codes.tbl UTF-8 - <coded | cmp - text
    assert_equal "$(printf '\xEF\xBB\xBFz\xCC\x87' | glyphfs recode UTF-8 CP1250 - | hex)" bf
    printf '0041=A\n01ED=ą\n' >wide.tbl
    assert_equal "$(printf 'Aą' | glyphfs recode UTF-8 wide.tbl - | hex)" '00 41 01 ed'

    make-demo demo
    refuse glyphfs missing --encoding codes.tbl demo/ea/MENU.FFN coded
    assert_equal "$({ glyphfs missing --encoding codes.tbl demo/ea/MENU.FFN coded 2>/dev/null || true; } | cut -f 1 | xargs)" \
        'unicode U+0105 U+0142 U+017C'
}

test_what_an_encoding_lacks_is_an_error_with_its_place() {
    printf '80=ż\n41=ł\n' >codes.tbl
    printf 'ż\r\nżA' >text
    expect 1 'line 2, column 2: codes.tbl lacks U\+0041' glyphfs recode UTF-8 codes.tbl text
    test ! -s stdout
    expect 1 'line 1, column 1: CP1251 lacks U\+017C' glyphfs recode UTF-8 CP1251 text
    printf 'a\n\x80\x81' >coded
    expect 1 'line 2, column 2: codes.tbl has no code 81' glyphfs recode codes.tbl UTF-8 coded
    expect 1 'line 2, column 1: UTF-8 has no code 80' glyphfs recode UTF-8 CP1250 coded
    expect 1 "no table file 'other.tbl'" glyphfs recode UTF-8 other.tbl text
}

run_tests
