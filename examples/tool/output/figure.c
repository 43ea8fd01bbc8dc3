#include "figure.h"

#include "../base/real.h"
#include "../units/symbols.h"

/* These give two digits, and thirteen. */
static const double coarsest_error = 0.03, finest_error = 1e-12;

/* ---- How far each figure can be trusted */

/* Refinement promises the tolerance and no more. On a fixed mesh there is only the estimate. */
static double field_error(const solution *s) {
    const double estimate = s->report->estimate;
    return s->fixed_mesh && estimate > 0 ? estimate : fmax(estimate, solution_tolerance(s));
}

/* A result of u times length^power. One that should vanish is not printed as its rounding error. */
static figure result(const solution *s, quantity q, double value, double scale, double power) {
    const double error = fmax(field_error(s), finest_error);
    const double noise = error * s->report->rms * pow(solution_length(s), power);
    return (figure){q, value, fmax(scale, error < 1 ? noise : 0), error};
}

figure figure_of_rms(const solution *s) {
    return result(s, quantities_of(s->report->kind)->field, s->report->rms, s->report->rms, 0);
}

figure figure_of_energy(const solution *s) {
    const double energy = s->report->energy;
    return (figure){quantities_of(s->report->kind)->energy, energy, is_finite(energy) ? energy : 0,
                    figure_of_rms(s).error};
}

static double largest(const solution *s, double (*of)(const solution *s, int conductor)) {
    double most = 0;
    for (int i = 0; i < s->report->conductor_count; i++)
        if (is_finite(of(s, i))) /* a plane in an applied field has an infinite charge */
            most = fmax(most, fabs(of(s, i)));
    return most;
}

figure figure_of_drive(const solution *s, int conductor) {
    figure f = result(s, quantities_of(s->report->kind)->drive, solution_drive(s, conductor),
                      largest(s, solution_drive), 1);
    f.error = solution_floats(s, conductor) ? f.error : 0;
    return f;
}

figure figure_of_response(const solution *s, int conductor) {
    return result(s, quantities_of(s->report->kind)->response, solution_response(s, conductor),
                  largest(s, solution_response), 2);
}

/* The estimate is of the field that was driven, and says nothing of the others in a matrix. */
figure figure_of_matrix(const solution *s, int row, int column) {
    const double *const matrix = solution_matrix(s);
    const int n = s->report->conductor_count;
    return (figure){quantities_of(s->report->kind)->matrix, matrix[row * n + column],
                    sqrt(fabs(matrix[row * n + row])) * sqrt(fabs(matrix[column * n + column])),
                    fmax(s->report->estimate, solution_tolerance(s))};
}

figure figure_of_capacitance_to_infinity(const solution *s, int conductor) {
    figure f = figure_of_matrix(s, conductor, conductor);
    f.value = capacitance_to_infinity(s, conductor);
    return f;
}

figure figure_of_coil_current(const solution *s, int index) {
    const double current = winding_at(s, index)->current;
    return (figure){CURRENT, current, is_nan(current) ? 0 : fabs(current), 0};
}

/* A coil that links next to nothing is compared with what all the energy would give it. */
figure figure_of_coil_flux(const solution *s, int index) {
    const double flux = winding_flux(s, index), energy = figure_of_energy(s).scale;
    const double most = sqrt(fabs(2 * energy * winding_inductance(s, index, index)));
    return result(s, FLUX, flux, fmax(fabs(flux), most / 100), 2);
}

figure figure_of_coil_inductance(const solution *s, int row, int column) {
    return (figure){INDUCTANCE, winding_inductance(s, row, column),
                    sqrt(fabs(winding_inductance(s, row, row))) *
                        sqrt(fabs(winding_inductance(s, column, column))),
                    fmax(s->report->estimate, solution_tolerance(s))};
}

figure figure_of_peak(const solution *s, axiscm_peak peak) {
    return result(s, quantities_of(s->report->kind)->field, peak.value,
                  fmax(is_finite(peak.value) ? peak.value : 0, s->report->rms), 0);
}

/* Forces that cancel by symmetry are compared with a small part of the field's stress. */
double force_scale(const solution *s) {
    double most = pow(s->report->rms * solution_length(s), 2) / 100;
    for (int i = 0; i < body_count(s); i++)
        if (is_finite(magnitude(body_force(s, i))))
            most = fmax(most, magnitude(body_force(s, i)));
    return most;
}

figure figure_of_force(const solution *s, int body, int component, double scale) {
    return (figure){quantities_of(s->report->kind)->force, body_force(s, body)[component], scale,
                    figure_of_rms(s).error};
}

figure figure_of_field(const solution *s, int probe, int component) {
    const reading *const at = &s->readings[probe];
    const double value = component < 3 ? at->u[component] : magnitude(at->u);
    figure f =
        result(s, quantities_of(s->report->kind)->field, at->status == AXISCM_OK ? value : NAN,
               fmax(magnitude(at->u), s->report->rms), 0);
    f.error = at->near_particles ? 1 : f.error;
    return f;
}

/* It has the error of u times the constant that turns u into it. */
figure figure_of_d_or_h(const solution *s, int probe, int component) {
    const reading *const at = &s->readings[probe];
    const double m = at->material < 0 ? 1 : constant_of_material(s, at->material);
    figure f = figure_of_field(s, probe, component);
    f.quantity = quantities_of(s->report->kind)->partner;
    f.value = at->d_or_h[component];
    f.scale = fmax(magnitude(at->d_or_h), f.scale * (f.quantity == D_FIELD ? m : 1 / m));
    return f;
}

figure figure_of_potential(const solution *s, int probe) {
    const reading *const at = &s->readings[probe];
    figure f = result(s, POTENTIAL, at->potential,
                      fmax(s->largest_potential, largest(s, solution_drive)), 1);
    f.error = at->near_particles ? 1 : f.error;
    return f;
}

figure figure_of_intensity(const solution *s, int edge, double turn) {
    enum { ANGLES = 16 };
    double most = 0;
    for (int j = 0; j < ANGLES; j++)
        most = fmax(most, fabs(solution_intensity(s, edge, (double)j / ANGLES)));
    return result(s, quantities_of(s->report->kind)->field, solution_intensity(s, edge, turn), most,
                  1 - s->report->edges[edge].exponent);
}

/* ---- Units and digits */

/* E is per unit of the file's length, as a drawing in mm calls for kV/mm. */
shown_unit unit_for(axiscm_units units, quantity q, double scale) {
    shown_unit shown = {"", 1};
    if (!units.length || q == NUMBER)
        return shown;
    const bool per_length = q == E_FIELD;
    double size = 1;
    shown.factor = per_length ? units.metres : quantity_scale(q, units);
    const char *const prefix = unit_prefix_for(scale * shown.factor, &size);
    shown.factor /= size;
    snprintf(shown.symbol, sizeof shown.symbol, "%s%s%s", prefix,
             per_length ? "V/" : quantity_symbol(q, units), per_length ? units.length : "");
    return shown;
}

static double bounded(double error) {
    return fmin(fmax(error, finest_error), coarsest_error);
}

/* The last digit is at the power of ten nearest to the error, so it is out by 3 at most. */
const char *format_figure(char text[FIGURE_SIZE], figure f, shown_unit shown) {
    const double value = f.value * shown.factor + 0.0, scale = f.scale * shown.factor;
    *text = '\0';
    if (is_nan(value))
        return text;
    if (!is_finite(value)) {
        snprintf(text, FIGURE_SIZE, "infinite");
        return text;
    }
    if (f.error == 0 || !(scale > 0) || !is_finite(scale)) {
        snprintf(text, FIGURE_SIZE, "%.10g", value);
        return text;
    }
    const int place = (int)round(log10(bounded(f.error)) + log10(scale));
    const bool vanishes = fabs(value) < 0.5 * pow(10, place);
    if (scale >= 0.01 && (place <= 0 || scale < 1000))
        snprintf(text, FIGURE_SIZE, "%.*f", place < 0 ? -place : 0, vanishes ? 0 : value);
    else if (vanishes)
        snprintf(text, FIGURE_SIZE, "0");
    else
        snprintf(text, FIGURE_SIZE, "%.*e", (int)fmax(floor(log10(fabs(value))) - place, 0), value);
    return text;
}

int figure_width(const solution *s) {
    enum { SIGN_POINT_AND_EXPONENT = 6 };
    return (int)ceil(0.5 - log10(bounded(field_error(s)))) + SIGN_POINT_AND_EXPONENT;
}

void describe_overrides(char *text, size_t size, const scope *names) {
    const parameter *const all = names->parameters.items;
    *text = '\0';
    for (int i = 0; i < names->parameters.count; i++) {
        if (!all[i].overridden)
            continue;
        char symbol[UNIT_SIZE];
        const double value = scope_bare_value(names, &all[i], symbol);
        const size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s = %.10g%s%s", used ? ", " : "", all[i].name, value,
                 *symbol ? " " : "", symbol);
    }
}
