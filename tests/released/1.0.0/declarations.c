/* The declarations of 1.0.0. This compiles, with -Wall -Wextra -Werror, and returns 0 for as long
 * as a later header keeps them. */
#include "axiscm.h"

#include <stdio.h>
#include <string.h>

#define KEPT(condition) _Static_assert(condition, #condition)
#define HAS_TYPE(object, type) KEPT(__builtin_types_compatible_p(__typeof__(object), type))

static int changes;

static void expect(int holds, const char *what) {
    if (!holds)
        printf("changed: %s\n", what);
    changes += !holds;
}

/* ---- Macros. A limit may rise. */

#ifndef AXISCM_API
#error AXISCM_API is gone
#endif
#if AXISCM_VERSION_MAJOR < 1 || !defined(AXISCM_VERSION_MINOR) || !defined(AXISCM_VERSION_PATCH)
#error the version is gone
#endif
KEPT(sizeof("" AXISCM_VERSION) >= sizeof "1.0.0");
KEPT(AXISCM_MAX_VERTICES >= 100000);
KEPT(AXISCM_MAX_ORDER >= 16);
KEPT(AXISCM_MAX_MODES >= 4096);
KEPT(AXISCM_MAX_UNKNOWNS >= 50000000);
KEPT(AXISCM_MAX_THREADS >= 1024);
KEPT(AXISCM_EVERY_MODE == -1);

/* ---- Enumerators */

HAS_TYPE(axiscm_status, enum axiscm_status);
KEPT(AXISCM_OK == 0);
KEPT(AXISCM_INACCURATE == 1);
KEPT(AXISCM_CANCELLED == 2);
KEPT(AXISCM_NO_MEMORY == 3);
KEPT(AXISCM_BAD_INPUT == 4);
KEPT(AXISCM_NO_SOLUTION == 5);
KEPT(AXISCM_NO_CONVERGENCE == 6);
KEPT(AXISCM_OUTSIDE == 7);
KEPT(AXISCM_SINGULAR == 8);
KEPT(AXISCM_WRITE_FAILED == 9);

HAS_TYPE(axiscm_input, enum axiscm_input);
KEPT(AXISCM_INPUT_NONE == 0);
KEPT(AXISCM_INPUT_OUTLINE == 1);
KEPT(AXISCM_INPUT_HOLE == 2);
KEPT(AXISCM_INPUT_SYMMETRY == 3);
KEPT(AXISCM_INPUT_REGION == 4);
KEPT(AXISCM_INPUT_DIV == 5);
KEPT(AXISCM_INPUT_CURL == 6);
KEPT(AXISCM_INPUT_ELECTRODE == 7);
KEPT(AXISCM_INPUT_PARTICLE == 8);
KEPT(AXISCM_INPUT_MESH == 9);
KEPT(AXISCM_INPUT_MATRIX == 10);
KEPT(AXISCM_INPUT_VECTOR == 11);

HAS_TYPE(axiscm_kind, enum axiscm_kind);
KEPT(AXISCM_ELECTRIC == 0);
KEPT(AXISCM_MAGNETIC == 1);

HAS_TYPE(axiscm_frame, enum axiscm_frame);
KEPT(AXISCM_CARTESIAN == 0);
KEPT(AXISCM_CYLINDRICAL == 1);

HAS_TYPE(axiscm_drive, enum axiscm_drive);
KEPT(AXISCM_POTENTIAL == 0);
KEPT(AXISCM_CHARGE == 1);
KEPT(AXISCM_CURRENT == 2);
KEPT(AXISCM_AXIAL_CURRENT == 3);

HAS_TYPE(axiscm_solver, enum axiscm_solver);
KEPT(AXISCM_DIRECT == 0);
KEPT(AXISCM_CG == 1);

HAS_TYPE(axiscm_wall, enum axiscm_wall);
KEPT(AXISCM_AXIS == 0);
KEPT(AXISCM_CONDUCTOR == 1);
KEPT(AXISCM_SYMMETRY == 2);

HAS_TYPE(axiscm_route, enum axiscm_route);
KEPT(AXISCM_OWN_BASIS == 0);
KEPT(AXISCM_MODE_2_BASIS == 1);

HAS_TYPE(axiscm_part, enum axiscm_part);
KEPT(AXISCM_TOTAL == 0);
KEPT(AXISCM_REGULAR_PART == 1);
KEPT(AXISCM_SINGULAR_PART == 2);

/* ---- Opaque types */

HAS_TYPE(axiscm_field *, struct axiscm_field *);
HAS_TYPE(axiscm_analysis *, struct axiscm_analysis *);
HAS_TYPE(axiscm_factor *, struct axiscm_factor *);
HAS_TYPE(axiscm_mode *, struct axiscm_mode *);

/* ---- Functions. Each must also link. */

const char *(*const kept_status_name)(axiscm_status status) = axiscm_status_name;
axiscm_arena (*const kept_arena_make)(void *memory, size_t size) = axiscm_arena_make;
axiscm_status (*const kept_triangulate)(axiscm_arena *arena, const axiscm_problem *problem,
                                        axiscm_mesh *mesh) = axiscm_triangulate;
axiscm_status (*const kept_solve)(axiscm_arena *arena, const axiscm_problem *problem,
                                  axiscm_field **field) = axiscm_solve;
axiscm_status (*const kept_resolve)(axiscm_arena *arena, axiscm_field *field,
                                    const axiscm_problem *problem) = axiscm_resolve;
axiscm_status (*const kept_assess)(axiscm_arena *arena, axiscm_field *field,
                                   const axiscm_problem *problem) = axiscm_assess;
void (*const kept_sample_points)(const axiscm_field *field, double *x) = axiscm_sample_points;
axiscm_status (*const kept_eval)(const axiscm_field *field, const double x[3],
                                 double u[3]) = axiscm_eval;
axiscm_status (*const kept_eval_cylindrical)(const axiscm_field *field, const double point[3],
                                             double u[3]) = axiscm_eval_cylindrical;
size_t (*const kept_eval_points)(const axiscm_field *field, size_t count, const double *x,
                                 double *u, unsigned char *flags) = axiscm_eval_points;
axiscm_status (*const kept_eval_gradient)(const axiscm_field *field, const double x[3],
                                          double gradient[9]) = axiscm_eval_gradient;
axiscm_status (*const kept_eval_potential)(const axiscm_field *field, const double x[3],
                                           double *potential) = axiscm_eval_potential;
axiscm_status (*const kept_eval_wall)(const axiscm_field *field, int side, double along,
                                      double theta, double u[3]) = axiscm_eval_wall;
axiscm_status (*const kept_eval_intensity)(const axiscm_field *field, int edge, double theta,
                                           double *intensity) = axiscm_eval_intensity;
const axiscm_report *(*const kept_field_report)(const axiscm_field *field) = axiscm_field_report;
axiscm_status (*const kept_write_vtk)(axiscm_arena *arena, const axiscm_field *field,
                                      const axiscm_vtk *vtk,
                                      const axiscm_sink *sink) = axiscm_write_vtk;
axiscm_status (*const kept_write_csv)(axiscm_arena *arena, const axiscm_field *field,
                                      const axiscm_csv *csv,
                                      const axiscm_sink *sink) = axiscm_write_csv;
axiscm_status (*const kept_sparse_analyse)(axiscm_arena *arena, const axiscm_matrix *a,
                                           axiscm_solver solver,
                                           axiscm_analysis **analysis) = axiscm_sparse_analyse;
axiscm_status (*const kept_sparse_factor)(axiscm_arena *arena, const axiscm_analysis *analysis,
                                          const double *values,
                                          axiscm_factor **factor) = axiscm_sparse_factor;
axiscm_status (*const kept_sparse_solve)(axiscm_arena *arena, const axiscm_factor *factor,
                                         const double *b, const axiscm_stopping *stopping,
                                         double *x,
                                         axiscm_convergence *convergence) = axiscm_sparse_solve;
axiscm_status (*const kept_find_singularities)(axiscm_arena *arena, const axiscm_problem *problem,
                                               const axiscm_singularity **list,
                                               int *count) = axiscm_find_singularities;
axiscm_status (*const kept_eval_principal)(const axiscm_singularity *singularity, int k, double r,
                                           double z,
                                           axiscm_mode_value *value) = axiscm_eval_principal;
int (*const kept_cone_exponents)(double aperture, int m, int is_neumann,
                                 double nu[2]) = axiscm_cone_exponents;
axiscm_status (*const kept_solve_mode)(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                       const axiscm_mode_options *options,
                                       axiscm_mode **mode) = axiscm_solve_mode;
const axiscm_mode_summary *(*const kept_mode_report)(const axiscm_mode *mode) = axiscm_mode_report;
axiscm_status (*const kept_eval_mode)(const axiscm_mode *mode, axiscm_part part, double r, double z,
                                      axiscm_mode_value *value) = axiscm_eval_mode;
axiscm_status (*const kept_eval_basis)(const axiscm_mode *mode, int j, double r, double z,
                                       axiscm_mode_value *value) = axiscm_eval_basis;
axiscm_status (*const kept_assemble_form)(axiscm_arena *arena, const axiscm_problem *problem, int k,
                                          const axiscm_form **form) = axiscm_assemble_form;
axiscm_status (*const kept_eval_form)(const axiscm_form *form, const double *x, double r, double z,
                                      axiscm_mode_value *value) = axiscm_eval_form;

/* ---- Structs. Each is copied by a positional initialiser from one with varied bytes, so a
 * member that has moved gets another's value. That shows even one put into padding. */

#define SAMPLE(name)                                                                               \
    struct name in;                                                                                \
    const char *const type = #name;                                                                \
    HAS_TYPE(in, name);                                                                            \
    for (size_t i = 0; i < sizeof in; i++)                                                         \
    ((unsigned char *)&in)[i] = (unsigned char)(1 + i % 113)

#define SAME(part, bytes) expect(memcmp(&in.part, &out.part, bytes) == 0, type)

/* Of an array only the start is compared, and of a struct only its first member. */
#define MEMBER(name, kind)                                                                         \
    HAS_TYPE(in.name, kind);                                                                       \
    SAME(name, sizeof in.name)
#define ARRAY(name, kind)                                                                          \
    HAS_TYPE(in.name, kind);                                                                       \
    SAME(name, 1)
#define INNER(name, kind, first)                                                                   \
    HAS_TYPE(in.name, kind);                                                                       \
    SAME(name.first, sizeof in.name.first)

/* These must not grow: programs initialise them by position, and -Wextra reports a missing
 * initialiser. A region holds a source, so that cannot grow either. */

static void check_polygon(void) {
    SAMPLE(axiscm_polygon);
    const axiscm_polygon out = {in.rz, in.count};
    MEMBER(rz, const double *);
    MEMBER(count, int);
}

static void check_segment(void) {
    SAMPLE(axiscm_segment);
    const axiscm_segment out = {in.r0, in.z0, in.r1, in.z1};
    MEMBER(r0, double);
    MEMBER(z0, double);
    MEMBER(r1, double);
    MEMBER(z1, double);
}

static void check_source(void) {
    SAMPLE(axiscm_source);
    const axiscm_source out = {in.div,         in.curl,     in.div_points,
                               in.curl_points, in.div_mode, in.curl_mode,
                               in.last_mode,   in.frame,    in.user};
    MEMBER(div, double (*)(const double x[3], void *user));
    MEMBER(curl, void (*)(const double x[3], double f[3], void *user));
    MEMBER(div_points, void (*)(int count, const double *x, double *g, void *user));
    MEMBER(curl_points, void (*)(int count, const double *x, double *f, void *user));
    MEMBER(div_mode, void (*)(int k, double r, double z, double g[2], void *user));
    MEMBER(curl_mode, void (*)(int k, double r, double z, double f[6], void *user));
    MEMBER(last_mode, int);
    MEMBER(frame, axiscm_frame);
    MEMBER(user, void *);
}

static void check_region(void) {
    SAMPLE(axiscm_region);
    const axiscm_region out = {in.polygon, in.source};
    INNER(polygon, axiscm_polygon, rz);
    INNER(source, axiscm_source, div);
}

static void check_electrode(void) {
    SAMPLE(axiscm_electrode);
    const axiscm_electrode out = {in.r, in.z, in.drive, in.value, in.profile, in.user};
    MEMBER(r, double);
    MEMBER(z, double);
    MEMBER(drive, axiscm_drive);
    MEMBER(value, double);
    MEMBER(profile, double (*)(const double x[3], void *user));
    MEMBER(user, void *);
}

static void check_matrix(void) {
    SAMPLE(axiscm_matrix);
    const axiscm_matrix out = {in.size, in.start, in.row, in.values, in.is_complex};
    MEMBER(size, int);
    MEMBER(start, const int *);
    MEMBER(row, const int *);
    MEMBER(values, const double *);
    MEMBER(is_complex, int);
}

static void check_sink(void) {
    SAMPLE(axiscm_sink);
    const axiscm_sink out = {in.write, in.user};
    MEMBER(write, int (*)(size_t count, const void *bytes, void *user));
    MEMBER(user, void *);
}

/* These may grow at their ends. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

static void check_culprit(void) {
    SAMPLE(axiscm_culprit);
    const axiscm_culprit out = {in.input, in.index, in.vertex};
    MEMBER(input, axiscm_input);
    MEMBER(index, int);
    MEMBER(vertex, int);
}

static void check_arena(void) {
    SAMPLE(axiscm_arena);
    const axiscm_arena out = {in.size, in.used, in.peak, in.needed, in.culprit, {in.message[0]}};
    MEMBER(size, size_t);
    MEMBER(used, size_t);
    MEMBER(peak, size_t);
    MEMBER(needed, size_t);
    INNER(culprit, axiscm_culprit, input);
    ARRAY(message, char[320]);
}

static void check_mesh(void) {
    SAMPLE(axiscm_mesh);
    const axiscm_mesh out = {in.rz, in.vertex_count, in.triangles, in.triangle_count};
    MEMBER(rz, const double *);
    MEMBER(vertex_count, int);
    MEMBER(triangles, const int *);
    MEMBER(triangle_count, int);
}

static void check_particles(void) {
    SAMPLE(axiscm_particles);
    const axiscm_particles out = {in.x, in.charge, in.count, in.clearance, in.flags};
    MEMBER(x, const double *);
    MEMBER(charge, const double *);
    MEMBER(count, size_t);
    MEMBER(clearance, double);
    MEMBER(flags, unsigned char *);
}

static void check_samples(void) {
    SAMPLE(axiscm_samples);
    const axiscm_samples out = {in.div, in.curl};
    MEMBER(div, const double *);
    MEMBER(curl, const double *);
}

static void check_threads(void) {
    SAMPLE(axiscm_threads);
    const axiscm_threads out = {in.count, in.run, in.user};
    MEMBER(count, int);
    MEMBER(run, void (*)(int tasks, void (*task)(void *context, int i), void *context, void *user));
    MEMBER(user, void *);
}

static void check_ranks(void) {
    SAMPLE(axiscm_ranks);
    const axiscm_ranks out = {in.count, in.rank, in.sum, in.user};
    MEMBER(count, int);
    MEMBER(rank, int);
    MEMBER(sum, void (*)(size_t count, double *values, void *user));
    MEMBER(user, void *);
}

static void check_progress(void) {
    SAMPLE(axiscm_progress);
    const axiscm_progress out = {in.solve,      in.stage,    in.fraction, in.order,
                                 in.mode_count, in.unknowns, in.estimate};
    MEMBER(solve, int);
    MEMBER(stage, const char *);
    MEMBER(fraction, double);
    MEMBER(order, int);
    MEMBER(mode_count, int);
    MEMBER(unknowns, int);
    MEMBER(estimate, double);
}

static void check_problem(void) {
    SAMPLE(axiscm_problem);
    const axiscm_problem out = {in.kind,
                                in.outline,
                                in.holes,
                                in.hole_count,
                                in.symmetry,
                                in.symmetry_count,
                                in.source,
                                in.regions,
                                in.region_count,
                                in.electrodes,
                                in.electrode_count,
                                in.particles,
                                in.samples,
                                in.tolerance,
                                in.mode_count,
                                in.max_unknowns,
                                in.order,
                                in.size,
                                in.size_at,
                                in.uniform,
                                in.no_complement,
                                in.structured,
                                in.mesh,
                                in.solver,
                                in.max_iterations,
                                in.reusable,
                                in.threads,
                                in.ranks,
                                in.progress,
                                in.user};
    MEMBER(kind, axiscm_kind);
    INNER(outline, axiscm_polygon, rz);
    MEMBER(holes, const axiscm_polygon *);
    MEMBER(hole_count, int);
    MEMBER(symmetry, const axiscm_segment *);
    MEMBER(symmetry_count, int);
    INNER(source, axiscm_source, div);
    MEMBER(regions, const axiscm_region *);
    MEMBER(region_count, int);
    MEMBER(electrodes, const axiscm_electrode *);
    MEMBER(electrode_count, int);
    INNER(particles, axiscm_particles, x);
    INNER(samples, axiscm_samples, div);
    MEMBER(tolerance, double);
    MEMBER(mode_count, int);
    MEMBER(max_unknowns, int);
    MEMBER(order, int);
    MEMBER(size, double);
    MEMBER(size_at, double (*)(double r, double z, void *user));
    MEMBER(uniform, int);
    MEMBER(no_complement, int);
    MEMBER(structured, int);
    INNER(mesh, axiscm_mesh, rz);
    MEMBER(solver, axiscm_solver);
    MEMBER(max_iterations, int);
    MEMBER(reusable, int);
    INNER(threads, axiscm_threads, count);
    INNER(ranks, axiscm_ranks, count);
    MEMBER(progress, int (*)(const axiscm_progress *progress, void *user));
    MEMBER(user, void *);
}

static void check_side(void) {
    SAMPLE(axiscm_side);
    const axiscm_side out = {in.segment, in.wall, in.conductor};
    INNER(segment, axiscm_segment, r0);
    MEMBER(wall, axiscm_wall);
    MEMBER(conductor, int);
}

static void check_edge(void) {
    SAMPLE(axiscm_edge);
    const axiscm_edge out = {in.r, in.z, in.angle, in.exponent};
    MEMBER(r, double);
    MEMBER(z, double);
    MEMBER(angle, double);
    MEMBER(exponent, double);
}

static void check_conductor(void) {
    SAMPLE(axiscm_conductor);
    const axiscm_conductor out = {in.r,      in.z,       in.electrode, in.potential,
                                  in.charge, in.current, in.flux};
    MEMBER(r, double);
    MEMBER(z, double);
    MEMBER(electrode, int);
    MEMBER(potential, double);
    MEMBER(charge, double);
    MEMBER(current, double);
    MEMBER(flux, double);
}

static void check_report(void) {
    SAMPLE(axiscm_report);
    const axiscm_report out = {in.kind,
                               in.estimate,
                               in.residual,
                               in.triangle_residual,
                               in.mode_residual,
                               in.tail_residual,
                               in.norm2,
                               in.energy,
                               in.rms,
                               in.volume,
                               in.mesh,
                               in.order,
                               in.mode_count,
                               in.unknowns,
                               in.singular_count,
                               in.solves,
                               in.sample_count,
                               in.has_potential,
                               in.sides,
                               in.side_count,
                               in.edges,
                               in.edge_count,
                               in.conductors,
                               in.conductor_count,
                               in.capacitance,
                               in.inductance,
                               in.note};
    MEMBER(kind, axiscm_kind);
    MEMBER(estimate, double);
    MEMBER(residual, double);
    MEMBER(triangle_residual, const double *);
    MEMBER(mode_residual, const double *);
    MEMBER(tail_residual, double);
    MEMBER(norm2, double);
    MEMBER(energy, double);
    MEMBER(rms, double);
    MEMBER(volume, double);
    INNER(mesh, axiscm_mesh, rz);
    MEMBER(order, int);
    MEMBER(mode_count, int);
    MEMBER(unknowns, int);
    MEMBER(singular_count, int);
    MEMBER(solves, int);
    MEMBER(sample_count, size_t);
    MEMBER(has_potential, int);
    MEMBER(sides, const axiscm_side *);
    MEMBER(side_count, int);
    MEMBER(edges, const axiscm_edge *);
    MEMBER(edge_count, int);
    MEMBER(conductors, const axiscm_conductor *);
    MEMBER(conductor_count, int);
    MEMBER(capacitance, const double *);
    MEMBER(inductance, const double *);
    MEMBER(note, const char *);
}

static void check_vtk(void) {
    SAMPLE(axiscm_vtk);
    const axiscm_vtk out = {in.title, in.xml, in.sectors, in.tolerance};
    MEMBER(title, const char *);
    MEMBER(xml, int);
    MEMBER(sectors, int);
    MEMBER(tolerance, double);
}

static void check_csv(void) {
    SAMPLE(axiscm_csv);
    const axiscm_csv out = {in.title, {in.origin[0]}, {{in.spans[0][0]}}, {in.counts[0]}, in.frame};
    MEMBER(title, const char *);
    ARRAY(origin, double[3]);
    ARRAY(spans, double[3][3]);
    ARRAY(counts, int[3]);
    MEMBER(frame, axiscm_frame);
}

static void check_stopping(void) {
    SAMPLE(axiscm_stopping);
    const axiscm_stopping out = {in.tolerance, in.max_iterations};
    MEMBER(tolerance, double);
    MEMBER(max_iterations, int);
}

static void check_convergence(void) {
    SAMPLE(axiscm_convergence);
    const axiscm_convergence out = {in.iterations, in.residual};
    MEMBER(iterations, int);
    MEMBER(residual, double);
}

static void check_mode_value(void) {
    SAMPLE(axiscm_mode_value);
    const axiscm_mode_value out = {{in.u[0]}, {in.curl[0]}, {in.div[0]}};
    ARRAY(u, double[6]);
    ARRAY(curl, double[6]);
    ARRAY(div, double[2]);
}

static void check_singularity(void) {
    SAMPLE(axiscm_singularity);
    const axiscm_singularity out = {in.r,        in.z,    in.direction, in.angle,
                                    in.exponent, in.mode, in.is_cosine, in.is_regular};
    MEMBER(r, double);
    MEMBER(z, double);
    MEMBER(direction, double);
    MEMBER(angle, double);
    MEMBER(exponent, double);
    MEMBER(mode, int);
    MEMBER(is_cosine, int);
    MEMBER(is_regular, int);
}

static void check_mode_options(void) {
    SAMPLE(axiscm_mode_options);
    const axiscm_mode_options out = {in.route, in.orthonormal};
    MEMBER(route, axiscm_route);
    MEMBER(orthonormal, int);
}

static void check_mode_summary(void) {
    SAMPLE(axiscm_mode_summary);
    const axiscm_mode_summary out = {in.k,       in.basis_count, in.singularities, in.coefficients,
                                     in.gram,    in.residual,    in.mesh,          in.order,
                                     in.unknowns};
    MEMBER(k, int);
    MEMBER(basis_count, int);
    MEMBER(singularities, const axiscm_singularity *);
    MEMBER(coefficients, const double *);
    MEMBER(gram, const double *);
    MEMBER(residual, double);
    INNER(mesh, axiscm_mesh, rz);
    MEMBER(order, int);
    MEMBER(unknowns, int);
}

static void check_form(void) {
    SAMPLE(axiscm_form);
    const axiscm_form out = {in.matrix, in.load};
    INNER(matrix, axiscm_matrix, size);
    MEMBER(load, const double *);
}

int main(void) {
    expect(AXISCM_EPS0 == 8.8541878188e-12, "AXISCM_EPS0");
    expect(AXISCM_MU0 == 1.25663706127e-6, "AXISCM_MU0");
    check_polygon();
    check_segment();
    check_source();
    check_region();
    check_electrode();
    check_matrix();
    check_sink();
    check_culprit();
    check_arena();
    check_mesh();
    check_particles();
    check_samples();
    check_threads();
    check_ranks();
    check_progress();
    check_problem();
    check_side();
    check_edge();
    check_conductor();
    check_report();
    check_vtk();
    check_csv();
    check_stopping();
    check_convergence();
    check_mode_value();
    check_singularity();
    check_mode_options();
    check_mode_summary();
    check_form();
    return changes != 0;
}
