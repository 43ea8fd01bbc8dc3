/* FEMM models for tests, drawn call by call and written out as FEMM would save them. */
#ifndef FEMM_TEXT_H
#define FEMM_TEXT_H

#include "examples/tool/femm/femm.h"
#include "tests/support/check.h"

#include <stdarg.h>
#include <stdlib.h>

enum { POINT_PROPS, BOUNDARIES, MATERIALS, CIRCUITS, POINTS, SEGMENTS, ARCS, HOLES, LABELS, PARTS };
enum { EXTERIOR = 1, DEFAULT = 2 };

static struct {
    bool magnetic;
    char header[200];
    char part[PARTS][4000];
    int count[PARTS];
} draft;

static char model_text[PARTS * 4000 + 1000];

static inline void append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);
static inline void append(char *text, size_t size, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(text + strlen(text), size - strlen(text), format, values);
    va_end(values);
}

/* Adds an item to a part, and gives its number from 1. */
#define ADD(which, ...)                                                                            \
    (append(draft.part[which], sizeof draft.part[which], __VA_ARGS__), ++draft.count[which])

/* `keys` is such as "<c0> = 1\n". */
static inline int group(int which, const char *word, const char *name, const char *keys) {
    return ADD(which, "<Begin%s>\n<%sName> = \"%s\"\n%s<End%s>\n", word, word, name, keys, word);
}

static inline int boundary(const char *name, int type, const char *key, double value) {
    char keys[200] = "";
    append(keys, sizeof keys, "<BdryType> = %d\n<%s> = %.17g\n%s", type, key, value,
           draft.magnetic || strcmp(key, "Vs") == 0 ? "" : "<Vs> = 99\n");
    return group(BOUNDARIES, "Bdry", name, keys);
}

static inline int dielectric(const char *name, double permittivity, double charge_density) {
    char keys[200] = "";
    append(keys, sizeof keys, "<ex> = %.17g\n<ey> = %.17g\n<qv> = %.17g\n", permittivity,
           permittivity, charge_density);
    return group(MATERIALS, "Block", name, keys);
}

static inline int substance(const char *name, double mu, double h_c, double j, const char *more) {
    char keys[300] = "";
    append(keys, sizeof keys, "<Mu_x> = %.17g\n<Mu_y> = %.17g\n<H_c> = %.17g\n<J_re> = %.17g\n%s",
           mu, mu, h_c, j, more);
    return group(MATERIALS, "Block", name, keys);
}

static inline int conductor(const char *name, bool floats, double value) {
    char keys[200] = "";
    append(keys, sizeof keys, "<Vc> = %.17g\n<qc> = %.17g\n<ConductorType> = %d\n",
           floats ? 99 : value, floats ? value : 99, !floats);
    return group(CIRCUITS, "Conductor", name, keys);
}

static inline int circuit(const char *name, bool series, double current) {
    char keys[200] = "";
    append(keys, sizeof keys, "<TotalAmps_re> = %.17g\n<CircuitType> = %d\n", current, series);
    return group(CIRCUITS, "Circuit", name, keys);
}

/* Lengths are in mm, and material 1 is air. */
static inline void begin_model(bool magnetic) {
    memset(&draft, 0, sizeof draft);
    draft.magnetic = magnetic;
    if (magnetic)
        substance("Air", 1, 0, 0, "");
    else
        dielectric("Air", 1, 0);
}

static inline int point(double r, double z, int property) {
    return ADD(POINTS, "%.17g\t%.17g\t%d\t0%s\n", r, z, property, draft.magnetic ? "" : "\t0") - 1;
}

/* A chain such as "0 -1 a180 0 1", where an arc that turns clockwise has a negative angle. */
static inline void path(int with_boundary, int with_conductor, const char *text) {
    char last_column[16] = "";
    double degrees = 0;
    if (!draft.magnetic)
        append(last_column, sizeof last_column, "\t%d", with_conductor);
    for (int from = -1; *text;) {
        char *end = NULL;
        const double r = strtod(text, &end), z = strtod(end, &end);
        const int to = point(r, z, 0);
        if (from >= 0 && degrees == 0)
            (void)ADD(SEGMENTS, "%d\t%d\t-1\t%d\t0\t0%s\n", from, to, with_boundary, last_column);
        else if (from >= 0)
            (void)ADD(ARCS, "%d\t%d\t%.17g\t10\t%d\t0\t0%s\n", degrees > 0 ? from : to,
                      degrees > 0 ? to : from, fabs(degrees), with_boundary, last_column);
        end += strspn(end, " ");
        degrees = *end == 'a' ? strtod(end + 1, &end) : 0;
        text = end;
        from = to;
    }
}

static inline void ball(int with_boundary, int with_conductor, double z, double radius) {
    char text[100] = "";
    append(text, sizeof text, "0 %.17g a180 0 %.17g", z - radius, z + radius);
    path(with_boundary, with_conductor, text);
}

static inline void rectangle(int with_boundary, double r0, double z0, double r1, double z1) {
    char text[300] = "";
    append(text, sizeof text, "%g %g %g %g %g %g %g %g %g %g", r0, z0, r1, z0, r1, z1, r0, z1, r0,
           z0);
    path(with_boundary, 0, text);
}

static inline void hole(double r, double z) {
    (void)ADD(HOLES, "%g\t%g\t0\n", r, z);
}

static inline void block(double r, double z, int material, int flags) {
    (void)ADD(LABELS, "%g\t%g\t%d\t-1\t%s\t%d\n", r, z, material,
              draft.magnetic ? "0\t0\t0\t1" : "0", flags);
}

static inline void coil(double r, double z, int material, int in_circuit, int turns) {
    (void)ADD(LABELS, "%g\t%g\t%d\t-1\t%d\t0\t0\t%d\t0\n", r, z, material, in_circuit, turns);
}

static inline void magnet(double r, double z, int material, double degrees, const char *formula) {
    (void)ADD(LABELS, "%g\t%g\t%d\t-1\t0\t%g\t0\t1\t0\t\"%s\"\n", r, z, material, degrees, formula);
}

/* A sphere of radius 10 about the origin, and its disc of radius 2 about z = 20. */
static inline void kelvin_boundary(void) {
    const int joint = boundary("joint", draft.magnetic ? 4 : 3, "c0", 0);
    append(draft.header, sizeof draft.header, "[extZo] = 20\n[extRo] = 2\n[extRi] = 10\n");
    ball(joint, 0, 0, 10);
    ball(joint, 0, 20, 2);
    path(0, 0, "0 -10  0 10");
    path(0, 0, "0 18  0 22");
    block(1, 20, 1, EXTERIOR);
}

static inline const char *written_model(void) {
    const char *const headings[PARTS] = {
        "PointProps",     "BdryProps",
        "BlockProps",     draft.magnetic ? "CircuitProps" : "ConductorProps",
        "NumPoints",      "NumSegments",
        "NumArcSegments", "NumHoles",
        "NumBlockLabels"};
    snprintf(model_text, sizeof model_text,
             "[Format] = %s\n[LengthUnits] = millimeters\n[ProblemType] = axisymmetric\n%s",
             draft.magnetic ? "4.0" : "1", draft.header);
    for (int i = 0; i < PARTS; i++)
        append(model_text, sizeof model_text, "[%s] = %d\n%s", headings[i], draft.count[i],
               draft.part[i]);
    return model_text;
}

static char converted_text[20000];
static fault why;

/* Leaves the problem file in converted_text, or the refusal in `why`. */
static inline bool convert_bytes(const char *bytes, size_t size) {
    femm_problem converted;
    why = (fault){0};
    const bool fine = femm_convert(&converted, (span){bytes, bytes + size}, &why);
    snprintf(converted_text, sizeof converted_text, "%.*s", fine ? converted.text.count : 0,
             fine ? (const char *)converted.text.items : "");
    femm_free(&converted);
    return fine;
}

static inline bool convert(void) {
    const char *const text = written_model();
    return convert_bytes(text, strlen(text));
}

#endif
