#!/usr/bin/env bash
# No command writes to SOURCE or EDITS under another of their names.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

readonly font=ea/MENU.FFN

make_game() {
    make-input game whole
    mkdir -p "$1"
    cp -r whole/{ea,redguard} "$1"
    try-edits save "$1/$font" "edits/$font" 1 0
    echo Ą >text
}

# assert_guarded SOURCE ALIAS
assert_guarded() {
    local before
    before=$(state_of "$1")
    expect 1 'inside SOURCE' glyphfs extract --force "$1" "$2"
    expect 1 'inside SOURCE' glyphfs extract "$1" "$2/new"
    expect 1 'inside SOURCE' glyphfs build "$1" edits "$2"
    expect 1 'inside SOURCE' glyphfs draft "$1" "$2" text
    assert_equal "$(state_of "$1")" "$before"
}

# The loop device goes with the mount.
mount_exfat() {
    need_root
    truncate -s 16M card
    mkfs.exfat card >/dev/null
    mount -t exfat-fuse -o loop card mnt >/dev/null || skip "no exFAT can be mounted"
}

test_a_bind_mount_of_source_or_of_a_part_of_it() {
    need_root
    make_game 'my game'
    mkdir alias part elsewhere 'my game/mounted'
    mount --bind 'my game' alias || skip "no folder can be mounted"
    mount --bind 'my game/ea' part
    mount --bind elsewhere 'my game/mounted'
    assert_guarded 'my game' alias
    assert_guarded alias 'my game'
    assert_guarded 'my game' part
    assert_guarded 'my game' elsewhere
    mkdir -p out/ea
    mount --bind 'my game/ea' out/ea
    refuse glyphfs build 'my game' edits out
    refuse glyphfs extract --force --show metrics 'my game' out
    cmp {whole,'my game'}/$font
}

test_a_fuse_mirror_of_source() {
    make_game src
    bindfs --no-allow-other src mnt
    assert_guarded src mnt
}

test_another_letter_case_on_exfat() {
    mount_exfat
    make_game mnt/Игра/Game
    assert_guarded mnt/Игра/Game mnt/Игра/game
    assert_guarded mnt/Игра/Game mnt/ИГРА/Game
    refuse glyphfs build "mnt/Игра/Game/$font" "edits/$font" mnt/игра/game/EA
    cmp {whole,mnt/Игра/Game}/$font
    glyphfs build mnt/Игра/Game edits mnt/Игра/Game2 >/dev/null
}

test_another_letter_case_is_another_folder_where_case_counts() {
    make_game Game
    mkdir game
    glyphfs build Game edits game >/dev/null
    test -f game/$font
}

test_two_outputs_that_differ_only_by_case() {
    mount_exfat
    make_game src
    cp src/$font src/ea/menu.ffn
    try-edits save src/ea/menu.ffn edits/ea/menu.ffn 2 0
    mkdir -p mnt/out/ea
    echo earlier >mnt/out/$font
    refuse glyphfs build src edits mnt/out
    grep -q 'the same file as' "$scratch/stderr"
    assert_equal "$(cat mnt/out/ea/*)" earlier
    glyphfs build src edits out >/dev/null
    assert_equal "$(find out -type f | wc -l)" 2
}

test_a_symlink_that_leads_to_source_stays() {
    make_game src
    mkdir first second
    ln -s ../second/MENU.FFN first
    ln -s ../src/$font second
    refuse glyphfs build first/MENU.FFN edits/$font first
    refuse glyphfs build first/MENU.FFN edits/$font second
    test -L first/MENU.FFN -a -L second/MENU.FFN
}

test_extract_removes_no_font_and_keeps_out_of_edits() {
    make_game src
    mkdir -p edits/redguard
    cp whole/westwood/TITLE.FNT edits/redguard/REDSEL.FNT
    expect 1 'inside EDITS' glyphfs extract --force --edits edits src edits
    refuse glyphfs extract --force --show metrics src edits
    cmp whole/westwood/TITLE.FNT edits/redguard/REDSEL.FNT
    cp -r src copy
    refuse glyphfs extract --force --show metrics src copy
    grep -q "a game's file is there" "$scratch/stderr"
    cmp {src,copy}/$font
}

run_tests
