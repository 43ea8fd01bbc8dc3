#!/bin/sh
# sh dist.sh BUILD NAME   packs the sources as BUILD/NAME.tar.gz; run by make, from the project's root
set -eu
folder=${1:?}/${2:?}

rm -rf "$folder"
mkdir -p "$folder"
cp -R axiscm.h axiscm_impl examples tests docs Makefile LICENSE README.md .ci .clang-* "$folder"
find "$folder" -name __pycache__ -prune -exec rm -r {} +
tar -C "$1" -czf "$folder.tar.gz" "$2"
rm -r "$folder"
echo "$folder.tar.gz"
