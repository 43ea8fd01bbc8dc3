/* Seeded sparse matrices for the tests and the benchmark, built as sums of small dense ones. */
#ifndef MATRICES_H
#define MATRICES_H

#include "axiscm_impl/api/sparse.h"
#include "tests/support/check.h"
#include <stdlib.h>

typedef struct entry {
    int row, column;
    double value[2];
} entry;

typedef struct builder {
    int size, parts;
    entry *entries;
    size_t count, room;
    uint64_t seed;
} builder;

static inline void *zeroed(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block)
        abort();
    return block;
}

static inline double signed_uniform(uint64_t *seed) {
    return 2 * uniform(seed) - 1;
}

/* Adds re + i im to entry (i, j), and so its conjugate to (j, i). */
static inline void add_entry(builder *b, int i, int j, double re, double im) {
    const entry e = {i < j ? i : j, i < j ? j : i, {re, i < j ? im : i > j ? -im : 0}};
    if (b->count == b->room) {
        b->room = 2 * b->room + 64;
        entry *larger = realloc(b->entries, b->room * sizeof e);
        if (!larger)
            abort();
        b->entries = larger;
    }
    b->entries[b->count++] = e;
}

/* Adds v v^H + floor I on these unknowns, for a random v. */
static inline void add_clique(builder *b, int count, const int *unknowns, double floor) {
    double v[64][2];
    for (int i = 0; i < count; i++) {
        v[i][0] = signed_uniform(&b->seed);
        v[i][1] = b->parts == 2 ? signed_uniform(&b->seed) : 0;
        for (int j = 0; j <= i; j++)
            add_entry(b, unknowns[i], unknowns[j],
                      v[i][0] * v[j][0] + v[i][1] * v[j][1] + (i == j ? floor : 0),
                      v[i][1] * v[j][0] - v[i][0] * v[j][1]);
    }
}

/* Sums the entries by column, in no order within one, and frees the builder. */
static inline axiscm_matrix finish_matrix(builder *b) {
    const size_t size = (size_t)b->size, parts = (size_t)b->parts;
    int *start = zeroed(size + 1, sizeof(int)), *row = zeroed(b->count, sizeof(int));
    int *last = zeroed(size, sizeof(int)), *before = zeroed(b->count, sizeof(int));
    int *slot = zeroed(size, sizeof(int)), count = 0; /* all three hold an index plus 1 */
    double *values = zeroed(b->count * parts, sizeof(double));
    for (size_t e = 0; e < b->count; e++) {
        before[e] = last[b->entries[e].column];
        last[b->entries[e].column] = (int)e + 1;
    }
    for (int j = 0; j < b->size; start[++j] = count)
        for (int e = last[j]; e > 0; e = before[e - 1]) {
            const entry *x = &b->entries[e - 1];
            if (slot[x->row] <= start[j]) {
                row[count] = x->row;
                slot[x->row] = ++count;
            }
            for (size_t part = 0; part < parts; part++)
                values[(size_t)(slot[x->row] - 1) * parts + part] += x->value[part];
        }
    free(last), free(before), free(slot), free(b->entries);
    const axiscm_matrix a = {b->size, start, row, values, b->parts == 2};
    return a;
}

static inline void free_matrix(axiscm_matrix a) {
    free((void *)a.start), free((void *)a.row), free((void *)a.values);
}

/* Positive definite: `cliques` random cliques of up to `largest` unknowns, and a diagonal. */
static inline axiscm_matrix random_matrix(int size, int cliques, int largest, int parts,
                                          uint64_t seed) {
    builder b = {size, parts, NULL, 0, 0, seed};
    for (int j = 0; j < size; j++)
        add_clique(&b, 1, &j, 0.1);
    for (int c = 0; c < cliques; c++) {
        int unknowns[64], count = 0;
        const double density = largest * uniform(&b.seed) / size;
        for (int j = 0; j < size && count < largest; j++)
            if (uniform(&b.seed) < density)
                unknowns[count++] = j;
        add_clique(&b, count, unknowns, 0);
    }
    return finish_matrix(&b);
}

/* A grid of nx by ny cells, each cut along a random diagonal. Its vertices and the midpoints of its
 * sides are the points of a lattice twice as fine. */
typedef struct grid {
    int nx, ny, order;
    int corners, reach; /* along the wall y = 0, and how many cells their patches reach */
} grid;

static inline int unknowns_at(const grid *g, int x, int y) {
    return x % 2 == 0 && y % 2 == 0 ? 1 : g->order - 1;
}

/* Appends one copy's unknowns at a point of the lattice. */
static inline int list_unknowns(const grid *g, const int *first, int x, int y, int copy,
                                int *list) {
    const int wall = x == 0 || y == 0 || x == 2 * g->nx || y == 2 * g->ny;
    const int count = unknowns_at(g, x, y);
    for (int k = 0; k < count; k++)
        list[k] = first[y * (2 * g->nx + 1) + x] + (wall ? 0 : copy * count) + k;
    return count;
}

static inline void add_triangle(builder *b, const grid *g, const int *first, const int x[3],
                                const int y[3]) {
    for (int copy = 0; copy < 3; copy++) {
        int unknowns[64], count = 0;
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3;
            count += list_unknowns(g, first, 2 * x[i], 2 * y[i], copy, unknowns + count);
            count += list_unknowns(g, first, x[i] + x[j], y[i] + y[j], copy, unknowns + count);
        }
        add_clique(b, count, unknowns, 0.01);
    }
}

/* Two more unknowns, coupled to all three copies around a point of the wall. */
static inline void add_corner(builder *b, const grid *g, const int *first, int centre) {
    for (int y = 0; y <= 2 * g->reach && y <= 2 * g->ny; y++)
        for (int x = 0; x <= 2 * g->nx; x++) {
            const int *at = first + y * (2 * g->nx + 1) + x;
            for (int j = at[0]; j < at[1] && abs(x - centre) <= 2 * g->reach; j++) {
                const int unknowns[] = {j, b->size, b->size + 1};
                add_clique(b, 3, unknowns, 0.01);
            }
        }
    b->size += 2;
}

/* The pattern of one Fourier mode: three copies of a mesh with its interiors condensed, which share
 * their unknowns on the walls, and then the corners' singular functions. */
static inline axiscm_matrix mode_like_matrix(grid g, int parts, uint64_t seed) {
    const int across = 2 * g.nx + 1, points = across * (2 * g.ny + 1);
    int *first = zeroed((size_t)points + 1, sizeof(int));
    for (int i = 0; i < points; i++) {
        const int x = i % across, y = i / across;
        const int wall = x == 0 || y == 0 || x == 2 * g.nx || y == 2 * g.ny;
        first[i + 1] = first[i] + (wall ? 1 : 3) * unknowns_at(&g, x, y);
    }
    builder b = {first[points], parts, NULL, 0, 0, seed};
    for (int y = 0; y < g.ny; y++)
        for (int x = 0; x < g.nx; x++) {
            const int flip = uniform(&b.seed) < 0.5, left = x + flip, right = x + 1 - flip;
            add_triangle(&b, &g, first, (int[]){left, right, right}, (int[]){y, y, y + 1});
            add_triangle(&b, &g, first, (int[]){left, right, left}, (int[]){y, y + 1, y + 1});
        }
    for (int c = 0; c < g.corners; c++)
        add_corner(&b, &g, first, (2 * c + 1) * g.nx / g.corners);
    free(first);
    return finish_matrix(&b);
}

/* y = a x. */
static inline void multiply(const axiscm_matrix *a, const double *x, double *y) {
    const size_t parts = a->is_complex ? 2 : 1;
    memset(y, 0, (size_t)a->size * parts * sizeof *y);
    for (size_t j = 0; j < (size_t)a->size; j++)
        for (size_t e = (size_t)a->start[j]; e < (size_t)a->start[j + 1]; e++) {
            const size_t i = (size_t)a->row[e];
            const double *v = a->values + e * parts;
            for (size_t part = 0; part < parts; part++) {
                y[i * parts + part] += v[0] * x[j * parts + part];
                y[j * parts + part] += i != j ? v[0] * x[i * parts + part] : 0;
            }
            if (a->is_complex) {
                y[2 * i] -= v[1] * x[2 * j + 1];
                y[2 * i + 1] += v[1] * x[2 * j];
                y[2 * j] += v[1] * x[2 * i + 1];
                y[2 * j + 1] -= v[1] * x[2 * i];
            }
        }
}

#endif
