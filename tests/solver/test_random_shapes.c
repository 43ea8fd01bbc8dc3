/* Random meridians with random sources: each method is within its tolerance of the oracle.
 *
 *   build/tests/solver/test_random_shapes [SEEDS [FIRST]]
 *
 * A seed that fails is printed as a problem file for the tool. */
#include "axiscm_impl/mesh/mesh.h"
#include "tests/support/oracle.h"
#include "tests/support/polygons.h"

#include <stdlib.h>

enum { MODES = 2, POINTS = 60, ORACLE_ORDER = 7, MEMORY = 512 << 20 };

static const double pi = 3.14159265358979323846;
static long seed_count = 8, first_seed = 0;

/* One real mode of the data, in the oracle's form. It is smooth across the axis.
 *   electric   g = r^k (a + b z + c r^2), w = 0
 *   magnetic   g = 0, w = r^k (a r z, b r, c z) */
typedef struct mode {
    axiscm_kind kind;
    int k;
    double phase, a, b, c;
} mode;

static oracle_data data_of(double r, double z, const void *user) {
    const mode *m = user;
    const double rk = pow(r, m->k);
    if (m->kind == AXISCM_ELECTRIC)
        return (oracle_data){.g = rk * (m->a + m->b * z + m->c * r * r)};
    return (oracle_data){.w = {rk * m->a * r * z, rk * m->b * r, rk * m->c * z}};
}

/* Adds the oracle's vector v, at the angle theta, to u. */
static void add_vector(const mode *m, double theta, const double v[3], double u[3]) {
    const double psi = m->k * theta - m->phase;
    u[0] += v[0] * cos(psi);
    u[1] += v[1] * sin(psi);
    u[2] += v[2] * cos(psi);
}

static double charge(const double x[3], void *user) {
    double g = 0;
    for (const mode *m = user; m < (const mode *)user + MODES; m++)
        g += data_of(x[0], x[2], m).g * cos(m->k * x[1] - m->phase);
    return g;
}

static void current(const double x[3], double f[3], void *user) {
    const double r = x[0], z = x[2];
    for (const mode *m = user; m < (const mode *)user + MODES; m++) {
        const double psi = m->k * x[1] - m->phase, rk = pow(r, m->k);
        const double dwz_dr = m->k == 0 ? 0 : m->k * pow(r, m->k - 1) * m->c * z;
        f[0] -= dwz_dr * sin(psi);
        f[1] += (m->a * rk * r - dwz_dr) * cos(psi);
        f[2] += ((m->k + 2) * m->b + m->k * m->a * z) * rk * sin(psi);
    }
}

/* ---- A random problem */

typedef struct trial {
    meridian shape; /* holds the problem */
    mode modes[MODES];
    axiscm_electrode electrodes[MOST_HOLES + 1];
} trial;

/* The integral of r over an anticlockwise polygon. */
static double first_moment(const axiscm_polygon *polygon) {
    double sum = 0;
    for (int i = 0; i < polygon->count; i++) {
        const double *p = polygon->rz + 2 * i, *q = polygon->rz + 2 * ((i + 1) % polygon->count);
        sum += (p[0] + q[0]) * (p[0] * q[1] - q[0] * p[1]) / 6;
    }
    return sum;
}

/* The oracle's magnetic field has the circulations of w, so each circuit is given that current. */
static void drive_circuits(trial *t) {
    axiscm_problem *problem = &t->shape.problem;
    const mode *m = &t->modes[0];
    for (int h = 0; h < problem->hole_count; h++) {
        const axiscm_polygon *hole = &problem->holes[h];
        t->electrodes[problem->electrode_count++] =
            (axiscm_electrode){.r = hole->rz[0],
                               .z = hole->rz[1],
                               .drive = AXISCM_CURRENT,
                               .value = m->a * cos(m->phase) * first_moment(hole)};
    }
    double innermost = INFINITY;
    for (int i = 0; i < problem->outline.count; i++)
        innermost = smaller(innermost, problem->outline.rz[2 * i]);
    if (innermost > 0)
        t->electrodes[problem->electrode_count++] =
            (axiscm_electrode){.drive = AXISCM_AXIAL_CURRENT,
                               .value = -2 * pi * innermost * innermost * m->b * sin(m->phase)};
    problem->electrodes = t->electrodes;
}

/* Eight seeds in a row cover both fields, on and off the axis. Two have holes, which cost more. */
static void make_trial(long seed, uint64_t *state, trial *t) {
    const int with_holes = seed % 8 >= 6;
    const int on_axis = with_holes ? (seed + seed / 8) % 2 == 0 : seed % 8 < 4;
    const int corners = (int)between(state, 5, 9);
    const int holes = with_holes ? (int)between(state, 1, 2.3) : 0;
    random_meridian(state, corners, on_axis, holes, &t->shape);

    axiscm_problem *problem = &t->shape.problem;
    problem->kind = seed % 2 ? AXISCM_MAGNETIC : AXISCM_ELECTRIC;
    problem->tolerance = uniform(state) < 0.5 ? 1e-3 : 1e-4;
    for (int i = 0; i < MODES; i++) {
        mode *m = &t->modes[i];
        m->kind = problem->kind;
        m->k = i == 0 || uniform(state) < 0.6 ? i : (int)between(state, 2, 5);
        m->phase = between(state, 0, 2 * pi);
        m->a = between(state, -1, 1);
        m->b = between(state, -1, 1);
        m->c = between(state, -1, 1);
    }
    problem->source = (axiscm_source){.frame = AXISCM_CYLINDRICAL, .user = t->modes};
    if (problem->kind == AXISCM_ELECTRIC) {
        problem->source.div = charge;
    } else {
        problem->source.curl = current;
        drive_circuits(t);
    }
}

/* ---- The trial as a problem file */

static void print_polygon(const char *word, const axiscm_polygon *polygon) {
    printf("%s", word);
    for (int i = 0; i < polygon->count; i++)
        printf("  %.17g %.17g\n", polygon->rz[2 * i], polygon->rz[2 * i + 1]);
}

static void print_mode(const mode *m) {
    char psi[64];
    const int k = m->k;
    snprintf(psi, sizeof psi, "(%d*theta - %.17g)", k, m->phase);
    if (m->kind == AXISCM_ELECTRIC) {
        printf("div r^%d*(%.17g + %.17g*z + %.17g*r^2)*cos%s\n", k, m->a, m->b, m->c, psi);
        return;
    }
    if (k > 0) {
        printf("curl_r %.17g*r^%d*z*sin%s\n", -k * m->c, k - 1, psi);
        printf("curl_theta %.17g*r^%d*z*cos%s\n", -k * m->c, k - 1, psi);
    }
    printf("curl_theta %.17g*r^%d*cos%s\n", m->a, k + 1, psi);
    printf("curl_z (%.17g + %.17g*z)*r^%d*sin%s\n", (k + 2) * m->b, k * m->a, k, psi);
}

static void print_trial(long seed, const trial *t) {
    const axiscm_problem *problem = &t->shape.problem;
    printf("# seed %ld\nfield %s\ntolerance %g\n", seed,
           problem->kind == AXISCM_ELECTRIC ? "electric" : "magnetic", problem->tolerance);
    printf("method %s\n", problem->method == AXISCM_FIELD_METHOD ? "field" : "potential");
    print_polygon("outline", &problem->outline);
    for (int h = 0; h < problem->hole_count; h++)
        print_polygon("hole", &problem->holes[h]);
    for (int i = 0; i < MODES; i++)
        print_mode(&t->modes[i]);
    for (int i = 0; i < problem->electrode_count; i++) {
        const axiscm_electrode *e = &problem->electrodes[i];
        if (e->drive == AXISCM_CURRENT)
            printf("current %.17g %.17g %.17g\n", e->r, e->z, e->value);
        else
            printf("axial_current %.17g\n", e->value);
    }
}

/* ---- The comparison */

typedef struct probe {
    double point[3]; /* (r, theta, z) */
    double truth[3];
} probe;

static int is_inside(const axiscm_problem *problem, double r, double z) {
    for (int h = 0; h < problem->hole_count; h++)
        if (polygon_holds(problem->holes[h].rz, problem->holes[h].count, r, z))
            return 0;
    return polygon_holds(problem->outline.rz, problem->outline.count, r, z);
}

/* A point on each side of the outline, be it wall or axis, and the rest all over the meridian. */
static void place_probes(const axiscm_problem *problem, uint64_t *state, probe *probes) {
    const axiscm_polygon *outline = &problem->outline;
    for (int i = 0; i < POINTS; i++) {
        double r, z;
        if (i < outline->count) {
            const double *a = outline->rz + 2 * i,
                         *b = outline->rz + 2 * ((i + 1) % outline->count);
            const double along = between(state, 0.1, 0.9);
            r = a[0] + along * (b[0] - a[0]);
            z = a[1] + along * (b[1] - a[1]);
        } else {
            do {
                r = between(state, 0, 2.5);
                z = between(state, -1, 1);
            } while (!is_inside(problem, r, z));
        }
        probes[i] = (probe){.point = {r, between(state, 0, 2 * pi), z}};
    }
}

/* Fills in the probes' truth and returns its rms, or NaN if the oracle fails. */
static double consult_oracle(const trial *t, probe *probes) {
    double mean_square = 0;
    for (const mode *m = t->modes; m < t->modes + MODES; m++) {
        oracle *solution =
            oracle_solve(&(oracle_problem){&t->shape.problem, m->k, data_of, m, ORACLE_ORDER});
        if (!solution)
            return NAN;
        mean_square += oracle_mean_square(solution, m->phase);
        for (probe *p = probes; p < probes + POINTS; p++) {
            double v[3];
            if (oracle_eval(solution, p->point[0], p->point[2], v))
                add_vector(m, p->point[1], v, p->truth);
            else
                mean_square = NAN;
        }
        oracle_free(solution);
    }
    return sqrt(mean_square);
}

static double length(double x, double y, double z) {
    return sqrt(x * x + y * y + z * z);
}

static int agrees_with_oracle(const axiscm_field *field, const probe *probes, double rms,
                              double tolerance) {
    if (!CHECK_NEAR(axiscm_field_report(field)->rms, rms, tolerance * rms))
        return 0;
    for (const probe *p = probes; p < probes + POINTS; p++) {
        const double *v = p->truth, r = p->point[0], theta = p->point[1];
        double u[3];
        CHECK(axiscm_eval_cylindrical(field, p->point, u) == AXISCM_OK);
        const double error =
            length(u[0] - v[0], u[1] - v[1], u[2] - v[2]) / larger(length(v[0], v[1], v[2]), rms);
        if (!CHECK_SMALL(error, tolerance)) {
            printf("# (u_r, u_theta, u_z) = (%.9g, %.9g, %.9g), off by %.2g\n", v[0], v[1], v[2],
                   error);
            printf("probe %.17g %.17g %.17g\n", r * cos(theta), r * sin(theta), p->point[2]);
            return 0;
        }
    }
    return 1;
}

static void meets_the_tolerance_on_random_shapes(void) {
    void *memory = malloc(MEMORY);
    REQUIRE(memory);
    for (long seed = first_seed; seed < first_seed + seed_count; seed++) {
        uint64_t state = 0x9e3779b97f4a7c15u * (uint64_t)(seed + 1);
        trial t;
        probe probes[POINTS];
        axiscm_problem *problem = &t.shape.problem;
        make_trial(seed, &state, &t);
        place_probes(problem, &state, probes);
        const double rms = consult_oracle(&t, probes);
        for (int method = AXISCM_FIELD_METHOD; method <= AXISCM_POTENTIAL_METHOD; method++) {
            axiscm_arena arena = axiscm_arena_make(memory, MEMORY);
            axiscm_field *field;
            problem->method = (axiscm_method)method;
            const int solved = CHECK(axiscm_solve(&arena, problem, &field) == AXISCM_OK);
            if (!solved)
                printf("# %s\n", arena.message);
            if (!solved || !agrees_with_oracle(field, probes, rms, problem->tolerance))
                print_trial(seed, &t);
        }
    }
    free(memory);
}

int main(int argc, char **argv) {
    if (argc > 1)
        seed_count = strtol(argv[1], NULL, 10);
    if (argc > 2)
        first_seed = strtol(argv[2], NULL, 10);
    RUN(meets_the_tolerance_on_random_shapes);
    return finish();
}
