#!/usr/bin/env bash
# --edits: the fonts as `build` would write them, while EDITS changes.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

readonly inner=westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt

make_game() {
    make-input game game
    cp -r game/{westwood,retro,ea} src
    glyphfs extract --show glyphs "src/$inner" old >/dev/null
    mkdir -p "edits/$inner/glyphs"
}

# As an editor does it: through a temporary file.
save() {
    cp "old/glyphs/$1.png" "edits/$inner/glyphs/.saving"
    mv "edits/$inner/glyphs/.saving" "edits/$inner/glyphs/$2.png"
}

test_a_saved_edit_shows_within_two_seconds_even_from_inside_the_font() {
    make_game
    serve --edits edits src
    cp "mnt/$inner/text/A.png" before.png
    cp "mnt/$inner/.raw" original
    local time thumbnail
    thumbnail=glyphs/.sh_thumbnails/normal/$(printf 0041.png | md5sum | cut -c -32).png
    time=$(stat -c %Y "mnt/$inner/$thumbnail")
    cp "mnt/$inner/$thumbnail" thumbnail.png
    (
        cd "mnt/$inner/text"
        cmp A.png "$scratch/before.png"
        (cd "$scratch" && save 0042 0041)
        sleep 2
        cp A.png "$scratch/after.png"
    )
    refuse cmp before.png after.png
    refuse cmp thumbnail.png "mnt/$inner/$thumbnail"
    (($(stat -c %Y "mnt/$inner/$thumbnail") > time))
    glyphfs build src edits out >/dev/null
    mkdir built
    glyphfs "out/$inner" built
    cmp built/.raw "mnt/$inner/.raw"
    cmp built/text/A.png after.png
    glyphfs -u built
    rm -r edits/westwood
    sleep 2
    cmp original "mnt/$inner/.raw"
}

test_a_half_saved_picture_harms_only_its_font_and_only_for_now() {
    make_game
    head -c 60 old/glyphs/0042.png >"edits/$inner/glyphs/0041.png"
    serve --edits edits src
    grep -qx 'error: badly edited' "mnt/$inner/error.txt"
    grep -q '^cause: .*glyphs/0041.png' "mnt/$inner/error.txt"
    pngcheck -q "mnt/$inner/glyphs/0041.png"
    assert_equal "$(find mnt -name error.txt | wc -l)" 1
    expect 1 'badly edited' glyphfs list --edits edits src
    cat old/glyphs/0042.png >"edits/$inner/glyphs/0041.png"
    sleep 2
    test ! -e "mnt/$inner/error.txt"
    cmp "mnt/$inner"/glyphs/004{1,2}.png
}

test_a_plain_file_replaces_a_member_and_a_real_file() {
    make_game
    rm -r edits/westwood
    serve --edits edits src
    grep -qx 'version: 3' "mnt/$inner/font.txt" mnt/westwood/TITLE.FNT/font.txt
    mkdir -p "edits/${inner%/*}"
    cp src/westwood/FONT6.FNT "edits/$inner"
    cp src/westwood/FONT6.FNT edits/westwood/TITLE.FNT
    sleep 2
    cmp src/westwood/FONT6.FNT "mnt/$inner/.raw"
    grep -qx 'version: 2' mnt/westwood/TITLE.FNT/font.txt
}

test_list_missing_and_extract_see_the_edits() {
    make_game
    echo 'é' >text
    mkdir "edits/$inner/metrics"
    echo 'unicode: U+017C' >"edits/$inner/metrics/0082.txt"
    glyphfs missing "src/$inner" text 2>/dev/null
    refuse glyphfs missing --edits "edits/$inner" "src/$inner" text
    echo 'ż' | glyphfs missing --edits edits "src/$inner" - 2>notes
    grep -q "are taken from edits/$inner" notes

    mkdir -p edits/retro/Outline.FONT/glyphs
    cp old/glyphs/0042.png edits/retro/Outline.FONT/glyphs/0416.png
    local before
    before=$(glyphfs list src/retro/Outline.FONT | tail -n 1 | cut -f 3)
    assert_equal "$(glyphfs list --edits edits src | grep ^retro/Outline | cut -f 3)" $((before + 1))
    glyphfs extract --edits edits --show glyphs src out >/dev/null
    pngcheck -q out/retro/Outline.FONT/glyphs/0416.png
}

test_a_member_may_go_by_its_id_in_edits() {
    make_game
    save 0042 0041
    glyphfs extract --show glyphs "src/${inner%/*}" plain >/dev/null
    mv "edits/$inner" "edits/${inner%/*}/$(awk '$1 == "8point.fnt" { print $2 }' plain/.archive.txt)"
    glyphfs extract --edits edits --show glyphs src out >/dev/null
    cmp "out/$inner"/glyphs/004{1,2}.png
}

test_paths_that_match_nothing_are_named() {
    make_game
    mkdir -p edits/ea/menu.ffn/glyphs
    cp old/glyphs/0042.png edits/ea/menu.ffn/glyphs
    expect 0 'not applied: edits/ea/menu.ffn: .*MENU.FFN' glyphfs list --edits edits src
    expect 1 'cannot use edits nowhere' glyphfs list --edits nowhere src
}

run_tests
