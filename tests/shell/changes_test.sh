#!/usr/bin/env bash
# A source that changes under the mount. Each wait is the two seconds that are promised.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

glyph_count() {
    sed -n 's/^glyphs: //p' "$1/font.txt"
}

test_every_kind_of_change_shows() {
    make-input font ten 10
    make-input font twenty 20
    local name
    for name in replaced rewritten truncated deleted to-folder; do
        cp ten/font.bcfnt "src/$name"
    done
    echo old >src/same-size
    echo plain >src/to-font
    serve src
    ls -lR mnt >/dev/null
    cat mnt/*/font.txt mnt/same-size >/dev/null
    refuse test -e mnt/added

    cp twenty/font.bcfnt new && mv new src/replaced
    cat twenty/font.bcfnt >src/rewritten
    cat twenty/font.bcfnt >src/to-font
    truncate -s 500 src/truncated
    rm src/deleted src/to-folder
    mkdir src/to-folder
    cp twenty/font.bcfnt src/added
    touch -r src/same-size time && echo new >src/same-size && touch -r time src/same-size
    sleep 2

    for name in replaced rewritten added to-font; do
        assert_equal "$(glyph_count "mnt/$name") $(find "mnt/$name/glyphs" -type f | wc -l)" '20 20'
    done
    test -f mnt/truncated/error.txt -a ! -e mnt/deleted
    assert_equal "$(ls mnt/to-folder)$(cat mnt/same-size)" new
    assert_equal "$(cd mnt/_fonts && echo *)" 'added replaced rewritten to-font truncated'
}

test_a_single_file_source_may_be_replaced() {
    make-input font src 10
    serve src/font.bcfnt
    ls mnt/glyphs >/dev/null
    assert_equal "$(glyph_count mnt)" 10
    make-input font new 20
    mv new/font.bcfnt src
    sleep 2
    assert_equal "$(glyph_count mnt) $(find mnt/glyphs -type f | wc -l)" '20 20'
}

test_a_retro_font_follows_its_texture() {
    make-input game game
    cp game/retro/Outline.FONT src
    serve src
    grep -q 0000A002.TXTR mnt/Outline.FONT/error.txt
    cp game/retro/0000a002.TXTR src
    sleep 2
    cp mnt/Outline.FONT/glyphs/0041.png before.png
    local time
    time=$(stat -c %y mnt/Outline.FONT/glyphs/0041.png)
    dd if=/dev/zero of=src/0000a002.TXTR bs=1 seek=52 count=300 conv=notrunc status=none
    sleep 2
    pngcheck -q mnt/Outline.FONT/glyphs/0041.png
    refuse cmp before.png mnt/Outline.FONT/glyphs/0041.png
    [[ $(stat -c %y mnt/Outline.FONT/glyphs/0041.png) != "$time" ]]
}

test_an_open_file_never_gives_a_mixture() {
    head -c 8M /dev/zero | tr '\0' a >src/file
    serve src
    exec 3<mnt/file
    head -c 4096 <&3 >seen
    head -c 8M /dev/zero | tr '\0' b | dd of=src/file conv=notrunc status=none
    cat <&3 >>seen 2>/dev/null || true
    sleep 2
    assert_equal "$(tr -d b <mnt/file | wc -c)" 0
    cat <&3 >>seen 2>/dev/null || true
    exec 3<&-
    assert_equal "$(tr -d a <seen | wc -c)" 0
}

test_a_page_that_comes_or_changes_shows() {
    make-input bmfont src 10
    make-input bmfont other 11
    mv src/font_0.png page
    serve src
    grep -q 'page 0 is not beside it' mnt/font.fnt/error.txt
    cp page src/font_0.png
    eventually cp mnt/font.fnt/atlas/000.png before
    cp other/font_0.png src
    eventually bash -c 'cp mnt/font.fnt/atlas/000.png after && ! cmp before after'
    stop_serving
}

run_tests
