/* Holes of NaN are filled from all of the input, however little of the result is asked for. */
#include "graphs.h"

/* A node that puts out the image at (x, y), and computes only as much of it as it is asked for. */
static GeglNode *computed(GeglNode *graph, Image image, int x, int y)
{
  Image inverse = new_image(image.width, image.height, image.channels);
  for (int i = 0; i < sample_count(image); i++)
    inverse.samples[i] = 1 - image.samples[i];
  g_autoptr(GeglBuffer) buffer =
      gegl_buffer_new(GEGL_RECTANGLE(x, y, image.width, image.height),
                      babl_format(image.channels == 1 ? "Y float" : "RGB float"));
  paint(buffer, x, y, inverse);
  free_last_image();
  return node_after(source_of(graph, buffer), "gegl:invert-linear", "");
}

static void only_pixels_with_weight_fill_a_hole(void)
{
  Image image = new_image(1200, 900, 3), weights = flat_image(1200, 900, 1, 1);
  for (int y = 0; y < image.height; y++)
    for (int x = 0; x < image.width; x++)
      *sample_at(image, x, y, x < 300 ? 0 : 2) = 1;
  Image blue = part_of(image, GEGL_RECTANGLE(300, 0, 90, 50));
  fill_area(image, GEGL_RECTANGLE(300, 50, 850, 800), NAN);
  fill_area(weights, GEGL_RECTANGLE(0, 0, 300, 900), 0);

  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *blur =
      node_after(computed(graph, image, 0, 0), "truegauss:blur-weighted", "weights-x=500");
  gegl_node_connect(computed(graph, weights, 500, 0), "output", blur, "aux");
  double error = largest_difference(
      rendered(blur, GEGL_RECTANGLE(300, 400, 90, 50), babl_format("RGB float")), blue);
  CHECK(error <= 1e-6, "%g", error);
}

static Image blurred_anew(GeglNode *source, GeglRectangle area)
{
  area.x -= 31;
  area.y += 17;
  return rendered(node_after(source, "truegauss:blur", ""), &area, babl_format("RGB float"));
}

static void a_small_chunk_agrees_with_the_whole(void)
{
  static const GeglRectangle chunks[] = {{700, 600, 37, 21}, {110, 75, 37, 21}, {130, 900, 37, 21}};
  Image image = random_blocks(1800, 1400, 3, 100, 0.2, 0.8);
  fill_area(image, GEGL_RECTANGLE(121, 83, 1586, 1228), NAN);
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *source = computed(graph, image, -31, 17);
  free_images();

  Image results[COUNT(chunks)];
  for (int i = 0; i < COUNT(chunks); i++)
    results[i] = blurred_anew(source, chunks[i]);
  Image whole = blurred_anew(source, (GeglRectangle){0, 0, 1800, 1400});
  double spread = largest_difference(whole, flat_image(1800, 1400, 3, 0.5));
  CHECK(spread <= 0.3, "%g", spread);
  for (int i = 0; i < COUNT(chunks); i++) {
    double error = largest_difference(results[i], part_of(whole, &chunks[i]));
    CHECK(error <= 1e-5, "chunk %d: %g", i, error);
  }
}

int main(void)
{
  start_gegl();
  RUN(only_pixels_with_weight_fill_a_hole);
  RUN(a_small_chunk_agrees_with_the_whole);
  return finish_gegl_tests();
}
