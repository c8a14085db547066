#!/usr/bin/env bash
# Real programs on a real mount.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

# One font of each kind of picture, an archive in an archive, images and a track.
make_small_game() {
    make-input game game
    cp -a game/ea/{car.viv,kerned.ffn,TR00.FRD,SKY.QFS} game/retro/Prime3.pak game/nintendo/ds game/README.TXT src
    ln -s README.TXT src/link
}

describe() {
    (cd "$1" && find . -mindepth 1 ! -name .record.txt -printf '%p %y %l\n' | sort)
}

assert_same_tree() {
    diff <(describe "$1") <(describe "$2")
    (cd "$1" && find . -type f ! -name .record.txt) | same-files "$1" "$2"
}

test_ls_and_grep_find_glyphs_and_decode_no_pixel() {
    make-input game src
    serve src
    ls -lRa mnt >listing
    grep -q '00065_0041_A.png$' listing
    # These two have ASCII and kana only.
    assert_equal "$(cd mnt/_fonts && grep -L 'SMALL LETTER O WITH DIAERESIS' -- */metrics.tsv | xargs)" \
        'nintendo - 3ds - kana.bcfnt/metrics.tsv westwood - FONT6.FNT/metrics.tsv'
    assert_equal "$(grep -r '^advance: 4$' mnt/ea/MENU.FFN/metrics)" 'mnt/ea/MENU.FFN/metrics/0020.txt:advance: 4'
    assert_equal "$(counter pixel_decodes)" 0
    pngcheck -q mnt/ea/MENU.FFN/text/'AV ö.png'
    assert_equal "$(counter pixel_decodes)" 1
}

test_copies_and_mappings_agree_with_extract() {
    make_small_game
    glyphfs extract src extracted >/dev/null
    serve src
    assert_same_tree mnt extracted
    diff -r --no-dereference --exclude='*.png' --exclude=.record.txt mnt extracted
    cp -a mnt copied
    cp -r mnt/kerned.ffn plain-copy
    mkdir untarred
    tar -C mnt -cf - . | tar -C untarred -xf -
    diff -r --no-dereference mnt copied
    diff -r --no-dereference mnt untarred
    diff -r mnt/kerned.ffn plain-copy
    assert_same_tree untarred extracted
}

test_a_second_rsync_copies_nothing_even_after_a_remount() {
    make_small_game
    serve src
    rsync -a mnt/ copy/
    diff -r --no-dereference mnt copy
    stop_serving
    serve src
    assert_equal "$(rsync -ai mnt/ copy/)" ''
}

test_du_and_inode_numbers_are_right() {
    make_small_game
    serve src
    assert_equal "$(find mnt -printf '%i\n' | sort | uniq -d)" ''
    assert_equal "$(du -sB 512 mnt/kerned.ffn | cut -f 1)" \
        "$(find mnt/kerned.ffn -type f -exec wc -c {} \; | awk '{ sum += int(($1 + 511) / 512) } END { print sum }')"
}

test_every_write_gets_erofs() {
    make_small_game
    serve -o rw src
    local command
    for command in 'touch new' 'echo x >README.TXT' 'echo x >>kerned.ffn/font.txt' 'mkdir new' 'rm README.TXT' \
        'mv README.TXT new' 'chmod 777 README.TXT' 'ln -s a b' 'truncate -s 0 README.TXT' 'rmdir kerned.ffn/text'; do
        expect 1 'Read-only file system' bash -c "cd mnt && $command"
    done
}

test_warm_reads_do_not_reach_the_server() {
    make-input font src 2000
    serve src
    cd mnt/font.bcfnt
    cat glyphs/* metrics/* >/dev/null
    local reads requests
    reads=$(counter file_reads)
    requests=$(counter requests)
    assert_at_most "$requests" $((reads + 400))
    assert_at_most "$reads" 4400
    ls -l glyphs metrics >/dev/null
    cat glyphs/* metrics/* >/dev/null
    # The kernel may reclaim a few pages at any time. Without its cache there would be 4,000 more.
    assert_at_most "$(counter file_reads)" $((reads + 400))
    assert_at_most "$(counter requests)" $((requests + 440))
    assert_equal "$(counter pixel_decodes)" "$(sed -n 's/^sheets: //p' font.txt)"
}

test_one_glyph_costs_the_same_in_a_large_source() {
    make-input files src/many 2000
    make-input font src/many 100
    serve src
    assert_equal "$(counter source_bytes_read)" 0
    cat mnt/many/font.bcfnt/glyphs/0041.png >/dev/null
    assert_at_most "$(counter nodes)" 5
    assert_at_most "$(counter requests)" 12
}

test_damage_found_while_reading_is_eio_and_one_line_in_the_log() {
    { printf 'Yaz0\0\1\0\0\0\0\0\0\0\0\0\0' && head -c 9000 /dev/zero | tr '\0' '\377'; } >src/cut
    echo fine >src/other
    serve src
    expect 1 'Input/output error' cat mnt/cut
    assert_equal "$(wc -l <log)" 1
    grep -q '^glyphfs: cannot read src/cut: Yaz0 is damaged' log
    assert_equal "$(cat mnt/other)" fine
}

test_links_stay_links_and_special_files_are_never_opened() {
    make-input font outside 10
    ln -s "$PWD/outside/font.bcfnt" src/absolute
    ln -s ../outside src/folder
    ln -s loop src/loop
    mkfifo src/pipe.mix
    serve src
    assert_equal "$(describe mnt)" "$(describe src | sed '1i ./_fonts d \n./_specimens d ')"
}

test_unrelated_files_pass_through() {
    serve /usr/include
    diff -r --no-dereference --exclude=_fonts --exclude=_specimens /usr/include mnt
    assert_equal "$(ls mnt/_fonts)" ''
}

run_tests
