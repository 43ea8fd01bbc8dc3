/* A ball magnet over an iron plate, with a pick-up coil: materials, remanence, flux and force.
 *
 *     curl H = 0, div B = 0;   B = m mu0 H + remanence
 *
 *     make build/magnet && build/magnet magnet.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "plot/plot.h"

#include <math.h>

#define REMANENCE 1.3 /* T */
#define RADIUS 0.005  /* m */
#define HEIGHT 0.007  /* m, of its centre over the plate */

enum { BALL, PLATE, PICK_UP };

static unsigned char memory[64 << 20];

static void upward(const double x[3], double b[3], void *user) {
    (void)x;
    (void)user;
    b[2] = REMANENCE;
}

int main(int argc, char **argv) {
    const double ball[] = {AXISCM_CIRCLE(0, HEIGHT, RADIUS)};
    const double plate[] = {0, -0.004, 0.018, -0.004, AXISCM_ARC(acos(-1)), 0.018, 0, 0, 0};
    const double wire[] = {AXISCM_CIRCLE(0.009, HEIGHT, 0.0015)};
    const axiscm_region regions[] = {[BALL] = {.polygon = {ball, 2}},
                                     [PLATE] = {.polygon = {plate, 5}},
                                     [PICK_UP] = {.polygon = {wire, 2}}};
    const axiscm_problem problem = {
        .kind = AXISCM_MAGNETIC,
        .space = AXISCM_OPEN,
        .regions = regions,
        .region_count = 3,
        .magnets = &(axiscm_magnet){.region = BALL, .remanence = upward},
        .magnet_count = 1,
        .materials = &(axiscm_material){.region = PLATE, .permeability = 2000},
        .material_count = 1,
        .coils = &(axiscm_coil){.region = PICK_UP, .turns = 200},
        .coil_count = 1,
        .forces = 1};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    /* Outside, the ball is a dipole. Endless ideal iron would pull it as its mirror image does. */
    const axiscm_report *report = axiscm_field_report(field);
    const double pull = acos(-1) / 6 * pow(REMANENCE, 2) * pow(RADIUS, 6) / pow(HEIGHT, 4);
    axiscm_peak peak;
    axiscm_material_peak(field, 0, &peak);
    printf("force on the ball     %8.3f N  (endless iron: %.3f)\n",
           report->region_forces[3 * BALL + 2] / AXISCM_MU0, -pull / AXISCM_MU0);
    printf("peak in the iron      %8.3f T\n", peak.value);
    printf("flux in the coil      %8.3f mWb\n", 1e3 * report->coil_flux[0]);
    printf("its inductance        %8.3f mH\n", 1e3 * AXISCM_MU0 * report->coil_inductance[0]);

    const char *path = argc > 1 ? argv[1] : "magnet.png";
    const plot_panel panel = {.title = "A ball magnet over an iron plate",
                              .field = field,
                              .problem = &problem,
                              .lines = PLOT_FIELD_LINES,
                              .unit = "T",
                              .length_unit = "m"};
    const char *failure = plot_field(path, &panel);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return failure != NULL;
}
