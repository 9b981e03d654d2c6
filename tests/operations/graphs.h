/* Our operations in bare GEGL: buffers of the harness's images, chains of nodes, and their results.
 * CHECK and the harness's images belong to the main thread. */
#pragma once

#include "../core/harness.h"

#include <gegl.h>

/* Starts GEGL with four threads, and registers the operations that are linked into the program. A
 * warning of GLib or GEGL ends the program. */
void start_gegl(void);
/* In place of finish_tests(). A buffer that is still alive fails the program. */
int finish_gegl_tests(void);

/* From the bytes of an ICC profile. One that babl refuses ends the program. */
const Babl *space_of_profile(const GByteArray *profile);

/* In these three, an image's samples are the format's own components, on 0…1 for integers. They are
 * not converted to another tone curve or model. */
GeglBuffer *buffer_of(Image image, const Babl *format);
void paint(GeglBuffer *buffer, int x, int y, Image image);
Image pixels_of(GeglBuffer *buffer, const GeglRectangle *area);

/* A node in `graph` that puts out the buffer and follows its changes. */
GeglNode *source_of(GeglNode *graph, GeglBuffer *buffer);
/* A node after `input`, in the same graph. For `settings`, see set_properties(). */
GeglNode *node_after(GeglNode *input, const char *operation, const char *settings, ...)
    G_GNUC_PRINTF(3, 4);
/* `settings` is a format for printf that gives words such as "sigma-x=2.5 method=fir dither=true".
 * A wrong name or value ends the program. */
void set_properties(GeglNode *node, const char *settings, ...) G_GNUC_PRINTF(2, 3);

/* The node's result, converted to `format`. An `area` of NULL is its bounding box. */
Image rendered(GeglNode *node, const GeglRectangle *area, const Babl *format);
/* The same, asked for in rows of chunks, as GIMP does. */
Image rendered_in_chunks(GeglNode *node, const GeglRectangle *area, const Babl *format,
                         int chunk_width, int chunk_height);

Image flat_image(int width, int height, int channels, double value);
/* Squares of this side, each of one color whose samples lie between `low` and `high`. */
Image random_blocks(int width, int height, int channels, int side, double low, double high);
Image part_of(Image image, const GeglRectangle *area);
void fill_area(Image image, const GeglRectangle *area, double value);
