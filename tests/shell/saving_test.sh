#!/usr/bin/env bash
# Saving into a mount with --writable.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

demo=$(mktemp -d)
trap 'rm -r "$demo"' EXIT
make-demo "$demo"

# start FONT [OPTION]...: mounts a game of that one font, which is then mnt/f.
start() {
    cp "$demo/$1" src/f
    mkdir -p edits
    serve --writable --edits edits --show glyphs+metrics+sheets+preview "${@:2}" src
    cp -r mnt/f/glyphs original
}

# What a font's folder shows, without the files that editors have left there.
font_state() {
    (cd "$1" && cksum .raw metrics.tsv font.txt {glyphs,sheets}/[0-9A-F]*.png metrics/[0-9A-F]*.txt)
}

assert_as_built() {
    rm -rf out
    glyphfs build src edits out >/dev/null 2>&1
    eventually cmp mnt/f/.raw "$([[ -e out/f ]] && echo out/f || echo src/f)"
}

# Each of these makes the calls that strace shows for the program, to save $1 as $2.
save_like_mogrify() { cat "$1" >"$2"; }
save_like_rsync() { rsync --ignore-times "$1" "$2"; }
save_like_install() { install -m 644 "$1" "$2"; }

save_through() {
    dd if="$2" of="$1" conv=excl,fsync status=none
    chmod 644 "$1"
    mv "$1" "$3"
}

save_like_gimp() { save_through "${2%/*}/.goutputstream-A1B2C3" "$@"; }
save_like_gnumeric() { save_through "${2%/*}/.gsf-save-A1B2C3" "$@"; }
save_like_kolourpaint() { save_through "$2.aBcDeF" "$@"; }
save_like_sed() { save_through "${2%/*}/sedA1b2C3" "$@"; }

save_like_gio_with_backup() {
    cp "$1" "${2%/*}/.goutputstream-A1B2C3"
    refuse ln "$2" "$2~"
    mv "$2" "$2~"
    mv "${2%/*}/.goutputstream-A1B2C3" "$2"
    rm "$2~"
}

save_like_vim() {
    local swap=${2%/*}/.${2##*/}.swp
    echo swap >"$swap"
    : >"${2%/*}/4913"
    rm "${2%/*}/4913"
    mv "$2" "$2~"
    dd if="$1" of="$2" conv=fsync status=none
    rm "$2~" "$swap"
}

test_each_programs_way_of_saving_works() {
    start westwood/TITLE.FNT
    local way code=65 picture
    cp src/f before
    for way in $(compgen -A function save_like_); do
        code=$((code + 1))
        picture=original/$(printf %04X "$code").png
        "$way" "$picture" mnt/f/glyphs/0041.png
        cmp "$picture" mnt/f/glyphs/0041.png
        echo "advance: $((code - 30))" >metrics
        "$way" metrics mnt/f/metrics/005A.txt
        grep -qx "advance: $((code - 30))" mnt/f/metrics/005A.txt
        assert_as_built
    done
    assert_equal "$(cd edits/f && find . -type f ! -name '.record.txt' ! -name .gitattributes | sort | xargs)" \
        './glyphs/0041.png ./metrics/005A.txt'
    cmp before src/f
}

test_saving_what_is_shown_changes_nothing() {
    local font file
    for font in westwood/TITLE.FNT ea/kerned.ffn; do
        start "$font" --ink E06C10
        sed -i 's/^left: .*/left: 2/; s/^advance: .*/advance: 20/' mnt/f/metrics/0041.txt
        cp original/0057.png mnt/f/glyphs/0042.png
        assert_as_built
        refuse cmp src/f mnt/f/.raw
        cp mnt/f/.raw edited
        for file in {glyphs/004{1,2,3}.png,metrics/004{1,2,3}.txt,sheets/0000-00FF.png,metrics.tsv,font.txt}{,}; do
            cp "mnt/f/$file" copy
            cp copy "mnt/f/$file"
            cmp copy "mnt/f/$file"
        done
        assert_as_built
        cmp edited mnt/f/.raw
        stop_serving
        rm -r edits original
    done
}

test_deleting_takes_an_edit_back() {
    start ea/kerned.ffn
    cp original/0057.png mnt/f/glyphs/0041.png
    cp original/0057.png mnt/f/glyphs/0141.png
    grep -q 'L WITH STROKE' mnt/f/metrics/0141.txt
    rm mnt/f/glyphs/0[01]41.png
    cmp original/0041.png mnt/f/glyphs/0041.png
    test ! -e mnt/f/glyphs/0141.png
    eventually cmp src/f mnt/f/.raw
}

test_tables_and_sheets_are_saved() {
    start ea/kerned.ffn
    cp original/0057.png mnt/f/glyphs/0041.png
    cp mnt/f/sheets/0000-00FF.png with-w.png
    # The sheet goes on from the picture, whichever was saved first.
    cp original/0049.png mnt/f/glyphs/0041.png
    cp with-w.png mnt/f/sheets/0000-00FF.png
    cmp with-w.png mnt/f/sheets/0000-00FF.png
    cp original/004D.png mnt/f/glyphs/0041.png
    cmp original/004D.png mnt/f/glyphs/0041.png

    sed -i 's/^advance: .*/advance: 30/' mnt/f/metrics/0042.txt
    awk -F '\t' -v OFS=, '$1 == "0042" { $8 = 31 } { $1 = $1; $3 = ""; print }' mnt/f/metrics.tsv >table
    save_like_gnumeric table mnt/f/metrics.tsv
    grep -qx 'advance: 31' mnt/f/metrics/0042.txt
    sed -i 's/^advance: .*/advance: 32/' mnt/f/metrics/0042.txt
    assert_equal "$(grep ^0042 mnt/f/metrics.tsv | cut -f 8)" 32
    printf '0042\t0043\t-3\t\n' >>mnt/f/kerning.tsv
    grep -q '^0042.0043.-3..BC' mnt/f/kerning.tsv
    sed -i 's/^line_height: .*/line_height: 26/' mnt/f/font.txt
    grep -qx 'line_height: 26' mnt/f/font.txt
    assert_as_built
}

test_a_save_that_cannot_be_built_is_refused_and_kept() {
    start westwood/TITLE.FNT
    cp original/0057.png mnt/f/glyphs/0041.png
    head -c 60 original/0042.png >cut.png
    refuse cp cut.png mnt/f/glyphs/0041.png
    cmp original/0057.png mnt/f/glyphs/0041.png
    grep -q 'glyphs/0041.png' mnt/f/error.txt
    cmp cut.png edits/f/glyphs/.refused-*0041.png
    echo 'advance: 9999' >wide
    refuse bash -ec "$(declare -f save_through); save_through mnt/f/metrics/new wide mnt/f/metrics/0042.txt"
    cmp wide edits/f/metrics/.refused-*0042.txt
    assert_as_built
    cp original/004D.png mnt/f/glyphs/0041.png
    eventually test ! -e mnt/f/error.txt
}

test_an_editors_files_work_as_on_a_disk() {
    start westwood/TITLE.FNT
    echo layers >mnt/f/glyphs/0041.xcf
    echo notes >mnt/f/notes.md
    echo more >>mnt/f/notes.md
    mv mnt/f/notes.md mnt/f/glyphs/ideas
    stop_serving
    serve --writable --edits edits src
    assert_equal "$(cat mnt/f/glyphs/{0041.xcf,ideas} | xargs)" 'layers notes more'
    find mnt/f/glyphs -name ideas | grep -q .
    cmp edits/f/glyphs/0041.xcf mnt/f/glyphs/0041.xcf
    glyphfs build src edits out 2>/dev/null | grep -q '^Nothing to write'
}

test_nothing_else_can_be_written() {
    echo text >src/README
    start westwood/TITLE.FNT
    state_of src >before
    local path
    for path in README new f/specimen.png f/preview/new.png f/.raw f/.record.txt; do
        refuse cp original/0041.png "mnt/$path"
        refuse mv mnt/f/glyphs/0041.png "mnt/$path"
    done
    refuse mkdir mnt/f/glyphs/folder
    refuse ln -s "$PWD/src/f" mnt/f/glyphs/link
    refuse rm mnt/README
    refuse truncate -s 65M mnt/f/glyphs/large.xcf
    grep -q 'too large' stderr
    # A link that somebody has put into EDITS is not followed.
    rm -rf edits/f
    ln -s "$PWD/src" edits/f
    refuse cp original/0042.png mnt/f/glyphs/0041.png
    state_of src | diff before -
    expect 2 'allow_other' glyphfs --writable --edits edits -o allow_other src mnt
    expect 2 'edits' glyphfs --writable src mnt
}

test_a_save_outlives_a_killed_server() {
    start westwood/TITLE.FNT
    exec 3>mnt/f/glyphs/0042.png
    cp original/0057.png mnt/f/glyphs/0041.png
    kill -KILL "$server"
    wait "$server" 2>/dev/null || true
    exec 3>&-
    glyphfs -u mnt
    serve --edits edits src
    cmp original/0057.png mnt/f/glyphs/0041.png
    cmp original/0042.png mnt/f/glyphs/0042.png
}

test_a_full_disk_fails_the_save_and_keeps_the_last_one() {
    need_root
    mkdir edits
    mount -t tmpfs -o size=128k none edits
    start westwood/TITLE.FNT
    cp original/0057.png mnt/f/glyphs/0041.png
    refuse cp /dev/zero edits/.ballast
    refuse cp original/004D.png mnt/f/glyphs/0041.png
    grep -q 'No space left' stderr
    cmp original/0057.png mnt/f/glyphs/0041.png
    rm edits/.ballast
    cp original/004D.png mnt/f/glyphs/0041.png
    assert_as_built
}

test_a_save_keeps_the_version_that_it_never_saw() {
    start westwood/TITLE.FNT
    exec 3<>mnt/f/metrics/0041.txt
    sed 's/^advance: .*/advance: 31/' mnt/f/metrics/0041.txt >late
    # As `git checkout` does.
    mkdir -p edits/f/metrics
    echo 'advance: 30' >edits/f/metrics/0041.txt
    eventually grep -qx 'advance: 30' mnt/f/metrics/0041.txt
    cat late >&3
    exec 3>&-
    grep -qx 'advance: 31' mnt/f/metrics/0041.txt
    grep -qx 'advance: 30' edits/f/metrics/.replaced-*0041.txt
}

test_programs_that_save_at_once_mix_nothing() {
    start ea/kerned.ffn
    local code writers=()
    for code in 004D 0057 0049 002E; do
        for _ in {1..10}; do
            cp "original/$code.png" mnt/f/glyphs/0041.png
            cp "original/$code.png" "mnt/f/glyphs/01${code:2}.png"
            cat mnt/f/glyphs/0041.png >"seen-$code"
            [[ ! -s seen-$code ]] || pngcheck -q "seen-$code"
        done &
        writers+=($!)
    done
    for code in "${writers[@]}"; do wait "$code"; done
    cksum original/00{4D,57,49,2E}.png | grep -q "^$(cksum <mnt/f/glyphs/0041.png)"
    for code in 4D 57 49 2E; do cmp "original/00$code.png" "mnt/f/glyphs/01$code.png"; done
    assert_as_built
}

random_step() {
    local code=004$((RANDOM % 4 + 1)) other=004$((RANDOM % 9 + 1)) new=00F$((RANDOM % 3))
    case $((RANDOM % 9)) in
    0) cp "original/$other.png" "mnt/f/glyphs/$code.png" ;;
    1) save_like_gimp "original/$other.png" "mnt/f/glyphs/$new.png" ;;
    2) sed -i "s/^left: .*/left: $((RANDOM % 3))/; s/^advance: .*/advance: 25/" "mnt/f/metrics/$code.txt" ;;
    3) sed -i "s/^advance: .*/advance: $((RANDOM % 9 + 22))/" "mnt/f/metrics/$code.txt" ;;
    4) rm -f "mnt/f/glyphs/$code.png" "mnt/f/glyphs/$new.png" ;;
    5) rm "mnt/f/metrics/$code.txt" ;;
    6) [[ $code == "$other" ]] || mv "mnt/f/glyphs/$code.png" "mnt/f/glyphs/$other.png" ;;
    7) cp mnt/f/sheets/0000-00FF.png sheet.png ;;
    8) [[ ! -e sheet.png ]] || cp sheet.png mnt/f/sheets/0000-00FF.png ;;
    esac
}

test_random_saves_leave_what_a_fresh_mount_shows() {
    local font
    RANDOM=29
    mkdir fresh
    for font in westwood/TITLE.FNT ea/kerned.ffn; do
        start "$font"
        for _ in {1..3}; do
            for _ in {1..15}; do random_step; done
            assert_as_built
            glyphfs --edits edits --show glyphs+metrics+sheets src fresh
            diff <(font_state fresh/f) <(font_state mnt/f)
            glyphfs -u fresh
        done
        stop_serving
        rm -rf edits original sheet.png
    done
}

run_tests
