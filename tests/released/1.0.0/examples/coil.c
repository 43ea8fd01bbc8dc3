/* A pulsed coil in a copper can, which no flux has time to enter.
 *
 *     curl B = mu0 J, div B = 0;   B . n = 0 on the can
 *
 *     make build/coil && build/coil coil.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "plot/plot.h"

#define TURNS 400.0
#define CURRENT 50.0 /* A */
#define INNER 0.020  /* m, the winding's radii */
#define OUTER 0.028
#define HALF 0.08 /* m, half its length */
#define CAN 0.05  /* m, the can's radius */
#define LID 0.125 /* m, half its length */

static unsigned char memory[64 << 20];

static void winding(const double point[3], double f[3], void *user) {
    (void)point;
    (void)user;
    f[1] = AXISCM_MU0 * TURNS * CURRENT / (2 * HALF * (OUTER - INNER));
}

int main(int argc, char **argv) {
    const double can[] = {0, -LID, CAN, -LID, CAN, LID, 0, LID};
    const double section[] = {INNER, -HALF, OUTER, -HALF, OUTER, HALF, INNER, HALF};
    const axiscm_region coil = {.polygon = {section, 4},
                                .source = {.curl = winding, .frame = AXISCM_CYLINDRICAL}};
    const axiscm_problem problem = {
        .kind = AXISCM_MAGNETIC, .outline = {can, 4}, .regions = &coil, .region_count = 1};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    /* An endless coil's field steps by mu0 n I across the winding, and its net flux is zero. */
    const double step = AXISCM_MU0 * TURNS * CURRENT / (2 * HALF);
    const double filled = (INNER * INNER + INNER * OUTER + OUTER * OUTER) / (3 * CAN * CAN);
    const double energy = axiscm_field_report(field)->energy / AXISCM_MU0;
    double centre[3], wall[3];
    axiscm_eval(field, (double[]){0, 0, 0}, centre);
    axiscm_eval(field, (double[]){CAN, 0, 0}, wall);
    printf("B at the centre    %8.2f mT  (endless coil: %.2f)\n", 1e3 * centre[2],
           1e3 * step * (1 - filled));
    printf("B at the can       %8.2f mT  (endless coil: %.2f)\n", 1e3 * wall[2],
           -1e3 * step * filled);
    printf("stored energy      %8.4f J\n", energy);
    printf("inductance         %8.4f mH\n", 1e3 * 2 * energy / (CURRENT * CURRENT));

    const char *path = argc > 1 ? argv[1] : "coil.png";
    const plot_panel panel = {.title = "A coil of 20 000 ampere-turns in a copper can",
                              .field = field,
                              .lines = PLOT_FIELD_LINES,
                              .unit = "T",
                              .length_unit = "m"};
    const char *failure = plot_field(path, &panel);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return failure != NULL;
}
