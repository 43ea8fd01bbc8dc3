/* Taking over triangles that were made elsewhere. Once all are anticlockwise, they tile the domain
 * exactly if no two lie on the same side of an edge, and the edges that only one of them has are
 * the walls: the number of triangles over a point is then the walls' winding number about it. */
#include "scaffold.h"

typedef struct axm_adoption {
    const axm_scaffold *scaffold;
    const axiscm_mesh *given;
    double z_origin, snap;
    axm_draft *draft;
    int *renumbered; /* each given vertex in the draft, or -1 if no triangle has it */
    int *original;   /* the other way */
} axm_adoption;

#define AXM_REFUSE_MESH(adoption, triangle, vertex, ...)                                           \
    AXM_REFUSE((adoption)->scaffold->draft.arena, AXISCM_INPUT_MESH, triangle, vertex, __VA_ARGS__)

static axiscm_status axm_check_mesh_numbers(const axm_adoption *adoption) {
    const axiscm_mesh *given = adoption->given;
    if (!given->rz || !given->triangles)
        return AXM_REFUSE_MESH(adoption, -1, -1, "the mesh's array of %s is NULL",
                               given->rz ? "triangles" : "vertices");
    if (given->vertex_count < 3 || given->triangle_count < 1 ||
        axm_imax(given->vertex_count, given->triangle_count) > AXISCM_MAX_UNKNOWNS)
        return AXM_REFUSE_MESH(
            adoption, -1, -1,
            "the mesh has %d vertices and %d triangles: it needs at least 3 and 1, "
            "and at most %d",
            given->vertex_count, given->triangle_count, AXISCM_MAX_UNKNOWNS);
    for (int i = 0; i < 3 * given->triangle_count; i++) {
        const int v = given->triangles[i];
        if (v < 0 || v >= given->vertex_count)
            return AXM_REFUSE_MESH(
                adoption, i / 3, -1,
                "triangle %d of the mesh has the vertex index %d, not one from 0 "
                "to %d",
                i / 3 + 1, v, given->vertex_count - 1);
        const double *p = axm_rz_at(given->rz, v);
        if (!(fabs(p[0]) + fabs(p[1]) < 1e40))
            return AXM_REFUSE_MESH(adoption, i / 3, v,
                                   "vertex %d (%g, %g) of the mesh is not finite, or far too large",
                                   v + 1, p[0], p[1]);
    }
    return AXISCM_OK;
}

/* Numbers the vertices, the features first. A feature keeps the geometry's coordinates. */
static axiscm_status axm_adopt_vertices(axm_adoption *adoption) {
    const axm_scaffold *scaffold = adoption->scaffold;
    const axiscm_mesh *given = adoption->given;
    axm_draft *d = adoption->draft;
    const axm_mark mark = axm_here(d->arena);
    double *rz = AXM_SCRATCH_RAW(d->arena, double, axm_at(given->vertex_count, 2));
    if (!rz)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < given->vertex_count; v++) {
        adoption->renumbered[v] = -1;
        rz[axm_at(v, 2)] = rz[axm_at(v, 2) + 1] = DBL_MAX / 4; /* out of reach unless it is used */
    }
    for (int i = 0; i < 3 * given->triangle_count; i++) {
        const size_t at = axm_at(given->triangles[i], 2);
        rz[at] = given->rz[at];
        rz[at + 1] = given->rz[at + 1] - adoption->z_origin;
    }
    axm_point_index index;
    AXM_TRY(axm_point_index_make(d->arena, rz, given->vertex_count, &index));
    for (int feature = 0; feature < scaffold->feature_count; feature++) {
        const double *p = axm_draft_rz(&scaffold->draft, feature);
        const int v = axm_point_index_find(&index, p, 2 * adoption->snap);
        if (v < 0 || adoption->renumbered[v] >= 0)
            return AXM_REFUSE_MESH(adoption, -1, -1, "the mesh has no vertex at (%g, %g), %s", p[0],
                                   p[1] + scaffold->geometry->z_origin,
                                   feature < scaffold->geometry->vertex_count
                                       ? "a corner of the domain"
                                       : "where a region's side bends or meets another side");
        adoption->original[feature] = v;
        adoption->renumbered[v] = axm_draft_add_vertex(d, p);
    }
    for (int v = 0; v < given->vertex_count; v++) {
        if (adoption->renumbered[v] < 0 && rz[axm_at(v, 2)] < DBL_MAX / 4) {
            adoption->original[d->vertex_count] = v;
            adoption->renumbered[v] = axm_draft_add_vertex(d, axm_rz_at(rz, v));
        }
    }
    axm_release(d->arena, mark);
    return AXISCM_OK;
}

/* Twice the area of abc, or 0 if it is no higher than rounding. */
static double axm_solid_area(const double a[2], const double b[2], const double c[2],
                             double least) {
    const double longest2 =
        axm_max(axm_distance2(a, b), axm_max(axm_distance2(b, c), axm_distance2(c, a)));
    const double area = axm_orient(a, b, c);
    return fabs(area) > least * sqrt(longest2) ? area : 0;
}

static axiscm_status axm_refuse_flat(const axm_adoption *adoption, int t) {
    const int v = adoption->given->triangles[axm_at(t, 3)];
    const double *p = axm_rz_at(adoption->given->rz, v);
    return AXM_REFUSE_MESH(adoption, t, v, "triangle %d of the mesh, at (%g, %g), has no area",
                           t + 1, p[0], p[1]);
}

static axiscm_status axm_adopt_triangles(const axm_adoption *adoption) {
    axm_draft *d = adoption->draft;
    const double least = axm_shortest_edge(adoption->scaffold->geometry) / 100;
    for (int t = 0; t < adoption->given->triangle_count; t++) {
        const int *given = adoption->given->triangles + axm_at(t, 3);
        const int a = adoption->renumbered[given[0]], b = adoption->renumbered[given[1]];
        const int c = adoption->renumbered[given[2]];
        const double area =
            axm_solid_area(axm_draft_rz(d, a), axm_draft_rz(d, b), axm_draft_rz(d, c), least);
        if (area == 0)
            return axm_refuse_flat(adoption, t);
        axm_draft_add_triangle(d, a, area > 0 ? b : c, area > 0 ? c : b, 0);
    }
    return AXISCM_OK;
}

static axiscm_status axm_refuse_edge(const axm_adoption *adoption, int h, const char *fault) {
    const int a = adoption->original[adoption->draft->dart[h].from];
    const int b = adoption->original[axm_dart_to(adoption->draft, h)];
    const double *p = axm_rz_at(adoption->given->rz, a), *q = axm_rz_at(adoption->given->rz, b);
    return AXM_REFUSE_MESH(
        adoption, h / 3, a,
        "the edge of triangle %d of the mesh from vertex %d (%g, %g) to vertex %d "
        "(%g, %g) %s",
        h / 3 + 1, a + 1, p[0], p[1], b + 1, q[0], q[1], fault);
}

/* Sorting the darts by their ends brings twins together. */
static axiscm_status axm_pair_darts(const axm_adoption *adoption) {
    axm_draft *d = adoption->draft;
    const axm_mark mark = axm_here(d->arena);
    const int count = 3 * d->triangle_count;
    axm_keyed *sorted = AXM_SCRATCH_RAW(d->arena, axm_keyed, count);
    if (!sorted)
        return AXISCM_NO_MEMORY;
    for (int h = 0; h < count; h++) {
        const int a = d->dart[h].from, b = axm_dart_to(d, h);
        sorted[h].key = (double)axm_imin(a, b) * d->vertex_count + axm_imax(a, b);
        sorted[h].index = h;
    }
    axm_sort_keyed(sorted, count);
    for (int i = 1; i < count; i++) {
        const int h = sorted[i].index, g = sorted[i - 1].index;
        if (sorted[i].key != sorted[i - 1].key)
            continue;
        if (d->dart[g].twin >= 0)
            return axm_refuse_edge(adoption, h, "belongs to more than two triangles");
        if (d->dart[g].from == d->dart[h].from)
            return axm_refuse_edge(adoption, h, "has two triangles on one side, so they overlap");
        axm_draft_join(d, h, g, AXM_FREE_EDGE);
    }
    axm_release(d->arena, mark);
    return AXISCM_OK;
}

/* The dart from the vertex that goes on along the strut, or -1. A wall's is on the boundary. */
static int axm_dart_along(const axm_adoption *adoption, const axm_strut *strut, int vertex) {
    const axm_draft *d = adoption->draft;
    const double *a = axm_draft_rz(d, strut->end[0]), *b = axm_draft_rz(d, strut->end[1]);
    double least = 2 * adoption->snap;
    int h = d->leaving[vertex], best = -1;
    do {
        const double *p = axm_dart_head(d, h), offset = axm_segment_distance(p, a, b);
        if ((d->dart[h].twin < 0) == (strut->follows < 0) && offset <= least &&
            axm_distance2(p, b) < axm_distance2(axm_draft_rz(d, vertex), b)) {
            least = offset;
            best = h;
        }
        h = axm_dart_turn(d, h);
    } while (h != d->leaving[vertex]);
    return best;
}

/* Labels the strut's edges, and puts the vertices of a wall right on it. Returns the vertex where
 * the mesh leaves the strut, or -1. */
static int axm_follow_strut(const axm_adoption *adoption, const axm_strut *strut) {
    axm_draft *d = adoption->draft;
    const double *a = axm_draft_rz(d, strut->end[0]), *b = axm_draft_rz(d, strut->end[1]);
    for (int v = strut->end[0]; v != strut->end[1];) {
        const int h = axm_dart_along(adoption, strut, v);
        if (h < 0)
            return v;
        d->dart[h].follows = strut->follows;
        v = axm_dart_to(d, h);
        double *p = d->rz + axm_at(v, 2);
        if (strut->follows < 0 && v >= adoption->scaffold->feature_count &&
            axm_segment_distance(p, a, b) > 0)
            axm_point_along(a, b, axm_dot_from(a, p, b) / axm_distance2(a, b), p);
    }
    return -1;
}

static axiscm_status axm_refuse_open_edge(const axm_adoption *adoption, int h) {
    return axm_refuse_edge(
        adoption, h,
        "is on no wall and has no triangle across it: there is a gap, an overlap, "
        "a hanging node or a doubled vertex");
}

static axiscm_status axm_refuse_strayed(const axm_adoption *adoption, const axm_strut *strut,
                                        int vertex) {
    const axm_draft *d = adoption->draft;
    const int first = axm_dart_first(d, vertex), v = adoption->original[vertex];
    if (strut->follows < 0 && d->dart[first].twin < 0)
        return axm_refuse_open_edge(adoption, first);
    const double *p = axm_rz_at(adoption->given->rz, v), *end = axm_draft_rz(d, strut->end[1]);
    return AXM_REFUSE_MESH(
        adoption, -1, v, "the mesh does not follow %s from its vertex %d (%g, %g) toward (%g, %g)",
        strut->follows < 0 ? "the boundary" : "a region's side", v + 1, p[0], p[1], end[0],
        end[1] + adoption->scaffold->geometry->z_origin);
}

static axiscm_status axm_follow_struts(const axm_adoption *adoption) {
    const axm_scaffold *scaffold = adoption->scaffold;
    const axm_draft *d = adoption->draft;
    for (int i = 0; i < scaffold->strut_count; i++) {
        const int stuck = axm_follow_strut(adoption, &scaffold->strut[i]);
        if (stuck >= 0)
            return axm_refuse_strayed(adoption, &scaffold->strut[i], stuck);
    }
    for (int h = 0; h < 3 * d->triangle_count; h++) {
        if (d->dart[h].twin < 0 && d->dart[h].follows == AXM_FREE_EDGE)
            return axm_refuse_open_edge(adoption, h);
        /* Setting vertices on their walls may have flattened a sliver. */
        if (h % 3 == 0 &&
            axm_orient(axm_dart_tail(d, h), axm_dart_head(d, h), axm_dart_tip(d, h)) <= 0)
            return axm_refuse_flat(adoption, h / 3);
    }
    return AXISCM_OK;
}

axiscm_status axm_scaffold_adopt(const axm_scaffold *scaffold, const axiscm_mesh *given,
                                 double z_origin, axm_draft *draft) {
    axiscm_arena *arena = scaffold->draft.arena;
    axm_adoption adoption = {scaffold, given, z_origin, axm_snap_distance(scaffold->geometry),
                             draft,    NULL,  NULL};
    AXM_TRY(axm_check_mesh_numbers(&adoption));
    AXM_TRY(axm_draft_make(arena, given->vertex_count, given->triangle_count, draft));
    adoption.renumbered = AXM_SCRATCH_RAW(arena, int, given->vertex_count);
    adoption.original = AXM_SCRATCH_RAW(arena, int, given->vertex_count);
    if (!adoption.renumbered || !adoption.original)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_adopt_vertices(&adoption));
    AXM_TRY(axm_adopt_triangles(&adoption));
    AXM_TRY(axm_pair_darts(&adoption));
    return axm_follow_struts(&adoption);
}
