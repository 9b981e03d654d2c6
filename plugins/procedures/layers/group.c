#include "group.h"

#include "levels.h"
#include "operations/errors.h"
#include "operations/memory-limit.h"
#include "original.h"

/* The share of each layer's progress that its blur takes. Sending it to GIMP takes the rest. */
#define BLUR_SHARE 0.4

typedef struct {
  GimpImage *image;
  TgOriginal original;
  TgLevelMaker levels;
  gboolean is_translucent; /* whether the new layers are */
  GList *layers;           /* the top one first; not yet in the image */
} Builder;

gboolean tg_layers_fit(const TgLayersSettings *settings, GimpLayer *source, GError **error)
{
  GimpDrawable *drawable = GIMP_DRAWABLE(source);
  const Babl *format = gimp_drawable_get_format(drawable);
  GeglRectangle bounds = {0, 0, gimp_drawable_get_width(drawable),
                          gimp_drawable_get_height(drawable)};
  int sample_size = babl_format_get_bytes_per_pixel(format) / babl_format_get_n_components(format);
  double layer_size =
      (gimp_drawable_is_rgb(drawable) ? 4.0 : 2.0) * sample_size * bounds.width * bounds.height;
  /* The group has pixels of its own. */
  double needed =
      (tg_layer_count(settings) + 1) * layer_size + tg_levels_memory(settings, format, &bounds);
  size_t limit = tg_memory_limit();
  return limit == 0 || needed <= (double)limit ||
         tg_propagate_failure(&(TgError){.status = TG_ERROR_MEMORY,
                                         .bytes_needed = (size_t)MIN(needed, (double)G_MAXSSIZE)},
                              error);
}

static bool show_progress(void *builder, double fraction)
{
  const Builder *self = builder;
  gimp_progress_update((g_list_length(self->layers) + BLUR_SHARE * fraction) /
                       tg_layer_count(self->levels.settings));
  return true;
}

/* Layers blend in the space in which they are stored, so that they add up without a conversion. */
static GimpLayerColorSpace stored_space(const Builder *self)
{
  BablModelFlag flags = babl_get_model_flags(gegl_buffer_get_format(self->original.pixels));
  return flags & BABL_MODEL_FLAG_LINEAR       ? GIMP_LAYER_COLOR_SPACE_RGB_LINEAR
         : flags & BABL_MODEL_FLAG_PERCEPTUAL ? GIMP_LAYER_COLOR_SPACE_RGB_PERCEPTUAL
                                              : GIMP_LAYER_COLOR_SPACE_RGB_NON_LINEAR;
}

static void add_on_top(Builder *self, const char *name, GeglBuffer *pixels, GimpLayerMode mode)
{
  static const GimpImageType types[] = {GIMP_GRAY_IMAGE, GIMP_GRAYA_IMAGE, GIMP_RGB_IMAGE,
                                        GIMP_RGBA_IMAGE};
  GimpImageType type = types[babl_format_get_n_components(gegl_buffer_get_format(pixels)) - 1];
  GimpLayer *layer = gimp_layer_new(self->image, name, self->levels.bounds.width,
                                    self->levels.bounds.height, type, 100, mode);
  gimp_layer_set_offsets(layer, self->original.x, self->original.y);
  if (self->levels.settings->kind == TG_LAYERS_BANDS)
    gimp_layer_set_composite_space(layer, stored_space(self));
  if (mode != GIMP_LAYER_MODE_NORMAL) {
    gimp_layer_set_blend_space(layer, stored_space(self));
    gimp_layer_set_composite_mode(layer, GIMP_LAYER_COMPOSITE_CLIP_TO_BACKDROP);
  }
  tg_fill_drawable(GIMP_DRAWABLE(layer), pixels);
  self->layers = g_list_prepend(self->layers, layer);
}

static void add_numbered(Builder *self, int layer, GeglBuffer *pixels, GimpLayerMode mode)
{
  g_autofree char *name = tg_layer_name(self->levels.settings, layer);
  add_on_top(self, name, pixels, mode);
  show_progress(self, 0);
}

/* Bands keep the original's opacity. In a stack, transparent edges fade even an opaque layer. */
static gboolean will_be_translucent(const TgLayersSettings *settings, const TgOriginal *original)
{
  gboolean fades = settings->kind == TG_LAYERS_STACK && settings->boundary == TG_BOUNDARY_ZERO &&
                   babl_format_has_alpha(gegl_buffer_get_format(original->pixels));
  return fades || tg_original_is_translucent(original);
}

static gboolean make_stack(Builder *self, TgError *error)
{
  for (int level = self->levels.settings->levels; level > 0; level--) {
    g_autoptr(GeglBuffer) blur = tg_level_new(&self->levels, level, error);
    if (!blur)
      return FALSE;
    add_numbered(self, level - 1, blur, GIMP_LAYER_MODE_NORMAL);
    /* The coarser levels would show through a translucent first one. */
    gimp_item_set_visible(self->layers->data, !self->is_translucent || level == 1);
  }
  return TRUE;
}

static gboolean make_bands(Builder *self, TgError *error)
{
  const TgLevelMaker *levels = &self->levels;
  g_autoptr(GeglBuffer) coarser = tg_level_new(levels, levels->settings->levels, error);
  if (!coarser)
    return FALSE;
  add_numbered(self, levels->settings->levels, coarser, GIMP_LAYER_MODE_NORMAL);
  g_autoptr(GeglBuffer) sum = tg_sum_new(levels, coarser);

  for (int level = levels->settings->levels - 1; level >= 0; level--) {
    g_autoptr(GeglBuffer) finer = tg_level_new(levels, level, error);
    if (!finer)
      return FALSE;
    g_autoptr(GeglBuffer) band = tg_band_new(levels, finer, coarser);
    add_numbered(self, level, band, GIMP_LAYER_MODE_LINEAR_LIGHT);
    if (sum)
      tg_sum_add(levels, sum, band);
    g_set_object(&coarser, finer);
  }
  g_autoptr(GeglBuffer) remainder = sum ? tg_remainder_new(levels, sum) : NULL;
  if (remainder)
    add_on_top(self, _("Rounding"), remainder, GIMP_LAYER_MODE_ADDITION);
  return TRUE;
}

static GimpGroupLayer *insert_group(const Builder *self)
{
  GimpItem *source = GIMP_ITEM(self->original.layer);
  g_autofree char *source_name = gimp_item_get_name(source);
  g_autofree char *name = tg_layer_group_name(self->levels.settings, source_name);
  GimpLayer *group = GIMP_LAYER(gimp_group_layer_new(self->image, name));

  gimp_image_undo_group_start(self->image);
  gimp_image_insert_layer(self->image, group, GIMP_LAYER(gimp_item_get_parent(source)),
                          gimp_image_get_item_position(self->image, source));
  for (const GList *layer = g_list_last(self->layers); layer; layer = layer->prev)
    gimp_image_insert_layer(self->image, layer->data, group, 0);
  tg_original_hand_over(&self->original, group, self->is_translucent);
  gimp_image_undo_group_end(self->image);
  return GIMP_GROUP_LAYER(group);
}

GimpGroupLayer *tg_layers_build(const TgLayersSettings *settings, GimpLayer *source, GError **error)
{
  if (!tg_layers_fit(settings, source, error))
    return NULL;
  gimp_progress_init(_("Scale-Space Layers"));
  Builder self = {gimp_item_get_image(GIMP_ITEM(source)), .original = tg_original_read(source)};
  g_autoptr(GeglBuffer) pixels = self.original.pixels;
  const GeglRectangle *bounds = gegl_buffer_get_extent(pixels);
  self.levels = (TgLevelMaker){settings, pixels, *bounds, *bounds, show_progress, &self};
  self.is_translucent = will_be_translucent(settings, &self.original);

  TgError cause;
  GimpGroupLayer *group = NULL;
  if (settings->kind == TG_LAYERS_STACK ? make_stack(&self, &cause) : make_bands(&self, &cause))
    group = insert_group(&self);
  else
    tg_propagate_failure(&cause, error);
  for (const GList *layer = self.layers; layer && !group; layer = layer->next)
    gimp_item_delete(layer->data);
  g_list_free(self.layers);
  gimp_progress_update(1);
  return group;
}
