/* The material and the sources of each block, in SI, with its share of a circuit's current. */
#include "device.h"

#include "../base/real.h"

#include "axiscm.h"

enum { PARALLEL, SERIES };
enum { IN_PLANE, ALONG_THE_RADIUS, ALONG_THE_AXIS, FIRST_WIRE }; /* LamType */

static bool is_wire(const property *material) {
    return material->value[TYPE] >= FIRST_WIRE;
}

/* Sheets in the plane get the fill times the permeability, as in FEMM's axisymmetric solver. */
static void laminate(const property *material, double *along_r, double *along_z) {
    const double type = material->value[TYPE], fill = material->value[FILL];
    if (is_wire(material)) {
        *along_r = *along_z = 1;
    } else if (type == IN_PLANE) {
        *along_r *= fill;
        *along_z *= fill;
    } else {
        const double mu = type == ALONG_THE_RADIUS ? *along_r : *along_z;
        const double along = fill * mu + (1 - fill), across = mu / (fill + mu * (1 - fill));
        *along_r = type == ALONG_THE_RADIUS ? along : across;
        *along_z = type == ALONG_THE_RADIUS ? across : along;
    }
}

bool material_constant(const model *m, const property *material, double *constant, fault *why) {
    const char *const word = m->magnetic ? "permeability" : "permittivity";
    const double *const v = material->value;
    double along_r = v[ALONG_R], along_z = v[ALONG_Z];
    if (v[BH_POINTS] > 0)
        return REFUSE_AT(why, material->line,
                         "the " CITED " has a B-H curve: only linear materials can be solved",
                         CITE(m, material));
    if (v[TYPE] < 0 || v[TYPE] != floor(v[TYPE]) ||
        (!is_wire(material) && (v[FILL] <= 0 || v[FILL] > 1)))
        return REFUSE_AT(why, material->line, "the " CITED " has an impossible LamType or LamFill",
                         CITE(m, material));
    laminate(material, &along_r, &along_z);
    if (!(along_r > 0 && along_z > 0))
        return REFUSE_AT(why, material->line, "the " CITED " needs a %s above 0", CITE(m, material),
                         word);
    *constant = along_r;
    return fabs(along_r - along_z) <= 1e-9 * along_r ||
           REFUSE_AT(why, material->line,
                     "the " CITED
                     " is anisotropic%s, with a %s of %g along r and %g along z, which "
                     "cannot be solved",
                     CITE(m, material), v[TYPE] == IN_PLANE ? "" : " by its lamination", word,
                     along_r, along_z);
}

static bool remark_on_material(device *dev, const property *material, double constant) {
    if (is_wire(material))
        return add_remark(dev, material->line,
                          "the " CITED
                          " is wire, solved as an even current: FEMM's energy and flux "
                          "have a small term more, for the field around each strand",
                          CITE(dev->model, material));
    return material->value[TYPE] != IN_PLANE || material->value[FILL] == 1 ||
           add_remark(dev, material->line,
                      "the " CITED
                      " is laminated, and is solved as in FEMM with its fill times its "
                      "permeability, %g",
                      CITE(dev->model, material), constant);
}

static bool fill_block(device *dev, const block_label *label, block *b) {
    const double *const v = label->material->value;
    if (!material_constant(dev->model, label->material, &b->constant, dev->why))
        return false;
    b->even = v[SOURCE] * (dev->model->magnetic ? 1e6 : 1);
    b->remanence = AXISCM_MU0 * b->constant * v[COERCIVITY];
    return remark_on_material(dev, label->material, b->constant);
}

/* ---- Circuits */

static bool is_wound(const block_label *label) {
    return fabs(label->turns) > 1 || is_wire(label->material);
}

static double conductivity(const block_label *label) {
    return is_wound(label) ? 0 : label->material->value[CONDUCTIVITY];
}

/* The integral of the conductivity over r, which has no bound in a block on the axis. */
static bool measure_conductance(const device *dev, int index, double *sum) {
    const drawing *const d = dev->drawing;
    const block_label *const label = (const block_label *)dev->model->labels.items + index;
    for (int s = 0; s < 2 * d->edge_count && conductivity(label) != 0; s++) {
        if (!field_is_left_of(dev, s) || dev->label_of[d->sides[s].face] != index)
            continue;
        if (curve_box(side_curve(d, s)).low.r <= d->slack)
            return REFUSE_AT(dev->why, label->line,
                             "this block of the " CITED " is a solid ring that reaches the axis, "
                             "where its current density would be infinite",
                             CITE(dev->model, label->circuit));
        *sum += conductivity(label) * curve_area_over_r(side_curve(d, s));
    }
    return true;
}

/* What blocks in parallel have together. In series, each block is such a group on its own. */
typedef struct group {
    int first, end; /* it has the circuit's blocks among these */
    double turns;
    double area, conductance;
    double own_current; /* of the materials' J, which counts toward the circuit's */
} group;

static bool is_member(const device *dev, const property *circuit, int index) {
    return ((const block_label *)dev->model->labels.items)[index].circuit == circuit &&
           dev->blocks[index].area > 0;
}

/* One voltage around the axis drives solid rings, so their current goes as conductivity over r. */
static bool share_current(device *dev, const property *circuit, group g) {
    const block_label *const labels = dev->model->labels.items;
    const double square = dev->model->metres * dev->model->metres;
    for (int i = g.first; i < g.end; i++) {
        if (!is_member(dev, circuit, i))
            continue;
        g.area += dev->blocks[i].area;
        g.own_current += dev->blocks[i].even * dev->blocks[i].area * square;
        if (!measure_conductance(dev, i, &dev->blocks[i].conductance))
            return false;
        g.conductance += dev->blocks[i].conductance;
    }
    for (int i = g.first; i < g.end; i++) {
        block *const b = &dev->blocks[i];
        if (!is_member(dev, circuit, i))
            continue;
        if (g.conductance == 0) {
            const double rest = b->even - g.own_current / (g.area * square);
            b->even = fabs(rest) > 1e-12 * fabs(b->even) ? rest : 0;
            b->winding = g.turns / g.area;
        } else if (is_wound(&labels[i]) && labels[i].material->value[CONDUCTIVITY] != 0) {
            return REFUSE_AT(dev->why, labels[i].line,
                             "the " CITED " has this winding in parallel with solid rings, which "
                             "cannot be solved",
                             CITE(dev->model, circuit));
        } else {
            b->turns = g.turns;
            b->offset = g.own_current;
            b->ring = conductivity(&labels[i]) / (g.conductance * square);
            b->share = g.turns * b->conductance / (g.conductance * b->area);
            if (circuit->value[SOURCE] == 0 &&
                !add_remark(dev, circuit->line,
                            "the " CITED " has no current, so the flux in its solid rings is "
                            "averaged evenly over their section, and not as 1/r",
                            CITE(dev->model, circuit)))
                return false;
        }
    }
    return true;
}

static bool wire_circuit(device *dev, const property *circuit) {
    const block_label *const labels = dev->model->labels.items;
    const int count = dev->model->labels.count;
    const double type = circuit->value[TYPE];
    for (int i = 0; i < count; i++) {
        if (!is_member(dev, circuit, i))
            continue;
        if (type == PARALLEL)
            return share_current(dev, circuit, (group){i, count, .turns = 1});
        if (type != SERIES)
            return REFUSE_AT(dev->why, circuit->line, "the " CITED " has an unknown type",
                             CITE(dev->model, circuit));
        if (!share_current(dev, circuit, (group){i, i + 1, .turns = labels[i].turns}))
            return false;
    }
    return true;
}

bool find_blocks(device *dev) {
    const drawing *const d = dev->drawing;
    const list *const circuits = &dev->model->properties[CIRCUIT];
    for (int s = 0; s < 2 * d->edge_count; s++)
        if (field_is_left_of(dev, s))
            dev->blocks[dev->label_of[d->sides[s].face]].area += curve_area(side_curve(d, s));
    for (int f = 0; f < d->face_count; f++)
        if (dev->has_field[f] && !fill_block(dev, label_at(dev, f), &dev->blocks[dev->label_of[f]]))
            return false;
    for (int i = 0; i < circuits->count; i++)
        if (!wire_circuit(dev, (const property *)circuits->items + i))
            return false;
    return true;
}
