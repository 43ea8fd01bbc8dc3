/* The parts of a solved device as the file has them: their names, and the figures of its coils. */
#ifndef TOOL_PARTS_H
#define TOOL_PARTS_H

#include "solution.h"

/* Each is "" if the file gives none. */
const char *conductor_name(const solution *s, int conductor);
const char *region_name(const solution *s, int region);
const char *material_name(const solution *s, int material);

/* Its permittivity or permeability. */
double constant_of_material(const solution *s, int material);

/* Whether the conductors have a capacitance to infinity, and that of one: the sum of its row. */
bool reaches_infinity(const solution *s);
double capacitance_to_infinity(const solution *s, int conductor);

/* Whether there is a matrix of conductors that says something; that of a lone can does not. */
bool has_telling_matrix(const solution *s);

int winding_count(const solution *s);
const winding *winding_at(const solution *s, int index);

/* The sums over a winding's coils. */
double winding_flux(const solution *s, int index);
double winding_inductance(const solution *s, int row, int column);

/* The bodies that have a force: the conductors, and then the regions. None unless they were asked
 * for. */
int body_count(const solution *s);
const double *body_force(const solution *s, int body);

#endif
