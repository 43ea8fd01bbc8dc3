/* Point charges. */
#include "tests/support/methods.h"

static void check_charge_is_kept(axiscm_field *field, axiscm_problem *problem, double r, double z) {
    const double x[3] = {0.6 * r, 0.8 * r, z}, charge = 3;
    problem->particles = (axiscm_particles){.x = x, .charge = &charge, .count = 1};
    REQUIRE(axiscm_resolve(shared_arena(), field, problem) == AXISCM_OK);
    const axiscm_conductor *c = axiscm_field_report(field)->conductors;
    CHECK_NEAR(c[0].charge + c[1].charge, -charge, 1e-11);
    /* By reciprocity, the plate z = 1 takes the share z of it. */
    CHECK_NEAR(c[c[0].z > 0 ? 0 : 1].charge, -charge * z, 1e-9);
}

static void no_charge_is_lost_on_the_axis_a_node_a_side_or_a_wall(void) {
    axiscm_problem problem = pose(ELECTRIC CAN "symmetry 1 0 1 1\norder 3\nsize 0.5\nmodes 1");
    problem.uniform = problem.reusable = 1;
    axiscm_field *field = solved(&problem);
    REQUIRE(field && axiscm_field_report(field)->conductor_count == 2);
    const axiscm_mesh mesh = axiscm_field_report(field)->mesh;
    for (int i = 0; i < 3 * mesh.triangle_count; i++) {
        const double *a = mesh.rz + 2 * mesh.triangles[i];
        const double *b = mesh.rz + 2 * mesh.triangles[i - i % 3 + (i + 1) % 3];
        check_charge_is_kept(field, &problem, a[0], a[1]);
        check_charge_is_kept(field, &problem, (a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
    }
    check_charge_is_kept(field, &problem, 1e-300, 0.3);
    check_charge_is_kept(field, &problem, 1 + 3e-16, 0.3);
}

/* Every third particle is outside, and the others are in `kept` too. The first few are on walls,
 * on the axis and on the edge, or miss them narrowly. */
enum { SWARM = 4500, KEPT = SWARM / 3 * 2 };
static double swarm[SWARM][3], charges[SWARM], kept[KEPT][3], kept_charges[KEPT];

static void fill_swarm(void) {
    static const double close[][3] = {{2 + 1e-9, 0, 0.5}, {2, 0, 0.5}, {0, 0, 2},
                                      {0, 0, -1e-9},      {0, 1, 1},   {1.5, 0, 1},
                                      {1e300, 1e300, 1},  {0, 0, 0.5}, {1 + 3e-16, 0, 1.5}};
    uint64_t seed = 1;
    for (int i = 0, k = 0; i < SWARM; i++) {
        const double r = (i % 3 ? 0 : 1.01) + 0.3 * uniform(&seed), theta = 7 * uniform(&seed);
        const double x[3] = {r * cos(theta), r * sin(theta), 1.1 + 0.2 * uniform(&seed)};
        memcpy(swarm[i], i < 9 ? close[i] : x, sizeof x);
        charges[i] = uniform(&seed);
        if (i % 3) {
            memcpy(kept[k], swarm[i], sizeof x);
            kept_charges[k++] = charges[i];
        }
    }
}

static void check_and_spoil_flags(unsigned char flags[SWARM]) {
    int wrong = 0;
    for (int i = 0; i < SWARM; i++)
        wrong += flags[i] != (i % 3 ? AXISCM_OK : AXISCM_OUTSIDE);
    CHECK(wrong == 0);
    memset(flags, 99, SWARM);
}

static void flagged_particles_are_as_if_they_were_not_there(void) {
    static unsigned char flags[SWARM];
    axiscm_problem without = pose(ELECTRIC TOP_HAT "order 3\nsize 0.4\nmodes 3");
    fill_swarm();
    without.reusable = 1;
    without.particles = (axiscm_particles){kept[0], kept_charges, KEPT, 0.3, NULL};
    axiscm_problem with = without;
    with.particles = (axiscm_particles){swarm[0], charges, SWARM, 0.3, flags};
    axiscm_field *wanted = solved(&without), *field = solved(&with);
    REQUIRE(wanted && field);
    const axiscm_report *report = axiscm_field_report(field);
    const double estimate = axiscm_field_report(wanted)->estimate;
    check_and_spoil_flags(flags);
    CHECK_SMALL(worst_difference(field, wanted), 1e-11);
    CHECK_NEAR(report->estimate, estimate, 1e-9 * estimate);

    CHECK(axiscm_resolve(shared_arena(), field, &with) == AXISCM_OK);
    check_and_spoil_flags(flags);
    CHECK_SMALL(bulk_difference(field, wanted), 1e-11);
    const axiscm_status status = axiscm_assess(shared_arena(), field, &with);
    CHECK(status <= AXISCM_INACCURATE && status == axiscm_assess(shared_arena(), wanted, &without));
    check_and_spoil_flags(flags);
    CHECK_NEAR(report->estimate, axiscm_field_report(wanted)->estimate, 1e-9 * estimate);

    swarm[SWARM - 1][1] = NAN;
    CHECK(axiscm_resolve(shared_arena(), field, &with) == AXISCM_BAD_INPUT);
    CHECK_SAYS(shared_arena()->message, "NaN");
    with.particles.flags = NULL;
    CHECK(axiscm_resolve(shared_arena(), field, &with) == AXISCM_BAD_INPUT);
    CHECK_SAYS(shared_arena()->message, "outside");
}

/* A magnetic field has no net source, and a lost particle must not count as one. */
static void a_flagged_particle_has_no_charge(void) {
    const double x[] = {0, 0, 1.5, 0, 0, 0.3, 0, 0, 0.6}, charge[] = {5, 1, -1};
    unsigned char flags[3];
    axiscm_problem problem = pose(MAGNETIC CAN "tolerance 1e-2");
    problem.particles = (axiscm_particles){.x = x, .charge = charge, .count = 3, .flags = flags};
    CHECK(status_of(&problem) == AXISCM_OK);
    CHECK(flags[0] == AXISCM_OUTSIDE && flags[1] == AXISCM_OK && flags[2] == AXISCM_OK);

    problem.particles.count = 1;
    const axiscm_field *field = solved(&problem);
    CHECK(field && axiscm_field_report(field)->rms == 0);
}

/* exp(-x) I_m(x), by its power series. */
static double bessel_i(int m, double x) {
    double term = exp(-x), sum = 0;
    for (int j = 1; j <= m; j++)
        term *= x / (2 * j);
    for (int j = 1; term > 1e-17 * sum; j++) {
        sum += term;
        term *= x * x / (4.0 * j * (j + m));
    }
    return sum;
}

/* exp(x) K_m(x), the integral of exp(x - x cosh t) cosh(m t), by the trapezoidal rule. */
static double bessel_k(int m, double x) {
    double sum = 0.5, term = 1;
    for (int j = 1; term > 1e-17 * sum; j++) {
        term = exp(x - x * cosh(0.04 * j)) * cosh(0.04 * j * m);
        sum += term;
    }
    return 0.04 * sum;
}

/* The field of a unit charge at (a, 0, b) in the grounded unit can, at r > a. With k = n pi,
 *
 *   V = 1/pi sum over n >= 1 and all m of  sin(k b) sin(k z) cos(m theta)
 *                                          I_m(k a) (K_m(k r) - I_m(k r) K_m(k) / I_m(k)). */
static void bessel_series(double a, double b, const double point[3], double u[3]) {
    const double r = point[0], theta = point[1], z = point[2];
    u[0] = u[1] = u[2] = 0;
    for (int n = 1; n * PI * (r - a) < 17; n++) {
        for (int m = 0; pow(a / r, m) > 1e-7; m++) {
            const double k = n * PI, x = k * r;
            const double image = exp(2 * (x - k)) * bessel_k(m, k) / bessel_i(m, k);
            const double f = bessel_k(m, x) - image * bessel_i(m, x);
            const double slope = m / r * f - k * (bessel_k(m + 1, x) + image * bessel_i(m + 1, x));
            const double c = (m ? 2 : 1) / PI * sin(k * b) * bessel_i(m, k * a) * exp(k * a - x);
            u[0] -= c * slope * sin(k * z) * cos(m * theta);
            u[1] += c * f * sin(k * z) * m / r * sin(m * theta);
            u[2] -= c * f * k * cos(k * z) * cos(m * theta);
        }
    }
}

/* The field's norm is infinite, so errors are measured against the field at the distance 1/2. */
static void check_against_series(const char *settings, double a, double bound) {
    const double b = 0.43;
    const axiscm_problem problem = pose(ELECTRIC CAN "particle %g 0 %g  1\n%s", a, b, settings);
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    for (int i = 0; i < 12; i++) {
        const double r = fmin(a + 0.21 + 0.08 * i, 1);
        const double point[3] = {r, i * i * 0.4, fmod(b + 0.29 * i, 1)};
        double u[3], wanted[3];
        bessel_series(a, b, point, wanted);
        CHECK(axiscm_eval_cylindrical(field, point, u) == AXISCM_OK);
        if (!CHECK_SMALL(distance_between(u, wanted) / fmax(length_of(wanted), 1 / PI), bound))
            printf("a = %g, r = %g, z = %g, %s\n", a, r, point[2], settings);
    }
}

static void a_point_charge_matches_the_bessel_series_on_a_fixed_mesh(void) {
    check_against_series("order 6\nsize 0.1", 0, 1e-4);
    check_against_series("order 6\nsize 0.1\nmodes 16", 0.17, 1e-4);
}

static void a_point_charge_meets_the_tolerance_beyond_the_clearance(void) {
    check_against_series("tolerance 1e-5", 0, 1e-5);
    check_against_series("tolerance 1e-2", 0.37, 1e-2);
    check_against_series("tolerance 1e-4", 0.17, 1e-4);
}

int main(void) {
    RUN_BOTH(no_charge_is_lost_on_the_axis_a_node_a_side_or_a_wall);
    RUN_BOTH(flagged_particles_are_as_if_they_were_not_there);
    RUN_BOTH(a_flagged_particle_has_no_charge);
    RUN_BOTH(a_point_charge_matches_the_bessel_series_on_a_fixed_mesh);
    RUN_BOTH(a_point_charge_meets_the_tolerance_beyond_the_clearance);
    return finish();
}
