/* An einzel lens focuses a beam of electrons, and a deflector steers it.
 *
 *     curl E = 0, div E = 0;   V = LENS on one ring, DEFLECTOR cos(theta) on another, 0 elsewhere
 *
 *     make build/einzel && build/einzel einzel.png
 */
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"

#include "plot/plot.h"

#include <math.h>

#define MM 1e-3
#define BEAM 5000.0     /* V, through which the electrons have fallen */
#define LENS (-3400.0)  /* V */
#define DEFLECTOR 200.0 /* V */

enum { RAYS = 7, STEPS = 2000 };
static unsigned char memory[256 << 20];
static double trails[RAYS * STEPS][3];
static size_t trail_count;

/* A grounded column with a bore of radius 5 mm, a recess for each ring, and a chamber. */
static const double column[] = {0,     0,     0.005, 0,                                 /* entry */
                                0.005, 0.014, 0.012, 0.014, 0.012, 0.028, 0.005, 0.028, /* lens */
                                0.005, 0.040, 0.012, 0.040, 0.012, 0.060, 0.005, 0.060, /* ring */
                                0.005, 0.070, 0.012, 0.070, 0.012, 0.090, 0,     0.090};
static const double lens[] = {0.005, 0.016, 0.009, 0.016, 0.009, 0.026, 0.005, 0.026};
static const double ring[] = {0.005, 0.042, 0.009, 0.042, 0.009, 0.058, 0.005, 0.058};

static double dipole(const double x[3], void *user) {
    (void)user;
    return DEFLECTOR * x[0] / hypot(x[0], x[1]);
}

/* Follows an electron that enters parallel to the axis, and returns dx/dz where it lands. With its
 * first speed as the unit of velocity, time is a length and the acceleration is -E / (2 BEAM). */
static double trace(const axiscm_field *field, double offset) {
    const double dt = 0.1 * MM;
    double x[3] = {offset, 0, 0}, v[3] = {0, 0, 1}, e[3];
    for (int step = 0; step < STEPS && axiscm_eval(field, x, e) == AXISCM_OK; step++) {
        for (int i = 0; i < 3; i++) {
            trails[trail_count][i] = x[i];
            v[i] -= dt * e[i] / (2 * BEAM);
            x[i] += dt * v[i];
        }
        trail_count++;
    }
    return v[0] / v[2];
}

int main(int argc, char **argv) {
    const axiscm_polygon rings[] = {{lens, 4}, {ring, 4}};
    const axiscm_electrode electrodes[] = {{.r = lens[0], .z = lens[1], .value = LENS},
                                           {.r = ring[0], .z = ring[1], .profile = dipole}};
    const axiscm_problem problem = {.outline = {column, 14},
                                    .holes = rings,
                                    .hole_count = 2,
                                    .electrodes = electrodes,
                                    .electrode_count = 2,
                                    .tolerance = 1e-3};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field;
    if (axiscm_solve(&arena, &problem, &field) != AXISCM_OK) {
        fprintf(stderr, "%s\n", arena.message);
        return 1;
    }

    /* A deflector of radius R turns the beam by V L / (2 BEAM R), if L reaches to mid-gap. */
    const double steered = trace(field, 0);
    printf("deflection    %8.2f mrad   (narrow gaps, small angle: %.2f)\n", 1e3 * steered,
           1e3 * DEFLECTOR * 18 * MM / (2 * BEAM * 5 * MM));
    for (int i = 1; i <= RAYS / 2; i++) {
        const double offset = 0.6 * MM * i;
        const double spread = trace(field, -offset) - trace(field, offset);
        printf("focal length  %8.2f mm     for rays %.1f mm off the axis\n",
               2 * offset / spread / MM, offset / MM);
    }

    const plot_panel panels[] = {{.title = "The potential, and seven rays",
                                  .field = field,
                                  .quantity = PLOT_POTENTIAL,
                                  .lines = PLOT_EQUIPOTENTIALS,
                                  .unit = "V",
                                  .length_unit = "m",
                                  .points = trails[0],
                                  .point_count = trail_count},
                                 {.title = "The transverse field",
                                  .field = field,
                                  .quantity = PLOT_X,
                                  .low = -100e3,
                                  .high = 100e3,
                                  .unit = "V/m",
                                  .length_unit = "m"}};
    const char *path = argc > 1 ? argv[1] : "einzel.png";
    const char *failure =
        plot_panels(path, "Einzel lens and deflector for 5 keV electrons", panels, 2, 1);
    if (failure)
        fprintf(stderr, "%s: %s\n", path, failure);
    return failure != NULL;
}
