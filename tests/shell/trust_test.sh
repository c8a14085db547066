#!/usr/bin/env bash
# Status 0 from `draft` and `missing` means that the player will see the right letters.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"

demo=$(mktemp -d)
trap 'rm -r "$demo"' EXIT
make-demo "$demo"

readonly paged=$demo/westwood/TITLE.FNT
readonly small=$demo/westwood/FONT6.FNT
readonly smooth=$demo/nintendo/wiiu/Caption.bffnt
readonly japanese=$demo/nintendo/3ds/kana.bcfnt

problems() {
    { glyphfs missing "$@" 2>/dev/null || true; } | tail -n +2 | cut -f 2,7 | tr -d "'" | xargs
}

drafted() {
    glyphfs draft "$@" 2>notes | tail -n +2 | cut -f 2- | tr -d "'" | xargs
}

test_a_letter_of_the_old_page_is_not_taken_for_a_new_one() {
    echo Łąka | glyphfs draft --into CP1250 "$paged" edits - >/dev/null 2>&1
    glyphfs build "$paged" edits out >/dev/null
    echo 'Łąka Śš' >text
    assert_equal "$(problems --codepage CP1250 out/TITLE.FNT text)" 'Ś other letter š other letter'
    assert_equal "$(drafted --codepage CP1250 out/TITLE.FNT more text | grep -o '00[0-9A-F]*' | xargs)" '008C 009A'
    assert_equal "$(problems --codepage CP1250 --edits more out/TITLE.FNT text)" ''
    # Ł now lies where the old page has ú.
    echo ú >text
    assert_equal "$(drafted out/TITLE.FNT edits text | cut -d ' ' -f 1-3)" '00FA ú u'
}

test_a_picture_in_edits_is_trusted_but_a_whole_extract_is_not() {
    echo š >text
    glyphfs extract --codepage CP1250 --show glyphs "$paged" whole >/dev/null
    assert_equal "$(problems --codepage CP1250 --edits whole "$paged" text)" 'š other letter'
    mkdir -p edits/glyphs
    cp whole/glyphs/009A.png edits/glyphs
    glyphfs missing --codepage CP1250 --edits edits "$paged" text
}

test_after_status_0_every_font_is_complete_and_builds() {
    local text font successes=0
    for text in 'é Łąka' 'Съешь ёж' 'İğ ůř' 'λé'; do
        echo "$text" >text
        while read -r font; do
            rm -rf edits out
            glyphfs draft --into auto "$demo/$font" edits text >/dev/null 2>&1 || continue
            glyphfs missing --edits edits "$demo/$font" text 2>/dev/null
            glyphfs build "$demo/$font" edits out >/dev/null 2>notes
            refuse grep 'failed or was stopped' notes
            successes=$((successes + 1))
        done < <(glyphfs list "$demo" | awk -F '\t' 'NR > 1 && !seen[$2 $4]++ { print $1 }')
    done
    assert_at_most 60 "$successes"
}

test_draft_checks_what_it_has_saved() {
    mkdir -p edits/metrics
    echo 'unicode: U+0119' >edits/metrics/0041.txt
    echo 'A' >text
    refuse glyphfs draft "$smooth" edits text
    echo 'unicode: U+0119' >edits/metrics/00B9.txt
    rm edits/metrics/0041.txt
    echo 'ą' >text
    refuse glyphfs draft --into CP1250 "$paged" edits text
}

test_build_warns_of_a_draft_that_failed_part_way() {
    printf 'ą\xee\x80\x80\n' >text
    refuse glyphfs draft "$smooth" edits text
    expect 0 'warning: a draft failed' glyphfs build "$smooth" edits out
    echo ą | glyphfs draft --font . "$smooth" edits - 2>/dev/null
    expect 0 'warning: a draft failed' glyphfs build "$smooth" edits out
    glyphfs draft --ignore U+20,e000-U+F8FF "$smooth" edits text 2>/dev/null
    assert_equal "$(glyphfs build "$smooth" edits out 2>&1 >/dev/null)" ''
}

test_a_font_whose_files_cannot_all_be_written_gets_none() {
    echo 'ąęćńśźżĄĘĆŃŚŹŻ' >text
    # The record comes last, and is the first file that is larger than this.
    (trap '' XFSZ && ulimit -f 1 && refuse glyphfs draft "$smooth" edits text)
    grep -q 'cannot write edits/' "$scratch/stderr"
    assert_equal "$(find edits -type f ! -name '.*')" ''
}

test_a_table_gives_ideographs_to_other_letters() {
    glyphfs extract --show metrics "$japanese" old >/dev/null
    local code
    code=$(grep -m 1 'CJK\|IDEOGRAPH-' old/metrics.tsv | cut -f 1)
    echo ç >text
    mkdir -p claimed/metrics
    echo 'unicode: U+00E7' >"claimed/metrics/$code.txt"
    assert_equal "$(problems --edits claimed "$japanese" text)" 'ç other letter'
    refuse glyphfs draft --into CP1252 "$japanese" edits text
    grep -q 'into does not apply' "$scratch/stderr"
    echo "$code=ç" >mine.tbl
    glyphfs draft --into mine.tbl "$japanese" edits text >/dev/null 2>&1
    test -s "edits/glyphs/$code.png"
    glyphfs missing --edits edits "$japanese" text
}

test_the_nearest_page_is_named_with_what_it_lacks() {
    expect 1 'CP1250 holds all but ∶' glyphfs draft "$paged" edits <(echo 'Zażółć∶')
    refuse glyphfs draft "$paged" edits <(echo 'שלום')
    grep -q 'whole text: CP1255' "$scratch/stderr"
}

test_auto_takes_a_page_and_then_outgrows_it() {
    cp "$paged" "$smooth" src
    echo 'ąé' >text
    glyphfs draft --into auto src edits text >/dev/null 2>notes
    grep -q 'it takes CP1250' notes
    test ! -e edits/codes.tbl
    echo 'ąéЖ' >text
    glyphfs draft --into auto src edits text >/dev/null 2>notes
    grep -q 'wrote edits/codes.tbl' notes
    assert_equal "$(grep -v Ж edits/codes.tbl | xargs)" 'B9=ą E9=é'
    glyphfs missing --summary --edits edits src text >/dev/null
    glyphfs build src edits out >/dev/null
}

test_auto_makes_one_table_and_keeps_it() {
    cp "$paged" "$small" src
    echo 'ą ~' >text
    glyphfs draft --into auto src edits text >/dev/null 2>&1
    assert_equal "$(cat edits/codes.tbl)" $'20= \n60=ą\n7E=~'
    cp edits/codes.tbl first
    echo 'ę`' >"more"
    glyphfs draft --into auto src edits more >/dev/null 2>&1
    cmp -n "$(stat -c %s first)" first edits/codes.tbl
    glyphfs build src edits out >/dev/null
    glyphfs missing --edits edits src text more
    test -s "edits/FONT6.FNT/glyphs/00$(sed -n 's/=ę//p' edits/codes.tbl).png"
    printf '%b' "$(printf '\\u%04X' {1024..1150})" >text
    expect 1 'more characters than there are codes' glyphfs draft --into auto src edits text
}

test_marks_take_no_room_and_arabic_forms_join() {
    printf 'x\xcc\x81 \xef\xba\x92\n' >text
    glyphfs draft "$smooth" edits text >/dev/null 2>&1
    glyphfs extract --edits edits --show metrics "$smooth" new >/dev/null
    grep -qx 'advance: 0' new/metrics/0301.txt
    grep -q 'left: -' new/metrics/0301.txt
    assert_at_most "$(sed -n 's/^left: //p' edits/metrics/FE92.txt)" 0
}

test_a_table_for_pokemon_leaves_ascii_at_the_games_codes() {
    make-input pokemon src
    echo 'AĄ' >text
    echo '01ED=Ą' >codes
    glyphfs draft --into ./codes --font font src edits text >report 2>said
    assert_equal "$(ls edits/font/glyphs)" 01ED.png
    glyphfs build src edits out >report 2>said
}

run_tests
