# shellcheck shell=bash disable=SC2154
# Saving into a mount, and building a whole game. scripts/bench sources this, and sets its variables.

# EDITS lies on a disk, since a save waits for that.
bench_save() {
    local run pictures
    try-edits save "$font" paint 2 0
    pictures=(paint/glyphs/*)
    mkdir -p one/glyphs
    cp "${pictures[0]}" one/glyphs
    serve --writable --edits "$disk/edits" "$font"
    cp "mnt/${pictures[0]#*/}" unpainted.png
    for ((run = 0; run < runs; run++)); do
        clock save . "cp ${pictures[0]} mnt/${pictures[0]#*/}"
        clock save . "cp unpainted.png mnt/${pictures[0]#*/}"
        clock build-one . "glyphfs build $(printf %q "$font") one $disk/built >/dev/null"
    done
    stop_serving
    row 'a save, right after another' save 'build' build-one
}

bench_desktop_listing() {
    local run
    ln -s "$(type -P true)" xdg-open
    for ((run = 0; run < runs; run++)); do
        PATH=$work:$PATH serve --desktop --edits "$disk/none" "$font"
        clock desktop mnt "ls -l glyphs preview >$work/output"
        stop_serving
        serve --ink E06C10 "$font"
        clock plain mnt "ls -l glyphs preview >$work/output"
        stop_serving
    done
    row 'ls -l glyphs preview, --desktop' desktop 'plain mount' plain
}

bench_whole() {
    local number
    mkdir -p "$disk/game" whole-edits
    cp "$font" "$disk/game/font"
    cp -r one whole-edits/font
    for number in {1..1000}; do
        head -c 1000000 /dev/zero >"$disk/game/$number.dat"
    done
    clock first . "glyphfs build --whole $disk/game whole-edits $disk/whole | tail -n 1"
    cp paint/glyphs/* whole-edits/font/glyphs
    touch before
    clock second . "glyphfs build --whole $disk/game whole-edits $disk/whole | tail -n 1"
    row 'second build --whole of 1 GB' second 'the first' first
    echo "files that it wrote: $(find "$disk/whole" -type f -cnewer before -printf '%f ')"
}

# Eight readers, while a font in SOURCE and a picture in EDITS are replaced ten times a second.
bench_churn() {
    local seconds=${CHURN_SECONDS:-120} workers=() _
    mkdir -p churn churn-edits/edited/glyphs
    cp "$font" churn/edited
    cp "$font" churn/replaced
    serve --cache_size 8M --edits churn-edits "$@" churn
    find mnt/edited/{glyphs,preview} mnt/replaced/glyphs -type f >churn-files
    rm -f stop
    for _ in {1..8}; do
        until [[ -e stop ]]; do
            shuf -n 5 churn-files | xargs -d '\n' cat >/dev/null 2>&1 || true
            sleep 0.2
        done &
        workers+=($!)
    done
    until [[ -e stop ]]; do
        cp "$font" churn/new && mv churn/new churn/replaced
        cp one/glyphs/* churn-edits/edited/glyphs
        sleep 0.1
    done &
    workers+=($!)
    printf 'churn%s, every %d s:' "${1:+ with $1}" $((seconds / 6))
    for _ in {1..6}; do
        sleep $((seconds / 6))
        printf ' %s (%s nodes)' "$(megabytes VmRSS)" "$(counter nodes)"
    done
    echo
    touch stop
    wait "${workers[@]}"
    stop_serving
}

disk=$(mktemp -d "$root/build/bench-XXXXXX")
bench_save
bench_desktop_listing
bench_whole
rm -r "$disk"
bench_churn
bench_churn --writable
