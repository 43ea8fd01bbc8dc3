#!/bin/sh
# sh tests/tool/tool.sh TOOL  runs the command-line solver as a user would, from the project's root.
# shellcheck disable=SC2317 # the tests are called by name
. tests/tool/harness.sh

# ---- Results

test_json_gives_the_field_and_the_potential() {
    uniform_field 'probe 0.3 -0.4 1' 'probe 0 0 2'
    exits 0 "$work/p" --json && is_quiet && holds probes 1e-4 1 0 0 1 0 0 &&
        holds potentials 1e-4 -0.3 0 && holds norm2 1e-3 6.2831853 && holds modes 0 1 &&
        holds energy 1e-3 3.1415927 && holds rms 1e-4 1 && holds status 0 ok &&
        ! grep -qiw -e nan -e inf "$work/out"
}

test_a_coaxial_line_has_its_capacitance() { # 2 pi / ln 2
    coaxial_line 'symmetry 1 0  2 0' 'symmetry 1 1  2 1' 'charge 1 0.5  2*pi'
    exits 0 "$work/p" --json && holds probes 1e-4 0 0.6666667 0 &&
        holds capacitance 1e-3 9.06472 -9.06472 -9.06472 9.06472
}

test_a_coaxial_line_has_its_inductance() { # ln 2 / (2 pi)
    coaxial_line 'field magnetic' 'axial_current 2*pi'
    exits 0 "$work/p" --json && holds probes 1e-4 -0.6666667 0 0 &&
        holds inductance 1e-5 0.1103178 && ! prints potentials
}

test_the_table_has_its_sections() {
    exits 0 "$top_hat" && is_quiet && prints '1 singular edge' && prints 'Modes      0 to 3' &&
        prints 'estimated error' && prints '270.00  0.666667' && prints Conductor && prints Probe
}

test_a_varying_potential_is_not_given_one_value() {
    uniform_field
    exits 0 "$work/p" && prints varies && exits 0 "$work/p" --json && prints '"potential": null'
}

test_probes_without_a_value_do_not_hide_the_others() {
    problem 'outline 0 0  2 0  2 1  1 1  1 2  0 2' 'potential 0 0  -z' \
        'probe 3 0 0' 'probe 0 0 1' 'probe 1 0 1'
    exits 0 "$work/p" --json && holds probe_status 0 outside ok singular &&
        holds probes 1e-3 null 0 0 1 null && says 'p:3: warning' && says 'p:5: warning' &&
        exits 0 "$work/p" && prints 'outside the domain' && prints 'on an edge'
}

test_a_probe_on_the_circle_of_a_particle_is_marked() {
    problem 'outline 0 0  1 0  1 2  0 2' 'particle 0.5 0 1  1' 'order 1' 'modes 2' \
        'probe -0.5 0 1' 'probe 0.5 0 1.27' 'probe 0.5 0 1.3'
    exits 0 "$work/p" --json && holds probe_outside_tolerance 0 true true false &&
        says 'p:5: warning' && exits 0 "$work/p" &&
        [ "$(grep -c 'outside the tolerance' "$work/out")" -eq 2 ]
}

test_an_unknown_estimate_is_null() {
    problem 'outline 0 0  1 0  1 2  0 2' 'particle 0 0 1  1' 'clearance 5' 'order 1'
    exits 0 "$work/p" --json && holds estimate 0 null && exits 0 "$work/p" && prints 'not known'
}

test_likely_slips_are_noted() {
    problem 'outline 0 0  1 0  1 2  0 2' 'potential 0.5 2  1000'
    exits 0 "$work/p" --json && says 'whole wall is one conductor at 1000' && prints symmetry &&
        problem 'outline 0 0  1 0  1 2  0 2' 'curl_theta r' 'order 1' &&
        exits 0 "$work/p" && says '"field magnetic"' &&
        echo 'field electric' >>"$work/p" && exits 0 "$work/p" && is_quiet
}

test_the_table_has_only_the_digits_that_the_tolerance_supports() { # 2 pi / ln 2 = 9.0647203
    coaxial_line 'symmetry 1 0  2 0' 'symmetry 1 1  2 1'
    exits 0 "$work/p" --tolerance 1e-3 && prints ' 9.06 ' &&
        exits 0 "$work/p" --tolerance 1e-5 && prints ' 9.0647 ' &&
        echo 'charge 1 0.5  2*pi' >>"$work/p" && exits 0 "$work/p" --tolerance 1e-3 &&
        prints ' 0.667 ' && prints ' 0.693 '
}

test_a_thin_wire_is_noted() {
    problem 'outline 1e-6 0  1 0  1 1  1e-6 1' 'order 2' 'size 0.5'
    exits 0 "$work/p" && says note: && says wire
}

test_file_names_stay_text() {
    uniform_field 'probe 9 0 0'
    name=$work/$(printf 'a"b\\c%%s\033[2J')
    cp "$work/p" "$name" && exits 0 "$name" --json && prints 'a\"b\\c%s\u001b[2J' &&
        says 'a"b\c%s?[2J:3:' && exits 0 "$name" && prints 'a"b\c%s?[2J'
}

test_standard_input_is_a_file() {
    uniform_field 'probe 0 0 1'
    exits 0 - --json <"$work/p" && holds probes 1e-4 1 0 0
}

# ---- Flags

test_flags_override_the_file() {
    uniform_field 'order 2' 'size 0.5' 'modes 5'
    exits 0 "$work/p" --json && holds order 0 2 && holds modes 0 5 && holds solves 0 1 &&
        holds rms 1e-6 1 && unknowns=$(values unknowns) &&
        exits 0 "$work/p" --json --order=3 && [ "$(values unknowns)" -gt "$unknowns" ] &&
        exits 0 "$work/p" --json --modes 0 && holds modes 0 0 && holds rms 1e-6 0
}

test_the_method_is_chosen_and_reported() {
    uniform_field 'method potential' 'probe 0 0 1'
    exits 0 "$work/p" --json --method field && holds method 0 field && holds probes 1e-4 1 0 0 &&
        exits 0 "$work/p" --method field && prints 'Method     field' &&
        refuses 'auto, field or potential' "$work/p" --method best &&
        uniform_field 'method best' && refuses 'p:3: unknown method' "$work/p"
}

# checked KEY  a value of the JSON object cross_check.
checked() {
    sed -n '/^  "cross_check"/,/}/p' "$work/out" | tr -d '",{}' |
        awk -v key="$1:" '{ for (i = 1; i < NF; i++) if ($i == key) print $(i + 1) }'
}

# rising NUMBER...  each is greater than the one before.
rising() {
    echo "$*" | awk -v count=$# '{ for (i = 2; i <= count; i++) if ($i !~ /^[0-9]/ || $i <= $(i - 1)) exit 1 }'
}

test_the_cross_check_runs_the_other_method_and_keeps_the_first_field() {
    set -- "$top_hat" --tolerance 1e-2
    for methods in field:potential potential:field; do
        first=${methods%:*} other=${methods#*:}
        exits 0 "$@" --json --method "$first" && alone=$(values probes) && ! prints cross_check &&
            exits 0 "$@" --json --method "$first" --cross-check && is_quiet &&
            holds method 0 "$first" && holds probes 0 "$alone" &&
            [ "$(checked method) $(checked status)" = "$other ok" ] &&
            rising 100 "$(checked points)" &&
            rising 0 "$(checked difference)" "$(checked allowed)" 0.0201 || return
    done
    exits 0 "$@" --cross-check && prints 'Check      the field method differs' && prints within
}

# Without the complement the field method converges, but to a wrong field. Its estimate owns up.
test_the_cross_check_shows_a_wrong_field() {
    set -- "$top_hat" --cross-check --method field --no-complement --order 3 --size 0.3
    exits 0 "$@" --json && rising 0.5 "$(checked difference)" "$(checked allowed)"
}

# A narrow bump in a wall's potential can lie between the points that one method samples, and not
# the other's. Where it does so depends on their meshes, so several places are tried.
test_methods_that_disagree_fail_the_cross_check() {
    for z in 0.6 0.7 0.9 0.3 0.4 1.1 1.4 1.7; do
        problem 'outline 0 0  1 0  1 2  0 2' "potential 1 0  z + exp(-((z - $z)/0.01)^2)/20"
        exits 1 "$work/p" --tolerance 1e-2 --cross-check --json && says 'two methods differ' &&
            [ "$(checked status)" = differs ] && holds status 0 ok && return
    done
    return 1
}

# The field method has three unknowns where the potential method has one.
test_a_cross_check_that_fails_confirms_nothing() {
    set -- "$top_hat" --order 2 --size 0.5 --method potential
    exits 0 "$@" --json && set -- "$@" --cross-check --max-unknowns $(($(values unknowns) * 2)) &&
        exits 0 "$@" && says 'confirms nothing, as the field method failed' && prints FAILED &&
        exits 0 "$@" --json && [ "$(checked difference) $(checked points)" = 'null 0' ]
}

test_a_fixed_mesh_that_misses_the_tolerance_says_so() {
    { cat "$top_hat" && echo 'order 1' && echo 'size 0.5'; } >"$work/p"
    exits 0 "$work/p" && is_quiet && exits 0 "$work/p" --tolerance 1e-6 --json &&
        holds order 0 1 && says 'above the tolerance 1e-06'
}

test_mesh_flags_reach_the_solver() {
    set -- "$top_hat" --json --order 3 --size 0.25
    exits 0 "$@" && graded=$(values triangles) && [ "$(values singular_functions)" -gt 0 ] &&
        exits 0 "$@" --uniform && [ "$(values triangles)" -lt "$graded" ] &&
        exits 0 "$@" --no-complement && holds singular_functions 0 0 &&
        exits 0 "$@" --uniform --structured && holds triangles 0 96
}

test_both_solvers_agree() {
    set -- "$top_hat" --json --order 2 --size 0.5
    exits 0 "$@" && direct=$(values probes) && exits 0 "$@" --solver cg &&
        holds probe_status 0 ok ok ok ok ok && holds probes 1e-5 "$direct" && ! holds probes 0 "$direct"
}

test_threads_change_no_digit() {
    exits 0 "$top_hat" --json --tolerance 1e-2 --threads 1 && alone=$(values probes) && holds probe_status 0 ok ok ok ok ok &&
        exits 0 "$top_hat" --json --tolerance 1e-2 --threads 3 && holds probes 0 "$alone"
}

test_help_and_version() {
    exits 0 --help && prints --tolerance && is_quiet && exits 0 --version && prints 'axiscm 1.'
}

test_every_flag_is_in_the_manual() {
    exits 0 --help || return
    listed=$(awk '$1 ~ /^--/ { print $1 }' "$work/out" | sort -u)
    described=$(grep -oE -e '`--[a-z-]+' docs/tool.md | tr -d '`' | sort -u)
    echo "$listed" | grep -qx -e --tolerance && [ "$listed" = "$described" ]
}

# ---- Valid, but not solved

test_an_unreached_tolerance_gives_the_best_field() {
    exits 1 "$top_hat" --json --tolerance 1e-9 --max-unknowns 3000 && says tolerance &&
        holds status 0 inaccurate && [ "$(values probes | grep -c '[0-9]')" -eq 15 ]
}

test_too_little_memory_says_how_much_to_try() {
    exits 1 "$top_hat" --memory 20K && says 'try --memory' && [ ! -s "$work/out" ] &&
        exits 0 "$top_hat" --order 2 --size 0.5 --memory 0.1GiB
}

# ---- Bad input

test_bad_flags_are_named() {
    refuses usage && refuses 'unknown flag --tol' "$top_hat" --tol 1e-3 &&
        refuses '--size needs a value' "$top_hat" --size --json &&
        refuses 'decimal comma' "$top_hat" --size 0,1 &&
        refuses 'from 1 to 16' "$top_hat" --order 0 && refuses '--threads' "$top_hat" --threads 0 &&
        refuses 'direct, cg' "$top_hat" --solver lu && refuses bytes "$top_hat" --memory 5Q &&
        refuses '--mesh needs --plot' "$top_hat" --mesh &&
        refuses 'two problem files' "$top_hat" "$top_hat" &&
        refuses missing "$top_hat" --csv "$work/c" --line 0,0,0,1,1,1 &&
        refuses png "$top_hat" --plot "$work/a.jpg" &&
        refuses 'misses the body' "$top_hat" --plot "$work/a.png" --at-z 3 &&
        refuses potential tests/cases/coil.problem --plot "$work/a.png" --show potential
}

test_unreadable_files_are_named() {
    refuses 'absent: cannot open' "$work/absent" && refuses cannot "$work" &&
        refuses 'no "outline"' /dev/null
}

test_the_reader_names_the_line() {
    uniform_field '' 'prob 0 0 1'
    refuses 'p:4: unknown word "prob"' "$work/p"
}

# The first is a true polygon, of volume 21 pi, which version 1.0.0 solved.
test_three_numbers_to_a_line_are_pairs_but_row_numbers_are_pointed_out() {
    problem outline '0 0 3' '1 3 3' '2 3 1' '3 0 3' 'order 1'
    exits 0 "$work/p" --json && holds volume 1e-9 65.973445725 && says 'p:2: warning: the first column' &&
        problem outline '1 0 0' '2 2 0' '3 2 2' '4 0 2' && refuses 'counts the rows' "$work/p"
}

test_the_solver_names_the_line() {
    problem 'outline 0 0  1 0' '  -1 1' '  0 1' && refuses p:2: "$work/p" &&
        uniform_field 'hole 3 0  4 0  4 1' && refuses p:3: "$work/p" &&
        uniform_field '' 'div sqrt(x)' && refuses p:4: "$work/p" &&
        uniform_field 'charge 0.5 0.5  1' && refuses p:3: "$work/p"
}

test_two_plates_on_one_can_are_refused_with_the_wall_that_joins_them() {
    problem 'outline 0 0  0.02 0  0.02 0.04  0 0.04' 'potential 0.01 0  0' 'potential 0.01 0.04  1000'
    refuses 'joined by the wall from r = 0.02, z = 0 to r = 0.02, z = 0.04' "$work/p" && says p:3:
}

test_sources_without_a_field_are_bad_input() {
    problem 'field magnetic' 'outline 0 0  1 0  1 1  0 1' 'div 1'
    refuses p:3: "$work/p"
}

# ---- Files

test_pictures_follow_their_flags() {
    for flags in '' '--show z' '--draw field-lines' --mesh '--at-theta pi/2' '--at-z 0.5'; do
        # shellcheck disable=SC2086 # a flag and its value
        exits 0 "$top_hat" --order 1 --size 0.5 --plot "$work/a.png" --draw none $flags &&
            [ "$(dd if="$work/a.png" bs=1 skip=1 count=3 2>/dev/null)" = PNG ] &&
            cksum <"$work/a.png"
    done >"$work/sums"
    [ "$(sort -u "$work/sums" | wc -l)" -eq 6 ]
}

test_vtk_follows_the_extension() {
    uniform_field
    exits 0 "$work/p" --vtk "$work/a.vtk" && head -n 1 "$work/a.vtk" | grep -q '^# vtk' &&
        exits 0 "$work/p" --vtk "$work/a.vtu" && head -n 2 "$work/a.vtu" | grep -q VTKFile
}

# csv_ends ROWS X Y Z U V W  the file has so many rows of numbers, and the last is this.
csv_ends() {
    awk -F, -v list="$*" 'BEGIN { split(list, wanted, " ") }
        { miss = 0; for (i = 1; i <= 6; i++) miss += $i ~ /^-?[0-9]/ ? ($i - wanted[i + 1])^2 : 1 }
        END { exit NR != wanted[1] + 1 || miss > 1e-7 }' "$work/a.csv"
}

test_csv_follows_its_points() {
    uniform_field
    set -- "$work/p" --csv "$work/a.csv"
    exits 0 "$@" && csv_ends 10201 1 0 2 1 0 0 &&
        exits 0 "$@" --line -0.5,0,0,0.1,0.2,1.5,7 && csv_ends 7 0.1 0.2 1.5 1 0 0 &&
        exits 0 "$@" --grid '0 0.5 2  0 pi/2 3  1 2 4' --cylindrical &&
        csv_ends 24 0.5 1.5707963 2 0 -1 0
}

test_a_failed_write_keeps_the_old_file() {
    mkdir "$work/kept" && echo old >"$work/kept/a.png" || return
    problem 'field magnetic' 'outline 0 0  1 0  1 1  0 1' 'curl_theta r' 'order 1'
    for flag in --plot --vtk --csv; do
        (ulimit -f 8 && exits 1 "$work/p" $flag "$work/kept/a.png") &&
            says 'a.png: not written' && [ "$(cat "$work/kept/a.png")" = old ] &&
            [ "$(ls -A "$work/kept")" = a.png ] || return
    done
    exits 1 "$work/p" --csv "$work/absent/a.csv" && says 'not written'
}

test_the_problem_file_is_not_overwritten() {
    uniform_field
    # shellcheck disable=SC2094 # that is the mistake to be caught
    refuses overwrite "$work/p" --csv "$work/./p" && refuses overwrite - --csv "$work/p" <"$work/p"
}

test_a_file_on_standard_output_is_alone_there() {
    uniform_field 'order 1'
    for flag in --csv --vtk --plot; do
        exits 0 "$work/p" $flag "$work/wanted" || return
        for name in - /dev/stdout; do
            exits 0 "$work/p" $flag $name && cmp -s "$work/out" "$work/wanted" &&
                "$tool" "$work/p" $flag $name | cmp -s - "$work/wanted" && [ ! -e ./- ] || return
        done
    done
    exits 0 - --csv - <"$work/p" && prints x,y,z &&
        refuses 'both write to standard output' "$work/p" --json --csv - &&
        refuses 'both write to standard output' "$work/p" --vtk /dev/stdout --csv -
}

# Version 1.0.0 wrote them one after the other.
test_standard_output_by_name_takes_several_outputs() {
    uniform_field 'order 1' 'probe 0 0 1'
    "$tool" "$work/p" --json --csv /dev/stdout --vtk /dev/stdout 2>"$work/err" | cat >"$work/out"
    [ "$(grep -ac -e '^  "probes"' -e '^# vtk' -e 'x,y,z,u_x' "$work/out")" -eq 3 ] &&
        says 'warning: --json and --vtk both write'
}

test_two_outputs_cannot_share_a_file() {
    uniform_field 'order 1'
    ln -s new "$work/link" && ln -s . "$work/here" || return
    for name in new ./new here/new link; do
        refuses 'name one file' "$work/p" --csv "$work/new" --vtk "$work/$name" || return
    done
    exits 0 "$work/p" --csv /dev/null --vtk /dev/null && prints Geometry
}

test_a_signal_leaves_no_draft() {
    uniform_field 'order 1'
    mkdir "$work/ended" || return
    "$tool" "$work/p" --csv "$work/ended/a" --line 0,0,0,0,0,1,1e7 >"$work/out" &
    while [ -z "$(ls -A "$work/ended")" ] && kill -0 $!; do :; done
    kill $!
    wait $! 2>"$work/err"
    [ "$(kill -l $?)" = TERM ] && [ -z "$(ls -A "$work/ended")" ]
}

test_a_failed_standard_output_is_reported() {
    uniform_field
    "$tool" "$work/p" >&- 2>"$work/err"
    [ $? -eq 1 ] && says 'standard output'
}

run_tests
