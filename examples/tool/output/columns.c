#include "columns.h"

#include <math.h>

enum { HEADING_SIZE = 60 };

column column_for(const solution *s, quantity q, double scale) {
    return (column){unit_for(s->units, q, scale), figure_width(s) + 2};
}

void put_heading(column *c, const char *name) {
    char text[HEADING_SIZE];
    const int length =
        snprintf(text, sizeof text, *c->unit.symbol ? "%s (%s)" : "%s%s", name, c->unit.symbol);
    c->width = c->width < length + 2 ? length + 2 : c->width;
    printf("%*s", c->width, text);
}

void put_figure(column c, figure f) {
    char text[FIGURE_SIZE];
    printf(" %*s", c.width - 1, format_figure(text, f, c.unit));
}

void put_amount(const solution *s, const char *before, figure f) {
    const shown_unit unit = unit_for(s->units, f.quantity, f.scale);
    char text[FIGURE_SIZE];
    printf("%s%s%s%s", before, format_figure(text, f, unit), *unit.symbol ? " " : "", unit.symbol);
}

void put_place(double coordinate) {
    printf(" %*.6g", PLACE_WIDTH - 1, coordinate + 0.0);
}

void put_place_heading(const solution *s, const char *name) {
    column place = {{"", 1}, PLACE_WIDTH};
    snprintf(place.unit.symbol, sizeof place.unit.symbol, "%s", quantity_symbol(LENGTH, s->units));
    put_heading(&place, name);
}

void put_row_name(const char *name) {
    fputs(*name ? "  " : "", stdout);
    put_printable(stdout, name);
}

void begin_section(const solution *s, const char *name, const char *coordinates) {
    printf("\n%-9s", name);
    for (; *coordinates; coordinates++)
        put_place_heading(s, (char[]){*coordinates, '\0'});
}

void begin_row(int i) {
    printf("\n  %-7d", i + 1);
}

void print_matrix(const solution *s, const char *title, const char *key, int size,
                  figure (*entry)(const solution *s, int row, int column)) {
    if (size > LARGEST_MATRIX) {
        printf("  --json gives the %s matrix\n", key);
        return;
    }
    const quantity q = entry(s, 0, 0).quantity;
    double largest = 0;
    for (int i = 0; i < size; i++)
        largest = fmax(largest, entry(s, i, i).scale);
    const column c = column_for(s, q, largest);
    if (s->units.length)
        printf("\n%s (%s)", title, c.unit.symbol);
    else
        printf("\n%s / %s", title, q == CAPACITANCE ? "eps0" : "mu0");
    for (int i = 0; i < size; i++) {
        begin_row(i);
        for (int j = 0; j < size; j++)
            put_figure(c, entry(s, i, j));
    }
    putchar('\n');
}
