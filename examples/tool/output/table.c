#include "print.h"

#include "../base/real.h"
#include "figure.h"

enum { MOST_EDGES = 10, LARGEST_MATRIX = 6, PLACE_WIDTH = 10, HEADING_SIZE = 60 };

/* ---- Columns */

typedef struct column {
    shown_unit unit;
    int width;
} column;

static column column_for(const solution *s, quantity q, double scale) {
    return (column){unit_for(s->units, q, scale), figure_width(s) + 2};
}

/* Widens the column to its heading, if need be. */
static void put_heading(column *c, const char *name) {
    char text[HEADING_SIZE];
    const int length =
        snprintf(text, sizeof text, *c->unit.symbol ? "%s (%s)" : "%s%s", name, c->unit.symbol);
    c->width = c->width < length + 2 ? length + 2 : c->width;
    printf("%*s", c->width, text);
}

static void put_figure(column c, figure f) {
    char text[FIGURE_SIZE];
    printf(" %*s", c.width - 1, format_figure(text, f, c.unit));
}

/* A figure in a sentence. */
static void put_amount(const solution *s, const char *before, figure f) {
    const shown_unit unit = unit_for(s->units, f.quantity, f.scale);
    char text[FIGURE_SIZE];
    printf("%s%s%s%s", before, format_figure(text, f, unit), *unit.symbol ? " " : "", unit.symbol);
}

static void put_place(double coordinate) {
    printf(" %*.6g", PLACE_WIDTH - 1, coordinate + 0.0);
}

/* `coordinates` has a letter for each. */
static void begin_section(const solution *s, const char *name, const char *coordinates) {
    column place = {{"", 1}, PLACE_WIDTH};
    snprintf(place.unit.symbol, sizeof place.unit.symbol, "%s", quantity_symbol(LENGTH, s->units));
    printf("\n%-9s", name);
    for (; *coordinates; coordinates++)
        put_heading(&place, (char[]){*coordinates, '\0'});
}

static void begin_row(int i, double first, double second) {
    printf("\n  %-7d", i + 1);
    put_place(first);
    put_place(second);
}

/* ---- The summary */

static void put_count(const char *before, int count, const char *thing) {
    printf("%s%d %s%s", before, count, thing, count == 1 ? "" : "s");
}

static void print_geometry(const solution *s) {
    const axiscm_report *const report = s->report;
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
    printf("; volume %.6g", report->volume);
    if (s->units.length)
        printf(" %s^3", s->units.length);
    putchar('\n');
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

static void print_summary(const solution *s) {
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
    put_amount(s, ", energy ", figure_of_energy(s));
    printf("\nCost       %.3g s", s->seconds);
    put_count(", ", report->solves, "solve");
    printf(", %.3g MiB\n", (double)s->arena.peak / (1 << 20));
}

/* ---- The sections */

static void print_conductors(const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    column left = column_for(s, q->drive, figure_of_drive(s, 0).scale);
    column right = column_for(s, q->response, figure_of_response(s, 0).scale);
    begin_section(s, q->conductor, "rz");
    put_heading(&left, quantity_name(q->drive));
    put_heading(&right, quantity_name(q->response));
    for (int i = 0; i < s->report->conductor_count; i++) {
        begin_row(i, s->report->conductors[i].r, s->report->conductors[i].z);
        if (is_nan(solution_drive(s, i)))
            printf("%*s", left.width, "varies");
        else
            put_figure(left, figure_of_drive(s, i));
        put_figure(right, figure_of_response(s, i));
    }
    putchar('\n');
}

static void print_matrix(const solution *s) {
    const bool electric = s->report->kind == AXISCM_ELECTRIC;
    const quantity q = quantities_of(s->report->kind)->matrix;
    const int n = s->report->conductor_count;
    if (n > LARGEST_MATRIX) {
        printf("  --json gives the %s matrix\n", quantity_name(q));
        return;
    }
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fmax(largest, figure_of_matrix(s, i, i).scale);
    const column c = column_for(s, q, largest);
    printf("\n%s matrix ", electric ? "Capacitance" : "Inductance");
    if (s->units.length)
        printf("(%s)", c.unit.symbol);
    else
        printf("/ %s", electric ? "eps0" : "mu0");
    for (int i = 0; i < n; i++) {
        printf("\n  %-7d", i + 1);
        for (int j = 0; j < n; j++)
            put_figure(c, figure_of_matrix(s, i, j));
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
    const field_quantities *const q = quantities_of(report->kind);
    const int angles = report->mode_count > 1 ? 4 : 1;
    double largest = 0;
    for (int i = 0; i < report->edge_count; i++)
        largest =
            is_listed(report, i) ? fmax(largest, figure_of_intensity(s, i, 0).scale) : largest;
    const column c = column_for(s, q->field, largest);
    begin_section(s, "Edge", "rz");
    printf("%9s%10s", "degrees", "exponent");
    for (int j = 0; j < angles; j++)
        printf("%*s", c.width, angles > 1 ? headings[j] : "K");
    for (int i = 0; i < report->edge_count; i++) {
        const axiscm_edge *const edge = &report->edges[i];
        if (!is_listed(report, i))
            continue;
        begin_row(i, edge->r, edge->z);
        printf("%9.2f%10.6f", edge->angle * 180 / PI, edge->exponent);
        for (int j = 0; j < angles; j++)
            put_figure(c, figure_of_intensity(s, i, j / 4.0));
    }
    if (s->units.length)
        printf("\n  at d %s from an edge, |%s| tends to |K| d^(exponent - 1) %s", s->units.length,
               q->symbol, c.unit.symbol);
    if (report->edge_count > MOST_EDGES)
        printf("\n  these are the sharpest; --json gives all %d", report->edge_count);
    putchar('\n');
}

static void print_probe(const solution *s, int i, column field, column potential) {
    const reading *const at = &s->readings[i];
    begin_row(i, at->x[0], at->x[1]);
    put_place(at->x[2]);
    if (at->status != AXISCM_OK)
        printf("%*s", 3 * field.width,
               at->status == AXISCM_SINGULAR ? "infinite: on an edge" : "outside the domain");
    for (int j = 0; j < 3 && at->status == AXISCM_OK; j++)
        put_figure(field, figure_of_field(s, i, j));
    if (!is_nan(at->potential))
        put_figure(potential, figure_of_potential(s, i));
    if (at->near_particles)
        printf("  outside the tolerance");
}

static void print_probes(const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    double largest = 0;
    for (int i = 0; i < s->reading_count; i++)
        largest = fmax(largest, figure_of_field(s, i, 0).scale);
    column field = column_for(s, q->field, largest);
    column potential = column_for(s, POTENTIAL, figure_of_potential(s, 0).scale);
    begin_section(s, "Probe", "xyz");
    for (int j = 0; j < 3; j++)
        put_heading(&field, (char[]){*q->symbol, "xyz"[j], '\0'});
    if (s->report->has_potential)
        put_heading(&potential, "potential");
    for (int i = 0; i < s->reading_count; i++)
        print_probe(s, i, field, potential);
    putchar('\n');
}

void print_table(const char *path, const solution *s) {
    const axiscm_report *const report = s->report;
    const bool electric = report->kind == AXISCM_ELECTRIC;
    fputs(electric ? "Electric field of " : "Magnetic field of ", stdout);
    put_printable(stdout, path);
    fputs("\n\n", stdout);
    print_summary(s);
    if (report->conductor_count)
        print_conductors(s);
    if (solution_matrix(s) && report->conductor_count > electric) /* a lone can has none */
        print_matrix(s);
    if (report->edge_count)
        print_edges(s);
    if (s->reading_count)
        print_probes(s);
}
