#include "print.h"

#include "../base/real.h"

enum { MOST_EDGES = 10, LARGEST_MATRIX = 6, PLACE_WIDTH = 10 };

/* How a column of results is written: with the digits that the estimate supports, and one more. */
typedef struct column {
    int width, decimals;
    bool fixed;
} column;

static column column_for(const solution *s, double scale) {
    const int digits = (int)fmin(fmax(2 - floor(log10(s->report->estimate)), 5), 13);
    const int exponent = scale > 0 && is_finite(scale) ? (int)floor(log10(scale)) : 0;
    const bool fixed = exponent >= -2 && exponent < 5;
    const int decimals = fixed ? digits - 1 - exponent : digits - 2;
    return (column){digits + 7, decimals, fixed};
}

static void put_value(column c, double value) {
    if (!c.fixed)
        printf(" %*.*e", c.width - 1, c.decimals, value + 0.0);
    else
        printf(" %*.*f", c.width - 1, c.decimals,
               fabs(value) < 0.5 * pow(10, -c.decimals) ? 0 : value);
}

static void put_heading(column c, const char *name) {
    printf("%*s", c.width, name);
}

static void put_place(double coordinate) {
    printf(" %*.6g", PLACE_WIDTH - 1, coordinate + 0.0);
}

static void begin_section(const char *name, const char *first, const char *second) {
    printf("\n%-9s%*s%*s", name, PLACE_WIDTH, first, PLACE_WIDTH, second);
}

static void begin_row(int i, double first, double second) {
    printf("\n  %-7d", i + 1);
    put_place(first);
    put_place(second);
}

static void put_count(const char *before, int count, const char *thing) {
    printf("%s%d %s%s", before, count, thing, count == 1 ? "" : "s");
}

static void print_geometry(const axiscm_report *report) {
    int symmetry_walls = 0;
    int tips = 0;
    for (int i = 0; i < report->side_count; i++)
        symmetry_walls += report->sides[i].wall == AXISCM_SYMMETRY;
    for (int i = 0; i < report->edge_count; i++)
        tips += report->edges[i].r == 0;
    put_count("Geometry   ", report->side_count, "side");
    if (symmetry_walls)
        put_count(", ", symmetry_walls, "symmetry wall");
    if (report->conductor_count)
        put_count(", ", report->conductor_count,
                  report->kind == AXISCM_ELECTRIC ? "conductor" : "circuit");
    put_count(", ", report->edge_count - tips, "singular edge");
    if (tips)
        put_count(", ", tips, "singular tip");
    printf("; volume %.6g\n", report->volume);
}

static void print_summary(const solution *s) {
    const axiscm_report *const report = s->report;
    print_geometry(report);
    printf("Method     %s\n", method_name(report->method));
    put_count("Mesh       ", report->mesh.triangle_count, "triangle");
    printf(" of order %d%s; %d unknowns in the largest mode\n", report->order,
           s->fixed_mesh ? ", fixed" : "", report->unknowns);
    if (report->mode_count > 1)
        printf("Modes      0 to %d\n", report->mode_count - 1);
    else
        printf("Modes      0 only\n");
    printf("Accuracy   estimated error %.1e%s; residual %.1e\n", report->estimate,
           s->status == AXISCM_OK ? "" : ", NOT SOLVED to the tolerance", report->residual);
    printf("Field      rms %.6g, energy %.6g\n", report->rms, report->energy);
    printf("Cost       %.3g s", s->seconds);
    put_count(", ", report->solves, "solve");
    printf(", %.3g MiB\n", (double)s->arena.peak / (1 << 20));
}

/* What drives a conductor (potential or current), and its response (charge or flux). */
static double drive(const axiscm_conductor *c) {
    return c->potential + c->current;
}

static double response(const axiscm_conductor *c) {
    return c->charge + c->flux;
}

static void print_conductors(const solution *s) {
    const axiscm_report *const report = s->report;
    const bool electric = report->kind == AXISCM_ELECTRIC;
    double drives = 0;
    double responses = 0;
    for (int i = 0; i < report->conductor_count; i++) {
        drives = fmax(drives, fabs(drive(&report->conductors[i])));
        responses = fmax(responses, fabs(response(&report->conductors[i])));
    }
    const column left = column_for(s, drives);
    const column right = column_for(s, responses);
    begin_section(electric ? "Conductor" : "Circuit", "r", "z");
    put_heading(left, electric ? "potential" : "current");
    put_heading(right, electric ? "charge" : "flux");
    for (int i = 0; i < report->conductor_count; i++) {
        const axiscm_conductor *const c = &report->conductors[i];
        begin_row(i, c->r, c->z);
        if (solution_potential_varies(s, i))
            put_heading(left, "varies");
        else
            put_value(left, drive(c));
        put_value(right, response(c));
    }
    putchar('\n');
}

static void print_matrix(const solution *s, const char *name, const double *matrix) {
    const int n = s->report->conductor_count;
    if (n > LARGEST_MATRIX) {
        printf("  --json gives the %s\n", name);
        return;
    }
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fmax(largest, matrix[i * n + i]);
    const column c = column_for(s, largest);
    printf("\n%s", name);
    for (int i = 0; i < n; i++) {
        printf("\n  %-7d", i + 1);
        for (int j = 0; j < n; j++)
            put_value(c, matrix[i * n + j]);
    }
    putchar('\n');
}

/* Whether edge i is among the sharpest, for which the table has room. */
static bool is_listed(const axiscm_report *report, int i) {
    int sharper = 0;
    for (int j = 0; j < report->edge_count && sharper < MOST_EDGES; j++) {
        const double lead = report->edges[i].exponent - report->edges[j].exponent;
        sharper += lead > 0 || (lead == 0 && j < i);
    }
    return sharper < MOST_EDGES;
}

static void print_edges(const solution *s) {
    static const char *const headings[] = {"K(0)", "K(pi/2)", "K(pi)", "K(3pi/2)"};
    const axiscm_report *const report = s->report;
    const int angles = report->mode_count > 1 ? 4 : 1;
    begin_section("Edge", "r", "z");
    printf("%9s%10s", "degrees", "exponent");
    for (int j = 0; j < angles; j++)
        printf("%11s", angles > 1 ? headings[j] : "K");
    for (int i = 0; i < report->edge_count; i++) {
        const axiscm_edge *const edge = &report->edges[i];
        if (!is_listed(report, i))
            continue;
        begin_row(i, edge->r, edge->z);
        printf("%9.2f%10.6f", edge->angle * 180 / PI, edge->exponent);
        for (int j = 0; j < angles; j++)
            printf(" %10.4g", solution_intensity(s, i, j / 4.0));
    }
    if (report->edge_count > MOST_EDGES)
        printf("\n  these are the sharpest; --json gives all %d", report->edge_count);
    putchar('\n');
}

static void print_probes(const solution *s) {
    static const char *const headings[2][3] = {{"Ex", "Ey", "Ez"}, {"Bx", "By", "Bz"}};
    double largest_potential = 0;
    for (int i = 0; i < s->reading_count; i++)
        largest_potential = fmax(largest_potential, fabs(s->readings[i].potential));
    const column field = column_for(s, s->report->rms);
    const column potential = column_for(s, largest_potential);
    begin_section("Probe", "x", "y");
    printf("%*s", PLACE_WIDTH, "z");
    for (int j = 0; j < 3; j++)
        put_heading(field, headings[s->report->kind][j]);
    if (s->report->has_potential)
        put_heading(potential, "potential");
    for (int i = 0; i < s->reading_count; i++) {
        const reading *const at = &s->readings[i];
        begin_row(i, at->x[0], at->x[1]);
        put_place(at->x[2]);
        if (at->status != AXISCM_OK)
            printf("%*s", 3 * field.width,
                   at->status == AXISCM_SINGULAR ? "infinite: on an edge" : "outside the domain");
        for (int j = 0; j < 3 && at->status == AXISCM_OK; j++)
            put_value(field, at->u[j]);
        if (!is_nan(at->potential))
            put_value(potential, at->potential);
    }
    putchar('\n');
}

void print_table(const char *path, const solution *s) {
    const axiscm_report *const report = s->report;
    fputs(report->kind == AXISCM_ELECTRIC ? "Electric field of " : "Magnetic field of ", stdout);
    put_printable(stdout, path);
    fputs("\n\n", stdout);
    print_summary(s);
    if (report->conductor_count)
        print_conductors(s);
    if (report->capacitance && report->conductor_count > 1)
        print_matrix(s, "Capacitance matrix / eps0", report->capacitance);
    if (report->inductance && report->conductor_count)
        print_matrix(s, "Inductance matrix / mu0", report->inductance);
    if (report->edge_count)
        print_edges(s);
    if (s->reading_count)
        print_probes(s);
}
