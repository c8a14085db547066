#!/usr/bin/env bash
# Options, exit codes and `list`. None of it needs FUSE.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

test_a_command_without_operands_shows_its_usage() {
    refuse glyphfs draft
    grep -q '^Usage: glyphfs draft ' "$scratch/stderr"
    refuse glyphfs build mnt
    grep -q '^Usage: glyphfs build .*SOURCE EDITS OUT' "$scratch/stderr"
    refuse glyphfs help
    grep -q ' glyphfs list ' "$scratch/stderr"
    glyphfs draft --help >help
    grep -q -- '--into CODEPAGE  ' help
    refuse grep -E -- '--(edits|ink|open|whole)|glyphfs build' help
}

test_help_and_version() {
    glyphfs --help | grep '^Usage: glyphfs' >/dev/null
    glyphfs --version | grep -E '^glyphfs [0-9]+\.[0-9]+\.[0-9]+' >/dev/null
    expect 1 'cannot write to standard output' bash -c 'glyphfs --help >/dev/full'
}

test_wrong_usage_is_one_line_and_status_2() {
    expect 2 "^glyphfs: cannot mount: it needs SOURCE.*--help" glyphfs
    expect 2 'option --colour' glyphfs --colour src mnt
    expect 2 'option -x' glyphfs -x src mnt
    expect 2 'unknown option.*nonsense' glyphfs -o nonsense src mnt
    expect 2 "cache_size 'lots'.*64M" glyphfs -o cache_size=lots src mnt
    expect 2 'cache_size' glyphfs --cache_size 99999999999G src mnt
    expect 2 'cache_size' glyphfs --cache_size -1 src mnt
    expect 2 "show 'glyphs\+'" glyphfs --show glyphs+ src mnt
    expect 2 "iconv -l" glyphfs --codepage CP0 src mnt
    expect 2 'needs a value' glyphfs src mnt --show
    expect 2 'takes no value' glyphfs -o open=yes src mnt
    expect 2 'json.*does not apply' glyphfs --json src mnt
    expect 2 "operand 'extra'" glyphfs src mnt extra
    expect 2 'SOURCE DEST' glyphfs extract src
    expect 2 'FONT TEXT' glyphfs missing src
}

test_bad_paths_are_one_line_and_status_1() {
    expect 1 '^glyphfs: cannot open nowhere: No such file or directory; check the path' glyphfs nowhere mnt
    mkfifo pipe
    expect 1 'neither a folder nor a regular file' glyphfs list pipe
    expect 1 'cannot use palette nowhere' glyphfs list --palette nowhere src
    expect 1 'inside SOURCE' glyphfs list --stats src/stats src
    expect 1 'cannot write stats' glyphfs list --stats nowhere/stats src
    expect 1 'not a glyphfs mount' glyphfs -u mnt
}

test_list_finds_every_font_without_decoding() {
    make-input game src
    glyphfs list --stats stats src >table
    assert_equal "$(head -n 1 table)" $'path\tformat\tglyphs\tline_height'
    assert_equal "$(tail -n +2 table | wc -l)" "$(count-game-fonts)"
    grep -qx $'westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt\tWestwood FNT\t149\t8' table
    grep -qx 'pixel_decodes: 0' stats
}

test_list_reaches_into_archives_and_writes_json() {
    make-input game src
    assert_equal "$(glyphfs list --json src/westwood/REDALERT.MIX/LOCAL.MIX)" \
        $'[\n  {"path": "8point.fnt", "format": "Westwood FNT", "glyphs": 149, "line_height": 8}\n]'
    assert_equal "$(glyphfs list --json mnt 2>/dev/null)" '[]'
    cp src/ea/MENU.FFN mnt/$'a"\\\n\xff'
    glyphfs list --json mnt | grep -F '"path": "a\"\\\u000A%FF"' >/dev/null
    expect 1 'cannot open' glyphfs list src/westwood/REDALERT.MIX/nothing
}

test_list_says_when_it_finds_no_font() {
    expect 0 'no font was found in src; try' glyphfs list src
}

test_a_path_that_list_printed_can_be_given_back() {
    make-input font src/$'caf\xe9 50%' 10
    assert_equal "$(glyphfs list src | tail -n 1 | cut -f 1)" 'caf%E9 50%/font.bcfnt'
    assert_equal "$(glyphfs list 'src/caf%E9 50%/font.bcfnt' | tail -n 1 | cut -f 3)" 10
    echo '!' | glyphfs missing 'src/caf%E9 50%/font.bcfnt' -
}

test_list_names_a_damaged_font_and_goes_on() {
    make-input game game
    head -c 300 game/ea/MENU.FFN >src/cut.ffn
    cp game/ea/MENU.FFN src/whole.ffn
    expect 1 'cannot read all of cut.ffn: EA FFN is damaged' glyphfs list src
    grep -q '^whole.ffn' stdout
}

test_names_files_are_read_however_they_were_saved() {
    make-input game src
    local encoding
    for encoding in UTF-8 UTF-16 UTF-16BE CP1252; do
        printf 'größe.shp\r\n\r\n  secret.txt \r\n' | iconv -t "$encoding" >names
        glyphfs extract --force --show other --names names src/westwood/REDALERT.MIX "$encoding" >/dev/null
        test -f "$encoding/secret.txt"
    done
}

test_palettes_are_read_however_they_were_saved() {
    make-input game src
    local font=src/westwood/TITLE.FNT name
    printf 'GIMP Palette\nName: Grün\n# a comment\n0 0 0\n252 128 4\tOrange\n' >plain.gpl
    sed 's/$/\r/' plain.gpl | iconv -t UTF-16 >wide.gpl
    iconv -t CP1252 plain.gpl >legacy.gpl
    { printf '\0\0\0\x3f\x20\x01' && head -c 762 /dev/zero; } >vga.pal
    { printf '\0\0\0\xfc\x80\x04' && head -c 762 /dev/zero; } >full.pal
    glyphfs extract --show glyphs "$font" default >/dev/null
    for name in plain.gpl wide.gpl legacy.gpl vga.pal full.pal; do
        glyphfs extract --show glyphs --palette "$name" "$font" "$name.out" >/dev/null
        cmp plain.gpl.out/glyphs/0041.png "$name.out/glyphs/0041.png"
    done
    refuse cmp default/glyphs/0041.png plain.gpl.out/glyphs/0041.png
    printf 'GIMP Palette\n1 2 300\n' >bad.gpl
    expect 1 'line 2' glyphfs list --palette bad.gpl src
    expect 1 'neither a GIMP palette' glyphfs list --palette src/README.TXT src
}

test_list_opens_packages_and_names_what_it_cannot_show() {
    make-demo demo
    glyphfs extract --show export demo/ea/MENU.FFN menu >/dev/null
    cp menu/export/font.fnt src/bare.fnt
    (cd demo/ea && zip -q ../../src/game.love MENU.FFN && cp ../../src/game.{love,docx})
    tar -czf src/game.tar.gz -C demo ea
    { head -c 24 /dev/zero && printf '\x5D\x1C\x9E\xA3' && head -c 1060 /dev/zero; } >src/boot.bin
    glyphfs list src >rows 2>said
    assert_equal "$(cut -f 1 rows | xargs)" 'path bare.fnt game.love/MENU.FFN'
    grep -q 'bare.fnt: .*page 0 is not beside it' said
    grep -q 'game.tar.gz is a tar archive.*unpack it' said
    assert_equal "$(wc -l <said)" 2
}

run_tests
