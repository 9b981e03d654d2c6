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

int main(void)
{
  start_gegl();
  RUN(a_blur_in_a_graph_is_the_librarys);
  RUN(chunks_agree_with_the_whole);
  return finish_gegl_tests();
}
