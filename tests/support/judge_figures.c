/* The errors of the figures in a report. */
#include "comparison.h"

#include "fields.h"

#include <math.h>

static const double nowhere[3] = {0, 0, 0};

static double error_of(double found, double wanted, double scale) {
    return found == wanted ? 0 : isinf(wanted) ? HUGE_VAL : (found - wanted) / scale;
}

/* In open space, that of the ball in which the rms is taken. */
static double volume_of(const axiscm_report *report) {
    return report->space == AXISCM_ENCLOSED ? report->volume
                                            : 4 * PI / 3 * pow(2 * report->radius, 3);
}

static double twice_the_energy(const axiscm_report *report) {
    return isinf(report->energy) ? report->rms * report->rms * volume_of(report)
                                 : 2 * report->energy;
}

static const double *matrix_of(const axiscm_report *report) {
    return report->kind == AXISCM_ELECTRIC ? report->capacitance : report->inductance;
}

/* The capacitance matrix of a lone enclosure is zero, and a plane's may be infinite. Neither gives
 * a scale. */
static double diagonal_of(const axiscm_report *report, int i) {
    const double entry = fabs(matrix_of(report)[i * report->conductor_count + i]);
    const bool is_lone = report->kind == AXISCM_ELECTRIC && report->conductor_count == 1;
    return isinf(entry) || (is_lone && entry < 1e-6 * cbrt(volume_of(report)))
               ? cbrt(volume_of(report))
               : entry;
}

static void judge_conductor(comparison *c, int i) {
    const axiscm_conductor *a = &c->found->conductors[i], *b = &c->wanted->conductors[i];
    const double point[3] = {b->r, 0, b->z}, diagonal = diagonal_of(c->wanted, i);
    const double drive = sqrt(twice_the_energy(c->wanted) / diagonal), response = diagonal * drive;
    const double figures[4][3] = {{a->potential, b->potential, drive},
                                  {a->charge, b->charge, response},
                                  {a->current, b->current, drive},
                                  {a->flux, b->flux, response}};
    for (int k = 0; k < 4; k++) {
        const double *f = figures[k];
        record_error(c, CONDUCTOR_ERROR, error_of(f[0], f[1], fmax(fabs(f[1]), f[2])), point);
    }
    for (int j = 0, count = c->wanted->conductor_count; j < count; j++) {
        const int entry = i * count + j;
        const double scale = sqrt(diagonal * diagonal_of(c->wanted, j));
        record_error(c, MATRIX_ERROR,
                     error_of(matrix_of(c->found)[entry], matrix_of(c->wanted)[entry], scale),
                     point);
    }
}

static double intensity_at(const axiscm_field *field, int edge, double theta) {
    double k;
    return axiscm_eval_intensity(field, edge, theta, &k) == AXISCM_OK ? k : NAN;
}

static void judge_edge(comparison *c, int i) {
    enum { ANGLES = 24 };
    const axiscm_edge *edge = &c->wanted->edges[i];
    const double length = nearest_corner(c, edge->r, edge->z)->length;
    double scale = c->wanted->rms * pow(length, 1 - edge->exponent);
    for (int k = 0; k < ANGLES; k++)
        scale = fmax(scale, fabs(intensity_at(c->reference, i, 2 * PI * k / ANGLES)));
    for (int k = 0; k < ANGLES; k++) {
        const double theta = 2 * PI * k / ANGLES;
        const double error =
            intensity_at(c->field, i, theta) - intensity_at(c->reference, i, theta);
        record_error(c, INTENSITY_ERROR, error / scale, (const double[]){edge->r, theta, edge->z});
    }
}

typedef axiscm_status peak_search(const axiscm_field *field, int which, axiscm_peak *peak);

static void judge_peaks(comparison *c, peak_search *search, int count) {
    for (int i = -1; i < count; i++) {
        axiscm_peak found, wanted;
        const axiscm_status status = search(c->reference, i, &wanted);
        if (search(c->field, i, &found) != status)
            record_error(c, PEAK_ERROR, HUGE_VAL, nowhere);
        else if (status == AXISCM_OK)
            record_error(c, PEAK_ERROR,
                         error_of(found.value, wanted.value, fmax(wanted.value, c->wanted->rms)),
                         (const double[]){wanted.r, wanted.theta, wanted.z});
    }
}

/* The conductors come first, and then the regions. */
static const double *force_on(const axiscm_report *report, int body) {
    const int region = body - report->conductor_count;
    return region < 0 ? report->conductor_forces + 3 * body : report->region_forces + 3 * region;
}

/* An error's place has the body's number for its theta. */
static void judge_forces(comparison *c) {
    const int bodies = c->wanted->conductor_count + c->wanted->region_count;
    double largest = pow(c->wanted->rms * cbrt(volume_of(c->wanted)), 2);
    for (int i = 0; i < bodies; i++)
        if (isfinite(length_of(force_on(c->wanted, i))))
            largest = fmax(largest, length_of(force_on(c->wanted, i)));
    for (int i = 0; i < bodies; i++) {
        const double *found = force_on(c->found, i), *wanted = force_on(c->wanted, i);
        const double scale = fmax(length_of(wanted), largest / 100);
        for (int k = 0; k < 3; k++)
            record_error(c, FORCE_ERROR, error_of(found[k], wanted[k], scale),
                         (const double[]){0, i, 0});
    }
}

static void judge_coils(comparison *c) {
    const int count = c->wanted->coil_count;
    const double *matrix = c->wanted->coil_inductance, *flux = c->wanted->coil_flux;
    for (int i = 0; i < count; i++) {
        const double own = matrix[i * count + i];
        const double scale = fmax(fabs(flux[i]), sqrt(own * twice_the_energy(c->wanted)));
        record_error(c, COIL_ERROR, error_of(c->found->coil_flux[i], flux[i], scale), nowhere);
        for (int j = 0; j < count; j++)
            record_error(c, COIL_ERROR,
                         error_of(c->found->coil_inductance[i * count + j], matrix[i * count + j],
                                  sqrt(own * matrix[j * count + j])),
                         nowhere);
    }
}

void judge_figures(comparison *c) {
    record_error(c, ENERGY_ERROR, error_of(c->found->energy, c->wanted->energy, c->wanted->energy),
                 nowhere);
    if (c->found->conductor_count != c->wanted->conductor_count)
        record_error(c, CONDUCTOR_ERROR, HUGE_VAL, nowhere);
    else
        for (int i = 0; i < c->wanted->conductor_count; i++)
            judge_conductor(c, i);
    if (c->found->edge_count != c->wanted->edge_count)
        record_error(c, INTENSITY_ERROR, HUGE_VAL, nowhere);
    else
        for (int i = 0; i < c->wanted->edge_count; i++)
            judge_edge(c, i);
    if (c->found->conductor_count != c->wanted->conductor_count)
        return;
    judge_peaks(c, axiscm_conductor_peak, c->wanted->conductor_count);
    judge_peaks(c, axiscm_material_peak, c->problem->material_count);
    judge_coils(c);
    if (c->problem->forces)
        judge_forces(c);
}
