/* The limits of control groups, read from small trees of files like those of Linux. */
#define _XOPEN_SOURCE 700
#include "tests/support/check.h"

#include "examples/tool/system/cgroup.h"

#include <sys/stat.h>

#ifdef _WIN32
#define mkdir(path, mode) mkdir(path)
#endif

static const char *program;
static char root[1000];

static void put(const char *name, const char *text) {
    char path[1200];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        mkdir(path, 0777);
    }
    FILE *const out = fopen(path, "w");
    REQUIRE(out);
    fputs(text, out);
    CHECK(fclose(out) == 0);
}

static void begin_tree(const char *name, const char *groups, const char *mounts) {
    snprintf(root, sizeof root, "%s.%s", program, name);
    put("proc/self/cgroup", groups);
    put("proc/self/mountinfo", mounts);
}

static void version_2_takes_the_least_of_the_ancestors(void) {
    begin_tree("v2", "0::/jobs/mine\n", "30 20 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n");
    put("cg/jobs/memory.max", "2000000\n");
    put("cg/jobs/cpu.max", "max 100000\n");
    put("cg/jobs/mine/memory.max", "max\n");
    put("cg/jobs/mine/cpu.max", "150000 100000\n");
    put("cg/jobs/other/memory.max", "1000\n");
    CHECK(cgroup_limits(root).cores == 1.5 && cgroup_limits(root).bytes == 2e6);
}

static void version_1_has_a_group_for_each_controller(void) {
    begin_tree("v1", "5:cpuset:/b\n4:memory:/box/a\n2:cpu,cpuacct:/b\n",
               "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
               "36 32 0:33 /box /cg/memory rw - cgroup cgroup rw,memory\n");
    put("cg/cpu/cpu.cfs_quota_us", "-1\n");
    put("cg/cpu/cpu.cfs_period_us", "100000\n");
    put("cg/cpu/b/cpu.cfs_quota_us", "150000\n");
    put("cg/cpu/b/cpu.cfs_period_us", "50000\n");
    put("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("cg/memory/a/memory.limit_in_bytes", "3000000\n");
    put("cg/memory/b/memory.limit_in_bytes", "1000\n");
    CHECK(cgroup_limits(root).cores == 3 && cgroup_limits(root).bytes == 3e6);
}

static void without_groups_there_is_no_limit(void) {
    CHECK(cgroup_limits("absent").cores > DBL_MAX && cgroup_limits("absent").bytes > DBL_MAX);
}

int main(int argc, char **argv) {
    program = argc > 0 ? argv[0] : "test";
    RUN(version_2_takes_the_least_of_the_ancestors);
    RUN(version_1_has_a_group_for_each_controller);
    RUN(without_groups_there_is_no_limit);
    return finish();
}
