#!/bin/sh
# sh tests/tool/test_open_devices.sh TOOL  holds the results for arcs, sheets, open space, materials
# and coils to closed forms.
# shellcheck disable=SC2317 # the tests are called by name
. tests/tool/harness.sh

ball() {
    problem 'units mm' 'let R = 10' open 'conductor circle 0 0 R' 'potential 0 0  1 kV' \
        'name the "big" ball' "$@"
}

test_a_ball_has_its_capacitance_and_its_peak() { # 4 pi eps0 R, and V / R
    ball
    exits 0 "$work/p" && is_quiet && prints 'open space' && prints 'C to infinity (pF)' &&
        prints ' 1.1127  the "big" ball' && prints '|E| (V/mm)' && prints ' 100.00 ' &&
        exits 0 "$work/p" --json && holds volume 0 null && holds space 0 open &&
        member peak value 1e5 1e-4 && member conductors capacitance_to_infinity 1.112650e-12 1e-4 &&
        prints '"name": "the \"big\" ball"' &&
        exits 0 "$work/p" --sweep R=10:20:2 --csv - && [ "$(column 'peak (V/m)')" = '1e+05 5e+04' ]
}

test_the_peak_of_a_disc_points_to_its_rim() {
    problem open 'sheet 0 0  1 0' 'potential 1 0  1' 'tolerance 1e-2'
    exits 0 "$work/p" && prints infinite && prints 'see K of edge 1' &&
        exits 0 "$work/p" --json && prints '"value": null, "r": 1,' && prints '"edge": 0}' &&
        holds capacitance 0.08 8
}

test_a_dielectric_ball_has_its_field_and_its_d() { # 3 / (m + 2) of the field inside, 3 m / (m + 2) at a pole
    problem 'units mm' open 'applied 0 0 1 kV/mm' 'region circle 0 0 5' 'permittivity 4' 'name glass' \
        'probe 1 0 2' 'tolerance 1e-3'
    exits 0 "$work/p" && is_quiet && prints 'energy infinite' && prints 'Dz (uC/m^2)' && prints glass &&
        exits 0 "$work/p" --json && holds energy 0 null && holds probe_material 0 0 &&
        holds probe_d 4e-8 0 0 1.770838e-5 && member materials value 5e5 2e-3 &&
        member vacuum_peak value 2e6 1e-3
}

test_the_peak_beside_a_particle_is_infinite() {
    problem open 'region circle 0 0 5' 'permittivity 10' 'particle 0 0 8  1' 'tolerance 1e-2'
    exits 0 "$work/p" --json && prints '"vacuum_peak": {"value": null, "r": 0,'
}

# Rings of round wire, of radius 50 mm and 50 mm apart. For filaments Maxwell's formula gives
# M = 24.7039 nH, and at 1 A the force 0.718366 uN. A ring has mu0 R (ln(8 R / a) - 7/4) = 266.50 nH.
rings() {
    problem 'units mm' 'field magnetic' open 'tolerance 1e-3' 'region circle 50 0 1' 'turns 10' \
        'ampere_turns 10' "$@" 'region circle 50 50 1' 'ampere_turns 1'
}

test_two_coils_have_their_inductances_and_their_force() {
    rings
    echo 'let n = 1' >>"$work/p"
    exits 0 "$work/p" --forces --sweep n=1:1:1 --csv - &&
        [ "$(column 'coil_inductance_1_2 (H)') $(column 'region_1_Fz (N)')" = '2.47e-07 7.18e-06' ] &&
        exits 0 "$work/p" --json && member coils flux 26.897e-6 1e-3 && member coils current 1 1e-12
}

test_coils_in_series_are_one() { # 100 L + L - 20 M
    rings 'circuit pair' && printf 'turns -1\ncircuit pair\n' >>"$work/p"
    exits 0 "$work/p" --json && holds coil_inductance 3e-8 26.422e-6 && prints '"name": "pair"'
}

# A grounded ball at the height h takes 4 pi eps0 R E h (1 + R / 2h) = 11.18 nC.
test_the_infinite_charge_of_a_plane_spoils_no_other_figure() {
    problem 'units mm' 'open above 0' 'applied 0 0 1 kV/mm' 'conductor circle 0 100 1' \
        'tolerance 1e-2'
    exits 0 "$work/p" && prints infinite && prints 'charge (nC)' && prints ' 11.2'
}

test_a_hidden_material_is_pointed_out() {
    uniform_field 'region circle 0 1 0.2' 'permittivity 2' 'region circle 0 1 0.5' 'permittivity 1' \
        'tolerance 1e-2'
    exits 0 "$work/p" && says 'p:4: warning: this material fills nothing'
}

test_the_cross_check_of_an_arc_is_a_finer_solve() {
    ball 'tolerance 1e-2'
    exits 0 "$work/p" --cross-check && prints 'a solve to 3.3e-04 differs' && prints within &&
        says 'same method'
}

is_picture() { [ "$(dd if="$1" bs=1 skip=1 count=3 2>/dev/null)" = PNG ]; }

test_a_sketch_is_drawn_even_if_it_is_refused() {
    ball
    exits 0 "$work/p" --sketch "$work/a.png" && is_quiet && [ ! -s "$work/out" ] &&
        is_picture "$work/a.png" && ball 'conductor 20 0  22 0 round 5  22 2  20 2' &&
        refuses p:7: "$work/p" --sketch "$work/b.png" && is_picture "$work/b.png" &&
        ball 'charge 30 0  0' && refuses p:7: "$work/p" --sketch "$work/b.png" &&
        refuses 'does not solve' "$work/p" --sketch "$work/a.png" --json &&
        refuses 'opposite corners' "$work/p" --sketch "$work/a.png" --window 0,0,0,1
}

test_the_examples_are_valid() {
    for example in examples/*.problem; do
        exits 0 "$example" --sketch "$work/a.png" && is_quiet || return
    done
}

run_tests
