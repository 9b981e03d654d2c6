/* Every operation gives one result, however GEGL asks for it. */
#include "graphs.h"

static const struct {
  const char *operation, *settings;
} filters[] = {
    {"truegauss:blur", "sigma-x=1.5 sigma-y=1.5"},
    {"truegauss:blur", "sigma-x=20 sigma-y=20"},
    {"truegauss:blur", "sigma-x=4 sigma-y=4 method=deriche"},
    {"truegauss:derivative", ""},
    {"truegauss:poisson", ""},
    {"truegauss:adaptive", ""},
    {"truegauss:focus", ""},
    {"truegauss:sharpen", ""},
};

static void a_blur_in_a_graph_is_the_librarys(void)
{
  const Babl *format = babl_format("RGB float");
  Image image = random_image(300, 200, 3);
  g_autoptr(GeglBuffer) buffer = buffer_of(image, format);
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *blur = node_after(source_of(graph, buffer), "truegauss:blur",
                              "sigma-x=3 sigma-y=2 method=dct space=linear");
  TgBlurParams params = params_for(TG_METHOD_DCT, 3, 2);
  double error =
      largest_difference(rendered(blur, NULL, format), blurred(image, &params, IN_DOUBLE));
  CHECK(error < 1e-6, "%g", error);
}

static void chunks_agree_with_the_whole(void)
{
  const Babl *format = babl_format("R'G'B'A float");
  g_autoptr(GeglBuffer) buffer = buffer_of(random_image(300, 200, 4), format);
  for (int i = 0; i < COUNT(filters); i++) {
    Image results[2];
    for (int in_chunks = 0; in_chunks < 2; in_chunks++) {
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *node =
          node_after(source_of(graph, buffer), filters[i].operation, "%s", filters[i].settings);
      results[in_chunks] = in_chunks ? rendered_in_chunks(node, NULL, format, 128, 77)
                                     : rendered(node, NULL, format);
    }
    double change = largest_difference(results[0], pixels_of(buffer, NULL));
    double error = largest_difference(results[0], results[1]);
    CHECK(change > 0.01 && error < 1e-4, "%s %s: changed by %g, and by %g in chunks",
          filters[i].operation, filters[i].settings, change, error);
  }
}

static double deviation_of(Image image)
{
  double sum = 0, squares = 0, count = sample_count(image);
  for (int i = 0; i < sample_count(image); i++) {
    sum += image.samples[i];
    squares += image.samples[i] * image.samples[i];
  }
  return sqrt(squares / count - pow(sum / count, 2));
}

static Image denoised(GeglBuffer *buffer, const GeglRectangle *area)
{
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *node = node_after(source_of(graph, buffer), "truegauss:adaptive", "noise=0.05");
  return rendered(node, area, gegl_buffer_get_format(buffer));
}

static void a_narrow_last_tile_is_the_same_alone(void)
{
  static const GeglRectangle areas[] = {{1043, 0, 7, 300}, {410, 0, 30, 300}};
  Image noisy = new_image(1050, 300, 1);
  /* Normal noise, by Box and Muller. */
  for (int i = 0; i < sample_count(noisy); i++)
    noisy.samples[i] = 0.5 + 0.05 * sqrt(-2 * log(1 - random_unit())) * cos(2 * PI * random_unit());
  g_autoptr(GeglBuffer) buffer = buffer_of(noisy, babl_format("Y float"));
  Image whole = denoised(buffer, NULL);
  CHECK(deviation_of(whole) < deviation_of(noisy) / 2, "%g", deviation_of(whole));
  for (int i = 0; i < COUNT(areas); i++) {
    double error = largest_difference(denoised(buffer, &areas[i]), part_of(whole, &areas[i]));
    CHECK(error <= 1e-6, "from x=%d: %g", areas[i].x, error);
  }
}

int main(void)
{
  start_gegl();
  RUN(a_blur_in_a_graph_is_the_librarys);
  RUN(chunks_agree_with_the_whole);
  RUN(a_narrow_last_tile_is_the_same_alone);
  return finish_gegl_tests();
}
