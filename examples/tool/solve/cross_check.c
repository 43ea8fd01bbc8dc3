#include "cross_check.h"

#include "../base/real.h"
#include "solution.h"

#include <string.h>

enum {
    MOST_TRIANGLES = 2000, /* sampled in each mesh */
    MOST_CORNERS = 200,
    FINER = 30,     /* the ratio of the tolerances, if one method does both solves */
    DIRECTIONS = 8, /* around a corner */
    DECADES = 3     /* of distance from it */
};

/* Each point is this much further round the axis than the last, so no mode can hide. */
static const double golden_angle = 2.399963229728653;

typedef struct comparison {
    const solution *first;
    const axiscm_field *second;
    cross_check *check;
} comparison;

static void compare_at(const comparison *c, const double x[3]) {
    double u[3], v[3];
    if (axiscm_eval(c->first->field, x, u) != AXISCM_OK ||
        axiscm_eval(c->second, x, v) != AXISCM_OK || solution_is_near_particles(c->first, x))
        return;
    const double apart = magnitude((double[]){u[0] - v[0], u[1] - v[1], u[2] - v[2]});
    const double rms = fmax(c->first->report->rms, axiscm_field_report(c->second)->rms);
    const double difference = apart == 0 ? 0 : apart / fmax(magnitude(u), rms);
    if (c->check->points++ == 0 || is_nan(difference) || difference > c->check->difference) {
        c->check->difference = difference;
        memcpy(c->check->x, x, sizeof c->check->x);
    }
}

static void compare_on_circle(const comparison *c, double r, double z) {
    const double theta = golden_angle * c->check->points;
    if (r >= 0)
        compare_at(c, (double[]){r * cos(theta), r * sin(theta), z});
}

/* A mesh covers the whole body, and is fine where the field is hard to get right. The points are
 * off the triangles' centres, where errors can be unusually small. */
static void compare_over_mesh(const comparison *c, const axiscm_mesh *mesh) {
    static const double weights[] = {0.11, 0.26, 0.63};
    for (int t = 0; t < mesh->triangle_count; t += 1 + mesh->triangle_count / MOST_TRIANGLES) {
        double rz[2] = {0, 0};
        for (int i = 0; i < 6; i++)
            rz[i % 2] += weights[i / 2] * mesh->rz[2 * mesh->triangles[3 * t + i / 2] + i % 2];
        compare_on_circle(c, rz[0], rz[1]);
    }
}

static void compare_around(const comparison *c, double r, double z, double length, double heading) {
    for (int decade = 1; decade <= DECADES; decade++) {
        for (int j = 0; j < DIRECTIONS; j++) {
            const double distance = length * pow(10, -1 - decade);
            const double angle = heading + 2 * PI * (j + 0.5) / DIRECTIONS;
            compare_on_circle(c, r + distance * cos(angle), z + distance * sin(angle));
        }
    }
}

/* Those of the walls, and the junctions of materials, which need not be on a wall. */
static void compare_at_corners(const comparison *c, const axiscm_report *report) {
    for (int i = 0; i < report->side_count; i += 1 + report->side_count / MOST_CORNERS) {
        const axiscm_segment *const side = &report->sides[i].segment;
        compare_around(c, side->r0, side->z0, hypot(side->r1 - side->r0, side->z1 - side->z0),
                       atan2(side->z1 - side->z0, side->r1 - side->r0));
    }
    for (int i = 0; i < report->edge_count; i += 1 + report->edge_count / MOST_CORNERS)
        if (report->edges[i].wedges > 1)
            compare_around(c, report->edges[i].r, report->edges[i].z, solution_length(c->first), 0);
}

void cross_check_compare(cross_check *check, const solution *s, const axiscm_field *other) {
    const axiscm_report *const report = axiscm_field_report(other);
    const comparison c = {s, other, check};
    for (int i = 0; i < s->reading_count; i++)
        compare_at(&c, s->readings[i].x);
    compare_over_mesh(&c, &s->report->mesh);
    compare_over_mesh(&c, &report->mesh);
    compare_at_corners(&c, s->report);

    /* An estimate far below the tolerance is no promise, so that much is always allowed. */
    const bool known = report->estimate >= 0 && s->report->estimate >= 0;
    check->estimate = report->estimate >= 0 ? report->estimate : NAN;
    check->allowed =
        known ? fmax(report->estimate + s->report->estimate, solution_tolerance(s)) : NAN;
}

/* Also for a fixed mesh, which is then compared with one that is not. */
static void make_finer(axiscm_problem *problem, const solution *s) {
    problem->tolerance = solution_tolerance(s) / FINER;
    problem->order = problem->uniform = problem->no_complement = 0;
    problem->size = 0;
}

cross_check cross_check_run(const solution *s, axiscm_problem problem) {
    const bool by_field = s->report->method == AXISCM_FIELD_METHOD;
    cross_check check = {.method = by_field ? AXISCM_POTENTIAL_METHOD : AXISCM_FIELD_METHOD,
                         .estimate = NAN};
    axiscm_arena arena = s->arena;
    axiscm_field *field = NULL;
    problem.forces = 0; /* only the fields are compared */
    if (!by_field && problem_file_needs_potentials(s->file)) {
        make_finer(&problem, s);
        check.method = AXISCM_POTENTIAL_METHOD;
        check.tolerance = problem.tolerance;
    }
    problem.method = check.method;
    check.status = axiscm_solve(&arena, &problem, &field);
    snprintf(check.message, sizeof check.message, "%s", arena.message);
    if (field && check.status != AXISCM_CANCELLED)
        cross_check_compare(&check, s, field);
    return check;
}

bool cross_check_disagrees(const cross_check *check) {
    return check->points && check->status == AXISCM_OK &&
           (is_nan(check->difference) || check->difference > check->allowed);
}
