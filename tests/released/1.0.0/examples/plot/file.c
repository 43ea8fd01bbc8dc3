/* Files that appear whole or not at all. */
#define _XOPEN_SOURCE 700
#include "plot.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#include <windows.h>

static char *follow_links(const char *path) {
    return strdup(path);
}

static int replace(const char *from, const char *to) {
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : -1;
}
#else
#define O_BINARY 0

static char *follow_links(const char *path) {
    return realpath(path, NULL);
}

static int replace(const char *from, const char *to) {
    return rename(from, to);
}
#endif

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
    const char *slash = strrchr(file->path, '/');
    const int folder = slash ? (int)(slash + 1 - file->path) : 0;
    char *draft = malloc(size);
    for (int attempt = 0; draft && attempt < 100; attempt++) {
        snprintf(draft, size, "%.*s.draft-%ld-%d", folder, file->path, (long)getpid(), attempt);
        const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_BINARY, 0666);
        if (descriptor >= 0) {
            FILE *stream = fdopen(descriptor, "wb");
            if (!stream)
                close(descriptor);
            file->draft = draft;
            return stream;
        }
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
    if (!*path || (exists && (!S_ISREG(old.st_mode) || names_a_descriptor(path)))) {
        file->stream = fopen(path, "ab");
    } else if (!exists || access(path, W_OK) == 0) {
        file->path = exists ? follow_links(path) : strdup(path);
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
        if (fclose(file->stream) != 0 || failed)
            note_failure(file);
    }
    if (file->draft && keep && !file->error && replace(file->draft, file->path) != 0)
        note_failure(file);
    if (file->draft && (!keep || file->error))
        remove(file->draft);
    free(file->path);
    free(file->draft);
    *file = (plot_file){.error = file->error};
    return file->error ? strerror(file->error) : NULL;
}
