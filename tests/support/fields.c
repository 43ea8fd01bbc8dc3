#include "fields.h"

#include "examples/tool/input/problem_file.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const char *const any_source[2] = {ELECTRIC "div 1 + x*z + y\n",
                                   MAGNETIC "curl_x z - y\ncurl_y x\ncurl_z 1 + y\n"};

axiscm_method tested_method = AXISCM_AUTOMATIC;

typedef struct posed {
    problem_file file;
    struct posed *earlier;
} posed;

axiscm_problem pose(const char *format, ...) {
    static posed *latest;
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    fault why = {0, false, "out of memory"};
    posed *next = calloc(1, sizeof *next);
    if (!next || !problem_file_parse(&next->file, text, strlen(text), &why)) {
        printf("%s\nline %d: %s\n", text, why.line, why.cause);
        exit(1);
    }
    next->earlier = latest;
    latest = next;

    const settings *s = &latest->file.settings;
    axiscm_problem problem = latest->file.problem;
    problem.tolerance = s->value[TOLERANCE];
    problem.mode_count = s->given[MODES] ? (int)s->value[MODES] + 1 : 0;
    problem.order = (int)s->value[ORDER];
    problem.size = s->value[SIZE_OF_MESH];
    problem.method = s->given[METHOD] ? (axiscm_method)(int)s->value[METHOD] : tested_method;
    return problem;
}

axiscm_arena *shared_arena(void) {
    static unsigned char memory[256 << 20];
    static axiscm_arena arena;
    if (arena.size == 0)
        arena = axiscm_arena_make(memory, sizeof memory);
    return &arena;
}

axiscm_field *solved(const axiscm_problem *problem) {
    axiscm_field *field;
    const axiscm_status status = axiscm_solve(shared_arena(), problem, &field);
    if (status != AXISCM_OK)
        printf("%s: %s\n", axiscm_status_name(status), shared_arena()->message);
    else if (problem->method && axiscm_field_report(field)->method != problem->method)
        puts("the report names another method than the one asked for");
    else
        return field;
    return NULL;
}

axiscm_status status_of(const axiscm_problem *problem) {
    axiscm_field *field;
    return axiscm_solve(shared_arena(), problem, &field);
}

double length_of(const double u[3]) {
    return sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
}

double distance_between(const double a[3], const double b[3]) {
    const double difference[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    return length_of(difference);
}

static bool is_inside(const axiscm_report *report, double r, double z) {
    bool inside = false;
    for (int i = 0; i < report->side_count; i++) {
        const axiscm_segment s = report->sides[i].segment;
        if ((s.z0 > z) != (s.z1 > z) && r < s.r0 + (z - s.z0) / (s.z1 - s.z0) * (s.r1 - s.r0))
            inside = !inside;
    }
    return inside;
}

static bool is_edge(const axiscm_report *report, double r, double z) {
    for (int i = 0; i < report->edge_count; i++)
        if (report->edges[i].r == r && report->edges[i].z == z)
            return true;
    return false;
}

static void add_probe(probes *at, double r, double z) {
    if (at->count == MOST_PROBES)
        return;
    const double theta = at->count; /* in radians, so no two are alike */
    double *x = at->x[at->count++];
    x[0] = r * cos(theta);
    x[1] = r * sin(theta);
    x[2] = z;
}

static void probe_side(const axiscm_report *report, axiscm_segment s, probes *at) {
    const double along[] = {0, 1e-3, 0.03, 0.21, 0.37, 0.5, 0.68, 0.83, 0.98, 0.999};
    for (int i = is_edge(report, s.r0, s.z0); i < 10; i++)
        add_probe(at, s.r0 + along[i] * (s.r1 - s.r0), s.z0 + along[i] * (s.z1 - s.z0));
    for (int i = 0; i < 7; i++) {
        const double r = s.r0 + 1e-3 * cos(i + 0.3), z = s.z0 + 1e-3 * sin(i + 0.3);
        if (is_inside(report, r, z))
            add_probe(at, r, z);
    }
}

void place_probes(const axiscm_field *field, probes *at) {
    const axiscm_report *report = axiscm_field_report(field);
    double radius = 0, bottom = HUGE_VAL, top = -HUGE_VAL;
    for (int i = 0; i < report->side_count; i++) {
        radius = fmax(radius, report->sides[i].segment.r0);
        bottom = fmin(bottom, report->sides[i].segment.z0);
        top = fmax(top, report->sides[i].segment.z0);
    }
    at->count = 0;
    for (int i = 1; at->count < BULK_PROBES; i++) {
        const double r = radius * fmod(i * sqrt(2), 1);
        const double z = bottom + (top - bottom) * fmod(i * sqrt(3), 1);
        if (is_inside(report, r, z))
            add_probe(at, r, z);
    }
    for (int i = 0; i < report->side_count; i++)
        probe_side(report, report->sides[i].segment, at);
}

void field_at(const double x[3], double u[3], const void *field) {
    if (!field || axiscm_eval(field, x, u) != AXISCM_OK)
        u[0] = u[1] = u[2] = NAN;
}

double potential_at(const axiscm_field *field, const double x[3]) {
    double potential;
    return axiscm_eval_potential(field, x, &potential) == AXISCM_OK ? potential : NAN;
}

double error_at(const axiscm_field *field, const double x[3], const double u[3]) {
    double found[3];
    if (!field || axiscm_eval(field, x, found) != AXISCM_OK)
        return HUGE_VAL;
    const double rms = axiscm_field_report(field)->rms;
    const double error = distance_between(found, u) / fmax(length_of(u), rms);
    return isnan(error) || !isfinite(rms) ? HUGE_VAL : error;
}

typedef struct errors {
    double worst, worst_in_bulk, mean_in_bulk;
} errors;

static errors measure(const axiscm_field *field, truth *u, const void *user) {
    if (!field)
        return (errors){HUGE_VAL, HUGE_VAL, HUGE_VAL};
    probes at;
    errors found = {0, 0, 0};
    place_probes(field, &at);
    for (int i = 0; i < at.count; i++) {
        double wanted[3];
        u(at.x[i], wanted, user);
        const double error = error_at(field, at.x[i], wanted);
        found.worst = fmax(found.worst, error);
        if (i < BULK_PROBES) {
            found.worst_in_bulk = found.worst;
            found.mean_in_bulk = hypot(found.mean_in_bulk, error / sqrt(BULK_PROBES));
        }
    }
    return found;
}

double worst_error(const axiscm_field *field, truth *u, const void *user) {
    return measure(field, u, user).worst;
}

double mean_error(const axiscm_field *field, truth *u, const void *user) {
    return measure(field, u, user).mean_in_bulk;
}

double worst_difference(const axiscm_field *probed, const axiscm_field *other) {
    return measure(probed, field_at, other).worst;
}

double bulk_difference(const axiscm_field *probed, const axiscm_field *other) {
    return measure(probed, field_at, other).worst_in_bulk;
}

static void mix(unsigned long long *hash, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        unsigned char bytes[sizeof *values];
        if (isnan(values[i])) {
            puts("a field or its report has a value that is missing or NaN");
            exit(1);
        }
        memcpy(bytes, &values[i], sizeof bytes);
        for (size_t j = 0; j < sizeof bytes; j++)
            *hash = (*hash ^ bytes[j]) * 1099511628211u;
    }
}

unsigned long long digest(const axiscm_field *field) {
    const axiscm_report *report = axiscm_field_report(field);
    const double figures[] = {report->estimate, report->residual, report->norm2, report->unknowns};
    unsigned long long hash = 1;
    probes at;
    place_probes(field, &at);
    for (int i = 0; i < at.count; i++) {
        double values[4];
        field_at(at.x[i], values, field);
        values[3] = report->has_potential ? potential_at(field, at.x[i]) : 0;
        mix(&hash, values, 4);
    }
    for (int i = 0; i < report->conductor_count; i++) {
        const axiscm_conductor *c = &report->conductors[i];
        mix(&hash, (const double[]){c->potential, c->charge, c->current, c->flux}, 4);
    }
    mix(&hash, figures, 4);
    mix(&hash, report->triangle_residual, report->mesh.triangle_count);
    mix(&hash, report->mode_residual, report->mode_count);
    return hash;
}

/* Newton's method on the Legendre polynomial. */
void gauss_rule(double point[GAUSS_POINTS], double weight[GAUSS_POINTS]) {
    for (int i = 0; i < GAUSS_POINTS; i++) {
        double x = cos(PI * (i + 0.75) / (GAUSS_POINTS + 0.5)), slope = 0;
        for (int step = 0; step < 6; step++) {
            double p = 1, before = 0;
            for (int n = 1; n <= GAUSS_POINTS; n++) {
                const double next = ((2 * n - 1) * x * p - (n - 1) * before) / n;
                before = p;
                p = next;
            }
            slope = GAUSS_POINTS * (x * p - before) / (x * x - 1);
            x -= p / slope;
        }
        point[i] = (1 - x) / 2;
        weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
}
