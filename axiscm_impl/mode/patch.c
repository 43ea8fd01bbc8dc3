/* div_k and curl_k at a cell's quadrature points, and their transposes, for all channels at once.
 * The sums over points and basis functions are matrix products with the reference tables. */
#include "space.h"

axm_patch *axm_patches_make(axiscm_arena *arena, const axm_space *space, int workers,
                            int capacity) {
    const int points = space->element.points, n = space->element.basis.count;
    const int jet_rows = axm_imax(9 * points, axm_imax(12 * n, space->most_singular));
    axm_patch *patches = AXM_SCRATCH(arena, axm_patch, workers);
    for (int w = 0; patches && w < workers; w++) {
        axm_patch *patch = &patches[w];
        patch->space = space;
        patch->channels = capacity;
        patch->rz = AXM_SCRATCH_RAW(arena, double, 2 * points);
        patch->weight = AXM_SCRATCH_RAW(arena, double, points);
        patch->singular =
            AXM_SCRATCH_RAW(arena, axm_singular_value, axm_at(points, space->most_singular));
        patch->mode = AXM_SCRATCH_RAW(arena, int, capacity);
        patch->data = AXM_SCRATCH(arena, double, axm_at(4 * points, capacity));
        patch->local = AXM_SCRATCH(arena, double, axm_at(3 * (n + space->most_singular), capacity));
        patch->jets = AXM_SCRATCH(arena, double, axm_at(jet_rows, capacity));
        if (arena->internal.status != AXISCM_OK)
            return NULL;
        for (int c = 0; c < capacity; c++)
            patch->mode[c] = axm_mode_of(c);
    }
    return patches;
}

void axm_patch_place(axm_patch *patch, int rule) {
    const axm_cell *cell = &patch->cell;
    const int points = patch->space->element.points;
    patch->rule = &cell->rules[rule];
    for (int q = 0; q < points; q++) {
        axm_cell_point(cell, patch->rule->lambda + axm_at(q, 3), patch->rz + axm_at(q, 2));
        patch->weight[q] = patch->rule->weight[q] * cell->jacobian;
    }
    axm_singular_value *singular = patch->singular;
    for (int c = 0; c < cell->cutoff_count; c++) {
        const axm_cutoff *cutoff = &cell->cutoffs[c];
        const axm_corner *corner = &patch->space->domain->corners[cutoff->corner];
        axm_corner_points at;
        for (int q = 0; q < points; q += AXM_BLOCK) {
            at.count = axm_imin(points - q, AXM_BLOCK);
            for (int p = 0; p < at.count; p++)
                axm_cell_offset(cell, patch->rule->lambda + axm_at(q + p, 3), corner->rz, at.d[p]);
            axm_corner_fields_at(corner, cutoff, &at);
            axm_singular_values(corner, cutoff, &at, patch->rz + axm_at(q, 2), cell->singular_count,
                                singular + axm_at(q, cell->singular_count));
        }
        singular += corner->count;
    }
}

/* Multiplies each point's row by a factor of that point. */
static void axm_scale_points(const axm_patch *patch, const double *factors, int step, double *rows,
                             int stride, int width) {
    axm_scale_rows(patch->space->element.points, width, factors, step, rows, stride, rows, stride);
}

/* The data are weighted already. */
static void axm_load_singular(axm_patch *patch, int first, int last, double *load) {
    const int channels = patch->channels, count = patch->cell.singular_count;
    const int stride = (int)(sizeof(axm_singular_value) / sizeof(double));
    for (int i = first; i < last && count > 0; i++) {
        const axm_view images = {patch->singular->image + i, stride, count * stride};
        axm_gemm(AXM_SET, count, channels, patch->space->element.points, images,
                 patch->data + axm_at(i, channels), 4 * channels, patch->jets, channels);
        for (int j = 0; j < count; j++)
            for (int c = 0; c < channels; c++)
                load[3 * (axm_at(j, channels) + (size_t)c)] +=
                    patch->jets[j * channels + c] * (i % 2 ? patch->mode[c] : 1);
    }
}

/* Adds what one component of the data gives one basis function. moments[0], [next] and [2 next] are
 * its integrals against phi dr dz and against the two reference derivatives of phi, r dr dz. */
static void axm_load_component(const axm_patch *patch, int component, const double *moments,
                               size_t next, double *load) {
    const double(*gradient)[2] = patch->cell.gradient;
    for (int c = 0; c < patch->channels; c++, moments++, load += 3) {
        const double plain = moments[0], k = patch->mode[c];
        const double by_r = gradient[0][0] * moments[next] + gradient[1][0] * moments[2 * next];
        const double by_z = gradient[0][1] * moments[next] + gradient[1][1] * moments[2 * next];
        if (component == 0) {
            load[0] += by_r + plain;
            load[1] -= k * plain;
            load[2] += by_z;
        } else if (component == 1) {
            load[1] -= by_z;
            load[2] += k * plain;
        } else if (component == 2) {
            load[0] += by_z;
            load[2] -= by_r;
        } else {
            load[0] -= k * plain;
            load[1] += by_r + plain;
        }
    }
}

void axm_patch_load(axm_patch *patch, int first, int last, double *load) {
    const int n = patch->space->element.basis.count, points = patch->space->element.points;
    const int channels = patch->channels, width = (last - first) * channels;
    const size_t next = axm_at(n, width);
    double *data = patch->data + axm_at(first, channels), *moments = patch->jets;
    axm_scale_points(patch, patch->weight, 1, data, 4 * channels, width);
    axm_gemm(AXM_SET, n, width, points, axm_transpose_of(patch->rule->jets, 3 * n), data,
             4 * channels, moments, width);
    axm_scale_points(patch, patch->rz, 2, data, 4 * channels, width);
    axm_gemm(AXM_SET, 2 * n, width, points, axm_transpose_of(patch->rule->jets + n, 3 * n), data,
             4 * channels, moments + next, width);
    for (int i = 0; i < n; i++, load += axm_at(channels, 3))
        for (int component = first; component < last; component++, moments += channels)
            axm_load_component(patch, component, moments, next, load);
    axm_load_singular(patch, first, last, load);
}

static void axm_apply_regular(axm_patch *patch, int point) {
    const int channels = patch->channels;
    const double xi_r = patch->cell.gradient[0][0], xi_z = patch->cell.gradient[0][1];
    const double eta_r = patch->cell.gradient[1][0], eta_z = patch->cell.gradient[1][1];
    const double over_r = 1 / patch->rz[axm_at(point, 2)];
    const double *u = axm_patch_value(patch, point);
    double *data = patch->data + axm_at(point, 4 * channels);
    for (int c = 0; c < channels; c++, u += 3) {
        const double *xi = u + axm_at(channels, 3), *eta = xi + axm_at(channels, 3);
        const double k = patch->mode[c];
        data[c] -= xi_r * xi[0] + eta_r * eta[0] + (u[0] - k * u[1]) * over_r + xi_z * xi[2] +
                   eta_z * eta[2];
        data[channels + c] -= k * u[2] * over_r - xi_z * xi[1] - eta_z * eta[1];
        data[2 * channels + c] -= xi_z * xi[0] + eta_z * eta[0] - xi_r * xi[2] - eta_r * eta[2];
        data[3 * channels + c] -= xi_r * xi[1] + eta_r * eta[1] + (u[1] - k * u[0]) * over_r;
    }
}

static void axm_apply_singular(axm_patch *patch, int point, int function) {
    const int channels = patch->channels;
    const axm_singular_value s = patch->singular[point * patch->cell.singular_count + function];
    const double *coefficient =
        patch->local + axm_at(patch->space->element.basis.count + function, 3 * channels);
    double *u = axm_patch_value(patch, point), *data = patch->data + axm_at(point, 4 * channels);
    for (int c = 0; c < channels; c++, u += 3, coefficient += 3) {
        const double a = *coefficient, ka = patch->mode[c] * a;
        u[0] += a * s.u[0];
        u[1] += a * s.u[1];
        u[2] += a * s.u[2];
        data[c] -= a * s.image[0];
        data[channels + c] -= ka * s.image[1];
        data[2 * channels + c] -= a * s.image[2];
        data[3 * channels + c] -= ka * s.image[3];
    }
}

void axm_patch_apply(axm_patch *patch) {
    const int n = patch->space->element.basis.count, points = patch->space->element.points;
    const int width = 3 * patch->channels;
    axm_gemm(AXM_SET, 3 * points, width, n, axm_rows_of(patch->rule->jets, n), patch->local, width,
             patch->jets, width);
    for (int q = 0; q < points; q++) {
        axm_apply_regular(patch, q);
        for (int j = 0; j < patch->cell.singular_count; j++)
            axm_apply_singular(patch, q, j);
    }
}

void axm_patch_project(axm_patch *patch, double *load) {
    const int n = patch->space->element.basis.count, points = patch->space->element.points;
    const int width = 3 * patch->channels, count = patch->cell.singular_count;
    axm_scale_points(patch, patch->weight, 1, patch->jets, 3 * width, width);
    axm_scale_points(patch, patch->rz, 2, patch->jets, 3 * width, width);
    axm_gemm(AXM_ADD, n, width, points, axm_transpose_of(patch->rule->jets, 3 * n), patch->jets,
             3 * width, load, width);
    for (int q = 0; q < points; q++) {
        for (int j = 0; j < count; j++) {
            const double *s = patch->singular[q * count + j].u, *w = axm_patch_value(patch, q);
            double *row = load + axm_at(n + j, width);
            for (int i = 0; i < width; i += 3)
                row[i] += s[0] * w[i] + s[1] * w[i + 1] + s[2] * w[i + 2];
        }
    }
}
