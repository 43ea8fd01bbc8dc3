#!/bin/bash
# Programs built outside the checkout: from the tarball and `make install`, and from a git URL.
. .ci/common.sh || exit

need cmake pkg-config git
checkout=$PWD
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
prefix="$outside/a prefix"
version=$(awk -F'"' '/define AXISCM_VERSION / { print $2 }' axiscm.h)
unpacked=$outside/axiscm-$version

mkdir "$outside/program"
cp $portability/{CMakeLists.txt,main.c,top_hat.[ch],implementation.c} "$outside/program"

unpack() {
    make -s BUILD="$work" dist && tar -C "$outside" -xzf "$work/axiscm-$version.tar.gz"
}

# Staged under DESTDIR and then moved into place, as a package manager does.
install_staged() {
    make -s -C "$unpacked" install CFLAGS=-O0 DESTDIR="$outside/stage" PREFIX="$prefix" &&
        [ ! -e "$prefix" ] && mv "$outside/stage$prefix" "$prefix"
}

with_pkg_config() (
    export PKG_CONFIG_PATH=$prefix/share/pkgconfig
    cd "$outside/program" && pkg-config --exact-version="$version" axiscm &&
        eval "cc ./*.c $(pkg-config --cflags --libs axiscm)" && ./a.out
)

# with_cmake ROUTE OPTION...
with_cmake() {
    cmake -S "$outside/program" -B "$outside/$1" -DROUTE="$1" "${@:2}" &&
        cmake --build "$outside/$1" && "$outside/$1/top_hat"
}

# at_home TARGET  with a tilde that no shell has expanded.
at_home() {
    HOME=$outside/home make -s -C "$unpacked" "$1" CFLAGS=-O0 'PREFIX=~/.local' &&
        [ ! -e "$unpacked/~" ]
}

too_new() {
    ! with_cmake installed -DVERSION=99 2>"$work/said" && grep -q "version: $version" "$work/said"
}

check "make dist" unpack
check "make install" install_staged
check "the installed tool" "$prefix/bin/axiscm" "$unpacked/examples/tophat.problem" --tolerance 0.01
check "pkg-config" with_pkg_config
check "find_package" with_cmake installed -DCMAKE_PREFIX_PATH="$prefix" -DVERSION="$version"
check "find_package refuses a later version" too_new
check "make uninstall" make -s -C "$unpacked" uninstall PREFIX="$prefix"
check "make uninstall leaves no file" none find "$prefix" -type f
check "make install PREFIX=~/.local" at_home install
check "the tilde is the home folder" \
    grep -qxF "prefix=$outside/home/.local" "$outside/home/.local/share/pkgconfig/axiscm.pc"
check "make uninstall PREFIX=~/.local" at_home uninstall
check "that leaves no file" none find "$outside/home" -type f

for route in target header; do
    check "FetchContent: the $route" with_cmake $route -DURL="file://$checkout" \
        -DTAG="$(git rev-parse HEAD)"
done
finish
