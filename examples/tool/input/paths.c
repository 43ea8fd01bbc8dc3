#include "paths.h"

#include "../../plot/shapes.h"

#include <math.h>
#include <stdlib.h>

/* Enough to find an arc's bulge to 2e-5 of its radius. */
enum { ARC_SAMPLES = 512 };

void extent_take(extent *box, axiscm_curve curve) {
    const int steps = curve.turn == 0 ? 1 : ARC_SAMPLES;
    for (int i = 0; i <= steps; i++) {
        double rz[2] = {i ? curve.segment.r1 : curve.segment.r0,
                        i ? curve.segment.z1 : curve.segment.z0};
        if (i > 0 && i < steps)
            axiscm_curve_point(&curve, (double)i / steps, rz);
        for (int j = 0; j < 2; j++) {
            box->low[j] = fmin(box->low[j], rz[j]);
            box->high[j] = fmax(box->high[j], rz[j]);
        }
    }
}

void polygon_extent(axiscm_polygon polygon, extent *box) {
    shape traced;
    if (shape_trace(&traced, polygon, 0) && traced.is_exact) {
        *box = (extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
        for (int i = 0; i < traced.count; i++)
            extent_take(box, traced.curves[i]);
    }
    free(traced.curves);
}

double polygon_area(axiscm_polygon polygon) {
    shape traced;
    const double area = shape_trace(&traced, polygon, 0) && traced.is_exact ? traced.area : 0;
    free(traced.curves);
    return area;
}
