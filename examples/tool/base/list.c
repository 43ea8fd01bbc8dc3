#include "list.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *list_append(list *to, const void *item, size_t size) {
    if (to->count == to->capacity) {
        if (to->capacity > INT_MAX / 4 || (size_t)to->capacity > SIZE_MAX / 4 / size)
            return NULL;
        const int capacity = 2 * to->capacity + 8;
        void *const items = realloc(to->items, (size_t)capacity * size);
        if (!items)
            return NULL;
        to->items = items;
        to->capacity = capacity;
    }
    return memcpy((char *)to->items + (size_t)to->count++ * size, item, size);
}
