/* div_k and curl_k at a cell's quadrature points, and their transposes, for all channels at once.
 */
#include "quadrature.h"

/* Multiplies each point's row by a factor of that point. */
static void axm_scale_points(const axm_quadrature *quadrature, const double *factors, int step,
                             double *rows, int stride, int width) {
    axm_scale_rows(quadrature->cell.element->points, width, factors, step, rows, stride, rows,
                   stride);
}

/* weighted[point][the components from `first`][channel] are the data times r dr dz. */
static void axm_load_singular(axm_quadrature *quadrature, int first, int last,
                              const double *weighted, double *load) {
    const int channels = quadrature->channels, count = quadrature->cell.singular_count;
    const int stride = (int)(sizeof(axm_singular_value) / sizeof(double));
    const int has_around = first == 0 && last > 0;
    for (int i = first - has_around; i < last && count > 0; i++) { /* -1 stands for div_around */
        const axm_singular_value *s = quadrature->singular;
        const axm_view images = {i < 0 ? &s->div_around : s->image + i, stride, count * stride};
        axm_gemm(AXM_SET, count, channels, quadrature->cell.element->points, images,
                 weighted + axm_at(axm_imax(i - first, 0), channels), (last - first) * channels,
                 quadrature->jets, channels);
        for (int c = 0; c < channels; c++) {
            const double k = quadrature->mode[c], factor = i < 0 ? k * k : i % 2 ? k : 1;
            for (int j = 0; j < count; j++)
                load[3 * (axm_at(j, channels) + (size_t)c)] +=
                    factor * quadrature->jets[j * channels + c];
        }
    }
}

/* Adds what one component of the data gives one basis function. moments[0], [next] and [2 next] are
 * its integrals against phi dr dz and against the two reference derivatives of phi, r dr dz. */
static void axm_load_component(const axm_quadrature *quadrature, int component,
                               const double *moments, size_t next, double *load) {
    const double(*gradient)[2] = quadrature->cell.gradient;
    for (int c = 0; c < quadrature->channels; c++, moments++, load += 3) {
        const double plain = moments[0], k = quadrature->mode[c];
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

void axm_quadrature_load(axm_quadrature *quadrature, int first, int last, double *load) {
    const int n = quadrature->cell.element->basis.count, points = quadrature->cell.element->points;
    const int channels = quadrature->channels, width = (last - first) * channels;
    const size_t next = axm_at(n, width);
    double *data = quadrature->data + axm_at(first, channels), *moments = quadrature->jets;
    double *weighted =
        moments + axm_at(axm_imax(12 * n, quadrature->cell.singular_count), channels);
    axm_zero(moments, 3 * next);
    axm_scale_rows(points, width, quadrature->weight, 1, data, 4 * channels, weighted, width);
    axm_add_moments_of(quadrature, 0, 1, width, weighted, moments);
    axm_scale_points(quadrature, quadrature->rz, 2, weighted, width, width);
    for (int i = 1; i < 3; i++)
        axm_add_moments_of(quadrature, i, i + 1, width, weighted, moments + (size_t)i * next);
    for (int i = 0; i < n; i++, load += axm_at(channels, 3))
        for (int component = first; component < last; component++, moments += channels)
            axm_load_component(quadrature, component, moments, next, load);
    axm_load_singular(quadrature, first, last, weighted, load);
}

static void axm_apply_regular(axm_quadrature *quadrature, int point) {
    const int channels = quadrature->channels;
    const axm_metric *metric = axm_metric_at(quadrature, point);
    const double xi_r = metric->gradient[0][0], xi_z = metric->gradient[0][1];
    const double eta_r = metric->gradient[1][0], eta_z = metric->gradient[1][1];
    const double over_r = 1 / quadrature->rz[axm_at(point, 2)];
    const double *u = axm_quadrature_value(quadrature, point);
    double *data = quadrature->data + axm_at(point, 4 * channels);
    const size_t plane = axm_at(quadrature->cell.element->points, 3 * channels);
    for (int c = 0; c < channels; c++, u += 3) {
        const double *xi = u + plane, *eta = xi + plane;
        const double k = quadrature->mode[c];
        data[c] -= xi_r * xi[0] + eta_r * eta[0] + (u[0] - k * u[1]) * over_r + xi_z * xi[2] +
                   eta_z * eta[2];
        data[channels + c] -= k * u[2] * over_r - xi_z * xi[1] - eta_z * eta[1];
        data[2 * channels + c] -= xi_z * xi[0] + eta_z * eta[0] - xi_r * xi[2] - eta_r * eta[2];
        data[3 * channels + c] -= xi_r * xi[1] + eta_r * eta[1] + (u[1] - k * u[0]) * over_r;
    }
}

/* For each channel, the functions are summed as one row of doubles. */
static void axm_apply_singular(axm_quadrature *quadrature, int point) {
    enum { MEMBERS = sizeof(axm_singular_value) / sizeof(double) };
    const int channels = quadrature->channels, count = quadrature->cell.singular_count;
    const axm_view coefficients = {quadrature->local +
                                       axm_at(quadrature->cell.element->basis.count, 3 * channels),
                                   3, 3 * channels};
    const double *sums = quadrature->work;
    double *u = axm_quadrature_value(quadrature, point),
           *data = quadrature->data + axm_at(point, 4 * channels);
    axm_gemm(AXM_SET, channels, MEMBERS, count, coefficients,
             (const double *)(quadrature->singular + axm_at(point, count)), MEMBERS,
             quadrature->work, MEMBERS);
    for (int c = 0; c < channels; c++, u += 3, sums += MEMBERS) {
        const double k = quadrature->mode[c];
        axm_singular_value s;
        memcpy(&s, sums, sizeof s);
        u[0] += s.u[0];
        u[1] += k * s.u[1];
        u[2] += s.u[2];
        data[c] -= s.image[0] + k * k * s.div_around;
        data[channels + c] -= k * s.image[1];
        data[2 * channels + c] -= s.image[2];
        data[3 * channels + c] -= k * s.image[3];
    }
}

void axm_quadrature_apply(axm_quadrature *quadrature) {
    const int points = quadrature->cell.element->points;
    axm_evaluate_jets(quadrature, 3, 3 * quadrature->channels, quadrature->local, quadrature->jets);
    for (int q = 0; q < points; q++) {
        axm_apply_regular(quadrature, q);
        if (quadrature->cell.singular_count > 0)
            axm_apply_singular(quadrature, q);
    }
}

void axm_quadrature_project(axm_quadrature *quadrature, double *load) {
    const int n = quadrature->cell.element->basis.count, points = quadrature->cell.element->points;
    const int width = 3 * quadrature->channels, count = quadrature->cell.singular_count;
    axm_scale_points(quadrature, quadrature->weight, 1, quadrature->jets, width, width);
    axm_scale_points(quadrature, quadrature->rz, 2, quadrature->jets, width, width);
    axm_add_moments_of(quadrature, 0, 1, width, quadrature->jets, load);
    for (int q = 0; q < points; q++) {
        for (int j = 0; j < count; j++) {
            const double *s = quadrature->singular[q * count + j].u,
                         *w = axm_quadrature_value(quadrature, q);
            double *row = load + axm_at(n + j, width);
            for (int c = 0; c < quadrature->channels; c++, row += 3, w += 3)
                *row += s[0] * w[0] + quadrature->mode[c] * s[1] * w[1] + s[2] * w[2];
        }
    }
}
