#!/usr/bin/env bash
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

stored_edits=$(realpath "$(dirname "$0")/../edits")

# edit FONT: changes one glyph of src/FONT.
edit() {
    try-edits save "src/$1" "edits/$1" 1 0
}

test_it_reports_each_font_and_file() {
    make-input game src
    edit westwood/DUNE.PAK/NEW6P.FNT
    glyphfs build src edits out >report
    grep -qE '^westwood/DUNE.PAK/NEW6P.FNT: 1 changed, 0 added; [0-9]+ -> [0-9]+ bytes$' report
    grep -qE '^Wrote out/westwood/DUNE.PAK ' report
    assert_equal "$(find out -type f)" out/westwood/DUNE.PAK
    check-rules out/westwood/DUNE.PAK >/dev/null
}

test_a_whole_extract_is_no_edit_whatever_its_options() {
    make-input game game
    mkdir src/nintendo
    cp -r game/{ea,redguard,retro,westwood} src
    cp -r game/nintendo/{ds,wii} src/nintendo
    ln -s ea/MENU.FFN src/link
    head -c 400 game/nintendo/wii/rim.brfnt >src/damaged.brfnt
    seq 1000 | head -c 768 >colours.pal
    echo 'E9=Ж' >mine.tbl
    local options
    for options in '--show glyphs+metrics+atlas+images+other+ttf --palette colours.pal --codepage CP866' \
        '--show glyphs+metrics+atlas+export --ink red --codepage ./mine.tbl'; do
        rm -rf edits
        # shellcheck disable=SC2086
        expect 1 damaged.brfnt glyphfs extract $options src edits
        glyphfs build src edits out >report 2>log
        assert_equal "$(grep -v 'only tell glyphfs\|only as --ink makes' log || true)" ''
        grep -q '^Nothing to write' report
        test ! -e out
    done
    rm -r edits
    glyphfs extract src/ea edits >/dev/null
    assert_equal "$(glyphfs build src/ea edits out 2>&1)" "$(cat report)"
}

test_source_may_be_one_file_or_reach_into_one() {
    make-input game src
    local font=westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt
    edit "$font"
    glyphfs build src edits whole >/dev/null
    glyphfs build src/westwood/REDALERT.MIX edits/westwood/REDALERT.MIX file >/dev/null
    glyphfs build "src/$font" "edits/$font" inner >/dev/null
    cmp whole/westwood/REDALERT.MIX file/REDALERT.MIX
    cmp whole/westwood/REDALERT.MIX inner/REDALERT.MIX
    refuse glyphfs build src/westwood/REDALERT.MIX edits/westwood out
    edit retro/Outline.FONT
    glyphfs build src/retro/Outline.FONT edits/retro/Outline.FONT out >/dev/null
    test -f out/0000a002.TXTR
}

test_the_members_of_a_zip_become_loose_files() {
    make-input game game
    mkdir data
    cp game/nintendo/3ds/menu.sarc 'data/100%.sarc'
    cp game/README.TXT data
    zip -qr src/game.zip data
    edit 'game.zip/data/100%25.sarc/font/menu.bcfnt'
    glyphfs build src edits out >/dev/null
    assert_equal "$(find out -type f)" 'out/game.zip/data/100%.sarc'
    check-rules 'out/game.zip/data/100%.sarc' >/dev/null
}

test_outside_readers_take_the_result() {
    make-input game src
    local gzipped=nintendo/3ds/menu.bcfnt.gz archive=nintendo/switch/Font.bfarc.zs
    try-edits save "src/$gzipped" "edits/$gzipped" 1 30
    try-edits save "src/$archive/Message.bffnt" "edits/$archive/Message.bffnt" 1 300
    glyphfs build src edits out >/dev/null 2>log
    grep -qi 'warning: .*Font.bfarc.zs: .*resource size table' log
    gzip -dc "out/$gzipped" >font
    try-edits check "src/$gzipped" font 1 30
    cp "out/$archive" one-frame
    zstd -qdc "src/$archive" | pzstd -qc >parallel
    mv parallel "src/$archive"
    glyphfs build src edits out >/dev/null 2>&1
    pzstd -qdc "out/$archive" >unpacked
    zstd -qdc one-frame | cmp - unpacked
    try-edits check "src/$archive/Message.bffnt" unpacked/Message.bffnt 1 300
}

test_edits_of_the_first_release_still_open() {
    make-input game src
    glyphfs build src "$stored_edits" out >/dev/null 2>&1
    glyphfs extract --show metrics+other out seen >/dev/null
    cd seen
    assert_equal "$(cut -f 1,4-8 ea/kerned.ffn/metrics.tsv | grep -E '^00(41|43|B9)' | xargs)" \
        '0041 6 6 1 2 9 0043 3 4 0 2 5 00B9 3 5 1 1 6'
    assert_equal "$(tail -n +2 ea/kerned.ffn/kerning.tsv | cut -f 1-3 | sort | xargs)" \
        '0041 0056 -1 00B9 0041 2'
    grep -qx 'line_height: 10' ea/kerned.ffn/font.txt
    grep -qx 'advance: 4' westwood/DUNE.PAK/NEW6P.FNT/metrics/0080.txt
    assert_equal "$(cat westwood/DUNE.PAK/INTRO.TXT)" 'Witaj!'
}

test_edits_with_sheets_still_open() {
    make-input game src
    glyphfs build src "$stored_edits-with-sheets" out >/dev/null
    glyphfs extract --show metrics out seen >/dev/null
    assert_equal "$(grep -hE '^(0042|0043|00B9|00EA|0105)' seen/{ea/*,nintendo/*/*,westwood/*}/metrics.tsv | cut -f 1,4-8 | xargs)" \
        '0042 4 6 0 0 5 00B9 3 5 0 1 4 00EA 2 3 1 3 4 0042 4 8 0 0 5 0105 4 8 1 0 9 0042 8 6 0 0 8 0043 5 3 0 2 5'
}

test_edits_with_a_record_still_open() {
    make-input game src
    assert_equal "$(glyphfs build src "$stored_edits-with-record" out 2>&1 | grep -v ' bytes' | xargs)" \
        'codes: 0042 codes: 0105 codes: 0041'
    # Laid over a patch of the game, its untouched files undo nothing.
    mkdir -p patch/westwood/TITLE.FNT/metrics patch/ea/kerned.ffn/metrics
    echo 'advance: 12' | tee patch/westwood/TITLE.FNT/metrics/0042.txt >patch/ea/kerned.ffn/metrics/0041.txt
    glyphfs build src patch patched >/dev/null
    cp -r patched/. src
    assert_equal "$(glyphfs build src "$stored_edits-with-record" out 2>&1 | grep -v ' bytes' | xargs)" \
        'codes: 0042 codes: 0105 codes: 0041'
}

test_after_an_error_out_is_as_it_was() {
    make-input game src
    edit ea/MENU.FFN
    edit westwood/TITLE.FNT
    mkdir -p out/ea out/westwood/TITLE.FNT
    echo earlier >out/ea/MENU.FFN
    local before
    before=$(state_of out)
    refuse glyphfs build src edits out
    assert_equal "$(state_of out)" "$before"
    rmdir out/westwood/TITLE.FNT
    glyphfs build src edits out >/dev/null
    assert_equal "$(find out -type f | sort | xargs)" 'out/ea/MENU.FFN out/westwood/TITLE.FNT'
    try-edits check src/ea/MENU.FFN out/ea/MENU.FFN 1 0
}

test_files_that_were_named_are_taken_back_if_a_later_one_fails() {
    need_root
    make-input game src
    edit ea/MENU.FFN
    edit redguard/REDSEL.FNT
    edit westwood/TITLE.FNT
    mkdir -p out/ea out/westwood
    echo earlier | tee out/ea/MENU.FFN out/westwood/TITLE.FNT >busy
    mount --bind busy out/westwood/TITLE.FNT || skip "no file can be mounted"
    local before
    before=$(state_of out)
    refuse glyphfs build src edits out
    assert_equal "$(state_of out)" "$before"
}

test_it_never_writes_to_source() {
    make-input font src/src 10
    edit src/font.bcfnt
    mkdir linked hard soft
    ln -s src link
    ln -s ../src/src linked/src
    cp -al src/src hard
    cp -as "$PWD/src/src" soft
    local before out
    before=$(state_of src; state_of edits)
    for out in src src/new link link/src/new . linked hard edits edits/new; do
        refuse glyphfs build src edits "$out"
    done
    refuse glyphfs build src/src/font.bcfnt edits/src/font.bcfnt src/src
    refuse glyphfs build src/src/font.bcfnt edits/src/font.bcfnt src/src/font.bcfnt
    glyphfs build src edits soft >/dev/null
    test ! -L soft/src/font.bcfnt
    assert_equal "$(state_of src; state_of edits)" "$before"
}

test_files_of_an_earlier_build_are_named_and_kept() {
    make-input game src
    local zipped=packed/quest.zip/menu.fnt
    edit ea/MENU.FFN
    edit $zipped
    edit westwood/TITLE.FNT
    glyphfs build src edits out >/dev/null
    cp -r src/redguard out
    echo mine >out/README
    rm -r edits/ea edits/packed
    expect 0 "warning: out/ea/MENU.FFN: this build did not write it.*likewise out/$zipped\)$" glyphfs build src edits out
    rm -r edits/westwood
    expect 0 'out/westwood/TITLE.FNT' glyphfs build src edits out
    expect 0 'out/ea/MENU.FFN' glyphfs build src/ea/MENU.FFN edits out/ea
    test -f out/ea/MENU.FFN
}

test_a_font_that_is_source_is_called_by_its_name() {
    make-input font src 10
    try-edits save src/font.bcfnt e 0 400
    expect 0 '^glyphfs: warning: font.bcfnt: ' glyphfs build src/font.bcfnt e out
}

test_a_full_disk_leaves_nothing() {
    need_root
    make-input font src/a 10
    make-input font src/b 2000
    edit a/font.bcfnt
    edit b/font.bcfnt
    mount -t tmpfs -o size=256k none mnt || skip "no tmpfs can be mounted"
    refuse glyphfs build src edits mnt/out
    glyphfs build src edits mnt/out 2>log || grep -q 'b/font.bcfnt: .*the disk is full' log
    assert_equal "$(ls -A mnt)" ''
}

is_writing() {
    find "/proc/$1/fd" -lname "$scratch/out/*" | grep -q .
}

test_a_signal_or_a_kill_leaves_nothing() {
    make-input sparse src 300
    edit MAIN.MIX/LOCAL.MIX/VCR.FNT
    mkdir out
    local signal status
    for signal in TERM KILL; do
        glyphfs build src edits out 2>/dev/null &
        # Stepping it along makes sure that it is caught in the middle.
        until kill -STOP $! && is_writing $!; do
            kill -CONT $!
            sleep 0.005
        done
        kill "-$signal" $!
        kill -CONT $! 2>/dev/null || true
        status=0
        wait $! 2>/dev/null || status=$?
        ((status != 0))
        assert_equal "$(ls -A out)" ''
    done
}

test_a_large_archive_is_streamed() {
    ! grep -qs '^GLYPHFS_SANITIZE:STRING=.' "$build/CMakeCache.txt" || return 0
    make-input sparse src 200
    edit MAIN.MIX/LOCAL.MIX/VCR.FNT
    (ulimit -d 60000 && glyphfs build src edits out >/dev/null)
    try-edits check {src,out}/MAIN.MIX/LOCAL.MIX/VCR.FNT 1 0
}

test_a_long_build_shows_progress() {
    make-input sparse src 100
    edit MAIN.MIX/LOCAL.MIX/VCR.FNT
    # A pause makes it a long one on any machine.
    script -qec 'glyphfs build src edits out & until grep -q "SigCgt:.*[4-7c-f]...$" /proc/$!/status; do :; done
        kill -STOP $!; sleep 0.4; kill -CONT $!; wait' /dev/null >screen
    grep -qE '\[[# ]+\] +[0-9]+% .* MB' screen
}

run_tests
