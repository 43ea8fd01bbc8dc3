/* From a pattern to its graph. High-order elements give many unknowns the same neighbours; merging
 * them first makes the rest of the analysis cost what it would for a mesh of order 2. */
#include "graph.h"

void axm_sort_by_key(int count, const int *key, int keys, int *start, int *sorted) {
    memset(start, 0, ((size_t)keys + 1) * sizeof *start);
    for (int i = 0; i < count; i++)
        start[key[i]]++;
    for (int k = 0; k < keys; k++)
        start[k + 1] += start[k];
    for (int i = count - 1; i >= 0; i--)
        sorted[--start[key[i]]] = i;
}

static uint64_t axm_scramble(int i) {
    uint64_t x = ((uint64_t)i + 1) * UINT64_C(0x9e3779b97f4a7c15);
    x = (x ^ (x >> 32)) * UINT64_C(0x9e3779b97f4a7c15);
    return x ^ (x >> 32);
}

/* An unknown's signature is a sum over itself and its neighbours. */
static void axm_sign_unknowns(const axiscm_matrix *a, uint64_t *code, uint64_t *signature) {
    for (int j = 0; j < a->size; j++) {
        const uint64_t own = code[j] = axm_scramble(j);
        uint64_t sum = own;
        for (int e = a->start[j], end = a->start[j + 1]; e < end; e++) {
            const int i = a->row[e];
            sum += i != j ? code[i] : 0;
            signature[i] += own;
        }
        signature[j] = sum;
    }
}

/* Unknowns with one signature make one node. If two collide by chance, their node gets the
 * neighbours of both, which costs a little fill and no accuracy. */
static axiscm_status axm_merge_unknowns(axiscm_arena *arena, const axiscm_matrix *a,
                                        axm_graph *graph) {
    const axm_mark mark = axm_here(arena);
    const size_t slots = axm_times((size_t)a->size, 2);
    uint64_t *code = AXM_SCRATCH_RAW(arena, uint64_t, a->size);
    uint64_t *signature = AXM_SCRATCH(arena, uint64_t, a->size);
    int *table = AXM_SCRATCH(arena, int, slots); /* 1 + the first unknown with a signature */
    if (!code || !signature || !table)
        return AXISCM_NO_MEMORY;

    axm_sign_unknowns(a, code, signature);
    graph->count = 0;
    for (int j = 0; j < a->size; j++) {
        size_t slot = (size_t)((signature[j] >> 32) * slots >> 32);
        while (table[slot] && signature[table[slot] - 1] != signature[j])
            slot = slot + 1 < slots ? slot + 1 : 0;
        graph->node_of[j] = table[slot] ? graph->node_of[table[slot] - 1] : graph->count++;
        table[slot] = j + 1;
    }
    axm_release(arena, mark);
    return AXISCM_OK;
}

typedef struct axm_linker {
    int *first, *members; /* the unknowns of each node */
    int *seen;            /* [count] */
    int *found;           /* [count + 1] */
} axm_linker;

/* The first entry of column j that can be news after column i. A column often repeats its twin's.
 */
static int axm_first_new_entry(const axiscm_matrix *a, int i, int j) {
    const int length = a->start[i + 1] - a->start[i];
    const int repeats =
        length <= a->start[j + 1] - a->start[j] &&
        memcmp(a->row + a->start[i], a->row + a->start[j], (size_t)length * sizeof *a->row) == 0;
    return a->start[j] + (repeats ? length : 0);
}

/* Lists in `found` the nodes that v's columns touch, without v; returns how many. */
static int axm_nodes_above(const axiscm_matrix *a, const axm_graph *graph, const axm_linker *linker,
                           int v, int stamp) {
    int count = 0;
    linker->seen[v] = stamp;
    for (int m = linker->first[v]; m < linker->first[v + 1]; m++) {
        const int j = linker->members[m], end = a->start[j + 1];
        int e =
            m > linker->first[v] ? axm_first_new_entry(a, linker->members[m - 1], j) : a->start[j];
        for (; e < end; e++) {
            const int w = graph->node_of[a->row[e]];
            linker->found[count] = w;
            count += linker->seen[w] != stamp;
            linker->seen[w] = stamp;
        }
    }
    return count;
}

/* Two nodes whose unknowns interleave have found each other twice. */
static void axm_drop_double_links(axm_graph *graph, int *seen) {
    size_t from = 0, to = 0;
    memset(seen, -1, (size_t)graph->count * sizeof *seen);
    for (int v = 0; v < graph->count; v++) {
        for (graph->start[v] = to; from < graph->start[v + 1]; from++) {
            const int w = graph->neighbour[from];
            if (seen[w] != v)
                graph->neighbour[to++] = w;
            seen[w] = v;
        }
    }
    graph->start[graph->count] = to;
}

static axiscm_status axm_link_nodes(axiscm_arena *arena, const axiscm_matrix *a,
                                    const axm_linker *linker, axm_graph *graph) {
    size_t *const start = graph->start;
    for (int v = 0; v < graph->count; v++)
        for (int i = axm_nodes_above(a, graph, linker, v, v + 1) - 1; i >= 0; i--) {
            start[v]++;
            start[linker->found[i]]++;
        }
    for (int v = 0; v < graph->count; v++)
        start[v + 1] += start[v];

    graph->neighbour = AXM_SCRATCH_RAW(arena, int, start[graph->count]);
    if (!graph->neighbour)
        return AXISCM_NO_MEMORY;
    for (int v = graph->count - 1; v >= 0; v--)
        for (int i = axm_nodes_above(a, graph, linker, v, -v - 1) - 1; i >= 0; i--) {
            graph->neighbour[--start[v]] = linker->found[i];
            graph->neighbour[--start[linker->found[i]]] = v;
        }
    axm_drop_double_links(graph, linker->seen);
    return AXISCM_OK;
}

axiscm_status axm_graph_make(axiscm_arena *arena, const axiscm_matrix *a, axm_graph *graph) {
    graph->size = a->size;
    graph->node_of = AXM_SCRATCH_RAW(arena, int, a->size);
    if (!graph->node_of)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_merge_unknowns(arena, a, graph));

    const size_t count = (size_t)graph->count;
    axm_linker linker;
    linker.first = AXM_SCRATCH_RAW(arena, int, count + 1);
    linker.members = AXM_SCRATCH_RAW(arena, int, a->size);
    linker.seen = AXM_SCRATCH(arena, int, count);
    linker.found = AXM_SCRATCH_RAW(arena, int, count + 1);
    graph->weight = AXM_SCRATCH_RAW(arena, int, count);
    graph->start = AXM_SCRATCH(arena, size_t, count + 1);
    if (!linker.first || !linker.members || !linker.seen || !linker.found || !graph->weight ||
        !graph->start)
        return AXISCM_NO_MEMORY;

    axm_sort_by_key(a->size, graph->node_of, graph->count, linker.first, linker.members);
    for (int v = 0; v < graph->count; v++)
        graph->weight[v] = linker.first[v + 1] - linker.first[v];
    return axm_link_nodes(arena, a, &linker, graph);
}
