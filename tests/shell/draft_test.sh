#!/usr/bin/env bash
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

demo=$(mktemp -d)
trap 'rm -r "$demo"' EXIT
make-demo "$demo"

# The same outline fonts on every machine.
serif=$(find /usr/share/fonts -name DejaVuSerif-Bold.ttf -print -quit)
export FONTCONFIG_FILE=$demo/fonts.conf
mkdir "$demo/faces"
cp "$serif" "${serif%/*}"/DejaVuSans{,-Bold}.ttf "$demo/faces"
echo "<fontconfig><dir>$demo/faces</dir><cachedir>$demo/cache</cachedir></fontconfig>" >"$FONTCONFIG_FILE"

readonly smooth=$demo/nintendo/wiiu/Caption.bffnt
readonly outlined=$demo/westwood/TITLE.FNT
readonly polish='Zażółć gęślą jaźń, ŻÓŁĆ ĘŚĄŹŃ'

sums() {
    (cd "$1" && find . -type f -exec sha256sum {} + | sort -k 2)
}

# translate FAMILY TEXT PAGE FONT...: the whole job. PAGE may be empty.
translate() {
    local game=$demo/$1 page=$3 font
    echo "$2" >text
    shift 3
    for font; do
        refuse glyphfs missing "$game/$font" text
    done
    glyphfs draft ${page:+--into "$page"} "${@/#/--font=}" "$game" edits text >rows 2>notes
    glyphfs build "$game" edits out >/dev/null 2>&1
    cp -r "$game/." src
    cp -r out/. src
    for font; do
        glyphfs missing ${page:+--codepage "$page"} "src/$font" text
        grep -q "^$font"$'\t' rows
        grep -q "proof picture: edits/$1/preview/drafts.png" notes
        test -s "edits/$font/preview/drafts.png"
    done
}

test_westwood_gets_polish() {
    translate westwood "$polish" CP1250 REDALERT.MIX/LOCAL.MIX/8point.fnt DUNE.PAK/NEW6P.FNT CACHE.MIX/12METFNT.FNT
}

test_a_westwood_unicode_font_gets_vietnamese() {
    translate westwood 'Tiếng Việt đường ở Ấn Độ' '' game.fnt
}

test_redguard_gets_russian() {
    translate redguard 'Съешь же ещё этих мягких булок' CP1251 REDSEL.FNT
}

test_ea_gets_turkish() {
    translate ea 'Pijamalı yağız şoför, İĞŞ' CP1254 MENU.FFN kerned.ffn car.viv/data/fonts.viv/hud.ffn
}

test_nintendo_gets_czech_and_greek() {
    translate nintendo 'Příliš žluťoučký kůň, ďábel, ŘŠČĚ, λξΩ' '' ds/small.zftr wii/Font.szs/font/rim.brfnt \
        3ds/menu.sarc/font/menu.bcfnt wiiu/Font_EU.sbfarc/Normal.bffnt switch/Message.bffnt
}

test_retro_gets_polish() {
    translate retro "$polish" '' Outline.FONT Prime2.pak/0000A001.FONT
}

test_a_font_without_a_letter_to_learn_from_is_refused() {
    make-input font src 1
    refuse glyphfs draft --font font.bcfnt src edits - <<<'ą'
    grep -q 'no letter to take the style from' "$scratch/stderr"
}

test_each_row_says_how_its_draft_was_made() {
    printf 'AΟĆął\xc2\xa0λ\n' >text
    glyphfs draft "$smooth" edits text 2>/dev/null | cut -f 2- >rows
    diff - rows <<END
code	char	how
00A0	'$(printf '\xc2\xa0')'	the shape of ' '
0105	'ą'	'a' with a drawn mark
0106	'Ć'	'C' with a mark from 'É'
0142	'ł'	'l' with a drawn mark
039F	'Ο'	the shape of 'O'
03BB	'λ'	drawn from DejaVu Sans Book
END
}

# With enough letters to be drawn on two threads.
test_the_same_inputs_give_the_same_files() {
    printf '%b' "$(printf '\\u%04X' {256..591} {7840..7929})" >text
    glyphfs draft "$smooth" first text >rows 2>/dev/null
    assert_equal "$(wc -l <rows)" 427
    LC_ALL=C LANG=ja_JP glyphfs draft "$smooth" second text >/dev/null 2>&1
    assert_equal "$(sums first)" "$(sums second)"
}

test_retouching_survives_a_second_run() {
    echo 'ąę' >text
    glyphfs draft "$smooth" edits text >/dev/null 2>&1
    cp edits/glyphs/0119.png edits/glyphs/0105.png
    sums edits | grep -v 'kerning.tsv\|.record.txt' >before
    expect 0 'nothing to draft.*proof picture: .*drafts-2.png' glyphfs draft "$smooth" edits text
    refuse cmp edits/preview/drafts{,-2}.png
    expect 0 'nothing to draft.*kept 2 earlier drafts [^;]*$' glyphfs draft "$smooth" edits text
    echo 'ąęć' >text
    glyphfs draft "$smooth" edits text >rows 2>/dev/null
    assert_equal "$(cut -f 2 rows | xargs)" 'code 0107'
    (cd edits && sha256sum --quiet --check ../before)
    test -s edits/preview/drafts-3.png
}

test_drafts_take_the_kerning_of_their_base() {
    local font=$demo/retro/Outline.FONT
    echo 'Ą' >text
    glyphfs extract --show metrics "$font" old >/dev/null
    glyphfs draft "$font" edits text >/dev/null 2>&1
    grep -q $'^0041\t0056\t-' old/kerning.tsv
    assert_equal "$(grep $'^0104\t0056' edits/kerning.tsv | cut -f 3)" "$(grep $'^0041\t0056' old/kerning.tsv | cut -f 3)"
    assert_equal "$(grep -v 0104 edits/kerning.tsv | sort)" "$(cut -f 1-3 old/kerning.tsv | sort)"
    echo 'Ť' >text
    cp edits/kerning.tsv earlier
    glyphfs draft "$font" edits text >/dev/null 2>&1
    grep -q $'^0164\t0104\t-' edits/kerning.tsv
    cmp -n "$(stat -c %s earlier)" earlier edits/kerning.tsv

    rm edits/*/0104.*
    expect 0 'nothing to draft' glyphfs draft "$font" edits text
    expect 0 'pairs for a glyph that is not there' glyphfs build "$font" edits out
    echo 'Ą' | glyphfs draft "$font" edits - >/dev/null 2>&1
    glyphfs extract --show metrics --edits edits "$font" new >/dev/null
    grep -q $'^0104\t0056\t-' new/kerning.tsv
}

test_without_into_the_error_names_the_pages() {
    echo "$polish" >text
    expect 1 'cannot draft .*ą.* not in CP437.*--into.*CP1250' glyphfs draft "$outlined" edits text
    assert_equal "$(ls -A edits)" ''
}

test_into_copies_letters_to_their_new_codes() {
    echo 'é ą' >text
    glyphfs extract --show glyphs "$outlined" old >/dev/null
    glyphfs draft --into CP1250 "$outlined" edits text >/dev/null 2>&1
    grep -qx 'encoding: CP1250' edits/font.txt
    glyphfs build "$outlined" edits out >/dev/null 2>&1
    glyphfs extract --show glyphs out/TITLE.FNT new >/dev/null
    cmp old/glyphs/0082.png new/glyphs/00E9.png

    # CP1250 has š where the font still holds its Ü.
    echo 'š' >text
    glyphfs draft "$outlined" edits text >rows 2>/dev/null
    assert_equal "$(cut -f 2 rows | xargs)" 'code 009A'
    expect 1 'font.txt.*never overwritten' glyphfs draft --into CP852 "$outlined" edits text
}

test_into_takes_a_table_file() {
    echo 'ą' >text
    echo '7B=ą' >mine.tbl
    glyphfs draft --into mine.tbl "$demo/westwood/FONT6.FNT" edits text >/dev/null 2>&1
    rm mine.tbl
    test -s edits/glyphs/007B.png
    glyphfs build "$demo/westwood/FONT6.FNT" edits out >report
    grep -q ': 1 changed, 0 added' report
    glyphfs missing --edits edits "$demo/westwood/FONT6.FNT" text
}

test_what_the_format_refuses_is_not_written() {
    echo 'ą' >text
    expect 1 'cannot draft ą for .*7F' glyphfs draft --into CP1250 "$demo/westwood/FONT6.FNT" edits text
    assert_equal "$(ls -A edits)" ''
}

test_a_character_that_no_font_has_fails_alone() {
    printf 'ą\xee\x80\x80\n' >text
    local status=0
    glyphfs draft "$smooth" edits text >/dev/null 2>notes || status=$?
    assert_equal "$status" 1
    grep -q 'cannot draft U+E000 .*--from' notes
    assert_equal "$(ls edits/glyphs)" 0105.png
}

test_the_most_similar_face_is_taken() {
    echo 'λ' >text
    glyphfs draft "$demo/ea/logo.ffn" serif text --into CP1253 2>/dev/null | cut -f 4 >rows
    glyphfs draft "$demo/retro/Outline.FONT" bold text 2>/dev/null | cut -f 4 >>rows
    assert_equal "$(xargs <rows)" 'how drawn from DejaVu Serif Bold how drawn from DejaVu Sans Bold'
}

test_marks_need_no_system_font() {
    echo "<fontconfig><cachedir>$PWD/cache</cachedir></fontconfig>" >fonts.conf
    echo "$polish" >text
    FONTCONFIG_FILE=$PWD/fonts.conf glyphfs draft "$smooth" edits text >/dev/null 2>&1
    echo 'λ' >text
    FONTCONFIG_FILE=$PWD/fonts.conf expect 1 'cannot draft λ .*install one' glyphfs draft "$smooth" edits text
}

test_from_names_the_outline_font() {
    echo 'λ' >text
    glyphfs draft --from "$serif" "$smooth" edits text >rows 2>/dev/null
    grep -q 'drawn from DejaVu Serif Bold' rows
    expect 1 'cannot draw from text: it is no TrueType' glyphfs draft --from text "$smooth" other text
    test ! -e other
}

test_only_fonts_with_letters_are_taken_unless_named() {
    make-input font src 26
    cp "$smooth" src
    echo 'ą' >text
    glyphfs draft src edits text >/dev/null 2>&1
    assert_equal "$(ls edits)" Caption.bffnt
    glyphfs draft --font font.bcfnt src edits text >/dev/null 2>&1
    test -s edits/font.bcfnt/glyphs/0105.png
    expect 1 'cannot find nothing in src' glyphfs draft --font nothing src edits text
}

test_nothing_is_written_inside_source_or_through_a_symlink() {
    mkdir src/src edits elsewhere
    cp "$smooth" src/src/font
    echo 'ą' >text
    expect 1 'inside SOURCE' glyphfs draft src src/edits text
    refuse glyphfs draft src . text
    ln -s ../elsewhere edits/src
    expect 1 'cannot write to edits/src' glyphfs draft src edits text
    rm edits/src
    ln -s ../elsewhere edits/glyphs
    refuse glyphfs draft "$smooth" edits text
    assert_equal "$(find src elsewhere -type f)" src/src/font
}

test_a_font_that_build_cannot_write_is_refused_first() {
    echo Ą >text
    cp "$demo/westwood/CACHE.MIX" src/protected.mix
    printf '\1\0\0\0' | dd of=src/protected.mix bs=1 seek=2 conv=notrunc status=none
    expect 1 'protected.mix cannot be rebuilt: .*protected' glyphfs draft --into CP1250 src edits text
    make-input btree tree
    expect 1 'cannot be rebuilt: glyphfs cannot pack it' glyphfs draft --into CP1250 tree/font.ffn edits text
    assert_equal "$(find edits -type f)" ''
}

test_it_says_what_it_guesses_and_what_it_does_not_open() {
    printf 'a=Za\xf3\n' >text.properties
    glyphfs draft "$smooth" edits text.properties >/dev/null 2>notes
    grep -q 'text.properties: it is not UTF-8, so it is read as ISO-8859-1' notes
    printf '7z\xbc\xaf\x27\x1c\0\4%040d' 0 >game.7z
    refuse glyphfs draft game.7z edits text.properties
    grep -q 'game.7z is a 7z' "$scratch/stderr"
}

test_no_page_is_suggested_that_breaks_the_game() {
    echo Привет >text
    cp "$outlined" src/new8p.fnt
    cp "$outlined" src/other.fnt
    expect 1 'whole text: .*CP1251' glyphfs draft src/other.fnt edits text
    expect 1 'whole text: .*CP866' glyphfs draft src/new8p.fnt edits text
    cp "$scratch/stderr" suggestion
    refuse grep CP1251 suggestion
    glyphfs draft --into CP1251 src edits text >/dev/null 2>notes
    assert_equal "$(grep -o 'warning: .* Dune II' notes)" 'warning: new8p.fnt: with a glyph at 00FF, Dune II'
}

test_bad_edits_stop_their_font() {
    mkdir -p edits/glyphs
    echo 'no picture' >edits/glyphs/0041.png
    echo 'ą' >text
    refuse glyphfs draft "$smooth" edits text
    assert_equal "$(find edits -type f)" edits/glyphs/0041.png
}

test_sheets_build_as_single_files_do() {
    local font
    printf '%s\xc2\xa0\n' "$polish" >text
    for font in "$smooth" "$outlined" "$demo/retro/Outline.FONT" "$demo/ea/MENU.FFN"; do
        rm -rf files sheets ./*.seen
        glyphfs draft --into CP1250 "$font" files text >/dev/null 2>&1
        glyphfs draft --into CP1250 --sheets "$font" sheets text >/dev/null 2>&1
        assert_at_most "$(find sheets -path '*glyphs/*' | wc -l)" 1
        glyphfs extract --show sheets --edits files "$font" files.seen >/dev/null
        glyphfs extract --show sheets --edits sheets "$font" sheets.seen >/dev/null
        diff -r {files,sheets}.seen/sheets
        diff <(cut -f 1,8 files.seen/metrics.tsv) <(cut -f 1,8 sheets.seen/metrics.tsv)
    done
    sums sheets/sheets >before
    echo č | glyphfs draft --sheets "$font" sheets - 2>&1 | grep -c 'drafts went to glyphs/' >/dev/null
    assert_equal "$(sums sheets/sheets)" "$(cat before)"
}

test_a_sheet_from_the_edited_font_agrees_with_the_drafts() {
    echo "$polish" | glyphfs draft "$smooth" edits - >/dev/null 2>&1
    glyphfs extract --show sheets --edits edits "$smooth" seen >/dev/null
    cp -r seen/sheets edits
    glyphfs build "$smooth" edits out >/dev/null
}

test_force_replaces_only_untouched_drafts() {
    local sheets
    echo 'ΣΨΩ' >text
    for sheets in '' --sheets; do
        rm -rf edits fresh
        glyphfs draft $sheets "$smooth" edits text >/dev/null 2>&1
        sed -i 's/^advance: .*/advance: 30/; s/^\(03A3\t931\t\)[0-9]*/\130/' edits/metrics{/03A3.txt,.tsv} 2>/dev/null || true
        glyphfs draft $sheets --force --from "$serif" "$smooth" edits text >rows 2>stderr
        assert_equal "$(grep Serif rows | cut -f 2 | xargs)" '03A8 03A9'
        grep -q 'kept 1 earlier draft' stderr
        glyphfs draft --from "$serif" "$smooth" fresh text >/dev/null 2>&1
        glyphfs extract --force --show glyphs+metrics --edits edits "$smooth" forced >/dev/null
        glyphfs extract --force --show glyphs --edits fresh "$smooth" wanted >/dev/null
        cmp {forced,wanted}/glyphs/03A8.png
        grep -qx 'advance: 30' forced/metrics/03A3.txt
    done
    # A run that fails puts them back.
    sums edits >before
    printf 'Ψ\uE123' >text
    refuse glyphfs draft --force "$smooth" edits text
    sums edits | diff before -
}

test_redraw_font_takes_every_letter_of_both() {
    echo '!' >text
    expect 2 'needs --from' glyphfs draft --redraw font "$smooth" edits text
    glyphfs draft --redraw font --from "$serif" "$smooth" edits text >rows 2>/dev/null
    test -e edits/glyphs/0030.png -a -e edits/glyphs/007A.png -a ! -e edits/glyphs/0021.png
    assert_equal "$(tail -n +2 rows | cut -f 4 | sort -u)" 'drawn from DejaVu Serif Bold'
}

test_two_branches_of_drafts_merge() {
    commit() { git add -A && git -c user.name=a -c user.email=a@example.org "$@"; }
    git init -q -b main edits
    cd edits
    glyphfs draft "$smooth" . - <<<ą >/dev/null 2>&1
    commit commit -qm first
    git checkout -qb other
    glyphfs draft "$smooth" . - <<<ć >/dev/null 2>&1
    commit commit -qm second
    git checkout -q main
    glyphfs draft "$smooth" . - <<<ń >/dev/null 2>&1
    commit commit -qm third
    commit merge -q --no-edit other
    assert_equal "$(git ls-files preview)" preview/.gitignore
    glyphfs missing --edits . "$smooth" - <<<ąćń
}

# The demo's fonts have the right page, so letters are moved to make one that has not.
test_a_guessed_letter_is_not_copied_unless_its_shape_fits() {
    local code letter=70
    glyphfs extract --show glyphs "$outlined" old >/dev/null
    mkdir -p shuffle/glyphs
    for code in {128..165}; do
        cp "old/glyphs/$(printf %04X $((letter++ % 2 ? 77 : 87))).png" "shuffle/glyphs/$(printf %04X "$code").png"
    done
    glyphfs build "$outlined" shuffle out >/dev/null 2>&1
    refuse glyphfs missing out/TITLE.FNT - <<<é
    glyphfs draft --into CP1250 out/TITLE.FNT edits - <<<é >rows 2>/dev/null
    grep -q "'e' with a drawn mark" rows
}

test_ideographs_come_from_a_bitmap_font_pixel_for_pixel() {
    local font=$demo/nintendo/ds/small.zftr code
    {
        printf 'STARTFONT 2.1\nFONT -Test-Square-Medium-R-Normal--9-90-75-75-C-90-ISO10646-1\nSIZE 9 75 75\n'
        printf 'FONTBOUNDINGBOX 5 7 0 0\nSTARTPROPERTIES 5\nFAMILY_NAME "Square"\nPIXEL_SIZE 9\nWEIGHT_NAME "Medium"\n'
        printf 'CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS 2\n'
        for code in 22269 27704; do
            printf 'STARTCHAR c\nENCODING %d\nSWIDTH 600 0\nDWIDTH 6 0\nBBX 5 9 0 -1\nBITMAP\n' "$code"
            printf '%s\n' F8 88 A8 88 F8 50 20 50 F8 ENDCHAR
        done
        echo ENDFONT
    } >square.bdf
    mkdir faces
    cp square.bdf faces
    echo "<fontconfig><dir>$PWD/faces</dir><cachedir>$PWD/cache</cachedir></fontconfig>" >fonts.conf
    FONTCONFIG_FILE=$PWD/fonts.conf glyphfs draft "$font" installed - <<<永 >rows 2>/dev/null
    grep -q 'taken from Square' rows
    glyphfs draft --from square.bdf "$font" named - <<<永 >/dev/null 2>&1
    for code in installed named; do
        glyphfs extract --force --show export --edits "$code" "$font" seen >/dev/null
        assert_equal "$(sed -n '/^ENCODING 27704/,/ENDCHAR/p' seen/export/font.bdf | grep -x '[0-9A-F]*' | grep -Evx '0+' | cut -c 1-2 | xargs)" \
            'F8 88 A8 88 F8 50 20 50 F8'
    done
}

test_a_draft_that_equals_another_letter_is_named() {
    glyphfs extract --show glyphs "$smooth" old >/dev/null
    glyphfs draft "$smooth" edits - <<<'Α' >/dev/null 2>said
    refuse grep 'look the same' said
    install -D old/glyphs/0058.png edits/glyphs/0042.png
    glyphfs draft "$smooth" edits - <<<'Β' >/dev/null 2>stderr
    grep -q 'look the same as another letter.*Β = X' stderr
}

test_redraw_takes_look_alikes_or_another_bitmap_font() {
    echo 'éA' >text
    glyphfs draft --redraw U+80-17F "$smooth" own text 2>/dev/null | cut -f 3,4 >rows
    assert_equal "$(tail -n +2 rows)" $'\'é\'\t\'e\' with a drawn mark'
    expect 0 '^glyphfs: kept 1 earlier draft' glyphfs draft --redraw U+80-17F "$smooth" own text

    # These two have the same letters, in other colours.
    local plain=$demo/nintendo/wii/rim.brfnt lender=$demo/westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt
    glyphfs draft --redraw all --from "$lender" "$plain" same text >rows 2>/dev/null
    assert_equal "$(grep -c 'taken from 8point.fnt' rows)" 2
    assert_equal "$(likeness "$plain" "$PWD/same" | cut -d , -f 1)" '1.000 over 2 letters'
    glyphfs draft --redraw all --from "$smooth" "$plain" scaled text >/dev/null 2>&1
    likeness "$plain" "$PWD/scaled" | grep -q '^0\.[4-9]'
}

run_tests
