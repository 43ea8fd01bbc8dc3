/* Formulas in x, y and z, compiled to run on many points at a time.
 *
 * A program is built node by node. Constants are folded and repeated nodes shared as they come, and
 * program_finish gives each node that an output needs a register. A zeroed program is empty. */
#ifndef TOOL_PROGRAM_H
#define TOOL_PROGRAM_H

#include "../base/fault.h"
#include "../base/list.h"

enum { MAX_NODES = 1000000, MAX_REGISTERS = 128, MAX_OUTPUTS = 3 };

typedef enum operation {
    OP_CONSTANT,
    OP_X,
    OP_Y,
    OP_Z,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_SHIFT,        /* a + constant */
    OP_SCALE,        /* a * constant */
    OP_MULTIPLY_ADD, /* a * b + c */
    OP_SCALE_ADD,    /* a * constant + c */
    OP_UNARY,        /* unary(a) */
    OP_BINARY        /* binary(a, b) */
} operation;

/* Nodes are numbered from 1, and 0 is none. */
typedef struct node {
    operation op;
    int a, b, c;
    double constant;
    double (*unary)(double);
    double (*binary)(double, double);
    bool shared;
    int last_use; /* the last node that reads this one */
    int place;    /* its register */
} node;

typedef struct program {
    list nodes;
    int outputs[MAX_OUTPUTS]; /* one that is 0 has the value zero */
    int recent[128];          /* a hash table of the nodes that a new one may repeat */
    int shared_count;
    bool too_long, out_of_memory; /* after either, every new node is 0 */
} program;

/* Each returns the node that holds its result. */
int program_constant(program *p, double value);
int program_coordinate(program *p, operation axis);
int program_arithmetic(program *p, operation op, int a, int b);
int program_power(program *p, int base, int exponent);
int program_unary(program *p, double (*function)(double), int a);
int program_binary(program *p, double (*function)(double, double), int a, int b);

bool program_is_constant(const program *p, int id, double *value);
void program_add_to_output(program *p, int output, int id);

/* Whether every node so far was made. */
bool program_is_whole(const program *p, fault *why);

/* Ends the building. From now on any number of threads may run the program. */
bool program_finish(program *p, fault *why);

/* values[output_count i + j] is output j at the Cartesian point x[3 i]; output_count is 1 or 3. */
void program_run(const program *p, int count, const double *x, int output_count, double *values);

void program_free(program *p);

static inline node *program_node(const program *p, int id) {
    return (node *)p->nodes.items + (id - 1);
}

#endif
