#!/bin/sh
# sh install.sh DESTDIR PREFIX VERSION TOOL   installs; run by make, from the project's root
# sh install.sh DESTDIR PREFIX --remove       removes the same files
set -eu

# Not every shell expands the tilde in `make install PREFIX=~/.local`.
with_home() {
    case $1 in
    \~ | \~/*) printf '%s\n' "${HOME:?}${1#\~}" ;;
    \~*) echo "cannot expand $1: give the folder's full path" >&2 && return 1 ;;
    *) printf '%s\n' "$1" ;;
    esac
}

prefix=$(with_home "$2")
root=$(with_home "$1")$prefix
version=$3
package=axiscm_impl/package
cmake=share/cmake/axiscm
umask 022

# place MODE PATH COMMAND...  makes the command's output the installed file PATH.
place() {
    mode=$1
    file=$root/$2
    shift 2
    rm -f "$file"
    [ "$version" != --remove ] || return 0
    mkdir -p "${file%/*}"
    "$@" >"$file"
    chmod "$mode" "$file"
    echo "installed $file"
}

with_version() {
    sed "s/@VERSION@/$version/" "$1"
}

pkg_config_file() {
    printf 'prefix=%s\n' "$prefix" | sed 's/ /\\ /g'
    with_version $package/axiscm.pc.in
}

place 755 bin/axiscm cat "${4-}"
place 644 include/axiscm.h cat axiscm.h
place 644 share/doc/axiscm/LICENSE cat LICENSE
place 644 share/pkgconfig/axiscm.pc pkg_config_file
place 644 $cmake/axiscm-config.cmake cat $package/axiscm-config.cmake
place 644 $cmake/axiscm-target.cmake cat $package/axiscm-target.cmake
place 644 $cmake/axiscm-config-version.cmake with_version $package/axiscm-config-version.cmake.in

if [ "$version" = --remove ]; then
    rmdir "$root/$cmake" "$root/share/doc/axiscm" 2>/dev/null || true
fi
