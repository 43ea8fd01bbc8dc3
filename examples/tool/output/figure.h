/* Results for people to read: in a handy unit, and to the digits that can be trusted. */
#ifndef TOOL_FIGURE_H
#define TOOL_FIGURE_H

#include "../solve/parts.h"

/* All in the library's units. The value is NaN if there is none, and may be infinite. */
typedef struct figure {
    quantity quantity;
    double value;
    double scale; /* the size of such figures, to which the error is relative */
    double error; /* 0 for a value that the file gave */
} figure;

figure figure_of_rms(const solution *s);
figure figure_of_energy(const solution *s);
figure figure_of_drive(const solution *s, int conductor);
figure figure_of_response(const solution *s, int conductor);
figure figure_of_matrix(const solution *s, int row, int column);

figure figure_of_capacitance_to_infinity(const solution *s, int conductor);

/* Of the file's windings. */
figure figure_of_coil_current(const solution *s, int index);
figure figure_of_coil_flux(const solution *s, int index);
figure figure_of_coil_inductance(const solution *s, int row, int column);

figure figure_of_peak(const solution *s, axiscm_peak peak);

/* The size to which the errors of all forces are relative, and a Cartesian component of one. */
double force_scale(const solution *s);
figure figure_of_force(const solution *s, int body, int component, double scale);

/* A Cartesian component at a probe, or with 3 the magnitude. */
figure figure_of_field(const solution *s, int probe, int component);
figure figure_of_d_or_h(const solution *s, int probe, int component);
figure figure_of_potential(const solution *s, int probe);

/* K at the fraction `turn` of the way around the axis, for distances in the file's unit. */
figure figure_of_intensity(const solution *s, int edge, double turn);

/* The unit of a column, such as "kV/mm", and the size of the library's 1 in it. */
typedef struct shown_unit {
    char symbol[24]; /* empty if the file has no units */
    double factor;
} shown_unit;

/* The one that suits figures up to `scale`. For 0 it has no prefix. */
shown_unit unit_for(axiscm_units units, quantity q, double scale);

/* Writes the number and returns it; "" if there is none. */
enum { FIGURE_SIZE = 40 };
const char *format_figure(char text[FIGURE_SIZE], figure f, shown_unit shown);

/* The longest that a solution's figures can be. */
int figure_width(const solution *s);

/* Writes "gap = 2 mm, V = 5000 V" for the names that the command line has set; else "". */
void describe_overrides(char *text, size_t size, const scope *names);

#endif
