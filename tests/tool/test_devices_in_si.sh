#!/bin/sh
# sh tests/tool/test_devices_in_si.sh TOOL  holds results with units, and sweeps, to closed forms.
# shellcheck disable=SC2317 # the tests are called by name
. tests/tool/harness.sh

# A coaxial line, 100 mm long. With a = 10 mm, C = 2 pi eps0 0.1 m / ln 2 = 8.026074 pF.
cable() {
    problem 'units mm' 'let a = 10' 'outline a 0  2 cm 0  20 100  a 100' "$@" 'probe 15 0 50'
}
charged_cable() { cable 'symmetry a 0  20 0' 'symmetry a 100  20 100' 'potential a 50  10 kV'; }

test_a_cable_has_its_capacitance() { # E = 10 kV / (r ln 2)
    charged_cable
    exits 0 "$work/p" && is_quiet && prints 'Capacitance matrix (pF)' && prints ' 8.026 ' &&
        prints 'charge (nC)' && prints ' 80.26' && prints 'potential (kV)' &&
        prints 'Ex (V/mm)' && prints ' 961.8 ' && prints 'energy 401.3' && prints ' uJ' &&
        exits 0 "$work/p" --json && prints '"length": "mm"' && prints '"capacitance": "F"' &&
        holds capacitance 1e-15 8.026074e-12 -8.026074e-12 -8.026074e-12 8.026074e-12 &&
        holds probes 100 961796.7 0 0 && holds potentials 1 4150.375 &&
        holds energy 1e-7 4.013037e-4 && holds volume 1e-11 9.424778e-5 &&
        holds norm2 2e4 9.06472e7 && prints '"potential": 10000,'
}

test_a_cable_has_its_inductance() { # mu0 0.1 m ln 2 / (2 pi), and B = mu0 I / (2 pi r)
    cable 'field magnetic' 'axial_current 1.5 kA'
    exits 0 "$work/p" && prints 'Inductance matrix (nH)' && prints ' 13.86' &&
        prints 'flux (uWb)' && prints ' 20.79' && prints ' 20.00' &&
        exits 0 "$work/p" --json && holds inductance 2e-12 1.386294e-8 &&
        holds probes 2e-6 0 0.02 0 && holds energy 4e-6 0.01559581 && prints '"current": 1500,'
}

# mu0 400 A / 0.1 m inside, less the share (1 + 1.2 + 1.44) / 27 that returns within the pipe.
test_a_solenoid_has_its_field() {
    problem 'units cm' 'field magnetic' 'outline 0 0  3 0  3 10  0 10' 'symmetry 0 0  3 0' \
        'symmetry 0 10  3 10' 'region 1 0  12 mm 0  12 mm 10  1 10' 'ampere_turns 200*2 A'
    exits 0 "$work/p" --probe 0,0,5 && prints 'Bz (mT)' && prints ' 4.349' &&
        exits 0 "$work/p" --probe 0,0,5 --probe '-20 mm,0,5' --json &&
        holds probes 5e-7 0 0 4.348895e-3 0 0 -6.77653e-4
}

test_a_charged_beam_has_its_field() { # rho r / (2 eps0)
    problem 'units in' 'outline 0 0  1 0  1 1  0 1' 'symmetry 0 0  1 0' 'symmetry 0 1  1 1' \
        'charge_density 1 uC/m^3' 'probe 1 cm 0 0.5'
    exits 0 "$work/p" --json && holds probes 0.1 564.7045 0 0
}

test_an_intensity_does_not_depend_on_the_unit() {
    problem 'units m' 'outline 0 0  2 mm 0  2 mm 1 mm  1 mm 1 mm  1 mm 2 mm  0 2 mm' \
        'charge_density 1e-3' 'tolerance 1e-3'
    exits 0 "$work/p" --json && intensity=$(values edges | tail -n 8) &&
        sed 's/units m/units um/' "$work/p" >"$work/q" && exits 0 "$work/q" --json &&
        holds edges 5 r 1000 z 1000 angle 4.7 exponent 0.7 wedges 1 intensity "$intensity"
}

test_files_carry_the_units() {
    charged_cable
    exits 0 "$work/p" --csv - --line 'a,0,1 cm,2 cm,0,1 cm,3' &&
        [ "$(column 'x (mm)')" = '10 15 20' ] &&
        [ "$(column 'u_x (V/m)')" = '1.44e+06 9.62e+05 7.21e+05' ] &&
        column 'potential (V)' | grep -q '^1e+04 4.15e+03 ' &&
        exits 0 "$work/p" --csv - --cylindrical && prints 'r (mm),theta (rad),z (mm),u_r (V/m)' &&
        exits 0 "$work/p" --vtk - --order 1 && prints metres_per_mm &&
        prints '(points in mm, u in V/m, potential in V)'
}

test_set_overrides_a_name() {
    charged_cable
    exits 0 "$work/p" --set a=12 --set 'a = 0.5 cm' && prints 'a = 5 mm' && prints ' 4.013' &&
        refuses 'its names are a' "$work/p" --set b=1 && refuses NAME=VALUE "$work/p" --set a &&
        refuses 'a length belongs here' "$work/p" --set a=5kV
}

test_a_sweep_has_a_row_for_each_value() {
    charged_cable
    set -- "$work/p" --sweep a=5mm:15mm:3 --probe 19,0,1
    exits 0 "$@" && says '2 of 3: a = 10 mm' && prints pF && prints ' 8.026 ' &&
        [ "$(grep -c ' ok$' "$work/out")" -eq 3 ] &&
        exits 0 "$@" --csv - && [ "$(column 'a (mm)')" = '5 10 15' ] &&
        [ "$(column 'capacitance_2_2 (F)')" = '4.01e-12 8.03e-12 1.93e-11' ] &&
        [ "$(column 'probe_2_E (V/m)')" = '3.8e+05 7.59e+05 1.83e+06' ] &&
        exits 0 "$@" --json && prints '"sweep": "a"' && prints '"value": 15,' &&
        [ "$(grep -c '"capacitance": \[' "$work/out")" -eq 3 ]
}

test_a_sweep_goes_on_past_a_value_that_fails() {
    charged_cable
    exits 2 "$work/p" --sweep a=20:10:2 --csv - && [ "$(column status)" = 'refused ok' ] &&
        [ "$(column 'energy (J)')" = ' 0.000401' ]
}

test_bad_sweeps_are_refused_before_any_solve() {
    cable 'let b = sqrt(12 - a)'
    refuses 'value 3 of the sweep' "$work/p" --sweep a=5:15:3 &&
        refuses NAME=FROM:TO:COUNT "$work/p" --sweep a=1:2 &&
        refuses 'whole number' "$work/p" --sweep a=1:2:0.1 &&
        refuses 'one name at a time' "$work/p" --sweep a=1:2:2 --sweep b=1:2:2 &&
        refuses 'for one field' "$work/p" --sweep a=1:2:2 --plot "$work/a.png"
}

run_tests
