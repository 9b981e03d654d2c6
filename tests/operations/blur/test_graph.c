/* truegauss:blur in plain GEGL graphs. */
#include "../../core/reference.h"
#include "../graphs.h"

static const char *const boundaries[] = {
    [TG_BOUNDARY_MIRROR] = "mirror",
    [TG_BOUNDARY_CLAMP] = "clamp",
    [TG_BOUNDARY_WRAP] = "wrap",
    [TG_BOUNDARY_ZERO] = "zero",
};

static const Babl *format_of(Image image)
{
  return babl_format(image.channels == 1   ? "Y float"
                     : image.channels == 3 ? "RGB float"
                                           : "RGBA float");
}

static GeglNode *blur_after(GeglNode *source, double sigma)
{
  return node_after(source, "truegauss:blur", "sigma-x=%g sigma-y=%g", sigma, sigma);
}

/* With straight alpha, none of which is near 0. */
static Image random_rgba(int width, int height)
{
  Image image = random_image(width, height, 4);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = (float)(0.1 + 0.9 * image.samples[i]);
  return image;
}

static Image gaussian(Image image, double sigma_x, double sigma_y, TgBoundary boundary)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, sigma_x, sigma_y);
  params.boundary = boundary;
  return exact_blur(image, &params);
}

static Image gaussian_of_rgba(Image image, double sigma, TgBoundary boundary)
{
  Image weighted = part_of(image, GEGL_RECTANGLE(0, 0, image.width, image.height));
  for (int i = 0; i < sample_count(image); i++)
    weighted.samples[i] *= i % 4 == 3 ? 1 : image.samples[i | 3];
  Image result = gaussian(weighted, sigma, sigma, boundary);
  for (int i = 0; i < sample_count(image); i++)
    result.samples[i] /= i % 4 == 3 ? 1 : result.samples[i | 3];
  return result;
}

static void chunks_and_threads_leave_no_seams(void)
{
  static const int rows[] = {0, 97, 98, 230}, columns[] = {0, 131, 168, 310};
  static const double sigmas[] = {1.7, 6};
  const Babl *format = babl_format("RGBA float");
  g_autoptr(GeglBuffer) buffer = buffer_of(random_rgba(310, 230), format);
  int threads = 0;
  g_object_get(gegl_config(), "threads", &threads, NULL);
  for (int method = 0; method < tg_method_count(); method++) {
    for (int s = 0; s < COUNT(sigmas); s++) {
      const char *name = tg_method_info(method)->name;
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *blurs[3];
      for (int i = 0; i < COUNT(blurs); i++) {
        blurs[i] = blur_after(source_of(graph, buffer), sigmas[s]);
        set_properties(blurs[i], "method=%s boundary=%s tolerance=0.01", name,
                       boundaries[method % 4]);
      }
      Image whole = rendered(blurs[0], NULL, format);

      for (int i = 0; i < 9; i++) {
        int x = i % 3, y = i / 3;
        GeglRectangle chunk = {columns[x], rows[y], columns[x + 1] - columns[x],
                               rows[y + 1] - rows[y]};
        double seam =
            largest_difference(rendered(blurs[1], &chunk, format), part_of(whole, &chunk));
        CHECK(seam <= 1e-5, "%s at σ=%g, chunk %d: %g", name, sigmas[s], i, seam);
      }

      g_object_set(gegl_config(), "threads", 1, NULL);
      double difference = largest_difference(rendered(blurs[2], NULL, format), whole);
      g_object_set(gegl_config(), "threads", threads, NULL);
      CHECK(difference == 0, "%s at σ=%g on one thread: %g", name, sigmas[s], difference);
      free_images();
    }
  }
}

static void an_origin_that_is_not_zero(void)
{
  static const double sigmas[] = {2, 40};
  Image image = random_rgba(70, 60);
  GeglRectangle area = {-1001, 333, 70, 60};
  g_autoptr(GeglBuffer) buffer = gegl_buffer_new(&area, format_of(image));
  paint(buffer, area.x, area.y, image);
  for (int boundary = 0; boundary < COUNT(boundaries); boundary++) {
    for (int s = 0; s < COUNT(sigmas); s++) {
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *blur = blur_after(source_of(graph, buffer), sigmas[s]);
      set_properties(blur, "boundary=%s", boundaries[boundary]);
      double error = largest_difference(rendered(blur, &area, format_of(image)),
                                        gaussian_of_rgba(image, sigmas[s], boundary));
      CHECK(error <= 3e-4, "%s at σ=%g: %g", boundaries[boundary], sigmas[s], error);
    }
  }
}

static void no_input_and_an_empty_one(void)
{
  static const double sigmas[] = {2, 200};
  const Babl *format = babl_format("RGBA float");
  g_autoptr(GeglBuffer) empty = gegl_buffer_new(GEGL_RECTANGLE(0, 0, 0, 0), format);
  for (int has_input = 0; has_input < 2; has_input++) {
    for (int s = 0; s < COUNT(sigmas); s++) {
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *blur = gegl_node_new_child(graph, "operation", "truegauss:blur", NULL);
      set_properties(blur, "sigma-x=%g sigma-y=%g boundary=zero expand=true", sigmas[s], sigmas[s]);
      if (has_input)
        gegl_node_link(source_of(graph, empty), blur);
      GeglRectangle bounds = gegl_node_get_bounding_box(blur);
      Image result = rendered(blur, GEGL_RECTANGLE(0, 0, 8, 8), format);
      CHECK(gegl_rectangle_is_empty(&bounds), "input %d, σ=%g", has_input, sigmas[s]);
      CHECK(largest_difference(result, new_image(8, 8, 4)) == 0, "input %d", has_input);
    }
  }
}

static void an_infinite_input(void)
{
  /* At σ = 0.9 the band-limited kernel is 2e-2 from the samples. */
  static const struct {
    const char *method;
    double sigma, bound;
  } cases[] = {{"auto", 3, 2e-4}, {"auto", 25, 2e-4}, {"dct", 2, 2e-4}, {"dct", 0.9, 2e-2}};
  Image period = new_image(32, 32, 1);
  fill_area(period, GEGL_RECTANGLE(16, 0, 16, 16), 1);
  fill_area(period, GEGL_RECTANGLE(0, 16, 16, 16), 1);
  g_autoptr(GObject) black = G_OBJECT(gegl_color_new("black"));
  g_autoptr(GObject) white = G_OBJECT(gegl_color_new("white"));
  for (int i = 0; i < COUNT(cases); i++) {
    g_autoptr(GeglNode) graph = gegl_node_new();
    GeglNode *board = gegl_node_new_child(graph, "operation", "gegl:checkerboard", "color1", black,
                                          "color2", white, NULL);
    GeglNode *blur = blur_after(board, cases[i].sigma);
    set_properties(blur, "method=%s boundary=wrap", cases[i].method);
    GeglRectangle bounds = gegl_node_get_bounding_box(blur);
    CHECK(gegl_rectangle_is_infinite_plane(&bounds), "case %d", i);
    double error =
        largest_difference(rendered(blur, GEGL_RECTANGLE(-64, 320, 32, 32), format_of(period)),
                           gaussian(period, cases[i].sigma, cases[i].sigma, TG_BOUNDARY_WRAP));
    CHECK(error <= cases[i].bound, "case %d: %g", i, error);
  }
}

typedef struct {
  GeglNode *blurs[8];
  GeglBuffer *results[8];
} Renders;

static gpointer render_all(gpointer data)
{
  Renders *renders = data;
  for (int i = 0; i < COUNT(renders->blurs); i++)
    gegl_node_blit_buffer(renders->blurs[i], renders->results[i], NULL, 0, GEGL_ABYSS_NONE);
  return NULL;
}

static void two_instances_on_two_threads(void)
{
  static const char *const methods[] = {"dct", "auto"};
  static const double sigmas[] = {4, 9};
  Image image = random_image(400, 300, 3);
  g_autoptr(GeglNode) graph = gegl_node_new();
  Renders renders[2];
  for (int t = 0; t < 2; t++) {
    for (int i = 0; i < COUNT(renders[t].blurs); i++) {
      g_autoptr(GeglBuffer) buffer = buffer_of(image, format_of(image));
      renders[t].blurs[i] = blur_after(source_of(graph, buffer), sigmas[t]);
      set_properties(renders[t].blurs[i], "method=%s", methods[t]);
      renders[t].results[i] = gegl_buffer_new(gegl_buffer_get_extent(buffer), format_of(image));
    }
  }

  GThread *other = g_thread_new("other", render_all, &renders[1]);
  render_all(&renders[0]);
  g_thread_join(other);
  for (int t = 0; t < 2; t++) {
    Image expected = gaussian(image, sigmas[t], sigmas[t], TG_BOUNDARY_MIRROR);
    for (int i = 0; i < COUNT(renders[t].results); i++) {
      g_autoptr(GeglBuffer) result = renders[t].results[i];
      double error = largest_difference(pixels_of(result, NULL), expected);
      CHECK(error <= 1e-4, "%s, render %d: %g", methods[t], i, error);
    }
  }
}

static Image by_deriche(GeglBuffer *buffer, int k)
{
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *blur = blur_after(source_of(graph, buffer), 3);
  set_properties(blur, "method=deriche k=%d", k);
  return rendered(blur, NULL, gegl_buffer_get_format(buffer));
}

static void k_out_of_the_methods_range_takes_the_nearest(void)
{
  static const int given[] = {1, 32}, nearest[] = {2, 4};
  g_autoptr(GeglBuffer) buffer = buffer_of(random_image(30, 30, 4), babl_format("RGBA float"));
  for (int i = 0; i < COUNT(given); i++) {
    Image result = by_deriche(buffer, given[i]);
    CHECK(largest_difference(result, by_deriche(buffer, nearest[i])) == 0, "K=%d", given[i]);
    CHECK(largest_difference(result, by_deriche(buffer, 3)) > 0, "K=%d", given[i]);
  }
}

static void a_change_while_a_graph_bypasses_the_node(void)
{
  Image image = random_blocks(1100, 810, 1, 100, 0, 0.5);
  g_autoptr(GeglBuffer) buffer = gegl_buffer_new(GEGL_RECTANGLE(0, 0, 1100, 810), format_of(image));
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *blur = blur_after(source_of(graph, buffer), 40);
  rendered(blur, NULL, format_of(image));
  gegl_node_set_passthrough(blur, TRUE);
  paint(buffer, 0, 0, image);
  gegl_node_set_passthrough(blur, FALSE);
  double error = largest_difference(rendered(blur, NULL, format_of(image)),
                                    gaussian(image, 40, 40, TG_BOUNDARY_MIRROR));
  CHECK(error <= 2e-6, "%g", error);
}

/* Getreuer 2013, Table 3. */
static void table_3_through_the_operation(void)
{
  static const struct {
    const char *method;
    int first_k;
    double norms[3];
  } table[] = {
      {"box", 3, {1.2921e-1, 6.5507e-2, 8.9585e-2}},
      {"ebox", 3, {5.1577e-2, 3.7858e-2, 2.7937e-2}},
      {"sii", 3, {2.0229e-1, 1.8654e-1, 1.7999e-1}},
      {"am-original", 3, {1.1278e-1, 8.7869e-2, 7.2186e-2}},
      {"am", 3, {7.8317e-2, 5.9480e-2, 4.8207e-2}},
      {"deriche", 2, {3.4845e-2, 4.4986e-3, 6.2498e-4}},
      {"vyv", 3, {2.1031e-2, 6.7471e-3, 2.3703e-3}},
      {"fir", 0, {3.8034e-3}},
  };
  Image identity = identity_matrix(1000), reference = gaussian(identity, 5, 0, TG_BOUNDARY_MIRROR);
  g_autoptr(GeglBuffer) buffer = buffer_of(identity, format_of(identity));
  for (int row = 0; row < COUNT(table); row++) {
    for (int i = 0; i < 3 && table[row].norms[i] > 0; i++) {
      g_autoptr(GeglNode) graph = gegl_node_new();
      GeglNode *blur =
          node_after(source_of(graph, buffer), "truegauss:blur",
                     "sigma-x=5 sigma-y=0 method=%s k=%d published=true tolerance=0.01",
                     table[row].method, table[row].first_k + i);
      double norm = operator_norm(rendered(blur, NULL, format_of(identity)), reference);
      CHECK(fabs(norm / table[row].norms[i] - 1) <= 0.01, "%s, K=%d: %g", table[row].method,
            table[row].first_k + i, norm);
    }
  }
}

int main(void)
{
  start_gegl();
  RUN(chunks_and_threads_leave_no_seams);
  RUN(an_origin_that_is_not_zero);
  RUN(no_input_and_an_empty_one);
  RUN(an_infinite_input);
  RUN(two_instances_on_two_threads);
  RUN(k_out_of_the_methods_range_takes_the_nearest);
  RUN(a_change_while_a_graph_bypasses_the_node);
  RUN(table_3_through_the_operation);
  return finish_gegl_tests();
}
