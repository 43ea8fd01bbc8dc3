/* Building a program: folding, sharing, and the allocation of registers. */
#include "program.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A shared node holds its register until its last use, so only so many may be shared. */
enum { MAX_SHARED = MAX_REGISTERS / 2, MAX_MULTIPLIED_POWER = 64 };

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bool same_node(const node *m, const node *n) {
    return m->op == n->op && m->a == n->a && m->b == n->b && m->c == n->c && m->unary == n->unary &&
           m->binary == n->binary && bits_of(m->constant) == bits_of(n->constant);
}

static int *hash_slot(program *p, const node *n) {
    const uint64_t odd = 0x9E3779B97F4A7C15U;
    uint64_t hash = bits_of(n->constant) >> 24;
    hash = (hash + (uint64_t)n->op) * odd;
    hash = (hash + (uint64_t)n->a) * odd;
    hash = (hash + (uint64_t)n->b) * odd;
    hash = (hash + (uint64_t)n->c) * odd;
    return &p->recent[(hash >> 40) % (sizeof p->recent / sizeof *p->recent)];
}

static int append(program *p, const node *n) {
    p->too_long = p->too_long || p->nodes.count >= MAX_NODES;
    if (!p->too_long && !p->out_of_memory && list_append(&p->nodes, n, sizeof *n))
        return p->nodes.count;
    p->out_of_memory = !p->too_long;
    return 0;
}

/* The node itself, or an earlier one like it. */
static int intern(program *p, node n) {
    enum { WAYS = 4 };
    int *const slot = hash_slot(p, &n);
    int *const bucket = slot - (slot - p->recent) % WAYS;
    int way = 0;
    while (way < WAYS - 1 && bucket[way] && !same_node(program_node(p, bucket[way]), &n))
        way++;

    int id = bucket[way];
    node *const twin = id && same_node(program_node(p, id), &n) ? program_node(p, id) : NULL;
    if (twin && (twin->shared || p->shared_count < MAX_SHARED)) {
        p->shared_count += !twin->shared;
        twin->shared = true;
    } else {
        id = append(p, &n);
    }
    memmove(bucket + 1, bucket, (size_t)way * sizeof *bucket); /* the least recent goes first */
    bucket[0] = id;
    return id;
}

int program_constant(program *p, double value) {
    return append(p, &(node){.op = OP_CONSTANT, .constant = value});
}

int program_coordinate(program *p, operation axis) {
    return intern(p, (node){.op = axis});
}

static bool is_op(const program *p, int id, operation op) {
    return id && program_node(p, id)->op == op;
}

bool program_is_constant(const program *p, int id, double *value) {
    if (!is_op(p, id, OP_CONSTANT))
        return false;
    *value = program_node(p, id)->constant;
    return true;
}

static double fold(operation op, double a, double b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    default:
        return a / b;
    }
}

static int with_constant(program *p, operation op, int a, double constant) {
    if (constant == (op == OP_SCALE ? 1 : 0))
        return a;
    return intern(p, (node){.op = op, .a = a, .constant = constant});
}

/* A sum that takes in the product on its right saves a pass over the points. */
static int sum(program *p, operation op, int a, int b) {
    if (is_op(p, b, OP_SCALE)) {
        const node term = *program_node(p, b);
        const double factor = op == OP_ADD ? term.constant : -term.constant;
        return intern(p, (node){.op = OP_SCALE_ADD, .a = term.a, .c = a, .constant = factor});
    }
    if (op == OP_ADD && is_op(p, b, OP_MULTIPLY)) {
        const node term = *program_node(p, b);
        return intern(p, (node){.op = OP_MULTIPLY_ADD, .a = term.a, .b = term.b, .c = a});
    }
    return intern(p, (node){.op = op, .a = a, .b = b});
}

int program_arithmetic(program *p, operation op, int a, int b) {
    double s = 0;
    double t = 0;
    const bool a_known = program_is_constant(p, a, &s);
    const bool b_known = program_is_constant(p, b, &t);
    if (a_known && b_known)
        return program_constant(p, fold(op, s, t));
    if ((op == OP_ADD || op == OP_MULTIPLY) && (a_known || b_known))
        return with_constant(p, op == OP_ADD ? OP_SHIFT : OP_SCALE, a_known ? b : a,
                             a_known ? s : t);
    if (op == OP_SUBTRACT && b_known)
        return with_constant(p, OP_SHIFT, a, -t);
    if (op == OP_ADD || op == OP_SUBTRACT)
        return sum(p, op, a, b);
    const bool swap = op == OP_MULTIPLY && a > b; /* so that x*y and y*x are one node */
    return intern(p, (node){.op = op, .a = swap ? b : a, .b = swap ? a : b});
}

int program_unary(program *p, double (*function)(double), int a) {
    double s = 0;
    if (program_is_constant(p, a, &s))
        return program_constant(p, function(s));
    return intern(p, (node){.op = OP_UNARY, .a = a, .unary = function});
}

int program_binary(program *p, double (*function)(double, double), int a, int b) {
    double s = 0;
    double t = 0;
    if (program_is_constant(p, a, &s) && program_is_constant(p, b, &t))
        return program_constant(p, function(s, t));
    return intern(p, (node){.op = OP_BINARY, .a = a, .b = b, .binary = function});
}

int program_power(program *p, int base, int exponent) {
    double s = 0;
    double n = 0;
    if (program_is_constant(p, base, &s) || !program_is_constant(p, exponent, &n) ||
        n != floor(n) || fabs(n) > MAX_MULTIPLIED_POWER)
        return program_binary(p, pow, base, exponent);

    int power = program_constant(p, 1);
    for (int left = (int)fabs(n); left; left /= 2) {
        if (left % 2)
            power = program_arithmetic(p, OP_MULTIPLY, power, base);
        if (left > 1)
            base = program_arithmetic(p, OP_MULTIPLY, base, base);
    }
    return n < 0 ? program_arithmetic(p, OP_DIVIDE, program_constant(p, 1), power) : power;
}

void program_add_to_output(program *p, int output, int id) {
    const int so_far = p->outputs[output];
    p->outputs[output] = so_far ? program_arithmetic(p, OP_ADD, so_far, id) : id;
}

bool program_is_whole(const program *p, fault *why) {
    if (p->too_long)
        return refuse(why, "the formulas are over the limit of %d operations", MAX_NODES);
    return !p->out_of_memory || refuse_memory(why);
}

/* Leaves last_use at 0 in the nodes that no output needs. */
static void find_last_uses(program *p) {
    for (int j = 0; j < MAX_OUTPUTS; j++)
        if (p->outputs[j])
            program_node(p, p->outputs[j])->last_use = p->nodes.count + 1;
    for (int id = p->nodes.count; id > 0; id--) {
        const node *const n = program_node(p, id);
        const int operands[] = {n->a, n->b, n->c};
        for (int j = 0; j < 3 && n->last_use; j++)
            if (operands[j] && !program_node(p, operands[j])->last_use)
                program_node(p, operands[j])->last_use = id;
    }
}

/* A result never shares a register with its operands, which lets the loops be vectorised. */
bool program_finish(program *p, fault *why) {
    if (!program_is_whole(p, why))
        return false;
    find_last_uses(p);
    int busy_until[MAX_REGISTERS] = {0};
    for (int id = 1; id <= p->nodes.count; id++) {
        node *const n = program_node(p, id);
        if (!n->last_use)
            continue;
        while (busy_until[n->place] >= id)
            if (++n->place == MAX_REGISTERS)
                return refuse(why, "the formula is nested too deeply: it holds over %d values",
                              MAX_REGISTERS);
        busy_until[n->place] = n->last_use;
    }
    return true;
}

void program_free(program *p) {
    free(p->nodes.items);
    *p = (program){0};
}
