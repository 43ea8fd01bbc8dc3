/* Cone exponents, principal parts, and the list of a geometry's singular functions. */
#include "fixtures.h"

/* Roots of P_nu, of its derivative in phi, and of its second, by mpmath in 25 digits or more. */
static const struct {
    double degrees, nu[3][2];
} cones[] = {
    {40, {{0}, {0}, {0}}},
    {60, {{1.777288270158946}, {0}, {1.467987383575464}}},
    {80, {{1.19560627114013}, {0}, {1.105011357931891}}},
    {100, {{0.8422526592538234}, {1.765876193439053}, {0.9275686214115968}}},
    {120, {{0.6015093093912539}, {1.424123276508603}, {0.8563132551463204}}},
    {135, {{0.4630985617801065, 1.813227873110216}, {1.245077091001491}, {0.8571676765233805}}},
    {150,
     {{0.346183940648345, 1.568296637088637},
      {1.115645698686227},
      {0.9005104267097771, 1.885701002954795}}},
    {170,
     {{0.2012203712127302, 1.286873918858517},
      {1.014532826976328},
      {0.9848566060116409, 1.957224056928863}}},
    {179,
     {{0.1051577650412978, 1.129007949029022},
      {1.000152131414974},
      {0.9998475911462942, 1.999542358273645}}},
    {179.999,
     {{0.04291349458871453, 1.046744620092592},
      {1.000000000152309},
      {0.9999999998476913, 1.999999999543074}}},
};

static void check_cone(double degrees, int m, int is_neumann, const double wanted[2]) {
    double nu[2];
    CHECK(axiscm_cone_exponents(degrees * PI / 180, m, is_neumann, nu) ==
          (wanted[0] > 0) + (wanted[1] > 0));
    CHECK_NEAR(nu[0], wanted[0], 1e-12);
    CHECK_NEAR(nu[1], wanted[1], 1e-12);
}

/* P_nu^1 is the derivative of P_nu in phi. */
static void cone_exponents_are_legendre_roots(void) {
    for (int i = 0; i < COUNT(cones); i++)
        for (int m = 0; m < 2; m++)
            for (int is_neumann = 0; is_neumann < 2; is_neumann++)
                check_cone(cones[i].degrees, m, is_neumann, cones[i].nu[m + is_neumann]);
    double nu[2];
    CHECK(axiscm_cone_exponents(130.7099107 * PI / 180, 0, 0, nu) == 2);
    CHECK_NEAR(nu[0], 0.5, 1e-9);
    CHECK(axiscm_cone_exponents(PI / 2, 0, 0, nu) == 1);
    CHECK_NEAR(nu[0], 1, 1e-12);
    CHECK(axiscm_cone_exponents(0, 0, 0, nu) == -1);
    CHECK(axiscm_cone_exponents(PI, 0, 0, nu) == -1);
    CHECK(axiscm_cone_exponents(NAN, 0, 0, nu) == -1);
    CHECK(axiscm_cone_exponents(2, 2, 0, nu) == -1);
}

static axiscm_mode_value principal_at(const axiscm_singularity *s, int k, double r, double z) {
    axiscm_mode_value value;
    CHECK(axiscm_eval_principal(s, k, r, z, &value) == AXISCM_OK);
    return value;
}

/* The formulas of the paper, at an edge that is neither at r = 1 nor aligned with the axes. */
static void edges_are_the_paper_s(void) {
    const double a = 1.5, alpha = 0.6, phi_0 = 0.4, rho = 0.3;
    const int k = -3;
    for (int i = 0; i <= 10; i++) {
        const double phi = i * PI / alpha / 10, r = a + rho * cos(phi + phi_0);
        const double size = alpha / a * pow(rho, alpha - 1), turn = (alpha - 1) * phi - phi_0;
        const double s = size * sin(turn), c = size * cos(turn);
        const axiscm_mode_value paper[2] = {
            {{-r * s, 0, 0, 0, -r * c, 0}, {0, -k * c, c, 0, 0, k * s}, {-2 * s, 0}},
            {{-r * c, 0, 0, 0, r * s, 0}, {0, k * s, -s, 0, 0, k * c}, {-2 * c, 0}}};
        for (int magnetic = 0; magnetic < 2; magnetic++) {
            const axiscm_singularity edge = {
                a, 2, phi_0, PI / alpha, alpha, AXISCM_EVERY_MODE, magnetic, 0};
            const axiscm_mode_value value = principal_at(&edge, k, r, 2 + rho * sin(phi + phi_0));
            CHECK_SMALL(distance(value.u, paper[magnetic].u, 6), 1e-13);
            CHECK_SMALL(distance(value.curl, paper[magnetic].curl, 6), 1e-13);
            CHECK_SMALL(distance(value.div, paper[magnetic].div, 2), 1e-13);
        }
    }
}

/* -grad_m [rho^nu P] as (u_r, u_theta / i, u_z), differentiated by mpmath. */
static const struct {
    int m;
    double nu, r, z, u[3];
} tips[] = {
    {0, 0.25, 0.3, 0.4, {-0.1061353779212873, 0.0, -0.428794831677726}},
    {0, 0.25, 0.5, -0.2, {-0.4804899328431815, 0.0, -0.4881611224672622}},
    {0, 0.25, 0.001, -0.75, {-418.918771661555, 0.0, -1.311588645602053}},
    {1, 0.875, 0.3, 0.4, {0.8978803079371486, 0.9119101237928885, -0.07496921221377832}},
    {1, 0.875, 0.5, -0.2, {0.8613898408187556, 1.141871808975702, -0.34436998008746}},
    {1, 0.875, 0.001, -0.75, {-142053.7790697886, 142058.4743655799, -355.1399255195613}},
};

static void tips_are_gradients_of_legendre_functions(void) {
    for (int i = 0; i < COUNT(tips); i++) {
        for (int sense = -1; sense <= 1; sense += 2) {
            const axiscm_singularity tip = {0, 0, sense * PI / 2, 3.1405, tips[i].nu, tips[i].m,
                                            0, 0};
            const double *u = tips[i].u, wanted[6] = {u[0], 0, 0, sense * u[1], sense * u[2], 0};
            const axiscm_mode_value value =
                principal_at(&tip, sense * tips[i].m, tips[i].r, sense * tips[i].z);
            CHECK_SMALL(distance(value.u, wanted, 6) / magnitude(wanted, 6), 1e-12);
        }
    }
}

static void check_differences(const axiscm_singularity *s, int k, double r, double z) {
    const double h = 1e-6;
    const axiscm_mode_value at = principal_at(s, k, r, z);
    const axiscm_mode_value out = principal_at(s, k, r + h, z), in = principal_at(s, k, r - h, z);
    const axiscm_mode_value up = principal_at(s, k, r, z + h), down = principal_at(s, k, r, z - h);
    double d_r[6], d_theta[6], d_z[6];
    for (int i = 0; i < 6; i++) {
        d_r[i] = (out.u[i] - in.u[i]) / (2 * h);
        d_theta[i] = k * (i % 2 ? at.u[i - 1] : -at.u[i + 1]) / r;
        d_z[i] = (up.u[i] - down.u[i]) / (2 * h);
    }
    for (int i = 0; i < 2; i++) {
        CHECK_NEAR(at.div[i], d_r[i] + at.u[i] / r + d_theta[2 + i] + d_z[4 + i], 1e-7);
        CHECK_NEAR(at.curl[i], d_theta[4 + i] - d_z[2 + i], 1e-7);
        CHECK_NEAR(at.curl[2 + i], d_z[i] - d_r[4 + i], 1e-7);
        CHECK_NEAR(at.curl[4 + i], d_r[2 + i] + at.u[2 + i] / r - d_theta[i], 1e-7);
    }
}

/* The point at the distance 0.2 and the angle phi, and the direction (r, z) toward it. */
static void point_at(const axiscm_singularity *s, double phi, double rz[2], double toward[2]) {
    const double turn = s->direction + (s->r == 0 && s->direction > 0 ? -phi : phi);
    toward[0] = cos(turn);
    toward[1] = sin(turn);
    rz[0] = s->r + 0.2 * toward[0];
    rz[1] = s->z + 0.2 * toward[1];
}

static void check_wall(const axiscm_singularity *s, int k, double phi, int magnetic) {
    double rz[2], t[2];
    point_at(s, phi, rz, t);
    const axiscm_mode_value value = principal_at(s, k, rz[0], rz[1]);
    const double *u = value.u, along = u[0] * t[0] + u[4] * t[1],
                 normal = u[0] * t[1] - u[4] * t[0];
    CHECK_SMALL(magnetic ? normal : hypot(along, u[3]), 1e-11);
    CHECK(magnitude(u, 6) > 1e-3);
}

static void listed_functions_meet_their_walls_and_their_derivatives(void) {
    const double hanging[] = {0, 0, 2, 0, 2, 2, 0.5, 2, 0, 1};
    const axiscm_polygon shapes[] = {POLYGON(needle_and_iris), POLYGON(hanging)};
    for (int run = 0; run < 4; run++) {
        const int magnetic = run % 2;
        const axiscm_problem problem = {.kind = magnetic ? AXISCM_MAGNETIC : AXISCM_ELECTRIC,
                                        .outline = shapes[run / 2]};
        axiscm_arena arena = fresh_arena();
        const axiscm_singularity *list;
        int count;
        REQUIRE(axiscm_find_singularities(&arena, &problem, &list, &count) == AXISCM_OK);
        CHECK(count >= 4);
        for (const axiscm_singularity *s = list; s < list + count; s++) {
            const int k = s->mode == AXISCM_EVERY_MODE ? 2 : -s->mode;
            check_wall(s, k, s->angle, magnetic);
            if (s->r > 0)
                check_wall(s, k, 0, magnetic);
            for (int i = 1; i < 5; i++) {
                double rz[2], toward[2];
                point_at(s, s->angle * i / 5, rz, toward);
                check_differences(s, k, rz[0], rz[1]);
            }
        }
    }
}

static void lists_the_top_hat_s_functions(void) {
    const double moved[] = {0, 100, 2, 100, 2, 101, 1, 101, 1, 102, 0, 102};
    const axiscm_segment wall = {1, 101, 1, 102};
    axiscm_problem problem = {.outline = POLYGON(moved)};
    axiscm_arena arena = fresh_arena();
    const axiscm_singularity *list;
    int count, unbounded = 0;
    REQUIRE(axiscm_find_singularities(&arena, &problem, &list, &count) == AXISCM_OK && count == 2);
    for (int j = 0; j < 2; j++) {
        CHECK(list[j].r == 1 && list[j].z == 101 && list[j].mode == AXISCM_EVERY_MODE);
        CHECK(!list[j].is_cosine && list[j].is_regular == j);
        CHECK_NEAR(list[j].exponent, (j + 1) * 2.0 / 3, 1e-15);
        CHECK_NEAR(list[j].angle, 1.5 * PI, 1e-15);
        CHECK_NEAR(list[j].direction, PI / 2, 1e-15);
    }
    problem.symmetry = &wall; /* exponents 1/3 and 5/3; 1 is a constant field */
    problem.symmetry_count = 1;
    REQUIRE(axiscm_find_singularities(&arena, &problem, &list, &count) == AXISCM_OK && count == 2);
    for (int j = 0; j < 2; j++) {
        CHECK(list[j].is_cosine);
        CHECK_NEAR(list[j].exponent, (4 * j + 1) / 3.0, 1e-15);
        unbounded += !list[j].is_regular;
    }
    CHECK(unbounded == 1);
    problem.outline.count = 2;
    CHECK(axiscm_find_singularities(&arena, &problem, &list, &count) == AXISCM_BAD_INPUT);
    CHECK(!list && count == 0);
}

static void says_where_there_is_no_value(void) {
    const axiscm_singularity tip = {0, 1, PI / 2, 2.8, 0.3, 0, 0, 0}, empty = {0};
    const axiscm_singularity edge = {1, 1, 0, 1.5 * PI, 2.0 / 3, AXISCM_EVERY_MODE, 0, 0};
    axiscm_mode_value value;
    CHECK(axiscm_eval_principal(&tip, 0, 0, 1, &value) == AXISCM_SINGULAR);
    CHECK(axiscm_eval_principal(&tip, 0, 0, 0.5, &value) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_principal(&tip, 1, 1, 1, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_principal(&empty, 0, 1, 1, &value) == AXISCM_BAD_INPUT);
    CHECK(axiscm_eval_principal(&edge, 0, 1, 1, &value) == AXISCM_SINGULAR);
    CHECK(axiscm_eval_principal(&edge, 0, -1, 1, &value) == AXISCM_OUTSIDE);
    CHECK(axiscm_eval_principal(&edge, 0, 1, NAN, &value) == AXISCM_OUTSIDE);
    CHECK_NEAR(principal_at(&tip, 0, 0, 2).u[4], -0.3, 1e-15);
    CHECK(principal_at(&edge, 5, 0, 2).u[0] == 0);
}

int main(void) {
    RUN(cone_exponents_are_legendre_roots);
    RUN(edges_are_the_paper_s);
    RUN(tips_are_gradients_of_legendre_functions);
    RUN(listed_functions_meet_their_walls_and_their_derivatives);
    RUN(lists_the_top_hat_s_functions);
    RUN(says_where_there_is_no_value);
    return finish();
}
