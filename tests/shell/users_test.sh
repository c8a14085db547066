#!/usr/bin/env bash
# What other users may see. These need root, to be someone else.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

test_allow_other_grants_no_more_than_source() {
    need_root
    make-input game game
    mkdir -m 700 src/closed
    install -m 644 game/ea/MENU.FFN game/retro/Outline.FONT src
    install -m 644 game/ea/MENU.FFN src/closed
    install -m 600 game/ea/car.viv game/README.TXT game/retro/0000a002.TXTR src
    install -m 644 game/ea/logo.ffn src
    setfacl -m u:65534:- src/logo.ffn
    serve -o allow_other src
    cat mnt/README.TXT mnt/car.viv/data/car.txt mnt/closed/MENU.FFN/font.txt mnt/logo.ffn/font.txt >/dev/null
    as_nobody cat mnt/MENU.FFN/glyphs/0041.png mnt/Outline.FONT/metrics.tsv >/dev/null
    local path
    for path in README.TXT car.viv/.raw car.viv/data/car.txt closed/MENU.FFN/font.txt logo.ffn/font.txt \
        0000a002.TXTR/image.png Outline.FONT/atlas/000.png; do
        refuse as_nobody cat "mnt/$path"
    done
    assert_equal "$(as_nobody ls mnt/_fonts | xargs)" 'MENU.FFN Outline.FONT'
}

test_allow_root_keeps_others_from_what_the_owner_has_just_read() {
    need_root
    make-input font src 10
    serve -o allow_root src
    cat mnt/font.bcfnt/font.txt >/dev/null
    refuse as_nobody cat mnt/font.bcfnt/font.txt
    refuse as_nobody stat mnt/font.bcfnt/font.txt
    (cd mnt/font.bcfnt && cat font.txt >/dev/null && refuse as_nobody cat font.txt)
}

test_a_followed_symlink_grants_no_more_than_its_target() {
    need_root
    make-input font closed/open 10
    chmod 700 closed
    ln -s ../closed/open src/link
    serve -o allow_other,follow_symlinks src
    refuse as_nobody cat mnt/link/font.bcfnt/font.txt
}

test_a_closed_folder_above_source_closes_the_mount() {
    need_root
    make-input font src/game 10
    chmod 700 src
    serve -o allow_other src/game
    cat mnt/font.bcfnt/font.txt >/dev/null
    refuse as_nobody cat mnt/font.bcfnt/font.txt
}

test_an_unreadable_file_does_not_break_its_folder() {
    make-input font src 10
    install -m 000 src/font.bcfnt src/a-locked
    mkdir -m 000 src/b-locked
    local without_override=()
    ((EUID != 0)) || without_override=(setpriv --bounding-set '-dac_override,-dac_read_search')
    expect 1 'cannot open src/b-locked: Permission denied' "${without_override[@]}" glyphfs src/b-locked mnt
    "${without_override[@]}" glyphfs src mnt
    assert_equal "$(cd mnt && echo * _fonts/*)" '_fonts _specimens a-locked b-locked font.bcfnt _fonts/font.bcfnt'
    expect 1 'Permission denied' cat mnt/a-locked
    expect 2 'Permission denied' ls mnt/b-locked
    glyphfs -u mnt
}

run_tests
