/* The singular bases: their number, their orthogonality, and the two routes for |k| > 2. */
#include "fixtures.h"

static int basis_count(axiscm_problem problem, int k) {
    axiscm_arena arena = fresh_arena();
    axiscm_mode *mode;
    problem.order = 1;
    if (axiscm_solve_mode(&arena, &problem, k, NULL, &mode) != AXISCM_OK)
        return -1;
    return axiscm_mode_report(mode)->basis_count;
}

/* One for each reentrant edge, and in electric mode 0 one for each tip wider than 130.71 degrees.
 */
static void counts_as_proposition_3(void) {
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        axiscm_problem problem = {.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC};
        for (int k = -2; k <= 3; k++) {
            const int has_tips = !magnetic && k == 0;
            problem.outline = POLYGON(top_hat);
            CHECK(basis_count(problem, k) == 1);
            problem.outline = POLYGON(needle_and_iris);
            CHECK(basis_count(problem, k) == 2 + has_tips);
            for (int wider = 0; wider < 2; wider++) {
                const double aperture = (wider ? 130.72 : 130.70) * PI / 180;
                const double cone[] = {0, 0, 1, 1 / tan(aperture), 1, 1, 0, 1};
                problem.outline = POLYGON(cone);
                CHECK(basis_count(problem, k) == (has_tips && wider));
            }
        }
    }
}

typedef struct products {
    const axiscm_mode *mode;
    double div[2], curl[2];      /* of y with itself */
    double cross[2], regular[2]; /* a_k of the regular part with y, and with itself */
    double load[2];
} products;

static void add_products(const double rz[2], double weight, void *sums) {
    products *p = sums;
    const int k = axiscm_mode_report(p->mode)->k;
    const axiscm_mode_value y = basis_at(p->mode, 0, rz);
    const axiscm_mode_value u = mode_at(p->mode, AXISCM_REGULAR_PART, rz);
    double g[2], f[6];
    some_div(k, rz[0], rz[1], g, NULL);
    some_curl(k, rz[0], rz[1], f, NULL);
    add_product(weight, y.div, y.div, 1, p->div);
    add_product(weight, y.curl, y.curl, 3, p->curl);
    add_product(weight, u.div, y.div, 1, p->cross);
    add_product(weight, u.curl, y.curl, 3, p->cross);
    add_product(weight, u.div, u.div, 1, p->regular);
    add_product(weight, u.curl, u.curl, 3, p->regular);
    add_product(weight, g, y.div, 1, p->load);
    add_product(weight, f, y.curl, 3, p->load);
}

/* The shares of div are from an independent program, to two digits. The other bounds are the
 * error of quadrature in the layers around the edge. */
static void the_basis_is_orthogonal_and_gives_c(void) {
    const double div_share[] = {0.86, 0.59, 0.40, 0.35};
    const axiscm_problem problem = driven_problem(AXISCM_MAGNETIC, POLYGON(top_hat), 4);
    for (int m = 0; m < COUNT(div_share); m++) {
        axiscm_arena arena = fresh_arena();
        axiscm_mode *mode;
        REQUIRE(axiscm_solve_mode(&arena, &problem, m % 2 ? -m : m, NULL, &mode) == AXISCM_OK);
        const axiscm_mode_summary *summary = axiscm_mode_report(mode);
        products p = {.mode = mode};
        integrate(&summary->mesh, add_products, &p);
        const double energy = p.div[0] + p.curl[0];
        const double c[2] = {p.load[0] / energy, p.load[1] / energy};
        CHECK_NEAR(p.div[0] / energy, div_share[m], 0.01);
        CHECK_NEAR(summary->gram[0] / energy, 1, 2e-5);
        CHECK_SMALL(magnitude(p.cross, 2) / sqrt(energy * p.regular[0]), 1e-6);
        CHECK_SMALL(distance(summary->coefficients, c, 2) / magnitude(c, 2), 2e-5);
    }
}

/* y_j - S_j is in H^1, so it stays bounded where S_j does not. So does y_j at the other corners. */
static void each_field_has_its_own_principal_part(void) {
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        axiscm_arena arena = fresh_arena();
        const axiscm_problem problem = {.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC,
                                        .outline = POLYGON(needle_and_iris),
                                        .order = 2};
        axiscm_mode *mode;
        REQUIRE(axiscm_solve_mode(&arena, &problem, -magnetic, NULL, &mode) == AXISCM_OK);
        const axiscm_mode_summary *summary = axiscm_mode_report(mode);
        for (int i = 0; i < summary->basis_count; i++) {
            const axiscm_singularity *s = &summary->singularities[i];
            const double rz[2] = {s->r + (s->r > 0 ? -1e-9 : 1e-9), s->z + 1e-9}, zero[6] = {0};
            axiscm_mode_value principal;
            REQUIRE(axiscm_eval_principal(s, summary->k, rz[0], rz[1], &principal) == AXISCM_OK);
            CHECK(magnitude(principal.u, 6) > 100);
            for (int j = 0; j < summary->basis_count; j++)
                CHECK_SMALL(distance(basis_at(mode, j, rz).u, i == j ? principal.u : zero, 6), 1);
        }
    }
}

/* The parts add up, and the singular one is the sum of C_j y_j. */
static void check_parts(const axiscm_mode *mode, const double rz[2]) {
    const axiscm_mode_summary *summary = axiscm_mode_report(mode);
    axiscm_mode_value sum = mode_at(mode, AXISCM_REGULAR_PART, rz);
    double singular[6] = {0};
    for (int j = 0; j < summary->basis_count; j++) {
        const double *c = summary->coefficients + 2 * j, conjugate[2] = {c[0], -c[1]};
        const axiscm_mode_value y = basis_at(mode, j, rz);
        for (int i = 0; i < 6; i += 2)
            add_product(1, y.u + i, conjugate, 1, singular + i);
    }
    for (int i = 0; i < 6; i++)
        sum.u[i] += singular[i];
    CHECK_SMALL(distance(mode_at(mode, AXISCM_SINGULAR_PART, rz).u, singular, 6), 1e-11);
    CHECK_SMALL(distance(mode_at(mode, AXISCM_TOTAL, rz).u, sum.u, 6), 1e-11);
}

static void orthonormal_on_request(void) {
    static const double ring[] = {1, 0.2, 1.3, 0.2, 1.2, 0.6};
    const axiscm_polygon hole = POLYGON(ring);
    const axiscm_mode_options options = {.orthonormal = 1};
    axiscm_problem problem = driven_problem(AXISCM_ELECTRIC, POLYGON(needle_and_iris), 2);
    problem.holes = &hole;
    problem.hole_count = 1;
    for (int k = 0; k >= -2; k -= 2) {
        axiscm_arena arena = fresh_arena();
        axiscm_mode *plain, *normal;
        REQUIRE(axiscm_solve_mode(&arena, &problem, k, NULL, &plain) == AXISCM_OK);
        REQUIRE(axiscm_solve_mode(&arena, &problem, k, &options, &normal) == AXISCM_OK);
        const int n = axiscm_mode_report(normal)->basis_count;
        CHECK(n == 5 + (k == 0));
        CHECK(fabs(axiscm_mode_report(plain)->gram[n - 2]) > 1e-6);
        for (int i = 0; i < n * n; i++)
            CHECK_NEAR(axiscm_mode_report(normal)->gram[i], i / n == i % n, 1e-11);
        for (int p = 0; p < COUNT(probes); p++) {
            check_parts(plain, probes[p]);
            check_parts(normal, probes[p]);
            CHECK_SMALL(distance(mode_at(plain, AXISCM_SINGULAR_PART, probes[p]).u,
                                 mode_at(normal, AXISCM_SINGULAR_PART, probes[p]).u, 6),
                        1e-10);
        }
    }
}

static void check_routes(const axiscm_problem *problem, int k) {
    const axiscm_mode_options borrow = {.route = AXISCM_MODE_2_BASIS};
    axiscm_arena arena = fresh_arena();
    axiscm_mode *own, *bordered, *two;
    REQUIRE(axiscm_solve_mode(&arena, problem, k, NULL, &own) == AXISCM_OK);
    REQUIRE(axiscm_solve_mode(&arena, problem, k, &borrow, &bordered) == AXISCM_OK);
    REQUIRE(axiscm_solve_mode(&arena, problem, k < 0 ? -2 : 2, NULL, &two) == AXISCM_OK);
    const double *c = axiscm_mode_report(own)->coefficients;
    const int n = axiscm_mode_report(own)->basis_count;
    const double bound = 1e-7 * magnitude(c, 2 * n);
    CHECK_SMALL(distance(axiscm_mode_report(bordered)->coefficients, c, 2 * n), bound);
    for (int p = 0; p < COUNT(probes); p++) {
        const double *rz = probes[p];
        CHECK_SMALL(
            distance(mode_at(own, AXISCM_TOTAL, rz).u, mode_at(bordered, AXISCM_TOTAL, rz).u, 6),
            bound);
        CHECK(distance(basis_at(bordered, 0, rz).u, basis_at(two, 0, rz).u, 6) == 0);
        check_parts(bordered, rz);
    }
    CHECK(distance(basis_at(own, 0, probes[0]).u, basis_at(two, 0, probes[0]).u, 6) > 1e-3);
}

static void both_routes_give_one_field(void) {
    const axiscm_problem magnetic = driven_problem(AXISCM_MAGNETIC, POLYGON(top_hat), 4);
    const axiscm_problem electric = driven_problem(AXISCM_ELECTRIC, POLYGON(needle_and_iris), 3);
    check_routes(&magnetic, 3);
    check_routes(&electric, -5);
}

int main(void) {
    RUN(counts_as_proposition_3);
    RUN(the_basis_is_orthogonal_and_gives_c);
    RUN(each_field_has_its_own_principal_part);
    RUN(orthonormal_on_request);
    RUN(both_routes_give_one_field);
    return finish();
}
