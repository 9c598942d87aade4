#!/bin/sh
# Usage: fetch-daikon.sh ADDRESS SHA256 FOLDER
# Leaves FOLDER/daikon.jar, or FOLDER/absent with the reason. Daikon only suggests invariants, so it fails no build.
set -u
address=$1 expected=$2 folder=$3
mkdir -p "$folder"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

go_without() {
  echo "$1" >"$folder/absent"
  echo "Going on without Daikon: $1." >&2
  exit 0
}

download() {
  curl --fail --silent --show-error --location --proto-redir =https --connect-timeout 15 --max-time 300 \
    --retry 2 --retry-max-time 60 --output "$work/archive" "$1"
}

[ -n "$address" ] || go_without 'no address was given for it'
# Daikon's site keeps its last two releases in download/, and moves the older ones to history/.
archived=$(echo "$address" | sed -n 's|/download/\(daikon-[0-9.]*\)\.tar\.gz$|/history/\1/\1.tar.gz|p')
download "$address" || { [ -n "$archived" ] && download "$archived"; } || go_without 'it could not be downloaded'

found=$(sha256sum "$work/archive" | cut -d ' ' -f 1)
if [ -z "$expected" ]; then
  echo "Daikon's archive was not checked. To pin it, build with DAIKON_SHA256=$found" >&2
elif [ "$found" != "$expected" ]; then
  go_without "its archive has the checksum $found, not that of DAIKON_SHA256"
fi

tar --extract --gzip --to-stdout --file "$work/archive" --wildcards --no-wildcards-match-slash '*/daikon.jar' \
  >"$work/daikon.jar" || go_without 'its archive holds no daikon.jar'
install -m 644 "$work/daikon.jar" "$folder/daikon.jar"
