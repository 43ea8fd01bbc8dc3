/* A coaxial diode, whose beam crosses the gap off the axis and so shields one side of the cathode.
 *
 *     curl E = 0, div E = rho / eps0;   V = CATHODE on the stalk, 0 on the anode
 *
 *     make build/diode && build/diode diode.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "plot/plot.h"

#include <math.h>

#define PI 3.14159265358979323846
#define CATHODE (-100e3)    /* V */
#define LINE_CHARGE (-5e-7) /* C/m, of the beam */
#define OFFSET 0.009        /* m, of the beam along x */
#define SIGMA 0.005         /* m, its Gaussian width */
#define STALK 0.02          /* m, the cathode's radius */
#define ANODE 0.045         /* m, the anode's radius */
#define FACE 0.07           /* m, the z of the cathode's face */
#define END 0.1             /* m, the z of the anode's plate */

static unsigned char memory[256 << 20];

static double beam(const double x[3], void *user) {
    (void)user;
    const double distance = hypot(x[0] - OFFSET, x[1]) / SIGMA;
    return LINE_CHARGE / (2 * PI * SIGMA * SIGMA) * exp(-distance * distance / 2) / AXISCM_EPS0;
}

static void print_figures(const axiscm_field *field) {
    const axiscm_report *report = axiscm_field_report(field);
    double e[3], induced = 0;
    axiscm_eval(field, (double[]){STALK, 0, 0}, e);
    printf("field on the stalk at the feed  %8.4f MV/m  (endless coaxial line: %.4f)\n", e[0] / 1e6,
           CATHODE / (STALK * log(ANODE / STALK)) / 1e6);
    printf("capacitance                     %8.4f pF\n",
           1e12 * AXISCM_EPS0 * report->capacitance[0]);
    for (int i = 0; i < report->conductor_count; i++)
        induced += AXISCM_EPS0 * report->conductors[i].charge;
    printf("charge on both electrodes       %8.4f nC    (minus the beam's: %.4f)\n", 1e9 * induced,
           -1e9 * LINE_CHARGE * (END - FACE));

    /* The field at the cathode's rim is infinite. What can be stated is K in |E| = |K| d^(a - 1),
     * at a small distance d. */
    const double a = report->edges[0].exponent;
    for (int degrees = 0; degrees <= 180; degrees += 90) {
        double k;
        axiscm_eval_intensity(field, 0, degrees * PI / 180, &k);
        printf("10 um from the rim, theta = %3d %8.4f MV/m\n", degrees,
               fabs(k) * pow(10e-6, a - 1) / 1e6);
    }
}

int main(int argc, char **argv) {
    const double outline[] = {0, FACE, STALK, FACE, STALK, 0, ANODE, 0, ANODE, END, 0, END};
    const double gap[] = {0, FACE, ANODE, FACE, ANODE, END, 0, END};

    /* A symmetry wall across the feed stands for a line that goes on, and parts the electrodes. */
    const axiscm_problem problem = {
        .outline = {outline, 6},
        .symmetry = &(axiscm_segment){STALK, 0, ANODE, 0},
        .symmetry_count = 1,
        .electrodes = &(axiscm_electrode){.r = STALK, .z = FACE, .value = CATHODE},
        .electrode_count = 1,
        .regions = &(axiscm_region){.polygon = {gap, 4}, .source = {.div = beam}},
        .region_count = 1};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }
    print_figures(field);

    plot_panel along = {.field = field, .unit = "V/m", .length_unit = "m"}, across = along;
    along.title = "Through the beam";
    along.lines = PLOT_EQUIPOTENTIALS;
    across.title = "Across the middle of the gap";
    across.quantity = PLOT_POTENTIAL;
    across.unit = "V";
    across.lines = PLOT_EQUIPOTENTIALS;
    across.across = 1;
    across.z = (FACE + END) / 2;
    const char *path = argc > 1 ? argv[1] : "diode.png";
    const char *failure = plot_panels(path, "Coaxial diode with an off-axis beam",
                                      (plot_panel[]){along, across}, 2, 2);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return failure != NULL;
}
