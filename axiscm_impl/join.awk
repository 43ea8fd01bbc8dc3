# Joins the parts into one header:  awk -f join.awk banner.h api/*.h... part.c...
# A local #include is replaced by its file, once; a *.inc template is replaced each time.

# a/b/../c is a/c.
function tidy(path) {
    while (sub(/[^\/.]+\/\.\.\//, "", path)) {}
    return path
}

function emit(path,    folder, line, word, count, i, lines) {
    if (path in seen && path !~ /\.inc$/) return
    seen[path] = 1
    folder = path
    sub(/[^\/]*$/, "", folder)
    while ((getline line < path) > 0) lines[++count] = line
    close(path)
    if (count == 0) {
        print "join.awk: cannot read " path > "/dev/stderr"
        exit 1
    }
    if (path ~ /\.c$/) say("/* ==== " path " ==== */")
    for (i = 1; i <= count; i++) {
        if (lines[i] ~ /^#include "/) {
            split(lines[i], word, "\"")
            emit(tidy(folder word[2]))
            continue
        }
        if (match(lines[i], /^#define AXM_[A-Za-z0-9_]+/)) private(substr(lines[i], 9, RLENGTH - 8))
        say(lines[i])
    }
    say("")
}

function say(line) {
    if (line != "" || last != "") print line
    last = line
}

function private(name) {
    if (!(name in known)) macros[++macro_count] = name
    known[name] = 1
}

# The macro that leaves a part out, if there is one.
function switch_of(path) {
    if (path ~ /\/(vector|paper)\/|\/api\/modes/) return "AXISCM_NO_FIELD_METHOD"
    return path ~ /\/scalar\// ? "AXISCM_NO_POTENTIAL_METHOD" : ""
}

BEGIN {
    for (n = 1; n < ARGC; n++) {
        if (ARGV[n] ~ /\.c$/ && !implementing++) {
            say("#if defined(AXISCM_IMPLEMENTATION) && !defined(AXISCM_IMPLEMENTED)")
            say("#define AXISCM_IMPLEMENTED")
            say("#define AXM_JOINED")
            say("")
            private("AXM_JOINED")
        }
        if (switch_of(ARGV[n]) != switch_of(ARGV[n - 1]) && switch_of(ARGV[n]) != "")
            say("#ifndef " switch_of(ARGV[n]))
        emit(ARGV[n])
        if (switch_of(ARGV[n]) != switch_of(ARGV[n + 1]) && switch_of(ARGV[n]) != "")
            say("#endif /* " switch_of(ARGV[n]) " */\n")
    }
    for (n = 1; n <= macro_count; n++) say("#undef " macros[n])
    say("#endif /* AXISCM_IMPLEMENTATION */")
}
