/* The lines at the head of the table. */
#include "columns.h"

#include "../base/real.h"

#include <math.h>

static void put_count(const char *before, int count, const char *thing) {
    printf("%s%d %s%s", before, count, thing, count == 1 ? "" : "s");
}

static void put_any(int count, const char *thing) {
    if (count)
        put_count(", ", count, thing);
}

static void print_space(const solution *s) {
    const axiscm_space space = s->report->space;
    const char *const unit = quantity_symbol(LENGTH, s->units);
    if (space == AXISCM_ENCLOSED)
        printf("; volume %.6g%s%s%s\n", s->report->volume, *unit ? " " : "", unit,
               *unit ? "^3" : "");
    else if (space == AXISCM_OPEN)
        printf("; open space\n");
    else
        printf("; open above a %s plane\n",
               space == AXISCM_ABOVE_CONDUCTOR ? "conducting" : "symmetry");
}

static void print_geometry(const solution *s) {
    const axiscm_report *const report = s->report;
    int walls[AXISCM_HORIZON + 1] = {0};
    int tips = 0, junctions = 0;
    for (int i = 0; i < report->side_count; i++)
        walls[report->sides[i].wall]++;
    for (int i = 0; i < report->edge_count; i++) {
        junctions += report->edges[i].wedges > 1;
        tips += report->edges[i].wedges <= 1 && report->edges[i].r == 0;
    }
    put_count("Geometry   ", report->side_count - walls[AXISCM_HORIZON], "side");
    put_any(walls[AXISCM_SYMMETRY], "symmetry wall");
    put_any(report->conductor_count, report->kind == AXISCM_ELECTRIC ? "conductor" : "circuit");
    put_any(s->file->problem.material_count, "material");
    put_any(s->file->problem.magnet_count, "magnet");
    put_count(", ", report->edge_count - tips - junctions, "singular edge");
    put_any(tips, "singular tip");
    put_any(junctions, "junction");
    print_space(s);
}

static void print_accuracy(const solution *s) {
    if (s->report->estimate >= 0)
        printf("Accuracy   estimated error %.1e", s->report->estimate);
    else
        printf("Accuracy   the error is not known");
    if (s->status != AXISCM_OK)
        printf(", NOT SOLVED to the tolerance");
    if (s->report->residual >= 0)
        printf("; residual %.1e", s->report->residual * length_scale(0.5, s->units));
    if (s->report->residual >= 0 && s->units.length)
        printf(s->report->kind == AXISCM_ELECTRIC ? " V/m^0.5" : " T m^0.5");
    putchar('\n');
}

static void print_check(const cross_check *check) {
    if (check->tolerance > 0)
        printf("Check      a solve to %.1e ", check->tolerance);
    else
        printf("Check      the %s method ", method_name(check->method));
    if (check->status != AXISCM_OK)
        printf("FAILED%s", check->points ? ", and its best field " : "");
    if (check->points)
        printf("differs by up to %.1e at %d points", check->difference, check->points);
    else if (check->status == AXISCM_OK)
        printf("has no point to compare");
    if (check->points && check->status == AXISCM_OK && !is_nan(check->allowed))
        printf(", %s the %.1e allowed", cross_check_disagrees(check) ? "BEYOND" : "within",
               check->allowed);
    putchar('\n');
}

void print_summary(const solution *s) {
    const axiscm_report *const report = s->report;
    char changes[400];
    describe_overrides(changes, sizeof changes, &s->file->names);
    if (*changes)
        printf("With       %s\n", changes);
    print_geometry(s);
    printf("Method     %s\n", method_name(report->method));
    put_count("Mesh       ", report->mesh.triangle_count, "triangle");
    printf(" of order %d%s; %d unknowns in the largest mode\n", report->order,
           s->fixed_mesh ? ", fixed" : "", report->unknowns);
    if (report->mode_count > 1)
        printf("Modes      0 to %d\n", report->mode_count - 1);
    else
        printf("Modes      0 only\n");
    print_accuracy(s);
    if (s->check.method)
        print_check(&s->check);
    put_amount(s, "Field      rms ", figure_of_rms(s));
    if (is_finite(report->energy))
        put_amount(s, ", energy ", figure_of_energy(s));
    else
        printf(", energy infinite");
    printf("\nCost       %.3g s", s->seconds);
    put_count(", ", report->solves, "solve");
    const double mebibytes = (double)s->arena.peak / (1 << 20);
    printf(", %.*g MiB\n", mebibytes < 999 ? 3 : 6, mebibytes < 999 ? mebibytes : round(mebibytes));
}
