#include "source.h"

#include "operations/filter.h"
#include "snapshot.h"

#include <math.h>

#define BLOCK_SIDE 256
#define SLICE_MICROSECONDS 12000
/* A drawable up to this size is loaded whole. Of a larger one, only what is asked for is. */
#define MAX_PREFETCHED_PIXELS 64e6

struct _TgSource {
  GObject parent;
  GimpDrawable *drawable;
  GeglBuffer *snapshot; /* if set, read in place of the drawable */
  TgPixels pixels;
  int offset_x, offset_y;
  cairo_region_t *missing, *wanted; /* the blocks not yet loaded, and those of them asked for */
  guint idle;
  gboolean is_lost;
  gboolean has_holes; /* whether a NaN or other missing pixel has been loaded */
};

G_DEFINE_FINAL_TYPE(TgSource, tg_source, G_TYPE_OBJECT)

static guint loaded_signal;

static cairo_rectangle_int_t blocks_around(const GeglRectangle *area)
{
  GeglRectangle blocks = tg_scale_outward(area, 1.0 / BLOCK_SIDE);
  return (cairo_rectangle_int_t){blocks.x * BLOCK_SIDE, blocks.y * BLOCK_SIDE,
                                 blocks.width * BLOCK_SIDE, blocks.height * BLOCK_SIDE};
}

/* gegl_buffer_copy() might read on other threads, which must not talk to GIMP. */
static void copy(GeglBuffer *from, int shift_x, int shift_y, GeglBuffer *to, GeglRectangle area)
{
  if (gegl_rectangle_is_empty(&area))
    return;
  const Babl *format = gegl_buffer_get_format(to);
  g_autofree void *block =
      g_malloc_n((gsize)area.width * area.height, babl_format_get_bytes_per_pixel(format));
  gegl_buffer_get(from, GEGL_RECTANGLE(area.x + shift_x, area.y + shift_y, area.width, area.height),
                  1, format, block, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  gegl_buffer_set(to, &area, 0, format, block, GEGL_AUTO_ROWSTRIDE);
}

/* Whether the area has a pixel that the filters treat as missing. */
static gboolean has_holes(GeglBuffer *buffer, GeglRectangle area)
{
  const Babl *stored = gegl_buffer_get_format(buffer), *type = babl_format_get_type(stored, 0);
  if (gegl_rectangle_is_empty(&area) ||
      (type != babl_type("half") && type != babl_type("float") && type != babl_type("double")))
    return FALSE;
  const Babl *format = tg_working_format(stored, TG_SPACE_STORED);
  TgLayout layout = tg_layout_of(format, &area);
  g_autofree void *samples =
      g_malloc_n((gsize)area.width * area.height, babl_format_get_bytes_per_pixel(format));
  gegl_buffer_get(buffer, &area, 1, format, samples, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  gboolean found = FALSE;
  for (int i = 0; i < area.width * area.height * layout.channels; i++) {
    double sample = layout.type == TG_FLOAT ? ((float *)samples)[i] : ((double *)samples)[i];
    found |= !(fabs(sample) <= TG_LARGEST_SAMPLE);
  }
  return found;
}

static GimpDrawable *selection_of(GimpDrawable *drawable)
{
  return GIMP_DRAWABLE(gimp_image_get_selection(gimp_item_get_image(GIMP_ITEM(drawable))));
}

/* Returns FALSE if the drawable is gone. GIMP's buffers are opened anew for each slice, because an
 * open one caches a second copy of every tile that was read. */
static gboolean load_slice(TgSource *self, const cairo_region_t *region)
{
  const TgPixels *pixels = &self->pixels;
  g_autoptr(GeglBuffer) buffer =
      self->snapshot ? g_object_ref(self->snapshot) : gimp_drawable_get_buffer(self->drawable);
  if (!buffer)
    return FALSE;
  g_autoptr(GeglBuffer) selection =
      pixels->selection ? gimp_drawable_get_buffer(selection_of(self->drawable)) : NULL;

  gint64 end = g_get_monotonic_time() + SLICE_MICROSECONDS;
  while (!cairo_region_is_empty(region) && g_get_monotonic_time() < end) {
    cairo_rectangle_int_t block;
    cairo_region_get_rectangle(region, 0, &block);
    block.width = block.height = BLOCK_SIDE;
    GeglRectangle area = {block.x, block.y, BLOCK_SIDE, BLOCK_SIDE};
    copy(buffer, 0, 0, pixels->buffer, tg_intersection(area, pixels->bounds));
    self->has_holes =
        self->has_holes || has_holes(pixels->buffer, tg_intersection(area, pixels->bounds));
    if (selection)
      copy(selection, self->offset_x, self->offset_y, pixels->selection,
           tg_intersection(area, pixels->selected));
    cairo_region_subtract_rectangle(self->missing, &block);
    cairo_region_subtract_rectangle(self->wanted, &block);
  }
  return TRUE;
}

static gboolean has_work(const TgSource *self)
{
  const GeglRectangle *bounds = &self->pixels.bounds;
  gboolean prefetches = (double)bounds->width * bounds->height <= MAX_PREFETCHED_PIXELS;
  return !self->is_lost && !cairo_region_is_empty(prefetches ? self->missing : self->wanted);
}

static gboolean load(gpointer data)
{
  TgSource *self = data;
  gboolean is_awaited = !cairo_region_is_empty(self->wanted);
  self->is_lost = !load_slice(self, is_awaited ? self->wanted : self->missing);
  if (self->is_lost || (is_awaited && cairo_region_is_empty(self->wanted)))
    g_signal_emit(self, loaded_signal, 0);
  if (has_work(self))
    return G_SOURCE_CONTINUE;
  self->idle = 0;
  return G_SOURCE_REMOVE;
}

gboolean tg_source_request(TgSource *source, const GeglRectangle *area)
{
  GeglRectangle inside =
      source->has_holes ? source->pixels.bounds : tg_intersection(*area, source->pixels.bounds);
  cairo_rectangle_int_t blocks = blocks_around(&inside);
  if (gegl_rectangle_is_empty(&inside) ||
      cairo_region_contains_rectangle(source->missing, &blocks) == CAIRO_REGION_OVERLAP_OUT)
    return TRUE;
  cairo_region_union_rectangle(source->wanted, &blocks);
  cairo_region_intersect(source->wanted, source->missing);
  if (!source->idle && has_work(source))
    source->idle = g_idle_add(load, source);
  return FALSE;
}

static gboolean has_locked_alpha(GimpItem *layer)
{
  for (; layer; layer = gimp_item_get_parent(layer))
    if (gimp_layer_get_lock_alpha(GIMP_LAYER(layer)))
      return TRUE;
  return FALSE;
}

void tg_find_locks(GimpDrawable *layer, gboolean *locked)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(layer));
  gboolean is_gray = gimp_drawable_is_gray(layer);
  for (int i = 0; i < 3; i++)
    locked[i] =
        !gimp_image_get_component_active(image, is_gray ? GIMP_CHANNEL_GRAY : GIMP_CHANNEL_RED + i);
  locked[3] = gimp_drawable_has_alpha(layer) &&
              (has_locked_alpha(GIMP_ITEM(layer)) ||
               !gimp_image_get_component_active(image, GIMP_CHANNEL_ALPHA));
}

TgSource *tg_source_new(GimpDrawable *drawable)
{
  TgSource *self = g_object_new(tg_source_get_type(), NULL);
  GimpItem *item = GIMP_ITEM(drawable);
  self->drawable = g_object_ref(drawable);
  self->snapshot = tg_snapshot_if_unreadable(drawable);
  gimp_drawable_get_offsets(drawable, &self->offset_x, &self->offset_y);

  TgPixels *pixels = &self->pixels;
  GeglRectangle *selected = &pixels->selected;
  pixels->scale = 1;
  pixels->bounds.width = gimp_drawable_get_width(drawable);
  pixels->bounds.height = gimp_drawable_get_height(drawable);
  pixels->buffer = gegl_buffer_new(&pixels->bounds, gimp_drawable_get_format(drawable));
  if (!gimp_drawable_mask_intersect(drawable, &selected->x, &selected->y, &selected->width,
                                    &selected->height))
    *selected = (GeglRectangle){0};
  if (!gimp_item_is_selection(item) && !gimp_selection_is_empty(gimp_item_get_image(item)))
    pixels->selection =
        gegl_buffer_new(&pixels->bounds, gimp_drawable_get_format(selection_of(drawable)));
  if (gimp_item_is_layer(item))
    tg_find_locks(drawable, pixels->locked);

  cairo_rectangle_int_t blocks = blocks_around(&pixels->bounds);
  cairo_region_union_rectangle(self->missing, &blocks);
  return self;
}

GimpDrawable *tg_source_drawable(TgSource *source)
{
  return source->drawable;
}

const TgPixels *tg_source_pixels(TgSource *source)
{
  return &source->pixels;
}

const char *tg_source_failure(TgSource *source)
{
  return source->is_lost ? _("The layer or channel no longer exists.") : NULL;
}

static void finalize(GObject *object)
{
  TgSource *self = TG_SOURCE(object);
  g_clear_handle_id(&self->idle, g_source_remove);
  g_object_unref(self->drawable);
  g_clear_object(&self->snapshot);
  tg_pixels_clear(&self->pixels);
  cairo_region_destroy(self->missing);
  cairo_region_destroy(self->wanted);
  G_OBJECT_CLASS(tg_source_parent_class)->finalize(object);
}

static void tg_source_class_init(TgSourceClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  loaded_signal = g_signal_new("loaded", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
}

static void tg_source_init(TgSource *self)
{
  self->missing = cairo_region_create();
  self->wanted = cairo_region_create();
}
