/* Finds phi with (w + grad phi, grad v) + (g, v) = 0 for every v, in the measure r dr dz, where
 * grad v = (v_r, -k v / r, v_z). */
#include "oracle.h"

#include "axiscm_impl/mesh/mesh.h"
#include "axiscm_impl/sparse/sparse.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_NODES = (ORACLE_MAX_ORDER + 1) * (ORACLE_MAX_ORDER + 2) / 2,
    MAX_GAUSS = ORACLE_MAX_ORDER + 1,
    MEMORY = 256 << 20,
    FIXED = -1 /* in place of an unknown's number, where phi = 0 */
};

struct oracle {
    oracle_problem problem;
    axiscm_arena arena;
    axm_geometry geometry;
    axm_mesh mesh;
    axm_locator *locator;

    int node_count;         /* of a triangle */
    int node[MAX_NODES][3]; /* barycentric coordinates, times the order */
    int point_count;
    double point[MAX_GAUSS * MAX_GAUSS][3], weight[MAX_GAUSS * MAX_GAUSS];

    int unknown_count;
    int *unknown; /* [triangle_count][node_count] */
    double *phi;  /* the load, and then the solution */
    unsigned char memory[MEMORY];
};

/* ---- The mesh */

static int is_reentrant(const axm_geometry *geometry, int i) {
    const double *a = geometry->rz + axm_at(geometry->previous[i], 2);
    const double *b = geometry->rz + axm_at(i, 2);
    const double *c = geometry->rz + axm_at(geometry->next[i], 2);
    const double in[2] = {b[0] - a[0], b[1] - a[1]}, out[2] = {c[0] - b[0], c[1] - b[1]};
    return b[0] == 0 ? in[0] * out[0] + in[1] * out[1] > 0 : in[0] * out[1] < in[1] * out[0];
}

/* Triangles shrink toward each corner. They also shrink beside a wall that hides the axis, since
 * the field, continued behind that wall, is singular on the axis. */
static double longest_edge(double r, double z, void *user) {
    const axm_geometry *geometry = user;
    const double p[2] = {r, z}, extent = geometry->extent;
    double size = 0.2 * extent;
    for (int i = 0; i < geometry->vertex_count; i++) {
        const double *a = geometry->rz + axm_at(i, 2);
        const double *b = geometry->rz + axm_at(geometry->next[i], 2);
        const double least = (is_reentrant(geometry, i) ? 0.008 : 0.03) * extent;
        size = fmin(size, fmax(hypot(r - a[0], z - a[1]), least));
        if (geometry->wall[i] != AXISCM_AXIS && b[1] < a[1])
            size = fmin(size, fmax(0.7 * (r + axm_segment_distance(p, a, b)), 0.002 * extent));
    }
    return size;
}

static axiscm_status make_mesh(oracle *o) {
    axm_geometry *geometry = &o->geometry;
    axm_mesh coarse;
    AXM_TRY(axm_geometry_make(&o->arena, o->problem.shape, geometry));
    AXM_TRY(axm_mesh_coarse(&o->arena, o->problem.shape, geometry, 0, &coarse));
    axm_grading *gradings = AXM_KEEP(&o->arena, axm_grading, geometry->vertex_count);
    if (!gradings)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < geometry->vertex_count; i++) {
        const double radius = (is_reentrant(geometry, i) ? 1e-6 : 2e-3) * geometry->extent;
        gradings[i] = (axm_grading){.vertex = i, .radius = radius, .ratio = 0.45, .decay = 0.75};
    }
    const axm_refinement refinement = {.longest_at = longest_edge,
                                       .user = geometry,
                                       .separate_corners = 1,
                                       .gradings = gradings,
                                       .grading_count = geometry->vertex_count};
    AXM_TRY(axm_mesh_refine(&o->arena, geometry, &coarse, &refinement, &o->mesh));
    return axm_locator_make(&o->arena, geometry, &o->mesh, &o->locator);
}

/* ---- One triangle */

/* Gauss's rule on [0, 1], by Newton's method on Legendre's polynomial. */
static void gauss(int n, double *x, double *weight) {
    for (int i = 0; i < n; i++) {
        double t = cos(AXM_PI * (i + 0.75) / (n + 0.5)), slope = 1;
        for (int step = 0; step < 8; step++) {
            double below = 0, p = 1;
            for (int j = 0; j < n; j++) {
                const double above = ((2 * j + 1) * t * p - j * below) / (j + 1);
                below = p;
                p = above;
            }
            slope = n * (below - t * p) / (1 - t * t);
            t -= p / slope;
        }
        x[i] = (1 + t) / 2;
        weight[i] = 1 / ((1 - t * t) * slope * slope);
    }
}

/* Evenly spaced nodes, and a square's Gauss points folded onto the triangle. */
static void make_element(oracle *o) {
    const int order = o->problem.order, n = order + 1;
    for (int i = 0; i <= order; i++)
        for (int j = 0; i + j <= order; j++)
            memcpy(o->node[o->node_count++], (int[]){i, j, order - i - j}, sizeof *o->node);
    double x[MAX_GAUSS], weight[MAX_GAUSS];
    gauss(n, x, weight);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const double rest = 1 - x[i];
            axm_copy(o->point[o->point_count], (double[]){x[i], rest * x[j], rest * (1 - x[j])}, 3);
            o->weight[o->point_count++] = weight[i] * weight[j] * rest;
        }
}

typedef struct triangle {
    const double *corner[3];
    double jacobian;
    double slope[3][2]; /* the gradient of each barycentric coordinate */
    const int *unknown;
} triangle;

static triangle triangle_at(const oracle *o, int t) {
    triangle it = {.unknown = o->unknown + axm_at(t, o->node_count)};
    for (int c = 0; c < 3; c++)
        it.corner[c] = o->mesh.rz + axm_at(o->mesh.vertex[3 * t + c], 2);
    const double *a = it.corner[0], *b = it.corner[1], *c = it.corner[2];
    it.jacobian = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    for (int i = 0; i < 3; i++) {
        const double *from = it.corner[(i + 1) % 3], *to = it.corner[(i + 2) % 3];
        it.slope[i][0] = (from[1] - to[1]) / it.jacobian;
        it.slope[i][1] = (to[0] - from[0]) / it.jacobian;
    }
    return it;
}

/* The data and the basis at one point. */
typedef struct sample {
    double r;
    oracle_data data;
    double value[MAX_NODES], grad[3][MAX_NODES];
} sample;

/* Silvester's form: the function of node (a, b, c) is F_a(l0) F_b(l1) F_c(l2), where F_n(l) is the
 * binomial coefficient of (order l) over n. */
static void sample_at(const oracle *o, const triangle *it, const double l[3], sample *s) {
    const int order = o->problem.order;
    double f[3][ORACLE_MAX_ORDER + 1] = {{1}, {1}, {1}}, df[3][ORACLE_MAX_ORDER + 1] = {{0}};
    double r = 0, z = o->geometry.z_origin;
    for (int c = 0; c < 3; c++) {
        r += l[c] * it->corner[c][0];
        z += l[c] * it->corner[c][1];
        for (int n = 0; n < order; n++) {
            f[c][n + 1] = f[c][n] * (order * l[c] - n) / (n + 1);
            df[c][n + 1] = (df[c][n] * (order * l[c] - n) + f[c][n] * order) / (n + 1);
        }
    }
    s->r = r;
    s->data = o->problem.data(r, z, o->problem.user);
    const int on_axis = r < 1e-9 * o->geometry.extent; /* where v / r tends to v_r */
    for (int i = 0; i < o->node_count; i++) {
        const int a = o->node[i][0], b = o->node[i][1], c = o->node[i][2];
        const double d[3] = {df[0][a] * f[1][b] * f[2][c], f[0][a] * df[1][b] * f[2][c],
                             f[0][a] * f[1][b] * df[2][c]};
        s->value[i] = f[0][a] * f[1][b] * f[2][c];
        s->grad[0][i] = d[0] * it->slope[0][0] + d[1] * it->slope[1][0] + d[2] * it->slope[2][0];
        s->grad[1][i] = -o->problem.k * (on_axis ? s->grad[0][i] : s->value[i] / r);
        s->grad[2][i] = d[0] * it->slope[0][1] + d[1] * it->slope[1][1] + d[2] * it->slope[2][1];
    }
}

static void field_at(const oracle *o, const triangle *it, const sample *s, double u[3]) {
    axm_copy(u, s->data.w, 3);
    for (int i = 0; i < o->node_count; i++)
        for (int c = 0; c < 3 && it->unknown[i] != FIXED; c++)
            u[c] += o->phi[it->unknown[i]] * s->grad[c][i];
}

/* ---- The unknowns */

/* A number for node i of triangle t, the same from every triangle that has the node: the mesh's
 * vertices come first, and then for each triangle 3 order places for its edges and node_count for
 * its interior. An edge belongs to the later of its two triangles. */
static int place_of(const oracle *o, int t, int i) {
    const int order = o->problem.order, *node = o->node[i];
    const int *vertex = o->mesh.vertex, *neighbour = o->mesh.neighbour;
    const int stride = 3 * order + o->node_count;
    for (int c = 0; c < 3; c++)
        if (node[c] == order)
            return vertex[3 * t + c];
    for (int c = 0; c < 3; c++) {
        if (node[c] != 0)
            continue;
        const int other = neighbour[3 * t + c], step = node[(c + 1) % 3];
        for (int e = 0; e < 3 && other > t; e++)
            if (neighbour[3 * other + e] == t)
                return o->mesh.vertex_count + other * stride + e * order + order - step;
        return o->mesh.vertex_count + t * stride + c * order + step;
    }
    return o->mesh.vertex_count + t * stride + 3 * order + i;
}

static int is_fixed(const oracle *o, int t, int i) {
    for (int c = 0; c < 3; c++) {
        const int side = -1 - o->mesh.neighbour[3 * t + c];
        if (side < 0 || o->node[i][c] != 0)
            continue;
        const int on_axis = o->geometry.wall[side] == AXISCM_AXIS;
        if (on_axis ? o->problem.k != 0 : o->problem.shape->kind == AXISCM_ELECTRIC)
            return 1;
    }
    return 0;
}

static axiscm_status number_unknowns(oracle *o) {
    const int n = o->node_count, count = o->mesh.triangle_count * n;
    const int places = o->mesh.vertex_count + o->mesh.triangle_count * (3 * o->problem.order + n);
    int *number = AXM_KEEP(&o->arena, int, places); /* one more than the unknown's; 0 if unseen */
    o->unknown = AXM_KEEP(&o->arena, int, count);
    if (!number || !o->unknown)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++)
        if (is_fixed(o, i / n, i % n))
            number[place_of(o, i / n, i % n)] = FIXED;
    if (o->problem.k == 0 && o->problem.shape->kind == AXISCM_MAGNETIC)
        number[0] = FIXED; /* phi is known only up to a constant */
    for (int i = 0; i < count; i++) {
        int *slot = &number[place_of(o, i / n, i % n)];
        if (*slot == 0)
            *slot = ++o->unknown_count;
        o->unknown[i] = *slot == FIXED ? FIXED : *slot - 1;
    }
    return AXISCM_OK;
}

/* ---- The system */

/* Adds the triangle's load to phi, and its matrix to the lower triangle of stiffness[n][n]. */
static void integrate(oracle *o, int t, double *stiffness) {
    const triangle it = triangle_at(o, t);
    const int n = o->node_count;
    double sum[MAX_NODES][MAX_NODES] = {{0}};
    sample s = {0};
    for (int q = 0; q < o->point_count; q++) {
        sample_at(o, &it, o->point[q], &s);
        const double dx = o->weight[q] * it.jacobian * s.r, *w = s.data.w;
        for (int i = 0; i < n; i++) {
            const double a = dx * s.grad[0][i], b = dx * s.grad[1][i], c = dx * s.grad[2][i];
            if (it.unknown[i] == FIXED)
                continue;
            o->phi[it.unknown[i]] -= dx * s.data.g * s.value[i] + a * w[0] + b * w[1] + c * w[2];
            for (int j = 0; j < 2 * (i / 2 + 1); j++) /* an even count vectorises */
                sum[i][j] += a * s.grad[0][j] + b * s.grad[1][j] + c * s.grad[2][j];
        }
    }
    for (int i = 0; i < n; i++)
        axm_copy(stiffness + axm_at(i, n), sum[i], (size_t)n);
}

/* Gathers each column from the triangles that share its unknown. A "use" is a place in o->unknown,
 * and the uses of one unknown form a list. */
static axiscm_status assemble(oracle *o, axiscm_matrix *matrix) {
    const int n = o->node_count, uses = o->mesh.triangle_count * n, size = o->unknown_count;
    double *local = AXM_KEEP(&o->arena, double, axm_at(uses, n));
    double *values = AXM_KEEP(&o->arena, double, axm_at(uses, n + 1) / 2);
    int *row = AXM_KEEP(&o->arena, int, axm_at(uses, n + 1) / 2);
    int *start = AXM_KEEP(&o->arena, int, size + 1), *end_of = AXM_KEEP(&o->arena, int, size);
    int *first = AXM_KEEP(&o->arena, int, size), *next = AXM_KEEP(&o->arena, int, uses);
    o->phi = AXM_KEEP(&o->arena, double, size);
    if (!local || !values || !row || !start || !end_of || !first || !next || !o->phi)
        return AXISCM_NO_MEMORY;
    for (int t = 0; t < o->mesh.triangle_count; t++)
        integrate(o, t, local + axm_at(t * n, n));
    memset(first, -1, (size_t)size * sizeof *first);
    for (int use = 0; use < uses; use++)
        if (o->unknown[use] != FIXED) {
            next[use] = first[o->unknown[use]];
            first[o->unknown[use]] = use;
        }
    int count = 0;
    for (int column = 0; column < size; start[++column] = count)
        for (int use = first[column]; use >= 0; use = next[use])
            for (int other = use - use % n; other < use - use % n + n; other++) {
                const int i = o->unknown[other];
                if (i == FIXED || i > column)
                    continue;
                if (end_of[i] <= start[column]) { /* row i is new to this column */
                    row[count] = i;
                    end_of[i] = ++count;
                }
                values[end_of[i] - 1] +=
                    local[axm_at(axm_imax(use, other), n) + (size_t)(axm_imin(use, other) % n)];
            }
    *matrix = (axiscm_matrix){.size = size, .start = start, .row = row, .values = values};
    return AXISCM_OK;
}

static axiscm_status solve(oracle *o) {
    axiscm_matrix matrix;
    axm_analysis *analysis;
    make_element(o);
    AXM_TRY(make_mesh(o));
    AXM_TRY(number_unknowns(o));
    AXM_TRY(assemble(o, &matrix));
    AXM_TRY(axm_sparse_analyse(&o->arena, &matrix, 0, &analysis));
    const axm_sparse_sizes sizes = axm_sparse_measure(analysis);
    double *factor = AXM_KEEP_RAW(&o->arena, double, sizes.factor);
    double *work = AXM_KEEP_RAW(&o->arena, double, sizes.factor_work + sizes.solve_work);
    if (!factor || !work)
        return AXISCM_NO_MEMORY;
    if (axm_sparse_factor(analysis, matrix.values, 0, factor, work) != 0)
        return AXM_FAIL(&o->arena, AXISCM_NO_SOLUTION, "the matrix is singular");
    return axm_sparse_solve(analysis, factor, 0, 1, o->phi, work);
}

/* ---- The interface */

oracle *oracle_solve(const oracle_problem *problem) {
    oracle *o = calloc(1, sizeof *o);
    if (!o) {
        puts("oracle: out of memory");
        return NULL;
    }
    o->problem = *problem;
    o->arena = axiscm_arena_make(o->memory, sizeof o->memory);
    const axiscm_status status = solve(o);
    if (status == AXISCM_OK)
        return o;
    printf("oracle: %s: %s\n", axiscm_status_name(status), o->arena.message);
    free(o);
    return NULL;
}

void oracle_free(oracle *solution) {
    free(solution);
}

int oracle_eval(const oracle *solution, double r, double z, double u[3]) {
    z -= solution->geometry.z_origin;
    const int t = axm_locate(solution->locator, r, z);
    if (t < 0)
        return 0;
    const triangle it = triangle_at(solution, t);
    double l[3];
    for (int c = 0; c < 3; c++) {
        const double *opposite = it.corner[(c + 1) % 3];
        l[c] = it.slope[c][0] * (r - opposite[0]) + it.slope[c][1] * (z - opposite[1]);
    }
    sample s;
    sample_at(solution, &it, l, &s);
    field_at(solution, &it, &s, u);
    return 1;
}

double oracle_mean_square(const oracle *solution, double phase) {
    const double cos2 = solution->problem.k == 0 ? cos(phase) * cos(phase) : 0.5;
    double sum = 0, volume = 0, u[3];
    sample s;
    for (int t = 0; t < solution->mesh.triangle_count; t++) {
        const triangle it = triangle_at(solution, t);
        for (int q = 0; q < solution->point_count; q++) {
            sample_at(solution, &it, solution->point[q], &s);
            field_at(solution, &it, &s, u);
            const double dx = solution->weight[q] * it.jacobian * s.r;
            sum += dx * (cos2 * (u[0] * u[0] + u[2] * u[2]) + (1 - cos2) * u[1] * u[1]);
            volume += dx;
        }
    }
    return sum / volume;
}
