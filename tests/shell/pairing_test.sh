#!/usr/bin/env bash
# `build`, `draft` and --edits take each path of EDITS for the same file.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

readonly mix=westwood/REDALERT.MIX
readonly member=$mix/LOCAL.MIX/8point.fnt

# assert_shown_as_built FONT: and the edit is real.
assert_shown_as_built() {
    rm -rf out shown built original
    glyphfs build src edits out >/dev/null 2>&1
    glyphfs extract --show glyphs --edits edits src shown >/dev/null
    glyphfs extract --show glyphs "out/$1" built >/dev/null
    glyphfs extract --show glyphs "src/$1" original >/dev/null
    diff -r "shown/$1/glyphs" built/glyphs
    refuse diff -r original/glyphs built/glyphs
}

make_game() {
    make-input game game
    mkdir src/westwood
    cp game/$mix src/westwood
    cp -r game/retro src
}

id_of_member() {
    glyphfs extract --show metrics src/$mix/LOCAL.MIX table >/dev/null
    awk '$1 == "8point.fnt" { print $2 }' table/.archive.txt
}

test_a_mix_member_answers_to_any_name_with_its_hash() {
    make_game
    local name
    for name in "LOCAL.MIX/$(id_of_member)" LOCAL.MIX/8POINT.FNT local.mix/8Point.fnt; do
        rm -rf edits
        try-edits save src/$member "edits/$mix/$name" 1 0
        mkdir -p edits/$member/preview
        assert_shown_as_built $member
    done
}

test_a_member_that_no_list_names_answers_to_its_name() {
    make_game
    echo translated | install -D /dev/stdin edits/$mix/secret.txt
    glyphfs build src edits out >/dev/null
    glyphfs extract --show other --edits edits src shown >/dev/null
    glyphfs extract --show other out built >/dev/null
    assert_equal "$(grep -rlx translated shown built | wc -l)" 2
}

test_draft_goes_on_in_the_folder_that_has_the_edits() {
    make_game
    local folder
    folder=edits/$mix/LOCAL.MIX/$(id_of_member)
    try-edits save src/$member "$folder" 1 0
    echo Ä >text
    glyphfs draft --into CP1250 --font $member src edits text >/dev/null 2>&1
    test -f "$folder/glyphs/00C4.png" -a ! -e edits/$member
    assert_shown_as_built $member
}

test_two_folders_that_disagree_are_an_error_for_all() {
    make_game
    try-edits save src/$member edits/$member 1 0
    try-edits save src/$member edits/$mix/LOCAL.MIX/8POINT.FNT 2 0 7
    echo Ä >text
    refuse glyphfs build src edits out
    grep -q 'in another way' "$scratch/stderr"
    expect 1 'in another way' glyphfs draft --font $member src edits text
    expect 1 'in another way' glyphfs list --edits edits src
}

test_hidden_fonts_have_edits_and_other_hidden_files_have_none() {
    make-input game game
    mkdir -p {src,edits}/{.git,.fonts}
    cp game/westwood/TITLE.FNT src/.a.fnt
    cp game/westwood/TITLE.FNT src/.fonts/b.fnt
    cp game/ea/MENU.FFN edits/.a.fnt
    try-edits save src/.fonts/b.fnt edits/.fonts/b.fnt 1 0
    echo game >src/.git/HEAD
    echo edits | tee edits/.git/HEAD >edits/.git/index
    assert_shown_as_built .fonts/b.fnt
    assert_shown_as_built .a.fnt
    test ! -e out/.git
}

test_a_real_folder_with_a_name_of_the_roots_own() {
    make-input game game
    install -D game/westwood/TITLE.FNT src/_fonts/a.fnt
    try-edits save src/_fonts/a.fnt 'edits/_fonts~2/a.fnt' 1 0
    glyphfs build src edits out >/dev/null
    glyphfs extract --show glyphs --edits edits src pictures >/dev/null
    glyphfs extract --show glyphs out built >/dev/null
    diff -r {pictures,built}/'_fonts~2/a.fnt/glyphs'
}

test_the_copies_of_a_retro_font_show_its_edits() {
    make-input game game
    install -D game/retro/Prime1.pak src/a.pak
    install -D game/retro/Prime1.pak src/world/b.pak
    try-edits save src/a.pak/0000A001.FONT edits/a.pak/0000A001.FONT 1 0
    assert_shown_as_built world/b.pak/0000A001.FONT
    mv out first
    rm -r edits/a.pak/*
    glyphfs extract --show other first/a.pak/0000A002.TXTR/.raw new >/dev/null 2>&1
    cp new/.raw edits/a.pak/0000A002.TXTR
    assert_shown_as_built world/b.pak/0000A001.FONT
}

test_an_edition_stays_where_inode_numbers_move() {
    need_fuse
    make_game
    try-edits save src/$member real/$member 1 0
    mkdir edits
    loose-fs real edits
    serve --edits edits src
    local first
    first=$(stat -c %Y mnt/$member/font.txt)
    sleep 2
    assert_equal "$(stat -c %Y mnt/$member/font.txt)" "$first"
    cp mnt/$member/.raw before
    try-edits save src/$member real/$member 3 0
    sleep 2
    refuse cmp before mnt/$member/.raw
}

run_tests
