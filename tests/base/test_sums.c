/* The sums that take one direction at a time, against the basis taken point by point. */
#include "axiscm_impl/base/dense.h"
#include "axiscm_impl/element/element.h"
#include "tests/support/check.h"

enum { WIDTH = 3, MOST_POINTS = AXM_MAX_GAUSS * AXM_MAX_GAUSS };

static uint64_t seed = 1;
static axiscm_arena arena;
static axm_element element;
static double basis[MOST_POINTS][3 * AXM_MAX_BASIS];

static double *random_array(size_t count) {
    double *x = AXM_SCRATCH(&arena, double, count);
    for (size_t i = 0; i < count; i++)
        x[i] = 2 * uniform(&seed) - 1;
    return x;
}

static void check_evaluation(const axm_rule *rule) {
    const int n = element.basis.count, points = element.points;
    double *coefficients = random_array(axm_at(n, WIDTH)),
           *jets = random_array(axm_at(3 * points, WIDTH));
    axm_rule_evaluate(&element, rule, 3, WIDTH, coefficients, jets,
                      random_array(axm_sum_room(&element, WIDTH)));
    double worst = 0;
    for (int k = 0; k < 3 * points * WIDTH; k++) {
        const int plane = k / WIDTH / points, q = k / WIDTH % points;
        for (int i = 0; i < n; i++)
            jets[k] -= basis[q][plane * n + i] * coefficients[i * WIDTH + k % WIDTH];
        worst = larger(worst, fabs(jets[k]));
    }
    CHECK_SMALL(worst, 1e-10);
}

static void check_moments(const axm_rule *rule, int first, int last) {
    const int n = element.basis.count, points = element.points,
              count = (last - first) * points * WIDTH;
    double *jets = random_array((size_t)count), *moments = AXM_SCRATCH(&arena, double, n *WIDTH),
           worst = 0;
    axm_rule_test(&element, rule, first, last, WIDTH, jets, moments,
                  random_array(axm_sum_room(&element, WIDTH)));
    for (int i = 0; i < n * WIDTH; i++) {
        for (int k = i % WIDTH; k < count; k += WIDTH)
            moments[i] -=
                basis[k / WIDTH % points][(first + k / WIDTH / points) * n + i / WIDTH] * jets[k];
        worst = larger(worst, fabs(moments[i]));
    }
    CHECK_SMALL(worst, 1e-10);
}

/* Along a random vector x, the matrix must give the sum of the squares of x's images. */
static void check_matrix(const axm_rule *rule, int first, int last) {
    const int n = element.basis.count, rows = 2 * element.points;
    double *factors = random_array(axm_at(rows, 3)), *x = random_array((size_t)n), found = 0,
           wanted = 0;
    double *gram = AXM_SCRATCH(&arena, double, n *n), *packed = random_array(axm_packed(n, 0));
    for (int k = 0; k < 3 * rows; k++)
        factors[k] *= k % 3 >= first && k % 3 < last;
    axm_add_gram(&element, rule, &(axm_operator){2, first, last, factors}, gram,
                 random_array(axm_gram_room(&element, last - first)));
    axm_pack_gram(&element, gram, packed);
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            found += (i == j ? 1 : 2) * x[i] * x[j] * *packed++;
    for (int row = 0; row < rows; row++) {
        double image = 0;
        for (int i = 0; i < 3 * n; i++)
            image += factors[3 * row + i / n] * basis[row / 2][i] * x[i % n];
        wanted += image * image;
    }
    CHECK_NEAR(found / wanted, 1, 1e-11);
}

static void every_order_on_the_whole_rule_and_on_bands(void) {
    static const int planes[][2] = {{0, 1}, {1, 3}, {0, 3}, {1, 2}, {2, 3}};
    static unsigned char memory[8 << 20];
    for (int k = 0; k < 3 * AXISCM_MAX_ORDER; k++) {
        arena = axiscm_arena_make(memory, sizeof memory);
        REQUIRE(axm_element_make(&arena, 1 + k / 3, 2, &element) == AXISCM_OK);
        const axm_rule *rule = k % 3 == 2 ? &element.whole : &element.bands[k % 3];
        for (int q = 0; q < element.points; q++)
            axm_basis_jets(&element.basis, rule->lambda + axm_at(q, 3), basis[q]);
        check_evaluation(rule);
        for (int i = 0; i < 5; i++)
            check_moments(rule, planes[i][0], planes[i][1]);
        for (int i = 0; i < 3; i++)
            check_matrix(rule, planes[i][0], planes[i][1]);
    }
}

int main(void) {
    RUN(every_order_on_the_whole_rule_and_on_bands);
    return finish();
}
