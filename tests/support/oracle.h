/* A second opinion on the field, by a method that needs no singular functions: u = w + grad phi,
 * where w is any field with the wanted curl and phi is a scalar in Lagrange elements. It shares the
 * library's mesher and sparse solver, and nothing else.
 *
 * It solves one real mode. With psi = k theta - phase, a scalar is s(r, z) cos psi, and a vector is
 * (v[0] cos psi, v[1] sin psi, v[2] cos psi) in cylindrical components. */
#ifndef ORACLE_H
#define ORACLE_H

#include "axiscm_impl/api/problem.h"

typedef struct oracle_data {
    double g;    /* div u */
    double w[3]; /* curl w = curl u */
} oracle_data;

typedef struct oracle_problem {
    /* Its outline, holes and kind. Electric: phi = 0 on the walls, where w must be normal.
     * Magnetic: u . n = 0, and u has the circulations of w. */
    const axiscm_problem *shape;
    int k;
    oracle_data (*data)(double r, double z, const void *user);
    const void *user;
    int order; /* 1 to ORACLE_MAX_ORDER */
} oracle_problem;

enum { ORACLE_MAX_ORDER = 10 };

typedef struct oracle oracle;

/* NULL, after printing why, on failure. What the problem points to must outlive the result. */
oracle *oracle_solve(const oracle_problem *problem);
void oracle_free(oracle *solution);

/* Writes u at (r, z). Returns 0 if that is outside the meridian. */
int oracle_eval(const oracle *solution, double r, double z, double u[3]);

/* The mean over the body of |u|^2, for this phase. Those of different modes add up. */
double oracle_mean_square(const oracle *solution, double phase);

#endif
