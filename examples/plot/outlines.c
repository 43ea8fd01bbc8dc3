/* Walls, regions, mesh and points, as the plane shows them. */
#include "plane.h"

#include <math.h>

typedef struct line_style {
    double width, dash_period;
} line_style;

static const line_style wall_styles[] = {
    [AXISCM_AXIS] = {1, 22}, [AXISCM_CONDUCTOR] = {4, 0}, [AXISCM_SYMMETRY] = {3, 14}};

static const line_style region_styles[] = {
    [MATERIAL] = {2, 0}, [MAGNET] = {2, 0}, [SOURCE] = {2, 9}};

static pen pen_for(canvas *c, const plane *p, line_style style) {
    return (pen){.canvas = c, .plane = p, .width = style.width, .period = style.dash_period};
}

/* ---- Where a line is to be seen */

static int in_domain(const plane *p, pixel at, pixel normal, double distance) {
    const long i = lround(at.x + distance * normal.x), j = lround(at.y + distance * normal.y);
    if (i < 0 || j < 0 || i >= p->width || j >= p->height)
        return 0;
    return p->value ? !isnan(p->value[j * p->width + i]) : p->owner[j * p->width + i] != METAL;
}

static int borders_domain(const plane *p, pixel at, pixel normal) {
    return in_domain(p, at, normal, -1) || in_domain(p, at, normal, 1);
}

static int is_amid_domain(const plane *p, pixel at, pixel normal) {
    return in_domain(p, at, normal, -2.5) && in_domain(p, at, normal, 2.5);
}

/* The field is asked, as a coating may be far thinner than a pixel. An arc's pieces stray from it,
 * so it is asked a little further off too. */
static int parts_materials(const plane *p, pixel at, pixel normal) {
    static const double distances[] = {1e-3, 0.1};
    for (int n = 0; n < 2; n++) {
        int found[2];
        for (int side = 0; side < 2; side++) {
            const double d = side ? distances[n] : -distances[n];
            const spot s = plane_spot(p, at.x + d * normal.x, at.y + d * normal.y);
            if (axiscm_eval_material(p->panel->field, s.x, &found[side]) != AXISCM_OK)
                return 0;
        }
        if (found[0] != found[1])
            return 1;
    }
    return 0;
}

/* ---- Walls */

/* The axis and the plane of open space run to the picture's edge. */
static int stroke_endless(pen *n, axiscm_wall wall) {
    const plane *p = n->plane;
    const scene *d = &p->scene;
    const double far = fmax(d->floor_from, p->high[0]);
    if (d->space == AXISCM_ENCLOSED || p->panel->across)
        return 0;
    if (wall == AXISCM_AXIS) {
        n->shows = borders_domain;
        return stroke_curve(n, (axiscm_curve){{0, p->low[1], 0, p->high[1]}, 0});
    }
    return d->space ==
               (wall == AXISCM_CONDUCTOR ? AXISCM_ABOVE_CONDUCTOR : AXISCM_ABOVE_SYMMETRY) &&
           stroke_curve(n, (axiscm_curve){{d->floor_from, d->floor, far, d->floor}, 0});
}

static int stroke_sides(pen *n, axiscm_wall wall) {
    const scene *d = &n->plane->scene;
    int count = 0;
    for (int i = 0; i < d->side_count; i++)
        if (d->sides[i].wall == wall)
            count += stroke_curve(n, curve_of(&d->sides[i]));
    return count;
}

int stroke_walls(canvas *c, const plane *p, axiscm_wall wall) {
    pen n = pen_for(c, p, wall_styles[wall]);
    const int count = stroke_sides(&n, wall);
    return count + stroke_endless(&n, wall);
}

void stroke_thin_metal(canvas *c, const plane *p, double width) {
    pen n = pen_for(c, p, (line_style){width, 0});
    n.shows = is_amid_domain;
    stroke_sides(&n, AXISCM_CONDUCTOR);
}

void stroke_wall_sample(canvas *c, pixel from, pixel to, axiscm_wall wall) {
    double travelled = 0;
    canvas_dashes(c, from, to, wall_styles[wall].width, wall_styles[wall].dash_period, &travelled);
}

/* ---- Regions */

int stroke_shape(pen *n, shape s) {
    int count = 0;
    for (const axiscm_curve *at = s.curves; at < s.curves + s.count; at++)
        if (at->segment.r0 != 0 || at->segment.r1 != 0 || at->turn != 0)
            count += stroke_curve(n, *at);
    return count;
}

int stroke_regions(canvas *c, const plane *p, region_role role) {
    const scene *d = &p->scene;
    pen n = pen_for(c, p, region_styles[role]);
    n.shows = role == MATERIAL && p->report ? parts_materials : borders_domain;
    int count = 0;
    for (const part *at = d->parts; at < d->parts + d->part_count; at++)
        if (at->input == AXISCM_INPUT_REGION &&
            region_role_of(p->panel->problem, at->index) == role)
            count += stroke_shape(&n, at->shape);
    return count;
}

void stroke_region_sample(canvas *c, pixel from, pixel to, region_role role) {
    double travelled = 0;
    canvas_dashes(c, from, to, region_styles[role].width, region_styles[role].dash_period,
                  &travelled);
}

/* ---- Mesh and points */

void stroke_mesh(canvas *c, const plane *p) {
    const axiscm_mesh *mesh = &p->report->mesh;
    pen n = pen_for(c, p, (line_style){0.9, 0});
    n.shows = borders_domain; /* the chord of an arc may run through metal */
    for (int t = 0; t < mesh->triangle_count; t++) {
        for (int i = 0; i < 3; i++) {
            const double *a = mesh->rz + 2 * mesh->triangles[3 * t + i];
            const double *b = mesh->rz + 2 * mesh->triangles[3 * t + (i + 1) % 3];
            stroke_curve(&n, (axiscm_curve){{a[0], a[1], b[0], b[1]}, 0});
        }
    }
}

void stroke_points(canvas *c, const plane *p, double width) {
    const plot_panel *panel = p->panel;
    for (size_t i = 0; i < panel->point_count; i++) {
        const double *x = panel->points + 3 * i;
        double s = x[0], t = x[1];
        if (!panel->across) {
            s = x[0] * cos(panel->theta) + x[1] * sin(panel->theta);
            s = fabs(s) >= p->gap ? s - copysign(p->gap, s) : NAN;
            t = x[2];
        }
        if (s >= p->low[0] && s <= p->high[0] && t >= p->low[1] && t <= p->high[1])
            canvas_stroke(c, plane_pixel(p, s, t), plane_pixel(p, s, t), width);
    }
}
