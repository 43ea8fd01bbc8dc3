/* Names for the caller's polygons and vertices. Words count from 1, culprits from 0. */
#include "outline.h"

static axiscm_culprit axm_culprit_of(const axiscm_problem *problem, int polygon, int vertex) {
    const int walls = axm_wall_polygons(problem), holes = problem->hole_count;
    axiscm_culprit culprit = {AXISCM_INPUT_OUTLINE, -1, vertex};
    if (polygon > 0) {
        culprit.input = polygon <= holes  ? AXISCM_INPUT_HOLE
                        : polygon < walls ? AXISCM_INPUT_SHEET
                                          : AXISCM_INPUT_REGION;
        culprit.index = polygon - (polygon <= holes ? 1 : polygon < walls ? 1 + holes : walls);
    }
    return culprit;
}

const axiscm_polygon *axm_given_polygon(const axiscm_problem *problem, int polygon) {
    const axiscm_culprit which = axm_culprit_of(problem, polygon, -1);
    if (which.input == AXISCM_INPUT_REGION)
        return &problem->regions[which.index].polygon;
    if (which.input == AXISCM_INPUT_OUTLINE)
        return &problem->outline;
    return &(which.input == AXISCM_INPUT_HOLE ? problem->holes : problem->sheets)[which.index];
}

axm_citation axm_cite(const axiscm_problem *problem, int polygon, int vertex) {
    axm_citation cited = {axm_culprit_of(problem, polygon, vertex), {HUGE_VAL, HUGE_VAL}, ""};
    const axiscm_polygon *given = axm_given_polygon(problem, polygon);
    const axiscm_input input = cited.culprit.input;
    char name[24] = "the outline";
    if (polygon > 0)
        axm_format(name, sizeof name, "%s %d",
                   input == AXISCM_INPUT_HOLE    ? "hole"
                   : input == AXISCM_INPUT_SHEET ? "sheet"
                                                 : "region",
                   cited.culprit.index + 1);
    if (vertex < 0) {
        axm_format(cited.text, sizeof cited.text, "%s", name);
        return cited;
    }
    int number = 0;
    for (int pair = 0; pair <= vertex; pair++)
        number += axm_kind_of_pair(given, pair) == AXM_VERTEX;
    const double *p = axm_rz_at(given->rz, vertex);
    axm_copy(cited.place, p, 2);
    if (given->count == 2 && axm_kind_of_pair(given, 1) == AXM_CIRCLE_MARK)
        axm_format(cited.text, sizeof cited.text, "the circle about (%g, %g) of %s", p[0], p[1],
                   name);
    else
        axm_format(cited.text, sizeof cited.text, "vertex %d (%g, %g) of %s", number, p[0], p[1],
                   name);
    return cited;
}

axm_citation axm_cite_nearest(const axiscm_problem *problem, const axm_geometry *geometry,
                              const double p[2]) {
    const double unshifted[2] = {p[0], p[1] + geometry->z_origin};
    double least = HUGE_VAL;
    int polygon = 0, vertex = -1;
    for (int i = 0; i < axm_wall_polygons(problem) + problem->region_count; i++) {
        const axiscm_polygon *given = axm_given_polygon(problem, i);
        for (int v = 0; v < given->count; v++) {
            const double distance2 = axm_kind_of_pair(given, v) == AXM_VERTEX
                                         ? axm_distance2(unshifted, axm_rz_at(given->rz, v))
                                         : HUGE_VAL;
            if (distance2 < least) {
                least = distance2;
                polygon = i;
                vertex = v;
            }
        }
    }
    axm_citation cited = axm_cite(problem, polygon, vertex);
    axm_copy(cited.place, unshifted, 2);
    return cited;
}
