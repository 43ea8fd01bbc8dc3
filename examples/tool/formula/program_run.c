/* Running a program. Each node acts on a block of points at once, so the cost of interpreting it is
 * shared, and in loops of a fixed length, which compilers vectorise at -O2. */
#include "program.h"

#include <string.h>

enum { LANES = 8, BLOCK = 16 * LANES };

/* gcc -O2 vectorises but does not unroll, so the eight lanes are written out. */
#define LANE(offset, statement)                                                                    \
    {                                                                                              \
        const int i = first + (offset);                                                            \
        statement;                                                                                 \
    }
#define PAIR(offset, statement) LANE(offset, statement) LANE((offset) + 1, statement)
#define EACH_POINT(statement)                                                                      \
    for (int first = 0; first < count; first += LANES) {                                           \
        PAIR(0, statement) PAIR(2, statement) PAIR(4, statement) PAIR(6, statement)                \
    }

/* count is a multiple of LANES. */
static void run_node(const node *n, int count, const double *restrict x, const double *restrict a,
                     const double *restrict b, const double *restrict c, double *restrict out) {
    const double k = n->constant;
    switch (n->op) {
    case OP_CONSTANT:
        EACH_POINT(out[i] = k)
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
        EACH_POINT(out[i] = a[i] + k)
        break;
    case OP_SCALE:
        EACH_POINT(out[i] = a[i] * k)
        break;
    case OP_MULTIPLY_ADD:
        EACH_POINT(out[i] = a[i] * b[i] + c[i])
        break;
    case OP_SCALE_ADD:
        EACH_POINT(out[i] = a[i] * k + c[i])
        break;
    case OP_UNARY:
        for (int i = 0; i < count; i++)
            out[i] = n->unary(a[i]);
        break;
    case OP_BINARY:
        for (int i = 0; i < count; i++)
            out[i] = n->binary(a[i], b[i]);
        break;
    }
}

static const double *values_of(const program *p, int id, double (*registers)[BLOCK]) {
    static const double zeros[BLOCK] = {0};
    return id ? registers[program_node(p, id)->place] : zeros;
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
            run_node(n, rounded, x, values_of(p, n->a, registers), values_of(p, n->b, registers),
                     values_of(p, n->c, registers), registers[n->place]);
    }
    const double *results[MAX_OUTPUTS];
    for (int j = 0; j < MAX_OUTPUTS; j++)
        results[j] = values_of(p, p->outputs[j], registers);
    if (output_count == 1)
        memcpy(values, results[0], (size_t)count * sizeof *values);
    for (int i = 0; output_count == 3 && i < count; i++) {
        values[3 * i] = results[0][i];
        values[3 * i + 1] = results[1][i];
        values[3 * i + 2] = results[2][i];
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
