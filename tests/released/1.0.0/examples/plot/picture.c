/* Panels in rows and columns. */
#include "axis.h"
#include "panel.h"

#include <stdlib.h>

enum { MOST_PANELS = 64, TITLE_HEIGHT = 50 };

static int larger(int a, int b) {
    return a > b ? a : b;
}

static int row_height(const canvas *parts, int count, int columns, int first) {
    int height = 0;
    for (int i = first; i < first + columns && i < count; i++)
        height = larger(height, parts[i].height);
    return height;
}

static int column_width(const canvas *parts, int count, int columns, int first) {
    int width = 0;
    for (int i = first; i < count; i += columns)
        width = larger(width, parts[i].width);
    return width;
}

static const char *save_together(const char *path, const char *title, const canvas *parts,
                                 int count, int columns) {
    int lefts[MOST_PANELS + 1] = {0}, tops[MOST_PANELS + 1] = {title ? TITLE_HEIGHT : 0};
    const int rows = (count + columns - 1) / columns;
    for (int i = 0; i < columns; i++)
        lefts[i + 1] = lefts[i] + column_width(parts, count, columns, i);
    for (int j = 0; j < rows; j++)
        tops[j + 1] = tops[j] + row_height(parts, count, columns, j * columns);

    const char *failure = PLOT_NO_MEMORY;
    canvas c;
    if (canvas_make(&c, lefts[columns], tops[rows])) {
        for (int i = 0; i < count; i++)
            canvas_paste(&c, &parts[i], lefts[i % columns], tops[i / columns]);
        canvas_text(&c, (pixel){c.width / 2.0, 30}, title,
                    (text_style){.size = TITLE_TEXT, .align = 0.5, .room = c.width - 32});
        failure = canvas_save(&c, path);
    }
    canvas_free(&c);
    return failure;
}

const char *plot_panels(const char *path, const char *title, const plot_panel *panels, int count,
                        int columns) {
    if (count < 1 || count > MOST_PANELS || columns < 1)
        return "a picture has 1 to 64 panels, in one column or more";
    columns = columns < count ? columns : count;
    const int width = columns == 1 ? 960 : larger(1440 / columns - 220, 280);
    const int height = count == 1 ? 640 : 440;
    const int title_size = count == 1 && !title ? TITLE_TEXT : LABEL_TEXT;
    canvas parts[MOST_PANELS] = {{0}};
    const char *failure = plot_check_name(path);
    for (int i = 0; i < count && !failure; i++)
        failure = panel_draw(&parts[i], &panels[i], width, height, title_size);
    if (!failure)
        failure = save_together(path, title, parts, count, columns);
    for (int i = 0; i < count; i++)
        canvas_free(&parts[i]);
    return failure;
}

const char *plot_field(const char *path, const plot_panel *panel) {
    return plot_panels(path, NULL, panel, 1, 1);
}
