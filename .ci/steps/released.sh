#!/bin/bash
# Each release's programs, problem files and flags, unchanged: see tests/released/README.md.
. .ci/common.sh || exit

need libopenmpi-dev openmpi-bin
plain_make all $library || exit
flags=(-O2 -Wall -Wextra -Werror -I.)
compare=(python3 -B tests/released/check.py)

plot_kit() {
    local file
    for file in "$release"/examples/plot/*.c; do
        gcc "${flags[@]}" -c "$file" -o "$out/plot_$(basename "$file" .c).o" || return
    done
}

# builds SOURCE COMPILER FLAG...  It links the shared implementation. A check of its syntax with its
# own shows that their names do not clash.
builds() {
    local compile=("${@:2}" "${flags[@]}" -iquote "$release" "$1")
    "${compile[@]}" -fsyntax-only &&
        "${compile[@]}" -DAXISCM_IMPLEMENTED "$out"/plot_*.o $library -lm \
            -o "$out/$(basename "$1" .c)"
}

# prints RECORD COMMAND...
prints() {
    env -C "$out" "${@:2}" >"$out/$1.txt" &&
        "${compare[@]}" printed "$release/recorded/$1.txt" "$out/$1.txt"
}

check_program() {
    local name
    name=$(basename "$1" .c)
    case $name in
    declarations)
        check "$1 builds" builds "$1" gcc -std=c11
        check "$1 runs" "$out/$name"
        ;;
    *.fragment) check "$1 builds" builds "$1" gcc -std=c99 -Wno-unused ;;
    *_mpi)
        check "$1 builds" builds "$1" mpicc
        check "$1 gives its figures" prints "${name%_mpi}" mpirun --allow-run-as-root \
            --oversubscribe --host localhost:2 --mca btl self,vader -n 2 "./$name"
        ;;
    *)
        check "$1 builds" builds "$1" gcc -std=c99
        check "$1 gives its figures" prints "$name" "./$name"
        ;;
    esac
}

shopt -s nullglob
for release in tests/released/[0-9]*; do
    out=$work/${release##*/}
    rm -rf "$out"
    mkdir "$out"
    check "$release: the picture kit builds" plot_kit
    for source in "$release"/{,examples/,manual/}*.c; do
        check_program "$source"
    done
    check "$release: the tool's runs" "${compare[@]}" tool "$release" build/axiscm
done
finish
