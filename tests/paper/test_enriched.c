/* The enriched singular functions: their derivatives, potentials and wall conditions. */
#include "axiscm_impl/singular/enriched.h"
#include "axiscm_impl/space/domain.h"
#include "tests/support/check.h"
#include "tests/support/fields.h"

/* Between them they have both kinds of wall at right, oblique and mixed corners, and tips. */
static const char *const shapes[] = {
    ELECTRIC TOP_HAT,
    MAGNETIC TOP_HAT,
    ELECTRIC "outline 0 0  2 0  2 1  1 2  0 2\nsymmetry 2 1  1 2",
    MAGNETIC "outline 1 0  3 0  2 1  1 1\nsymmetry 1 0  3 0",
    ELECTRIC "outline 0 1  0.8 0  2 0.2  2.1 1.5  1.1 1.2  1 2  0 2.3\nsymmetry 2.1 1.5  1.1 1.2",
    MAGNETIC "outline 0 0  1 0  1.5 0  1.5 0.7  1.5 1.5  0.2 1.1  0.1 2  0 2\nsymmetry 1 0  1.5 0\n"
             "symmetry 1.5 0.7  1.5 1.5"};

typedef struct place {
    const axm_domain *domain;
    const axm_corner *corner;
    const axm_cutoff *cutoff;
    int triangle, function;
} place;

static axm_corner_points point_of(const place *at, const double rz[2]) {
    axm_corner_points points = {
        1, {{rz[0] - at->corner->rz[0], rz[1] - at->corner->rz[1]}}, {{{0}}}};
    return points;
}

/* u[0 to 2] is the function, and u[3] the part of its potential that is not integrated. */
static void function_at(const place *at, double r, double z, double u[4]) {
    const double rz[2] = {r, z}, nowhere[2] = {0, 0};
    double parts[1][AXM_MAX_EXPONENTS][2];
    axm_corner_points points = point_of(at, rz);
    axm_corner_fields_at(at->corner, at->cutoff, &points);
    for (int i = 0; i < 3; i++)
        u[i] = axm_cutoff_value(at->cutoff, points.d[0]) * points.fields[0][at->function][i];
    axm_part_functions(at->corner, at->cutoff, &points, nowhere, parts);
    u[3] = parts[0][at->function][0];
}

static void differentiate(const place *at, const double rz[2], double slopes[2][4]) {
    const double h = 1e-5 * at->corner->reach;
    for (int way = 0; way < 2; way++) {
        double ahead[4], behind[4];
        function_at(at, rz[0] + h * (1 - way), rz[1] + h * way, ahead);
        function_at(at, rz[0] - h * (1 - way), rz[1] - h * way, behind);
        for (int i = 0; i < 4; i++)
            slopes[way][i] = (ahead[i] - behind[i]) / (2 * h);
    }
}

static void check_images(const place *at, const double rz[2], const double u[4], double d[2][4],
                         double bound) {
    const double r = rz[0], k = at->corner->is_tip ? at->corner->mode[at->function] : 3;
    axm_singular_value values[AXM_MAX_EXPONENTS];
    axm_corner_points points = point_of(at, rz);
    axm_singular_values(at->corner, at->cutoff, &points, rz, 1, values);
    const axm_singular_value *s = &values[at->function];
    for (int i = 0; i < 3; i++)
        CHECK_NEAR(s->u[i], u[i], bound);
    CHECK_NEAR(s->image[0] + k * k * s->div_around, d[0][0] + (u[0] - k * k * u[1]) / r + d[1][2],
               bound);
    CHECK_NEAR(k * s->image[1], k * (u[2] / r - d[1][1]), bound);
    CHECK_NEAR(s->image[2], d[1][0] - d[0][2], bound);
    CHECK_NEAR(k * s->image[3], k * (d[0][1] + (u[1] - u[0]) / r), bound);
}

static void check_derivatives(const place *at) {
    const double along[2] = {0.6, -0.8};
    double rz[2], u[4], d[2][4], fields[AXM_MAX_TERMS][3], slopes[AXM_MAX_TERMS][2][3];
    double parts[1][AXM_MAX_EXPONENTS][2];
    axm_centroid(&at->domain->coarse, at->triangle, rz);
    function_at(at, rz[0], rz[1], u);
    differentiate(at, rz, d);
    const double bound = 1e-7 * (1 + fabs(d[0][0]) + fabs(d[0][2]));
    check_images(at, rz, u, d, bound);

    axm_corner_points points = point_of(at, rz);
    const double chi = axm_cutoff_value(at->cutoff, points.d[0]);
    axm_corner_fields(at->corner, at->cutoff, points.d[0], fields, slopes);
    for (int way = 0; way < 2; way++)
        for (int i = 0; i < 3; i++)
            CHECK_NEAR(chi * slopes[at->function][way][i] +
                           at->cutoff->slope[way] * fields[at->function][i],
                       d[way][i], bound);
    axm_part_functions(at->corner, at->cutoff, &points, along, parts);
    CHECK_NEAR(d[0][3] * along[0] + d[1][3] * along[1] - parts[0][at->function][1],
               u[0] * along[0] + u[2] * along[1], bound);
}

/* With the coefficient 1 in the sine channel of mode 2, at theta = 0.4. */
static void check_series(const place *at) {
    double rz[2], wanted[4], rows[AXM_MAX_EXPONENTS][5][3] = {{{0}}}, u[1][3] = {{0}};
    const axm_edge_series series = {3, rows[0][0], {{cos(0.4), sin(0.4)}}};
    if (at->corner->is_tip)
        return;
    rows[at->function][4][0] = sqrt(PI);
    axm_centroid(&at->domain->coarse, at->triangle, rz);
    function_at(at, rz[0], rz[1], wanted);
    const axm_corner_points points = point_of(at, rz);
    axm_add_edge_series(at->corner, at->cutoff, &points, &series, u);
    for (int i = 0; i < 3; i++)
        CHECK_NEAR(u[0][i], wanted[i] * (i == 1 ? 2 * cos(0.8) : sin(0.8)), 1e-13);
}

static void check_walls(const place *at) {
    const axm_geometry *geometry = &at->domain->geometry;
    const axm_mesh *mesh = &at->domain->coarse;
    for (int slot = 3 * at->triangle; slot < 3 * at->triangle + 3; slot++) {
        const int side = -1 - mesh->neighbour[slot];
        const double *a = axm_edge_end(mesh, slot, 0), *b = axm_edge_end(mesh, slot, 1);
        double t[2], u[4];
        if (side < 0 || (at->corner->is_tip && axm_side_condition(geometry, side) == AXM_ON_AXIS))
            continue;
        function_at(at, 0.4 * a[0] + 0.6 * b[0], 0.4 * a[1] + 0.6 * b[1], u);
        axm_side_tangent(geometry, side, t);
        if (axm_side_condition(geometry, side) != AXM_TANGENTIAL)
            CHECK_SMALL(fabs(u[0] * t[0] + u[2] * t[1]) + fabs(u[1]), 1e-11);
        if (axm_side_condition(geometry, side) != AXM_NORMAL)
            CHECK_SMALL(u[0] * t[1] - u[2] * t[0], 1e-11);
    }
}

static void check_every_function(void (*check)(const place *)) {
    int logarithms = 0;
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        const axiscm_problem problem = pose("%s", shapes[i]);
        axiscm_arena arena = *shared_arena();
        axm_domain domain;
        axm_complement rich;
        REQUIRE(axm_domain_make(&arena, &problem, &domain) == AXISCM_OK);
        REQUIRE(axm_enrich(&arena, &domain.geometry, &domain.coarse, &domain.complement, 1e-4,
                           &rich) == AXISCM_OK);
        for (int t = 0; t < domain.coarse.triangle_count; t++) {
            for (int c = rich.first_cutoff[t]; c < rich.first_cutoff[t + 1]; c++) {
                place at = {&domain, &rich.corners[rich.cutoffs[c].corner], &rich.cutoffs[c], t, 0};
                for (; at.function < at.corner->count; at.function++)
                    check(&at);
            }
        }
        for (int v = 0; v < domain.geometry.vertex_count; v++)
            logarithms += rich.corners[v].enrichment->logarithm >= 0;
    }
    CHECK(logarithms >= 12);
}

static void derivatives_and_potentials_agree_with_differences(void) {
    check_every_function(check_derivatives);
}

static void the_series_sums_the_same_functions(void) {
    check_every_function(check_series);
}

static void each_function_meets_every_wall(void) {
    check_every_function(check_walls);
}

/* The paper's functions alone take 23,000 unknowns and more. */
static void a_top_hat_needs_few_layers(void) {
    const char *const sources[2] = {ELECTRIC "div 1 + x*z", MAGNETIC "curl_y 1 - z*x\ncurl_x z*y"};
    for (int kind = 0; kind < 2; kind++) {
        const axiscm_problem problem =
            pose("%s\n" TOP_HAT "method field\ntolerance 1e-5", sources[kind]);
        const axiscm_field *field = solved(&problem);
        REQUIRE(field);
        CHECK(axiscm_field_report(field)->unknowns < 12000);
    }
}

int main(void) {
    RUN(derivatives_and_potentials_agree_with_differences);
    RUN(the_series_sums_the_same_functions);
    RUN(each_function_meets_every_wall);
    RUN(a_top_hat_needs_few_layers);
    return finish();
}
