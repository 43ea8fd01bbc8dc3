/* Each refusal of a device has its culprit, its cause and, for a shape, its place. */
#include "devices.h"

static const double square[] = {0, 0, 4, 0, 4, 4, 0, 4};

static void check_refused(axiscm_problem problem, axiscm_input input, int index,
                          const char *words) {
    const axiscm_arena *arena = shared_arena();
    const size_t used = arena->used;
    const int failed = checks_failed;
    CHECK(status_of(&problem) == AXISCM_BAD_INPUT && arena->used == used);
    CHECK(arena->culprit.input == input && arena->culprit.index == index);
    CHECK_SAYS(arena->message, words);
    if (checks_failed > failed)
        printf("where \"%s\" was due, of input %d, index %d\n", words, (int)arena->culprit.input,
               arena->culprit.index);
}

static bool is_placed(double r, double z) {
    const axiscm_arena *arena = shared_arena();
    return arena->has_place && hypot(arena->place[0] - r, arena->place[1] - z) < 1e-9;
}

/* As the second solid in a can. The place is the culprit's vertex, unless that is -1. */
static void check_bad_solid(axiscm_polygon solid, int vertex, const char *words) {
    const axiscm_polygon solids[] = {PAIRS(AXISCM_CIRCLE(3.5, 3.5, 0.1)), solid};
    check_refused((axiscm_problem){.outline = {square, 4}, .holes = solids, .hole_count = 2},
                  AXISCM_INPUT_HOLE, 1, words);
    CHECK(shared_arena()->culprit.vertex == vertex);
    if (vertex >= 0)
        CHECK(is_placed(solid.rz[2 * (size_t)vertex], solid.rz[2 * (size_t)vertex + 1]));
}

static void bad_marks_are_refused(void) {
    check_bad_solid(PAIRS(AXISCM_ARC(1), 1, 1, 2, 1, 2, 2), -1, "starts with a mark");
    check_bad_solid(PAIRS(1, 1, 2, 1, AXISCM_ARC(2 * PI), 2, 2), 1, "less than a whole circle");
    check_bad_solid(PAIRS(1, 1, 2, 1, AXISCM_ARC(NAN), 2, 2), 1, "less than a whole circle");
    check_bad_solid(PAIRS(1, 1, AXISCM_ARC(1), AXISCM_ARC(1), 2, 2), 0, "two arcs");
    check_bad_solid(PAIRS(1, 1, AXISCM_ARC(1), 1, 1, 2, 2), 0, "ends where it starts");
    check_bad_solid(PAIRS(1, 1, 2, 1, AXISCM_ROUND(-1), 2, 2), 1, "negative");
    check_bad_solid(PAIRS(1, 1, AXISCM_ROUND(0.1), AXISCM_ROUND(0.1), 2, 1, 2, 2), 0, "twice");
    check_bad_solid(PAIRS(1, 1, AXISCM_ARC(1), 2, 1, AXISCM_ROUND(0.1), 2, 2), 2, "two straight");
    check_bad_solid(PAIRS(1, 1, 2, 1, AXISCM_ROUND(1.5), 2, 2), 1, "1 would fit");
    check_bad_solid(PAIRS(1, 1, 2, 1, AXISCM_CIRCLE(2, 2, 1)), 2, "polygon of its own");
    check_bad_solid(PAIRS(AXISCM_CIRCLE(2, 2, 0)), 0, "positive radius");
    check_bad_solid(PAIRS(AXISCM_CIRCLE(2, 2, HUGE_VAL)), 0, "not finite");
    check_bad_solid(PAIRS(AXISCM_CIRCLE(9, 2, 1)), 0, "outside the outline");
}

static void bad_walls_are_refused(void) {
    check_refused(pose(ELECTRIC "outline 1 0  3 0  3 4  1 4  arc 180"), AXISCM_INPUT_OUTLINE, -1,
                  "reaches r < 0");
    CHECK(is_placed(1, 4));
    check_refused(pose(ELECTRIC "outline 2 0  3 0  3 4  2 4  arc 180"), AXISCM_INPUT_OUTLINE, -1,
                  "touches the axis");
    check_refused(pose(ELECTRIC "open\nconductor 1 0  3 0  3 0.2  arc -90  1 0.2"),
                  AXISCM_INPUT_HOLE, 0, "crosses");
    check_refused(pose(ELECTRIC CAN "conductor 0 0  1 0  1 1  0 1"), AXISCM_INPUT_HOLE, -1,
                  "fill the whole");
    check_refused(pose(ELECTRIC CAN "sheet 0 0.2  0 0.8"), AXISCM_INPUT_SHEET, 0, "needs a radius");
    CHECK(is_placed(0, 0.2) || is_placed(0, 0.8));
    check_refused(pose(ELECTRIC CAN "sheet 0.5 0.2  0.5 0.2"), AXISCM_INPUT_SHEET, 0, "no length");
    check_refused(pose(ELECTRIC "open above 0\nconductor circle 0 -3 1"), AXISCM_INPUT_HOLE, 0,
                  "below the plane");
    check_refused(pose(MAGNETIC "open above 0\nconductor circle 0 1 1\napplied 1 0 0"),
                  AXISCM_INPUT_HOLE, 0, "single point");
    CHECK(is_placed(0, 0));
    check_refused(pose(MAGNETIC CAN "sheet 0 0.5  1 0.5\ncurl_theta r"), AXISCM_INPUT_SHEET, -1,
                  "2 closed chambers");
    check_refused(pose(ELECTRIC "outline 0 0  arc 60  1 1  arc 9  0 2\nsymmetry 0 0  0 2"),
                  AXISCM_INPUT_SYMMETRY, 0, "on the axis");
    CHECK(is_placed(0, 0));
}

static void bad_open_space_is_refused(void) {
    const axiscm_space open = AXISCM_OPEN, half = AXISCM_ABOVE_CONDUCTOR;
    const axiscm_input space = AXISCM_INPUT_SPACE, applied = AXISCM_INPUT_APPLIED;
    check_refused((axiscm_problem){.space = (axiscm_space)4}, space, -1, "space must be");
    check_refused((axiscm_problem){.space = open, .outline = {square, 4}}, space, -1, "no outline");
    check_refused((axiscm_problem){.space = half, .plane = NAN}, space, -1, "plane");
    check_refused((axiscm_problem){.space = open, .reach = -1}, space, -1, "reach");
    check_refused((axiscm_problem){.space = open, .applied = {0, NAN, 0}}, applied, -1, "finite");
    check_refused((axiscm_problem){.outline = {square, 4}, .applied = {0, 0, 1}}, applied, -1,
                  "needs open space");
    check_refused((axiscm_problem){.space = open, .applied = {1, 0, 0}, .mode_count = 1}, applied,
                  -1, "two modes");
    check_refused((axiscm_problem){.space = half, .applied = {0, 1, 1}}, applied, -1, "along z");
    check_refused((axiscm_problem){.kind = AXISCM_MAGNETIC, .space = half, .applied = {0, 1, 1}},
                  applied, -1, "across z");
    check_refused(pose(ELECTRIC "open\ndiv 1"), AXISCM_INPUT_DIV, -1, "fall off");
    check_refused(pose(MAGNETIC "open\ncurl_theta r"), AXISCM_INPUT_CURL, -1, "fall off");
    check_refused(pose(ELECTRIC "open above 0\ncharge 1 0  1"), AXISCM_INPUT_ELECTRODE, 0,
                  "is on the plane");
    check_refused(pose(ELECTRIC "open\nconductor circle 0 0 1\npotential 0 1.5  1"),
                  AXISCM_INPUT_ELECTRODE, 0, "nor inside one");
    CHECK(is_placed(0, 1.5));
}

static axiscm_problem with_region(axiscm_kind kind) {
    return pose("%s" CAN "region 0.2 0.2  0.5 0.2  0.5 0.5", kind ? MAGNETIC : ELECTRIC);
}

static void check_bad_material(axiscm_kind kind, axiscm_material material, const char *words) {
    axiscm_problem problem = with_region(kind);
    problem.materials = &material;
    problem.material_count = 1;
    check_refused(problem, AXISCM_INPUT_MATERIAL, 0, words);
}

static void bad_materials_are_refused(void) {
    const double bad[] = {0, -2, NAN, HUGE_VAL};
    for (int i = 0; i < COUNT(bad); i++) {
        check_bad_material(AXISCM_ELECTRIC, (axiscm_material){0, bad[i], 0}, "positive and finite");
        check_bad_material(AXISCM_MAGNETIC, (axiscm_material){0, 0, bad[i]}, "positive and finite");
    }
    check_bad_material(AXISCM_ELECTRIC, (axiscm_material){0, 2, 2}, "the field is electric");
    check_bad_material(AXISCM_MAGNETIC, (axiscm_material){0, 2, 0}, "the field is magnetic");
    check_bad_material(AXISCM_ELECTRIC, (axiscm_material){1, 2, 0}, "names no region");
    check_bad_material(AXISCM_ELECTRIC, (axiscm_material){0, 1e13, 0}, "relative");
    check_refused((axiscm_problem){.space = AXISCM_OPEN, .material_count = 1},
                  AXISCM_INPUT_MATERIAL, -1, "NULL");
}

static void broken_remanence(const double x[3], double b[3], void *user) {
    (void)x, (void)user;
    b[2] = NAN;
}

static void check_bad_magnet(axiscm_kind kind, axiscm_magnet magnet, const char *words) {
    axiscm_problem problem = with_region(kind);
    problem.magnets = &magnet;
    problem.magnet_count = 1;
    check_refused(problem, AXISCM_INPUT_MAGNET, 0, words);
}

static void check_bad_coil(axiscm_kind kind, axiscm_coil coil, const char *words) {
    axiscm_problem problem = with_region(kind);
    problem.coils = &coil;
    problem.coil_count = 1;
    check_refused(problem, AXISCM_INPUT_COIL, 0, words);
}

static void bad_magnets_and_coils_are_refused(void) {
    const axiscm_kind magnetic = AXISCM_MAGNETIC;
    check_bad_magnet(AXISCM_ELECTRIC, (axiscm_magnet){.remanence = broken_remanence}, "electric");
    check_bad_magnet(magnetic, (axiscm_magnet){0}, "no remanence");
    check_bad_magnet(magnetic, (axiscm_magnet){.region = 1}, "no region");
    check_bad_magnet(magnetic, (axiscm_magnet){0, broken_remanence, (axiscm_frame)2, NULL},
                     "frame");
    check_bad_magnet(magnetic, (axiscm_magnet){.remanence = broken_remanence}, "finite");
    check_bad_coil(AXISCM_ELECTRIC, (axiscm_coil){0, 1, 0}, "magnetic field");
    check_bad_coil(magnetic, (axiscm_coil){AXISCM_EVERYWHERE, 1, 0}, "no region");
    check_bad_coil(magnetic, (axiscm_coil){0, 0, 0}, "either its turns or its current");
    check_bad_coil(magnetic, (axiscm_coil){0, 1, 1}, "either its turns or its current");
    check_bad_coil(magnetic, (axiscm_coil){0, NAN, 0}, "finite");
    check_bad_coil(magnetic, (axiscm_coil){0, 0, 1}, "no curl");
}

static void check_named(axiscm_status status, const char *feature) {
    CHECK(status == AXISCM_BAD_INPUT);
    CHECK_SAYS(shared_arena()->message, feature);
}

#define PATCH MAGNETIC CAN "region 0.2 0.2  0.5 0.2  0.5 0.5\n"

static void cusps_without_a_term_are_refused(void) {
    check_refused(pose(ELECTRIC "outline 0 0  8 0  8 9  arc 180  0 9"), AXISCM_INPUT_NONE, -1,
                  "a wall ends in a cusp along the axis");
    CHECK(is_placed(0, 9));
    check_refused(pose(ELECTRIC "open\nregion circle 1 2 1\npermittivity 10"),
                  AXISCM_INPUT_MATERIAL, -1, "a material ends in a cusp along the axis");
    CHECK(is_placed(0, 2));
    check_refused(
        pose(ELECTRIC "open\nconductor 0 1  1 1  1 2  0 2\nregion circle 4 2 3\npermittivity 3"),
        AXISCM_INPUT_MATERIAL, -1, "a material ends in a cusp at a corner");
    CHECK(is_placed(1, 2));
}

static void calls_that_lack_a_feature_name_it(void) {
    static const char *const features[][2] = {
        {"arcs", ELECTRIC "outline circle 0 0 1"},
        {"arcs", ELECTRIC CAN "region circle 0.5 0.5 0.1\ndiv 1"},
        {"sheets", ELECTRIC CAN "sheet 0 0.5  0.5 0.5"},
        {"open space", ELECTRIC "open"},
        {"chambers", ELECTRIC CAN "conductor 0 0.4  1 0.4  1 0.6  0 0.6"},
        {"touch at a point", ELECTRIC CAN "conductor 0.5 0  0.7 0.5  0.3 0.5"},
        {"materials", PATCH "permeability 2"},
        {"magnets", PATCH "remanence_z 1"},
        {"coils", PATCH "turns 2"}};
    axiscm_arena *arena = shared_arena();
    for (int i = 0; i < COUNT(features); i++) {
        axiscm_problem problem = pose("%s", features[i][1]);
        const axiscm_singularity *list;
        const axiscm_form *form;
        axiscm_mode *mode;
        int count;
        check_named(axiscm_solve_mode(arena, &problem, 1, NULL, &mode), features[i][0]);
        check_named(axiscm_assemble_form(arena, &problem, 1, &form), features[i][0]);
        check_named(axiscm_find_singularities(arena, &problem, &list, &count), features[i][0]);
        problem.method = AXISCM_FIELD_METHOD;
        check_named(status_of(&problem), features[i][0]);
        problem.method = AXISCM_AUTOMATIC;
        problem.structured = 1;
        if (i < 6)
            check_named(status_of(&problem), features[i][0]);
    }
}

int main(void) {
    RUN(bad_marks_are_refused);
    RUN(bad_walls_are_refused);
    RUN(bad_open_space_is_refused);
    RUN(bad_materials_are_refused);
    RUN(bad_magnets_and_coils_are_refused);
    RUN(cusps_without_a_term_are_refused);
    RUN(calls_that_lack_a_feature_name_it);
    return finish();
}
