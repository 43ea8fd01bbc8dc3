/* Two spheres in open space at opposite potentials: circles, a capacitance and a peak field.
 *
 *     div E = 0, curl E = 0;   the potential is 0 at infinity
 *
 *     make build/sphere_gap && build/sphere_gap sphere_gap.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "plot/plot.h"

#define RADIUS 0.05   /* m */
#define CENTRE 0.07   /* m, from the middle of the gap */
#define VOLTAGE 100e3 /* V, across the gap */

static unsigned char memory[64 << 20];

/* The field at a sphere's nearest point, from its chain of image charges and their opposites. */
static double peak_by_images(void) {
    const double point = CENTRE - RADIUS;
    double charge = RADIUS * VOLTAGE / 2, place = CENTRE, sum = 0;
    for (int i = 0; i < 100; i++) {
        sum += charge / ((place - point) * (place - point)) +
               charge / ((place + point) * (place + point));
        charge *= RADIUS / (CENTRE + place);
        place = CENTRE - RADIUS * RADIUS / (CENTRE + place);
    }
    return sum;
}

int main(int argc, char **argv) {
    const double upper[] = {AXISCM_CIRCLE(0, CENTRE, RADIUS)};
    const double lower[] = {AXISCM_CIRCLE(0, -CENTRE, RADIUS)};
    const axiscm_polygon spheres[] = {{upper, 2}, {lower, 2}};
    const axiscm_electrode drives[] = {{.z = CENTRE, .value = VOLTAGE / 2},
                                       {.z = -CENTRE, .value = -VOLTAGE / 2}};
    const axiscm_problem problem = {.space = AXISCM_OPEN,
                                    .holes = spheres,
                                    .hole_count = 2,
                                    .electrodes = drives,
                                    .electrode_count = 2,
                                    .tolerance = 1e-6};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    const double *matrix = axiscm_field_report(field)->capacitance;
    axiscm_peak peak;
    axiscm_conductor_peak(field, -1, &peak);
    printf("peak field             %8.5f kV/mm  (by images: %.5f)\n", 1e-6 * peak.value,
           1e-6 * peak_by_images());
    printf("between the spheres    %8.5f pF\n", -1e12 * AXISCM_EPS0 * matrix[1]);
    printf("from each to infinity  %8.5f pF\n", 1e12 * AXISCM_EPS0 * (matrix[0] + matrix[1]));

    const char *path = argc > 1 ? argv[1] : "sphere_gap.png";
    const plot_panel panel = {.title = "Two spheres with 100 kV between them",
                              .field = field,
                              .problem = &problem,
                              .lines = PLOT_FIELD_LINES,
                              .unit = "V/m",
                              .length_unit = "m"};
    const char *failure = plot_field(path, &panel);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return failure != NULL;
}
