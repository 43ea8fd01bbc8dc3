#include "platform.h"

#include "signals.h"

#include "../../plot/plot.h"

#include <signal.h>

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    interrupted = 1;
    signal(number, plot_file_die); /* NOLINT(bugprone-signal-handler,cert-sig30-c) it is safe */
}

void signals_catch(void) {
    if (signal(SIGINT, note_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
#if defined(SIGPIPE) && defined(SIGXFSZ)
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

bool signals_interrupted(void) {
    return interrupted;
}
