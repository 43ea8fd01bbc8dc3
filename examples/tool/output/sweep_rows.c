#include "sweep_rows.h"

#include "../base/real.h"
#include "figure.h"
#include "json_writer.h"

#include <stdarg.h>

enum { NAME_SIZE = 48, MOST_SHOWN = 7, LEAST_WIDTH = 11 };

typedef struct column {
    char name[NAME_SIZE];
    char bare_unit[UNIT_SIZE]; /* in the CSV file */
    quantity quantity;
    double scale; /* the largest of its figures' */
    bool chief;   /* the table shows it, if there is room */
} column;

typedef struct row {
    list figures; /* by column; those after its end are absent */
    const char *status;
    double estimate;
} row;

static column *column_at(const sweep_rows *all, int i) {
    return (column *)all->columns.items + i;
}

static row *row_at(const sweep_rows *all, int i) {
    return (row *)all->rows.items + i;
}

static figure figure_at(const row *r, int i) {
    return i < r->figures.count ? ((const figure *)r->figures.items)[i] : (figure){.value = NAN};
}

/* ---- Gathering */

/* The search starts where the next column nearly always is. */
static int find_column(sweep_rows *all, const column *wanted, int start) {
    for (int i = 0; i < all->columns.count; i++)
        if (strcmp(column_at(all, (start + i) % all->columns.count)->name, wanted->name) == 0)
            return (start + i) % all->columns.count;
    return list_append(&all->columns, wanted, sizeof *wanted) ? all->columns.count - 1 : -1;
}

static void add(sweep_rows *all, figure f, bool chief, const char *format, ...) PRINTF_LIKE(4);

/* Adds a figure to the last row, in the column of this name. */
static void add(sweep_rows *all, figure f, bool chief, const char *format, ...) {
    list *const figures = &row_at(all, all->rows.count - 1)->figures;
    column wanted = {.quantity = f.quantity};
    va_list values;
    va_start(values, format);
    vsnprintf(wanted.name, sizeof wanted.name, format, values);
    va_end(values);
    snprintf(wanted.bare_unit, UNIT_SIZE, "%s", quantity_symbol(f.quantity, all->units));

    const int i = all->out_of_memory ? -1 : find_column(all, &wanted, figures->count);
    all->out_of_memory = i < 0;
    while (figures->count <= i && !all->out_of_memory)
        all->out_of_memory = !list_append(figures, &(figure){.value = NAN}, sizeof f);
    if (all->out_of_memory)
        return;
    ((figure *)figures->items)[i] = f;
    column_at(all, i)->scale = fmax(column_at(all, i)->scale, f.scale);
    column_at(all, i)->chief |= chief;
}

/* The reader is after the conductors that are not at ground; if none is, after all but the can. */
static bool is_chief(const solution *s, int conductor) {
    if (s->report->kind == AXISCM_MAGNETIC ||
        (reaches_infinity(s) && s->report->conductor_count == 1))
        return true;
    if (figure_of_energy(s).value == 0 || !s->file->problem.electrode_count)
        return conductor > 0 || reaches_infinity(s);
    return solution_floats(s, conductor) || solution_drive(s, conductor) != 0;
}

static void add_matrix(sweep_rows *all, const solution *s) {
    const int n = has_telling_matrix(s) ? s->report->conductor_count : 0;
    const char *const name = quantity_name(quantities_of(s->report->kind)->matrix);
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            add(all, figure_of_matrix(s, i, j), is_chief(s, i) && is_chief(s, j), "%s_%d_%d", name,
                i + 1, j + 1);
}

static void add_conductors(sweep_rows *all, const solution *s) {
    const field_quantities *const q = quantities_of(s->report->kind);
    for (int i = 0; i < s->report->conductor_count; i++) {
        const bool floats = solution_floats(s, i);
        add(all, figure_of_drive(s, i), floats, "%s_%d", quantity_name(q->drive), i + 1);
        add(all, figure_of_response(s, i), !floats && is_chief(s, i), "%s_%d",
            quantity_name(q->response), i + 1);
    }
}

static void add_coils(sweep_rows *all, const solution *s) {
    for (int i = 0; i < winding_count(s); i++)
        for (int j = i; j < winding_count(s); j++)
            add(all, figure_of_coil_inductance(s, i, j), true, "coil_inductance_%d_%d", i + 1,
                j + 1);
}

static void add_forces(sweep_rows *all, const solution *s) {
    const double scale = force_scale(s);
    for (int i = 0; i < body_count(s); i++) {
        const int region = i - s->report->conductor_count;
        for (int j = 0; j < 3; j++) {
            const figure f = figure_of_force(s, i, j, scale);
            add(all, f, fabs(f.value) > 10 * f.error * scale, "%s_%d_F%c",
                region < 0 ? "conductor" : "region", region < 0 ? i + 1 : region + 1, "xyz"[j]);
        }
    }
}

/* The highest field on metal is where an insulation fails; in a magnet it is seldom of interest. */
static void add_highest_peak(sweep_rows *all, const solution *s) {
    if (!is_nan(s->peak.value))
        add(all, figure_of_peak(s, s->peak),
            s->report->kind == AXISCM_ELECTRIC && is_finite(s->peak.value), "peak");
}

static void add_details(sweep_rows *all, const solution *s) {
    const int materials = s->file->problem.material_count;
    for (int i = 0; i < winding_count(s); i++)
        add(all, figure_of_coil_flux(s, i), true, "coil_flux_%d", i + 1);
    for (int i = 0; i < s->report->conductor_count; i++) {
        if (reaches_infinity(s))
            add(all, figure_of_capacitance_to_infinity(s, i), false, "capacitance_%d_infinity",
                i + 1);
        add(all, figure_of_peak(s, s->conductor_peaks[i]), false, "conductor_%d_peak", i + 1);
    }
    for (int i = 0; i < materials; i++)
        add(all, figure_of_peak(s, s->material_peaks[i]), is_finite(s->material_peaks[i].value),
            "material_%d_peak", i + 1);
    if (materials)
        add(all, figure_of_peak(s, s->material_peaks[materials]),
            is_finite(s->material_peaks[materials].value), "vacuum_peak");
}

static void add_probes(sweep_rows *all, const solution *s) {
    static const char *const components[] = {"x", "y", "z", ""};
    for (int i = 0; i < s->reading_count; i++) {
        for (int j = 0; j < 4; j++)
            add(all, figure_of_field(s, i, j), j == 3, "probe_%d_%s%s", i + 1,
                quantities_of(s->report->kind)->symbol, components[j]);
        if (s->report->has_potential)
            add(all, figure_of_potential(s, i), false, "probe_%d_potential", i + 1);
        for (int j = 0; j < 3 && solution_has_matter(s); j++)
            add(all, figure_of_d_or_h(s, i, j), false, "probe_%d_%s%s", i + 1,
                quantities_of(s->report->kind)->partner_symbol, components[j]);
    }
}

static const char *status_of(const solution *s) {
    return s->status == AXISCM_OK && cross_check_disagrees(&s->check) ? "differs"
                                                                      : status_word(s->status);
}

void sweep_rows_add(sweep_rows *all, const parameter *swept, const solution *s) {
    const double estimate = s->field && s->report->estimate >= 0 ? s->report->estimate : NAN;
    column first = {.chief = true};
    const figure value = {.value = scope_bare_value(&s->file->names, swept, first.bare_unit)};
    all->units = s->units;
    /* The first column goes by the name "", so that no result can be taken for it. */
    all->out_of_memory =
        all->out_of_memory || find_column(all, &first, 0) < 0 ||
        !list_append(&all->rows, &(row){.status = status_of(s), .estimate = estimate}, sizeof(row));
    if (all->out_of_memory)
        return;
    snprintf(all->name, sizeof all->name, "%s", swept->name);
    add(all, value, true, "%s", "");
    if (!s->field)
        return;
    add(all, figure_of_energy(s), is_finite(s->report->energy), "energy");
    add_matrix(all, s);
    add_coils(all, s);
    add_highest_peak(all, s);
    add_forces(all, s);
    add_probes(all, s);
    add_conductors(all, s);
    add_details(all, s);
    if (s->check.points)
        add(all, (figure){NUMBER, s->check.difference, s->check.difference, 1}, true,
            "cross_check");
}

void sweep_rows_free(sweep_rows *all) {
    for (int i = 0; i < all->rows.count; i++)
        free(row_at(all, i)->figures.items);
    free(all->rows.items);
    free(all->columns.items);
}

static const char *name_of(const sweep_rows *all, int i) {
    return i ? column_at(all, i)->name : all->name;
}

/* ---- The table */

typedef struct shown_column {
    int index, width;
    shown_unit unit;
} shown_column;

static shown_column show(const sweep_rows *all, int index) {
    const column *const c = column_at(all, index);
    shown_column shown = {index, 0, unit_for(all->units, c->quantity, c->scale)};
    if (index == 0)
        snprintf(shown.unit.symbol, sizeof shown.unit.symbol, "%.23s", c->bare_unit);
    else if (!all->units.length && (c->quantity == CAPACITANCE || c->quantity == INDUCTANCE))
        snprintf(shown.unit.symbol, sizeof shown.unit.symbol, "/ %s",
                 c->quantity == CAPACITANCE ? "eps0" : "mu0");
    double width = fmax((double)strlen(name_of(all, index)), (double)strlen(shown.unit.symbol));
    for (int i = 0; i < all->rows.count; i++) {
        char text[FIGURE_SIZE];
        format_figure(text, figure_at(row_at(all, i), index), shown.unit);
        width = fmax(width, (double)strlen(text));
    }
    shown.width = (int)fmax(width + 2, LEAST_WIDTH);
    return shown;
}

static void print_row(const row *r, const shown_column *shown, int count) {
    char text[FIGURE_SIZE];
    for (int j = 0; j < count; j++)
        printf("%*s", shown[j].width,
               format_figure(text, figure_at(r, shown[j].index), shown[j].unit));
    snprintf(text, sizeof text, "%.1e", r->estimate);
    printf("%*s  %s\n", LEAST_WIDTH, is_nan(r->estimate) ? "" : text, r->status);
}

void sweep_rows_print(const sweep_rows *all, const char *path) {
    shown_column shown[MOST_SHOWN];
    int count = 0;
    bool has_units = false;
    for (int i = 0; i < all->columns.count && count < MOST_SHOWN; i++)
        if (column_at(all, i)->chief)
            shown[count++] = show(all, i);
    printf("Sweep of %s in ", all->name);
    put_printable(stdout, path);
    fputs("\n\n", stdout);
    for (int j = 0; j < count; j++) {
        printf("%*s", shown[j].width, name_of(all, shown[j].index));
        has_units = has_units || *shown[j].unit.symbol;
    }
    printf("%*s  status\n", LEAST_WIDTH, "estimate");
    for (int j = 0; j < count && has_units; j++)
        printf("%*s%s", shown[j].width, shown[j].unit.symbol, j + 1 < count ? "" : "\n");
    for (int i = 0; i < all->rows.count; i++)
        print_row(row_at(all, i), shown, count);
    if (count < all->columns.count)
        printf("\n--csv gives all %d columns, and --json every result\n", all->columns.count + 2);
}

/* ---- CSV */

static void put_text(plot_file *file, const char *text) {
    plot_file_write(strlen(text), text, file);
}

static void put_cell(plot_file *file, double value) {
    char text[NUMBER_SIZE] = "";
    if (is_finite(value))
        exact_number(text, value);
    put_text(file, text);
    put_text(file, ",");
}

const char *sweep_rows_write_csv(const sweep_rows *all, const char *path) {
    plot_file file;
    const char *const reason = plot_file_open(&file, path);
    if (reason)
        return reason;
    for (int j = 0; j < all->columns.count; j++) {
        char heading[NAME_SIZE + UNIT_SIZE + 8];
        const char *const symbol = column_at(all, j)->bare_unit;
        snprintf(heading, sizeof heading, *symbol ? "%s (%s)," : "%s%s,", name_of(all, j), symbol);
        put_text(&file, heading);
    }
    put_text(&file, "estimate,status\n");
    for (int i = 0; i < all->rows.count; i++) {
        for (int j = 0; j < all->columns.count; j++) {
            const figure f = figure_at(row_at(all, i), j);
            const double value = f.value * quantity_scale(f.quantity, all->units);
            put_cell(&file, f.error == 0 ? tidy(value) : value);
        }
        put_cell(&file, row_at(all, i)->estimate);
        put_text(&file, row_at(all, i)->status);
        put_text(&file, "\n");
    }
    return plot_file_close(&file, 1);
}
