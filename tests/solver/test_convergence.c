/* Fixed meshes against manufactured fields. */
#include "tests/support/manufactured.h"
#include "tests/support/methods.h"

static axiscm_field *on_uniform_mesh(manufactured *m, int order, double size) {
    axiscm_problem problem = problem_of(m);
    problem.order = order;
    problem.size = size;
    problem.uniform = 1;
    problem.mode_count = m->last_mode + 1;
    return solved(&problem);
}

/* A polynomial field that the method should reproduce, in the convex bodies. The potential method
 * splits mode 0 into a gradient and a curl that are no polynomials, and integrates its corner terms
 * only as well as the order needs, so it goes without both. */
static axiscm_field *reproduced(manufactured *m, int degree) {
    axiscm_problem problem = problem_of(m);
    m->first_mode = problem.no_complement = problem.method == AXISCM_POTENTIAL_METHOD;
    problem.order = degree < AXISCM_MAX_ORDER ? order_for_degree(degree) : degree;
    problem.size = 1;
    problem.uniform = 1;
    problem.mode_count = m->last_mode + 1;
    return solved(&problem);
}

/* In theory the residual goes like size^degree, and the field's error like size^(degree + 1). */
static void check_rates(manufactured *m, int degree) {
    const int order = order_for_degree(degree);
    const double size = degree == 1 ? 0.12 : 0.4;
    const axiscm_field *coarse = on_uniform_mesh(m, order, size);
    const axiscm_field *fine = on_uniform_mesh(m, order, size / 2);
    REQUIRE(coarse && fine);
    const axiscm_report *before = axiscm_field_report(coarse), *after = axiscm_field_report(fine);
    const double step = log((double)after->mesh.triangle_count / before->mesh.triangle_count) / 2;
    const double residual_rate = log(before->residual / after->residual) / step;
    const double field_rate =
        log(mean_error(coarse, manufactured_field, m) / mean_error(fine, manufactured_field, m)) /
        step;
    if (!CHECK(residual_rate > degree - 0.4 && field_rate > degree + 0.4 && isfinite(field_rate)))
        printf("kind %d, body %d, mode %d, order %d: rates %.2f and %.2f\n", m->kind, m->shape,
               m->last_mode, order, residual_rate, field_rate);
}

/* The potential method treats all modes from 1 on alike. */
static void errors_fall_at_the_rate_of_the_order(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++)
        for (int mode = 0; mode <= (tested_method == AXISCM_FIELD_METHOD ? 3 : 1); mode++)
            for (int degree = 1; order_for_degree(degree) <= 4; degree++)
                check_rates(&(manufactured){kind, FRUSTUM, mode, mode, 0.7, 0}, degree);
}

static void polynomials_are_reproduced_to_rounding(void) {
    const int degrees[] = {5, 6, 7, 8, AXISCM_MAX_ORDER};
    const int by_field = tested_method == AXISCM_FIELD_METHOD;
    const int first = by_field ? 0 : 1, last = by_field ? 5 : 4;
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        for (body shape = CYLINDER; shape <= FRUSTUM; shape++) {
            for (int i = first; i < last; i++) {
                manufactured m = {kind, shape, 0, i < 4 ? i : 3, 0, 0};
                const axiscm_field *field = reproduced(&m, degrees[i]);
                REQUIRE(field);
                const axiscm_report *report = axiscm_field_report(field);
                CHECK_SMALL(worst_error(field, manufactured_field, &m), 1e-10);
                CHECK_SMALL(report->residual / report->rms, 1e-9);
            }
        }
    }
}

static void the_lowest_orders_reproduce_their_polynomials_too(void) {
    for (int degree = 1; degree <= 4; degree++) {
        /* u = (0, 0, z^degree) */
        axiscm_problem problem =
            pose(ELECTRIC CAN "symmetry 0 0 1 0\nsymmetry 1 0 1 1\ndiv %d * z^%d\norder %d", degree,
                 degree - 1, order_for_degree(degree));
        problem.no_complement = problem.method == AXISCM_POTENTIAL_METHOD;
        const axiscm_field *field = solved(&problem);
        for (int i = 0; i <= 4; i++) {
            const double x[3] = {0.2 * i, 0.1 * i, 1 - 0.23 * i}, u[3] = {0, 0, pow(x[2], degree)};
            CHECK_SMALL(error_at(field, x, u), 1e-11);
        }
    }
}

/* Each component of mode 0 comes from one of V, the swirl and the stream function. */
static void tube_field(const double x[3], double u[3], const void *user) {
    const double *share = user, r2 = x[0] * x[0] + x[1] * x[1];
    u[0] = (1 - r2) * (share[0] * x[0] - share[1] * x[1]);
    u[1] = (1 - r2) * (share[0] * x[1] + share[1] * x[0]);
    u[2] = share[2] * (share[3] - r2);
}

/* On the tube's ends u_r and u_theta are tangential, and u_z is normal. An electric u_z is zero on
 * the wall, and a magnetic one has no net flux. */
static void each_part_of_mode_0_is_reproduced_in_both_fields(void) {
    const char *const sources[] = {"div 2 - 4*r^2", "curl_z 2 - 4*r^2", "curl_theta 2*r"};
    for (int i = 0; i < 6; i++) {
        const int part = i / 2, is_magnetic = i % 2;
        const double share[4] = {part == 0, part == 1, part == 2, is_magnetic ? 0.5 : 1};
        axiscm_problem problem = pose(
            "%s" CAN "%s\n%s\norder 5\nsize 1", is_magnetic ? MAGNETIC : ELECTRIC, sources[part],
            is_magnetic == (part == 2) ? "symmetry 0 0 1 0\nsymmetry 0 1 1 1" : "");
        problem.no_complement = 1;
        if (!CHECK_SMALL(worst_error(solved(&problem), tube_field, share), 1e-10))
            printf("kind %d, %s\n", is_magnetic, sources[part]);
    }
}

static void a_transverse_field_crosses_the_axis(void) {
    const double radii[] = {0, 1e-300, 1e-160, 1e-12};
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, FRUSTUM, 0, 3, 0, 0};
        const axiscm_field *field = reproduced(&m, 8);
        REQUIRE(field);
        for (int i = 0; i < 4 * 7; i++) {
            const double r = radii[i % 4], c = cos(i), s = sin(i), x[3] = {r * c, r * s, 0.3};
            double v[3], gradient[9];
            dual u[3];
            manufactured_duals(&m, x, u);
            CHECK(hypot(u[0].value, u[1].value) > 0.1);
            CHECK_SMALL(error_at(field, x, (double[]){u[0].value, u[1].value, u[2].value}), 1e-10);
            CHECK(axiscm_eval_cylindrical(field, (double[]){r, i, 0.3}, v) == AXISCM_OK);
            CHECK_NEAR(v[0], c * u[0].value + s * u[1].value, 1e-10);
            CHECK_NEAR(v[1], c * u[1].value - s * u[0].value, 1e-10);
            CHECK(axiscm_eval_gradient(field, x, gradient) == AXISCM_OK);
            for (int j = 0; j < 9; j++)
                CHECK_NEAR(gradient[j], u[j / 3].d[j % 3], 1e-6);
        }
    }
}

static void the_gradient_is_that_of_the_closed_form(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, FRUSTUM, 0, 3, 0, 0};
        const axiscm_field *field = reproduced(&m, 8);
        REQUIRE(field);
        probes at;
        place_probes(field, &at);
        for (int i = 0; i < at.count; i++) {
            double gradient[9];
            dual u[3];
            manufactured_duals(&m, at.x[i], u);
            /* A field's gradient is in general infinite in an obtuse corner. */
            const bool is_obtuse = at.x[i][2] == 0 && length_of(at.x[i]) > 1 - 1e-9;
            const axiscm_status status = axiscm_eval_gradient(field, at.x[i], gradient);
            CHECK(status == AXISCM_OK || (is_obtuse && status == AXISCM_SINGULAR));
            for (int j = 0; j < 9 && !is_obtuse; j++)
                CHECK_NEAR(gradient[j], u[j / 3].d[j % 3], 1e-6);
        }
    }
}

typedef struct rotation {
    const axiscm_field *field;
    double angle;
} rotation;

static void rotated_field(const double x[3], double u[3], const void *user) {
    const rotation *by = user;
    const double c = cos(by->angle), s = sin(by->angle);
    double v[3];
    field_at((double[]){c * x[0] + s * x[1], c * x[1] - s * x[0], x[2]}, v, by->field);
    u[0] = c * v[0] - s * v[1];
    u[1] = s * v[0] + c * v[1];
    u[2] = v[2];
}

/* On a coarse mesh, so that the error has to turn with the field. The potential method's field
 * jumps at the mesh's vertices, which are among the probes on the walls. */
static void a_rotated_source_gives_the_rotated_field(void) {
    for (axiscm_kind kind = AXISCM_ELECTRIC; kind <= AXISCM_MAGNETIC; kind++) {
        manufactured m = {kind, TOP_HAT_BODY, 0, 3, 0.7, 0};
        const rotation by = {on_uniform_mesh(&m, 2, 0.5), 1.234};
        REQUIRE(by.field);
        m.turn = by.angle;
        const axiscm_field *turned = on_uniform_mesh(&m, 2, 0.5);
        CHECK_SMALL(mean_error(turned, rotated_field, &by), 1e-10);
        if (tested_method == AXISCM_FIELD_METHOD)
            CHECK_SMALL(worst_error(turned, rotated_field, &by), 1e-10);
    }
}

int main(void) {
    RUN_BOTH(errors_fall_at_the_rate_of_the_order);
    RUN_BOTH(polynomials_are_reproduced_to_rounding);
    RUN_BOTH(the_lowest_orders_reproduce_their_polynomials_too);
    RUN_BOTH(each_part_of_mode_0_is_reproduced_in_both_fields);
    RUN_BOTH(a_transverse_field_crosses_the_axis);
    RUN_BOTH(the_gradient_is_that_of_the_closed_form);
    RUN_BOTH(a_rotated_source_gives_the_rotated_field);
    return finish();
}
