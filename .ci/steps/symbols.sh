#!/bin/bash
# What the compiled header needs, holds and exports, and the names that it leaves behind.
. .ci/common.sh || exit

need universal-ctags

# <string.h>, <math.h>, and the compiler's own record of the processor's features.
allowed='mem(cpy|move|set|cmp|chr)|str(len|n?cmp|chr)|__cpu_(model|features2|indicator_init)'
allowed+='|a?(sin|cos|tan)h?|sincos|atan2|exp(2|m1)?|log(2|10|1p)?|pow|sqrt|cbrt|hypot|erfc?|tgamma'
allowed+='|f(abs|ma|max|min|mod)|floor|ceil|trunc|l{0,2}(round|rint)|nearbyint|remainder|modf'
allowed+='|ldexp|frexp|scalbn|i?logb|copysign|nextafter|_GLOBAL_OFFSET_TABLE_|__stack_chk_fail'

imports() { nm -uj "$1" | { grep -vxE "$allowed" || true; }; }
writable() { nm "$1" | awk '$2 ~ /^[bBdDC]$/' && size -A "$1" | awk '/^\.t?(data|bss)/ && $2 > 0'; }
exports() { nm -g --defined-only "$1" | awk -v prefix="$2" '$3 !~ prefix'; }

# Functions that the header declares and the object lacks.
undefined() {
    ctags -x --kinds-c=p axiscm.h | awk '/^axiscm_/ { print $1 }' | sort -u |
        comm -23 - <(nm -g --defined-only "$1" | awk '{ print $3 }' | sort)
}

# An enumerator inside a function has a scope of the form function::enum.
unprefixed() {
    ctags -x --_xformat='%N %s' --language-force=c --kinds-c=defgstuv axiscm.h |
        awk '$1 !~ /^(axm|AXM|axiscm|AXISCM)_|^__anon/ && $2 !~ /::/'
}

# Read from the text, so that the branches for other platforms count too.
leaked_macros() {
    awk '{ sub(/^[ \t]*#[ \t]*/, "#"); name = $2; sub(/\(.*/, "", name) }
         $1 == "#define" && name !~ /^AXISCM_/ { left[name] }
         $1 == "#undef" { delete left[name]; if (name !~ /^AX(M|ISCM)_/) print "undefines " name }
         END { for (name in left) print name }' axiscm.h
}

object=$work/axiscm.o
compile=(gcc -std=c99 "${strict[@]}" -fPIC -I. -c "$portability/implementation.c" -o "$object")
rm -f "$object"
check "compile at -O0" "${compile[@]}"
check "compile at -O2" plain_make $library
for file in "$object" $library; do
    check "$file: no allocator, no I/O" none imports "$file"
    check "$file: no writable global" none writable "$file"
    check "$file: every export has the prefix" none exports "$file" '^axiscm_'
done
size $library
check "every declared function is defined" none undefined "$object"
check "compile with AXISCM_STATIC" "${compile[@]}" -DAXISCM_STATIC
check "AXISCM_STATIC exports nothing" none exports "$object" '^$'
check "every file-level name has a prefix" none unprefixed
check "no macro leaks" none leaked_macros
finish
