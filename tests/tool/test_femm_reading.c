/* What is made of a FEMM file's form and drawing, and what is refused. Nothing is solved here. */
#include "femm_text.h"

#define CHECK_REFUSED(words) (CHECK(!convert() && why.line > 0), CHECK_SAYS(why.cause, words))
#define CHECK_WRITES(words) (CHECK(convert()), CHECK_SAYS(converted_text, words))

/* A can of radius and height 4, whose wall is boundary 1, filled by default with air. */
static void draw_can(bool magnetic) {
    begin_model(magnetic);
    path(boundary("can", 0, magnetic ? "A_0" : "Vs", 0), 0, "0 0  4 0  4 4  0 4");
    path(0, 0, "0 0  0 4");
    block(0.1, 0.1, 1, DEFAULT);
}

static void draw_ring_in_can(void) {
    draw_can(false);
    path(0, conductor("ring #1", false, 10), "1 2 a180 3 2 a180 1 2");
    hole(2, 2);
}

/* Converts the model with the first `old` replaced, and gives the line of that. */
static bool convert_changed(const char *old, const char *replacement, int *line) {
    static char changed[sizeof model_text];
    const char *const text = written_model(), *const at = strstr(text, old);
    if (!CHECK(at))
        return true;
    *line = 1;
    for (const char *c = text; c < at; c++)
        *line += *c == '\n';
    snprintf(changed, sizeof changed, "%.*s%s%s", (int)(at - text), text, replacement,
             at + strlen(old));
    return convert_bytes(changed, strlen(changed));
}

static void damage_gets_its_line_and_cause(void) {
    static const struct {
        const char *old, *replacement, *cause;
        int lines_later;
    } cases[] = {
        {"[Format] = 1", "outline 0 0", "begins with [Format]", 0},
        {"[Format] = 1", "[Format] = 3.2", "format 3.2", 0},
        {"axisymmetric", "planar", "planar", 0},
        {"millimeters", "furlongs", "\"furlongs\"", 0},
        {"[LengthUnits]", "[LengthUnts]", "unknown key [LengthUnts]", 0},
        {"[PointProps]", "[Frequency] = 50\n[PointProps]", "frequency of 50 Hz", 0},
        {"[PointProps]", "[PrevSoln] = \"a.ans\"\n[PointProps]", "previous solution", 0},
        {"[PointProps]", "[Comment] = \"open\n[PointProps]", "closing quotation mark", 0},
        {"[PointProps]", "[ProblemType] = planar\n[PointProps]", "a second [ProblemType]", 0},
        {"<Vc> = 10", "<Vc> = 1,5", "decimals take a point", 0},
        {"<Vc> = 10", "<Vc> = 1.#INF", "not a number", 0},
        {"<Vc> = 10", "<Vc> = 0x10", "not a number", 0},
        {"<Vc> = 10", "<Vc> = 1e999", "too large", 0},
        {"<Vc> = 10", "<Vx> = 10", "<Vx> has no place", 0},
        {"<Vc> = 10\n", "", "has no <Vc>", 2},
        {"<ex>", "<Kx>", "heat flow", 0},
        {"[BdryProps] = 1", "[BdryProps] = 2", "boundary 2 should begin here", 6},
        {"[NumHoles] = 1", "[NumHoles] = 0", "too small", 1},
        {"[NumHoles] = 1", "[NumHoles] = 2", "after 1 of the 2 holes", 2},
        {"[NumHoles] = 1", "[NumHoles] = 1e9", "over the limit", 0},
        {"1\t2\t-1\t1", "1\t77\t-1\t1", "no point 77", 0},
        {"1\t2\t-1\t1", "1\t2\t-1\t2", "no boundary 2", 0},
        {"1\t2\t-1\t1", "1\t2\t1", "6 columns", 0},
        {"\t180\t", "\t190\t", "at most 180", 0},
        {"4\t4\t0", "-4\t4\t0", "left of the axis", 0},
    };
    draw_ring_in_can();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int line = 0;
        CHECK(!convert_changed(cases[i].old, cases[i].replacement, &line));
        CHECK_SAYS(why.cause, cases[i].cause);
        CHECK_NEAR(why.line, line + cases[i].lines_later, 0);
    }
}

/* Only the last newline may be missing. */
static void a_file_that_is_cut_off_anywhere_is_refused(void) {
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        draw_can(magnetic);
        const char *const text = written_model();
        const size_t size = strlen(text);
        for (size_t kept = 1; kept < size - 1; kept++)
            CHECK(!convert_bytes(text, kept) && why.line > 0);
        CHECK(convert_bytes(text, size - 1));
    }
}

static void other_spellings_give_the_same_file(void) {
    static const char *const cases[][2] = {
        {"[Format]", "\xEF\xBB\xBF\r\n[FORMAT]"},
        {"<Vc> = 10\n", "  <vc>=1.0e+001 \r\n\r\n"},
        {"[PointProps]", "[Comment] = \"No. #1,\n2 lines\"\n[Depth] = 1.#INF\n[PointProps]"},
        {"\t0\t2\n", "\t0\t2\n[Solution]\n1234\n"},
    };
    static char wanted[sizeof converted_text];
    draw_ring_in_can();
    CHECK_WRITES("let V_ring_1 = 10\n");
    CHECK_SAYS(converted_text, "name \"ring #1\"");
    memcpy(wanted, converted_text, sizeof wanted);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        CHECK(convert_changed(cases[i][0], cases[i][1], &(int){0}) &&
              strcmp(converted_text, wanted) == 0);
}

static void materials_are_refused_only_where_they_are_used(void) {
    static const char *const cases[][2] = {
        {"<BHPoints> = 2\n0 0\n1 100\n", "\"odd\" has a B-H curve"},
        {"<LamType> = 1\n<LamFill> = 0.5\n", "anisotropic by its lamination"},
        {"<LamFill> = 0\n", "impossible"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        draw_can(true);
        const int odd = substance("odd", 100, 0, 0, cases[i][0]);
        rectangle(0, 1, 1, 2, 2);
        CHECK(convert());
        block(1.5, 1.5, odd, 0);
        CHECK_REFUSED(cases[i][1]);
    }
    draw_ring_in_can();
    CHECK(!convert_changed("<ey> = 1", "<ey> = 2", &(int){0}));
    CHECK_SAYS(why.cause, "\"Air\" is anisotropic");
}

static void boundaries_that_cannot_be_solved_are_named(void) {
    static const struct {
        bool magnetic;
        int type;
        const char *key, *cause;
    } cases[] = {
        {false, 1, "c0", "\"odd\" is a mixed condition"},
        {false, 2, "qs", "surface charge"},
        {false, 3, "c0", "\"odd\" is periodic"},
        {false, 4, "c0", "antiperiodic"},
        {true, 0, "A_1", "an A other than 0"},
        {true, 2, "c1", "mixed condition"},
        {true, 3, "c0", "dual image"},
        {true, 6, "c0", "air gap"},
        {true, 9, "c0", "unknown type"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        draw_can(cases[i].magnetic);
        path(boundary("odd", cases[i].type, cases[i].key, 1), 0, "1 1  2 1");
        CHECK_REFUSED(cases[i].cause);
    }
}

static void open_boundaries_that_are_set_up_wrongly_are_refused(void) {
    begin_model(true);
    kelvin_boundary();
    block(5, 0, 1, 0);
    CHECK_WRITES("\nopen\n");
    CHECK(!convert_changed("[extRi] = 10", "[extRi] = 5", &(int){0}));
    CHECK_SAYS(why.cause, "would be 20, 2 and 10");
    path(boundary("screen", 0, "A_0", 0), 0, "5 1  10 0");
    CHECK_REFUSED("reaches the open boundary at (10, 0)");

    begin_model(true);
    kelvin_boundary();
    block(5, 0, 1, 0);
    point(1, 21, group(POINT_PROPS, "Point", "wire", "<I_re> = 1\n"));
    CHECK_REFUSED("one empty part of a disc");

    begin_model(true); /* c0 for a radius of 10 m */
    ball(boundary("far", 2, "c0", 79577), 0, 0, 10);
    path(0, 0, "0 -10  0 10");
    block(5, 0, 1, 0);
    CHECK_REFUSED("c0 = 7.95775e+07");
}

static void electrodes_that_cannot_be_solved_are_named(void) {
    draw_can(false);
    path(0, conductor("fin", false, 1), "3 2  4 2");
    CHECK_REFUSED("at (4, 2), where a step");

    draw_can(false);
    path(0, conductor("wire", false, 1), "0 1  0 2");
    CHECK_REFUSED("\"wire\" lies on the axis");

    draw_can(false);
    const int pair = conductor("pair", true, 0);
    path(0, pair, "1 1  2 1");
    path(0, pair, "1 2  2 2");
    CHECK_REFUSED("\"pair\" floats, and has parts");

    draw_can(false);
    const int zero = group(POINT_PROPS, "Point", "zero", "<Vp> = 0\n");
    point(4, 4, zero);
    CHECK(convert());
    point(2, 2, zero);
    CHECK_REFUSED("lone point (2, 2)");
}

static void electrodes_that_touch_at_one_potential_are_one(void) {
    draw_can(false);
    path(0, conductor("fin", false, 0), "3 2  4 2");
    CHECK_WRITES("\"can\" touches the conductor \"fin\"");
    CHECK(!strstr(converted_text, "V_can"));
}

static void labels_claim_faces_as_in_femm(void) {
    begin_model(true);
    rectangle(0, 1, 1, 2, 2);
    CHECK_REFUSED("has no block label");

    draw_can(true);
    rectangle(0, 1, 1, 2, 2);
    block(1.2, 1.2, substance("first", 2, 0, 0, ""), 0);
    block(1.8, 1.8, substance("second", 3, 0, 0, ""), 0);
    block(9, 9, 1, 0);
    CHECK_WRITES("permeability 3\n");
    CHECK_SAYS(converted_text, "the second holds");
    CHECK_SAYS(converted_text, "(9, 9) is in no closed region");

    draw_can(true); /* within the circle, but outside its chords of 10 degrees */
    path(0, 0, "1 2 a180 3 2 a180 1 2");
    block(2 + 0.999 * cos(0.0873), 2 + 0.999 * sin(0.0873), substance("iron", 5, 0, 0, ""), 0);
    CHECK_WRITES("\n\npermeability 5\n");
}

static int count_of(const char *words) {
    int count = 0;
    for (const char *at = converted_text; (at = strstr(at, words)) != NULL; at++)
        count++;
    return count;
}

static void curves_that_cross_or_touch_make_faces(void) {
    draw_can(true);
    path(0, 0, "1 2 a180 2 2 a180 1 2");
    path(0, 0, "1.5 2 a180 2.5 2 a180 1.5 2");
    path(0, 0, "2.5 2 a180 3.5 2 a180 2.5 2"); /* tangent to the last */
    path(0, 0, "3 1  3 3");
    const int iron = substance("iron", 5, 0, 0, "");
    static const double radii[] = {1.25, 1.75, 2.25, 2.75, 3.25};
    for (int i = 0; i < 5; i++)
        block(radii[i], 2, iron, 0);
    CHECK(convert() && count_of("\nregion") == 5 && count_of("Note") == 0);
}

static void sheets_are_cut_at_their_forks(void) {
    draw_can(false);
    const int grid = conductor("grid", false, 1);
    path(0, grid, "1 1  2 1  2 2  3 2");
    path(0, grid, "2 1.5  3 1.5");
    CHECK(convert() && count_of("\nsheet") == 3 && count_of("\npotential") == 2);
}

static void circuits_of_one_name_stay_apart(void) {
    draw_can(true);
    rectangle(0, 1, 1, 2, 2);
    rectangle(0, 2, 2, 3, 3);
    coil(1.5, 1.5, 1, circuit("New Circuit", true, 1), 10);
    coil(2.5, 2.5, 1, circuit("New Circuit", true, 2), 10);
    CHECK_WRITES("let I_New_Circuit = 1\nlet I_New_Circuit_2 = 2\n");
    CHECK_SAYS(converted_text, "circuit \"New Circuit (circuit 2)\"");
}

static void lua_that_has_no_translation_is_refused(void) {
    static const char *const formulas[] = {"my_angle(r)", "90--r", "2**r", "0)+(1", "5mm", "r<1"};
    for (size_t i = 0; i < sizeof formulas / sizeof *formulas; i++) {
        draw_can(true);
        rectangle(0, 1, 1, 2, 2);
        magnet(1.5, 1.5, substance("magnet", 1, 1e6, 0, ""), 0, formulas[i]);
        CHECK_REFUSED("cannot be translated from Lua");
    }
}

int main(void) {
    RUN(damage_gets_its_line_and_cause);
    RUN(a_file_that_is_cut_off_anywhere_is_refused);
    RUN(other_spellings_give_the_same_file);
    RUN(materials_are_refused_only_where_they_are_used);
    RUN(boundaries_that_cannot_be_solved_are_named);
    RUN(open_boundaries_that_are_set_up_wrongly_are_refused);
    RUN(electrodes_that_cannot_be_solved_are_named);
    RUN(electrodes_that_touch_at_one_potential_are_one);
    RUN(labels_claim_faces_as_in_femm);
    RUN(curves_that_cross_or_touch_make_faces);
    RUN(sheets_are_cut_at_their_forks);
    RUN(circuits_of_one_name_stay_apart);
    RUN(lua_that_has_no_translation_is_refused);
    return finish();
}
