/* What an operation keeps follows every change, and spares the work that it should. The expected
 * picture is that of a new graph, which has nothing to keep. */
#include "graphs.h"
#include "spy.h"

#define WIDTH 700
#define HEIGHT 600
#define GRAY babl_format("Y float")

typedef struct {
  const char *operation, *settings;
  double bound; /* a window and the whole picture agree to this */
} Filter;

/* One or more of each strategy. */
static const Filter filters[] = {
    {"truegauss:blur", "sigma-x=3 sigma-y=3", 1e-6},
    {"truegauss:blur", "sigma-x=25 sigma-y=25", 2e-6},
    {"truegauss:blur", "sigma-x=60 sigma-y=2 method=fir", 2e-6},
    {"truegauss:blur", "sigma-x=4 sigma-y=4 boundary=wrap", 1e-6},
    {"truegauss:derivative", "sigma=3", 1e-5},
    {"truegauss:poisson", "", 1e-6},
    {"truegauss:adaptive", "noise=0.1", 1e-5},
    {"truegauss:focus", "sigma=12", 1e-4},
    {"truegauss:sharpen", "noise=0.1", 1e-4},
    {"truegauss:sharpen", "method=unsharp sigma=2", 1e-5},
};

static GeglNode *stack_on(GeglNode *node, const Filter *filter, int count)
{
  for (int i = 0; i < count; i++)
    node = node_after(node, filter->operation, "%s", filter->settings);
  return node;
}

/* One effect at a time, each in a new graph. */
static Image afresh(GeglBuffer *buffer, const Filter *filter, int count)
{
  Image image = pixels_of(buffer, NULL);
  for (int i = 0; i < count; i++) {
    g_autoptr(GeglBuffer) copy = buffer_of(image, GRAY);
    g_autoptr(GeglNode) graph = gegl_node_new();
    image = rendered(stack_on(source_of(graph, copy), filter, 1), NULL, GRAY);
  }
  return image;
}

static void check_follows(GeglNode *node, GeglBuffer *buffer, const Filter *filter, int count,
                          const char *change)
{
  double error = largest_difference(rendered_in_chunks(node, NULL, GRAY, 400, 250),
                                    afresh(buffer, filter, count));
  CHECK(error <= count * count * filter->bound, "%d of %s %s, after %s: %g", count,
        filter->operation, filter->settings, change, error);
  free_images();
}

static void one_effect_and_a_stack_follow_paint(void)
{
  for (const Filter *filter = filters; filter < filters + COUNT(filters); filter++) {
    for (int count = 1; count <= 2; count++) {
      g_autoptr(GeglBuffer) buffer = buffer_of(random_image(WIDTH, HEIGHT, 1), GRAY);
      g_autoptr(GeglNode) graph = gegl_node_new();
      Spy spy = {0};
      GeglNode *node = stack_on(spy_after(source_of(graph, buffer), &spy), filter, count);
      check_follows(node, buffer, filter, count, "nothing");
      paint(buffer, 250, 240, flat_image(20, 30, 1, 1));
      paint(buffer, WIDTH - 9, 0, flat_image(9, 9, 1, 0));
      check_follows(node, buffer, filter, count, "two dabs");
    }
  }
}

static void a_stack_follows_its_settings_and_the_bounds(void)
{
  g_autoptr(GeglBuffer) buffer = buffer_of(random_image(WIDTH, HEIGHT, 1), GRAY);
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *source = source_of(graph, buffer);
  GeglNode *first = stack_on(source, &filters[0], 1), *last = stack_on(first, &filters[0], 1);
  check_follows(last, buffer, &filters[0], 2, "nothing");
  set_properties(first, "%s", filters[1].settings);
  set_properties(last, "%s", filters[1].settings);
  check_follows(last, buffer, &filters[1], 2, "new settings");
  g_autoptr(GeglBuffer) smaller =
      gegl_buffer_create_sub_buffer(buffer, GEGL_RECTANGLE(0, 0, 333, 444));
  gegl_node_set(source, "buffer", smaller, NULL);
  check_follows(last, smaller, &filters[1], 2, "a crop");
  gegl_node_set_passthrough(first, TRUE);
  check_follows(last, smaller, &filters[1], 1, "bypassing one");
}

static GeglBuffer *flat_with_a_wide_hole(double value)
{
  Image image = flat_image(WIDTH, HEIGHT, 1, value);
  fill_area(image, GEGL_RECTANGLE(100, 100, 500, 400), NAN);
  return buffer_of(image, GRAY);
}

static void repaint_around_the_hole(GeglBuffer *buffer, double value)
{
  paint(buffer, 0, 0, flat_image(WIDTH, 100, 1, value));
  paint(buffer, 0, 500, flat_image(WIDTH, 100, 1, value));
  paint(buffer, 0, 100, flat_image(100, 400, 1, value));
  paint(buffer, 600, 100, flat_image(100, 400, 1, value));
}

static void a_fill_follows_paint_even_while_bypassed(void)
{
  const GeglRectangle middle = {330, 280, 40, 40};
  for (int is_bypassed = 0; is_bypassed < 2; is_bypassed++) {
    for (int count = 1; count <= 2; count++) {
      g_autoptr(GeglBuffer) buffer = flat_with_a_wide_hole(0.1);
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *first = stack_on(source_of(graph, buffer), &filters[0], 1);
      GeglNode *last = stack_on(first, &filters[0], count - 1);
      double before = largest_difference(rendered(last, &middle, GRAY), flat_image(40, 40, 1, 0.1));
      gegl_node_set_passthrough(first, is_bypassed);
      repaint_around_the_hole(buffer, 0.8);
      gegl_node_set_passthrough(first, FALSE);
      double after = largest_difference(rendered(last, &middle, GRAY), flat_image(40, 40, 1, 0.8));
      CHECK(before < 1e-5 && after < 1e-5, "%d effects, bypassed %d: %g, %g", count, is_bypassed,
            before, after);
    }
  }
}

/* The work of an effect goes with the pixels that it reads. */
static void each_of_a_stack_reads_the_layer_about_once(void)
{
  enum {
    EFFECTS = 4,
    SIDE = 1100
  };
  for (const Filter *filter = filters; filter < filters + COUNT(filters); filter++) {
    g_autoptr(GeglBuffer) buffer = buffer_of(random_image(SIDE, 64, 1), GRAY);
    g_autoptr(GeglNode) graph = gegl_node_new();
    Spy alone = {0}, spies[EFFECTS] = {{0}};
    GeglNode *node = source_of(graph, buffer);
    rendered_in_chunks(stack_on(spy_after(node, &alone), filter, 1), NULL, GRAY, 512, 64);
    for (int i = 0; i < EFFECTS; i++)
      node = stack_on(spy_after(node, &spies[i]), filter, 1);
    rendered_in_chunks(node, NULL, GRAY, 64, 32);
    double all = 0;
    for (int i = 0; i < EFFECTS; i++)
      all += spies[i].pixels;
    CHECK(alone.pixels >= SIDE * 64 && all <= 1.5 * EFFECTS * alone.pixels, "%s %s: %g against %g",
          filter->operation, filter->settings, all, alone.pixels);
    free_images();
  }
}

static void a_dab_under_a_stack_is_all_that_is_rendered_again(void)
{
  g_autoptr(GeglBuffer) buffer = buffer_of(random_image(WIDTH, HEIGHT, 1), GRAY);
  g_autoptr(GeglNode) graph = gegl_node_new();
  Spy spy = {0};
  GeglNode *node = stack_on(spy_after(source_of(graph, buffer), &spy), &filters[0], 3);
  rendered(node, NULL, GRAY);
  spy.pixels = 0;
  paint(buffer, 300, 300, flat_image(10, 10, 1, 1));
  rendered(node, NULL, GRAY);
  /* The kernel ends within 7 σ, and is laid on the dab twice: for what changes, and for its input.
   */
  CHECK(spy.pixels >= 100 && spy.pixels <= pow(10 + 4 * 21, 2), "%g", spy.pixels);
}

int main(void)
{
  start_gegl();
  RUN(one_effect_and_a_stack_follow_paint);
  RUN(a_stack_follows_its_settings_and_the_bounds);
  RUN(a_fill_follows_paint_even_while_bypassed);
  RUN(each_of_a_stack_reads_the_layer_about_once);
  RUN(a_dab_under_a_stack_is_all_that_is_rendered_again);
  return finish_gegl_tests();
}
