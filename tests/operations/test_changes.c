/* Changes that arrive during a render. That render may show anything, but the next is right. */
#include "graphs.h"
#include "spy.h"

#define SIDE 400
#define GRAY babl_format("Y float")

static const GeglRectangle hole = {60, 60, 280, 280}, middle = {180, 180, 40, 40};

static const struct {
  const char *operation, *settings;
} filters[] = {
    {"truegauss:blur", "sigma-x=2 sigma-y=2"},
    {"truegauss:blur", "sigma-x=20 sigma-y=20"},
    {"truegauss:poisson", ""},
    {"truegauss:adaptive", "noise=0.05"},
    {"truegauss:focus", "sigma=4 y=0 size=0 transition=0.01"},
    {"truegauss:sharpen", "method=unsharp"},
};

/* Every filter here leaves a flat picture as it is, and fills a hole in it with the same value. Any
 * thread may call this. */
static void flood(GeglBuffer *buffer, float value, gboolean has_hole)
{
  GeglRectangle parts[4] = {{0, 0, SIDE, SIDE}};
  int count =
      has_hole ? gegl_rectangle_subtract(parts, GEGL_RECTANGLE(0, 0, SIDE, SIDE), &hole) : 1;
  g_autofree float *pixels = g_new(float, (gsize)SIDE *SIDE);
  for (int i = 0; i < SIDE * SIDE; i++)
    pixels[i] = value;
  for (int i = 0; i < count; i++)
    gegl_buffer_set(buffer, &parts[i], 0, GRAY, pixels, GEGL_AUTO_ROWSTRIDE);
}

/* GEGL warns if it shares a tile that another thread is writing. It shares none between buffers
 * whose tiles differ in size. */
static GeglBuffer *flat_buffer(double value, gboolean has_hole)
{
  Image image = flat_image(SIDE, SIDE, 1, value);
  if (has_hole)
    fill_area(image, &hole, NAN);
  GeglBuffer *buffer = g_object_new(GEGL_TYPE_BUFFER, "x", 0, "y", 0, "width", SIDE, "height", SIDE,
                                    "format", GRAY, "tile-width", 32, "tile-height", 32, NULL);
  paint(buffer, 0, 0, image);
  return buffer;
}

/* Two of them, so that results are kept. */
static GeglNode *pair_after(GeglNode *node, int filter)
{
  for (int i = 0; i < 2; i++)
    node = node_after(node, filters[filter].operation, "%s", filters[filter].settings);
  return node;
}

static double distance_from(GeglNode *node, double value)
{
  return largest_difference(rendered(node, &middle, GRAY),
                            flat_image(middle.width, middle.height, 1, value));
}

typedef struct {
  GeglBuffer *buffer;
  gboolean has_hole;
  int requests_left;
} Ambush;

static void flood_at_a_request(void *user, const GeglRectangle *area)
{
  (void)area;
  Ambush *ambush = user;
  if (--ambush->requests_left == 0)
    flood(ambush->buffer, 0.8F, ambush->has_hole);
}

/* Returns whether the render made that many requests. */
static gboolean check_paint_at(int request, int filter, gboolean is_pair)
{
  const char *operation = filters[filter].operation, *settings = filters[filter].settings;
  g_autoptr(GeglBuffer) buffer = flat_buffer(0.1, TRUE);
  g_autoptr(GeglNode) graph = gegl_node_new();
  Ambush ambush = {buffer, TRUE, request};
  Spy spy = {.on_request = flood_at_a_request, .user = &ambush};
  GeglNode *source = spy_after(source_of(graph, buffer), &spy);
  GeglNode *node =
      is_pair ? pair_after(source, filter) : node_after(source, operation, "%s", settings);
  rendered(node, &middle, GRAY);
  gboolean has_painted = ambush.requests_left <= 0;
  ambush.requests_left = 0;
  double error = distance_from(node, has_painted ? 0.8 : 0.1);
  CHECK(error < 1e-4 && (has_painted || request > 1), "%d × %s %s, at request %d: %g", 1 + is_pair,
        operation, settings, request, error);
  return has_painted;
}

/* The first request is GEGL's own, and the later ones come from the filling of the hole. */
static void paint_after_each_reading_of_the_source(void)
{
  int while_filling = 0;
  for (int i = 0; i < COUNT(filters); i++)
    for (int request = 1; request <= 3; request++)
      for (gboolean is_pair = FALSE; is_pair <= TRUE; is_pair++)
        while_filling += check_paint_at(request, i, is_pair) && request > 1;
  CHECK(while_filling > 0, "no filter read its source a second time");
}

typedef struct {
  GeglBuffer *buffer;
  gboolean has_hole;
  int floods, is_over; /* atomic */
} Painter;

static gpointer keep_painting(gpointer data)
{
  Painter *painter = data;
  for (int i = 0; !g_atomic_int_get(&painter->is_over); i++) {
    flood(painter->buffer, i % 2 ? 0.3F : 0.5F, painter->has_hole);
    g_atomic_int_inc(&painter->floods);
  }
  flood(painter->buffer, 0.8F, painter->has_hole);
  return NULL;
}

static void another_thread_paints(void)
{
  for (int i = 0; i < COUNT(filters); i++) {
    for (int has_hole = 0; has_hole < 2; has_hole++) {
      g_autoptr(GeglBuffer) buffer = flat_buffer(0.1, has_hole);
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *node = pair_after(source_of(graph, buffer), i);
      rendered(node, &middle, GRAY);
      Painter painter = {buffer, .has_hole = has_hole};
      GThread *thread = g_thread_new("painter", keep_painting, &painter);
      for (int renders = 0; renders < 4 || g_atomic_int_get(&painter.floods) < 4; renders++) {
        rendered(node, &middle, GRAY);
        free_images();
      }
      g_atomic_int_set(&painter.is_over, TRUE);
      g_thread_join(thread);
      double error = distance_from(node, 0.8);
      CHECK(error < 1e-4, "%s %s, hole %d: %g", filters[i].operation, filters[i].settings, has_hole,
            error);
    }
  }
}

static void widen(void *blur, const GeglRectangle *area)
{
  (void)area;
  double sigma = 0;
  gegl_node_get(blur, "sigma-x", &sigma, NULL);
  if (sigma != 30)
    set_properties(blur, "sigma-x=30 sigma-y=30");
}

static void a_setting_changes_between_the_request_and_the_result(void)
{
  Image image = random_image(SIDE, SIDE, 1);
  g_autoptr(GeglBuffer) buffer = buffer_of(image, GRAY);
  g_autoptr(GeglNode) graph = gegl_node_new();
  Spy spy = {.on_request = widen};
  GeglNode *blur = spy.user =
      node_after(spy_after(source_of(graph, buffer), &spy), "truegauss:blur", "boundary=wrap");
  rendered(blur, &middle, GRAY);
  TgBlurParams params = params_for(TG_METHOD_DFT, 30, 30);
  params.boundary = TG_BOUNDARY_WRAP;
  double error = largest_difference(rendered(blur, NULL, GRAY), blurred(image, &params, IN_DOUBLE));
  CHECK(error < 1e-6, "%g", error);
}

int main(void)
{
  start_gegl();
  RUN(paint_after_each_reading_of_the_source);
  RUN(another_thread_paints);
  RUN(a_setting_changes_between_the_request_and_the_result);
  return finish_gegl_tests();
}
