/* Tracing a device's polygons and walls without solving it. */
#include "devices.h"

static axiscm_path traced(axiscm_polygon polygon, int is_sheet) {
    axiscm_path path;
    const bool is_traced = axiscm_trace(shared_arena(), &polygon, is_sheet, &path) == AXISCM_OK;
    return is_traced ? path : (axiscm_path){NULL, -1, NAN};
}

/* The largest distance of an arc's points from a circle. */
static double off_circle(const axiscm_curve *curve, double r, double z, double radius) {
    double worst = 0, p[2];
    for (int i = 0; i <= 10; i++) {
        axiscm_curve_point(curve, i / 10.0, p);
        worst = larger(worst, fabs(hypot(p[0] - r, p[1] - z) - radius));
    }
    return worst;
}

static void marks_become_curves(void) {
    const axiscm_path rounded = traced(PAIRS(0, 0, 3, 0, AXISCM_ROUND(1), 3, 2, 0, 2), 0);
    REQUIRE(rounded.count == 5);
    CHECK_NEAR(rounded.area, 5 + PI / 4, 1e-14);
    CHECK_NEAR(rounded.curves[1].turn, PI / 2, 1e-15);
    CHECK_SMALL(off_circle(&rounded.curves[1], 2, 1, 1), 1e-14);

    const axiscm_path clockwise = traced(PAIRS(0, 0, 0, 2, AXISCM_ARC(-PI / 2), 2, 0), 0);
    REQUIRE(clockwise.count == 3);
    CHECK_NEAR(clockwise.area, PI, 1e-14);
    CHECK_SMALL(off_circle(&clockwise.curves[1], 0, 0, 2), 1e-14);

    CHECK_NEAR(traced(PAIRS(AXISCM_CIRCLE(5, 1, 2)), 0).area, 4 * PI, 1e-13);
    CHECK_NEAR(traced(PAIRS(AXISCM_CIRCLE(0, 1, 2)), 0).area, 2 * PI, 1e-13);
    CHECK(traced(PAIRS(0, 0, 1, 1, 1, 0, 0, 1), 0).count == 4);
    CHECK(traced(PAIRS(0, 0, 1, 0, AXISCM_ROUND(2), 1, 1), 0).count == -1);
}

static void a_sheet_closes_only_if_it_says_so(void) {
    const axiscm_path open = traced(PAIRS(1, 0, 2, 0, 2, 1), 1);
    CHECK(open.count == 2 && open.area == 0);
    CHECK(traced(PAIRS(1, 0, 2, 0, 2, 1, 1, 0), 1).count == 3);
    CHECK(traced(PAIRS(1, 0, 2, 0, 2, 1, AXISCM_ARC(1)), 1).count == 3);
    CHECK(traced(PAIRS(AXISCM_CIRCLE(5, 1, 2)), 1).count == 2);
    CHECK(traced(PAIRS(AXISCM_CIRCLE(0, 1, 2)), 1).count == 1);
}

static void a_flat_arc_keeps_its_digits(void) {
    const axiscm_curve curve = {{1, 0, 3, 0}, 1e-12};
    double p[2];
    axiscm_curve_point(&curve, 0.5, p);
    CHECK_NEAR(p[0], 2, 1e-15);
    CHECK_RELATIVE(p[1], -0.25e-12, 1e-12);
}

static void the_traced_walls_are_those_of_the_report(void) {
    const axiscm_problem problem =
        pose(ELECTRIC "open above 100 symmetry\nconductor circle 0 100.5 1\nsheet 0 103  2 103\n"
                      "potential 0 103  1\norder 1");
    const axiscm_report *report = report_of(solved(&problem));
    const axiscm_side *sides;
    int count, horizons = 0;
    REQUIRE(report && axiscm_trace_walls(shared_arena(), &problem, &sides, &count) == AXISCM_OK);
    REQUIRE(count == 7 && report->side_count == 7);
    for (int i = 0; i < count; i++) {
        const axiscm_side *a = &sides[i], *b = &report->sides[i];
        CHECK(a->wall == b->wall && a->conductor == b->conductor && a->turn == b->turn);
        CHECK(a->segment.r0 == b->segment.r0 && a->segment.z0 == b->segment.z0);
        horizons += a->wall == AXISCM_HORIZON;
        if (a->wall == AXISCM_CONDUCTOR && a->turn != 0)
            CHECK_SMALL(off_circle(&(axiscm_curve){a->segment, a->turn}, 0, 100.5, 1), 1e-13);
    }
    CHECK(horizons == 1);
}

static void tracing_refuses_null(void) {
    const axiscm_problem problem = pose(ELECTRIC CAN);
    const axiscm_side *sides;
    axiscm_path path;
    int count;
    CHECK(axiscm_trace(shared_arena(), NULL, 0, &path) == AXISCM_BAD_INPUT);
    CHECK(axiscm_trace(shared_arena(), &problem.outline, 0, NULL) == AXISCM_BAD_INPUT);
    CHECK(axiscm_trace_walls(shared_arena(), NULL, &sides, &count) == AXISCM_BAD_INPUT);
    CHECK(axiscm_trace_walls(shared_arena(), &problem, NULL, &count) == AXISCM_BAD_INPUT);
}

int main(void) {
    RUN(marks_become_curves);
    RUN(a_sheet_closes_only_if_it_says_so);
    RUN(a_flat_arc_keeps_its_digits);
    RUN(the_traced_walls_are_those_of_the_report);
    RUN(tracing_refuses_null);
    return finish();
}
