#!/usr/bin/env bash
# What EDITS remembers, as `extract` and `draft` leave it and `build` uses it.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

demo=$(mktemp -d)
trap 'rm -r "$demo"' EXIT
make-demo "$demo"

assert_no_edit() {
    assert_equal "$(glyphfs build "$@" none 2>&1)" 'Nothing to write: the edits change no file of SOURCE'
}

# seen FONT FILE: that file of the font's folder.
seen() {
    rm -rf seen
    glyphfs extract --show glyphs+metrics "$1" seen >/dev/null
    cat "seen/$2"
}

# Makes v1/ and v2/ of a font. The patch redraws @, widens B, and adds a large glyph at $2.
make_versions() {
    local name=${1##*/}
    install -D "$demo/$1" "v1/$name"
    glyphfs extract --show glyphs "v1/$name" pictures >/dev/null
    mkdir -p "patch/$name"/{glyphs,metrics}
    cp pictures/glyphs/0057.png "patch/$name/glyphs/0040.png"
    cp pictures/glyphs/004D.png "patch/$name/glyphs/$2.png"
    echo 'advance: 40' | tee "patch/$name/metrics/0040.txt" >"patch/$name/metrics/0042.txt"
    printf 'left: 30\nadvance: 60\n' >"patch/$name/metrics/$2.txt"
    [[ ! -e pictures/kerning.tsv ]] ||
        { sed '2d; 3s/\t-*[0-9]*\t\([^\t]*\)$/\t7\t\1/' pictures/kerning.tsv && printf '0040\t0042\t-3\n'; } >"patch/$name/kerning.tsv"
    echo 'line_height: 26' >"patch/$name/font.txt"
    glyphfs build v1 patch v2 >/dev/null 2>&1
}

test_an_extract_does_not_undo_a_patch() {
    local font
    for font in westwood/TITLE.FNT:00F8 ea/kerned.ffn:0100 nintendo/wiiu/Caption.bffnt:0100; do
        rm -rf v1 v2 patch pictures edits back
        make_versions "${font%:*}" "${font#*:}"
        glyphfs extract --ink E06C10 --show glyphs+metrics+sheets v1 edits >/dev/null
        assert_no_edit v2 edits
        # The same holds for a patch that takes glyphs away.
        glyphfs extract --show glyphs+metrics+sheets v2 back >/dev/null
        assert_no_edit v1 back
        rm edits/*/.record.txt
        assert_equal "$({ glyphfs build v2 edits none 2>/dev/null || true; } | sed -n /Nothing/p)" ''
        rm -rf none
    done
}

test_an_edit_of_a_patched_glyph_is_applied_with_a_warning() {
    make_versions ea/kerned.ffn 0100
    glyphfs extract --show glyphs+metrics v1 edits >/dev/null
    cp pictures/glyphs/0049.png edits/kerned.ffn/glyphs/0043.png
    printf '0043\t0044\t5\t\n' >>edits/kerned.ffn/kerning.tsv
    assert_equal "$(glyphfs build v2 edits out 2>&1 | grep -v kerned.ffn)" '  codes: 0043'
    seen v2/kerned.ffn kerning.tsv | cut -f 1-3 | sort >pairs
    seen out/kerned.ffn kerning.tsv | cut -f 1-3 | grep -vx '0043.0044.5' | sort | diff pairs -
    grep -q '^0043.0044.5' seen/kerning.tsv
    cp pictures/glyphs/0049.png edits/kerned.ffn/glyphs/0040.png
    expect 0 '0040.png: SOURCE has changed glyph 0040 since' glyphfs build v2 edits out
    seen out/kerned.ffn glyphs/0040.png | cmp - pictures/glyphs/0049.png
}

test_drafted_sheets_do_not_undo_a_patch() {
    make_versions nintendo/wiiu/Caption.bffnt 0100
    echo 'ąÞ¤' | glyphfs draft --sheets --redraw U+00A4 v1 edits - >/dev/null 2>&1
    test -f edits/Caption.bffnt/sheets/0000-00FF.png -a -f edits/Caption.bffnt/sheets/0100-01FF.png
    glyphfs build v2 edits out >/dev/null 2>&1
    local code
    for code in 0040 0100; do
        seen v2/Caption.bffnt "glyphs/$code.png" >patched
        seen out/Caption.bffnt "glyphs/$code.png" | cmp - patched
    done
    test -f seen/glyphs/0105.png
}

test_an_extract_of_an_edited_font_keeps_the_edits() {
    make_versions ea/kerned.ffn 0100
    glyphfs extract --edits patch --ink black --show glyphs+metrics v1 edits >/dev/null
    glyphfs build v1 edits out >/dev/null 2>&1
    cmp out/kerned.ffn v2/kerned.ffn
}

test_files_that_a_second_extract_leaves_keep_their_facts() {
    make_versions ea/kerned.ffn 0100
    glyphfs extract --ink black --show glyphs+metrics v1 edits >/dev/null
    refuse glyphfs extract --ink red --show glyphs+metrics v2 edits
    assert_no_edit v2 edits
}

test_two_branches_that_add_different_letters_merge() {
    git init --quiet --initial-branch main edits
    git() { command git -C edits -c user.name=test -c user.email=test@localhost "$@" >/dev/null; }
    git commit --allow-empty --message start
    local letter
    for letter in ą ć; do
        git checkout --quiet -b "$letter" main
        echo "$letter" | glyphfs draft "$demo/nintendo/wiiu/Caption.bffnt" edits - >/dev/null 2>&1
        rm -r edits/preview
        git add --all
        git commit --message "$letter"
    done
    git merge --no-edit ą
    assert_equal "$(grep -c '^glyphs 010[57] .*draft=' edits/.record.txt)" 2
    echo ąć | glyphfs missing --edits edits "$demo/nintendo/wiiu/Caption.bffnt" - >/dev/null
}

test_a_damaged_record_is_named() {
    glyphfs extract --show glyphs "$demo/ea/kerned.ffn" edits >/dev/null
    sed -i '3s/source=/source=x/' edits/.record.txt
    refuse glyphfs build "$demo/ea/kerned.ffn" edits out
    grep -q 'edits/.record.txt: line 3 is damaged' "$scratch/stderr"
}

test_the_report_counts_removed_pairs() {
    mkdir edits
    seen "$demo/ea/kerned.ffn" kerning.tsv | sed -n 1p >edits/kerning.tsv
    glyphfs build "$demo/ea/kerned.ffn" edits out >report
    grep -qx "  kerning: $(sed -n 's/^kerning_pairs: //p' seen/font.txt) pairs removed" report
}

test_the_guess_at_the_game_is_told_and_does_not_depend_on_source() {
    install -D "$demo/westwood/TITLE.FNT" src/dune/menu.fnt
    echo 'Моя семья' >text
    local source
    for source in src src/dune src/dune/menu.fnt; do
        rm -rf edits
        glyphfs draft --into auto "$source" edits text 2>notes >/dev/null
        grep -q 'it takes CP866' notes
        grep -q 'taken to be Dune II.*--game other' notes
    done
    glyphfs draft --into auto --game other src other text 2>notes >/dev/null
    grep -q 'it takes CP1251' notes
    refuse grep Dune notes
    glyphfs draft --into auto --game dune2 "$demo/westwood/TITLE.FNT" dune text 2>notes >/dev/null
    grep -q 'it takes CP866' notes
}

test_fonts_that_share_a_page_are_built_together() {
    cp "$demo"/pc/* src
    cp src/font.fnt src/other.fnt
    echo 'Съешь же ещё этих мягких французских булок, да выпей чаю' >russian
    echo 'Ζήτω η ελευθερία ΑΒΓΔΘΛΞΠΣΦΨΩ ąęćńśźż ĄĘĆŃŚŹŻ' >greek
    glyphfs draft --font font.fnt src edits russian greek >/dev/null 2>&1
    glyphfs build src edits one >/dev/null 2>notes
    grep -q 'pages grew' notes
    diff <(grep ^common one/font.fnt) <(grep ^common one/other.fnt)
    diff <(grep -v ^common src/other.fnt) <(grep -v ^common one/other.fnt)

    glyphfs draft --font other.fnt src edits greek >/dev/null 2>&1
    glyphfs build src edits both >/dev/null 2>&1
    diff <(grep ^common both/font.fnt) <(grep ^common both/other.fnt)
    glyphfs extract --edits edits --show glyphs src shown >/dev/null
    glyphfs extract --show glyphs both built >/dev/null
    diff -r shown/font.fnt/glyphs built/font.fnt/glyphs
    diff -r shown/other.fnt/glyphs built/other.fnt/glyphs
    test -f built/other.fnt/glyphs/03A9.png -a -f built/font.fnt/glyphs/0107.png
}

test_a_drafts_advance_follows_its_retouching() {
    local font=$demo/westwood/TITLE.FNT
    echo ł | glyphfs draft --sheets --into CP1250 "$font" edits - >/dev/null 2>&1
    echo ł | glyphfs draft --into CP1250 "$font" files - >/dev/null 2>&1
    local drafted
    drafted=$(sed -n 's/^advance: //p' files/metrics/00B3.txt)
    # A wider letter stands in for the retouched one, in the cell and in the file.
    glyphfs extract --show glyphs "$font" pictures >/dev/null
    cp pictures/glyphs/0057.png files/glyphs/00B3.png
    glyphfs build "$font" files out >/dev/null
    glyphfs extract --show sheets out/TITLE.FNT painted >/dev/null
    cp painted/sheets/0000-00FF.png edits/sheets
    glyphfs build "$font" edits cells >/dev/null
    local built
    for built in out cells; do
        assert_at_most $((drafted + 2)) "$(seen $built/TITLE.FNT metrics/00B3.txt | sed -n 's/^advance: //p')"
    done
}

test_codes_that_the_game_draws_with_other_glyphs_are_avoided() {
    local font=$demo/westwood/FONT6.FNT code
    mkdir wide
    (echo $'code\tadvance' && for code in {0..127}; do printf '%04X\t8\n' "$code"; done) >wide/metrics.tsv
    glyphfs build "$font" wide game >/dev/null 2>&1
    echo 'Zażółć gęślą jaźń ĄĆĘŁŃÓŚŹŻ' >text
    assert_equal "$(glyphfs draft --into auto "$font" narrow text 2>/dev/null | grep -c '005[BD]')" 2
    glyphfs draft --into auto game edits text 2>/dev/null >rows
    refuse grep -E '00(40|5B|5D)' rows
    echo 5B=ą >table.tbl
    echo ą | glyphfs draft --into table.tbl game own - 2>notes >/dev/null
    grep -q 'warning: .*ScummVM draws .*005B' notes
}

run_tests
