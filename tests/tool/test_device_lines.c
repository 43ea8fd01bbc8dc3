/* The lines of a problem file for arcs, sheets, open space, materials, magnets and coils. */
#include "problem_text.h"

#define MAGNETIC "field magnetic\nunits mm\nopen\n"
#define SQUARE "region 1 0  3 0  3 2  1 2\n"
#define HALF_TURN 3.141592653589793

static bool holds(axiscm_polygon polygon, const double *pairs, int count) {
    return polygon.count == count && same(polygon.rz, pairs, 2 * count);
}

static void marks_read_the_same_however_they_are_written(void) {
    static const double wanted[] = {0, 0, 2, 0, AXISCM_ROUND(0.5), 2, 2, AXISCM_ARC(HALF_TURN / 2),
                                    0, 4};
    static const char *const texts[] = {
        "outline 0 0  2 0 round 0.5  2 2 arc 90  0 4",
        "outline 0 0  2 0\nround 0.5\n2 2\n\nARC 90\xC2\xB0\n0 4 arc 0",
        "outline 0,0 2,0 round 0.5 2,2 arc 90 0,4 round 0",
        "outline (0, 0) (round(2.2), 0) Round (1/2) (2, 2) arc acos(0)*180/pi (0, 4)",
        "units mm\nlet Arc = 45\noutline 0 0  2 mm 0 round 500 um  2 2 mm arc 2*Arc  0 4",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (!CHECK(parse(texts[i]) && holds(file.problem.outline, wanted, 6)))
            printf("list %d: %s\n", (int)i, why.cause);
}

static void the_function_round_is_doubted_where_the_mark_could_stand(void) {
    CHECK(parse("outline 0 0  2 0\nround(0.5)  2 2 round(0.5)  0 2") &&
          line_of(&file.doubts, 0) == 2);
    CHECK(parse("outline 0 0  2 round(0.4)  2 2") && file.doubts.items.count == 0);
}

static void circles_and_sheets_are_lists(void) {
    REQUIRE(
        parse("let R = 2\nopen\nconductor circle R R R\nsheet 0 0  1 0\nhole\ncircle (0, 9) 1"));
    const axiscm_problem *const p = &file.problem;
    REQUIRE(p->hole_count == 2 && p->sheet_count == 1 && p->space == AXISCM_OPEN);
    CHECK(holds(p->holes[0], (double[]){AXISCM_CIRCLE(2, 2, 2)}, 2));
    CHECK(holds(p->holes[1], (double[]){AXISCM_CIRCLE(0, 9, 1)}, 2));
    CHECK(holds(p->sheets[0], (double[]){0, 0, 1, 0}, 2));
}

static void open_space_has_a_plane_and_a_field(void) {
    const axiscm_problem *const p = &file.problem;
    CHECK(parse("units mm\nopen above 1 cm - 2\napplied 0 0 -3 kV/mm\nreach 1 m\nforces"));
    CHECK(p->space == AXISCM_ABOVE_CONDUCTOR && p->plane == 8 && p->reach == 1000 && p->forces);
    CHECK(same(p->applied, (double[]){0, 0, -3e6}, 3));
    CHECK(parse("Open Above -1, Symmetry") && p->space == AXISCM_ABOVE_SYMMETRY && p->plane == -1);
}

static void materials_and_magnets_belong_to_their_regions(void) {
    REQUIRE(parse(MAGNETIC "let permeability = 500\npermeability 2\n" SQUARE SQUARE
                           "permeability permeability\nremanence_r 1 T\nremanence_z z * 2 mT/mm"));
    const axiscm_problem *const p = &file.problem;
    REQUIRE(p->material_count == 2 && p->magnet_count == 1 && p->magnets->region == 1);
    CHECK(p->materials[0].region == AXISCM_EVERYWHERE && p->materials[0].permeability == 2);
    CHECK(p->materials[1].region == 1 && p->materials[1].permeability == 500);
    double b[3];
    p->magnets->remanence((double[]){3, 4, 5}, b, p->magnets->user);
    CHECK(same(b, (double[]){0.6, 0.8, 0.01}, 3));
}

static void ampere_turns_fill_the_true_area(void) {
    REQUIRE(parse(MAGNETIC "region circle 5 0 2\nampere_turns 30\nturns 10"));
    const axiscm_source *const source = &file.problem.regions->source;
    double f[3];
    source->curl_points(1, (double[]){5, 0, 0}, f, source->user);
    CHECK_NEAR(f[1] / 1e-3 / AXISCM_MU0 * (HALF_TURN * 4e-6), 30, 1e-11);
    CHECK_NEAR(((const winding *)file.windings.items)->current * 1e-3 / AXISCM_MU0, 3, 1e-12);
}

static void coils_are_listed_unasked_only_where_the_method_stays(void) {
    const axiscm_problem *const p = &file.problem;
    CHECK(parse("field magnetic\n" CAN SQUARE "curl_theta 1") && p->coil_count == 0);
    CHECK(parse(MAGNETIC SQUARE "curl_theta 1") && p->coil_count == 1 && p->coils->turns == 1);
    CHECK(parse(MAGNETIC SQUARE "curl_theta z") && p->coil_count == 0);
    CHECK(parse(MAGNETIC SQUARE "turns 2\ncircuit a\n" SQUARE "turns 3\n" SQUARE
                                "turns -4\ncircuit a"));
    CHECK(p->coil_count == 3 && file.windings.count == 2 && p->coils[2].turns == -4);
    CHECK(memcmp(file.coil_windings.items, (int[]){0, 1, 0}, 3 * sizeof(int)) == 0);
}

static int blamed(axiscm_input input, int index, int vertex) {
    return problem_file_line(&file, (axiscm_culprit){input, index, vertex});
}

static void culprits_have_lines(void) {
    REQUIRE(parse(MAGNETIC "applied 0 0 1\nsheet 0 0\narc 10\n1 0\n" SQUARE
                           "permeability 2\nremanence_z 1\nturns 3"));
    CHECK(blamed(AXISCM_INPUT_SPACE, -1, -1) == 3 && blamed(AXISCM_INPUT_APPLIED, -1, -1) == 4);
    CHECK(blamed(AXISCM_INPUT_SHEET, 0, -1) == 5 && blamed(AXISCM_INPUT_SHEET, 0, 2) == 7);
    CHECK(blamed(AXISCM_INPUT_MATERIAL, 0, -1) == 9 && blamed(AXISCM_INPUT_MAGNET, 0, -1) == 10);
    CHECK(blamed(AXISCM_INPUT_COIL, 0, -1) == 11);
}

static void slips_in_lists_are_refused(void) {
    static const refusal cases[] = {
        {"outline arc 90 0 0  1 0  0 1", 1, "right after a vertex"},
        {"outline 0 0  1\narc 90  0 1", 2, "a number is missing before it"},
        {"outline 0 0  1 0 arc 90 round 1  0 1", 1, "right after a vertex"},
        {"outline 0 0  1 0  0 1 arc", 1, "arc DEGREES"},
        {"outline 0 0  1 0 arc pi/2  0 1", 1, "radians"},
        {"outline 0 0  1 0 arc 360  0 1", 1, "circle r z R"},
        {"outline 0,0 1.5,0 arc 22,5 0,1", 1, "decimal comma"},
        {"units mm\noutline 0 0  1 0 arc 9 mm  0 1", 2, "pure number"},
        {"outline 0 0  1 0  1e300 1  0 1", 1, "too large"},
        {"outline 0 0  2 0 round(0.5)  2 2", 1, "write \"round R\""},
        {"open\nregion 1,5 0,5  2,5 1,5\n3,5 2,5\nname coil 1.2", 2, "decimal comma"},
        {"outline circle 0 1", 1, "missing"},
        {"outline circle 0 1 2 3", 1, "too many"},
        {"outline 0 0 circle 0 1 2", 1, "among vertices"},
        {CAN "sheet 1 1", 2, "needs 2 vertices"},
        {"circle 0 0 1", 1, "belongs in a list"},
        {"let arc = 1", 1, "already has a meaning"},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

static void slips_in_other_lines_are_refused(void) {
    static const refusal cases[] = {
        {CAN "open", 2, "leave out line 1"},
        {"open 3", 1, "open above Z"},
        {"open above", 1, "missing"},
        {CAN "applied 0 0 1", 2, "for open space"},
        {"units mm\nopen\napplied 0 0 1 T", 3, "V/m"},
        {CAN "permeability 2", 2, "field magnetic"},
        {CAN "permittivity 0", 2, "above 0"},
        {CAN "permittivity 4*eps0", 2, "relative"},
        {CAN "permittivity 2,2", 2, "decimal comma"},
        {CAN SQUARE "permittivity 2\npermittivity 3", 4, "from line 3"},
        {MAGNETIC "remanence_z 1", 4, "after the \"region\""},
        {MAGNETIC SQUARE "turns 0", 5, "not be 0"},
        {MAGNETIC SQUARE "circuit a", 5, "needs a \"turns\""},
        {MAGNETIC SQUARE "coil_current 1", 5, "current density"},
        {CAN SQUARE "conductor circle 0 1 0.5\nname ball", 4, "potential r z 0"},
        {CAN SQUARE "name a\nname b", 4, "the first is line 3"},
        {CAN "forces no", 2, "alone"},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

int main(void) {
    RUN(marks_read_the_same_however_they_are_written);
    RUN(the_function_round_is_doubted_where_the_mark_could_stand);
    RUN(circles_and_sheets_are_lists);
    RUN(open_space_has_a_plane_and_a_field);
    RUN(materials_and_magnets_belong_to_their_regions);
    RUN(ampere_turns_fill_the_true_area);
    RUN(coils_are_listed_unasked_only_where_the_method_stays);
    RUN(culprits_have_lines);
    RUN(slips_in_lists_are_refused);
    RUN(slips_in_other_lines_are_refused);
    problem_file_free(&file);
    return finish();
}
