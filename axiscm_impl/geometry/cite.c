/* Names for the caller's polygons and vertices. Words count from 1, culprits from 0. */
#include "outline.h"

const axiscm_polygon *axm_given_polygon(const axiscm_problem *problem, int polygon) {
    if (polygon == 0)
        return &problem->outline;
    if (polygon <= problem->hole_count)
        return &problem->holes[polygon - 1];
    return &problem->regions[polygon - 1 - problem->hole_count].polygon;
}

axm_citation axm_cite(const axiscm_problem *problem, int polygon, int vertex) {
    axm_citation cited = {{AXISCM_INPUT_OUTLINE, -1, vertex}, ""};
    char name[24] = "the outline";
    if (polygon > 0) {
        const int is_hole = polygon <= problem->hole_count;
        cited.culprit.input = is_hole ? AXISCM_INPUT_HOLE : AXISCM_INPUT_REGION;
        cited.culprit.index = polygon - 1 - (is_hole ? 0 : problem->hole_count);
        axm_format(name, sizeof name, is_hole ? "hole %d" : "region %d", cited.culprit.index + 1);
    }
    if (vertex < 0) {
        axm_format(cited.text, sizeof cited.text, "%s", name);
    } else {
        const double *p = axm_rz_at(axm_given_polygon(problem, polygon)->rz, vertex);
        axm_format(cited.text, sizeof cited.text, "vertex %d (%g, %g) of %s", vertex + 1, p[0],
                   p[1], name);
    }
    return cited;
}

axm_citation axm_cite_nearest(const axiscm_problem *problem, const axm_geometry *geometry,
                              const double p[2]) {
    const double unshifted[2] = {p[0], p[1] + geometry->z_origin};
    double least = HUGE_VAL;
    int polygon = 0, vertex = 0;
    for (int i = 0; i <= problem->hole_count + problem->region_count; i++) {
        const axiscm_polygon *given = axm_given_polygon(problem, i);
        for (int v = 0; v < given->count; v++) {
            const double distance2 = axm_distance2(unshifted, axm_rz_at(given->rz, v));
            if (distance2 < least) {
                least = distance2;
                polygon = i;
                vertex = v;
            }
        }
    }
    return axm_cite(problem, polygon, vertex);
}
