/* Electrodes, currents and symmetry walls, and the figures that an engineer reads. */
#include "tests/support/manufactured.h"
#include "tests/support/methods.h"

static const axiscm_report *report_of(const axiscm_problem problem) {
    const axiscm_field *field = solved(&problem);
    return field ? axiscm_field_report(field) : NULL;
}

/* The place in the report of the conductor that an electrode drives. */
static int driven_by(const axiscm_report *report, int electrode) {
    for (int i = 0; i < report->conductor_count; i++)
        if (report->conductors[i].electrode == electrode)
            return i;
    CHECK(!"no conductor has this electrode");
    return 0;
}

#define COAXIAL "outline 1 0  3 0  3 2  1 2\ntolerance 1e-7\n"
#define OPEN_ENDS "symmetry 1 0 3 0\nsymmetry 1 2 3 2\n"

static void a_coaxial_line_has_its_capacitance(void) {
    const axiscm_problem problem = pose(ELECTRIC COAXIAL OPEN_ENDS "potential 1 1  5");
    const axiscm_field *field = solved(&problem);
    const axiscm_report *report = axiscm_field_report(field);
    const double c = 2 * PI * 2 / log(3);
    REQUIRE(report && report->conductor_count == 2 && !report->inductance);
    for (int i = 0; i < 4; i++)
        CHECK_NEAR(report->capacitance[i], i % 3 ? -c : c, 1e-7 * c);
    const axiscm_conductor *inner = &report->conductors[driven_by(report, 0)];
    CHECK(inner->r == 1);
    CHECK_NEAR(potential_at(field, (double[]){0, 1, 0.7}), inner->potential, 1e-7);
    for (int r = 1; r <= 3; r++)
        CHECK_NEAR(potential_at(field, (double[]){r, 0, 1.3}), 5 * log(3. / r) / log(3), 5e-7);
    CHECK_NEAR(inner->charge, 5 * c, 5e-7 * c);
    CHECK_NEAR(report->energy, 12.5 * c, 25e-7 * c);
    CHECK_NEAR(report->volume, 16 * PI, 1e-12);
    CHECK_NEAR(report->rms, sqrt(25 * c / (16 * PI)), 1e-6);
}

static void line_current_field(const double x[3], double u[3], const void *user) {
    const double scale = 5 / (2 * PI * (x[0] * x[0] + x[1] * x[1]));
    (void)user;
    u[0] = -scale * x[1];
    u[1] = scale * x[0];
    u[2] = 0;
}

static void a_coaxial_line_has_its_inductance(void) {
    const axiscm_problem problem = pose(MAGNETIC COAXIAL "axial_current 5");
    const axiscm_field *field = solved(&problem);
    const double l = 2 * log(3) / (2 * PI);
    REQUIRE(field);
    const axiscm_report *report = axiscm_field_report(field);
    REQUIRE(report->conductor_count == 1 && !report->capacitance);
    CHECK_SMALL(worst_error(field, line_current_field, NULL), 1e-7);
    CHECK(report->conductors[0].r == 0 && report->conductors[0].electrode == 0);
    CHECK_NEAR(report->inductance[0], l, 1e-7 * l);
    double u[3];
    field_at((double[]){1, 0, 0}, u, field);
    CHECK_NEAR(2 * PI * u[1], report->conductors[0].current, 1e-7);
    CHECK_NEAR(report->conductors[0].flux, 5 * l, 5e-7 * l);
    CHECK_NEAR(report->energy, 12.5 * l, 25e-7 * l);
}

/* Between two endless tubes, |u_z| is the inner one's current per length, which here is 1. */
static void a_long_solenoid_has_its_inductance(void) {
    const axiscm_report *report = report_of(pose(MAGNETIC COAXIAL OPEN_ENDS "current 1 1  2"));
    REQUIRE(report && report->conductor_count == 1);
    CHECK_NEAR(report->inductance[0], 8 * PI / 2, 1e-6);
    CHECK_NEAR(report->conductors[0].flux, 8 * PI, 1e-6);
    CHECK_NEAR(report->energy, 8 * PI, 1e-6);
}

#define TWO_RINGS                                                                                  \
    "outline 0.2 0  2 0  2 2  0.2 2\nhole 0.7 0.4  1.3 0.4  1.3 0.8  0.7 0.8\n"                    \
    "hole 0.8 1.2  1.2 1.2  1.2 1.6  0.8 1.6\ntolerance 1e-3\n"

/* Each matrix is symmetric, maps the drives to what they cause, and holds the energy. */
static void check_matrix(const axiscm_report *report) {
    REQUIRE(report && report->conductor_count == 3);
    const bool electric = report->kind == AXISCM_ELECTRIC;
    const double *matrix = electric ? report->capacitance : report->inductance;
    const axiscm_conductor *c = report->conductors;
    double energy = 0;
    for (int i = 0; i < 3; i++) {
        double response = 0, row = 0;
        for (int j = 0; j < 3; j++) {
            CHECK_NEAR(matrix[3 * i + j], matrix[3 * j + i], 1e-12 * matrix[4 * i]);
            CHECK(i == j ? matrix[3 * i + j] > 0 : !electric || matrix[3 * i + j] < 0);
            response += matrix[3 * i + j] * (electric ? c[j].potential : c[j].current);
            row += matrix[3 * i + j];
        }
        CHECK_NEAR(electric ? c[i].charge : c[i].flux, response, 1e-3 * fabs(response));
        CHECK(!electric || fabs(row) < 1e-10 * matrix[4 * i]);
        energy += (c[i].potential * c[i].charge + c[i].current * c[i].flux) / 2;
    }
    CHECK_NEAR(report->energy, energy, 2e-3 * energy);
}

static void check_matrices_of_both_methods(const char *text) {
    const axiscm_report *a = report_of(pose("%s\nmethod field", text));
    const axiscm_report *b = report_of(pose("%s\nmethod potential", text));
    check_matrix(a);
    check_matrix(b);
    REQUIRE(a && b);
    const double *first = a->capacitance ? a->capacitance : a->inductance;
    const double *second = b->capacitance ? b->capacitance : b->inductance;
    for (int i = 0; i < 9; i++)
        CHECK_NEAR(second[i], first[i], 2e-3 * sqrt(first[i / 3 * 4] * first[i % 3 * 4]));
}

static void the_matrices_are_symmetric_hold_the_energy_and_agree(void) {
    check_matrices_of_both_methods(ELECTRIC TWO_RINGS "potential 1 0.4 2\ncharge 1 1.2 -9");
    check_matrices_of_both_methods(MAGNETIC TWO_RINGS
                                   "current 1 0.4 2\naxial_current 3\ncurrent 1 1.2 -1");
}

/* The mean over theta of a component of axiscm_eval_wall, integrated along a conductor: with the
 * weight 2 pi r for the normal component. Powers of distance^(1/3) at each end become smooth. */
static double along_conductor(const axiscm_field *field, int conductor, int component) {
    const axiscm_report *report = axiscm_field_report(field);
    double point[GAUSS_POINTS], weight[GAUSS_POINTS], sum = 0;
    gauss_rule(point, weight);
    for (int side = 0; side < report->side_count; side++) {
        const axiscm_segment s = report->sides[side].segment;
        for (int i = 0; report->sides[side].conductor == conductor && i < 8 * GAUSS_POINTS; i++) {
            const double t = point[i / 8], along = i % 2 ? 1 - t * t * t / 2 : t * t * t / 2;
            const double length = weight[i / 8] * 1.5 * t * t * hypot(s.r1 - s.r0, s.z1 - s.z0);
            double u[3];
            CHECK(axiscm_eval_wall(field, side, along, (i >> 1) * PI / 2, u) == AXISCM_OK);
            sum += length * u[component] / 4 *
                   (component == 0 ? 2 * PI * (s.r0 + along * (s.r1 - s.r0)) : 1);
        }
    }
    return sum;
}

static void the_charges_obey_gauss_law(void) {
    const axiscm_problem problem =
        pose(ELECTRIC RING_IN_CAN "potential 0.8 0.7  1 + z + x\ndiv 1 + x\ntolerance 1e-4");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const axiscm_report *report = axiscm_field_report(field);
    const axiscm_conductor *c = report->conductors;
    REQUIRE(report->conductor_count == 2);
    for (int i = 0; i < 2; i++)
        CHECK_NEAR(along_conductor(field, i, 0), c[i].charge, 1e-4 * fabs(c[0].charge));
    CHECK_NEAR(c[0].charge + c[1].charge, -(8 - 0.32) * PI, 1e-4 * fabs(c[0].charge));
}

/* The report only repeats a given charge, so it is measured on the wall. */
static void a_floating_conductor_holds_its_charge(void) {
    const axiscm_problem problem = pose(ELECTRIC RING_IN_CAN "charge 0.8 0.7  3\ntolerance 1e-3");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const axiscm_report *report = axiscm_field_report(field);
    const int ring = driven_by(report, 0);
    CHECK_NEAR(along_conductor(field, ring, 0), 3, 3e-3);
    CHECK_NEAR(along_conductor(field, ring, 0), report->conductors[ring].charge, 3e-3);
    CHECK_NEAR(potential_at(field, (double[]){0, 1, 1.1}), report->conductors[ring].potential,
               1e-3 * report->rms);
}

/* The flux of u through the disk that the ring of RING_IN_CAN bounds. */
static double flux_through_ring(const axiscm_field *field) {
    double point[GAUSS_POINTS], weight[GAUSS_POINTS], sum = 0, u[3];
    gauss_rule(point, weight);
    for (int i = 0; i < 2 * GAUSS_POINTS; i++) {
        const double r = 0.8 * point[i / 2];
        CHECK(axiscm_eval(field, (double[]){i % 2 ? r : -r, 0, 0.9}, u) == AXISCM_OK);
        sum += 0.8 * weight[i / 2] * PI * r * u[2];
    }
    return sum;
}

/* The domain is on a side's left, so a hole's sides run clockwise in (r, z): around +theta. */
static void the_currents_obey_amperes_law(void) {
    const axiscm_problem problem =
        pose(MAGNETIC RING_IN_CAN "current 0.8 0.7  5\ncurl_theta r\ntolerance 1e-4");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const double flux = flux_through_ring(field);
    CHECK(flux > 0);
    CHECK_NEAR(axiscm_field_report(field)->conductors[0].flux, flux, 1e-4 * flux);
    CHECK_NEAR(along_conductor(field, 0, 1), 5, 5e-4);
    CHECK_NEAR(along_conductor(field, 0, 1), axiscm_field_report(field)->conductors[0].current,
               5e-4);
}

static void a_ring_without_an_electrode_links_no_flux(void) {
    const axiscm_problem problem = pose(MAGNETIC RING_IN_CAN "curl_theta r\ntolerance 1e-3");
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    const axiscm_report *report = axiscm_field_report(field);
    CHECK_SMALL(flux_through_ring(field), 2e-3 * report->rms);
    CHECK_NEAR(flux_through_ring(field), report->conductors[0].flux, 2e-3 * report->rms);
    CHECK(report->conductors[0].electrode == -1 && report->conductors[0].current < -report->rms);
    CHECK_NEAR(along_conductor(field, 0, 1), report->conductors[0].current, 2e-3 * report->rms);
}

/* The conductor at `point` is given first a potential, and then the charge that it took. */
static void check_twins(const char *point, const char *other) {
    const char *const format = ELECTRIC RING_IN_CAN "div 1 + x\norder 3\nsize 0.6\n"
                                                    "%s %s  %.17g\npotential %s  -1";
    const axiscm_problem fixed = pose(format, "potential", point, 2.0, other);
    const axiscm_field *reference = solved(&fixed);
    REQUIRE(reference);
    const axiscm_report *report = axiscm_field_report(reference);
    const int i = driven_by(report, 0);
    const axiscm_problem floating =
        pose(format, "charge", point, report->conductors[i].charge, other);
    const axiscm_field *field = solved(&floating);
    REQUIRE(field);
    const double x[3] = {0.3, 0.2, 1};
    CHECK_SMALL(worst_difference(field, reference), 1e-9);
    CHECK_NEAR(axiscm_field_report(field)->conductors[i].potential, 2, 1e-9);
    CHECK_NEAR(potential_at(field, x), potential_at(reference, x), 1e-9);
}

static void a_floating_conductor_matches_its_twin(void) {
    check_twins("0.8 0.7", "2 0");
    check_twins("2 0", "0.8 0.7");
}

/* A current in the plane's mirror image flows the same way around, and the opposite way in z. */
static void half_a_domain_gives_the_whole_field(void) {
    const char *const whole =
        "outline 0 -1  2 -1  2 1  0 1\nhole 0.8 -0.3  1.2 -0.3  1.2 0.3  0.8 0.3";
    const char *const half = "outline 0 0  0.8 0  0.8 0.3  1.2 0.3  1.2 0  2 0  2 1  0 1\n"
                             "symmetry 0 0 0.8 0\nsymmetry 1.2 0 2 0";
    const char *const formats[] = {
        ELECTRIC "%s\ntolerance 1e-3\ndiv 1 + x*z^2\npotential 1 0.3  2 + y # %d",
        ELECTRIC "%s\ntolerance 1e-3\ndiv 1 + x*z^2\ncharge 1 0.3  %d",
        MAGNETIC "%s\ntolerance 1e-3\ncurl_theta r\ncurl_x 1 + x\ncurl_z -z\ncurrent 1 0.3  %d",
        MAGNETIC "%s\ntolerance 1e-3\ncurl_theta r\ndiv z # %d"};
    for (int i = 0; i < 4; i++) {
        const axiscm_problem problems[2] = {pose(formats[i], half, 3), pose(formats[i], whole, 6)};
        const axiscm_field *field = solved(&problems[0]), *reference = solved(&problems[1]);
        if (!CHECK_SMALL(worst_difference(field, reference), 2e-3))
            puts(formats[i]);
        REQUIRE(field && reference);
        const double energy = axiscm_field_report(reference)->energy;
        CHECK_NEAR(2 * axiscm_field_report(field)->energy, energy, 4e-3 * energy);
    }
}

/* Harmonic, in modes 0 to 3. */
static dual harmonic(const double point[3]) {
    dual x[3];
    coordinates(point, x);
    const dual xx = times(x[0], x[0]), yy = times(x[1], x[1]), zz = times(x[2], x[2]);
    const dual low = plus(blend(2, zz, -1, plus(xx, yy)), times(x[1], affine(1, x[2], 1)));
    return plus(plus(low, times(times(x[0], x[1]), x[2])), times(x[0], blend(1, xx, -3, yy)));
}

static double harmonic_profile(const double x[3], void *user) {
    (void)user;
    return harmonic(x).value;
}

static void check_harmonic(const char *outline, double tolerance, int order) {
    axiscm_problem problem = pose(ELECTRIC "%s", outline);
    const double *hole = problem.hole_count ? problem.holes[0].rz : problem.outline.rz;
    const axiscm_electrode walls[2] = {
        {1, 0, AXISCM_POTENTIAL, 7, harmonic_profile, NULL},
        {hole[0], hole[1], AXISCM_POTENTIAL, 7, harmonic_profile, NULL}};
    problem.electrodes = walls;
    problem.electrode_count = 1 + problem.hole_count;
    problem.tolerance = tolerance;
    problem.order = order;
    problem.uniform = order > 0;
    /* The potential method integrates its corner terms only as well as the order needs. */
    problem.no_complement = order > 0 && problem.method == AXISCM_POTENTIAL_METHOD;
    const axiscm_field *field = solved(&problem);
    REQUIRE(field && axiscm_field_report(field)->has_potential);
    const int failed = checks_failed;
    probes at;
    place_probes(field, &at);
    for (int i = 0; i < at.count && checks_failed == failed; i++) {
        const dual v = harmonic(at.x[i]);
        double found;
        CHECK_SMALL(error_at(field, at.x[i], (double[]){-v.d[0], -v.d[1], -v.d[2]}), tolerance);
        CHECK(axiscm_eval_potential(field, at.x[i], &found) == AXISCM_OK);
        CHECK_NEAR(found, 7 + v.value, axiscm_field_report(field)->rms * tolerance);
    }
    if (checks_failed > failed)
        printf("%s, order %d\n", outline, order);
}

static void profiles_give_harmonic_polynomials(void) {
    const char *const outlines[] = {"outline 0 0  1 0  1.5 1  0 1",
                                    "outline 0 0.6  1 0  1 1  0 1.7",
                                    "outline 0 0.8  0.2 0  1 0  1 1.5  0 1",
                                    "outline 0.5 0  1 0  1.5 0.9  0.9 0.6  0.4 1",
                                    "outline 0 0  1 0  1.001 0.5  1 1  0 1.001",
                                    "outline 0 0  1 0  1 0.5  0.3 0.501  1 0.502  1 1  0 1",
                                    RING_IN_CAN};
    for (size_t i = 0; i < sizeof outlines / sizeof *outlines; i++) {
        if (!strstr(outlines[i], "hole")) /* a ring's own field is no polynomial */
            check_harmonic(outlines[i], 1e-8, 3);
        check_harmonic(outlines[i], 1e-4, 0);
    }
}

/* The field falls to zero toward any corner that juts out of the domain, however slightly. */
static void a_corner_that_is_all_but_flat_has_no_field(void) {
    const axiscm_problem problem =
        pose(ELECTRIC "outline 0 0  1 0  1.01 0.5  1 1  0 1.001\ndiv 1 + x\ntolerance 1e-3");
    const axiscm_field *field = solved(&problem);
    CHECK_SMALL(error_at(field, (double[]){1.01, 0, 0.5}, (double[]){0, 0, 0}), 1e-3);
    CHECK_SMALL(error_at(field, (double[]){0, 0, 1.001}, (double[]){0, 0, 0}), 1e-3);
}

#define EVEN_POTENTIAL "x + x*y + 2*z^2 - r^2"

static void even_field(const double x[3], double u[3], const void *user) {
    (void)user;
    u[0] = 2 * x[0] - 1 - x[1];
    u[1] = 2 * x[1] - x[0];
    u[2] = -4 * x[2];
}

static void a_profile_meets_a_symmetry_wall_at_any_angle(void) {
    const char *const outlines[] = {"0 0  1 0  0.5 1  0 1",
                                    "0 0  1 0  1 1  0 1",
                                    "0 0  1 0  1.001 1  0 1",
                                    "0 0  1 0  1.5 1  0 1",
                                    "0 0  1 0  2 0  2 1  0 1",
                                    "0 0  1 0  1 -1  2 -1  2 1  0 1",
                                    "0 0  1 0  0.5 -0.5  2 -1  2 1  0 1"};
    for (size_t i = 0; i < sizeof outlines / sizeof *outlines; i++) {
        const axiscm_problem problem =
            pose(ELECTRIC "outline %s\nsymmetry 0 0 1 0\ntolerance 1e-4\n"
                          "potential 0 1  " EVEN_POTENTIAL,
                 outlines[i]);
        if (!CHECK_SMALL(worst_error(solved(&problem), even_field, NULL), 1e-4))
            puts(outlines[i]);
    }
}

/* The potential's modes are summed in groups, and these are beyond the first. */
static void a_profile_of_high_modes_is_the_walls_potential(void) {
    const axiscm_problem problem =
        pose(ELECTRIC CAN "potential 1 0  r^2 * (cos(17*theta) + z * sin(19*theta))\n"
                          "order 3\nsize 0.5\nmodes 19");
    const axiscm_field *field = solved(&problem);
    for (int theta = 0; theta < 6; theta++)
        CHECK_NEAR(potential_at(field, (double[]){cos(theta), sin(theta), 0.3}),
                   cos(17 * theta) + 0.3 * sin(19 * theta), 1e-9);
}

/* The equations are the same, so only the walls' conditions tell the two kinds apart. */
static void symmetry_walls_turn_one_kind_into_the_other(void) {
    const char *const format = "%soutline 0 0.5  0.5 0  1 0  1 1  0 1\norder 3\n%s\n%s";
    const char *const walls =
        "symmetry 0 0.5 0.5 0\nsymmetry 0.5 0 1 0\nsymmetry 1 0 1 1\nsymmetry 1 1 0 1";
    const char *const kinds[] = {ELECTRIC, MAGNETIC};
    for (int i = 0; i < 2; i++) {
        const axiscm_problem plain = pose(format, kinds[i], "div x*z\ncurl_theta r", "");
        const axiscm_problem swapped = pose(format, kinds[1 - i], "div x*z\ncurl_theta r", walls);
        CHECK_SMALL(worst_difference(solved(&swapped), solved(&plain)), 1e-9);
    }
}

static void the_wall_field_has_its_three_components(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, FRUSTUM, 0, 1, 0, 0};
        axiscm_problem problem = problem_of(&m);
        problem.order = order_for_degree(6);
        /* Only so does the potential method reproduce a polynomial: see test_convergence.c. */
        m.first_mode = problem.no_complement = problem.method == AXISCM_POTENTIAL_METHOD;
        problem.uniform = 1;
        const axiscm_field *field = solved(&problem);
        REQUIRE(field && axiscm_field_report(field)->side_count == 4);
        for (int side = 0; side < 4; side++) {
            const axiscm_segment s = axiscm_field_report(field)->sides[side].segment;
            const double dr = s.r1 - s.r0, dz = s.z1 - s.z0, r = s.r0 + 0.3 * dr;
            double u[3], v[3];
            manufactured_field((double[]){0, r, s.z0 + 0.3 * dz}, v, &m);
            CHECK(axiscm_eval_wall(field, side, 0.3, PI / 2, u) == AXISCM_OK);
            CHECK_NEAR(u[0], (dr * v[2] - dz * v[1]) / hypot(dr, dz), 1e-9);
            CHECK_NEAR(u[1], (dr * v[1] + dz * v[2]) / hypot(dr, dz), 1e-9);
            CHECK_NEAR(u[2], -v[0], 1e-9);
        }
    }
}

int main(void) {
    RUN_BOTH(a_coaxial_line_has_its_capacitance);
    RUN_BOTH(a_coaxial_line_has_its_inductance);
    RUN_BOTH(a_long_solenoid_has_its_inductance);
    RUN(the_matrices_are_symmetric_hold_the_energy_and_agree);
    RUN_BOTH(the_charges_obey_gauss_law);
    RUN_BOTH(a_floating_conductor_holds_its_charge);
    RUN_BOTH(the_currents_obey_amperes_law);
    RUN_BOTH(a_ring_without_an_electrode_links_no_flux);
    RUN_BOTH(a_floating_conductor_matches_its_twin);
    RUN_BOTH(half_a_domain_gives_the_whole_field);
    RUN_BOTH(profiles_give_harmonic_polynomials);
    RUN_BOTH(a_corner_that_is_all_but_flat_has_no_field);
    RUN_BOTH(a_profile_meets_a_symmetry_wall_at_any_angle);
    RUN_BY(AXISCM_FIELD_METHOD, a_profile_of_high_modes_is_the_walls_potential);
    RUN_BOTH(symmetry_walls_turn_one_kind_into_the_other);
    RUN_BOTH(the_wall_field_has_its_three_components);
    return finish();
}
