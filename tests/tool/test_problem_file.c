/* The tool's reader of problem files. */
#include "problem_text.h"

#include "examples/tool/base/unicode.h"

#include <stdlib.h>

static void every_electric_line_arrives(void) {
    REQUIRE(parse("hole 1 1  1.5 1  1 1.5\n" CAN "field electric\n"
                  "symmetry 0 0  2 0\n"
                  "potential 1 1  3*2\n"
                  "potential 2 2  2 + x/r\n"
                  "charge 1 1  1e-9 / eps0\n"
                  "particle 0.1 0.2 0.3  -pi\n"
                  "probe 1/2 -1 sqrt(2)\n"
                  "tolerance 1e-6\nmodes 0\norder 3\nsize 0.25\n"));
    const axiscm_problem *const p = &file.problem;
    REQUIRE(p->outline.count == 4 && p->hole_count == 1 && p->holes[0].count == 3);
    REQUIRE(p->symmetry_count == 1 && p->electrode_count == 3 && p->particles.count == 1);
    CHECK(p->kind == AXISCM_ELECTRIC && !p->source.div_points && !p->source.curl_points);
    CHECK(same(p->outline.rz, (double[]){0, 0, 2, 0, 2, 2, 0, 2}, 8));
    CHECK(same(p->holes[0].rz, (double[]){1, 1, 1.5, 1, 1, 1.5}, 6));
    CHECK(p->symmetry->r0 == 0 && p->symmetry->z0 == 0 && p->symmetry->r1 == 2);
    const axiscm_electrode *const e = p->electrodes;
    CHECK(e[0].drive == AXISCM_POTENTIAL && e[0].value == 6 && !e[0].profile);
    REQUIRE(e[1].r == 2 && e[1].z == 2 && e[1].value == 0 && e[1].profile);
    CHECK_NEAR(e[1].profile((double[]){3, 4, 0}, e[1].user), 2.6, 1e-15);
    CHECK(e[2].drive == AXISCM_CHARGE && same(&e[2].value, (double[]){1e-9 / AXISCM_EPS0}, 1));
    CHECK(same(p->particles.x, (double[]){0.1, 0.2, 0.3}, 3));
    CHECK_NEAR(p->particles.charge[0], -acos(-1), 1e-15);
    CHECK(same(file.probes.items.items, (double[]){0.5, -1, sqrt(2)}, 3));
    CHECK(same(file.settings.value, (double[]){1e-6, 0, 3, 0.25}, 4) && file.settings.given[MODES]);
}

static void every_magnetic_line_arrives(void) {
    REQUIRE(parse(CAN "current 1 0.5 mu0*100\naxial_current -2\nfield magnetic\n"
                      "curl_x 1\ncurl_y 2\ncurl_z z\ncurl_r 10\ncurl_theta 100\ncurl_z 1"));
    const axiscm_problem *const p = &file.problem;
    REQUIRE(p->electrode_count == 2 && p->source.curl_points && !p->source.div_points);
    const axiscm_electrode *const e = p->electrodes;
    CHECK(p->kind == AXISCM_MAGNETIC && e[0].drive == AXISCM_CURRENT && e[0].z == 0.5);
    CHECK(same(&e[0].value, (double[]){100 * AXISCM_MU0}, 1));
    CHECK(e[1].drive == AXISCM_AXIAL_CURRENT && e[1].value == -2);
    double f[6];
    p->source.curl_points(2, (double[]){3, 4, 5, 0, 0, 7}, f, p->source.user);
    CHECK(same(f, (double[]){1 + 6 - 80, 2 + 8 + 60, 6, 11, 102, 8}, 6));
}

static void sources_belong_to_the_region_before_them(void) {
    REQUIRE(parse("div 1\ndiv x\nregion 0 0 1 0 1 1\ndiv 10*y\n" CAN
                  "div z\nregion 1 1 2 1 2 2 1 2\ncurl_z 5\n"));
    const axiscm_region *const regions = file.problem.regions;
    REQUIRE(file.problem.region_count == 2);
    CHECK(div_at(&file.problem.source, 2, 3, 4) == 3 && !file.problem.source.curl_points);
    CHECK(div_at(&regions[0].source, 2, 3, 4) == 34 && !regions[0].source.curl_points);
    REQUIRE(regions[1].source.curl_points && !regions[1].source.div_points);
    CHECK(same(regions[1].polygon.rz, (double[]){1, 1, 2, 1, 2, 2, 1, 2}, 8));
    double f[3] = {9, 9, 9};
    regions[1].source.curl_points(1, (double[]){1, 1, 1}, f, regions[1].source.user);
    CHECK(same(f, (double[]){0, 0, 5}, 3));
}

static bool is_the_sample(void) {
    const axiscm_problem *const p = &file.problem;
    return p->kind == AXISCM_MAGNETIC && p->outline.count == 3 && file.probes.items.count == 1 &&
           same(p->outline.rz, (double[]){0, 0, 2, 0, 0, 1}, 6) &&
           same(file.probes.items.items, (double[]){0.5, -1, 2e-3}, 3) &&
           div_at(&p->source, 5, 1, 0) == 3 && line_of(&file.probes, 0) == 4;
}

static const char *const spellings[] = {
    "field magnetic # \xCE\xB8\noutline 0 0  2 0  0 1\ndiv x - 2*y\nprobe 0.5 -1 2e-3\n",
    "field magnetic\r\noutline 0 0  2 0  0 1\r\ndiv x - 2*y\r\nprobe 0.5 -1 2e-3\r\n\x1A",
    "field magnetic #\routline 0 0  2 0  0 1\rdiv x - 2*y\rprobe 0.5 -1 2e-3",
    "\xEF\xBB\xBF FIELD Magnetic\nOutline 0 0  2 0  0 1\nDIV X - 2*Y\nProbe +.5 -1. 2E-3\n",
    "\tfield\tmagnetic\t\noutline\t0\t0\t2\t0\t0\t1\ndiv\tx\t-\t2*y\nprobe\t0.5\t-1\t2e-3\n",
    "field magnetic\noutline 0, 0, 2, 0, 0, 1\ndiv x - 2*y\nprobe 0.5, -1, 2e-3\n",
    "field magnetic\noutline 0,0 2,0 0,1\ndiv x - 2*y\nprobe 0.5,-1,2e-3\n",
    "field,magnetic,,\noutline,0,0,2,0,0,1\ndiv,x - 2*y,,\nprobe,0.5,-1,2e-3,\n,,,\n",
    "field: magnetic\noutline = 0 0; 2 0; 0 1\ndiv=x - 2*y\nprobe 0.5;-1;2e-3\n",
    "field magnetic\noutline (0, 0), (2, 0), (0, 1)\ndiv x - 2*y\nprobe 0.5 -1 2e-3\n",
    "field magnetic\noutline (0,0) (2 0) (1 - 1; 1)\ndiv x - 2*y\nprobe (0.5, 1 - 2, 2e-3)\n",
    "field\xC2\xA0magnetic\noutline 0 0 2 0 0 1\ndiv x \xE2\x88\x92 2*y\nprobe 0.5 -1 2e-3",
    "field magnetic\noutline 0 0 2 0 0 1\ndiv x \xE2\x80\x93 2\xC3\x97y\nprobe 0.5 -1 2e-3",
    "field\xA0magnetic # caf\xE9\x85 x\noutline 0 0 2 0 0 1\ndiv x - 2*y\nprobe 0.5 -1 2e-3\n",
};

static void files_as_people_save_them_read_the_same(void) {
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (!CHECK(parse(spellings[i]) && is_the_sample()))
            printf("spelling %d: %s\n", (int)i, why.cause);
}

static size_t widen(const char *text, int width, bool big_endian, bool marked, char *bytes) {
    const char *const end = text + strlen(text);
    size_t size = 0;
    for (uint32_t code = 0xFEFF; marked || text < end; marked = false) {
        if (!marked) {
            const size_t length = utf8_decode(text, end, &code);
            text += length ? length : 1;
        }
        for (int i = 0; i < width; i++)
            bytes[size++] = (char)(code >> 8 * (big_endian ? width - 1 - i : i));
    }
    return size;
}

static void wide_encodings_read_the_same(void) {
    char bytes[1000];
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        for (int form = 0; form < 6; form++) {
            const size_t size = widen(spellings[i], form < 4 ? 2 : 4, form % 2, form >= 2, bytes);
            CHECK(parse_bytes(bytes, size) && is_the_sample());
            CHECK(!parse_bytes(bytes, size - 1) && strstr(why.cause, "middle of a character"));
        }
    }
    CHECK(!parse_bytes(CAN "div 1\0", sizeof CAN + 5) && why.line == 2);
    CHECK_SAYS(why.cause, "not a text file");
}

static void decimal_commas_are_never_two_numbers(void) {
    static const refusal cases[] = {
        {"outline 0 0  1,5 0  1,5 2  0 2", 1, "\"1,5\" looks like a decimal comma"},
        {"outline 0 0\n1,5 0\n1,5 2\n0 2\nprobe 0.1 0 1", 2, "decimal comma"},
        {"outline 0,0 0,0  1,5 0,0  1,5 2,5  0,0 2,5\ndiv 0.5", 1, "decimal comma"},
        {"outline 0,0; 0,0; 1,5; 0,0; 0,0; 2,5", 1, "decimal comma"},
        {"outline 0, 0, 1,5, 0, 1,5, 2, 0, 2", 1, "decimal comma"},
        {CAN "hole 0,8 0,7  1,2 0,9  1,1 1,3", 2, "decimal comma"},
        {CAN "hole (1 1) (2 1) (2,5 -1)", 2, "decimal comma"},
        {CAN "probe 0,5 1", 2, "decimal comma"},
        {CAN "probe 0,5 0,25 1", 2, "decimal comma"},
        {CAN "probe 0 0 -1,5e-3", 2, "decimal comma"},
        {CAN "particle 0 1 0,5", 2, "decimal comma"},
        {CAN "potential 0,8 1 -1", 2, "decimal comma"},
        {CAN "potential 1 0,5", 2, "decimal comma"},
        {CAN "potential 2 2 1,5", 2, "decimal comma"},
        {CAN "potential 2,05 1", 2, "decimal comma"},
        {CAN "symmetry 0,5 0 1", 2, "decimal comma"},
        {CAN "div 2,5*x", 2, "decimal comma"},
        {CAN "size 0,1", 2, "decimal comma"},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

static void commas_between_whole_numbers_pass_where_they_are_plain(void) {
    CHECK(parse("outline 0,0, 2,0, 2,2, 0,2") && file.problem.outline.count == 4);
    CHECK(parse("outline 0,0 2,0 2,2 0,2\nprobe 0,0,1.5") && file.problem.outline.count == 4);
    CHECK(parse("outline 0,0 2,0 2,2 0,2\nprobe 0,0,1") && file.problem.outline.count == 4);
    CHECK(parse(CAN "symmetry 0,0 2,0") && file.problem.symmetry->r1 == 2);
    CHECK(parse(CAN "potential 2,1 10") && file.problem.electrodes->value == 10);
    CHECK(parse(CAN "potential 2,1,1 + max(0,5)") && file.problem.electrodes->value == 6);
}

static void faults_name_their_line_and_cause(void) {
    static const refusal cases[] = {
        {"", 0, "no \"outline\""},
        {"# only\n\ndiv 1\n", 0, "no \"outline\""},
        {CAN "\n\r\nporbe 0 0 1", 4, "unknown word \"porbe\""},
        {CAN "field acoustic", 2, "unknown field"},
        {CAN "field", 2, "field electric"},
        {CAN "probe 0 0", 2, "missing"},
        {CAN "probe 0 0 1 1", 2, "too many"},
        {CAN "probe 0 0 1 -1", 2, "too many"},
        {CAN "probe 0 0 x", 2, "must be a constant"},
        {CAN "probe 0 0 nan", 2, "unknown name"},
        {CAN "probe 0 0 1\n1 1 1", 3, "only a list of vertices"},
        {CAN "potential 2 2", 2, "missing"},
        {CAN "potential 2 2 10 -5", 2, "too many"},
        {CAN "potential 2 2 x +", 2, "at the end"},
        {CAN "div", 2, "missing"},
        {"outline 0 0  2 0\n  2 2\n  0", 3, "missing"},
        {"outline 0 0  2 0\n  2 two\n  0 2", 2, "unknown name \"two\""},
        {"outline 0 0  2 0", 1, "3 vertices"},
        {CAN CAN, 2, "the first is line 1"},
        {"field electric\n" CAN "field electric", 3, "a second \"field\""},
        {CAN "order 2\norder 3", 3, "the first is line 2"},
        {CAN "order 2.5", 2, "whole number"},
        {CAN "order 17", 2, "from 1 to 16"},
        {CAN "modes -1", 2, "from 0 to 4095"},
        {CAN "size 0", 2, "above 0"},
        {CAN "tolerance 0", 2, "above 0"},
        {CAN "potential 2 2 1\nfield magnetic", 2, "needs \"field electric\""},
        {"field magnetic\n" CAN "charge 2 2 1", 3, "needs \"field electric\""},
        {CAN "current 2 2 1", 2, "needs \"field magnetic\""},
        {CAN "axial_current 1", 2, "needs \"field magnetic\""},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

static void any_point_may_be_in_brackets(void) {
    REQUIRE(parse(CAN "symmetry (0, 0) (2*cos(0), 0.5)\npotential (2,1) 3 + 4\n"
                      "particle (0 0.5 1) 2\nprobe (1 -2) (1 - 3) (4)\nsymmetry 1 2 (3, 4)"));
    const axiscm_problem *const p = &file.problem;
    CHECK(p->symmetry->r0 == 0 && p->symmetry->r1 == 2 && p->symmetry->z1 == 0.5);
    CHECK(p->symmetry[1].z0 == 2 && p->symmetry[1].r1 == 3 && p->symmetry[1].z1 == 4);
    CHECK(p->electrodes->r == 2 && p->electrodes->z == 1 && p->electrodes->value == 7);
    CHECK(same(p->particles.x, (double[]){0, 0.5, 1}, 3) && p->particles.charge[0] == 2);
    CHECK(same(file.probes.items.items, (double[]){-1, -2, 4}, 3));
}

static void pasted_lists_read_the_same(void) {
    static const char *const texts[] = {
        "outline\nr\tz\n0\t0\n2\t0\n0\t1\n",
        "outline R, Z\n0, 0\n2, 0\n0, 1\n",
        "units mm\noutline\n\nradius (mm);height [mm]\n0;0\n2;0\n0;1\n",
        "outline\nr_m z_m\n0 0\nsqrt(4) 0\npi*0 1\n",
        "let R_in = 2\nlet o = 0\noutline\no o\nR_in o\no 1\n",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (!CHECK(parse(texts[i]) && file.problem.outline.count == 3 &&
                   same(file.problem.outline.rz, (double[]){0, 0, 2, 0, 0, 1}, 6)))
            printf("list %d: %s\n", (int)i, why.cause);
}

static void lists_that_mean_something_else_are_refused(void) {
    static const refusal cases[] = {
        {"outline\nz r\n0 0\n2 0\n0 1", 2, "in that order"},
        {"outline\nn r z\n1 0 0\n2 2 0\n3 0 1", 2, "row numbers"},
        {"units m\noutline\n1 0 0\n2 2 0\n3 2 2\n4 0 2", 3, "first column counts the rows"},
        {"outline\n0,0,0\n1,2,0\n2,0,1", 2, "first column counts the rows"},
        {"outline 1. 0 0\n2. 2 0\n3. 2 2", 1, "first column counts the rows"},
        {"outline\nr z\n0 0 1\n2 0 2\n2 2 3\n0 2 4", 2, "last column counts the rows"},
        {"units cm\noutline\nr (mm) z (mm)\n0 0\n2 0\n0 1", 3, "needs the line \"units mm\""},
        {"let R = 1\noutline\nR Z\n0 0\n2 0\n0 1", 3, "neither a vertex"},
        {"outline 0 0\n3 - 1 0\n0 1", 2, "without blanks"},
        {CAN "potential (2, 1, 0) 1", 2, "missing"},
        {CAN "probe (0, 1) 1", 2, "missing"},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

static int blamed(axiscm_input input, int index, int vertex) {
    return problem_file_line(&file, (axiscm_culprit){input, index, vertex});
}

static void culprits_have_lines(void) {
    REQUIRE(parse("div 1\n"
                  "hole 1 1  1.5 1\n"
                  "  1 1.5\n"
                  "outline\n"
                  "  0 0  2 0 # the floor\n"
                  "\n"
                  "  # the lid\n"
                  "  +2 2  -0 2\n"
                  "region 0 0 1 0 1 1\n"
                  "curl_z 1\n"
                  "symmetry 0 0 2 0\n"
                  "potential 1 1 1\n"
                  "potential 1 1 1\n"
                  "particle 0 0 1 1\n"));
    CHECK(file.problem.electrode_count == 2 && file.problem.outline.count == 4);
    CHECK(blamed(AXISCM_INPUT_OUTLINE, -1, -1) == 4 && blamed(AXISCM_INPUT_OUTLINE, -1, 1) == 5);
    CHECK(blamed(AXISCM_INPUT_OUTLINE, 0, 3) == 8 && blamed(AXISCM_INPUT_HOLE, 0, 2) == 3);
    CHECK(blamed(AXISCM_INPUT_DIV, -1, -1) == 1 && blamed(AXISCM_INPUT_CURL, 0, -1) == 10);
    CHECK(blamed(AXISCM_INPUT_CURL, -1, -1) == 10); /* the only curl there is */
    CHECK(blamed(AXISCM_INPUT_REGION, 0, 1) == 9 && blamed(AXISCM_INPUT_SYMMETRY, 0, -1) == 11);
    CHECK(blamed(AXISCM_INPUT_ELECTRODE, 1, -1) == 13 &&
          blamed(AXISCM_INPUT_PARTICLE, 0, -1) == 14);
    CHECK(blamed(AXISCM_INPUT_NONE, -1, -1) == 0 && blamed(AXISCM_INPUT_HOLE, 5, 0) == 0);
}

static void the_limit_on_vertices_is_exact(void) {
    static char text[4 * AXISCM_MAX_VERTICES + 20] = "outline";
    for (int i = 0; i <= AXISCM_MAX_VERTICES; i++)
        memcpy(text + 7 + 4 * i, "\n1 2", 5);
    CHECK(parse_bytes(text, strlen(text) - 4) && file.problem.outline.count == AXISCM_MAX_VERTICES);
    CHECK(!parse(text) && why.line == AXISCM_MAX_VERTICES + 2);
    CHECK_SAYS(why.cause, "over the limit");
}

int main(void) {
    RUN(every_electric_line_arrives);
    RUN(every_magnetic_line_arrives);
    RUN(sources_belong_to_the_region_before_them);
    RUN(files_as_people_save_them_read_the_same);
    RUN(wide_encodings_read_the_same);
    RUN(decimal_commas_are_never_two_numbers);
    RUN(commas_between_whole_numbers_pass_where_they_are_plain);
    RUN(faults_name_their_line_and_cause);
    RUN(any_point_may_be_in_brackets);
    RUN(pasted_lists_read_the_same);
    RUN(lists_that_mean_something_else_are_refused);
    RUN(culprits_have_lines);
    RUN(the_limit_on_vertices_is_exact);
    problem_file_free(&file);
    return finish();
}
