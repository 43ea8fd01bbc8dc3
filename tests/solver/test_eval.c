/* Arrays of points against single points, and against a plain sum of the basis. */
#include "axiscm_impl/field/field.h"
#include "tests/support/methods.h"

enum { MOST = 70000 }; /* more than are taken in one round */
static double x[MOST][3], u[MOST][3];
static unsigned char flags[MOST];

/* About half are outside. The first two are on the edge (1, 1) and on the axis. */
static void scatter(int count) {
    uint64_t seed = 1;
    for (int i = 0; i < count; i++) {
        const double r = 2.1 * uniform(&seed), theta = 7 * uniform(&seed);
        x[i][0] = i < 2 ? 1 - i : r * cos(theta);
        x[i][1] = i < 2 ? 0 : r * sin(theta);
        x[i][2] = i < 2 ? 1 : 2.4 * uniform(&seed) - 0.2;
    }
}

/* The series as channels.h defines it, from the scalar basis and libm's sines. */
static void plain_sum(const axm_store *store, const double point[3], double sum[3]) {
    axm_place place;
    const double theta = atan2(point[1], point[0]);
    double v[3] = {0, 0, 0};
    axm_find_cartesian(store, point, 1, &place);
    for (int c = 0; c < store->channels; c++) {
        const double cosine = cos(axm_mode_of(c) * theta), sine = sin(axm_mode_of(c) * theta);
        const double t = c == 0 ? sqrt(0.5) : c % 2 ? cosine : sine;
        const double s = c == 0 ? sqrt(0.5) : c % 2 ? -sine : cosine;
        double a[3];
        axm_store_channels(store, &place.cell, place.lambda, c, 1, a);
        for (int i = 0; i < 3; i++)
            v[i] += a[i] * (i == 1 ? s : t) / sqrt(PI);
    }
    sum[0] = cos(theta) * v[0] - sin(theta) * v[1];
    sum[1] = sin(theta) * v[0] + cos(theta) * v[1];
    sum[2] = v[2];
}

static int differ(const double a[3], const double b[3]) {
    return !(distance_between(a, b) <= SAME_ARITHMETIC * (1 + length_of(b)));
}

static void check_array(int count, const char *text) {
    const axiscm_problem problem = pose("%s\ndiv x + y*z + exp(x)*y", text);
    const axiscm_field *field = solved(&problem);
    REQUIRE(field);
    scatter(count);
    memset(flags, 99, sizeof flags);
    size_t failures = axiscm_eval_points(field, (size_t)count, x[0], u[0], flags);
    int different = 0;
    for (int i = 0; i < count; i++) {
        double alone[3], wanted[3];
        different += axiscm_eval(field, x[i], alone) != flags[i];
        different += differ(alone, u[i]);
        failures -= flags[i] != AXISCM_OK;
        if (flags[i] == AXISCM_OK && i < 300) {
            plain_sum(field->store, x[i], wanted);
            CHECK_SMALL(distance_between(u[i], wanted), 1e-12 * (1 + length_of(wanted)));
        }
    }
    CHECK(different == 0 && failures == 0);

    failures = axiscm_eval_points(field, (size_t)count, x[0], x[0], NULL);
    for (int i = 0; i < count; i++) {
        different += differ(x[i], u[i]);
        failures -= flags[i] != AXISCM_OK;
    }
    CHECK(different == 0 && failures == 0);
}

static void more_triangles_than_lists_and_more_points_than_a_round(void) {
    check_array(MOST, ELECTRIC TOP_HAT "order 1\nsize 0.08\nmodes 2");
}

static void many_modes(void) {
    check_array(2000, ELECTRIC TOP_HAT "order 4\nsize 0.7\nmodes 11");
}

static void the_highest_order(void) {
    check_array(1000, ELECTRIC CAN "order 16\nsize 2\nmodes 2");
}

static void tips_and_several_edges(void) {
    const char *shape =
        "outline 0 0.6  0.2 0  2 0  2 1  1 1  1.3 2  0 2\norder 3\nsize 0.7\nmodes 3";
    char text[200];
    snprintf(text, sizeof text, ELECTRIC "%s", shape);
    check_array(2000, text);
    snprintf(text, sizeof text, MAGNETIC "%s", shape);
    check_array(2000, text);
}

int main(void) {
    RUN_BOTH(more_triangles_than_lists_and_more_points_than_a_round);
    RUN_BOTH(many_modes);
    RUN_BOTH(the_highest_order);
    RUN_BOTH(tips_and_several_edges);
    return finish();
}
