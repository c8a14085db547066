#!/usr/bin/env bash
# The commands in the docs work, and --help, the manual and the completions agree.
# package_test.sh runs those of the README that need a fresh clone.
# shellcheck disable=SC2016 # the quoted backticks are Markdown's, and the quoted variables zsh's
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
project=$(realpath "$(dirname "$0")/../..")
commands=(list extract missing draft build)

# Has every file that the docs name.
make_game() {
    make-demo demo
    mkdir -p game/old game/new
    cp demo/westwood/REDALERT.MIX demo/ea/MENU.FFN demo/nintendo/wiiu/Caption.bffnt game
    cp demo/ea/MENU.FFN game/old
    cp demo/ea/MENU.FFN game/new
    cp demo/polish.po .
}

# Runs each line of standard input. Before anything is drafted, `missing` has to find characters.
run_lines() {
    local line count=0
    while read -r line; do
        count=$((count + 1))
        if [[ $line == 'glyphfs missing '* && $line != *--edits* ]]; then
            eval "refuse $line"
            refuse grep cannot <<<"$(<"$scratch/stderr")"
        else
            eval "${line/#xdg-open/is_viewable}" </dev/null >output 2>&1 || fail "'$line' failed: $(<output)"
        fi
    done
    ((count > 3)) || fail "only $count commands were found"
}

# shellcheck disable=SC2317 # eval calls it
is_viewable() {
    if [[ -d $1 ]]; then pngcheck -q "$1"/*.png; else pngcheck -q "$1"; fi
}

examples_in() {
    sed -n '/^\.Ss Examples/,/^\.S[sh] [^E]/{ /^\.Bd/,/^\.Ed/{ /^\./!p }; s/^\.Dl //p }' "$project/man/$1"
}

test_the_examples_of_the_manual_work() {
    need_fuse
    make_game
    examples_in glyphfs.1 | run_lines
    cmp 8point.fnt <(glyphfs game mnt && cat mnt/REDALERT.MIX/LOCAL.MIX/8point.fnt/.raw)
    test -s fonts/MENU.FFN/export/font.ttf -a -s menu/export/font.fnt -a -s out/REDALERT.MIX
}

test_the_examples_of_the_translators_manual_work() {
    need_fuse
    make_game
    examples_in glyphfs-translate.1 | run_lines
    test -s out/REDALERT.MIX
}

test_the_commands_of_the_translators_guide_work() {
    need_fuse
    make_game
    sed -n '/^```sh$/,/^```$/{ /^```/!p }' "$project/docs/translating.md" | run_lines
    test -s out/REDALERT.MIX
}

test_the_recipes_of_the_readme_work() {
    need_fuse
    make_game
    sed -n '/^## Recipes/,/^## Limits/p' "$project/README.md" | sed -n 's/^\(After\||[^|]*|\) `\([^`]*\)`.*/\2/p' | run_lines
    test -s 8point.fnt -a -s fonts/MENU.FFN/export/font.ttf -a -s menu/export/font.fnt
}

long_options() {
    grep -oE -- '--[a-z_]+' | sort -u | xargs
}

options_in_help() {
    glyphfs "$@" --help | grep -oE '^  (-., )?--[a-z_]+' | long_options
}

options_in_bash() {
    # shellcheck source=/dev/null
    source "$project/scripts/install/glyphfs.bash"
    COMP_WORDS=(glyphfs "$@" --) COMP_CWORD=$(($# + 1))
    _glyphfs
    long_options <<<"${COMPREPLY[*]}"
}

options_in_zsh() {
    zsh -fc '_arguments() { print -l -- "$@" }; words=(glyphfs $2); source $1' zsh \
        "$project/scripts/install/_glyphfs" "$@" | sed 's/\[.*//' | long_options
}

test_the_completions_offer_what_each_command_takes() {
    local command
    for command in '' "${commands[@]}"; do
        assert_equal "$(options_in_bash ${command:+"$command"})" "$(options_in_help ${command:+"$command"})"
        assert_equal "$(options_in_zsh ${command:+"$command"})" "$(options_in_help ${command:+"$command"})"
    done
}

test_the_manual_has_the_options_of_all_commands_and_no_other() {
    local command
    assert_equal "$(grep -hE '^\.(It|Op) Fl' "$project"/man/*.1 | sed 's/Fl -/--/g' | long_options)" \
        "$(for command in '' "${commands[@]}"; do options_in_help ${command:+"$command"}; done | long_options)"
}

run_tests
