/* The table, and its sections about places: edges and probes. */
#include "print.h"

#include "../base/real.h"
#include "columns.h"

enum { MOST_EDGES = 10 };

/* ---- Edges */

static bool is_sharpest(const axiscm_report *report, int i) {
    int sharper = 0;
    for (int j = 0; j < report->edge_count && sharper < MOST_EDGES; j++) {
        const double lead = report->edges[i].exponent - report->edges[j].exponent;
        sharper += lead > 0 || (lead == 0 && j < i);
    }
    return sharper < MOST_EDGES;
}

static bool is_among(const axiscm_peak *peaks, int count, int edge) {
    for (int i = 0; i < count; i++)
        if (peaks[i].edge == edge)
            return true;
    return false;
}

/* The table has room for the sharpest edges, and for those that a peak points to. */
static bool is_listed(const solution *s, int i) {
    const int materials = s->file->problem.material_count;
    return is_sharpest(s->report, i) || s->peak.edge == i ||
           is_among(s->conductor_peaks, s->report->conductor_count, i) ||
           is_among(s->material_peaks, materials ? materials + 1 : 0, i);
}

static void print_edge(const solution *s, int i, column c, int angles) {
    const axiscm_edge *const edge = &s->report->edges[i];
    begin_row(i);
    put_place(edge->r);
    put_place(edge->z);
    printf("%9.2f%10.6f", edge->angle * 180 / PI, edge->exponent);
    for (int j = 0; j < angles; j++)
        put_figure(c, figure_of_intensity(s, i, j / 4.0));
    if (edge->wedges > 1)
        printf("  junction of %d wedges", edge->wedges);
}

static void print_edges(const solution *s) {
    static const char *const headings[] = {"K(0)", "K(pi/2)", "K(pi)", "K(3pi/2)"};
    const axiscm_report *const report = s->report;
    const field_quantities *const q = quantities_of(report->kind);
    const int angles = report->mode_count > 1 ? 4 : 1;
    double largest = 0;
    int listed = 0;
    for (int i = 0; i < report->edge_count; i++) {
        if (is_listed(s, i)) {
            largest = fmax(largest, figure_of_intensity(s, i, 0).scale);
            listed++;
        }
    }
    const column c = column_for(s, q->field, largest);
    begin_section(s, "Edge", "rz");
    printf("%9s%10s", "degrees", "exponent");
    for (int j = 0; j < angles; j++)
        printf("%*s", c.width, angles > 1 ? headings[j] : "K");
    for (int i = 0; i < report->edge_count; i++)
        if (is_listed(s, i))
            print_edge(s, i, c, angles);
    if (s->units.length)
        printf("\n  at d %s from an edge, |%s| tends to |K| d^(exponent - 1) %s", s->units.length,
               q->symbol, c.unit.symbol);
    if (listed < report->edge_count)
        printf("\n  these are the sharpest; --json gives all %d", report->edge_count);
    putchar('\n');
}

/* ---- Probes */

static void print_probe(const solution *s, int i, column field, column potential) {
    const reading *const at = &s->readings[i];
    begin_row(i);
    for (int j = 0; j < 3; j++)
        put_place(at->x[j]);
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

static void print_probes_in_matter(const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    double largest = 0;
    for (int i = 0; i < s->reading_count; i++)
        largest = fmax(largest, figure_of_d_or_h(s, i, 0).scale);
    column c = column_for(s, q->partner, largest);
    begin_section(s, "Probe", "");
    printf("%*s%*s", PLACE_WIDTH, "material", 2 * PLACE_WIDTH, q->constant);
    for (int j = 0; j < 3; j++)
        put_heading(&c, (char[]){*q->partner_symbol, "xyz"[j], '\0'});
    for (int i = 0; i < s->reading_count; i++) {
        const int material = s->readings[i].material;
        if (s->readings[i].status != AXISCM_OK)
            continue;
        begin_row(i);
        if (material < 0)
            printf("%*s%*d", PLACE_WIDTH, "vacuum", 2 * PLACE_WIDTH, 1);
        else
            printf("%*d%*.10g", PLACE_WIDTH, material + 1, 2 * PLACE_WIDTH,
                   constant_of_material(s, material));
        for (int j = 0; j < 3; j++)
            put_figure(c, figure_of_d_or_h(s, i, j));
        put_row_name(material < 0 ? "" : material_name(s, material));
    }
    putchar('\n');
}

void print_table(const char *path, const solution *s) {
    fputs(s->report->kind == AXISCM_ELECTRIC ? "Electric field of " : "Magnetic field of ", stdout);
    put_printable(stdout, path);
    fputs("\n\n", stdout);
    print_summary(s);
    print_conductors(s);
    print_coils(s);
    print_peaks(s);
    print_forces(s);
    if (s->report->edge_count)
        print_edges(s);
    if (s->reading_count)
        print_probes(s);
    if (s->reading_count && solution_has_matter(s))
        print_probes_in_matter(s);
}
