/* A tree of turned boxes. Each node lies along the longest box in it, and is halved in the
 * direction in which its boxes overlap least. So even a fan of long, close sides is searched in log
 * time. */
#include "plane.h"

/* The upright box that `box` fills, as it is seen from the centre and axis of `frame`. */
static inline axm_box axm_box_seen_from(const axm_box *frame, const axm_box *box) {
    const double *axis = frame->axis;
    const double d[2] = {box->centre[0] - frame->centre[0], box->centre[1] - frame->centre[1]};
    const double c = fabs(axis[0] * box->axis[0] + axis[1] * box->axis[1]),
                 s = fabs(axm_cross(axis, box->axis));
    const axm_box seen = {
        {axis[0] * d[0] + axis[1] * d[1], axm_cross(axis, d)},
        {1, 0},
        {c * box->half[0] + s * box->half[1], s * box->half[0] + c * box->half[1]}};
    return seen;
}

static inline int axm_box_spans_meet(const axm_box *frame, const axm_box *box) {
    const axm_box seen = axm_box_seen_from(frame, box);
    return fabs(seen.centre[0]) <= seen.half[0] + frame->half[0] &&
           fabs(seen.centre[1]) <= seen.half[1] + frame->half[1];
}

/* Makes the box around the items. Returns the direction in which to part them. */
static int axm_enclose(const axm_box *boxes, const axm_keyed *items, int count, axm_box *around) {
    double low[2] = {0, 0}, high[2] = {0, 0}, covered[2] = {0, 0};
    *around = boxes[items[0].index];
    for (int i = 1; i < count; i++)
        if (boxes[items[i].index].half[0] > around->half[0])
            *around = boxes[items[i].index];
    for (int i = 0; i < count; i++) {
        const axm_box seen = axm_box_seen_from(around, &boxes[items[i].index]);
        for (int k = 0; k < 2; k++) {
            low[k] = axm_min(low[k], seen.centre[k] - seen.half[k]);
            high[k] = axm_max(high[k], seen.centre[k] + seen.half[k]);
            covered[k] += seen.half[k];
        }
    }
    const double along = (low[0] + high[0]) / 2, across = (low[1] + high[1]) / 2;
    around->centre[0] += along * around->axis[0] - across * around->axis[1];
    around->centre[1] += along * around->axis[1] + across * around->axis[0];
    for (int k = 0; k < 2; k++)
        around->half[k] = (high[k] - low[k]) / 2;
    return covered[1] * around->half[0] < covered[0] * around->half[1];
}

/* NOLINTNEXTLINE(misc-no-recursion): each level has half the boxes */
static void axm_branch(const axm_box *boxes, axm_keyed *items, int count, axm_box_tree *tree) {
    axm_box_node *node = &tree->nodes[tree->count++];
    const int k = axm_enclose(boxes, items, count, &node->box);
    node->item = count == 1 ? items[0].index : -1;
    if (count > 1) {
        for (int i = 0; i < count; i++)
            items[i].key = axm_box_seen_from(&node->box, &boxes[items[i].index]).centre[k];
        axm_sort_keyed(items, count);
        axm_branch(boxes, items, count / 2, tree);
        axm_branch(boxes, items + count / 2, count - count / 2, tree);
    }
    node->skip = tree->count;
}

axiscm_status axm_box_tree_make(axiscm_arena *arena, axm_stack stack, const axm_box *boxes,
                                int count, axm_box_tree *tree) {
    tree->count = 0;
    tree->nodes =
        (axm_box_node *)axm_allocate_raw(arena, stack, axm_at(count, 2), sizeof(axm_box_node));
    const axm_mark mark = axm_here(arena);
    axm_keyed *items = AXM_SCRATCH_RAW(arena, axm_keyed, count);
    if (!tree->nodes || !items)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++)
        items[i].index = i;
    if (count > 0)
        axm_branch(boxes, items, count, tree);
    axm_release(arena, mark);
    return AXISCM_OK;
}

int axm_next_box(const axm_box_tree *tree, const axm_box *box, int *at) {
    while (*at < tree->count) {
        const axm_box_node *node = &tree->nodes[*at];
        const int meets =
            axm_box_spans_meet(&node->box, box) && axm_box_spans_meet(box, &node->box);
        *at = meets ? *at + 1 : node->skip;
        if (meets && node->item >= 0)
            return node->item;
    }
    return -1;
}
