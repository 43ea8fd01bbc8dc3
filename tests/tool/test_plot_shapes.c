/* The picture kit on arcs, sheets, materials and open space, and its sketches. */
#include "examples/plot/figure.h"
#include "examples/plot/panel.h"
#include "tests/support/check.h"

enum { SIZE = 300 };

static unsigned char memory[32 << 20];
static axiscm_arena arena;

static const double unit_ball[] = {AXISCM_CIRCLE(0, 0, 1)};

static const axiscm_field *solved(const axiscm_problem *problem) {
    axiscm_field *field = NULL;
    arena = axiscm_arena_make(memory, sizeof memory);
    CHECK(axiscm_solve(&arena, problem, &field) == AXISCM_OK);
    return field;
}

static int open_plane(plane *p, canvas *c, const plot_panel *panel) {
    if (plane_make(p, panel, SIZE, SIZE))
        return 0;
    p->area = (box){0, 0, p->width, p->height};
    return canvas_make(c, p->width, p->height);
}

/* Whether all strokes are within a pen's width of the unit circle, and go all the way round it. */
static int strokes_make_unit_circle(const canvas *c, const plane *p, double width) {
    const double scale = p->width / (p->high[0] - p->low[0]);
    int count = 0, strays = 0;
    for (int i = 0; i < p->width * p->height; i++) {
        const int row = i / p->width;
        const spot at = plane_spot(p, i % p->width, row);
        count += c->stencil[i] > 0;
        strays += c->stencil[i] && scale * fabs(hypot(at.r, at.x[2]) - 1) > width / 2 + 0.6;
    }
    return strays == 0 && count > 2 * PLOT_PI * scale * width;
}

static void a_ball_is_round_and_open_space_has_no_wall(void) {
    const axiscm_problem problem = {.space = AXISCM_OPEN,
                                    .holes = &(axiscm_polygon){unit_ball, 2},
                                    .hole_count = 1,
                                    .applied = {0, 0, 1},
                                    .tolerance = 1e-2};
    const plot_panel panel = {.field = solved(&problem), .window = {0, -4, 4, 4}};
    plane p;
    canvas c;
    REQUIRE(open_plane(&p, &c, &panel));
    CHECK_NEAR(p.value[0], 1, 0.02); /* beyond the horizon */
    CHECK(stroke_walls(&c, &p, AXISCM_CONDUCTOR) && strokes_make_unit_circle(&c, &p, 4));
    canvas_free(&c);
    plane_free(&p);
}

/* The first region lies under the second, and has no interface left. */
static void only_true_interfaces_are_outlined(void) {
    const axiscm_region regions[] = {{.polygon = {(double[]){AXISCM_CIRCLE(0, 0, 0.5)}, 2}},
                                     {.polygon = {unit_ball, 2}}};
    const axiscm_material materials[] = {{0, 2, 0}, {1, 4, 0}};
    const axiscm_problem problem = {.space = AXISCM_OPEN,
                                    .regions = regions,
                                    .region_count = 2,
                                    .materials = materials,
                                    .material_count = 2,
                                    .applied = {0, 0, 1},
                                    .tolerance = 1e-2};
    const plot_panel panel = {.field = solved(&problem), .problem = &problem};
    plane p;
    canvas c;
    REQUIRE(open_plane(&p, &c, &panel));
    CHECK(p.high[0] > 1.2 && p.high[0] < 2 && p.low[1] < -1.2 && p.high[1] > 1.2);
    CHECK(stroke_regions(&c, &p, MATERIAL) && strokes_make_unit_circle(&c, &p, 2));
    canvas_free(&c);
    plane_free(&p);
}

static double area_of(const plane *p, int owner) {
    int count = 0;
    for (int i = 0; i < p->width * p->height; i++)
        count += p->owner[i] == owner;
    return count * (p->high[0] - p->low[0]) * (p->high[1] - p->low[1]) / (p->width * p->height);
}

/* Both halves count. The region reaches through the wall, and the ball takes half a disc of it. */
static void a_sketch_fills_what_is_left_of_each_part(void) {
    const axiscm_problem problem = {
        .outline = {(double[]){0, -2, 2, -2, 2, 2, 0, 2}, 4},
        .holes = &(axiscm_polygon){unit_ball, 2},
        .hole_count = 1,
        .regions = &(axiscm_region){.polygon = {(double[]){0, 0, 5, 0, 5, 5, 0, 5}, 4}},
        .region_count = 1};
    const plot_panel panel = {.problem = &problem, .window = {0, -3, 3, 3}};
    plane p;
    REQUIRE(!plane_make(&p, &panel, SIZE, SIZE));
    CHECK_NEAR(area_of(&p, 0), 8 - PLOT_PI / 2, 0.01);
    CHECK_NEAR(area_of(&p, METAL), 20 + PLOT_PI, 0.01);
    plane_free(&p);
}

static int count_pixels(const plot_panel *panel, colour wanted) {
    canvas c;
    int count = 0;
    if (CHECK(!panel_draw(&c, panel, SIZE, SIZE, 12)))
        for (int i = 0; i < c.width * c.height; i++)
            count += c.pixels[i] == wanted;
    canvas_free(&c);
    return count;
}

static void a_refused_polygon_is_drawn_and_marked(void) {
    const double too_round[] = {0, 0, 2, 0, AXISCM_ROUND(5), 2, 2, 0, 2};
    const axiscm_problem problem = {.outline = {too_round, 5}};
    axiscm_field *field = NULL;
    double place[2];
    plane p;
    arena = axiscm_arena_make(memory, sizeof memory);
    REQUIRE(axiscm_solve(&arena, &problem, &field) == AXISCM_BAD_INPUT);
    const plot_panel marked = {.problem = &problem, .refusal = &arena};
    REQUIRE(!plane_make(&p, &marked, SIZE, SIZE));
    CHECK_NEAR(area_of(&p, NO_OWNER), 8, 1e-9);
    CHECK(refused_place(&p, place) && place[0] == 2 && place[1] == 0);
    plane_free(&p);
    CHECK(count_pixels(&marked, ALARM) > 100 &&
          count_pixels(&(plot_panel){.problem = &problem}, ALARM) == 0);
}

int main(void) {
    RUN(a_ball_is_round_and_open_space_has_no_wall);
    RUN(only_true_interfaces_are_outlined);
    RUN(a_sketch_fills_what_is_left_of_each_part);
    RUN(a_refused_polygon_is_drawn_and_marked);
    return finish();
}
