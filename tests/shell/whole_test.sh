#!/usr/bin/env bash
# build --whole, which makes a game that can be started.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

# A game with one edited font, built once.
start() {
    make-demo demo
    cp demo/westwood/{TITLE.FNT,DUNE.PAK} src
    mkdir -p src/data src/saves edits/TITLE.FNT/metrics
    echo quiet >src/data/game.cfg
    install -m 755 /dev/null src/start
    ln -s ../start src/data/link
    echo 'advance: 30' >edits/TITLE.FNT/metrics/0041.txt
    glyphfs build --whole src edits out >/dev/null
}

# Builds again, and prints the files that were written.
rebuild() {
    find out -type f -printf '%i %C@ %P\n' | sort >before
    glyphfs build --whole src edits out >/dev/null 2>stderr
    find out -type f ! -name .built.txt -printf '%i %C@ %P\n' | sort | comm -13 before - | cut -d ' ' -f 3 | sort | xargs
}

test_the_whole_game_is_copied_once() {
    start
    diff -rq --no-dereference -x .built.txt -x TITLE.FNT src out
    refuse cmp {src,out}/TITLE.FNT
    test -x out/start
    assert_equal "$(find out -type f -links +1)" ''
    echo 'advance: 31' >edits/TITLE.FNT/metrics/0041.txt
    assert_equal "$(rebuild)" TITLE.FNT
    rm out/start
    echo patched >src/data/game.cfg
    assert_equal "$(rebuild | sed 's/TITLE.FNT //')" 'data/game.cfg start'
}

test_an_edit_that_is_taken_back_restores_the_file() {
    start
    rm -r edits/TITLE.FNT
    assert_equal "$(rebuild)" TITLE.FNT
    cmp {src,out}/TITLE.FNT
}

test_what_the_game_wrote_is_left_alone() {
    start
    echo loud >out/data/game.cfg
    echo saved >out/saves/1
    echo patched | tee src/saves/1 >src/data/game.cfg
    rebuild >/dev/null
    assert_equal "$(cat out/data/game.cfg out/saves/1 | xargs)" 'loud saved'
    echo mine >>out/TITLE.FNT
    cp out/TITLE.FNT mine
    refuse glyphfs build --whole src edits out
    grep -q TITLE.FNT stderr
    cmp mine out/TITLE.FNT
}

test_nothing_is_written_through_a_link() {
    start
    mkdir elsewhere
    rm -r out/data out/start
    ln -s ../elsewhere out/data
    ln -s ../elsewhere/start out/start
    glyphfs build --whole src edits out >/dev/null 2>stderr || true
    grep -q data stderr
    assert_equal "$(ls elsewhere)" ''
}

test_a_ledger_removes_nothing_outside_out() {
    start
    mkdir -p empty "out$PWD/empty"
    touch -d @5 "out$PWD/empty/file" outside
    printf 'edited\t0\t5\t0\t0\t0\t0\t%s\n' "$PWD/empty/file" ../outside >>out/.built.txt
    rebuild >/dev/null
    test -d empty -a -f outside
}

test_an_image_is_said_not_to_be_rebuilt() {
    start
    (cd src && zip -q fonts.zip TITLE.FNT)
    mkdir edits/fonts.zip
    mv edits/TITLE.FNT edits/fonts.zip
    glyphfs build --whole src edits fresh >/dev/null 2>stderr
    grep -q 'fonts.zip.*not rebuilt' stderr
    cmp out/TITLE.FNT fresh/fonts.zip/TITLE.FNT
}

run_tests
