/* One panel, complete with its axes, colour bar, title and legend. */
#ifndef PLOT_PANEL_H
#define PLOT_PANEL_H

#include "canvas.h"
#include "plot.h"

/* Makes a canvas just large enough, with the plane itself in at most width by height pixels. The
 * caller frees it, also after a failure. */
const char *panel_draw(canvas *c, const plot_panel *panel, int width, int height, int title_size);

#endif
