# shellcheck shell=bash
# Time and peak memory for each kind of text, at about 6 and 60 MB when unpacked.

need_packages time unzip
make-input font small 100

unpacked_size() {
    case $1 in
    *.xlsx | *.ods) unzip -p "$1" | wc -c ;;
    *) stat -c %s "$1" ;;
    esac
}

# Prints seconds, peak bytes and the unpacked size.
measure_text() {
    command time -o usage -f '%e %M' glyphfs missing small/font.bcfnt "$1" >/dev/null 2>&1 || true
    echo "$(tail -n 1 usage) $(unpacked_size "$1")"
}

make-input texts samples 1000
for sample in samples/*; do
    name=${sample##*/}
    # These are small by their format, or only stand for containers.
    [[ $name != *.eng && $name != *.szs && $name != *.zs ]] || continue
    count=$((6000000000 / $(unpacked_size "$sample")))
    make-input "text:$name" few "$count"
    make-input "text:$name" many $((10 * count))
    echo "$name $(measure_text "few/$name") $(measure_text "many/$name")" | awk '{
        printf "%-14s %5.1f MB in %5.2f s, %6.1f MB peak, %.2f times its size; time per byte against 6 MB: %.2f\n",
            $1, $7 / 1e6, $5, $6 * 1024 / 1e6, $6 * 1024 / $7, ($5 / $7) / ($2 / $4) }'
    rm -r few many
done
