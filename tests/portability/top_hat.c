/* The problem of tests/cases/tophat_electric, with some of its reference values. */
#ifdef PRIVATE_COPY
#define AXISCM_STATIC
#define AXISCM_IMPLEMENTATION
#endif
#include "top_hat.h"

#include <math.h>
#include <string.h>

static double charge(const double x[3], void *user) {
    (void)user;
    return 1 + x[0] * (x[2] + x[1] + x[0] * x[0]);
}

axiscm_problem coarse_top_hat(void) {
    static const double outline[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
    axiscm_problem problem;
    memset(&problem, 0, sizeof problem);
    problem.outline.rz = outline;
    problem.outline.count = 6;
    problem.source.div = charge;
    problem.order = 2;
    problem.size = 0.5;
    return problem;
}

double top_hat_error(axiscm_arena *arena, const axiscm_problem *problem) {
    static const double rms = 0.530695;
    static const struct {
        double x[3], u[3];
    } probes[] = {
        {{0, 0, 0.7}, {-0.198586306, 0, -0.086252784}},
        {{1e-310, 0, 0.7}, {-0.198586306, 0, -0.086252784}},
        {{0.8006, 0.3227, 0.6675}, {-0.081231022, 0.021517187, 0.194729713}},
        {{0.876704979328, 0.478946113066, 0.999}, {3.270217643, 1.789892597, 3.815899881}},
    };
    axiscm_field *field;
    if (axiscm_solve(arena, problem, &field) != AXISCM_OK)
        return 1;
    double worst = 0;
    for (size_t i = 0; i < sizeof probes / sizeof *probes; i++) {
        const double *wanted = probes[i].u;
        double u[3];
        if (axiscm_eval(field, probes[i].x, u) != AXISCM_OK)
            return 1;
        const double miss = hypot(hypot(u[0] - wanted[0], u[1] - wanted[1]), u[2] - wanted[2]);
        const double error = miss / fmax(hypot(hypot(wanted[0], wanted[1]), wanted[2]), rms);
        if (!(error < 1))
            return 1;
        worst = fmax(worst, error);
    }
    return worst;
}
