#!/usr/bin/env bash
# --desktop, with stand-ins for the programs that open a window and show a notification.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

start_desktop() {
    mkdir bin run
    printf '#!/bin/sh\necho "$@" >>%s/opened\n' "$PWD" >bin/xdg-open
    printf '#!/bin/sh\necho "$@" >>%s/notified\n' "$PWD" >bin/notify-send
    chmod +x bin/*
    export PATH=$PWD/bin:$PATH XDG_RUNTIME_DIR=$PWD/run
    make-demo demo
}

# click SOURCE: prints what the window opens on.
click() {
    rm -f opened
    glyphfs --desktop -- "$1" >/dev/null
    eventually test -s opened
    cat opened
}

count_mounts() {
    findmnt --noheadings --list --types fuse.glyphfs --output TARGET | grep -c "^$scratch/" || true
}

test_the_window_opens_on_the_fonts_or_on_the_only_one() {
    start_desktop
    assert_equal "$(click demo)" "$PWD/run/demo.mount/_fonts"
    assert_equal "$(click demo/westwood/DUNE.PAK)" "$PWD/run/DUNE.PAK.mount/NEW6P.FNT"
    assert_equal "$(click demo/ea/MENU.FFN)" "$PWD/run/MENU.FFN.mount"
    test ! -e notified
}

test_without_fonts_the_window_says_what_list_would() {
    start_desktop
    printf '7z\274\257\047\034\0\4%040d' 0 >src/game.7z
    local source
    for source in src/game.7z src; do
        glyphfs list "$source" 2>&1 >/dev/null | sed 's/^glyphfs: //' >said
        grep -q '7z archive' said
        diff said "$(click "$source")"/*.txt
    done
    cp demo/ea/MENU.FFN src
    assert_equal "$(ls run/src.mount/_fonts)" MENU.FFN
}

test_a_second_click_opens_the_same_mount() {
    start_desktop
    glyphfs demo mnt
    glyphfs --desktop demo >/dev/null &
    glyphfs --desktop ./demo/ >/dev/null
    wait $!
    assert_equal "$(click "$PWD/demo")" "$PWD/run/demo.mount/_fonts"
    assert_equal "$(count_mounts)" 2
    expect 0 'keeps the options' glyphfs --desktop --codepage CP866 demo
    glyphfs -u demo
    assert_equal "$(count_mounts) $(ls run)" '0 '
}

test_two_fonts_of_one_archive_get_a_mount_each() {
    start_desktop
    click demo/westwood/DUNE.PAK >/dev/null
    assert_equal "$(click demo/westwood/DUNE.PAK/NEW6P.FNT)" "$PWD/run/DUNE.PAK.mount-2"
    glyphfs -u demo/westwood/DUNE.PAK/NEW6P.FNT
}

test_a_click_clears_a_mount_whose_server_was_killed() {
    start_desktop
    glyphfs -f --desktop demo >/dev/null &
    eventually test -s opened
    kill -KILL $!
    wait $! || true
    ls "$(click demo)" >/dev/null
    assert_equal "$(count_mounts) $(ls run)" '1 demo.mount'
}

test_a_click_inside_a_busy_mount_unmounts_it() {
    start_desktop
    local fonts
    fonts=$(click demo)
    exec 3<"$fonts/ea - MENU.FFN/font.txt"
    refuse glyphfs -u demo
    refuse glyphfs -u "$fonts"
    (cd "$fonts" && glyphfs --desktop -u -- 'ea - MENU.FFN' 2>/dev/null)
    grep -q 'demo.mount is unmounted' notified
    assert_equal "$(count_mounts) $(ls run)" '0 '
    grep -q 'format: EA FFN' <&3
}

test_a_failure_is_shown_on_the_desktop() {
    start_desktop
    refuse glyphfs nowhere
    test ! -e notified
    refuse glyphfs --desktop 'no<where'
    grep -q 'cannot open no&lt;where: No such file' notified
    expect 2 'cannot use ink' glyphfs --ink puce --desktop demo
    grep -q 'cannot use ink' notified
    refuse glyphfs --desktop -u demo
    grep -q 'cannot unmount demo' notified
    # Without a notification service, there is a dialog.
    printf '#!/bin/sh\nexit 1\n' >bin/notify-send
    cp bin/xdg-open bin/zenity
    refuse glyphfs --desktop nowhere
    eventually grep -q 'cannot open nowhere' opened
}

test_letters_are_in_order_and_named_with_fillers_last() {
    start_desktop
    glyphfs demo/westwood/TITLE.FNT mnt
    local font folder
    font=$(click demo/westwood/CACHE.MIX)
    for folder in glyphs preview; do
        find "$font/$folder" -type f -printf '%f\n' | sort --version-sort >names
        assert_equal "$(sed -n 's/^[0-9]*_00[45]._\([A-Z]\).png/\1/p' names | tr -d '\n')" ABCDEFGHIJKLMNOPQRSTUVWXYZ
        assert_equal "$(head -n 1 names)" 00032_0020_space.png
        assert_equal "$(wc -l <names)" 256
        grep -qx 00047_002F_slash.png names
        grep -qx unused_00001_0001.png names
    done
    cmp "$font"/glyphs/{0041,00065_0041_A}.png
    cmp "$font"/preview/{00047_002F,00047_002F_slash}.png
    test ! -e mnt/glyphs/00065_0041_A.png -a ! -e mnt/README.txt -a ! -e mnt/.mount.txt
}

test_a_click_builds_the_edited_game() {
    start_desktop
    local font
    font="$(click demo/westwood)/TITLE.FNT"
    test ! -e demo/westwood.edits
    refuse glyphfs build --desktop -- demo/westwood
    grep -q 'no edits' notified
    cp "$font"/glyphs/00066_0042_B.png "$font"/glyphs/00065_0041_A.png
    rm opened
    glyphfs build --desktop -- "$font/glyphs" >/dev/null 2>&1
    eventually grep -qx "$PWD/demo/westwood.edited" opened
    refuse cmp demo/westwood{,.edited}/TITLE.FNT
    diff -rq -x .built.txt -x TITLE.FNT demo/westwood{,.edited}
    cmp "$font/.raw" demo/westwood.edited/TITLE.FNT
}

test_a_refused_save_is_shown_on_the_desktop() {
    start_desktop
    refuse cp demo/polish.po "$(click demo/ea/MENU.FFN)/glyphs/0041.png"
    eventually grep -q 0041.png notified
}

test_a_font_lists_all_that_it_has() {
    start_desktop
    cd "$(click demo/ea/MENU.FFN)"
    grep -q preview/ README.txt
    assert_equal "$(echo sheets/* export/*.ttf text/* text/large/*)" \
        'sheets/0000-00FF.png export/font.ttf text/Hello.png text/large text/large/Hello.png'
    pngcheck -q sheets/* text/*.png text/large/* ".sh_thumbnails/normal/"*
    test -s "glyphs/.sh_thumbnails/normal/$(printf 00196_00C4_%%C3%%84.png | md5sum | cut -c 1-32).png"
}

run_tests
