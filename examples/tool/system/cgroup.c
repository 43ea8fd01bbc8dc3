/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo tells
 * where that hierarchy, or a container's part of it, can be read. */
#include "cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 4096, PATH_SIZE = 3 * LINE_SIZE };

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_SIZE + 32];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "r");
}

/* A number, or a quota over its period. Infinite if the file is absent, or says "max" or -1. */
static double read_limit(const char *folder, const char *name) {
    char text[64] = "";
    FILE *const in = open_in(folder, name);
    if (!in)
        return INFINITY;
    const size_t length = fread(text, 1, sizeof text - 1, in);
    fclose(in);
    char *rest = text;
    const double quota = length ? strtod(text, &rest) : 0;
    return quota > 0 ? quota / fmax(strtod(rest, NULL), 1) : INFINITY;
}

/* Each version's files are absent from the other's folders. fmin ignores the NaN of inf / inf. */
static void apply_group(const char *folder, group_limits *limits) {
    const double share =
        read_limit(folder, "cpu.cfs_quota_us") / read_limit(folder, "cpu.cfs_period_us");
    limits->cores = fmin(limits->cores, fmin(read_limit(folder, "cpu.max"), share));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.max"));
    limits->bytes = fmin(limits->bytes, read_limit(folder, "memory.limit_in_bytes"));
}

/* `group` is the path below the mount point, which shows the hierarchy from `top` down. */
static void apply_ancestors(const char *root, const char *point, const char *top, const char *group,
                            group_limits *limits) {
    const size_t hidden = strcmp(top, "/") ? strlen(top) : 0;
    const bool below = !strncmp(group, top, hidden) && (group[hidden] == '/' || !group[hidden]);
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%s%s%s", root, point, below ? group + hidden : "");
    const char *const relative = folder + strlen(root) + strlen(point);
    apply_group(folder, limits);
    for (char *slash; (slash = strrchr(relative, '/')) != NULL;) {
        *slash = '\0';
        apply_group(folder, limits);
    }
}

/* Version 2 has one hierarchy, without controllers. In version 1 they are among the options. */
static bool is_mount_of(const char *line, const char *controllers) {
    const char *const type = strstr(line, *controllers ? " - cgroup " : " - cgroup2 ");
    if (!type || !*controllers)
        return type != NULL;
    const size_t length = strlen(controllers);
    for (const char *at = type; (at = strstr(at + 1, controllers)) != NULL;)
        if (at[-1] == ',' && strchr(",\n", at[length]))
            return true;
    return false;
}

static void apply_hierarchy(const char *root, const char *controllers, const char *group,
                            group_limits *limits) {
    FILE *const mounts = open_in(root, "proc/self/mountinfo");
    if (!mounts)
        return;
    char line[LINE_SIZE], top[LINE_SIZE], point[LINE_SIZE];
    while (fgets(line, sizeof line, mounts))
        if (is_mount_of(line, controllers) &&
            sscanf(line, "%*s %*s %*s %4095s %4095s", top, point) == 2)
            apply_ancestors(root, point, top, group, limits);
    fclose(mounts);
}

group_limits cgroup_limits(const char *root) {
    group_limits limits = {INFINITY, INFINITY};
    FILE *const groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return limits;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, groups);) { /* number:controllers:group */
        char *const first = strchr(line, ':');
        char *const second = first ? strchr(first + 1, ':') : NULL;
        if (!second)
            continue;
        line[strcspn(line, "\n")] = '\0';
        *second = '\0';
        if (second == first + 1 || strstr(first, "cpu") || strstr(first, "memory"))
            apply_hierarchy(root, first + 1, second + 1, &limits);
    }
    fclose(groups);
    return limits;
}
