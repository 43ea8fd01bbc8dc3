/* Running a program. Each node acts on a block of points at once, so the cost of interpreting it is
 * shared, and in loops of a fixed length, which compilers vectorise at -O2. */
#include "program.h"

enum { LANES = 8, BLOCK = 8 * LANES };

#define EACH_POINT(statement)                                                                      \
    for (int first = 0; first < count; first += LANES)                                             \
        for (int lane = 0; lane < LANES; lane++) {                                                 \
            const int i = first + lane;                                                            \
            statement;                                                                             \
        }

/* count is a multiple of LANES. */
static void run_node(const node *n, int count, const double *restrict x, const double *restrict a,
                     const double *restrict b, double *restrict out) {
    const double c = n->constant;
    switch (n->op) {
    case OP_CONSTANT:
        EACH_POINT(out[i] = c)
        break;
    case OP_X:
    case OP_Y:
    case OP_Z:
        x += n->op - OP_X;
        EACH_POINT(out[i] = x[3 * i])
        break;
    case OP_ADD:
        EACH_POINT(out[i] = a[i] + b[i])
        break;
    case OP_SUBTRACT:
        EACH_POINT(out[i] = a[i] - b[i])
        break;
    case OP_MULTIPLY:
        EACH_POINT(out[i] = a[i] * b[i])
        break;
    case OP_DIVIDE:
        EACH_POINT(out[i] = a[i] / b[i])
        break;
    case OP_SHIFT:
        EACH_POINT(out[i] = a[i] + c)
        break;
    case OP_SCALE:
        EACH_POINT(out[i] = a[i] * c)
        break;
    case OP_UNARY:
        EACH_POINT(out[i] = n->unary(a[i]))
        break;
    case OP_BINARY:
        EACH_POINT(out[i] = n->binary(a[i], b[i]))
        break;
    }
}

static void run_block(const program *p, int count, const double *x, int output_count,
                      double *values) {
    double registers[MAX_REGISTERS][BLOCK];
    double padded[3 * BLOCK];
    const int rounded = (count + LANES - 1) / LANES * LANES;
    if (rounded > count) { /* the spare lanes repeat the first point */
        for (int i = 0; i < 3 * rounded; i++)
            padded[i] = x[i < 3 * count ? i : i % 3];
        x = padded;
    }
    for (int id = 1; id <= p->nodes.count; id++) {
        const node *const n = program_node(p, id);
        if (n->last_use)
            run_node(n, rounded, x, n->a ? registers[program_node(p, n->a)->place] : x,
                     n->b ? registers[program_node(p, n->b)->place] : x, registers[n->place]);
    }
    for (int j = 0; j < output_count; j++) {
        static const double zeros[BLOCK] = {0};
        const int id = p->outputs[j];
        const double *const result = id ? registers[program_node(p, id)->place] : zeros;
        for (int i = 0; i < count; i++)
            values[output_count * i + j] = result[i];
    }
}

void program_run(const program *p, int count, const double *x, int output_count, double *values) {
    for (; count > BLOCK; count -= BLOCK) {
        run_block(p, BLOCK, x, output_count, values);
        x += (size_t)3 * BLOCK;
        values += (size_t)output_count * BLOCK;
    }
    if (count > 0)
        run_block(p, count, x, output_count, values);
}
