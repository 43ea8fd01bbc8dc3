/* Walls, mesh and points, as the plane shows them. */
#include "plane.h"

#include <math.h>

typedef struct line_style {
    double width, dash_period;
} line_style;

static const line_style wall_styles[] = {
    [AXISCM_AXIS] = {1, 22}, [AXISCM_CONDUCTOR] = {4, 0}, [AXISCM_SYMMETRY] = {3, 14}};

static void stroke_circle(canvas *c, const plane *p, double radius, line_style style) {
    enum { STEPS = 240 };
    pixel last = plane_pixel(p, radius, 0);
    double travelled = 0;
    for (int i = 1; i <= STEPS; i++) {
        const double angle = 2 * PLOT_PI * i / STEPS;
        const pixel next = plane_pixel(p, radius * cos(angle), radius * sin(angle));
        canvas_dashes(c, last, next, style.width, style.dash_period, &travelled);
        last = next;
    }
}

/* Strokes where the plane cuts the surface that the segment sweeps, and returns whether it does. */
static int stroke_swept(canvas *c, const plane *p, axiscm_segment segment, line_style style) {
    if (p->panel->across) {
        const double radius = crossing_radius(segment, p->panel->z);
        if (radius > 0)
            stroke_circle(c, p, radius, style);
        return radius > 0;
    }
    for (int sign = p->folded ? -1 : 1; sign <= 1; sign += 2) {
        double travelled = 0;
        canvas_dashes(c, plane_pixel(p, sign * (segment.r0 - p->gap), segment.z0),
                      plane_pixel(p, sign * (segment.r1 - p->gap), segment.z1), style.width,
                      style.dash_period, &travelled);
    }
    return 1;
}

int stroke_walls(canvas *c, const plane *p, axiscm_wall wall) {
    int count = 0;
    for (int i = 0; i < p->side_count; i++)
        if (p->sides[i].wall == wall)
            count += stroke_swept(c, p, p->sides[i].segment, wall_styles[wall]);
    return count;
}

void stroke_wall_sample(canvas *c, pixel from, pixel to, axiscm_wall wall) {
    double travelled = 0;
    canvas_dashes(c, from, to, wall_styles[wall].width, wall_styles[wall].dash_period, &travelled);
}

void stroke_mesh(canvas *c, const plane *p) {
    const axiscm_mesh *mesh = &p->report->mesh;
    for (int t = 0; t < mesh->triangle_count; t++) {
        for (int i = 0; i < 3; i++) {
            const double *a = mesh->rz + 2 * mesh->triangles[3 * t + i];
            const double *b = mesh->rz + 2 * mesh->triangles[3 * t + (i + 1) % 3];
            stroke_swept(c, p, (axiscm_segment){a[0], a[1], b[0], b[1]}, (line_style){0.9, 0});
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
