/* A tree of boxes, halved along the longer side of what is left. */
#include "plane.h"

/* NOLINTNEXTLINE(misc-no-recursion): each level has half the boxes */
static void axm_branch(const axm_bounds *boxes, axm_keyed *items, int count, axm_box_tree *tree) {
    axm_box_node *node = &tree->nodes[tree->count++];
    node->bounds = boxes[items[0].index];
    node->item = count == 1 ? items[0].index : -1;
    for (int i = 1; i < count; i++)
        node->bounds = axm_bounds_union(node->bounds, boxes[items[i].index]);
    if (count > 1) {
        const int k = node->bounds.high[0] - node->bounds.low[0] < axm_bounds_extent(&node->bounds);
        for (int i = 0; i < count; i++)
            items[i].key = boxes[items[i].index].low[k] + boxes[items[i].index].high[k];
        axm_sort_keyed(items, count);
        axm_branch(boxes, items, count / 2, tree);
        axm_branch(boxes, items + count / 2, count - count / 2, tree);
    }
    node->skip = tree->count;
}

axiscm_status axm_box_tree_make(axiscm_arena *arena, axm_stack stack, const axm_bounds *boxes,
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

int axm_next_box(const axm_box_tree *tree, const axm_bounds *box, int *at) {
    while (*at < tree->count) {
        const axm_box_node *node = &tree->nodes[*at];
        const int meets = axm_bounds_meet(&node->bounds, box);
        *at = meets ? *at + 1 : node->skip;
        if (meets && node->item >= 0)
            return node->item;
    }
    return -1;
}
