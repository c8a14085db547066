#!/bin/sh
# write_changelog.sh VERSION CONTACT MANUAL OUT
set -eu
day=$(sed -n 's/^\.Dd //p' "$3")
printf 'glyphfs (%s) unstable; urgency=medium\n\n  * See glyphfs(1) for what this version does.\n\n -- %s  %s\n' \
    "$1" "$2" "$(LC_ALL=C date -R -u -d "$day")" | gzip -9n >"$4"
