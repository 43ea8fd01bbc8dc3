/* Forces on conductors, materials and magnets. */
#include "devices.h"

static const double *force_on(const axiscm_field *field, int electrode) {
    return report_of(field)->conductor_forces + 3 * (size_t)conductor_of(field, electrode);
}

static double mismatch(const double force[3], const double wanted[3]) {
    return distance_between(force, wanted) / length_of(wanted);
}

static double imbalance(const double action[3], const double reaction[3]) {
    return mismatch(action, XYZ(-reaction[0], -reaction[1], -reaction[2]));
}

/* Coulomb's law between the images on the two sides of the plane. */
static void a_plane_attracts_a_ball(void) {
    SOLVE(field, ELECTRIC "open above 0\nconductor circle 0 1.5 1\npotential 0 1.5  1\nforces\n"
                          "tolerance 1e-8");
    const images of = ball_images(1.5);
    double pull = 0;
    for (int i = 0; i < IMAGES; i++)
        for (int j = 0; j < IMAGES; j++)
            pull += 4 * PI * of.q[i] * of.q[j] / pow(of.z[i] + of.z[j], 2);
    CHECK_ERROR(mismatch(force_on(field, 0), XYZ(0, 0, -pull)), 1e-8);
    CHECK_ERROR(mismatch(force_on(field, -1), XYZ(0, 0, pull)), 1e-8);
}

/* Whatever its shape, a body with the charge Q in a uniform field u feels Q u. */
static void a_uniform_field_pulls_any_charged_body_along(void) {
    static const char *const bodies[] = {"conductor circle 0 0 1\ncharge 0 0  5",
                                         "sheet 0 0  arc 70  1 1\ncharge 0 0  5",
                                         "conductor 0 0  1 0  0 2\ncharge 0 0  5",
                                         "region 0 0  1 0  1 1  0 1\ndiv 5/pi\npermittivity 7"};
    for (int i = 0; i < COUNT(bodies); i++) {
        SOLVE(field, ELECTRIC "open\napplied 1 -2 2\nforces\ntolerance 1e-3\n%s", bodies[i]);
        const double *force = i < 3 ? force_on(field, 0) : report_of(field)->region_forces;
        CHECK_ERROR(mismatch(force, XYZ(5, -10, 10)), 1e-3);
    }
}

#define DISC_OVER_CYLINDER                                                                         \
    ELECTRIC "open\nconductor 0 -1  1 -1  1 0  0 0\nsheet 0 %.17g  1.5 %.17g\n"                    \
             "potential 0 %.17g  1\ntolerance 1e-5\n%s"

/* At constant potentials the force is the slope of the energy. */
static void the_force_at_sharp_edges_is_the_slope_of_the_energy(void) {
    SOLVE(field, DISC_OVER_CYLINDER, 0.5, 0.5, 0.5, "forces");
    SOLVE(lower, DISC_OVER_CYLINDER, 0.498, 0.498, 0.498, "");
    SOLVE(higher, DISC_OVER_CYLINDER, 0.502, 0.502, 0.502, "");
    const double slope = (report_of(higher)->energy - report_of(lower)->energy) / 0.004;
    CHECK(report_of(lower)->conductor_forces == NULL && report_of(lower)->region_forces == NULL);
    CHECK_ERROR(imbalance(force_on(field, 0), force_on(field, -1)), 2e-5);
    /* The difference itself is off by (0.002 / 0.5)^2. */
    CHECK_ERROR(mismatch(force_on(field, 0), XYZ(0, 0, slope)), 3e-5);
}

/* For dipoles p and q that are d apart along z, with fields as in add_dipole, the upper one feels
 * 12 pi / d^4 times p_z q + q_z p + (p . q - 5 p_z q_z) e_z. */
static void two_magnetised_balls_push_each_other_sideways(void) {
    SOLVE(field, MAGNETIC "open\nforces\nregion circle 0 0 1\nremanence_x 3\nremanence_z 3\n"
                          "region circle 0 3 1\nremanence_y 6\nremanence_z 3");
    const double *forces = report_of(field)->region_forces, unit = 12 * PI / 81;
    CHECK_ERROR(mismatch(forces + 3, XYZ(unit, 2 * unit, -2 * unit)), 1e-4);
    CHECK_ERROR(imbalance(forces, forces + 3), 2e-4);
}

static void iron_and_a_magnet_pull_each_other_equally(void) {
    SOLVE(field, MAGNETIC "open\nforces\ntolerance 1e-3\nregion 0 0  1 0  1 1  0 1\n"
                          "remanence_x 1\nremanence_z 1\n"
                          "region 0 1.3  2 1.3  2 1.6  0 1.6\npermeability 1000");
    const double *forces = report_of(field)->region_forces;
    CHECK(forces[2] > 0.01 && fabs(forces[0]) > 1e-3);
    CHECK_ERROR(imbalance(forces, forces + 3), 2e-3);
}

/* The film between two pieces is air, however they are drawn. A real gap is its limit. */
static void a_magnet_in_a_pocket_is_held_as_across_a_thin_gap(void) {
    static const char *const irons[] = {"0 -3  12 -3  12 0  8.0001 0  8.0001 -0.5001  0 -0.5001",
                                        "0 -3  12 -3  12 0  8 0  8 -0.5  0 -0.5",
                                        "0 -3  12 -3  12 0  0 0"};
    double across_gap[3];
    for (int i = 0; i < COUNT(irons); i++) {
        SOLVE(field,
              MAGNETIC "open\nforces\ntolerance 1e-2\nregion %s\npermeability 1000\n"
                       "region 0 -0.5  8 -0.5  8 4  0 4\npermeability 1.05\nremanence_z 1",
              irons[i]);
        const double *forces = report_of(field)->region_forces;
        for (int k = 0; k < 3 && i == 0; k++)
            across_gap[k] = forces[k];
        CHECK_ERROR(mismatch(forces, across_gap), 1e-2);
        CHECK_ERROR(imbalance(forces, forces + 3), 1e-2);
    }
}

/* A magnet with a sheet on its side or its face, and on a plane of either kind. */
static void what_touches_a_magnet_is_pulled_as_across_a_thin_gap(void) {
    static const char *const others[] = {"open\nsheet 5+g 2  5+g 6\ncurrent 5+g 3  3",
                                         "open\nsheet 2 10+g  4 10+g", "open above -g",
                                         "open above -g symmetry"};
    for (int i = 0; i < COUNT(others); i++) {
        double forces[2][3];
        for (int is_apart = 0; is_apart < 2; is_apart++) {
            SOLVE(field,
                  MAGNETIC "let g = %g\nforces\ntolerance 1e-2\n%s\n"
                           "region 0 0  5 0  5 10  0 10\nremanence_z 1",
                  1e-3 * is_apart, others[i]);
            for (int k = 0; k < 3; k++)
                forces[is_apart][k] = report_of(field)->region_forces[k];
        }
        CHECK_ERROR(mismatch(forces[0], forces[1]), 1e-2);
    }
}

/* The forces at its rims are the sheet's alone, and all three sum to zero. */
static void a_sheet_within_a_piece_counts_once(void) {
    SOLVE(field, ELECTRIC "open\nforces\ntolerance 1e-3\nregion 0 0  10 0  10 2  0 2\n"
                          "permittivity 4\nconductor circle 0 10 2\npotential 0 10  -1\n"
                          "sheet 0 1  5 1  5 1.5\npotential 5 1  1");
    const double on_both = force_on(field, 1)[2] + report_of(field)->region_forces[2];
    CHECK_ERROR(imbalance(XYZ(0, 0, on_both), force_on(field, 0)), 1e-3);
}

/* A liquid may be drawn as a region, or be given for the whole domain. */
static void an_immersed_piece_has_a_film_of_its_bath(void) {
    SOLVE(field, ELECTRIC "outline 0 0  9 0  9 9  0 9\nsymmetry 9 0  9 9\npotential 0 0  9\n"
                          "forces\ntolerance 1e-3\nregion 0 0  9 0  9 9  0 9\npermittivity 5\n"
                          "region 0 4  1 4  1 5  0 5\npermittivity 9\ndiv 2/pi");
    CHECK(report_of(field)->region_forces[5] > 0);
    SOLVE(plain, ELECTRIC "outline 0 0  9 0  9 9  0 9\nsymmetry 9 0  9 9\npotential 0 0  9\n"
                          "forces\ntolerance 1e-3\npermittivity 5\n"
                          "region 0 4  1 4  1 5  0 5\npermittivity 9\ndiv 2/pi");
    CHECK_ERROR(mismatch(report_of(field)->region_forces + 3, report_of(plain)->region_forces),
                1e-3);
}

/* The pull of the field in the solid is m E^2 / 2 on each unit of a plate's area. */
static void a_plate_on_a_dielectric_feels_the_stress_in_it(void) {
    SOLVE(field, ELECTRIC "outline 0 0  1 0  1 2  0 2\nsymmetry 1 0  1 2\npotential 0 0  3\n"
                          "region 0 0  1 0  1 1  0 1\npermittivity 2\nforces");
    CHECK_ERROR(mismatch(force_on(field, 0), XYZ(0, 0, PI)), 1e-4);
    CHECK_ERROR(mismatch(force_on(field, -1), XYZ(0, 0, -2 * PI)), 1e-4);
    CHECK_ERROR(mismatch(report_of(field)->region_forces, XYZ(0, 0, PI)), 1e-4);
}

/* A wire over a perfect conductor has the image -I, and is pushed away by I^2 times the slope of
 * their mutual inductance (Neumann's integral). The wire's own radius adds about (a / height)^2. */
static void a_ring_floats_over_a_conducting_plane(void) {
    enum { STEPS = 40 };
    SOLVE(field, MAGNETIC
          "open above 0\nconductor circle 1 0.5 5e-3\ncurrent 1 0.5  2\nforces\ntolerance 1e-3");
    double lift = 0;
    for (int i = 0; i < STEPS; i++) {
        const double c = cos(PI * (i + 0.5) / STEPS);
        lift += 4 * PI / STEPS * c / pow(3 - 2 * c, 1.5);
    }
    CHECK_ERROR(mismatch(force_on(field, 0), XYZ(0, 0, lift)), 1e-3);
}

/* The particle pulls on its image, -1 / 3 of it, at 1 / 3 from the centre (Jackson, 2.2). */
static void a_particle_pulls_a_ball(void) {
    SOLVE(
        field, ELECTRIC
        "open\nconductor circle 0 0 1\nparticle 1 2 2 4*pi\nclearance 1.5\nforces\ntolerance 1e-2");
    const double pull = 4 * PI * 3 / 64;
    CHECK_ERROR(mismatch(force_on(field, -1), XYZ(pull / 3, 2 * pull / 3, 2 * pull / 3)), 1e-2);
}

int main(void) {
    RUN(a_plane_attracts_a_ball);
    RUN(a_uniform_field_pulls_any_charged_body_along);
    RUN(the_force_at_sharp_edges_is_the_slope_of_the_energy);
    RUN(two_magnetised_balls_push_each_other_sideways);
    RUN(iron_and_a_magnet_pull_each_other_equally);
    RUN(a_magnet_in_a_pocket_is_held_as_across_a_thin_gap);
    RUN(what_touches_a_magnet_is_pulled_as_across_a_thin_gap);
    RUN(a_sheet_within_a_piece_counts_once);
    RUN(an_immersed_piece_has_a_film_of_its_bath);
    RUN(a_plate_on_a_dielectric_feels_the_stress_in_it);
    RUN(a_ring_floats_over_a_conducting_plane);
    RUN(a_particle_pulls_a_ball);
    return finish();
}
