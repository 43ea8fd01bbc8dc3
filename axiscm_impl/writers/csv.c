/* The field on a line, a plane or a box of points, as comma-separated values. */
#include "decimal.h"
#include "stream.h"
#include "units.h"

static axiscm_status axm_csv_check(axiscm_arena *arena, const axiscm_csv *csv) {
    double reach = fabs(csv->origin[0]) + fabs(csv->origin[1]) + fabs(csv->origin[2]);
    for (int d = 0; d < 3; d++) {
        const double span =
            fabs(csv->spans[d][0]) + fabs(csv->spans[d][1]) + fabs(csv->spans[d][2]);
        if (csv->counts[d] < 0 || (csv->counts[d] == 0 && span > 0))
            return AXM_FAIL(
                arena, AXISCM_BAD_INPUT,
                "the table's counts[%d] is %d: give the number of points along spans[%d]", d,
                csv->counts[d], d);
        reach += span * csv->counts[d];
    }
    if (!axm_finite(reach))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the table's origin and spans must be finite");
    if (csv->frame != AXISCM_CARTESIAN && csv->frame != AXISCM_CYLINDRICAL)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the table's frame, %d, is not an axiscm_frame",
                        (int)csv->frame);
    return axm_check_units(arena, &csv->units);
}

static void axm_csv_column(axm_stream *out, const axiscm_csv *csv, const char *prefix,
                           const char *name, const char *unit) {
    axm_stream_format(out, "%s%s", prefix, name);
    if (csv->units.length)
        axm_stream_format(out, " (%s)", unit);
    axm_stream_text(out, ",");
}

static void axm_csv_heading(axm_stream *out, const axiscm_field *field, const axiscm_csv *csv) {
    if (csv->title && *csv->title) {
        axm_stream_text(out, "\"# "); /* so that no spreadsheet takes it for a formula */
        axm_stream_title(out, csv->title, SIZE_MAX, AXM_ESCAPE_CSV);
        axm_stream_text(out, "\"\n");
    }
    static const char names[2][3][6] = {{"x", "y", "z"}, {"r", "theta", "z"}};
    for (int i = 0; i < 3; i++)
        axm_csv_column(out, csv, "", names[csv->frame][i],
                       csv->frame == AXISCM_CYLINDRICAL && i == 1 ? "rad" : csv->units.length);
    for (int i = 0; i < 3; i++)
        axm_csv_column(out, csv, "u_", names[csv->frame][i], axm_field_unit(field));
    if (axiscm_field_report(field)->has_potential)
        axm_csv_column(out, csv, "", "potential", "V");
    axm_stream_text(out, "status\n");
}

static void axm_csv_cells(axm_stream *out, const double *values, int count, int exist) {
    for (int i = 0; i < count; i++) {
        char text[AXM_DECIMAL_SIZE] = "";
        if (exist && axm_finite(values[i]))
            axm_decimal(values[i], text);
        axm_stream_format(out, "%s,", text);
    }
}

static void axm_csv_row(axm_stream *out, const axiscm_field *field, const axiscm_csv *csv,
                        const double point[3]) {
    double x[3] = {point[0], point[1], point[2]}, u[3], potential = 0;
    axiscm_status status;
    if (csv->frame == AXISCM_CYLINDRICAL) {
        x[0] = point[0] * cos(point[1]);
        x[1] = point[0] * sin(point[1]);
        status = axiscm_eval_cylindrical(field, point, u);
    } else {
        status = axiscm_eval(field, x, u);
    }
    const int inside = status == AXISCM_OK || status == AXISCM_SINGULAR;
    axm_csv_cells(out, point, 3, 1);
    axm_csv_cells(out, u, 3, status == AXISCM_OK);
    if (axiscm_field_report(field)->has_potential) {
        const int exists = inside && axm_eval_volts(field, &csv->units, x, &potential) == AXISCM_OK;
        axm_csv_cells(out, &potential, 1, exists);
    }
    if (inside)
        axm_stream_text(out, status == AXISCM_OK ? "ok\n" : "singular\n");
    else
        axm_stream_text(out, "outside\n");
}

/* Multiplying before dividing gives 0.3 where three steps of 0.1 would not. */
static void axm_csv_point(const axiscm_csv *csv, const int index[3], double point[3]) {
    axm_copy(point, csv->origin, 3);
    for (int d = 0; d < 3; d++)
        for (int i = 0; i < 3 && index[d] > 0; i++)
            point[i] += csv->spans[d][i] * index[d] / (csv->counts[d] - 1);
}

/* Steps to the next point, or returns 0 after the last. */
static int axm_csv_advance(const axiscm_csv *csv, int index[3]) {
    for (int d = 0; d < 3; d++) {
        if (++index[d] < csv->counts[d])
            return 1;
        index[d] = 0;
    }
    return 0;
}

static axiscm_status axm_csv_write(axiscm_arena *arena, const axiscm_field *field,
                                   const axiscm_csv *csv, const axiscm_sink *sink) {
    if (!field || !csv)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the %s is NULL", field ? "table" : "field");
    axm_stream out;
    AXM_TRY(axm_csv_check(arena, csv));
    AXM_TRY(axm_stream_open(arena, sink, &out));
    axm_csv_heading(&out, field, csv);
    int index[3] = {0, 0, 0};
    do {
        double point[3];
        axm_csv_point(csv, index, point);
        axm_csv_row(&out, field, csv, point);
    } while (!out.failed && axm_csv_advance(csv, index));
    return axm_stream_close(arena, &out);
}

axiscm_status axiscm_write_csv(axiscm_arena *arena, const axiscm_field *field,
                               const axiscm_csv *csv, const axiscm_sink *sink) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_csv_write(arena, field, csv, sink));
}
