/* Electrodes whose potential has a kink or a step. */
#include "tests/support/check.h"
#include "tests/support/fields.h"

/* The potential on the side of CAN rises linearly to 1 at z = PEAK, and falls again. */
#define PEAK 0.37
#define ROOF "potential 1 0.9  min(z / 0.37, (1 - z) / 0.63)\n"

/* exp(-x) I_n(x), by the trapezoid rule on its integral. */
static double scaled_bessel(int n, double x) {
    enum { STEPS = 200 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double t = PI * (i + 0.5) / STEPS;
        sum += exp(x * (cos(t) - 1)) * cos(n * t);
    }
    return sum / STEPS;
}

/* V = sum of b_n sin(k z) I_0(k r) / I_0(k), with k = n pi. */
static void roof_field(double r, double z, double u[3]) {
    u[0] = u[1] = u[2] = 0;
    for (int n = 1; n * PI * (1 - r) < 16; n++) {
        const double k = n * PI, b = 2 * sin(k * PEAK) / (k * k * PEAK * (1 - PEAK));
        const double size = -b * k * exp(k * (r - 1)) / scaled_bessel(0, k);
        u[0] += size * scaled_bessel(1, k * r) * sin(k * z);
        u[2] += size * scaled_bessel(0, k * r) * cos(k * z);
    }
}

static void check_roof(const char *outline) {
    const axiscm_problem problem = pose(ELECTRIC "%s" ROOF "tolerance 1e-5", outline);
    const axiscm_field *field = solved(&problem);
    const double points[][2] = {{0, 0.2}, {0.6, 0.9}, {0.97, 0.4}, {0.997, PEAK}, {0.99, 0.002}};
    double u[3], nearer[3];
    for (int i = 0; i < 5; i++) {
        roof_field(points[i][0], points[i][1], u);
        CHECK_SMALL(error_at(field, (double[]){points[i][0], 0, points[i][1]}, u), 1e-5);
    }
    /* The normal field grows like the slope's jump / pi times log(1 / distance). */
    field_at((double[]){1 - 1e-7, 0, PEAK}, u, field);
    field_at((double[]){1 - 1e-8, 0, PEAK}, nearer, field);
    CHECK_NEAR(u[0] - nearer[0], log(10) / (PI * PEAK * (1 - PEAK)), 2e-5 * length_of(nearer));
}

static void a_marked_kink_has_its_field(void) {
    check_roof("outline 0 0  1 0  1 0.37  1 1  0 1\n");
}

static void an_unmarked_kink_is_found(void) {
    check_roof(CAN);
}

/* V = 1 - r on the floor is a cone, whose field on the axis grows like log(1 / z). */
static void a_kink_on_the_axis_has_its_logarithm(void) {
    const axiscm_problem problem =
        pose(ELECTRIC CAN "potential 1 0  (1 - r) * (1 - z)\ntolerance 1e-5");
    const axiscm_field *field = solved(&problem);
    double u[3], nearer[3];
    field_at((double[]){0, 0, 1e-7}, u, field);
    field_at((double[]){0, 0, 1e-8}, nearer, field);
    CHECK_NEAR(nearer[2] - u[2], log(10), 2e-5 * length_of(nearer));
}

static void a_step_is_refused_with_its_place_and_a_remedy(void) {
    axiscm_problem problem = pose(ELECTRIC CAN "potential 1 0  z * (1 - z) * step(z - 0.375)");
    for (int method = AXISCM_AUTOMATIC; method <= AXISCM_POTENTIAL_METHOD; method++) {
        problem.method = (axiscm_method)method;
        CHECK(status_of(&problem) == AXISCM_BAD_INPUT);
        CHECK_SAYS(shared_arena()->message, "r = 1, z = 0.375");
        CHECK_SAYS(shared_arena()->message, "gap");
    }
}

static void a_step_around_the_axis_is_refused(void) {
    const axiscm_problem problem =
        pose(ELECTRIC CAN "potential 1 0  r * z * (1 - z) * step(y - x)");
    CHECK(status_of(&problem) == AXISCM_BAD_INPUT);
    const char *message = shared_arena()->message;
    CHECK(strstr(message, "theta at 45 degrees") || strstr(message, "theta at 225 degrees"));
}

int main(void) {
    RUN(a_marked_kink_has_its_field);
    RUN(an_unmarked_kink_is_found);
    RUN(a_kink_on_the_axis_has_its_logarithm);
    RUN(a_step_is_refused_with_its_place_and_a_remedy);
    RUN(a_step_around_the_axis_is_refused);
    return finish();
}
