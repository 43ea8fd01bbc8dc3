#!/bin/sh
# sh tests/tool/test_femm.sh TOOL  FEMM models on the command line.
# shellcheck disable=SC2317 # the tests are called by name
. tests/tool/harness.sh

capacitor=tests/tool/femm/capacitor.fee
coil=tests/tool/femm/coil.fem

test_results_have_the_names_and_units_of_the_model() { # E = 2 cm kV / r^2
    exits 0 "$capacitor" --json --probe 1.6,0,0 && is_quiet && prints '"name": "ball #1"' &&
        prints '"length": "cm"' && holds probes 10 78125 0 0 && holds energy 3e-10 2.447830e-6
}

test_a_coil_and_a_magnet_add_up() { # mu0 (J cm (asinh 2 - asinh 1) + 2/3 H_c)
    exits 0 "$coil" --json --tolerance 1e-2 --probe 0,0,0 &&
        says 'note: recognised as open space' && prints '"recognised as open space' &&
        prints '"name": "drive"' && holds probes 1e-4 0 0 0.01664445
}

test_the_converted_file_gives_the_same_field() {
    exits 0 "$coil" --convert && cp "$work/out" "$work/p" &&
        exits 0 "$coil" --json --order 2 --probe 1,1,2 && wanted_field=$(values probes) &&
        exits 0 "$work/p" --json --order 2 --probe 1,1,2 && holds probes 0 "$wanted_field"
}

test_a_potential_can_be_set_on_standard_input() {
    exits 0 - --json --set V_ball_1=2kV --probe 1.6,0,0 <"$capacitor" && holds probes 20 156250 0 0
}

test_a_late_refusal_names_the_line_of_the_model() {
    sed 's/45\*2/45*/' "$coil" >"$work/m.FEM"
    line=$(grep -n '45\*' "$coil" | cut -d: -f1)
    refuses "m.FEM:$line: a block of \"ferrite\": " "$work/m.FEM" &&
        refuses "m.FEM:$line: " "$work/m.FEM" --convert
}

test_convert_takes_a_model_and_nothing_else() {
    refuses 'needs a FEMM model' "$top_hat" --convert &&
        refuses 'takes no --probe' "$capacitor" --convert --probe 0,0,0
}

run_tests
