# shellcheck shell=bash
# bash completion for glyphfs

_glyphfs() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices prefix=
    local common='--cache_size --codepage --game --palette --names --name_encoding --stats --help --version'
    local reading="$common --edits --follow_symlinks --show"
    local codepages='CP437 CP850 CP852 CP866 CP932 CP1250 CP1251 CP1252 CP1254 KOI8-R MACINTOSH'
    [[ $previous != = ]] || previous=--${COMP_WORDS[COMP_CWORD - 2]#--}
    COMPREPLY=()
    case $previous in
    --show)
        choices='glyphs metrics preview charts atlas export ttf sheets images other'
        [[ $word != *+* ]] || prefix=${word%+*}+
        ;;
    --codepage) choices=$codepages ;;
    --into) choices="auto $codepages" ;;
    --language) choices='zh-Hans zh-Hant ja ko' ;;
    --encoding) choices="$codepages UTF-8 UTF-16" ;;
    --game) choices='dune2 cnc other' ;;
    --ink) choices='black white orange none' ;;
    --cache_size) choices='32M 256M 1G' ;;
    --palette | --names | --name_encoding | --stats | --edits | --font | --from | --column | --ignore | --redraw) return ;;
    -o) choices='allow_other open cache_size= codepage= edits= follow_symlinks ink= palette= show= names= name_encoding= stats=' ;;
    -u)
        mapfile -t COMPREPLY < <(findmnt --list --noheadings --types fuse.glyphfs --output TARGET |
            awk -v start="$word" 'start == "" || index($0, start) == 1')
        return
        ;;
    *)
        if [[ $word == -* ]]; then
            case ${COMP_WORDS[1]} in
            list) choices="$reading --json" ;;
            extract) choices="$reading --force --ink" ;;
            missing) choices="$reading --column --encoding --font --ignore --summary" ;;
            draft) choices="$common --column --encoding --font --ignore --force --from --into --language --redraw --sheets" ;;
            recode) choices='--help' ;;
            build) choices="$common --desktop --ink --whole" ;;
            *) choices="$reading --desktop --ink --open --writable -o -u -f -d -s" ;;
            esac
        elif ((COMP_CWORD == 1)); then
            mapfile -t COMPREPLY < <(compgen -W 'list extract missing draft recode build' -f -- "$word")
            return
        else
            return
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$choices" -- "${word#"$prefix"}")
}

complete -o default -o filenames -F _glyphfs glyphfs
