/* The table's sections about the parts of a device: conductors, coils, peaks and forces. */
#include "columns.h"

#include "../base/real.h"

enum { PART_WIDTH = 16 };

/* ---- Conductors */

static column column_over(const solution *s, int count, figure (*of)(const solution *s, int i)) {
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, of(s, i).scale);
    return column_for(s, of(s, 0).quantity, largest);
}

static void print_conductor_rows(const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    const int count = s->report->conductor_count;
    column drive = column_for(s, q->drive, figure_of_drive(s, 0).scale);
    column response = column_for(s, q->response, figure_of_response(s, 0).scale);
    column far =
        reaches_infinity(s) ? column_over(s, count, figure_of_capacitance_to_infinity) : drive;
    begin_section(s, q->conductor, "rz");
    put_heading(&drive, quantity_name(q->drive));
    put_heading(&response, quantity_name(q->response));
    if (reaches_infinity(s))
        put_heading(&far, s->units.length ? "C to infinity" : "C to infinity / eps0");
    for (int i = 0; i < count; i++) {
        begin_row(i);
        put_place(s->report->conductors[i].r);
        put_place(s->report->conductors[i].z);
        if (is_nan(solution_drive(s, i)))
            printf("%*s", drive.width, "varies");
        else
            put_figure(drive, figure_of_drive(s, i));
        put_figure(response, figure_of_response(s, i));
        if (reaches_infinity(s))
            put_figure(far, figure_of_capacitance_to_infinity(s, i));
        put_row_name(conductor_name(s, i));
    }
    putchar('\n');
}

void print_conductors(const solution *s) {
    const quantity q = quantities_of(s->report->kind)->matrix;
    if (s->report->conductor_count)
        print_conductor_rows(s);
    if (has_telling_matrix(s))
        print_matrix(s, q == CAPACITANCE ? "Capacitance matrix" : "Inductance matrix",
                     quantity_name(q), s->report->conductor_count, figure_of_matrix);
}

/* ---- Coils */

static figure figure_of_self_inductance(const solution *s, int index) {
    return figure_of_coil_inductance(s, index, index);
}

void print_coils(const solution *s) {
    const int count = winding_count(s);
    if (!count)
        return;
    column turns = {{"", 1}, PLACE_WIDTH};
    column current = column_over(s, count, figure_of_coil_current);
    column flux = column_over(s, count, figure_of_coil_flux);
    column self = column_over(s, count, figure_of_self_inductance);
    begin_section(s, "Coil", "");
    printf("%*s", PLACE_WIDTH, "region");
    put_heading(&turns, "turns");
    put_heading(&current, "current");
    put_heading(&flux, "linked flux");
    put_heading(&self, s->units.length ? "inductance" : "inductance / mu0");
    for (int i = 0; i < count; i++) {
        const winding *const w = winding_at(s, i);
        begin_row(i);
        printf("%*d", PLACE_WIDTH, w->region + 1);
        put_figure(turns, (figure){NUMBER, w->turns != 0 ? w->turns : NAN, 0, 0});
        put_figure(current, figure_of_coil_current(s, i));
        put_figure(flux, figure_of_coil_flux(s, i));
        put_figure(self, figure_of_self_inductance(s, i));
        put_row_name(w->name);
    }
    putchar('\n');
    if (count > 1)
        print_matrix(s, "Inductance matrix of the coils", "coil_inductance", count,
                     figure_of_coil_inductance);
}

/* ---- Peaks */

/* A number of 0 is left out. */
static void begin_part(const char *kind, int number) {
    char text[40];
    snprintf(text, sizeof text, number ? "%s %d" : "%s", kind, number);
    printf("\n  %-*s", PART_WIDTH - 2, text);
}

typedef struct peak_row {
    const char *kind, *name;
    int number;
    axiscm_peak peak;
} peak_row;

/* The conductors, the materials and the vacuum. A magnetic field's walls come first, as most of
 * them belong to no circuit. */
static int peak_row_count(const solution *s) {
    const int materials = s->file->problem.material_count;
    return 1 + s->report->conductor_count + (materials ? materials + 1 : 0);
}

static peak_row peak_row_at(const solution *s, int i) {
    const bool electric = s->report->kind == AXISCM_ELECTRIC;
    const int material = i - 1 - s->report->conductor_count;
    if (i == 0)
        return (peak_row){"all walls", "", 0, electric ? (axiscm_peak){.value = NAN} : s->peak};
    if (material < 0)
        return (peak_row){electric ? "conductor" : "circuit", conductor_name(s, i - 1), i,
                          s->conductor_peaks[i - 1]};
    if (material < s->file->problem.material_count)
        return (peak_row){"material", material_name(s, material), material + 1,
                          s->material_peaks[material]};
    return (peak_row){"vacuum", "", 0, s->material_peaks[material]};
}

/* A maximum is flat, so its place has only about half the digits of its value. */
static double blurred(const solution *s, double coordinate) {
    const double step = pow(10, floor(log10(solution_length(s))) - 4);
    return round(coordinate / step) * step;
}

static void print_peak(const solution *s, peak_row row, column c) {
    const axiscm_peak peak = row.peak;
    begin_part(row.kind, row.number);
    put_figure(c, figure_of_peak(s, peak));
    put_place(peak.edge < 0 ? blurred(s, peak.r) : peak.r);
    put_place(peak.edge < 0 ? blurred(s, peak.z) : peak.z);
    if (s->report->mode_count > 1)
        printf("%13.1f", fmod(round(peak.theta * 1800 / PI) + 3600, 3600) / 10);
    put_row_name(row.name);
    if (peak.edge >= 0)
        printf("  (see K of edge %d)", peak.edge + 1);
}

void print_peaks(const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    double largest = -1;
    for (int i = 0; i < peak_row_count(s); i++)
        if (!is_nan(peak_row_at(s, i).peak.value))
            largest = fmax(largest, figure_of_peak(s, peak_row_at(s, i).peak).scale);
    if (largest <= 0)
        return;
    column c = column_for(s, q->field, largest);
    printf("\n%-*s", PART_WIDTH, "Peak field");
    put_heading(&c, (char[]){'|', *q->symbol, '|', '\0'});
    put_place_heading(s, "r");
    put_place_heading(s, "z");
    if (s->report->mode_count > 1)
        printf("%13s", "theta (deg)");
    for (int i = 0; i < peak_row_count(s); i++)
        if (!is_nan(peak_row_at(s, i).peak.value))
            print_peak(s, peak_row_at(s, i), c);
    putchar('\n');
}

/* ---- Forces */

void print_forces(const solution *s) {
    if (!body_count(s))
        return;
    const bool electric = s->report->kind == AXISCM_ELECTRIC;
    const double scale = force_scale(s);
    column c = column_for(s, quantities_of(s->report->kind)->force, scale);
    printf("\n%-*s", PART_WIDTH, "Force");
    for (int j = 0; j < 3; j++)
        put_heading(&c, (char[]){'F', "xyz"[j], '\0'});
    for (int i = 0; i < body_count(s); i++) {
        const int region = i - s->report->conductor_count;
        if (region < 0)
            begin_part(electric ? "conductor" : "circuit", i + 1);
        else
            begin_part("region", region + 1);
        for (int j = 0; j < 3; j++)
            put_figure(c, figure_of_force(s, i, j, scale));
        put_row_name(region < 0 ? conductor_name(s, i) : region_name(s, region));
    }
    putchar('\n');
}
