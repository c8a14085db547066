#!/usr/bin/env bash
# Containers against outside tools: discs that xorriso made, and PAKs that ScummVM reads.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

PATH=$PATH:/usr/games

need() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# make_disc [OPTION]...: the folder `files` as src/disc.iso, and that extracted to `out`.
make_disc() {
    need xorriso
    xorriso -outdev src/disc.iso "$@" -map files / >log 2>&1
    glyphfs extract src out >log 2>&1
    rm out/disc.iso/.archive.txt
}

fill_folder() {
    local number
    mkdir -p "files/$1"
    for number in {1..120}; do
        seq "$number" >"files/$1/File number $number.txt"
    done
}

test_rock_ridge_gives_long_names_and_deep_folders() {
    fill_folder a/b/c/d/e/f/g/h/i/j
    seq 5000 >"files/$(printf 'long%.0s' {1..60})"
    make_disc -joliet on -rr_reloc_dir moved -compliance deep_paths_off:long_paths_off
    diff -r --exclude moved files out/disc.iso
}

test_joliet_gives_unicode_names() {
    fill_folder Größe/日本語
    make_disc -rockridge off -joliet on
    diff -r files out/disc.iso
}

test_plain_names_lose_their_versions() {
    mkdir -p files/DATA
    seq 9 | tee files/README >files/DATA/A.TXT
    make_disc -rockridge off
    diff -r files out/disc.iso
}

test_scummvm_reads_a_rebuilt_pak() {
    need scummvm-tools-cli
    make-input game game
    cp game/westwood/DUNE.PAK src
    local size
    for size in 3 3000; do
        mkdir -p edits/DUNE.PAK "before$size" "after$size"
        seq "$size" >edits/DUNE.PAK/NEW6P.FNT
        glyphfs build src edits "out$size" >log 2>&1
        scummvm-tools-cli --tool extract_kyra -o "before$size/" -x src/DUNE.PAK >log
        scummvm-tools-cli --tool extract_kyra -o "after$size/" -x "out$size/DUNE.PAK" >log
        cmp "after$size/NEW6P.FNT" edits/DUNE.PAK/NEW6P.FNT
        cmp "after$size/INTRO.TXT" "before$size/INTRO.TXT"
    done
}

test_files_in_a_udf_tree_alone_are_named() {
    need genisoimage
    mkdir files
    seq 9 | tee files/{a,b} >files/c
    genisoimage -quiet -udf -o src/both.iso files
    expect 0 'no font was found' glyphfs list src
    # Its second and third records become resource forks, which no system shows.
    local at
    grep -obaE '[BC]\.;1' src/both.iso >places
    while IFS=: read -r at _; do
        printf '\4' | dd of=src/both.iso bs=1 seek=$((at - 8)) conv=notrunc status=none
    done <places
    expect 1 'its UDF tree, which is not read, has files' glyphfs list src
}

test_zisofs2_is_named() {
    need xorriso
    mkdir files
    seq 90000 >files/a
    xorriso -outdev src/disc.iso -zisofs version_2=on:susp_z2=on -map files / -set_filter_r --zisofs / -- >log 2>&1
    expect 1 'a is compressed with zisofs' glyphfs list src
}

test_a_search_of_a_jar_opens_no_class() {
    make-demo demo
    mkdir -p jar/code
    cp demo/westwood/TITLE.FNT jar/b.fnt
    tee jar/{a,c,code/d}.class <jar/b.fnt >/dev/null
    (cd jar && zip -qr ../src/game.jar a.class b.fnt code c.class)
    assert_equal "$(glyphfs list src | cut -f 1 | xargs)" 'path game.jar/b.fnt'
    glyphfs extract src/game.jar/c.class out >/dev/null
    test -s out/glyphs/0041.png
}

run_tests
