# awk -v folder=FOLDER -f blocks.awk PAGE.md...  makes a C file of each C block of the pages.
# A block with a main is copied to PAGE-LINE.program.c. Any other becomes PAGE-LINE.fragment.c: its
# directives and static functions come first, and its other lines are the body of a function that
# has the variables below.

function write_fragment(file) {
    print "#include \"axiscm.h\"\n#include \"examples/plot/plot.h\"" > file
    print "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>" > file
    print "axiscm_arena arena;\naxiscm_problem problem;\naxiscm_field *field;" > file
    printf "%s", outer > file
    printf "int main(void) {\n%sreturn 0;\n}\n", inner > file
}

/^```c$/ {
    name = FILENAME
    gsub(/.*\/|\.md$/, "", name)
    name = folder "/" name "-" FNR
    inside = 1
    whole = outer = inner = ""
    next
}

inside && /^```/ {
    if (whole ~ /int main\(/) printf "%s", whole > (name ".program.c")
    else write_fragment(name ".fragment.c")
    inside = defining = 0
}

inside {
    line = "#line " FNR " \"" FILENAME "\"\n" $0 "\n"
    whole = whole line
    if (/^static [^=]*\(|^typedef .*\{$/) defining = 1
    if (defining || /^#/) outer = outer line
    else inner = inner line
    if (/^[^ ].*\}$|^\}/) defining = 0
}
