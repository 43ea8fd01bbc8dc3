/* Files that appear whole or not at all. */
#define _XOPEN_SOURCE 700
#include "plot.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The length of a path's folder, with its slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* ---- What differs between systems */

#ifdef _WIN32
#include <io.h>
#include <windows.h>

static char *follow_links(const char *path) {
    return _fullpath(NULL, path, 0);
}

static int replace(const char *from, const char *to) {
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : -1;
}

static int same_place(const char *path, const char *other) {
    return _stricmp(path, other) == 0;
}

static FILE *binary_output(void) {
    _setmode(_fileno(stdout), O_BINARY);
    return stdout;
}

static const int fatal_signals[] = {SIGINT, SIGTERM};
#else
#define O_BINARY 0

/* The path at the end of a chain of links, whether or not a file is there yet. */
static char *follow_links(const char *path) {
    enum { MOST_LINKS = 40, LONGEST_LINK = 4096 };
    char *place = strdup(path);
    for (int i = 0; place && i < MOST_LINKS; i++) {
        char target[LONGEST_LINK + 1] = "";
        if (readlink(place, target, LONGEST_LINK) < 0)
            return place;
        const size_t size = strlen(place) + strlen(target) + 1;
        char *next = malloc(size);
        if (next)
            snprintf(next, size, "%.*s%s", *target == '/' ? 0 : folder_length(place), place,
                     target);
        free(place);
        place = next;
    }
    errno = place ? ELOOP : ENOMEM;
    free(place);
    return NULL;
}

static int replace(const char *from, const char *to) {
    return rename(from, to);
}

static int stat_folder(const char *path, struct stat *status) {
    char *folder = strndup(path, (size_t)folder_length(path));
    const int failed = !folder || stat(*folder ? folder : ".", status) != 0;
    free(folder);
    return failed;
}

/* Whether two paths have one name in one folder. */
static int same_place(const char *path, const char *other) {
    struct stat a, b;
    if (stat_folder(path, &a) || stat_folder(other, &b))
        return strcmp(path, other) == 0;
    return a.st_dev == b.st_dev && a.st_ino == b.st_ino &&
           strcmp(path + folder_length(path), other + folder_length(other)) == 0;
}

static FILE *binary_output(void) {
    return stdout;
}

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ};
#endif

/* ---- A signal that ends the process takes the draft with it */

static const char *volatile guarded_draft;

/* NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c) POSIX allows all three calls in a handler */
void plot_file_die(int signal_number) {
    const char *draft = guarded_draft;
    if (draft)
        unlink(draft);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}
/* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */

/* Signals that the program catches or ignores are left to it. */
static void catch_fatal_signals(void) {
    for (size_t i = 0; i < sizeof fatal_signals / sizeof *fatal_signals; i++) {
#ifdef _WIN32
        void (*const old)(int) = signal(fatal_signals[i], plot_file_die);
        if (old != SIG_DFL)
            signal(fatal_signals[i], old);
#else
        struct sigaction old;
        if (sigaction(fatal_signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = plot_file_die}, NULL);
#endif
    }
}

/* ---- Which file a name means */

/* Windows gives every file the number 0. */
static int same_inode(const struct stat *a, const struct stat *b) {
    return a->st_ino != 0 && a->st_ino == b->st_ino && a->st_dev == b->st_dev;
}

int plot_file_is_stream(const char *path, FILE *stream) {
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(fileno(stream), &opened) == 0 &&
           same_inode(&named, &opened) && (!S_ISCHR(named.st_mode) || isatty(fileno(stream)));
}

int plot_file_is_same(const char *path, const char *other) {
    struct stat a, b;
    if (stat(path, &a) == 0 && stat(other, &b) == 0 && same_inode(&a, &b))
        return S_ISREG(a.st_mode);
    char *first = follow_links(path), *second = follow_links(other);
    const int same = first && second && same_place(first, second);
    free(first);
    free(second);
    return same;
}

/* ---- Writing */

static void note_failure(plot_file *file) {
    if (!file->error)
        file->error = errno ? errno : EIO;
}

/* Such a name may lead to a regular file, but one that a shell holds open. */
static int names_a_descriptor(const char *path) {
    return !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8) ||
           !strncmp(path, "/proc/", 6);
}

/* Creates a new file in the folder of file->path, where renaming is atomic. */
static FILE *open_draft(plot_file *file) {
    const size_t size = strlen(file->path) + 64;
    const int folder = folder_length(file->path);
    char *draft = malloc(size);
    catch_fatal_signals();
    for (int attempt = 0; draft && attempt < 100; attempt++) {
        snprintf(draft, size, "%.*s.draft-%ld-%d", folder, file->path, (long)getpid(), attempt);
        guarded_draft = draft;
        const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_BINARY, 0666);
        if (descriptor >= 0) {
            FILE *stream = fdopen(descriptor, "wb");
            if (!stream)
                close(descriptor);
            file->draft = draft;
            return stream;
        }
        guarded_draft = NULL;
        if (errno != EEXIST)
            break;
    }
    note_failure(file);
    free(draft);
    return NULL;
}

const char *plot_file_open(plot_file *file, const char *path) {
    struct stat old;
    const int exists = stat(path, &old) == 0;
    *file = (plot_file){0};
    if (strcmp(path, "-") == 0 || plot_file_is_stream(path, stdout)) {
        file->stream = binary_output();
    } else if (!*path || (exists && (!S_ISREG(old.st_mode) || names_a_descriptor(path)))) {
        file->stream = fopen(path, "ab");
    } else if (!exists || access(path, W_OK) == 0) {
        file->path = follow_links(path);
        file->stream = file->path ? open_draft(file) : NULL;
        if (file->stream && exists)
            chmod(file->draft, old.st_mode & 0777);
    }
    if (file->stream)
        return NULL;
    note_failure(file);
    return plot_file_close(file, 0);
}

int plot_file_write(size_t count, const void *bytes, void *file) {
    plot_file *self = file;
    if (!self->error && fwrite(bytes, 1, count, self->stream) != count)
        note_failure(self);
    return self->error;
}

const char *plot_file_close(plot_file *file, int keep) {
    if (file->stream) {
        const int failed = ferror(file->stream);
        if ((file->stream == stdout ? fflush(stdout) : fclose(file->stream)) != 0 || failed)
            note_failure(file);
    }
    if (file->draft && keep && !file->error && replace(file->draft, file->path) != 0)
        note_failure(file);
    if (file->draft && (!keep || file->error))
        remove(file->draft);
    if (guarded_draft == file->draft)
        guarded_draft = NULL;
    free(file->path);
    free(file->draft);
    *file = (plot_file){.error = file->error};
    return file->error ? strerror(file->error) : NULL;
}
