/* Storage and local changes of a triangulation. */
#include "draft.h"

/* So that darts can be counted in an int. */
enum { AXM_MOST_TRIANGLES = INT_MAX / 4 };

/* A block for `room` items that starts with the `count` old ones. */
static void *axm_draft_regrow(axm_draft *d, const void *old, int count, int room, size_t size) {
    const size_t asked = room <= AXM_MOST_TRIANGLES ? (size_t)room : SIZE_MAX;
    void *block = axm_allocate_raw(d->arena, AXM_TEMPORARY, asked, size);
    return block && count > 0 ? memcpy(block, old, (size_t)count * size) : block;
}

static axiscm_status axm_draft_grow_vertices(axm_draft *d, int room) {
    d->rz = (double *)axm_draft_regrow(d, d->rz, d->vertex_count, room, 2 * sizeof(double));
    d->leaving = (int *)axm_draft_regrow(d, d->leaving, d->vertex_count, room, sizeof(int));
    d->vertex_room = room;
    return d->rz && d->leaving ? AXISCM_OK : AXISCM_NO_MEMORY;
}

static axiscm_status axm_draft_grow_triangles(axm_draft *d, int room) {
    const int count = d->triangle_count;
    d->dart = (axm_dart *)axm_draft_regrow(d, d->dart, count, room, 3 * sizeof(axm_dart));
    d->facet = (axm_facet *)axm_draft_regrow(d, d->facet, count, room, sizeof(axm_facet));
    d->triangle_room = room;
    return d->dart && d->facet ? AXISCM_OK : AXISCM_NO_MEMORY;
}

axiscm_status axm_draft_make(axiscm_arena *arena, int vertices, int triangles, axm_draft *d) {
    memset(d, 0, sizeof *d);
    d->arena = arena;
    d->changed = -1;
    AXM_TRY(axm_draft_grow_vertices(d, vertices));
    return axm_draft_grow_triangles(d, triangles);
}

axiscm_status axm_draft_reserve(axm_draft *d) {
    if (d->vertex_count + 1 > d->vertex_room)
        AXM_TRY(axm_draft_grow_vertices(d, 2 * d->vertex_room + 1));
    if (d->triangle_count + 2 > d->triangle_room)
        AXM_TRY(axm_draft_grow_triangles(d, 2 * d->triangle_room + 2));
    return AXISCM_OK;
}

int axm_draft_add_vertex(axm_draft *d, const double p[2]) {
    AXM_ASSERT(d->vertex_count < d->vertex_room);
    axm_copy(d->rz + axm_at(d->vertex_count, 2), p, 2);
    d->leaving[d->vertex_count] = -1;
    return d->vertex_count++;
}

static void axm_dart_start(axm_draft *d, int h, int vertex) {
    d->dart[h].from = vertex;
    d->leaving[vertex] = h;
}

void axm_draft_join(axm_draft *d, int h, int g, int follows) {
    d->dart[h].twin = g;
    d->dart[h].follows = follows;
    if (g >= 0) {
        d->dart[g].twin = h;
        d->dart[g].follows = follows;
    }
}

int axm_draft_add_triangle(axm_draft *d, int a, int b, int c, int label) {
    AXM_ASSERT(d->triangle_count < d->triangle_room && a != b && b != c && c != a);
    const int t = d->triangle_count++, vertex[3] = {a, b, c};
    for (int i = 0; i < 3; i++) {
        axm_dart_start(d, 3 * t + i, vertex[i]);
        axm_draft_join(d, 3 * t + i, -1, AXM_FREE_EDGE);
    }
    d->facet[t].label = label;
    d->facet[t].below = AXM_UNSTACKED;
    return 3 * t;
}

void axm_draft_push(axm_draft *d, int triangle) {
    if (d->facet[triangle].below == AXM_UNSTACKED) {
        d->facet[triangle].below = d->changed;
        d->changed = triangle;
    }
}

int axm_draft_pop(axm_draft *d) {
    const int t = d->changed;
    if (t >= 0) {
        d->changed = d->facet[t].below;
        d->facet[t].below = AXM_UNSTACKED;
    }
    return t;
}

int axm_dart_turn(const axm_draft *d, int h) {
    const int turned = d->dart[axm_dart_previous(h)].twin;
    if (turned >= 0)
        return turned;
    while (d->dart[h].twin >= 0)
        h = axm_dart_next(d->dart[h].twin);
    return h;
}

int axm_dart_first(const axm_draft *d, int vertex) {
    int h = d->leaving[vertex];
    do
        h = axm_dart_turn(d, h);
    while (d->dart[h].twin >= 0 && h != d->leaving[vertex]);
    return h;
}

int axm_dart_between(const axm_draft *d, int a, int b) {
    int h = d->leaving[a];
    do {
        if (axm_dart_to(d, h) == b)
            return h;
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[a]);
    return -1;
}

/* Whether the dart's triangle gives two anticlockwise ones when its apex is joined to p. */
static int axm_dart_sees(const axm_draft *d, int h, const double p[2]) {
    const double *tip = axm_dart_tip(d, h);
    return axm_orient(tip, axm_dart_tail(d, h), p) > 0 &&
           axm_orient(axm_dart_head(d, h), tip, p) > 0;
}

int axm_draft_can_split(const axm_draft *d, int h, const double p[2]) {
    return axm_dart_sees(d, h, p) && (d->dart[h].twin < 0 || axm_dart_sees(d, d->dart[h].twin, p));
}

int axm_draft_can_flip(const axm_draft *d, int h) {
    return axm_dart_sees(d, h, axm_dart_tip(d, d->dart[h].twin));
}

/* Gives the edge of dart h to a new triangle with this apex, and returns its dart there. */
static int axm_dart_hand_over(axm_draft *d, int h, int apex) {
    const axm_dart old = d->dart[h];
    const int g =
        axm_draft_add_triangle(d, old.from, axm_dart_to(d, h), apex, d->facet[h / 3].label);
    axm_draft_join(d, g, old.twin, old.follows);
    axm_draft_push(d, h / 3);
    axm_draft_push(d, g / 3);
    return g;
}

/* Ends dart h at the vertex, and returns the new dart that goes on from there. */
static int axm_dart_shorten(axm_draft *d, int h, int vertex) {
    const int next = axm_dart_next(h), g = axm_dart_hand_over(d, next, vertex);
    axm_dart_start(d, next, vertex);
    axm_draft_join(d, next, g + 1, AXM_FREE_EDGE);
    return g + 2;
}

int axm_draft_split_edge(axm_draft *d, int h, const double p[2]) {
    const int vertex = axm_draft_add_vertex(d, p), g = d->dart[h].twin;
    const int follows = d->dart[h].follows;
    AXM_ASSERT(g < 0 || (d->dart[g].twin == h && d->dart[g].follows == follows));
    axm_draft_join(d, axm_dart_shorten(d, h, vertex), g, follows);
    if (g >= 0)
        axm_draft_join(d, axm_dart_shorten(d, g, vertex), h, follows);
    return vertex;
}

int axm_draft_split_triangle(axm_draft *d, int t, const double p[2]) {
    const int vertex = axm_draft_add_vertex(d, p), h = 3 * t;
    const int second = axm_dart_hand_over(d, h + 1, vertex);
    const int third = axm_dart_hand_over(d, h + 2, vertex);
    axm_dart_start(d, h + 2, vertex);
    axm_draft_join(d, h + 1, second + 2, AXM_FREE_EDGE);
    axm_draft_join(d, second + 1, third + 2, AXM_FREE_EDGE);
    axm_draft_join(d, third + 1, h + 2, AXM_FREE_EDGE);
    return vertex;
}

void axm_draft_flip(axm_draft *d, int h) {
    const int g = d->dart[h].twin;
    AXM_ASSERT(g >= 0 && d->dart[g].twin == h && d->dart[g].from == axm_dart_to(d, h));
    const int ring[4] = {axm_dart_next(h), axm_dart_previous(h), axm_dart_next(g),
                         axm_dart_previous(g)};
    axm_dart old[4];
    for (int i = 0; i < 4; i++)
        old[i] = d->dart[ring[i]];
    d->dart[h].from = old[3].from;
    d->dart[g].from = old[1].from;
    for (int i = 0; i < 4; i++) {
        const axm_dart moved = old[(i + 1) % 4];
        axm_dart_start(d, ring[i], moved.from);
        axm_draft_join(d, ring[i], moved.twin, moved.follows);
    }
    axm_draft_push(d, h / 3);
    axm_draft_push(d, g / 3);
}

int axm_draft_improve(axm_draft *d, int h) {
    const int g = d->dart[h].twin;
    if (d->dart[h].follows != AXM_FREE_EDGE ||
        !axm_in_circle(axm_dart_tail(d, h), axm_dart_head(d, h), axm_dart_tip(d, h),
                       axm_dart_tip(d, g)))
        return 0;
    axm_draft_flip(d, h);
    return 1;
}
