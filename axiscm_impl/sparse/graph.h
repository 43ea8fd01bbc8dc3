/* The graph of a sparse matrix, and an order of elimination that keeps its factor sparse. */
#ifndef AXM_GRAPH_H
#define AXM_GRAPH_H

#include "sparse.h"

/* Each node stands for a set of unknowns that have the same neighbours. */
typedef struct axm_graph {
    int size, count; /* of unknowns, and of nodes */
    int *node_of;    /* [size] */
    int *weight;     /* [count] how many unknowns */
    size_t *start;   /* [count + 1] into `neighbour` */
    int *neighbour;
} axm_graph;

/* The graph of a's pattern, as scratch that the caller releases. */
AXM_SHARED axiscm_status axm_graph_make(axiscm_arena *arena, const axiscm_matrix *a,
                                        axm_graph *graph);

/* Orders the nodes by approximate minimum fill: node v is eliminated in step step[v] < *steps.
 * Nodes that share a step have become indistinguishable by then. */
AXM_SHARED axiscm_status axm_graph_order(axiscm_arena *arena, const axm_graph *graph, int *step,
                                         int *steps);

/* Lists the items 0 to count - 1 in sorted[] by increasing key, and in their own order within one.
 * Those with key k < keys begin at start[k]; start[keys] is count. */
AXM_SHARED void axm_sort_by_key(int count, const int *key, int keys, int *start, int *sorted);

#endif
