/* VTK and CSV, read back and held to closed forms. tests/writers/read_vtk.py tries other people's
 * readers.
 */
#include "axiscm_impl/api/writers.h"
#include "axiscm_impl/writers/decimal.h"
#include "tests/support/methods.h"

#include <stdlib.h>

static unsigned char memory[64 << 20];
static axiscm_arena arena;
static axiscm_field *can, *hat;

static struct {
    char bytes[16 << 20];
    size_t size;
    int calls, failing_call;
} file;

static int take(size_t count, const void *bytes, void *user) {
    (void)user;
    if (++file.calls == file.failing_call || file.size + count >= sizeof file.bytes)
        return 1;
    memcpy(file.bytes + file.size, bytes, count);
    file.size += count;
    file.bytes[file.size] = '\0';
    return 0;
}

static const axiscm_sink *new_file(void) {
    static const axiscm_sink sink = {take, NULL};
    file.size = 0;
    file.calls = file.failing_call = 0;
    return &sink;
}

/* In the can r < 1, 0 < z < 2, V = (1 - r^2) z (2 - z) (1 + x). */
static double can_truth(const double x[3], double u[3]) {
    const double a = 1 - x[0] * x[0] - x[1] * x[1], b = x[2] * (2 - x[2]), c = 1 + x[0];
    u[0] = b * (2 * x[0] * c - a);
    u[1] = b * 2 * x[1] * c;
    u[2] = a * c * (2 * x[2] - 2);
    return a * b * c;
}

static double can_charge(const double x[3], void *user) {
    (void)user;
    return (4 + 8 * x[0]) * x[2] * (2 - x[2]) + 2 * (1 - x[0] * x[0] - x[1] * x[1]) * (1 + x[0]);
}

static double even_charge(const double x[3], void *user) {
    (void)x;
    (void)user;
    return 1;
}

static void solves_the_fields(void) {
    static const double can_rz[] = {0, 0, 1, 0, 1, 2, 0, 2};
    static const double hat_rz[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0.25, 2, 0, 1.5};
    axiscm_problem problem = {
        .outline = {can_rz, 4}, .source = {.div = can_charge}, .order = 5, .size = 0.7};
    problem.method = tested_method;
    /* The can needs no corner terms, and with them the potential method is not exact. */
    problem.no_complement = tested_method == AXISCM_POTENTIAL_METHOD;
    arena = axiscm_arena_make(memory, sizeof memory);
    CHECK(axiscm_solve(&arena, &problem, &can) == AXISCM_OK);
    problem.outline = (axiscm_polygon){hat_rz, 7};
    problem.source.div = even_charge;
    problem.order = 3;
    problem.no_complement = 0;
    CHECK(axiscm_solve(&arena, &problem, &hat) == AXISCM_OK);
}

/* ---- Numbers */

static void check_decimal(double x) {
    char text[AXM_DECIMAL_SIZE], shorter[40];
    axm_decimal(x, text);
    CHECK(strtod(text, NULL) == x);
    int digits = 0;
    for (int i = (int)strspn(text, "-0."), seen = 0; text[i] && text[i] != 'e'; i++) {
        seen += text[i] != '.';
        digits = text[i] > '0' ? seen : digits;
    }
    snprintf(shorter, sizeof shorter, "%.*e", digits > 1 ? digits - 2 : 0, x);
    CHECK(digits <= 1 || strtod(shorter, NULL) != x);
}

static void numbers_are_shortest_and_exact(void) {
    const double values[] = {0, -0.1, 1500, 1e-4, 1e-5, 1e23, 5e-324, 1e-323, -DBL_MIN, DBL_MAX};
    const char *const texts[] = {"0",
                                 "-0.1",
                                 "1500",
                                 "0.0001",
                                 "1e-5",
                                 "1e23",
                                 "5e-324",
                                 "1e-323",
                                 "-2.2250738585072014e-308",
                                 "1.7976931348623157e308"};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        char text[AXM_DECIMAL_SIZE];
        axm_decimal(values[i], text);
        CHECK(strcmp(text, texts[i]) == 0);
    }
    uint64_t seed = 1;
    for (int e = -1074; e <= 1023; e++) {
        const double special[2] = {ldexp(1, e), pow(10, floor(0.301 * e))};
        for (int i = 0; i < 2; i++) {
            check_decimal(special[i]);
            check_decimal(nextafter(special[i], 0));
            check_decimal(-nextafter(special[i], INFINITY));
            check_decimal(ldexp(1 + uniform(&seed), e));
            check_decimal(uniform(&seed));
        }
    }
}

/* ---- CSV */

static const char *next_line(const char *text) {
    return strchr(text, '\n') + 1;
}

static const char *read_cells(const char *text, double *cells, int count) {
    for (int i = 0; i < count; i++) {
        cells[i] = *text == ',' ? NAN : strtod(text, NULL);
        text = strchr(text, ',') + 1;
    }
    return text;
}

static void csv_grid_holds_the_field(void) {
    const axiscm_csv csv = {.origin = {-0.9, -0.7, 0.1},
                            .spans = {{1.8, 0, 0}, {0, 1.4, 0}, {0, 0, 1.5}},
                            .counts = {5, 3, 4}};
    REQUIRE(axiscm_write_csv(&arena, can, &csv, new_file()) == AXISCM_OK);
    CHECK(strstr(file.bytes, "x,y,z,u_x,u_y,u_z,potential,status\n") == file.bytes);
    const char *line = next_line(file.bytes);
    for (int n = 0; n < 60; n++, line = next_line(line)) {
        const int index[3] = {n % 5, n / 5 % 3, n / 15};
        const double x[3] = {-0.9 + 0.45 * index[0], -0.7 + 0.7 * index[1], 0.1 + 0.5 * index[2]};
        const int inside = hypot(x[0], x[1]) < 1;
        double cells[7], truth[4];
        REQUIRE(*line);
        const char *status = read_cells(line, cells, 7);
        CHECK(strstr(status, inside ? "ok\n" : "outside\n") == status);
        truth[3] = can_truth(x, truth);
        for (int i = 0; i < 3; i++)
            CHECK_NEAR(cells[i], x[i], 1e-15);
        for (int i = 0; i < 4; i++)
            CHECK(inside ? fabs(cells[3 + i] - truth[i]) < 1e-8 : isnan(cells[3 + i]));
    }
    CHECK(!*line);
}

static void csv_follows_a_circle(void) {
    const axiscm_csv csv = {
        .origin = {0.5, 0, 0.3}, .spans = {{0, 6, 0}}, .counts = {7}, .frame = AXISCM_CYLINDRICAL};
    REQUIRE(axiscm_write_csv(&arena, can, &csv, new_file()) == AXISCM_OK);
    CHECK_SAYS(file.bytes, "r,theta,z,u_r,u_theta,u_z,potential,status\n0.5,0,0.3,");
    const char *line = next_line(file.bytes);
    for (int theta = 0; theta < 7; theta++, line = next_line(line)) {
        const double c = cos(theta), s = sin(theta);
        double cells[7], u[3];
        read_cells(line, cells, 7);
        CHECK_NEAR(cells[6], can_truth((double[]){c / 2, s / 2, 0.3}, u), 1e-8);
        CHECK_NEAR(cells[3], c * u[0] + s * u[1], 1e-8);
        CHECK_NEAR(cells[4], c * u[1] - s * u[0], 1e-8);
    }
}

static void csv_marks_an_edge(void) {
    const axiscm_csv csv = {.origin = {1, 0, 1}};
    REQUIRE(axiscm_write_csv(&arena, hat, &csv, new_file()) == AXISCM_OK);
    double cells[7];
    CHECK(strcmp(read_cells(next_line(file.bytes), cells, 7), "singular\n") == 0);
    CHECK(isnan(cells[3]) && isnan(cells[4]) && isnan(cells[5]));
    CHECK_SMALL(cells[6], 0.02);
}

/* ---- VTK */

typedef struct grid {
    int point_count, cell_count;
    const char *points, *cells, *u, *potential;
} grid;

static uint64_t big_endian(const char *bytes, int count) {
    uint64_t value = 0;
    for (int i = 0; i < count; i++)
        value = value << 8 | (unsigned char)bytes[i];
    return value;
}

static void read_doubles(const char *array, int item, int width, double *values) {
    for (int i = 0; i < width; i++) {
        const uint64_t bits = big_endian(array + 8 * (width * item + i), 8);
        memcpy(&values[i], &bits, sizeof bits);
    }
}

static grid read_grid(void) {
    grid g;
    const char *line = strstr(file.bytes, "\nPOINTS ") + 1;
    g.point_count = (int)strtol(line + strlen("POINTS"), NULL, 10);
    g.points = next_line(line);
    line = g.points + 24 * g.point_count + 1;
    g.cell_count = (int)strtol(line + strlen("CELLS"), NULL, 10);
    g.cells = next_line(line);
    line = next_line(g.cells + 20 * g.cell_count + 1) + 4 * g.cell_count + 1;
    g.u = next_line(next_line(line));
    g.potential = next_line(next_line(g.u + 24 * g.point_count + 1));
    CHECK(g.potential + 8 * g.point_count + 1 == file.bytes + file.size);
    return g;
}

static void read_corners(const grid *g, const char *array, int cell, double corners[4][3]) {
    for (int i = 0; i < 4; i++)
        read_doubles(array, (int)big_endian(g->cells + 20 * cell + 4 + 4 * i, 4), 3, corners[i]);
}

static void check_volume(const grid *g, int sectors, double volume) {
    double sum = 0;
    for (int cell = 0; cell < g->cell_count; cell++) {
        double p[4][3], six = 0;
        read_corners(g, g->points, cell, p);
        for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
            six += (p[3][i] - p[0][i]) * ((p[1][j] - p[0][j]) * (p[2][k] - p[0][k]) -
                                          (p[1][k] - p[0][k]) * (p[2][j] - p[0][j]));
        CHECK(six > 0);
        sum += six / 6;
    }
    const double angle = 2 * AXM_PI / sectors;
    CHECK_NEAR(sum, volume * sin(angle) / angle, 1e-10);
}

/* The largest error of linear interpolation at the cells' centres, relative to max(|u|, rms). */
static double interpolation_error(const grid *g) {
    const double rms = axiscm_field_report(can)->rms;
    double worst = 0;
    for (int cell = 0; cell < g->cell_count; cell++) {
        double p[4][3], u[4][3], centre[3], truth[3];
        read_corners(g, g->points, cell, p);
        read_corners(g, g->u, cell, u);
        for (int i = 0; i < 3; i++)
            centre[i] = (p[0][i] + p[1][i] + p[2][i] + p[3][i]) / 4;
        can_truth(centre, truth);
        for (int i = 0; i < 3; i++)
            worst = larger(worst, fabs((u[0][i] + u[1][i] + u[2][i] + u[3][i]) / 4 - truth[i]) /
                                      larger(hypot(hypot(truth[0], truth[1]), truth[2]), rms));
    }
    return worst;
}

static void vtk_holds_the_field(void) {
    REQUIRE(axiscm_write_vtk(&arena, can, &(axiscm_vtk){0}, new_file()) == AXISCM_OK);
    const grid g = read_grid();
    check_volume(&g, 32, 2 * AXM_PI);
    for (int p = 0; p < g.point_count; p++) {
        double x[3], u[3], potential, truth[3];
        read_doubles(g.points, p, 3, x);
        read_doubles(g.u, p, 3, u);
        read_doubles(g.potential, p, 1, &potential);
        CHECK_NEAR(potential, can_truth(x, truth), 1e-8);
        CHECK_SMALL(hypot(hypot(u[0] - truth[0], u[1] - truth[1]), u[2] - truth[2]), 1e-8);
    }
}

/* A parabola's error is 9/8 of that at a side's thirds, and 4/3 of that again inside a triangle.
 * Many sectors keep their own share small. */
static void vtk_meets_its_tolerance(void) {
    for (int i = 0; i < 2; i++) {
        const axiscm_vtk vtk = {.sectors = 80, .tolerance = i ? 0.02 : 0.1};
        REQUIRE(axiscm_write_vtk(&arena, can, &vtk, new_file()) == AXISCM_OK);
        const grid g = read_grid();
        CHECK_SMALL(interpolation_error(&g), 2 * vtk.tolerance);
    }
}

/* On the edge and the tip, the field is stronger than a little way off, but of this world. */
static void vtk_gives_edges_a_value(void) {
    REQUIRE(axiscm_write_vtk(&arena, hat, &(axiscm_vtk){.sectors = 5}, new_file()) == AXISCM_OK);
    const grid g = read_grid();
    check_volume(&g, 5, (5 - 0.25 * 0.25 * 0.5 / 3) * AXM_PI);
    int singular = 0;
    for (int p = 0; p < g.point_count; p++) {
        double x[3], u[3], off[3];
        read_doubles(g.points, p, 3, x);
        read_doubles(g.u, p, 3, u);
        if (axiscm_eval(hat, x, off) == AXISCM_OK)
            continue;
        singular++;
        CHECK(axiscm_eval(hat, (double[]){0.95 * x[0], 0.95 * x[1], x[2] - 0.05}, off) ==
              AXISCM_OK);
        const double ratio = hypot(hypot(u[0], u[1]), u[2]) / hypot(hypot(off[0], off[1]), off[2]);
        CHECK(ratio > 1 && ratio < 1e3);
    }
    CHECK(singular == 5 + 1);
}

/* ---- Titles and failures */

static void titles_stay_text(void) {
    const char *title = "=a,\"b\"\r\n\x7f<c>&é\xff\xc0\x80\xed\xa0\x80\xe2\x82";
    axiscm_vtk vtk = {.title = title, .sectors = 3, .tolerance = 10};
    CHECK(axiscm_write_vtk(&arena, can, &vtk, new_file()) == AXISCM_OK);
    CHECK_SAYS(file.bytes, "\n=a,\"b\"   <c>&é????????\nBINARY\n");
    CHECK(axiscm_write_csv(&arena, can, &(axiscm_csv){.title = title}, new_file()) == AXISCM_OK);
    CHECK_SAYS(file.bytes, "\"# =a,\"\"b\"\"   <c>&é????????\"\nx,");
    vtk.xml = 1;
    CHECK(axiscm_write_vtk(&arena, can, &vtk, new_file()) == AXISCM_OK);
    CHECK_SAYS(file.bytes, "title=\"=a,&#34;b&#34;   &#60;c&#62;&#38;é????????\">");

    char endless[601] = ""; /* the legacy format allows 255 bytes, which would split an é */
    for (int i = 0; i < 600; i++)
        endless[i] = "é"[i % 2];
    CHECK(axiscm_write_vtk(&arena, can,
                           &(axiscm_vtk){.title = endless, .sectors = 3, .tolerance = 10},
                           new_file()) == AXISCM_OK);
    CHECK(strcspn(next_line(file.bytes), "\n") == 254);
}

static void units_are_named_and_give_volts(void) {
    const axiscm_units mm = {"mm", 1e-3};
    const axiscm_csv csv = {.origin = {0, 0, 1}, .units = mm};
    double cells[7];
    REQUIRE(axiscm_write_csv(&arena, can, &csv, new_file()) == AXISCM_OK);
    CHECK_SAYS(file.bytes, "z (mm),u_x (V/m),u_y (V/m),u_z (V/m),potential (V),status\n");
    read_cells(next_line(file.bytes), cells, 7);
    CHECK_NEAR(cells[3], -1, 1e-6);
    CHECK_NEAR(cells[6], 1e-3, 1e-9);
    for (int xml = 0; xml < 2; xml++) {
        const axiscm_vtk vtk = {.title = "A", .xml = xml, .sectors = 3, .units = mm};
        CHECK(axiscm_write_vtk(&arena, can, &vtk, new_file()) == AXISCM_OK);
        CHECK_SAYS(file.bytes, "A (points in mm, u in V/m, potential in V)");
        CHECK_SAYS(file.bytes, "metres_per_mm");
    }
    CHECK(axiscm_write_csv(&arena, can, &(axiscm_csv){.units = {"m,m", 1}}, new_file()) ==
          AXISCM_BAD_INPUT);
    CHECK(axiscm_write_vtk(&arena, can, &(axiscm_vtk){.units = {"mm", 0}}, new_file()) ==
          AXISCM_BAD_INPUT);
}

static axiscm_status write_format(axiscm_arena *scratch, int format, const axiscm_sink *sink) {
    const axiscm_csv csv = {.spans = {{0.3, 0.4, 2}}, .counts = {300}};
    const axiscm_vtk vtk = {.xml = format, .sectors = 4, .tolerance = 0.1};
    return format == 2 ? axiscm_write_csv(scratch, can, &csv, sink)
                       : axiscm_write_vtk(scratch, can, &vtk, sink);
}

static void a_failing_sink_is_not_called_again(void) {
    const size_t used = arena.used;
    for (int format = 0; format < 3; format++) {
        REQUIRE(write_format(&arena, format, new_file()) == AXISCM_OK && file.calls > 2);
        for (int call = file.calls; call >= 1; call--) {
            const axiscm_sink *sink = new_file();
            file.failing_call = call;
            CHECK(write_format(&arena, format, sink) == AXISCM_WRITE_FAILED);
            CHECK(file.calls == call && arena.used == used && *arena.message);
        }
    }
}

static void a_small_arena_fails_before_the_first_byte(void) {
    static unsigned char little[1 << 20];
    for (int format = 0; format < 3; format++) {
        axiscm_status status = AXISCM_NO_MEMORY;
        for (size_t size = 0; size < sizeof little && status != AXISCM_OK; size += 97) {
            axiscm_arena scratch = axiscm_arena_make(little + 1, size);
            status = write_format(&scratch, format, new_file());
            CHECK(scratch.used == 0);
            CHECK(status == AXISCM_OK ||
                  (status == AXISCM_NO_MEMORY && file.calls == 0 && scratch.needed > size));
        }
        CHECK(status == AXISCM_OK);
    }
}

static void check_refused(axiscm_status status, const char *words) {
    CHECK(status == AXISCM_BAD_INPUT && file.calls == 0);
    CHECK_SAYS(arena.message, words);
}

static void bad_input_is_refused_by_name(void) {
    const axiscm_sink *sink = new_file();
    check_refused(axiscm_write_vtk(&arena, NULL, &(axiscm_vtk){0}, sink), "field");
    check_refused(axiscm_write_vtk(&arena, can, &(axiscm_vtk){0}, &(axiscm_sink){0}), "callback");
    check_refused(axiscm_write_vtk(&arena, can, &(axiscm_vtk){.sectors = 2}, sink), "3 sectors");
    check_refused(axiscm_write_vtk(&arena, can, &(axiscm_vtk){.sectors = INT_MAX}, sink), "many");
    check_refused(axiscm_write_vtk(&arena, can, &(axiscm_vtk){.tolerance = NAN}, sink), "NaN");
    check_refused(axiscm_write_vtk(&arena, can, &(axiscm_vtk){.tolerance = -1}, sink), "-1");
    check_refused(axiscm_write_csv(&arena, can, NULL, sink), "table");
    check_refused(axiscm_write_csv(&arena, can, &(axiscm_csv){.counts = {2, -1}}, sink), "[1]");
    check_refused(axiscm_write_csv(&arena, can, &(axiscm_csv){.spans = {{1}}}, sink), "counts[0]");
    check_refused(axiscm_write_csv(&arena, can, &(axiscm_csv){.origin = {NAN}}, sink), "finite");
}

/* The first makes the fields that the others write. */
static void run_tests_of_contents(axiscm_method method) {
    RUN_BY(method, solves_the_fields);
    if (!can || !hat)
        return;
    RUN_BY(method, csv_grid_holds_the_field);
    RUN_BY(method, csv_follows_a_circle);
    RUN_BY(method, csv_marks_an_edge);
    RUN_BY(method, vtk_holds_the_field);
    RUN_BY(method, vtk_meets_its_tolerance);
    RUN_BY(method, vtk_gives_edges_a_value);
    RUN_BY(method, units_are_named_and_give_volts);
}

int main(void) {
    RUN(numbers_are_shortest_and_exact);
    run_tests_of_contents(AXISCM_POTENTIAL_METHOD);
    run_tests_of_contents(AXISCM_FIELD_METHOD);
    if (!can || !hat)
        return finish();
    RUN(titles_stay_text);
    RUN(a_failing_sink_is_not_called_again);
    RUN(a_small_arena_fails_before_the_first_byte);
    RUN(bad_input_is_refused_by_name);
    return finish();
}
