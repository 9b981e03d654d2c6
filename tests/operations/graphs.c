#include "graphs.h"

#include "operations/operation.h"

#include <gegl-plugin.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_disable()
#define __lsan_enable()
#define __lsan_do_leak_check()
#endif

static gboolean load_module(GTypeModule *module)
{
  tg_register_operations(module);
  return TRUE;
}

static void init_module_class(gpointer klass, gpointer data)
{
  (void)data;
  G_TYPE_MODULE_CLASS(klass)->load = load_module;
}

/* GEGL would close its modules and open them again, which a sanitizer cannot follow. */
static void keep_gegls_modules_open(void)
{
  g_autoptr(GDir) folder = g_dir_open(TG_GEGL_MODULES, 0, NULL);
  for (const char *name; (name = g_dir_read_name(folder));) {
    g_autofree char *path = g_build_filename(TG_GEGL_MODULES, name, NULL);
    if (g_str_has_suffix(name, strrchr(TG_MODULE_FILE, '.')))
      g_module_make_resident(g_module_open(path, G_MODULE_BIND_LOCAL));
  }
}

void start_gegl(void)
{
  /* GEGL's usual folders may hold an installed copy of our module. */
  g_setenv("GEGL_PATH", TG_GEGL_MODULES, TRUE);
  g_setenv("GEGL_SWAP", "RAM", TRUE);
  g_setenv("GEGL_THREADS", "4", TRUE);
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  g_object_set(gegl_config(), "application-license", "GPL3", NULL);
  /* GEGL's own modules leak as they are loaded and as their classes are made. */
  __lsan_disable();
  keep_gegls_modules_open();
  gegl_init(NULL, NULL);
  g_assert_true(gegl_has_operation("gegl:crop"));
  __lsan_enable();

  GType type =
      g_type_register_static_simple(G_TYPE_TYPE_MODULE, "LinkedModule", sizeof(GTypeModuleClass),
                                    init_module_class, sizeof(GTypeModule), NULL, 0);
  g_type_module_use(g_object_new(type, NULL));
}

int finish_gegl_tests(void)
{
  /* Leaks are sought first, since GEGL and babl lose blocks of their own as they end. */
  __lsan_do_leak_check();
  gegl_exit();
  return finish_tests();
}

const Babl *space_of_profile(const GByteArray *profile)
{
  const char *error = NULL;
  /* babl makes a profile for a new space, and then loses it for the one that it was given. */
  __lsan_disable();
  const Babl *space = babl_space_from_icc((const char *)profile->data, (int)profile->len,
                                          BABL_ICC_INTENT_RELATIVE_COLORIMETRIC, &error);
  __lsan_enable();
  g_assert_cmpstr(error, ==, NULL);
  return space;
}

/* Converts the type of the samples, and nothing else. */
static const Babl *sample_fish(const Babl *format, bool to_double)
{
  int channels = babl_format_get_n_components(format);
  const Babl *own = babl_format_n(babl_format_get_type(format, 0), channels);
  const Babl *doubles = babl_format_n(babl_type("double"), channels);
  return to_double ? babl_fish(own, doubles) : babl_fish(doubles, own);
}

static void *new_pixels(const GeglRectangle *area, const Babl *format)
{
  return g_malloc0_n((gsize)area->width * area->height, babl_format_get_bytes_per_pixel(format));
}

static Image image_of(const void *pixels, const GeglRectangle *area, const Babl *format)
{
  Image image = new_image(area->width, area->height, babl_format_get_n_components(format));
  babl_process(sample_fish(format, true), pixels, image.samples, (long)area->width * area->height);
  return image;
}

GeglBuffer *buffer_of(Image image, const Babl *format)
{
  GeglBuffer *buffer = gegl_buffer_new(GEGL_RECTANGLE(0, 0, image.width, image.height), format);
  paint(buffer, 0, 0, image);
  return buffer;
}

void paint(GeglBuffer *buffer, int x, int y, Image image)
{
  const Babl *format = gegl_buffer_get_format(buffer);
  g_assert_cmpint(image.channels, ==, babl_format_get_n_components(format));
  GeglRectangle area = {x, y, image.width, image.height};
  g_autofree void *pixels = new_pixels(&area, format);
  babl_process(sample_fish(format, false), image.samples, pixels, (long)area.width * area.height);
  gegl_buffer_set(buffer, &area, 0, format, pixels, GEGL_AUTO_ROWSTRIDE);
}

Image pixels_of(GeglBuffer *buffer, const GeglRectangle *area)
{
  const Babl *format = gegl_buffer_get_format(buffer);
  area = area ? area : gegl_buffer_get_extent(buffer);
  g_autofree void *pixels = new_pixels(area, format);
  gegl_buffer_get(buffer, area, 1, format, pixels, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  return image_of(pixels, area, format);
}

GeglNode *source_of(GeglNode *graph, GeglBuffer *buffer)
{
  return gegl_node_new_child(graph, "operation", "gegl:buffer-source", "buffer", buffer, NULL);
}

static void set_from_text(GeglNode *node, const char *name, const char *text)
{
  GParamSpec *pspec = gegl_node_find_property(node, name);
  if (!pspec)
    g_error("%s has no property %s", gegl_node_get_operation(node), name);

  char *end = NULL;
  double number = g_ascii_strtod(text, &end);
  const GEnumValue *choice =
      G_IS_PARAM_SPEC_ENUM(pspec)
          ? g_enum_get_value_by_nick(G_PARAM_SPEC_ENUM(pspec)->enum_class, text)
          : NULL;
  if (choice)
    gegl_node_set(node, name, choice->value, NULL);
  else if (pspec->value_type == G_TYPE_DOUBLE && !*end)
    gegl_node_set(node, name, number, NULL);
  else if (pspec->value_type == G_TYPE_INT && !*end)
    gegl_node_set(node, name, (int)number, NULL);
  else if (pspec->value_type == G_TYPE_BOOLEAN &&
           (g_str_equal(text, "true") || g_str_equal(text, "false")))
    gegl_node_set(node, name, g_str_equal(text, "true"), NULL);
  else
    g_error("%s cannot be %s", name, text);
}

G_GNUC_PRINTF(2, 0) static void set_from_list(GeglNode *node, const char *settings, va_list values)
{
  g_autofree char *text = g_strdup_vprintf(settings, values);
  g_auto(GStrv) words = g_strsplit(text, " ", 0);
  for (char **word = words; *word; word++) {
    g_auto(GStrv) sides = g_strsplit(*word, "=", 2);
    if (sides[0])
      set_from_text(node, sides[0], sides[1] ? sides[1] : "true");
  }
}

void set_properties(GeglNode *node, const char *settings, ...)
{
  va_list values;
  va_start(values, settings);
  set_from_list(node, settings, values);
  va_end(values);
}

GeglNode *node_after(GeglNode *input, const char *operation, const char *settings, ...)
{
  GeglNode *node = gegl_node_new_child(gegl_node_get_parent(input), "operation", operation, NULL);
  va_list values;
  va_start(values, settings);
  set_from_list(node, settings, values);
  va_end(values);
  gegl_node_link(input, node);
  return node;
}

Image rendered(GeglNode *node, const GeglRectangle *area, const Babl *format)
{
  return rendered_in_chunks(node, area, format, G_MAXINT / 2, G_MAXINT / 2);
}

Image rendered_in_chunks(GeglNode *node, const GeglRectangle *area, const Babl *format,
                         int chunk_width, int chunk_height)
{
  GeglRectangle all = area ? *area : gegl_node_get_bounding_box(node);
  g_autofree char *pixels = new_pixels(&all, format);
  ptrdiff_t size = babl_format_get_bytes_per_pixel(format), stride = all.width * size;
  for (int y = 0; y < all.height; y += chunk_height) {
    for (int x = 0; x < all.width; x += chunk_width) {
      GeglRectangle chunk = {all.x + x, all.y + y, MIN(chunk_width, all.width - x),
                             MIN(chunk_height, all.height - y)};
      gegl_node_blit(node, 1, &chunk, format, pixels + y * stride + x * size, (int)stride,
                     GEGL_BLIT_DEFAULT);
    }
  }
  return image_of(pixels, &all, format);
}

Image flat_image(int width, int height, int channels, double value)
{
  Image image = new_image(width, height, channels);
  fill_area(image, GEGL_RECTANGLE(0, 0, width, height), value);
  return image;
}

Image random_blocks(int width, int height, int channels, int side, double low, double high)
{
  Image image = new_image(width, height, channels);
  Image colors = random_image(width / side + 1, height / side + 1, channels);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      for (int c = 0; c < channels; c++)
        *sample_at(image, x, y, c) =
            (float)(low + (high - low) * *sample_at(colors, x / side, y / side, c));
  free_last_image();
  return image;
}

Image part_of(Image image, const GeglRectangle *area)
{
  Image part = new_image(area->width, area->height, image.channels);
  for (int y = 0; y < area->height; y++)
    memcpy(sample_at(part, 0, y, 0), sample_at(image, area->x, area->y + y, 0),
           sizeof(double) * area->width * image.channels);
  return part;
}

void fill_area(Image image, const GeglRectangle *area, double value)
{
  for (int y = 0; y < area->height; y++)
    for (int i = 0; i < area->width * image.channels; i++)
      *sample_at(image, area->x, area->y + y, i) = value;
}
