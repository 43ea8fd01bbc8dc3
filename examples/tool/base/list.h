/* An array that grows. A zeroed list is empty; free(items) ends it. */
#ifndef TOOL_LIST_H
#define TOOL_LIST_H

#include <stddef.h>

typedef struct list {
    void *items;
    int count, capacity;
} list;

/* Adds a copy of `item`, and returns where it is until the next append; NULL if memory is short. */
void *list_append(list *to, const void *item, size_t size);

#endif
