/* a_k in complex form: the same field as the real solver's, and the identity of Remark 3. */
#include "fixtures.h"

enum { MOST_UNKNOWNS = 20000 };

static void check_form(const axiscm_problem *problem, int k, double bound) {
    static double x[2 * MOST_UNKNOWNS];
    /* With a nearly dependent function, rounding leaves a residual of about the default 1e-12. */
    const axiscm_stopping stopping = {1e-11, 0};
    axiscm_arena arena = fresh_arena();
    const axiscm_form *form;
    axiscm_mode *mode;
    REQUIRE(axiscm_solve_mode(&arena, problem, k, NULL, &mode) == AXISCM_OK);
    REQUIRE(axiscm_assemble_form(&arena, problem, k, &form) == AXISCM_OK);
    REQUIRE(form->matrix.size <= MOST_UNKNOWNS && form->matrix.is_complex);
    CHECK(form->matrix.size == axiscm_mode_report(mode)->unknowns);
    for (int cg = 0; cg < 2; cg++) {
        double real_path[COUNT(probes)][6], complex_path[COUNT(probes)][6];
        axiscm_analysis *analysis;
        axiscm_factor *factor;
        REQUIRE(axiscm_sparse_analyse(&arena, &form->matrix, cg ? AXISCM_CG : AXISCM_DIRECT,
                                      &analysis) == AXISCM_OK);
        REQUIRE(axiscm_sparse_factor(&arena, analysis, form->matrix.values, &factor) == AXISCM_OK);
        REQUIRE(axiscm_sparse_solve(&arena, factor, form->load, &stopping, x, NULL) == AXISCM_OK);
        for (int p = 0; p < COUNT(probes); p++) {
            axiscm_mode_value value;
            CHECK(axiscm_eval_form(form, x, probes[p][0], probes[p][1], &value) == AXISCM_OK);
            memcpy(complex_path[p], value.u, sizeof value.u);
            memcpy(real_path[p], mode_at(mode, AXISCM_TOTAL, probes[p]).u, sizeof value.u);
        }
        CHECK_SMALL(distance(complex_path[0], real_path[0], 6 * COUNT(probes)) /
                        magnitude(real_path[0], 6 * COUNT(probes)),
                    bound);
    }
}

/* The two paths differ only in their quadrature on the triangles at a corner. */
static void the_complex_form_gives_the_real_path_s_field(void) {
    const axiscm_segment lid = {1.8, 2, 0, 2};
    const int modes[] = {0, -1, 3};
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        const axiscm_kind kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC;
        const axiscm_problem hat = driven_problem(kind, POLYGON(top_hat), 3);
        axiscm_problem needle = driven_problem(kind, POLYGON(needle_and_iris), 2);
        needle.symmetry = &lid;
        needle.symmetry_count = 1;
        check_form(&hat, magnetic ? 1 : -3, 1e-6);
        for (int i = 0; i < COUNT(modes); i++)
            check_form(&needle, modes[i], 1e-4);
    }
}

/* The corner at (2, 0) has the exponent 1.998, whose function the elements all but span. */
static void a_nearly_dependent_function_leaves_it_definite(void) {
    const double leaning[] = {0, 0, 2, 0, 2.0016, 1, 1, 1, 1, 2, 0, 2};
    const axiscm_problem problem = driven_problem(AXISCM_ELECTRIC, POLYGON(leaning), 4);
    check_form(&problem, 2, 1e-6);
}

static void refuses_a_kernel(void) {
    const double torus[] = {1, 0, 2, 0, 2, 1, 1, 1};
    const axiscm_problem problem = driven_problem(AXISCM_MAGNETIC, POLYGON(torus), 1);
    axiscm_arena arena = fresh_arena();
    const axiscm_form *form;
    CHECK(axiscm_assemble_form(&arena, &problem, 0, &form) == AXISCM_BAD_INPUT);
    CHECK_SAYS(arena.message, "kernel");
    CHECK(axiscm_assemble_form(&arena, &problem, 1, &form) == AXISCM_OK);
}

/* Two fields of the space that all |k| >= 2 share. */
typedef struct pair {
    const axiscm_form *form;
    double u[2 * MOST_UNKNOWNS], v[2 * MOST_UNKNOWNS];
    double a_2[2], mass[2], c[2]; /* a_2(u, v), (u / r, v / r) and the paper's C(u, v) */
} pair;

static void add_terms(const double rz[2], double weight, void *sums) {
    pair *p = sums;
    const double over_r2 = weight / (rz[0] * rz[0]);
    axiscm_mode_value u, v;
    CHECK(axiscm_eval_form(p->form, p->u, rz[0], rz[1], &u) == AXISCM_OK);
    CHECK(axiscm_eval_form(p->form, p->v, rz[0], rz[1], &v) == AXISCM_OK);
    add_product(weight, u.div, v.div, 1, p->a_2);
    add_product(weight, u.curl, v.curl, 3, p->a_2);
    add_product(over_r2, u.u, v.u, 3, p->mass);
    add_product(2 * over_r2, u.u + 2, v.u, 1, p->c);
    add_product(-2 * over_r2, u.u, v.u + 2, 1, p->c);
}

/* sum = v^H A u. */
static void matrix_product(const axiscm_matrix *a, const double *u, const double *v,
                           double sum[2]) {
    sum[0] = sum[1] = 0;
    for (int j = 0; j < a->size; j++) {
        for (int e = a->start[j]; e < a->start[j + 1]; e++) {
            const int i = a->row[e];
            const double *entry = a->values + 2 * e, conjugate[2] = {entry[0], -entry[1]};
            double upper[2] = {0, 0}, lower[2] = {0, 0};
            add_product(1, u + 2 * j, v + 2 * i, 1, upper);
            add_product(1, u + 2 * i, v + 2 * j, 1, lower);
            add_product(1, upper, conjugate, 1, sum);
            add_product(i != j, lower, entry, 1, sum);
        }
    }
}

/* a_k = a_2 + (k^2 - 4) (u / r, v / r) + i (k - 2) C, where a_k is from curl_k and div_k. */
static void remark_3_holds_from_mode_2_on(void) {
    static pair p;
    const int modes[] = {2, 3, 7, -2, -4};
    uint64_t seed = 3;
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        const axiscm_problem problem = {.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC,
                                        .outline = POLYGON(top_hat),
                                        .order = 3,
                                        .size = 0.5,
                                        .uniform = 1};
        axiscm_arena arena = fresh_arena();
        axiscm_mesh mesh;
        memset(&p, 0, sizeof p);
        for (int i = 0; i < 2 * MOST_UNKNOWNS; i++) {
            p.u[i] = uniform(&seed) - 0.5;
            p.v[i] = uniform(&seed) - 0.5;
        }
        REQUIRE(axiscm_triangulate(&arena, &problem, &mesh) == AXISCM_OK);
        REQUIRE(axiscm_assemble_form(&arena, &problem, 2, &p.form) == AXISCM_OK);
        REQUIRE(p.form->matrix.size <= MOST_UNKNOWNS);
        integrate(&mesh, add_terms, &p);
        CHECK(magnitude(p.c, 2) > 0.01 && magnitude(p.mass, 2) > 0.01);
        for (int i = 0; i < COUNT(modes); i++) {
            const int k = modes[i];
            const double identity[2] = {p.a_2[0] + (k * k - 4) * p.mass[0] - (k - 2) * p.c[1],
                                        p.a_2[1] + (k * k - 4) * p.mass[1] + (k - 2) * p.c[0]};
            const axiscm_form *form;
            double a_k[2];
            REQUIRE(axiscm_assemble_form(&arena, &problem, k, &form) == AXISCM_OK);
            REQUIRE(form->matrix.size == p.form->matrix.size);
            matrix_product(&form->matrix, p.u, p.v, a_k);
            CHECK_SMALL(distance(a_k, identity, 2) / magnitude(a_k, 2), 1e-4);
        }
    }
}

int main(void) {
    RUN(the_complex_form_gives_the_real_path_s_field);
    RUN(a_nearly_dependent_function_leaves_it_definite);
    RUN(refuses_a_kernel);
    RUN(remark_3_holds_from_mode_2_on);
    return finish();
}
