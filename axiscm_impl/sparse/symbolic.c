/* The structure of the complete factor: from an order of elimination to dense panels. */
#include "factor.h"
#include "graph.h"

/* Taller panels would not stay in the cache, and waste more room below their diagonals. */
enum { AXM_PANEL_HEIGHT = 64 };

/* Rows of U that are eliminated together and share their columns: a node of the elimination tree.
 */
typedef struct axm_supernode {
    int height;
    int beyond; /* how many columns it has to the right of its own rows */
    int parent; /* the supernode of the first of those, or -1 */
    int stamp;
    int joins;    /* the supernode that it becomes part of: itself, or an ancestor */
    int size;     /* of its subtree, in supernodes */
    int number;   /* in the final order */
    double zeros; /* that it stores because others joined it */
    int *columns;
} axm_supernode;

typedef struct axm_tree {
    axm_graph graph;
    axm_supernode *supernodes;
    int count;
    int *owner;  /* [graph.count] each node's supernode */
    int *sorted; /* [graph.count] the nodes by supernode */
    int *start;  /* [count + 1] into `sorted` */
} axm_tree;

/* Node v's columns appear in the supernodes on the paths from its earlier neighbours up to its
 * own. Following those paths for each node in turn finds the tree and every supernode's columns,
 * in increasing order. They are counted, and listed where there is an array for them. */
static void axm_trace_columns(axm_tree *tree) {
    const axm_graph *graph = &tree->graph;
    for (int s = 0; s < tree->count; s++) {
        tree->supernodes[s].beyond = 0;
        tree->supernodes[s].parent = tree->supernodes[s].stamp = -1;
    }
    for (int i = 0, column = 0; i < graph->count; i++) {
        const int v = tree->sorted[i], own = tree->owner[v], weight = graph->weight[v];
        for (size_t e = graph->start[v]; e < graph->start[v + 1]; e++) {
            int s = tree->owner[graph->neighbour[e]];
            while (s < own && tree->supernodes[s].stamp != v) {
                axm_supernode *below = &tree->supernodes[s];
                for (int k = 0; below->columns && k < weight; k++)
                    below->columns[below->height + below->beyond + k] = column + k;
                below->beyond += weight;
                below->stamp = v;
                s = below->parent = below->parent < 0 ? own : below->parent;
            }
        }
        column += weight;
    }
}

/* Joins a supernode to its parent where that stores few zeros, 32 and a twentieth of the entries:
 * large blocks are much faster. */
static void axm_amalgamate(axm_tree *tree) {
    for (int s = 0; s < tree->count; s++) {
        axm_supernode *child = &tree->supernodes[s];
        child->joins = s;
        child->size++;
        if (child->parent < 0)
            continue;
        axm_supernode *parent = &tree->supernodes[child->parent];
        const double height = child->height + parent->height;
        const double zeros =
            child->zeros + parent->zeros +
            (double)child->height * (parent->height + parent->beyond - child->beyond);
        if (zeros <= 32 + 0.05 * height * (height / 2 + parent->beyond)) {
            child->joins = child->parent;
            child->size--;
            parent->height += child->height;
            parent->zeros = zeros;
        }
        parent->size += child->size;
    }
}

/* Numbers the supernodes that remain so that each subtree is consecutive, which keeps a panel near
 * those that it updates. From the root down, `stamp` is the lowest number given out below one. */
static int axm_number_supernodes(axm_tree *tree) {
    int count = 0;
    for (int s = tree->count - 1; s >= 0; s--) {
        axm_supernode *node = &tree->supernodes[s];
        if (node->parent < 0) {
            count += node->size;
            node->stamp = node->number = count - 1;
            continue;
        }
        const int head = tree->supernodes[node->parent].joins;
        axm_supernode *parent = &tree->supernodes[head];
        if (node->joins != s) {
            node->joins = head;
            node->number = parent->number;
        } else {
            node->stamp = node->number = parent->stamp - 1;
            parent->stamp -= node->size;
        }
    }
    return count;
}

/* Replaces the tree by that of the joined supernodes. Within one, the nodes keep their order. */
static axiscm_status axm_rebuild_tree(axiscm_arena *arena, axm_tree *tree) {
    const int count = axm_number_supernodes(tree), nodes = tree->graph.count;
    axm_supernode *joined = AXM_SCRATCH(arena, axm_supernode, count);
    if (!joined)
        return AXISCM_NO_MEMORY;
    for (int s = 0; s < tree->count; s++)
        if (tree->supernodes[s].joins == s)
            joined[tree->supernodes[s].number] = tree->supernodes[s];
    for (int v = 0; v < nodes; v++)
        tree->owner[v] = tree->supernodes[tree->owner[v]].number;
    tree->supernodes = joined;
    tree->count = count;
    axm_sort_by_key(nodes, tree->owner, tree->count, tree->start, tree->sorted);
    return AXISCM_OK;
}

static axiscm_status axm_grow_tree(axiscm_arena *arena, const axiscm_matrix *a, axm_tree *tree) {
    AXM_TRY(axm_graph_make(arena, a, &tree->graph));
    const int nodes = tree->graph.count;
    tree->owner = AXM_SCRATCH_RAW(arena, int, nodes);
    if (!tree->owner)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_graph_order(arena, &tree->graph, tree->owner, &tree->count));

    tree->sorted = AXM_SCRATCH_RAW(arena, int, nodes);
    tree->start = AXM_SCRATCH_RAW(arena, int, (size_t)tree->count + 1);
    tree->supernodes = AXM_SCRATCH(arena, axm_supernode, tree->count);
    if (!tree->sorted || !tree->start || !tree->supernodes)
        return AXISCM_NO_MEMORY;
    axm_sort_by_key(nodes, tree->owner, tree->count, tree->start, tree->sorted);
    for (int v = 0; v < nodes; v++)
        tree->supernodes[tree->owner[v]].height += tree->graph.weight[v];
    axm_trace_columns(tree);
    axm_amalgamate(tree);
    return axm_rebuild_tree(arena, tree);
}

/* Gives each unknown its row of U. This uses up the tree's `owner`. */
static void axm_place_unknowns(axm_tree *tree, axm_analysis *analysis) {
    const axm_graph *graph = &tree->graph;
    int *next_row = tree->owner;
    for (int i = 0, row = 0; i < graph->count; i++) {
        next_row[tree->sorted[i]] = row;
        row += graph->weight[tree->sorted[i]];
    }
    for (int j = 0; j < graph->size; j++) {
        analysis->place[j] = next_row[graph->node_of[j]]++;
        AXM_ASSERT(analysis->place[j] < graph->size);
        analysis->unknown[analysis->place[j]] = j;
    }
}

static int axm_panels_in(int height) {
    return (height - 1) / AXM_PANEL_HEIGHT + 1;
}

/* Cuts a supernode into panels, which share its list of columns. */
static void axm_add_panels(const axm_supernode *supernode, int first, axm_analysis *analysis) {
    for (int i = 0; i < supernode->height;) {
        const int left = supernode->height - i;
        axm_panel *panel = &analysis->panels[analysis->panel_count];
        panel->first = first + i;
        panel->height = left / axm_panels_in(left);
        panel->width = left + supernode->beyond;
        panel->columns = supernode->columns + i;
        panel->offset = analysis->sizes.factor;
        analysis->sizes.factor = axm_plus(
            panel->offset, axm_times((size_t)panel->width, axm_at(panel->height, analysis->parts)));
        analysis->tallest = axm_imax(analysis->tallest, panel->height);
        analysis->widest = axm_imax(analysis->widest, panel->width);
        for (const int end = i + panel->height; i < end; i++) {
            supernode->columns[i] = first + i;
            analysis->panel_of[first + i] = analysis->panel_count;
        }
        analysis->panel_count++;
    }
}

axiscm_status axm_ldl_analyse(axiscm_arena *arena, axm_analysis *analysis) {
    const axm_mark mark = axm_here(arena);
    axm_tree tree;
    AXM_TRY(axm_grow_tree(arena, &analysis->pattern, &tree));

    size_t column_count = 0;
    int panel_count = 0;
    for (int s = 0; s < tree.count; s++) {
        const axm_supernode *supernode = &tree.supernodes[s];
        column_count =
            axm_plus(column_count, (size_t)supernode->height + (size_t)supernode->beyond);
        panel_count += axm_panels_in(supernode->height);
    }
    int *columns = AXM_KEEP_RAW(arena, int, column_count);
    analysis->panels = AXM_KEEP_RAW(arena, axm_panel, panel_count);
    analysis->place = AXM_KEEP_RAW(arena, int, tree.graph.size);
    analysis->unknown = AXM_KEEP_RAW(arena, int, tree.graph.size);
    analysis->panel_of = AXM_KEEP_RAW(arena, int, tree.graph.size);
    if (!columns || !analysis->panels || !analysis->place || !analysis->unknown ||
        !analysis->panel_of)
        return AXISCM_NO_MEMORY;

    for (int s = 0, first = 0; s < tree.count; s++) {
        axm_supernode *supernode = &tree.supernodes[s];
        supernode->columns = columns;
        axm_add_panels(supernode, first, analysis);
        columns += supernode->height + supernode->beyond;
        first += supernode->height;
    }
    axm_trace_columns(&tree);
    AXM_ASSERT(analysis->panel_count == panel_count);
    axm_place_unknowns(&tree, analysis);
    axm_ldl_measure_work(analysis);
    axm_release(arena, mark);
    return AXISCM_OK;
}
