/* The groups from <BeginX> to <EndX>: point properties, boundaries, materials and circuits. */
#include "lines.h"

enum { IN_FEE = 1, IN_FEM = 2, IN_BOTH = 3, NEEDED = 4 };

typedef struct property_key {
    const char *name;
    property_kind kind;
    slot into;
    int traits;
} property_key;

/* Only keys that every version writes are needed. The others are 0 if absent, and LamFill is 1. */
static const property_key keys[] = {
    {"Vp", NODAL, LEVEL, IN_FEE},
    {"qp", NODAL, SOURCE, IN_FEE},
    {"A_re", NODAL, LEVEL, IN_FEM},
    {"I_re", NODAL, SOURCE, IN_FEM},
    {"BdryType", BOUNDARY, TYPE, IN_BOTH | NEEDED},
    {"Vs", BOUNDARY, LEVEL, IN_FEE | NEEDED},
    {"qs", BOUNDARY, SOURCE, IN_FEE},
    {"A_0", BOUNDARY, LEVEL, IN_FEM},
    {"A_1", BOUNDARY, LEVEL_R, IN_FEM},
    {"A_2", BOUNDARY, LEVEL_Z, IN_FEM},
    {"Phi", BOUNDARY, PHASE, IN_FEM},
    {"c0", BOUNDARY, MIXED_C0, IN_BOTH},
    {"c1", BOUNDARY, MIXED_C1, IN_BOTH},
    {"ex", MATERIAL, ALONG_R, IN_FEE | NEEDED},
    {"ey", MATERIAL, ALONG_Z, IN_FEE | NEEDED},
    {"qv", MATERIAL, SOURCE, IN_FEE | NEEDED},
    {"Mu_x", MATERIAL, ALONG_R, IN_FEM | NEEDED},
    {"Mu_y", MATERIAL, ALONG_Z, IN_FEM | NEEDED},
    {"H_c", MATERIAL, COERCIVITY, IN_FEM | NEEDED},
    {"J_re", MATERIAL, SOURCE, IN_FEM | NEEDED},
    {"Sigma", MATERIAL, CONDUCTIVITY, IN_FEM},
    {"LamType", MATERIAL, TYPE, IN_FEM},
    {"LamFill", MATERIAL, FILL, IN_FEM},
    {"BHPoints", MATERIAL, BH_POINTS, IN_FEM},
    {"ConductorType", CIRCUIT, TYPE, IN_FEE | NEEDED},
    {"Vc", CIRCUIT, LEVEL, IN_FEE | NEEDED},
    {"qc", CIRCUIT, SOURCE, IN_FEE | NEEDED},
    {"CircuitType", CIRCUIT, TYPE, IN_FEM | NEEDED},
    {"TotalAmps_re", CIRCUIT, SOURCE, IN_FEM | NEEDED},
};

enum { KEY_COUNT = sizeof keys / sizeof *keys };

/* Of alternating fields and rotating machines. */
static const char *const idle_keys[] = {"A_im",
                                        "I_im",
                                        "c0i",
                                        "c1i",
                                        "Mu_ssd",
                                        "Sigma_ssd",
                                        "J_im",
                                        "d_lam",
                                        "innerangle",
                                        "outerangle",
                                        "Phi_h",
                                        "Phi_hx",
                                        "Phi_hy",
                                        "WireD",
                                        "TotalAmps_im",
                                        "NStrands",
                                        "H_cAngle",
                                        "VoltGradient_re",
                                        "VoltGradient_im",
                                        NULL};

/* FEMM's other two kinds of model have the layout of an electric one. */
static const char *const heat_keys[] = {"Tp", "Tset", "Kx", "Tc", NULL};
static const char *const flow_keys[] = {"vpr", "vsr", "ox", "vcr", NULL};

static bool is_among(span key, const char *const *names) {
    while (*names && !span_spells(key, *names))
        names++;
    return *names != NULL;
}

const char *property_word(const model *m, const property *p) {
    static const char *const words[] = {"point property", "boundary", "material", "circuit"};
    return p->kind == CIRCUIT && !m->magnetic ? "conductor" : words[p->kind];
}

/* Whether a key is the word of the group between these two, as "Begin" and "" give BeginBlock. */
static bool is_tag(const model *m, property_kind kind, span key, const char *before,
                   const char *after) {
    static const char *const words[] = {"Point", "Bdry", "Block", "Circuit"};
    char tag[32];
    snprintf(tag, sizeof tag, "%s%s%s", before,
             kind == CIRCUIT && !m->magnetic ? "Conductor" : words[kind], after);
    return span_spells(key, tag);
}

static bool belongs(const model *m, const property *p, const property_key *key) {
    return key->kind == p->kind && key->traits & (m->magnetic ? IN_FEM : IN_FEE);
}

static bool pass_bh_curve(line_source *in, span value) {
    int count = 0;
    if (!to_count(value, "<BHPoints>", &count, in->why))
        return false;
    for (int i = 0; i < count; i++) {
        const span row = take_line(in);
        if (span_is_empty(row) || *row.begin == '<')
            return refuse(in->why, "the B-H curve ends after %d of its %d points", i, count);
    }
    return true;
}

static bool refuse_key(const line_source *in, const property *p, span key) {
    if (is_among(key, heat_keys) || is_among(key, flow_keys))
        return refuse(in->why, "this is a model of %s flow: only static fields can be solved",
                      is_among(key, heat_keys) ? "heat" : "current");
    return refuse(in->why, "<%.*s> has no place in the %s that begins on line %d", QUOTED(key),
                  property_word(in->model, p), p->line);
}

static bool read_entry(line_source *in, property *p, span key, span value, bool *seen) {
    if (is_tag(in->model, p->kind, key, "", "Name"))
        return to_string(value, "the name", &p->name, in->why);
    for (int i = 0; i < KEY_COUNT; i++) {
        if (!belongs(in->model, p, &keys[i]) || !span_spells(key, keys[i].name))
            continue;
        if (seen[i])
            return refuse(in->why, "a second <%s> in one group", keys[i].name);
        seen[i] = true;
        return to_number(value, keys[i].name, &p->value[keys[i].into], in->why) &&
               (keys[i].into != BH_POINTS || pass_bh_curve(in, value));
    }
    return (in->model->magnetic && is_among(key, idle_keys)) || refuse_key(in, p, key);
}

static bool check_complete(const line_source *in, const property *p, const bool *seen) {
    for (int i = 0; i < KEY_COUNT; i++)
        if (!seen[i] && keys[i].traits & NEEDED && belongs(in->model, p, &keys[i]))
            return refuse(in->why, "the " CITED " has no <%s>", CITE(in->model, p), keys[i].name);
    return true;
}

static bool read_group(line_source *in, property *p) {
    bool seen[KEY_COUNT] = {false};
    for (span key, value;;) {
        const span line = take_line(in);
        if (span_is_empty(line) || may_be_cut_off(in))
            return refuse(in->why, "the file is cut off in the %s that begins on line %d",
                          property_word(in->model, p), p->line);
        if (!split_entry(line, "<>", &key, &value))
            return refuse(in->why, "\"%.*s\" is not of the form <Key> = value", QUOTED(line));
        if (is_tag(in->model, p->kind, key, "End", ""))
            return check_complete(in, p, seen);
        if (!read_entry(in, p, key, value, seen))
            return false;
    }
}

bool read_properties(line_source *in, property_kind kind, int count) {
    const int heading = in->line;
    for (int i = 0; i < count; i++) {
        span key, value;
        const span line = take_line(in);
        property p = {kind, i + 1, in->line, span_of(""), {[FILL] = 1}};
        if (!split_entry(line, "<>", &key, &value) || !is_tag(in->model, kind, key, "Begin", ""))
            return refuse(in->why, "%s %d should begin here, of the %d that line %d announces%s",
                          property_word(in->model, &p), i + 1, count, heading,
                          *in->next ? "" : ": the file is cut off");
        if (!read_group(in, &p))
            return false;
        if (!list_append(&in->model->properties[kind], &p, sizeof p))
            return refuse_memory(in->why);
    }
    return true;
}
