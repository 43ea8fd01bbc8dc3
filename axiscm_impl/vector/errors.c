/* Each triangle's error, from its residual.
 *
 * The residual is the div and curl of the error, so its norm is the error in the norm a, exactly.
 * In the plane that norm has the unit of the field itself, and a triangle's share bounds the error
 * nearby. */
#include "vector.h"

/* The largest error in a well-shaped triangle over its residual in the plane. */
static double axm_ratio_by_place(const axm_space *space, int triangle) {
    const int *vertex = space->rows + space->first_row[triangle];
    const double order = space->element.basis.order;
    const int first = axm_imin(vertex[0], axm_imin(vertex[1], vertex[2]));
    const axm_corner *corner = axm_corner_at(space->domain, &space->complement, first);
    if (corner && corner->is_tip && (corner->count > 0 || axm_corner_strength(corner) > 0))
        return axm_max(AXM_TIP_RATIO / sqrt(order), AXM_TIP_RATIO_FLOOR);
    if (corner)
        return axm_max(AXM_CORNER_RATIO / sqrt(order), AXM_CORNER_RATIO_FLOOR);
    if (first < space->mesh.feature_count)
        return AXM_REGION_CORNER_RATIO;
    int on_axis = 0;
    for (int i = 0; i < 3; i++)
        on_axis += space->mesh.rz[axm_at(vertex[i], 2)] == 0;
    return on_axis == 2 ? AXM_AXIS_RATIO / sqrt(order) : AXM_SMOOTH_RATIO / order;
}

/* An error that varies only along a long triangle leaves less residual, by the root of its length
 * over its height. */
static double axm_slender_gain(const axm_mesh *mesh, int triangle) {
    const double length = axm_longest_edge(mesh, triangle);
    const double twice_area =
        axm_orient(axm_edge_end(mesh, 3 * triangle, 0), axm_edge_end(mesh, 3 * triangle, 1),
                   axm_rz_at(mesh->rz, mesh->vertex[axm_at(triangle, 3)]));
    const double excess = length * length / twice_area - AXM_PLAIN_ASPECT;
    return sqrt(1 + AXM_ASPECT_SLOPE * axm_max(excess, 0));
}

/* Beside a needle the field is singular on the axis within it. Least squares weighs a triangle's
 * inner end least, and its error gathers there. */
static double axm_inner_end_gain(const axm_mesh *mesh, int triangle) {
    double inner = HUGE_VAL, outer = 0;
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        inner = axm_min(inner, axm_edge_end(mesh, slot, 0)[0]);
        outer = axm_max(outer, axm_edge_end(mesh, slot, 0)[0]);
    }
    return inner > 0 ? axm_max(outer / (AXM_PLAIN_RADII * inner), 1) : 1;
}

/* The largest error in a triangle over its residual in the plane. A wire's long triangles have
 * their error across them. */
static double axm_error_per_residual(const axm_vector_analysis *analysis, const axm_space *space,
                                     int triangle) {
    const axm_locking locked = analysis->locking[space->mesh.root[triangle]];
    double ratio = axm_ratio_by_place(space, triangle);
    if (locked.factor > 0 && locked.cause == AXM_WIRE)
        return ratio;
    if (locked.factor > 0)
        ratio = axm_max(ratio, axm_min(ratio * axm_inner_end_gain(&space->mesh, triangle),
                                       AXM_TIP_RATIO_FLOOR));
    return ratio * axm_slender_gain(&space->mesh, triangle);
}

/* The error of polynomials on a triangle of this size, at a distance from a singularity. */
static double axm_polynomial_error(double size, double distance, double order) {
    return AXM_POLYNOMIAL_FACTOR * pow(axm_min(size / (4 * distance), AXM_POLYNOMIAL_RATE), order);
}

/* How badly a triangle approximates a field of size 1 that is as singular as the geometry allows.
 * The coarse mesh is graded toward the necks, so its size stands for the distance to them. */
static double axm_generic_error(const axm_space *space, int triangle) {
    const axm_domain *domain = space->domain;
    const double size = axm_longest_edge(&space->mesh, triangle),
                 order = space->element.basis.order;
    double rz[2];
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    axm_centroid(&space->mesh, triangle, rz);
    double error = axm_polynomial_error(
        size, axm_longest_edge(&domain->coarse, space->mesh.root[triangle]), order);
    for (int c = 0; c < cell.cutoff_count; c++) {
        const axm_corner *corner = &space->complement.corners[cell.cutoffs[c].corner];
        const double distance = hypot(rz[0] - corner->rz[0], rz[1] - corner->rz[1]);
        const double alpha = corner->exponent[0];
        const double rest = axm_min(AXM_STRENGTH_BY_EXCESS * fabs(alpha - 1), 1) *
                            pow(axm_min(distance / corner->reach, 1), alpha);
        const int touches = cell.rows[0] == cell.cutoffs[c].corner;
        if (alpha < 1 && !corner->is_tip)
            error = axm_max(error, rest * (touches ? AXM_TOUCHING_FACTOR * pow(order, -2 * alpha)
                                                   : axm_polynomial_error(size, distance, order)));
    }
    return error;
}

/* The field of a wire is singular on the axis within it, and changes only slowly along it. So a
 * triangle is judged by its distance from that piece of the axis, and its extent away from it. */
static double axm_wire_error(const axm_space *space, int triangle, int side, double residual) {
    const axm_geometry *geometry = &space->domain->geometry;
    const double *top = axm_rz_at(geometry->rz, side),
                 *foot = axm_rz_at(geometry->rz, geometry->next[side]);
    const double core[2][2] = {{0, top[1]}, {0, foot[1]}}, length = top[1] - foot[1];
    double nearest = HUGE_VAL, farthest = 0, rz[2];
    for (int slot = 3 * triangle; slot < 3 * triangle + 3; slot++) {
        const double d =
            axm_segment_distance(axm_edge_end(&space->mesh, slot, 0), core[0], core[1]);
        nearest = axm_min(nearest, d);
        farthest = axm_max(farthest, d);
    }
    axm_centroid(&space->mesh, triangle, rz);
    const double radius = axm_max(top[0], foot[0]), slenderness = length / axm_max(nearest, radius);
    const double distance = axm_max(axm_segment_distance(rz, core[0], core[1]), radius);
    const double generic =
        slenderness * slenderness > AXM_HIDDEN_LOCKING
            ? axm_polynomial_error(farthest - nearest, distance, space->element.basis.order)
            : 0;

    /* One triangle's residual comes back multiplied by the slenderness, and adds to that of all
     * the others of its size along the wire. */
    const double to_end = axm_min(top[1] - rz[1], rz[1] - foot[1]);
    const double alike =
        AXM_WIRE_NEIGHBOURS * axm_max(to_end / axm_longest_edge(&space->mesh, triangle), 1);
    return AXM_LOCKED_RATIO * slenderness *
           axm_max(alike * residual * residual, slenderness * generic * generic);
}

/* The ports' fields are fixed in mode 0 alone. In the other modes they have a residual of only
 * 1 / r times their size, as if they had the area r^2 to end in. In a slender torus that is far
 * more than the meridian's. */
static double axm_torus_locking(const axm_vector_analysis *analysis, const axm_store *store,
                                int triangle, double factor) {
    const axm_domain *domain = store->space.domain;
    const int swirls = domain->conductors.swirl_vertex >= 0; /* the elements follow e_theta / r */
    double rz[2];
    axm_centroid(&store->space.mesh, triangle, rz);
    const double gain = rz[0] * rz[0] / domain->geometry.area;
    return store->modes > 1 && analysis->ports.count > swirls && gain > 1
               ? gain * axm_max(factor, 1)
               : factor;
}

/* The relative error that a triangle causes through the locking around it. A solve that is too
 * coarse for the neck's field does without it, and then shows next to no residual there. So the
 * mesh must be fit for that field whether or not the solution seems to have it, unless even that
 * little would stand out in the whole relative residual. */
static double axm_locked_error(const axm_vector_analysis *analysis, const axm_store *store,
                               int triangle, double residual, double whole) {
    const axm_space *space = &store->space;
    const axm_locking locked = analysis->locking[space->mesh.root[triangle]];
    if (locked.cause == AXM_WIRE)
        return axm_wire_error(space, triangle, locked.side, residual);
    const double factor = axm_torus_locking(analysis, store, triangle, locked.factor);
    const double shown = AXM_LOCKED_RATIO * factor * residual * residual;
    if ((locked.cause != AXM_NECK && factor == locked.factor) || factor <= AXM_HIDDEN_LOCKING)
        return shown;
    const double generic = axm_generic_error(space, triangle);
    const double blindness = axm_torus_locking(analysis, store, triangle, analysis->blindness);
    return axm_max(shown, axm_min(AXM_LOCKED_RATIO * factor * generic * generic,
                                  AXM_BLIND_RATIO * sqrt(blindness) * whole));
}

/* Around a corner's ring: see axm_ring_scale, and the rms. */
typedef struct axm_intensity {
    double least, typical;
} axm_intensity;

/* What every triangle's error is relative to. */
typedef struct axm_yardsticks {
    const axm_vector_analysis *analysis;
    const axm_store *store;
    double norm2, rms;
    double residual;          /* of the whole body, times its size, over the field's norm */
    double *coarse;           /* for each coarse triangle, the integrals of |u|^2 and of 1 */
    axm_intensity *intensity; /* of each corner; 0 if the field is bounded there */
    double weakness; /* the most by which an edge's own field, at its reach, is below the rms */
    double *seams;   /* see axm_find_seams; NULL without profiles */
} axm_yardsticks;

/* Close enough to an edge or a tip its singular function outgrows the rms, however weak it is, and
 * the relative error there is that of the intensity. The function of a mode without a source is
 * exactly zero, and has no error. */
static void axm_find_intensities(axm_yardsticks *by) {
    const axm_store *store = by->store;
    const axm_space *space = &store->space;
    for (int v = 0; v < space->domain->geometry.vertex_count; v++) {
        const axm_corner *corner = &space->complement.corners[v];
        if (corner->count == 0 || corner->exponent[0] >= 1)
            continue;
        const double power = 1 - corner->exponent[0];
        const double *row =
            store->values.vector + axm_at(space->singular_row + corner->first, 3 * store->channels);
        AXM_ASSERT(row[1] == 0 && row[2] == 0); /* a singular row has one number for each channel */
        double square = 0;
        for (int c = 0; c < store->channels; c++)
            square += row[axm_at(c, 3)] * row[axm_at(c, 3)];
        if (square == 0)
            continue;
        const double plain = by->rms * pow(corner->reach, power),
                     least = plain * pow(AXM_NEAREST_TO_EDGE, power);
        by->intensity[v].least = axm_max(axm_ring_scale(row, store->channels), least);
        by->intensity[v].typical = axm_max(axm_amplitude(0, square), least);
        by->weakness = axm_max(by->weakness, plain / by->intensity[v].typical);
    }
}

/* An error in a small electrode's potential gives a field beside it that is larger than elsewhere,
 * by as much as the electrode is smaller than the body. That counts unless its own field is too. */
static double axm_electrode_weakness(const axm_yardsticks *by) {
    const axm_ports *ports = &by->analysis->ports;
    const axm_domain *domain = ports->domain;
    double weakness = 0;
    for (int slot = 0; ports->widest >= 0 && slot < 3 * domain->coarse.triangle_count; slot++) {
        const int side = -1 - domain->coarse.neighbour[slot];
        const int group = side >= 0 ? domain->conductors.group_of_side[side] : -1;
        const double *sums = by->coarse + axm_at(slot / 3, 2);
        if (group >= 0 && group != ports->widest)
            weakness = axm_max(weakness, sqrt(domain->geometry.area) /
                                             axm_edge_length(&domain->coarse, slot) * by->rms /
                                             axm_max(sqrt(sums[0] / sums[1]), by->rms));
    }
    return weakness;
}

/* The error that a triangle causes in the intensities nearby: its residual is set against the
 * field of each singular function alone. A neck magnifies its product with the part that is that
 * field's own. */
static double axm_intensity_error(const axm_yardsticks *by, int triangle, double residual) {
    const axm_space *space = &by->store->space;
    const double size = axm_longest_edge(&space->mesh, triangle);
    const axm_locking locked = by->analysis->locking[space->mesh.root[triangle]];
    const double in_neck = locked.cause == AXM_NECK ? AXM_LOCKED_RATIO * locked.factor : 0;
    double error = 0, rz[2];
    axm_cell cell;
    axm_cell_of(space, triangle, &cell);
    axm_centroid(&space->mesh, triangle, rz);
    for (int c = 0; c < cell.cutoff_count; c++) {
        const int v = cell.cutoffs[c].corner;
        const axm_corner *corner = &space->complement.corners[v];
        if (by->intensity[v].least == 0)
            continue;
        const double distance = sqrt(axm_distance2(rz, corner->rz));
        const double shape = pow(distance, corner->exponent[0] - 1);
        const double ratio = cell.rows[0] == v
                                 ? axm_error_per_residual(by->analysis, space, triangle)
                                 : axm_polynomial_error(size, distance, space->element.basis.order);
        const double relative = residual / (by->intensity[v].typical * shape);
        error = axm_max(error, ratio * residual / (by->intensity[v].least * shape));
        error = axm_max(error, in_neck * relative * axm_min(relative, ratio));
    }
    return error;
}

/* The error that a triangle causes far away is like the square of its relative residual, as the
 * Green's function is approximated about as well as the field. That exceeds the error nearby on
 * coarse meshes, and at corners with exponents below 1/2. It is larger still in a neck, and as a
 * share of a weak edge's intensity. */
static double axm_triangle_error(const axm_yardsticks *by, int triangle,
                                 const axm_cell_figures *cell) {
    const axm_space *space = &by->store->space;
    const double *coarse = by->coarse + axm_at(space->mesh.root[triangle], 2);
    const double scale = axm_max(by->rms, cell->scale),
                 wider_scale = axm_max(sqrt(coarse[0] / coarse[1]), scale);
    double nearby =
        axm_max(axm_error_per_residual(by->analysis, space, triangle) * cell->in_plane / scale,
                axm_intensity_error(by, triangle, cell->in_plane));
    for (int i = 0; by->seams && i < 3; i++)
        nearby = axm_max(nearby, by->seams[space->mesh.vertex[3 * triangle + i]] / scale);
    const double afar = AXM_AFAR_RATIO * space->domain->geometry.area * cell->energy / by->norm2;
    const double in_neck = axm_locked_error(by->analysis, by->store, triangle,
                                            cell->in_plane / wider_scale, by->residual);
    return axm_max(nearby, axm_max(afar * axm_max(by->weakness / AXM_PLAIN_WEAKNESS, 1),
                                   in_neck * axm_max(by->weakness / AXM_LOCKED_WEAKNESS, 1)));
}

/* At low orders a triangle's error reaches well into its neighbours. */
static double axm_overlap(int order) {
    const double ratio = (double)AXM_LOCAL_ORDER / order;
    return axm_max(ratio * ratio - 1, 0);
}

axiscm_status axm_vector_measure(axm_call *call, const axm_method *method, const axm_data *data,
                                 const axm_cloud *cloud, axm_errors *errors) {
    const axm_mark mark = axm_here(call->arena);
    const axm_domain *domain = method->domain;
    const axm_mesh *mesh = &data->store->space.mesh;
    axm_yardsticks by = {axm_analysis_of(method), data->store, 0, 0, 0, NULL, NULL, 0, NULL};
    axm_cell_figures *cells = AXM_SCRATCH_RAW(call->arena, axm_cell_figures, mesh->triangle_count);
    by.coarse = AXM_SCRATCH(call->arena, double, 2 * domain->coarse.triangle_count);
    by.intensity = AXM_SCRATCH(call->arena, axm_intensity, domain->geometry.vertex_count);
    if (!cells || !by.coarse || !by.intensity)
        return AXISCM_NO_MEMORY;
    if (axm_has_profile(call->problem)) {
        by.seams = AXM_SCRATCH(call->arena, double, mesh->vertex_count);
        AXM_TRY(by.seams ? axm_find_seams(call, data->store, by.seams) : AXISCM_NO_MEMORY);
    }
    AXM_TRY(axm_measure_residual(call, data, cloud, errors, cells));
    errors->overlap = axm_overlap(data->store->space.element.basis.order);
    by.norm2 = axm_max(errors->norm2, DBL_MIN);
    by.rms = sqrt(by.norm2 / domain->geometry.volume);
    /* The residual says nothing of the ports' own fields, nor of later sources. */
    by.residual = by.analysis->ports.count > 0 || call->problem->reusable
                      ? HUGE_VAL
                      : errors->residual * sqrt(domain->geometry.area / by.norm2);
    axm_find_intensities(&by);
    for (int t = 0; t < mesh->triangle_count; t++) {
        by.coarse[axm_at(mesh->root[t], 2)] += cells[t].norm2;
        by.coarse[2 * mesh->root[t] + 1] += cells[t].volume;
    }
    /* A profile reaches the other electrodes' potentials through their harmonic fields, whose own
     * errors show in no residual unless they are driven. */
    if (axm_has_profile(call->problem))
        errors->overlap =
            axm_max(errors->overlap, axm_electrode_weakness(&by) / AXM_PLAIN_WEAKNESS - 1);
    for (int t = 0; t < mesh->triangle_count; t++)
        if (errors->local[t] >= 0)
            errors->local[t] = axm_triangle_error(&by, t, &cells[t]);
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
