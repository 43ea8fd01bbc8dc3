/* The rim of a set of faces, as the simple polygons that a problem file needs. */
#include "drawing.h"

#include <stdlib.h>

int *sets_make(int count) {
    int *const sets = calloc((size_t)count + 1, sizeof *sets);
    for (int i = 0; sets && i < count; i++)
        sets[i] = i;
    return sets;
}

int set_of(int *sets, int member) {
    for (; sets[member] != member; member = sets[member])
        sets[member] = sets[sets[member]];
    return member;
}

void sets_join(int *sets, int a, int b) {
    a = set_of(sets, a);
    b = set_of(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}

typedef struct tracer {
    const drawing *d;
    const bool *chosen;
    rim *found;
    int written;   /* of found->sides */
    int *path;     /* the sides that are in no loop yet */
    int *position; /* from 1: where on that path a side leaves each node; else 0 */
    bool *walked;  /* for each side */
} tracer;

static bool is_on_rim(const tracer *t, int s) {
    return t->chosen[t->d->sides[s].face] && !t->chosen[face_beyond(t->d, s)];
}

static int next_on_rim(const tracer *t, int s) {
    s = t->d->sides[s].next;
    while (!is_on_rim(t, s))
        s = t->d->sides[s ^ 1].next;
    return s;
}

static void close_loop(tracer *t, int first, int end) {
    loop closed = {t->found->sides + t->written, end - first, 0};
    for (int i = first; i < end; i++) {
        t->found->sides[t->written++] = t->path[i];
        t->position[side_start(t->d, t->path[i])] = 0;
        closed.area += curve_area(side_curve(t->d, t->path[i]));
    }
    t->found->loops[t->found->count++] = closed;
}

/* A rim that comes to a node twice is pinched there, and becomes two loops. */
static void walk_rim(tracer *t, int s) {
    for (int length = 0; !t->walked[s]; s = next_on_rim(t, s)) {
        t->walked[s] = true;
        t->path[length++] = s;
        t->position[side_start(t->d, s)] = length;
        const int earlier = t->position[side_end(t->d, s)];
        if (earlier) {
            close_loop(t, earlier - 1, length);
            length = earlier - 1;
        }
    }
}

bool rim_trace(rim *found, const drawing *d, const bool *chosen, fault *why) {
    const size_t room = (size_t)d->edge_count + 1;
    *found = (rim){malloc(room * sizeof(int)), malloc(room * sizeof(loop)), 0};
    tracer t = {d,
                chosen,
                found,
                0,
                malloc(room * sizeof(int)),
                calloc((size_t)d->node_count + 1, sizeof(int)),
                calloc(2 * room, sizeof(bool))};
    const bool granted = found->sides && found->loops && t.path && t.position && t.walked;
    for (int s = 0; granted && s < 2 * d->edge_count; s++)
        if (is_on_rim(&t, s))
            walk_rim(&t, s);
    free(t.path);
    free(t.position);
    free(t.walked);
    return granted || refuse_memory(why);
}

void rim_free(rim *found) {
    free(found->sides);
    free(found->loops);
}

bool island_faces(const drawing *d, const loop *island, bool *within, fault *why) {
    int *const sets = sets_make(d->face_count);
    bool *const is_shore = calloc((size_t)d->edge_count, sizeof *is_shore);
    const bool granted = sets && is_shore;
    if (granted) {
        for (int i = 0; i < island->count; i++)
            is_shore[island->sides[i] / 2] = true;
        for (int e = 0; e < d->edge_count; e++)
            if (!is_shore[e])
                sets_join(sets, d->sides[2 * e].face, face_beyond(d, 2 * e));
        for (int f = 0; f < d->face_count; f++)
            within[f] = set_of(sets, f) != OUTSIDE;
    }
    free(sets);
    free(is_shore);
    return granted || refuse_memory(why);
}
