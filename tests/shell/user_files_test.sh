#!/usr/bin/env bash
# The files and patterns of --codepage, --palette and --names.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

readonly font=src/westwood/TITLE.FNT

encoding_of() {
    sed -n 's/^encoding: //p' "$1/font.txt"
}

test_a_pattern_beats_the_page_for_all_fonts() {
    make-input game game
    mkdir -p src/{ru,pl/deep}
    for name in plain ru/a pl/deep/b pl/c; do
        cp game/westwood/TITLE.FNT "src/$name.fnt"
    done
    glyphfs extract --show metrics --codepage 'RU/*=CP866' --codepage pl/=CP1250 \
        --codepage 'c.f*=CP852' --codepage KOI8-R src out >/dev/null
    assert_equal "$(encoding_of out/plain.fnt)" 'KOI8-R (assumed)'
    assert_equal "$(encoding_of out/ru/a.fnt)" 'CP866 (assumed)'
    assert_equal "$(encoding_of out/pl/deep/b.fnt)" 'CP1250 (assumed)'
    assert_equal "$(encoding_of out/pl/c.fnt)" 'CP852 (assumed)'
    grep -qx 'encoding_basis: option' out/plain.fnt/font.txt
}

test_a_pattern_that_matches_nothing_is_named() {
    make-input game src
    echo A >text
    expect 0 "pattern 'other\*' matches no font" glyphfs missing --codepage 'other*=CP866' "$font" text
    assert_equal "$(glyphfs missing --codepage 'westwood/*=CP866' "$font" text 2>&1)" ''
}

test_a_table_says_what_each_code_is() {
    make-input game src
    printf '82=ż\r\n41=Ж\r\n' >'a=b.tbl'
    echo 'żЖB' | glyphfs missing --codepage 'a=b.tbl' "$font" -
    echo 'żЖB' | glyphfs missing --codepage '*.fnt=a=b.tbl' "$font" -
    echo 'żЖB' | glyphfs missing --codepage <(cat a=b.tbl) "$font" -
    echo A | refuse glyphfs missing --codepage 'a=b.tbl' "$font" -
}

test_a_wrong_page_or_table_is_wrong_usage() {
    printf '80=a\nnonsense\n' >bad.tbl
    expect 2 'no encoding is called' glyphfs list --codepage '*=CP99999' src
    expect 2 'no table file' glyphfs list --codepage nowhere.tbl src
    expect 2 'line 2' glyphfs list --codepage bad.tbl src
    expect 2 'give a pattern' glyphfs list --codepage =CP866 src
}

assert_same_colours() {
    glyphfs extract --force --show glyphs --palette "$1" "${2-$font}" out >/dev/null
    cmp wanted/glyphs/0041.png "out/${3-.}/glyphs/0041.png"
    rm -r out
}

test_each_kind_of_palette_gives_the_same_colours() {
    make-input game src
    printf 'GIMP Palette\n0 0 0\n60 32 4\n' >plain.gpl
    glyphfs extract --show glyphs --palette plain.gpl "$font" wanted >/dev/null
    printf 'JASC-PAL\r\n0100\r\n2\r\n0 0 0\r\n60 32 4\r\n' >jasc.pal
    printf 'RIFF\x22\0\0\0PAL note\1\0\0\0x\0data\x0c\0\0\0\0\3\2\0\0\0\0\0\x3c\x20\4\0' >riff.pal
    { printf '\0\0\0\x3c\x20\4' && head -c 762 /dev/zero && printf '\0\2\xff\xff'; } >dark.act
    for name in jasc.pal riff.pal dark.act; do
        assert_same_colours "$name"
    done
    head -c -3 riff.pal >cut.pal
    expect 1 'cut off' glyphfs list --palette cut.pal src

    mkdir game
    cp "$font" game/font
    zip -q game/colours.zip dark.act
    assert_same_colours game/colours.zip/dark.act
    assert_same_colours colours.zip/dark.act game font
    expect 1 'cannot use palette' glyphfs list --palette game/colours.zip/other.act src
}

test_each_kind_of_names_file_names_the_member() {
    make-input game src
    local names
    for names in \
        '\x02\0\0\0a.shp\0An icon\0secret.txt\0\0\0\0\0\0\x01\0\0\0b.shp\0\0' \
        'first.shp\0secret.txt\0x\0\0' \
        'C:\\Games\\Red Alert\\SECRET.TXT\r\n' \
        '"D:\\my files\\secret.txt","What it is"\n' \
        'secret.txt\tNotes, and/or more\n' \
        'secret.txt,Notes\n'; do
        printf '%b' "${names//\\0/\\x00}" >names
        glyphfs extract --show other --names names src/westwood/REDALERT.MIX out >/dev/null
        test -n "$(find out -iname secret.txt)" || fail "not found with $names"
        rm -r out
    done
    expect 1 'not a text file' glyphfs list --names "$font" src
}

run_tests
