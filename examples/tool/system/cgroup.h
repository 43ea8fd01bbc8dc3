/* The limits that Linux's control groups set, as in a container or a batch job. */
#ifndef TOOL_CGROUP_H
#define TOOL_CGROUP_H

typedef struct group_limits {
    double cores, bytes; /* infinite where there is no limit */
} group_limits;

/* The least limits of this process's groups and their ancestors, in versions 1 and 2. `root` goes
 * before every path that is read: it is "" except in tests. */
group_limits cgroup_limits(const char *root);

#endif
