/* A fill-reducing order: always eliminate the node that seems to cause the least fill.
 *
 * Eliminating a node joins its neighbours into a clique. The clique is stored as one list, in the
 * place of the node, and absorbs the cliques that it contains, so the graph never grows. Degrees
 * are the cheap upper bounds of Amestoy, Davis and Duff; the score that they give is a
 * variant of the approximate mean fill of Rothberg and Eisenstat. All sizes count unknowns, not
 * nodes. */
#include "graph.h"

typedef enum axm_node_state {
    AXM_NODE_LIVE,   /* its list holds its cliques, then the neighbours that are in none of them */
    AXM_NODE_CLIQUE, /* eliminated; its list holds the clique's nodes */
    AXM_NODE_GONE,   /* a clique that another has absorbed, or a node put off to the end */
    AXM_NODE_MERGED  /* is eliminated together with the node `next` */
} axm_node_state;

typedef struct axm_node {
    size_t list; /* where it begins in the pool */
    int length, cliques;
    axm_node_state state;
    int weight;
    int degree;         /* a bound on the neighbours' weight; a clique's own weight */
    int outside;        /* the part of that which is not in the newest clique */
    int stamp;          /* the last step that touched it */
    int bucket;         /* of the queue, or while it is out of the queue of the hash table */
    int previous, next; /* in the bucket */
} axm_node;

typedef struct axm_ordering {
    axm_node *nodes;
    int count;
    int *pool;
    size_t used, room;
    int *queue; /* [buckets] the first node with each score */
    int buckets, lowest;
    int *table;    /* [count] the first node with each hash */
    int *marks;    /* [count] for comparing lists */
    int remaining; /* the weight of the live nodes */
    int step;      /* from 1 */
} axm_ordering;

/* ---- The queue */

/* A node with d neighbours, c of them in one clique already, fills about (d^2 - c^2) / 2 places.
 * A heavy node gets more done for that. Each discount is granted by half: in full, they let one
 * front run away along a mesh. */
static void axm_enqueue_node(axm_ordering *o, int v, int in_clique) {
    axm_node *node = &o->nodes[v];
    const double d = node->degree, c = in_clique;
    const double score = (d * d - c * c / 2) / sqrt((double)node->weight);
    node->bucket = (int)axm_min(2 * sqrt(score), o->buckets - 1);
    node->previous = -1;
    node->next = o->queue[node->bucket];
    if (node->next >= 0)
        o->nodes[node->next].previous = v;
    o->queue[node->bucket] = v;
    o->lowest = axm_imin(o->lowest, node->bucket);
}

static void axm_dequeue_node(axm_ordering *o, const axm_node *node) {
    if (node->next >= 0)
        o->nodes[node->next].previous = node->previous;
    if (node->previous >= 0)
        o->nodes[node->previous].next = node->next;
    else
        o->queue[node->bucket] = node->next;
}

/* ---- One elimination */

/* Closes the gaps between the lists. Each list's head is first swapped for its owner's name. */
static void axm_compact_pool(axm_ordering *o) {
    for (int v = 0; v < o->count; v++) {
        const axm_node *node = &o->nodes[v];
        if (node->state <= AXM_NODE_CLIQUE && node->length > 0) {
            o->marks[v] = o->pool[node->list];
            o->pool[node->list] = -1 - v;
        }
    }
    size_t to = 0;
    for (size_t from = 0; from < o->used; from++) {
        if (o->pool[from] >= 0)
            continue;
        const int v = -1 - o->pool[from];
        const size_t length = (size_t)o->nodes[v].length;
        o->pool[from] = o->marks[v];
        o->marks[v] = -1;
        memmove(o->pool + to, o->pool + from, length * sizeof *o->pool);
        o->nodes[v].list = to;
        to += length;
        from += length - 1;
    }
    o->used = to;
}

/* Appends the live nodes of a list to the new clique at the pool's end, once each. */
static void axm_enlist_nodes(axm_ordering *o, const int *list, int length) {
    for (int i = 0; i < length; i++) {
        axm_node *node = &o->nodes[list[i]];
        if (node->state == AXM_NODE_LIVE && node->stamp != o->step) {
            node->stamp = o->step;
            axm_dequeue_node(o, node);
            o->pool[o->used++] = list[i];
        }
    }
}

static void axm_form_clique(axm_ordering *o, axm_node *pivot) {
    if (o->room - o->used < (size_t)axm_imin(pivot->degree, o->count))
        axm_compact_pool(o);
    const int *list = o->pool + pivot->list;
    pivot->state = AXM_NODE_CLIQUE;
    pivot->list = o->used;
    for (int i = 0; i < pivot->cliques; i++) {
        axm_node *clique = &o->nodes[list[i]];
        axm_enlist_nodes(o, o->pool + clique->list, clique->length);
        clique->state = AXM_NODE_GONE;
    }
    axm_enlist_nodes(o, list + pivot->cliques, pivot->length - pivot->cliques);
    pivot->length = (int)(o->used - pivot->list);
    o->remaining -= pivot->weight;
}

/* Takes a member of the new clique off the `outside` of its other cliques. */
static void axm_count_overlap(axm_ordering *o, const axm_node *node) {
    const int *list = o->pool + node->list;
    for (int i = 0; i < node->cliques; i++) {
        axm_node *clique = &o->nodes[list[i]];
        clique->outside =
            (clique->stamp == o->step ? clique->outside : clique->degree) - node->weight;
        clique->stamp = o->step;
    }
}

/* Strikes from a member's list what the new clique p covers, adds p, and hashes the rest. */
static void axm_prune_node(axm_ordering *o, axm_node *node, int p) {
    int *list = o->pool + node->list, length = 0;
    int64_t outside = 0;
    unsigned hash = 0;
    for (int i = 0; i < node->cliques; i++) {
        axm_node *clique = &o->nodes[list[i]];
        if (clique->outside == 0)
            clique->state = AXM_NODE_GONE;
        if (clique->state == AXM_NODE_CLIQUE) {
            outside += clique->outside;
            hash += (unsigned)(list[length++] = list[i]);
        }
    }
    const int cliques = length;
    for (int i = node->cliques; i < node->length; i++) {
        const axm_node *other = &o->nodes[list[i]];
        if (other->state == AXM_NODE_LIVE && other->stamp != o->step) {
            outside += other->weight;
            hash += (unsigned)(list[length++] = list[i]);
        }
    }
    list[length] = list[cliques]; /* there is room, as p or one of p's cliques has gone */
    list[cliques] = p;
    node->cliques = cliques + 1;
    node->length = length + 1;
    node->outside = outside < node->degree ? (int)outside : node->degree;
    node->bucket = (int)(hash % (unsigned)o->count);
}

static int axm_same_lists(axm_ordering *o, int v, int w) {
    const axm_node *a = &o->nodes[v], *b = &o->nodes[w];
    if (a->length != b->length || a->cliques != b->cliques)
        return 0;
    int shared = 0;
    for (int i = 0; i < a->length; i++)
        o->marks[o->pool[a->list + (size_t)i]] = 1;
    for (int i = 0; i < b->length; i++)
        shared += o->marks[o->pool[b->list + (size_t)i]] == 1;
    for (int i = 0; i < a->length; i++)
        o->marks[o->pool[a->list + (size_t)i]] = -1;
    return shared == a->length;
}

/* A member with no other neighbours goes with the pivot, and one with a twin goes with that. */
static void axm_merge_node(axm_ordering *o, int v, int p) {
    axm_node *node = &o->nodes[v];
    int twin = node->length == 1 ? p : o->table[node->bucket];
    while (twin >= 0 && twin != p && !axm_same_lists(o, v, twin))
        twin = o->nodes[twin].next;
    if (twin < 0) {
        node->next = o->table[node->bucket];
        o->table[node->bucket] = v;
        return;
    }
    node->state = AXM_NODE_MERGED;
    node->next = twin;
    o->nodes[twin].weight += node->weight;
    if (twin == p)
        o->remaining -= node->weight;
}

static void axm_eliminate_node(axm_ordering *o, int p) {
    axm_node *pivot = &o->nodes[p];
    axm_dequeue_node(o, pivot);
    axm_form_clique(o, pivot);
    int *members = o->pool + pivot->list, length = 0;
    for (int i = 0; i < pivot->length; i++)
        axm_count_overlap(o, &o->nodes[members[i]]);
    for (int i = 0; i < pivot->length; i++)
        axm_prune_node(o, &o->nodes[members[i]], p);

    pivot->degree = 0;
    for (int i = 0; i < pivot->length; i++) {
        const int v = members[i];
        pivot->degree += o->nodes[v].length > 1 ? o->nodes[v].weight : 0;
        axm_merge_node(o, v, p);
        if (o->nodes[v].state == AXM_NODE_LIVE)
            members[length++] = v;
    }
    pivot->length = length;
    for (int i = 0; i < length; i++) {
        axm_node *node = &o->nodes[members[i]];
        const int in_clique = pivot->degree - node->weight;
        o->table[node->bucket] = -1;
        node->degree = in_clique + axm_imin(node->outside, o->remaining - pivot->degree);
        axm_enqueue_node(o, members[i], in_clique);
    }
}

/* ---- The whole order */

/* A node with d neighbours costs d^2 to keep up to date, so the few with very many are put off. */
static void axm_load_nodes(axm_ordering *o, const axm_graph *graph) {
    const double mean = (double)o->used / axm_imax(o->count, 1);
    const double crowd = axm_max(4 * sqrt((double)o->count), 8 * mean);
    memcpy(o->pool, graph->neighbour, o->used * sizeof *o->pool);
    memset(o->queue, -1, (size_t)o->buckets * sizeof *o->queue);
    for (int v = 0; v < o->count; v++) {
        axm_node *node = &o->nodes[v];
        node->list = graph->start[v];
        node->length = (int)(graph->start[v + 1] - graph->start[v]);
        node->weight = graph->weight[v];
        node->state = node->length > crowd ? AXM_NODE_GONE : AXM_NODE_LIVE;
        o->table[v] = o->marks[v] = -1;
    }
    for (int v = 0; v < o->count; v++) {
        axm_node *node = &o->nodes[v];
        if (node->state != AXM_NODE_LIVE)
            continue;
        for (size_t e = graph->start[v]; e < graph->start[v + 1]; e++) {
            const axm_node *other = &o->nodes[graph->neighbour[e]];
            node->degree += other->state == AXM_NODE_LIVE ? other->weight : 0;
        }
        o->remaining += node->weight;
        axm_enqueue_node(o, v, 0);
    }
}

/* Gives a step to each node that was no pivot: its twin's, or a new one if it was put off. */
static void axm_number_other_nodes(axm_ordering *o, int *step) {
    for (int v = 0; v < o->count; v++) {
        int leader = v;
        while (step[leader] < 0 && o->nodes[leader].state == AXM_NODE_MERGED)
            leader = o->nodes[leader].next;
        if (step[leader] < 0)
            step[leader] = o->step++;
        for (int w = v; w != leader; w = o->nodes[w].next)
            step[w] = step[leader];
    }
}

axiscm_status axm_graph_order(axiscm_arena *arena, const axm_graph *graph, int *step, int *steps) {
    const axm_mark mark = axm_here(arena);
    axm_ordering o;
    memset(&o, 0, sizeof o);
    o.count = graph->count;
    o.buckets = graph->size;
    o.used = graph->start[graph->count];
    o.room = axm_plus(o.used, o.used / 4 + (size_t)o.count);
    o.nodes = AXM_SCRATCH(arena, axm_node, o.count);
    o.pool = AXM_SCRATCH_RAW(arena, int, o.room);
    o.queue = AXM_SCRATCH_RAW(arena, int, o.buckets);
    o.table = AXM_SCRATCH_RAW(arena, int, o.count);
    o.marks = AXM_SCRATCH_RAW(arena, int, o.count);
    if (!o.nodes || !o.pool || !o.queue || !o.table || !o.marks)
        return AXISCM_NO_MEMORY;

    axm_load_nodes(&o, graph);
    memset(step, -1, (size_t)o.count * sizeof *step);
    while (o.remaining > 0) {
        while (o.queue[o.lowest] < 0)
            o.lowest++;
        step[o.queue[o.lowest]] = o.step++;
        axm_eliminate_node(&o, o.queue[o.lowest]);
    }
    axm_number_other_nodes(&o, step);
    *steps = o.step;
    axm_release(arena, mark);
    return AXISCM_OK;
}
