/* Each triangle's regions, against the rectangles that they were drawn from. */
#include "axiscm_impl/space/domain.h"
#include "tests/support/check.h"
#include "tests/support/fields.h"

enum { REGIONS = 60 };

static void each_triangle_lists_the_regions_that_hold_it(void) {
    static const double can[] = {0, -2, 4, -2, 4, 2, 0, 2};
    static double rz[REGIONS][8];
    static axiscm_region regions[REGIONS];
    uint64_t seed = 5;
    for (int i = 0; i < REGIONS; i++) { /* wide and tall by turns, on a grid so that sides meet */
        const double r = floor(16 * uniform(&seed)) / 8, z = floor(16 * uniform(&seed)) / 8 - 2;
        const double far_r = r + (i % 2 ? 0.25 : 2), far_z = z + (i % 2 ? 2 : 0.25);
        memcpy(rz[i], (double[]){r, z, far_r, z, far_r, far_z, r, far_z}, sizeof rz[i]);
        regions[i].polygon = (axiscm_polygon){rz[i], 4};
    }
    const axiscm_problem problem = {
        .outline = {can, 4}, .regions = regions, .region_count = REGIONS};
    axm_domain domain;
    REQUIRE(axm_domain_make(shared_arena(), &problem, &domain) == AXISCM_OK);
    CHECK(domain.regions.first[domain.coarse.triangle_count] > REGIONS);
    for (int t = 0; t < domain.coarse.triangle_count; t++) {
        size_t next = domain.regions.first[t];
        double x[2];
        axm_centroid(&domain.coarse, t, x);
        x[1] += domain.geometry.z_origin;
        for (int i = 0; i < REGIONS; i++)
            if (x[0] > rz[i][0] && x[0] < rz[i][4] && x[1] > rz[i][1] && x[1] < rz[i][5])
                CHECK(domain.regions.regions[next++] == i);
        CHECK(next == domain.regions.first[t + 1]);
    }
}

int main(void) {
    RUN(each_triangle_lists_the_regions_that_hold_it);
    return finish();
}
