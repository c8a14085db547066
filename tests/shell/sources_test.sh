#!/usr/bin/env bash
# SOURCE on another FUSE filesystem, inside a mount, or gathered with symlinks.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

fonts_of() {
    glyphfs list "$@" 2>notes | tail -n +2 | cut -f 1 | xargs
}

test_source_on_another_fuse_filesystem_is_steady_and_shows_changes() {
    make-input font real/kept 200
    make-input font real/changed 10
    loose-fs real src
    serve src
    grep -qx 'glyphs: 10' mnt/changed/font.bcfnt/font.txt
    exec 3<mnt/kept/font.bcfnt/.raw
    make-input font real/changed 20
    sleep 2
    grep -qx 'glyphs: 20' mnt/changed/font.bcfnt/font.txt
    pngcheck -q mnt/kept/font.bcfnt/glyphs/0041.png
    cmp real/kept/font.bcfnt - <&3
    exec 3<&-
    stop_serving
    fusermount3 -u src
}

test_list_and_missing_take_a_path_inside_a_mount() {
    make-input game src
    serve src
    assert_equal "$(glyphfs list mnt/retro 2>&1)" "$(glyphfs list src/retro)"
    assert_equal "$(fonts_of mnt | wc -w) $(wc -l <notes)" "$(count-game-fonts) 0"
    echo A | glyphfs missing mnt/retro/Outline.FONT -
    echo A | glyphfs missing 'mnt/_fonts/westwood - REDALERT.MIX - LOCAL.MIX - 8point.fnt' - 2>/dev/null
    { echo Ж | glyphfs missing mnt/ea/kerned.ffn - 2>/dev/null || true; } | grep -q CYRILLIC
}

test_symlinks_are_named_and_followed_on_request() {
    make-input font games/one 10
    ln -s ../games/one src/folder
    ln -s "$PWD/games/one/font.bcfnt" src/file
    assert_equal "$(fonts_of src) $(grep -c 'is a symlink.*--follow_symlinks' notes)" ' 2'
    assert_equal "$(fonts_of --follow_symlinks src) $(wc -l <notes)" 'file folder/font.bcfnt 0'
    serve -L src
    test -s mnt/file/font.txt -a -s 'mnt/_fonts/folder - font.bcfnt/font.txt'
    expect 1 'a symlink in SOURCE leads there' glyphfs extract -L --force src games
}

test_followed_symlinks_cannot_loop() {
    local one other
    for one in {1..12}; do
        make-input font "games/$one" 2
        for other in {1..12}; do
            ln -s "../$other" "games/$one/to$other"
        done
    done
    ln -s ../games/1 src/first
    ln -s self src/self
    ln -s / src/top
    ln -s .. src/up
    ln -s ../mnt/mounted src/mounted
    assert_equal "$(fonts_of -L src | wc -w)" 12
    serve -s -L src
    assert_equal "$(find mnt -maxdepth 1 -type l | sort | xargs)" 'mnt/mounted mnt/self mnt/top mnt/up'
    test -L mnt/first/to2/to1
}

run_tests
