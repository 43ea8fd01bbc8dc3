#include "device_draft.h"

#include "polygons.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>

static double three_digits(double value) {
    char text[32];
    snprintf(text, sizeof text, "%.3g", value);
    return strtod(text, NULL);
}

bool chance(draft *d, double probability) {
    return uniform(&d->seed) < probability;
}

int one_of(draft *d, int count) {
    return (int)between(&d->seed, 0, count);
}

double ordinary(draft *d, double low, double high) {
    return three_digits(between(&d->seed, low, high));
}

double log_uniform(draft *d, double low, double high) {
    return three_digits(low * pow(high / low, uniform(&d->seed)));
}

double slender(draft *d) {
    return log_uniform(d, d->thinnest, 0.3);
}

double amount(draft *d, int power) {
    const double sign = chance(d, 0.5) ? 1 : -1;
    return three_digits(sign * log_uniform(d, 0.3, 3) * d->strength * pow(d->scale, power));
}

/* The generator is linear, so consecutive seeds would give related devices. */
static uint64_t scrambled(int number) {
    uint64_t bits = (uint64_t)number + 1;
    for (int round = 0; round < 3; round++) {
        bits *= 0x9e3779b97f4a7c15u;
        bits ^= bits >> 31;
    }
    return bits;
}

void start_draft(draft *d, int number, double thinnest, device *made) {
    *d = (draft){.made = made, .seed = scrambled(number), .thinnest = thinnest};
    d->kind = chance(d, 0.55) ? AXISCM_ELECTRIC : AXISCM_MAGNETIC;
    d->scale = log_uniform(d, 1e-3, 1e3);
    d->offset = chance(d, 0.25) ? 0 : ordinary(d, -5 * d->scale, 5 * d->scale);
    d->strength = log_uniform(d, 1e-3, 1e6);
    d->height = ordinary(d, 1, 2.5);
    d->room.r0 = ordinary(d, 0.65, 0.75);
    d->room.r1 = chance(d, 0.3) ? 1 : ordinary(d, 0.85, 0.95);
    d->room.z0 = ordinary(d, 0.1, 0.4 * d->height);
    d->room.z1 = ordinary(d, 0.6 * d->height, d->height - 0.1);
}

static void append(device *made, const char *text) {
    const size_t used = strlen(made->text), size = strlen(text) + 1;
    assert(used + size <= sizeof made->text);
    memcpy(made->text + used, text, size);
}

void write_text(draft *d, const char *format, ...) {
    char text[512], radial[64], axial[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    snprintf(radial, sizeof radial, "(r/%g)", d->scale);
    snprintf(axial, sizeof axial, "((z%+g)/%g)", 0 - d->offset, d->scale);
    for (const char *c = text; *c; c++) {
        if (*c == 'R' || *c == 'Z')
            append(d->made, *c == 'R' ? radial : axial);
        else
            append(d->made, (const char[]){*c, 0});
    }
}

void write_point(draft *d, const char *word, double r, double z) {
    write_text(d, "%s %.15g %.15g ", word, d->scale * r, d->offset + d->scale * z);
}

static void write_polygon(draft *d, const char *word, const double *rz, int count) {
    for (int i = 0; i < count; i++, rz += 2)
        write_point(d, i == 0 ? word : "", rz[0], rz[1]);
    write_text(d, "\n");
}

void add_polygon(draft *d, const double *rz, int count) {
    const int first = d->side_count;
    assert(first + count <= MOST_DRAFT_SIDES);
    write_polygon(d, first == 0 ? "outline" : "hole", rz, count);
    for (int i = 0; i < count; i++) {
        const int previous = (i + count - 1) % count, next = (i + 1) % count;
        const double *from = rz + 2 * i, *to = rz + 2 * next;
        const axiscm_wall wall = from[0] == 0 && to[0] == 0 ? AXISCM_AXIS : AXISCM_CONDUCTOR;
        d->sides[d->side_count++] =
            (draft_side){{from[0], from[1], to[0], to[1]}, wall, first + previous, first + next};
    }
    if (first == 0)
        d->outline_count = count;
}

void insulate(draft *d, int side) {
    const axiscm_segment s = d->sides[side].at;
    d->sides[side].wall = AXISCM_SYMMETRY;
    write_polygon(d, "symmetry", (const double[]){s.r0, s.z0, s.r1, s.z1}, 2);
}

void add_landmark(draft *d, double r, double z, double length) {
    assert(d->made->landmark_count < MOST_LANDMARKS);
    d->made->landmarks[d->made->landmark_count++] =
        (landmark){d->scale * r, d->offset + d->scale * z, d->scale * length};
}

void add_region(draft *d, rectangle shape) {
    const double rz[] = {shape.r0, shape.z0, shape.r1, shape.z0,
                         shape.r1, shape.z1, shape.r0, shape.z1};
    write_polygon(d, "region", rz, 4);
    for (int i = 0; i < 8; i += 2)
        add_landmark(d, rz[i], rz[i + 1], fmin(shape.r1 - shape.r0, shape.z1 - shape.z0));
    d->has_region = true;
}
