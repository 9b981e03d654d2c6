/* The dialogs' preview, which needs no GIMP either. */
#include "graphs.h"
#include "operations/adaptive/adaptive.h"
#include "ui/filter-recipe.h"

#define WIDTH 1500
#define HEIGHT 300

static int measurements;

static bool count_and_measure(void *settings, const TgPicture *picture, const TgRunOptions *options,
                              TgError *error)
{
  measurements++;
  return tg_adaptive_filter.measure(settings, picture, options, error);
}

static void noise_is_estimated_once_however_the_view_moves(void)
{
  const Babl *format = babl_format("Y float");
  Image image = random_image(WIDTH, HEIGHT, 1);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = 0.4 + 0.1 * image.samples[i];
  g_autoptr(GeglBuffer) buffer = buffer_of(image, format);
  const GeglRectangle all = {0, 0, WIDTH, HEIGHT};
  TgPixels pixels = {buffer, NULL, all, all, .scale = 1};
  TgFilter counting = tg_adaptive_filter;
  counting.measure = count_and_measure;
  g_autofree void *settings = tg_settings_new(&counting.list);
  g_autoptr(TgRecipe) recipe = tg_filter_recipe_new(&pixels, &counting, settings, (TgRecipeWay){0});

  g_autoptr(GeglNode) graph = gegl_node_new();
  Image whole =
      rendered(node_after(source_of(graph, buffer), "truegauss:adaptive", ""), NULL, format);
  for (GeglRectangle view = {0, 50, 100, 100}; view.x < WIDTH; view.x += 700) {
    GeglRectangle needed = recipe->needs(recipe, &view);
    g_autoptr(GeglBuffer) shown = recipe->render(recipe, &pixels, &view, NULL, NULL);
    double error = largest_difference(pixels_of(shown, &view), part_of(whole, &view));
    CHECK(error < 1e-5 && (view.x == 0) == (needed.width == WIDTH), "at %d: off by %g, reads %d",
          view.x, error, needed.width);
  }
  CHECK(measurements == 1 && largest_difference(whole, image) > 0.02, "%d", measurements);
}

int main(void)
{
  start_gegl();
  RUN(noise_is_estimated_once_however_the_view_moves);
  return finish_gegl_tests();
}
