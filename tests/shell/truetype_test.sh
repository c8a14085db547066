#!/usr/bin/env bash
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

test_extract_converts_a_whole_game_to_fonts_that_browsers_accept() {
    make-input game src
    glyphfs extract --show ttf src converted >/dev/null
    glyphfs extract --show export src exported >/dev/null
    local fonts font
    mapfile -t fonts < <(find converted -name font.ttf)
    assert_equal "${#fonts[@]}" "$(find exported -name font.bdf | wc -l)"
    test "${#fonts[@]}" -gt 20
    for font in "${fonts[@]}"; do
        assert_equal "$(ots-sanitize "$font" sanitized 2>&1)" 'File sanitized successfully!'
    done
    assert_equal "$(find exported -name font.ttf)" ''
}

test_a_mount_serves_the_same_font_by_name() {
    make-input game src
    glyphfs extract --show ttf src/ea/MENU.FFN converted >/dev/null
    serve src
    cmp mnt/ea/MENU.FFN/export/font.ttf converted/export/font.ttf
}

run_tests
