#!/usr/bin/env bash
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

test_it_writes_valid_compressed_pictures_and_a_summary() {
    make-input game src
    glyphfs extract src/ea out >summary
    grep -qE "^Extracted $(find out ! -type d | wc -l) files \(.* MB\) to out$" summary
    find out -name '*.png' -exec pngcheck -q {} +
    assert_at_most "$(stat -c %s out/MENU.FFN/charts/000_0000-00FF.png)" 50000
    test -f out/_fonts/MENU.FFN/font.txt
    assert_equal "$(stat -c %y out/MENU.FFN/font.txt out/MENU.FFN/glyphs | uniq)" "$(stat -c %y src/ea/MENU.FFN)"
}

test_it_honours_show() {
    make-input game src
    glyphfs extract --show metrics src/westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt out >/dev/null
    assert_equal "$(echo out/*)" 'out/font.txt out/metrics out/metrics.tsv'
}

test_it_overwrites_only_with_force() {
    make-input font src 10
    mkdir out
    echo mine >out/font.txt
    expect 1 '1 file in out: it exists already; overwrite with --force' glyphfs extract src/font.bcfnt out
    assert_equal "$(cat out/font.txt)" mine
    glyphfs extract --force src/font.bcfnt out >/dev/null
    grep -q '^glyphs: 10$' out/font.txt
    assert_equal "$(find out -name '.glyphfs*')" ''
}

test_it_follows_no_link_out_of_dest() {
    make-input font src 10
    mkdir out elsewhere
    echo precious >elsewhere/file
    ln -s ../elsewhere out/glyphs
    ln -s ../elsewhere/file out/font.txt
    refuse glyphfs extract src/font.bcfnt out
    glyphfs extract --force src/font.bcfnt out >/dev/null
    assert_equal "$(ls elsewhere) $(cat elsewhere/file)" 'file precious'
    test -f out/glyphs/0021.png -a ! -L out/glyphs
}

test_it_never_writes_to_source() {
    make-input font src/src 10
    ln -s src/src link
    expect 1 'inside SOURCE' glyphfs extract src src/out
    expect 1 'inside SOURCE' glyphfs extract src link/new/out
    expect 1 'SOURCE itself' glyphfs extract --force src .
    assert_equal "$(find src -type f)" src/src/font.bcfnt
}

test_it_goes_on_past_damaged_files() {
    make-input game game
    head -c 400 game/nintendo/wii/rim.brfnt >src/a.brfnt
    cp game/ea/MENU.FFN src/b.ffn
    expect 1 'cannot read all of a.brfnt: Nintendo RFNT is damaged' glyphfs extract src out
    test -f out/a.brfnt/error.txt -a -f out/b.ffn/glyphs/0041.png
}

test_it_leaves_special_files_out() {
    make-input font src 10
    mkfifo src/pipe
    expect 0 'pipe is a special file' glyphfs extract src out
}

test_it_says_when_it_finds_no_font_or_leaves_an_archive_closed() {
    echo text >src/notes
    expect 0 'no font was found in src; try' glyphfs extract src out
    make-input font src 10
    printf '7z\xBC\xAF\x27\x1C\0\4%032d' 0 >src/game.7z
    expect 0 'game.7z is a 7z archive' glyphfs extract --force src out
}

test_a_file_that_cannot_be_finished_is_not_left_behind() {
    head -c 300000 /dev/zero >src/large
    echo small >src/small
    expect 1 'cannot write large: File too large' bash -c 'ulimit -f 100 && glyphfs extract src out'
    assert_equal "$(find out -type f)" out/small
}

test_a_full_disk_is_reported_once() {
    need_root
    make-input font src 500
    mount -t tmpfs -o size=256k none mnt || skip "no tmpfs can be mounted"
    expect 1 'No space left on device; the disk is full' glyphfs extract src mnt/out
    assert_equal "$(find mnt -name '.glyphfs*' -o -type f -empty)" ''
    find mnt -type f -name '*.png' -exec pngcheck -q {} +
}

test_a_terminal_gets_a_progress_bar() {
    make-input font src 10
    script -qec 'glyphfs extract src out' /dev/null >screen
    grep -qE '\[[# ]+\] +[0-9]+%' screen
}

test_one_file_of_a_font_is_no_missing_font() {
    make-input font src 10
    glyphfs extract src/font.bcfnt/glyphs/0021.png one >said 2>&1
    glyphfs extract src/font.bcfnt/font.txt two >>said 2>&1
    refuse grep 'no font' said
    pngcheck -q one/0021.png
    grep -qx 'glyphs: 10' two/font.txt
}

test_a_packed_pcf_is_read_and_outline_fonts_are_named_once() {
    cp /usr/share/fonts/X11/misc/6x13.pcf.gz /usr/share/fonts/truetype/dejavu/DejaVuSans{,-Bold}.ttf src
    expect 0 'ttf, like 1 more, is an outline font, which is not opened' glyphfs list src
    glyphfs extract --show metrics src/6x13.pcf.gz out >log
    grep -qx 'advance: 6' out/metrics/0416.txt
    grep -qx 'line_height: 13' out/font.txt
}

run_tests
