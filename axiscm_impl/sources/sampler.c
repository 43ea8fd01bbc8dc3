/* Calls the caller's sources on rings, whatever form they come in, and gives their spectra. */
#include "sources.h"

axm_sampler *axm_samplers_make(axiscm_arena *arena, const axiscm_problem *problem,
                               const axm_domain *domain, int angles, int workers) {

    axm_sampler common;
    memset(&common, 0, sizeof common);
    common.problem = problem;
    common.geometry = &domain->geometry;
    common.region_lists = &domain->regions;
    common.first = axm_has_div(problem) ? 0 : 1;
    common.last = axm_has_curl(problem) ? 4 : 1;
    common.most_rings = axm_imax(2, AXM_POINTS_A_CALL / angles);
    axm_sampler *samplers = AXM_SCRATCH(arena, axm_sampler, workers);
    if (!samplers || axm_angles_make(arena, angles, &common.angles) != AXISCM_OK)
        return NULL;
    const int points = common.most_rings * angles;
    for (int w = 0; w < workers; w++) {
        samplers[w] = common;
        samplers[w].x = AXM_SCRATCH_RAW(arena, double, 3 * points);
        samplers[w].values = AXM_SCRATCH_RAW(arena, double, 3 * points);
        samplers[w].spectra = AXM_SCRATCH(arena, double, 4 * points);
    }
    return arena->internal.status == AXISCM_OK ? samplers : NULL;
}

void axm_sampler_enter(axm_sampler *sampler, int coarse_triangle) {
    const size_t *first = sampler->region_lists->first + coarse_triangle;
    sampler->electrode = NULL;
    sampler->root = coarse_triangle;
    sampler->regions = sampler->region_lists->regions + first[0];
    sampler->region_count = (int)(first[1] - first[0]);
}

void axm_sampler_enter_triangle(axm_sampler *sampler, const axm_mesh *mesh, int t) {
    axm_sampler_enter(sampler, mesh->root[t]);
}

/* The rings of one call. */
typedef struct axm_circles {
    int count;
    const double *rz, *turns;
} axm_circles;

static void axm_lay_points(axm_sampler *sampler, axm_circles rings, axiscm_frame frame) {
    const axm_angles *angles = &sampler->angles;
    double *x = sampler->x;
    for (int ring = 0; ring < rings.count; ring++) {
        const double r = rings.rz[axm_at(ring, 2)];
        const double z = rings.rz[2 * ring + 1] + sampler->geometry->z_origin;
        const double turn = rings.turns ? rings.turns[ring] : 0;
        const double c = rings.turns ? r * cos(turn) : r, s = rings.turns ? r * sin(turn) : 0;
        for (int j = 0; j < angles->count; j++, x += 3) {
            if (frame == AXISCM_CARTESIAN) {
                x[0] = c * angles->cosine[j] - s * angles->sine[j];
                x[1] = c * angles->sine[j] + s * angles->cosine[j];
            } else {
                x[0] = r;
                x[1] = turn + 2 * AXM_PI * j / angles->count;
            }
            x[2] = z;
        }
    }
}

void axm_note_fault(axm_sampler *sampler, axiscm_input input, int index, double r, double theta,
                    double z) {
    if (sampler->fault.input != AXISCM_INPUT_NONE)
        return;
    sampler->fault.input = input;
    sampler->fault.index = index;
    sampler->fault_at[0] = r * cos(theta);
    sampler->fault_at[1] = r * sin(theta);
    sampler->fault_at[2] = z + sampler->geometry->z_origin;
}

/* Adds values at the rings' points, `width` for each (1 for g, 3 for f), to the samples. */
static void axm_add_values(axm_sampler *sampler, axm_circles rings, axiscm_culprit source,
                           axiscm_frame frame, const double *values) {
    const int count = sampler->angles.count,
              width =
                  source.input == AXISCM_INPUT_CURL || source.input == AXISCM_INPUT_MAGNET ? 3 : 1;
    const size_t next = axm_at(sampler->most_rings, count);
    for (int ring = 0; ring < rings.count; ring++) {
        const double turn = rings.turns ? rings.turns[ring] : 0;
        const double c0 = rings.turns ? cos(turn) : 1, s0 = rings.turns ? sin(turn) : 0;
        double *to = axm_spectrum(sampler, width == 3, ring);
        for (int j = 0; j < count; j++, values += width, to++) {
            if (!axm_finite(width == 3 ? values[0] + values[1] + values[2] : values[0])) {
                axm_note_fault(sampler, source.input, source.index, rings.rz[axm_at(ring, 2)],
                               turn + 2 * AXM_PI * j / count, rings.rz[2 * ring + 1]);
            } else if (width == 1) {
                to[0] += values[0];
            } else {
                const double *cosine = sampler->angles.cosine, *sine = sampler->angles.sine;
                const double c = frame == AXISCM_CARTESIAN ? c0 * cosine[j] - s0 * sine[j] : 1;
                const double s = frame == AXISCM_CARTESIAN ? c0 * sine[j] + s0 * cosine[j] : 0;
                to[0] += c * values[0] + s * values[1];
                to[next] += c * values[1] - s * values[0];
                to[2 * next] += values[2];
            }
        }
    }
}

static void axm_add_point_source(axm_sampler *sampler, axm_circles rings,
                                 const axiscm_source *source, axiscm_culprit div) {
    const int points = rings.count * sampler->angles.count;
    const axiscm_culprit curl = {AXISCM_INPUT_CURL, div.index, -1};
    const double *x = sampler->x;
    double *values = sampler->values;
    if (!source->div && !source->div_points && !source->curl && !source->curl_points)
        return;
    axm_lay_points(sampler, rings, source->frame);
    if (source->div) {
        for (int i = 0; i < points; i++)
            values[i] = source->div(x + axm_at(i, 3), source->user);
        axm_add_values(sampler, rings, div, source->frame, values);
    }
    if (source->div_points) {
        axm_zero(values, (size_t)points);
        source->div_points(points, x, values, source->user);
        axm_add_values(sampler, rings, div, source->frame, values);
    }
    if (source->curl) {
        axm_zero(values, axm_at(points, 3));
        for (int i = 0; i < points; i++)
            source->curl(x + axm_at(i, 3), values + axm_at(i, 3), source->user);
        axm_add_values(sampler, rings, curl, source->frame, values);
    }
    if (source->curl_points) {
        axm_zero(values, axm_at(points, 3));
        source->curl_points(points, x, values, source->user);
        axm_add_values(sampler, rings, curl, source->frame, values);
    }
}

static void axm_add_given(axm_sampler *sampler, axm_circles rings) {
    const axiscm_culprit div = {AXISCM_INPUT_DIV, -1, -1}, curl = {AXISCM_INPUT_CURL, -1, -1};
    const size_t points = axm_at(rings.count, sampler->angles.count);
    if (sampler->given.div) {
        axm_add_values(sampler, rings, div, AXISCM_CARTESIAN, sampler->given.div);
        sampler->given.div += points;
    }
    if (sampler->given.curl) {
        axm_add_values(sampler, rings, curl, AXISCM_CARTESIAN, sampler->given.curl);
        sampler->given.curl += 3 * points;
    }
}

/* Adds the complex coefficient w of mode k. With its conjugate, w exp(i k theta) gives
 * 2 (Re w cos - Im w sin), and the channels' functions take a factor sqrt 2 of that. */
static void axm_add_complex(double *spectrum, int k, int is_s, const double w[2]) {
    const double re = 2 * AXM_SQRT_HALF * w[0], im = 2 * AXM_SQRT_HALF * w[1];
    if (k == 0) {
        spectrum[0] += w[0];
    } else {
        spectrum[2 * k - 1] += is_s ? im : re;
        spectrum[axm_at(k, 2)] += is_s ? re : -im;
    }
}

static void axm_add_mode_source(axm_sampler *sampler, axm_circles rings, int index) {
    const axiscm_source *source = axm_source_of(sampler->problem, index);
    const int last = axm_imin(source->last_mode, sampler->angles.count / 2 - 1);
    for (int ring = 0; ring < rings.count && (source->div_mode || source->curl_mode); ring++) {
        const double r = rings.rz[axm_at(ring, 2)], z = rings.rz[2 * ring + 1];
        for (int k = 0; k <= last; k++) {
            double w[8] = {0};
            if (source->div_mode)
                source->div_mode(k, r, z + sampler->geometry->z_origin, w, source->user);
            if (source->curl_mode)
                source->curl_mode(k, r, z + sampler->geometry->z_origin, w + 2, source->user);
            for (int i = sampler->first; i < sampler->last; i++) {
                const double *pair = w + axm_at(i, 2);
                if (axm_finite(pair[0] + pair[1]))
                    axm_add_complex(axm_spectrum(sampler, i, ring), k, i % 2, pair);
                else
                    axm_note_fault(sampler, i ? AXISCM_INPUT_CURL : AXISCM_INPUT_DIV, index, r, 0,
                                   z);
            }
        }
    }
}

/* From angles that start at `turn` to angles that start at 0. */
static void axm_turn_back(axm_sampler *sampler, int first, int last, int ring, double turn) {
    const double step[2] = {cos(turn), sin(turn)};
    double c = 1, s = 0;
    for (int k = 1; 2 * k < sampler->angles.count; k++) {
        const double before = c;
        c = c * step[0] - s * step[1];
        s = s * step[0] + before * step[1];
        for (int i = first; i < last; i++) {
            double *pair = axm_spectrum(sampler, i, ring) + axm_first_channel(k);
            const double a = pair[0], b = pair[1];
            pair[0] = a * c - b * s;
            pair[1] = a * s + b * c;
        }
    }
}

static void axm_add_profile(axm_sampler *sampler, axm_circles rings) {
    const axiscm_culprit culprit = {AXISCM_INPUT_ELECTRODE,
                                    (int)(sampler->electrode - sampler->problem->electrodes), -1};
    axiscm_source source;
    memset(&source, 0, sizeof source);
    source.div = sampler->electrode->profile;
    source.user = sampler->electrode->user;
    axm_add_point_source(sampler, rings, &source, culprit);
}

/* From samples to spectra. The components of this parity go with the functions s. */
static void axm_transform_rings(axm_sampler *sampler, axm_circles rings, int first, int last,
                                int parity) {
    for (int i = first; i < last; i++)
        axm_find_spectra(&sampler->angles, i % 2 == parity, rings.count + rings.count % 2,
                         axm_spectrum(sampler, i, 0), sampler->values);
    for (int ring = 0; rings.turns && ring < rings.count; ring++)
        axm_turn_back(sampler, first, last, ring, rings.turns[ring]);
}

void axm_sample(axm_sampler *sampler, int count, const double *rz, const double *turns) {
    AXM_ASSERT(count <= sampler->most_rings && sampler->most_rings % 2 == 0);
    const axm_circles rings = {count, rz, turns};
    const int first = sampler->electrode ? 0 : sampler->first;
    const int last = sampler->electrode ? 1 : sampler->last;
    const int sources = sampler->electrode ? 0 : sampler->region_count + 1;
    for (int i = first; i < last; i++)
        axm_zero(axm_spectrum(sampler, i, 0), axm_at(count + count % 2, sampler->angles.count));
    if (sampler->electrode)
        axm_add_profile(sampler, rings);
    else
        axm_add_given(sampler, rings);
    for (int i = 0; i < sources; i++) {
        const axiscm_culprit div = {AXISCM_INPUT_DIV, i > 0 ? sampler->regions[i - 1] : -1, -1};
        axm_add_point_source(sampler, rings, axm_source_of(sampler->problem, div.index), div);
    }
    axm_transform_rings(sampler, rings, first, last, 1);
    for (int i = 0; i < sources; i++)
        axm_add_mode_source(sampler, rings, i > 0 ? sampler->regions[i - 1] : -1);
}

int axm_sample_remanence(axm_sampler *sampler, int count, const double *rz, const double *turns) {
    const axm_circles rings = {count, rz, turns};
    const int points = count * sampler->angles.count;
    int found = 0;
    for (int m = 0; m < sampler->problem->magnet_count; m++) {
        const axiscm_magnet *magnet = &sampler->problem->magnets[m];
        const axiscm_culprit culprit = {AXISCM_INPUT_MAGNET, m, -1};
        if (!axm_is_in_region(sampler->region_lists, sampler->root, magnet->region))
            continue;
        for (int i = 1; i < 4 && !found; i++)
            axm_zero(axm_spectrum(sampler, i, 0), axm_at(count + count % 2, sampler->angles.count));
        found = 1;
        axm_lay_points(sampler, rings, magnet->frame);
        axm_zero(sampler->values, axm_at(points, 3));
        for (int i = 0; i < points; i++)
            magnet->remanence(sampler->x + axm_at(i, 3), sampler->values + axm_at(i, 3),
                              magnet->user);
        axm_add_values(sampler, rings, culprit, magnet->frame, sampler->values);
    }
    if (found)
        axm_transform_rings(sampler, rings, 1, 4, 0);
    return found;
}

axiscm_status axm_check_samplers(axiscm_arena *arena, const axm_sampler *samplers, int workers) {
    for (int w = 0; w < workers; w++) {
        const axiscm_culprit fault = samplers[w].fault;
        const double *x = samplers[w].fault_at;
        if (fault.input != AXISCM_INPUT_NONE)
            return AXM_REFUSE(arena, fault.input, fault.index, -1,
                              "%s is NaN or infinite at (x, y, z) = (%g, %g, %g)",
                              fault.input == AXISCM_INPUT_DIV      ? "the source of div u"
                              : fault.input == AXISCM_INPUT_CURL   ? "the source of curl u"
                              : fault.input == AXISCM_INPUT_MAGNET ? "a magnet's remanence"
                                                                   : "an electrode's potential",
                              x[0], x[1], x[2]);
    }
    return AXISCM_OK;
}
