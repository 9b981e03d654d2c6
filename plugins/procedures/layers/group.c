#include "group.h"

#include "../drawables.h"
#include "levels.h"
#include "operations/errors.h"
#include "operations/memory-limit.h"
#include "original.h"

/* How long each step takes, roughly, in proportion to the others. */
enum {
  COST_OF_TRANSFER = 4, /* of a layer or mask, to or from GIMP */
  COST_OF_LEVEL = 4,
  COST_OF_ARITHMETIC = 1, /* a band, a sum or the remainder */
};

typedef struct {
  GimpImage *image;
  TgDrawableState state; /* of the original, at the start */
  TgOriginal original;
  TgLevelMaker levels;
  gboolean is_translucent; /* whether the new layers are */
  /* These are not yet in the image. */
  GList *layers; /* the top one first */
  GimpLayerMask *mask;

  int total_cost;
  TgProgress step; /* the part of the bar that the present step takes */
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

/* The sum of what next_step() is given. */
static int total_cost(const Builder *self, const TgLayersSettings *settings)
{
  int transfers = 1 + tg_layer_count(settings) + (self->original.mask != NULL), arithmetic = 0;
  if (settings->kind == TG_LAYERS_BANDS) {
    gboolean sums = tg_bands_need_sum(self->state.format);
    arithmetic = settings->levels + sums * (settings->levels + 1);
    transfers += sums;
  }
  return transfers * COST_OF_TRANSFER + settings->levels * COST_OF_LEVEL +
         arithmetic * COST_OF_ARITHMETIC;
}

/* Returns the part of the bar for a step of this cost. The levels report to it too. */
static TgProgress next_step(Builder *self, int cost)
{
  self->step = (TgProgress){self->step.to, self->step.to + (double)cost / self->total_cost};
  return self->step;
}

/* Layers blend in the space in which they are stored, so that they add up without a conversion. */
static GimpLayerColorSpace stored_space(const Builder *self)
{
  BablModelFlag flags = babl_get_model_flags(gegl_buffer_get_format(self->original.pixels));
  return flags & BABL_MODEL_FLAG_LINEAR       ? GIMP_LAYER_COLOR_SPACE_RGB_LINEAR
         : flags & BABL_MODEL_FLAG_PERCEPTUAL ? GIMP_LAYER_COLOR_SPACE_RGB_PERCEPTUAL
                                              : GIMP_LAYER_COLOR_SPACE_RGB_NON_LINEAR;
}

static gboolean add_on_top(Builder *self, const char *name, GeglBuffer *pixels, GimpLayerMode mode,
                           GError **error)
{
  if (!tg_check_unchanged(&self->state, error))
    return FALSE;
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
  self->layers = g_list_prepend(self->layers, layer);
  g_autoptr(GeglBuffer) remote = gimp_drawable_get_buffer(GIMP_DRAWABLE(layer));
  tg_send_with_progress(pixels, remote, &self->levels.bounds, next_step(self, COST_OF_TRANSFER));
  return TRUE;
}

static gboolean add_numbered(Builder *self, int layer, GeglBuffer *pixels, GimpLayerMode mode,
                             GError **error)
{
  g_autofree char *name = tg_layer_name(self->levels.settings, layer);
  return add_on_top(self, name, pixels, mode, error);
}

static GeglBuffer *level_new(Builder *self, int level, GError **error)
{
  next_step(self, level > 0 ? COST_OF_LEVEL : 0);
  TgError cause;
  GeglBuffer *pixels = tg_level_new(&self->levels, level, &cause);
  if (!pixels)
    tg_propagate_failure(&cause, error);
  return pixels;
}

/* Bands keep the original's opacity. In a stack, transparent edges fade even an opaque layer. */
static gboolean will_be_translucent(const TgLayersSettings *settings, const TgOriginal *original)
{
  gboolean fades = settings->kind == TG_LAYERS_STACK && settings->boundary == TG_BOUNDARY_ZERO &&
                   babl_format_has_alpha(gegl_buffer_get_format(original->pixels));
  return fades || original->is_translucent;
}

static gboolean make_stack(Builder *self, GError **error)
{
  for (int level = self->levels.settings->levels; level > 0; level--) {
    g_autoptr(GeglBuffer) blur = level_new(self, level, error);
    if (!blur || !add_numbered(self, level - 1, blur, GIMP_LAYER_MODE_NORMAL, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean make_bands(Builder *self, GError **error)
{
  const TgLevelMaker *levels = &self->levels;
  int count = levels->settings->levels;
  g_autoptr(GeglBuffer) coarser = level_new(self, count, error);
  if (!coarser || !add_numbered(self, count, coarser, GIMP_LAYER_MODE_NORMAL, error))
    return FALSE;
  g_autoptr(GeglBuffer) sum = tg_sum_new(levels, coarser);

  for (int level = count - 1; level >= 0; level--) {
    g_autoptr(GeglBuffer) finer = level_new(self, level, error);
    if (!finer)
      return FALSE;
    next_step(self, COST_OF_ARITHMETIC);
    g_autoptr(GeglBuffer) band = tg_band_new(levels, finer, coarser);
    if (!add_numbered(self, level, band, GIMP_LAYER_MODE_LINEAR_LIGHT, error))
      return FALSE;
    if (sum) {
      next_step(self, COST_OF_ARITHMETIC);
      tg_sum_add(levels, sum, band);
    }
    g_set_object(&coarser, finer);
  }
  if (!sum)
    return TRUE;
  next_step(self, COST_OF_ARITHMETIC);
  g_autoptr(GeglBuffer) remainder = tg_remainder_new(levels, sum);
  return !remainder || add_on_top(self, _("Rounding"), remainder, GIMP_LAYER_MODE_ADDITION, error);
}

/* Does all that is slow or may fail, and leaves the image as it is. */
static gboolean prepare(Builder *self, const TgLayersSettings *settings, GError **error)
{
  self->total_cost = total_cost(self, settings);
  tg_original_read(&self->original, next_step(self, COST_OF_TRANSFER));
  const GeglRectangle *bounds = gegl_buffer_get_extent(self->original.pixels);
  self->levels = (TgLevelMaker){settings, self->original.pixels, *bounds,
                                *bounds,  tg_show_progress,      &self->step};
  self->is_translucent = will_be_translucent(settings, &self->original);
  if (!tg_check_unchanged(&self->state, error))
    return FALSE;
  if (self->original.mask)
    self->mask = tg_original_copy_mask(&self->original, next_step(self, COST_OF_TRANSFER));
  return (settings->kind == TG_LAYERS_STACK ? make_stack : make_bands)(self, error);
}

static GimpGroupLayer *insert_group(const Builder *self)
{
  GimpItem *source = GIMP_ITEM(self->original.layer);
  g_autofree char *source_name = gimp_item_get_name(source);
  g_autofree char *name = tg_layer_group_name(self->levels.settings, source_name);
  GimpLayer *group = tg_original_group_new(&self->original, name);
  GimpLayer *parent = GIMP_LAYER(gimp_item_get_parent(source));
  int position = gimp_image_get_item_position(self->image, source);
  /* The coarser levels would show through a translucent first one. */
  if (self->levels.settings->kind == TG_LAYERS_STACK && self->is_translucent)
    for (const GList *layer = self->layers->next; layer; layer = layer->next)
      gimp_item_set_visible(layer->data, FALSE);

  gimp_image_undo_group_start(self->image);
  gimp_image_insert_layer(self->image, group, parent, position);
  for (const GList *layer = g_list_last(self->layers); layer; layer = layer->prev)
    gimp_image_insert_layer(self->image, layer->data, group, 0);
  if (self->mask) {
    gimp_layer_add_mask(group, self->mask);
    gimp_layer_set_apply_mask(group, gimp_layer_get_apply_mask(self->original.layer));
    gimp_layer_set_edit_mask(group, FALSE);
  }
  tg_original_hide_under(&self->original, self->is_translucent);
  gimp_image_undo_group_end(self->image);
  return GIMP_GROUP_LAYER(group);
}

static void discard(const Builder *self)
{
  for (const GList *layer = self->layers; layer; layer = layer->next)
    tg_discard_item(layer->data, self->image);
  if (self->mask)
    tg_discard_item(GIMP_ITEM(self->mask), self->image);
}

GimpGroupLayer *tg_layers_build(const TgLayersSettings *settings, GimpLayer *source, GError **error)
{
  if (!tg_layers_fit(settings, source, error))
    return NULL;
  Builder self = {gimp_item_get_image(GIMP_ITEM(source)),
                  tg_drawable_state(GIMP_DRAWABLE(source), FALSE),
                  .original = tg_original_open(source)};
  tg_begin_progress(_("Scale-Space Layers"));
  gboolean is_ready = prepare(&self, settings, error);
  tg_end_progress();

  GimpGroupLayer *group = NULL;
  if (is_ready && tg_check_unchanged(&self.state, error) && tg_check_original(source, error))
    group = insert_group(&self);
  else
    discard(&self);
  g_list_free(self.layers);
  g_object_unref(self.original.pixels);
  return group;
}
