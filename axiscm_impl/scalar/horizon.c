/* Open space, without a box. Beyond the horizon a part is a series of falling harmonics, as in
 * store/far.c, which its trace fixes. With c_l the trace's coefficients, the energy out there is
 * the sum of R (l + 1) c_l^2 for V, and of R l c_l^2 for the stream function. That is added to the
 * form.
 *
 * An applied field is a rising harmonic with coefficients a_l, of degree 0 or 1. The falling ones
 * then have c_l - a_l, and what is left over is the load R (2 l + 1) a_l.
 *
 * Above a plane the trace is continued by its mirror image, so every second degree is absent. */
#include "parts.h"

/* A piece of an edge takes this many Gauss points, if the highest degree turns by at most this. */
enum { AXM_HORIZON_POINTS = 18, AXM_HORIZON_PHASE = 8 };

static int axm_order_of_part(int part) {
    return part < 0 ? 1 : part;
}

static double *axm_spectra_of(const axm_horizon *horizon, int part) {
    return horizon->spectra + axm_at(part + 1, AXM_FAR_DEGREES * horizon->count);
}

/* 1 if the part vanishes on the plane, 0 if it is free there, and -1 without a plane. */
static int axm_parity_of(const axm_geometry *geometry, int part) {
    const int is_normal =
        (geometry->space == AXISCM_ABOVE_CONDUCTOR) == (geometry->kind == AXISCM_ELECTRIC);
    return axm_has_plane(geometry) ? is_normal == (part >= 0) : -1;
}

/* ---- The rows' shares of each degree */

typedef struct axm_horizon_job {
    const axm_space *space;
    const double *steps;
    axm_gauss gauss;
    int *place; /* of each of the skeleton's rows among the horizon's, plus one */
} axm_horizon_job;

static double axm_polar_angle(const axm_space *space, const axm_wall_edge *edge, int end) {
    double rz[2];
    axm_true_point(&space->mesh, edge->triangle, axm_rz_at(space->mesh.rz, edge->vertex[end]), rz,
                   NULL);
    return atan2(rz[0], rz[1] - space->domain->geometry.horizon.centre);
}

/* The edge's own parameter runs evenly with the angle. */
static void axm_add_edge_spectra(const axm_horizon_job *job, const axm_wall_edge *edge, int part,
                                 const axm_horizon *horizon) {
    const axm_space *space = job->space;
    const int k = axm_order_of_part(part), parity = axm_parity_of(&space->domain->geometry, part);
    const double from = axm_polar_angle(space, edge, 0),
                 span = axm_polar_angle(space, edge, 1) - from;
    const int pieces = 1 + (int)(fabs(span) * (k + AXM_FAR_DEGREES) / (int)AXM_HORIZON_PHASE);
    double *spectra = axm_spectra_of(horizon, part), p[AXM_FAR_DEGREES],
           trace[AXISCM_MAX_ORDER + 1];
    for (int i = 0; i < pieces * job->gauss.count; i++) {
        const int piece = i / job->gauss.count, q = i % job->gauss.count;
        const double t = (piece + job->gauss.point[q]) / pieces, sine = sin(from + t * span);
        double weight = (parity < 0 ? 1 : 2) * job->gauss.weight[q] * fabs(span) / pieces * sine;
        if (part == AXM_STREAM_PART)
            weight /= space->domain->geometry.horizon.radius * sine +
                      (1 - t) * space->lift[edge->vertex[0]] + t * space->lift[edge->vertex[1]];
        axm_far_functions(job->steps, k, cos(from + t * span), sine, p);
        axm_basis_trace(&axm_element_of(space, edge->triangle)->basis, t, trace);
        for (int f = 0; f <= edge->order; f++) {
            double *column = spectra + job->place[axm_trace_row(edge, f)] - 1;
            for (int j = parity > 0; j < AXM_FAR_DEGREES; j += parity < 0 ? 1 : 2)
                column[axm_at(j, horizon->count)] += weight * trace[f] * p[j];
        }
    }
}

/* A potential is counted from that of the plane, which is the first row's. The plane's terminal
 * then takes the flux that ends on it beyond the horizon too. */
static void axm_count_from_plane(const axm_space *space, const axm_horizon *horizon) {
    for (int j = 0; j < AXM_FAR_DEGREES; j++) {
        double *shares = axm_spectra_of(horizon, 0) + axm_at(j, horizon->count);
        shares[0] = 0;
        for (int i = 1; i < horizon->count; i++)
            shares[0] -= horizon->rows[i] < space->mesh.vertex_count ? shares[i] : 0;
    }
}

static void axm_list_horizon_rows(const axm_horizon_job *job, int side, axm_horizon *horizon) {
    const axm_space *space = job->space;
    horizon->rows[0] = side; /* the vertex where it starts */
    job->place[side] = horizon->count = 1;
    for (const axm_wall_edge *edge = space->wall_edges;
         edge < space->wall_edges + space->wall_edge_count; edge++) {
        for (int f = 0; edge->side == side && f <= edge->order; f++) {
            const int row = axm_trace_row(edge, f);
            if (job->place[row] == 0) {
                horizon->rows[horizon->count++] = row;
                job->place[row] = horizon->count;
            }
        }
    }
}

axiscm_status axm_horizon_make(axiscm_arena *arena, const axm_space *space, int modes,
                               axm_horizon *horizon) {
    const axm_mark mark = axm_here(arena);
    const int side = axm_horizon_side(&space->domain->geometry);
    const axm_wall_edge *end = space->wall_edges + space->wall_edge_count;
    int rows = 1;
    if (side < 0)
        return AXISCM_OK;
    for (const axm_wall_edge *edge = space->wall_edges; edge < end; edge++)
        rows += edge->side == side ? edge->order : 0;
    axm_horizon_job job;
    job.space = space;
    job.place = AXM_SCRATCH(arena, int, space->singular_row);
    axm_swap(arena);
    job.steps = axm_far_steps_make(arena, modes);
    axm_swap(arena);
    horizon->rows = AXM_KEEP_RAW(arena, int, rows);
    horizon->spectra =
        AXM_KEEP(arena, double, axm_times(axm_at(modes + 1, AXM_FAR_DEGREES), (size_t)rows));
    AXM_TRY(arena->internal.status);
    axm_gauss_make(AXM_HORIZON_POINTS, &job.gauss);
    axm_list_horizon_rows(&job, side, horizon);
    for (int part = AXM_STREAM_PART; part < modes; part++)
        for (const axm_wall_edge *edge = space->wall_edges; edge < end; edge++)
            if (edge->side == side)
                axm_add_edge_spectra(&job, edge, part, horizon);
    if (axm_parity_of(&space->domain->geometry, 0) > 0)
        axm_count_from_plane(space, horizon);
    axm_release(arena, mark);
    return AXISCM_OK;
}

/* ---- The form, the load and the far field */

/* The factor on l + 1, or on l, in the form. The swirl ends at the horizon. */
static double axm_far_factor(const axm_parts *parts, int part) {
    const axm_domain *domain = parts->space.domain;
    return (part != AXM_SWIRL_PART) * axm_part_factor(part, domain->materials.around.constant) *
           domain->geometry.horizon.radius / (1 + axm_has_plane(&domain->geometry));
}

/* l + 1 for V, where l = k + j; l for the stream function, where l = 1 + j. */
static int axm_far_rate(int part, int j) {
    return axm_imax(part, 0) + j + 1;
}

void axm_horizon_matrix(const axm_parts *parts, int part, double *packed) {
    const int count = parts->horizon.count;
    axm_zero(packed, axm_packed(count, 0));
    for (int j = 0; j < AXM_FAR_DEGREES && part != AXM_SWIRL_PART; j++) {
        const double *shares = axm_spectra_of(&parts->horizon, part) + axm_at(j, count);
        const double factor = axm_far_factor(parts, part) * axm_far_rate(part, j);
        double *entry = packed;
        for (int a = 0; a < count; a++)
            for (int b = 0; b <= a; b++)
                *entry++ += factor * shares[a] * shares[b];
    }
}

/* u over -grad V, or over curl A. */
static double axm_field_per_potential(const axm_domain *domain, int part) {
    const int is_scaled = (part >= 0) == (domain->geometry.kind == AXISCM_MAGNETIC);
    return is_scaled ? axm_part_factor(part, domain->materials.around.constant) : 1;
}

/* A channel of the applied potential is level + slope (z - centre), or slope r. */
static void axm_applied_potential(const axm_geometry *geometry, const double applied[3],
                                  int channel, double *slope, double *level) {
    *slope = channel == 0   ? -AXM_SQRT_2PI * applied[2]
             : channel <= 2 ? -AXM_SQRT_PI * applied[channel - 1]
                            : 0;
    *level = channel == 0 && !axm_has_plane(geometry)
                 ? *slope * (geometry->horizon.centre + geometry->z_origin)
                 : 0;
}

/* A column's a_l for its first two degrees. An axial magnetic field has A = B r / 2. On the
 * horizon, 1 = sqrt(2) P_0^0, z = R sqrt(2 / 3) P_1^0 and r = R sqrt(4 / 3) P_1^1. */
static void axm_rising_harmonics(const axm_parts *parts, const double applied[3], int column,
                                 double a[2]) {
    const axm_domain *domain = parts->space.domain;
    const int part = axm_part_of_column(parts, column),
              is_magnetic = domain->geometry.kind == AXISCM_MAGNETIC;
    double slope, level;
    axm_applied_potential(&domain->geometry, applied, part < 0 ? 0 : column, &slope, &level);
    const double scale = 1 / axm_field_per_potential(domain, part),
                 rim = scale * slope * domain->geometry.horizon.radius;
    a[0] = a[1] = 0;
    if (part == 0 && !is_magnetic) {
        a[0] = scale * level / AXM_SQRT_HALF;
        a[1] = rim * sqrt(2.0 / 3);
    } else if (part == 1 || (part == AXM_STREAM_PART && is_magnetic)) {
        a[0] = (part == 1 ? rim : -rim / 2) * sqrt(4.0 / 3);
    }
}

static double axm_trace_coefficient(const axm_parts *parts, int column, int j,
                                    const double *vector) {
    const axm_horizon *horizon = &parts->horizon;
    const double *shares =
        axm_spectra_of(horizon, axm_part_of_column(parts, column)) + axm_at(j, horizon->count);
    double sum = 0;
    for (int i = 0; i < horizon->count; i++)
        sum += shares[i] * vector[axm_at(horizon->rows[i], parts->columns) + (size_t)column];
    return sum;
}

/* The columns of V, and that of the stream function. */
static int axm_far_columns(const axm_parts *parts) {
    return parts->horizon.count > 0 ? axm_imin(parts->columns, parts->channels + 1) : 0;
}

void axm_add_horizon_residual(const axm_parts *parts, const double applied[3], const double *vector,
                              double *residual) {
    const axm_horizon *horizon = &parts->horizon;
    for (int column = 0; column < axm_far_columns(parts); column++) {
        const int part = axm_part_of_column(parts, column);
        double a[2];
        axm_rising_harmonics(parts, applied, column, a);
        for (int j = 0; j < AXM_FAR_DEGREES; j++) {
            const double *shares = axm_spectra_of(horizon, part) + axm_at(j, horizon->count);
            const double load = j < 2 ? (2 * (axm_order_of_part(part) + j) + 1) * a[j] : 0;
            const double miss =
                axm_far_factor(parts, part) *
                (load - axm_far_rate(part, j) * axm_trace_coefficient(parts, column, j, vector));
            for (int i = 0; i < horizon->count; i++)
                residual[axm_at(horizon->rows[i], parts->columns) + (size_t)column] +=
                    miss * shares[i];
        }
    }
}

/* The stream function's harmonic of degree l has the field of sqrt(l / (l + 1)) times V's. */
void axm_store_far(const axm_parts *parts, const double applied[3], const double *vector,
                   double base, double *far_series) {
    const axm_domain *domain = parts->space.domain;
    for (int column = 0; column < axm_far_columns(parts); column++) {
        const int part = axm_part_of_column(parts, column), is_stream = part == AXM_STREAM_PART;
        double a[2], *row = far_series + axm_at(is_stream ? 0 : column, AXM_FAR_ROW);
        axm_rising_harmonics(parts, applied, column, a);
        for (int j = 0; j + is_stream < AXM_FAR_DEGREES; j++) {
            const double c = axm_field_per_potential(domain, part) *
                             (axm_trace_coefficient(parts, column, j, vector) - (j < 2 ? a[j] : 0));
            row[j + is_stream] = is_stream ? row[j + 1] + c * sqrt((j + 1.0) / (j + 2)) : c;
        }
        if (!is_stream)
            axm_applied_potential(&domain->geometry, applied, column, &row[AXM_FAR_SLOPE],
                                  &row[AXM_FAR_LEVEL]);
    }
    if (domain->conductors.plane >= 0)
        far_series[AXM_FAR_LEVEL] += base + vector[axm_at(parts->horizon.rows[0], parts->columns)];
}
