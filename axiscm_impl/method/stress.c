/* The stress is a product of two fields, and a sideways force has one more cosine. So twice as many
 * angles as modes integrate it exactly. */
#include "stress.h"

/* Toward a singular corner a face is integrated over this many bands, each a quarter of the last.
 */
enum { AXM_FACE_BANDS = 16 };

axiscm_status axm_stress_make(axiscm_arena *arena, const axm_store *store, axm_stress *stress) {
    const int channels = store->channels;
    memset(stress, 0, sizeof *stress);
    stress->store = store;
    stress->angles = 2 * store->modes;
    stress->waves = AXM_SCRATCH_RAW(arena, double, axm_at(stress->angles, 2 * channels));
    stress->h = AXM_SCRATCH_RAW(arena, double, 3 * channels);
    stress->d = AXM_SCRATCH_RAW(arena, double, 3 * channels);
    AXM_TRY(arena->internal.status);
    double *wave = stress->waves;
    for (int j = 0; j < stress->angles; j++) {
        for (int c = 0; c < channels; c++, wave += 2) {
            const double angle = 2 * AXM_PI * j * axm_mode_of(c) / stress->angles,
                         cosine = cos(angle) / AXM_SQRT_PI, sine = sin(angle) / AXM_SQRT_PI;
            wave[0] = c == 0 ? 1 / AXM_SQRT_2PI : c % 2 ? cosine : sine;
            wave[1] = c == 0 ? 1 / AXM_SQRT_2PI : c % 2 ? -sine : cosine;
        }
    }
    return AXISCM_OK;
}

void axm_read_stress(axm_stress *stress, const axm_cell *cell, const double lambda[3]) {
    stress->constant = cell->filling->constant;
    axm_store_h_and_d(stress->store, cell, lambda, stress->h, stress->d);
}

void axm_leave_out_remanence(axm_stress *stress) {
    for (int i = 0; i < 3 * stress->store->channels; i++)
        stress->d[i] = stress->constant * stress->h[i];
}

static void axm_vector_at_angle(const axm_stress *stress, int j, const double *channels,
                                double v[3]) {
    const double *wave = stress->waves + axm_at(j, 2 * stress->store->channels);
    axm_zero(v, 3);
    for (int i = 0; i < 3 * stress->store->channels; i++)
        v[i % 3] += wave[i / 3 * 2 + i % 3 % 2] * channels[i];
}

/* A single mode has no sideways force, not even from rounding. */
static void axm_add_at_angle(const axm_stress *stress, int j, double v[3], double *force) {
    const double step = 2 * AXM_PI / stress->angles;
    axm_turn_to_cartesian(cos(j * step), sin(j * step), v, v);
    for (int i = stress->store->modes > 1 ? 0 : 2; i < 3; i++)
        force[i] += step * v[i];
    force[3] += step * sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

void axm_add_traction(const axm_stress *stress, const double normal[2], double *force) {
    for (int j = 0; j < stress->angles && !axm_is_zero(normal, 2); j++) {
        double h[3], d[3];
        axm_vector_at_angle(stress, j, stress->h, h);
        axm_vector_at_angle(stress, j, stress->d, d);
        const double flux = d[0] * normal[0] + d[2] * normal[1];
        const double pressure = stress->constant * (h[0] * h[0] + h[1] * h[1] + h[2] * h[2]) / 2;
        double traction[3] = {h[0] * flux - pressure * normal[0], h[1] * flux,
                              h[2] * flux - pressure * normal[1]};
        axm_add_at_angle(stress, j, traction, force);
    }
}

void axm_add_source_force(const axm_stress *stress, const double *data, double weight,
                          double *force) {
    const int channels = stress->store->channels;
    for (int j = 0; j < stress->angles; j++) {
        const double *wave = stress->waves + axm_at(j, 2 * channels);
        double h[3], d[3], source[4] = {0, 0, 0, 0}, density[3];
        axm_vector_at_angle(stress, j, stress->h, h);
        axm_vector_at_angle(stress, j, stress->d, d);
        for (int i = 0; i < 4; i++)
            for (int c = 0; c < channels; c++)
                source[i] += weight * wave[2 * c + i % 2] * data[i * channels + c];
        for (int i = 0; i < 3; i++)
            density[i] = source[0] * h[i] + source[1 + (i + 1) % 3] * d[(i + 2) % 3] -
                         source[1 + (i + 2) % 3] * d[(i + 1) % 3];
        axm_add_at_angle(stress, j, density, force);
    }
}

/* A film has the tangential h and the normal d of the cell. */
static void axm_enter_film(axm_stress *stress, const double normal[2], double constant) {
    const double length2 = normal[0] * normal[0] + normal[1] * normal[1];
    stress->constant = constant;
    for (int c = 0; c < stress->store->channels; c++) {
        double *h = stress->h + axm_at(c, 3);
        const double *d = stress->d + axm_at(c, 3);
        const double change =
            ((d[0] / constant - h[0]) * normal[0] + (d[2] / constant - h[2]) * normal[1]) / length2;
        h[0] += change * normal[0];
        h[2] += change * normal[1];
    }
    axm_leave_out_remanence(stress);
}

static void axm_add_face_point(axm_stress *stress, const axm_face *face, const double lambda[3],
                               const double normal[2], double *force) {
    const double against[2] = {-normal[0], -normal[1]};
    axm_read_stress(stress, face->cell, lambda);
    if (face->film != 0)
        axm_enter_film(stress, normal, face->film);
    else
        axm_leave_out_remanence(stress);
    axm_add_traction(stress, normal, force);
    if (!face->is_excess)
        return;
    axm_read_stress(stress, face->cell, lambda);
    axm_leave_out_remanence(stress);
    axm_add_traction(stress, against, force);
}

/* The stretch of the face from `inner` to `outer`, as shares of the way from its end `start`. */
static void axm_add_band(axm_stress *stress, const axm_face *face, int start, double inner,
                         double outer, double sense, double *force) {
    const axm_space *space = &stress->store->space;
    const axm_gauss *gauss = &space->element.line;
    const double *a = axm_rz_at(space->mesh.rz, face->ends[start]),
                 *b = axm_rz_at(space->mesh.rz, face->ends[!start]);
    for (int q = 0; q < gauss->count; q++) {
        const double t = inner + (outer - inner) * gauss->point[q];
        double lambda[3], rz[2], step[2];
        axm_true_step(&space->mesh, face->cell->triangle, a, b, t, rz, step);
        const double area = (start ? -sense : sense) * (outer - inner) * gauss->weight[q] * rz[0] *
                            ((1 - t) * face->weight[start] + t * face->weight[!start]);
        const double normal[2] = {area * step[1], -area * step[0]};
        if (area == 0)
            continue;
        axm_lambda_between(face->cell, face->ends[start], face->ends[!start], t, lambda);
        axm_add_face_point(stress, face, lambda, normal, force);
    }
}

/* Within the last band the stress is a power of the distance, and the rest is a geometric series.
 * One that has no sum may yet cancel against another face's. */
void axm_add_face_stress(axm_stress *stress, const axm_face *face, double sense, double *force) {
    const axm_cell *cell = face->cell;
    const int start = face->ends[1] == cell->vertex[0];
    if (cell->rule_count == 1 || face->ends[start] != cell->vertex[0]) {
        axm_add_band(stress, face, 0, 0, 1, sense, force);
        return;
    }
    const axm_corner *corner = &cell->corners[cell->vertex[0]];
    const double growth = (face->is_excess ? 1 : 2) * (1 - axm_min(corner->lowest, 1));
    const double power = 1 + corner->is_tip - growth + (face->weight[start] == 0);
    double last[2][AXM_FORCE_ROW] = {{0}};
    for (int band = 0, left = AXM_FACE_BANDS - 1; left >= 0; band++, left--)
        axm_add_band(stress, face, start, axm_band_radius(band + 1), axm_band_radius(band), sense,
                     left > 1 ? force : last[left]);
    for (int i = 0; i < AXM_FORCE_ROW; i++) {
        force[i] += last[1][i] + (power > AXM_WHOLE ? last[0][i] / (1 - pow(4, -power)) : 0);
        for (int j = 0; j < 2 && power <= AXM_WHOLE; j++)
            stress->unsummed[j][i] += last[j][i];
    }
}

/* What is left after such cancelling is rounding, or halves from band to band, or is infinite. */
void axm_finish_force(axm_stress *stress, double *force) {
    const double *last = stress->unsummed[0], *before = stress->unsummed[1];
    for (int i = 0; i < 3; i++) {
        const int stays =
            fabs(last[i]) > axm_max(0.75 * fabs(before[i]), 1e-6 * axm_max(last[3], force[3]));
        force[i] = stays ? HUGE_VAL : force[i] + 2 * last[i];
    }
    memset(stress->unsummed, 0, sizeof stress->unsummed);
}
