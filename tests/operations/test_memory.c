/* What happens at the limit on memory. */
#include "graphs.h"
#include "operations/cache.h"
#include "operations/operation-process.h"
#include "operations/status.h"

#define WIDTH 640
#define HEIGHT 768
#define FORMAT babl_format("RGBA float")
#define MEBIBYTE (1 << 20)

static const struct {
  const char *operation, *settings;
} filters[] = {
    {"truegauss:blur", "sigma-x=5 sigma-y=5"},
    {"truegauss:blur", "sigma-x=100 sigma-y=100"},
    {"truegauss:blur", "sigma-x=15 sigma-y=15 keep-alpha=true"},
    {"truegauss:blur", "sigma-x=9 sigma-y=9 method=vyv"},
    {"truegauss:derivative", "sigma=4"},
    {"truegauss:poisson", ""},
    {"truegauss:adaptive", "noise=0.05"},
    {"truegauss:focus", "sigma=20"},
    {"truegauss:sharpen", ""},
};

static void set_limit(size_t mebibytes)
{
  g_autofree char *text = g_strdup_printf("%zu", mebibytes);
  g_setenv("TRUEGAUSS_MEMORY_LIMIT", text, TRUE);
}

/* Its last third is missing, so that a run meets the hole late. */
static GeglBuffer *picture_with_a_late_hole(void)
{
  Image image = random_image(WIDTH, HEIGHT, 4);
  fill_area(image, GEGL_RECTANGLE(0, 2 * HEIGHT / 3, WIDTH, HEIGHT / 3), NAN);
  return buffer_of(image, FORMAT);
}

static TgRenderSpec spec_of(GeglNode *node, TgDemand demand)
{
  const TgOperation *operation = (TgOperation *)gegl_node_get_gegl_operation(node);
  return (TgRenderSpec){
      operation->filter, operation->settings, FORMAT, {0, 0, WIDTH, HEIGHT}, .demand = demand};
}

/* Asks for it in bands, as GIMP does. Returns how many came out filtered, and the first error. */
static int merge(GeglNode *node, GeglBuffer *buffer, TgError *first_error)
{
  TgRenderSpec spec = spec_of(node, TG_DEMAND_MERGE);
  TgCache cache;
  tg_cache_init(&cache);
  tg_cache_configure(&cache, &spec);
  *first_error = (TgError){.status = TG_OK};
  int filtered = 0;
  for (int y = 0; y < HEIGHT; y += HEIGHT / 3) {
    TgError error;
    g_autoptr(GeglBuffer) result = tg_cache_run(&cache, &(TgRenderIo){.input = buffer}, FORMAT,
                                                GEGL_RECTANGLE(0, y, WIDTH, HEIGHT / 3), &error);
    filtered += result != NULL;
    if (!result && first_error->status == TG_OK)
      *first_error = error;
  }
  tg_cache_clear(&cache);
  return filtered;
}

static void a_merge_is_whole_or_nothing_and_the_stated_need_suffices(void)
{
  g_autoptr(GeglBuffer) buffer = picture_with_a_late_hole();
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *source = source_of(graph, buffer);
  for (int i = 0; i < COUNT(filters); i++) {
    const char *name = filters[i].operation, *settings = filters[i].settings;
    GeglNode *node = node_after(source, name, "%s", settings);
    TgError least, error;
    set_limit(1);
    CHECK(merge(node, buffer, &least) == 0 && least.status == TG_ERROR_MEMORY, "%s %s", name,
          settings);
    size_t need = (least.bytes_needed + MEBIBYTE - 1) / MEBIBYTE;
    for (size_t limit = 2; limit < need; limit = 2 * limit) {
      set_limit(limit);
      int filtered = merge(node, buffer, &error);
      CHECK(filtered == 3 || (filtered == 0 && error.bytes_needed == least.bytes_needed),
            "%s %s at %zu MiB: %d bands, %zu and %zu bytes", name, settings, limit, filtered,
            least.bytes_needed, error.bytes_needed);
    }
    set_limit(need);
    CHECK(merge(node, buffer, &error) == 3, "%s %s at %zu MiB: needs %zu", name, settings, need,
          error.bytes_needed);
  }
  g_unsetenv("TRUEGAUSS_MEMORY_LIMIT");
}

static char *failure_of(GeglNode *status, int run)
{
  g_autofree char *failed_runs = NULL;
  gegl_node_get(status, "failed-runs", &failed_runs, NULL);
  return tg_failure_of_run(failed_runs, run);
}

static void a_failure_is_its_own_runs_and_hands_back_the_input(void)
{
  Image image = random_image(WIDTH, HEIGHT, 4);
  g_autoptr(GeglBuffer) buffer = buffer_of(image, FORMAT);
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *source = source_of(graph, buffer),
           *status = node_after(source, TG_STATUS_OPERATION, "");
  GeglNode *failing = node_after(source, "truegauss:poisson", "run=17");
  set_limit(8);
  CHECK(largest_difference(rendered_in_chunks(failing, NULL, FORMAT, 300, 300), image) == 0,
        "input");
  Image blur = rendered(node_after(source, "truegauss:blur", "run=1"), NULL, FORMAT);
  g_autofree char *theirs = failure_of(status, 17), *ours = failure_of(status, 1);
  CHECK(theirs && strstr(theirs, "Not enough memory"), "%s", theirs ? theirs : "no failure");
  CHECK(!ours && largest_difference(blur, image) > 0.1, "%s", ours ? ours : "unchanged");

  g_unsetenv("TRUEGAUSS_MEMORY_LIMIT");
  set_properties(failing, "scale=3");
  CHECK(largest_difference(rendered(failing, NULL, FORMAT), image) > 0.1, "it tries again");
}

int main(void)
{
  start_gegl();
  RUN(a_merge_is_whole_or_nothing_and_the_stated_need_suffices);
  RUN(a_failure_is_its_own_runs_and_hands_back_the_input);
  return finish_gegl_tests();
}
