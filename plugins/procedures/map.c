#include "map.h"

#include "drawables.h"
#include "errors.h"
#include "ui/snapshot.h"

#define MAP "map"

void tg_add_map_argument(GimpProcedure *procedure)
{
  gimp_procedure_add_drawable_argument(
      procedure, MAP, _("_Map"),
      _("For the shape “map”: the layer, mask or channel whose "
        "gray values give each pixel’s depth"),
      TRUE, G_PARAM_READWRITE | GIMP_PARAM_NO_VALIDATE | GIMP_PARAM_DONT_SERIALIZE);
  for (const char *const *name = (const char *const[]){TG_MAP_NAME, TG_MAP_IMAGE, NULL}; *name;
       name++)
    gimp_procedure_add_string_aux_argument(procedure, *name, *name, *name, "", G_PARAM_READWRITE);
}

static gboolean has_map(GimpProcedureConfig *config)
{
  return g_object_class_find_property(G_OBJECT_GET_CLASS(config), MAP) != NULL;
}

/* libgimp keeps every item's object until the procedure returns. */
GimpDrawable *tg_map_from_config(GimpProcedureConfig *config)
{
  g_autoptr(GimpDrawable) map = NULL;
  if (has_map(config))
    g_object_get(config, MAP, &map, NULL);
  return map;
}

static char *name_of_other_image(GimpItem *map, GimpImage *filtered)
{
  GimpImage *image = gimp_item_get_image(map);
  return image == filtered ? g_strdup("") : gimp_image_get_name(image);
}

void tg_map_to_config(GimpDrawable *map, GimpImage *filtered, GimpProcedureConfig *config)
{
  g_autofree char *name = gimp_item_get_name(GIMP_ITEM(map));
  g_autofree char *image_name = name_of_other_image(GIMP_ITEM(map), filtered);
  g_object_set(config, MAP, map, TG_MAP_NAME, name, TG_MAP_IMAGE, image_name, NULL);
}

static GList *drawables_of(GimpImage *image)
{
  GList *drawables = gimp_image_list_layers(image);
  for (GList *at = drawables; at; at = at->next) {
    if (gimp_item_is_group(at->data))
      drawables = g_list_concat(drawables, gimp_item_list_children(at->data));
    GimpLayerMask *mask = gimp_item_is_layer(at->data) ? gimp_layer_get_mask(at->data) : NULL;
    if (mask)
      drawables = g_list_insert_before(drawables, at->next, mask);
  }
  return g_list_concat(drawables, gimp_image_list_channels(image));
}

static gboolean have_one_size(GimpImage *a, GimpImage *b)
{
  return gimp_image_get_width(a) == gimp_image_get_width(b) &&
         gimp_image_get_height(a) == gimp_image_get_height(b);
}

GList *tg_list_map_candidates(GimpImage *image)
{
  GList *candidates = drawables_of(image);
  g_autofree GimpImage **images = gimp_get_images();
  for (GimpImage **other = images; other && *other; other++)
    if (*other != image && have_one_size(*other, image))
      candidates = g_list_concat(candidates, drawables_of(*other));
  return candidates;
}

void tg_recall_map(GimpProcedureConfig *config, GimpImage *image)
{
  g_autofree char *remembered = NULL, *remembered_image = NULL;
  if (has_map(config))
    g_object_get(config, TG_MAP_NAME, &remembered, TG_MAP_IMAGE, &remembered_image, NULL);
  if (!remembered || !*remembered)
    return;
  /* Several may have those names, so the present map comes first. */
  GimpDrawable *present = tg_map_from_config(config);
  g_autoptr(GList) candidates = tg_list_map_candidates(image);
  if (g_list_find(candidates, present))
    candidates = g_list_prepend(candidates, present);
  gpointer found = NULL;
  for (const GList *at = candidates; at && !found; at = at->next) {
    g_autofree char *name = gimp_item_get_name(at->data);
    g_autofree char *image_name = name_of_other_image(at->data, image);
    found = g_strcmp0(name, remembered) == 0 && g_strcmp0(image_name, remembered_image) == 0
                ? at->data
                : NULL;
  }
  g_object_set(config, MAP, found, NULL);
}

static GimpImage *image_of(GimpDrawable *drawable)
{
  return gimp_item_get_image(GIMP_ITEM(drawable));
}

/* Otherwise it can only be laid on the drawable itself. */
static gboolean shares_canvas(GimpDrawable *map, GimpDrawable *drawable)
{
  return have_one_size(image_of(map), image_of(drawable));
}

static gboolean check_fit(GimpDrawable *map, GimpDrawable *drawable, GError **error)
{
  if (shares_canvas(map, drawable) ||
      (gimp_drawable_get_width(map) == gimp_drawable_get_width(drawable) &&
       gimp_drawable_get_height(map) == gimp_drawable_get_height(drawable)))
    return TRUE;
  GimpImage *other = image_of(map), *own = image_of(drawable);
  g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
              _("The map ('map') does not fit: it is from an image of %d × %d pixels, and this one "
                "has %d × %d. Scale the map first."),
              gimp_image_get_width(other), gimp_image_get_height(other), gimp_image_get_width(own),
              gimp_image_get_height(own));
  return FALSE;
}

gboolean tg_check_map(GimpDrawable *map, GimpDrawable **drawables, GError **error)
{
  if (!map || !gimp_item_is_valid(GIMP_ITEM(map)) ||
      !tg_is_in_image(GIMP_ITEM(map), image_of(map))) {
    g_set_error_literal(
        error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
        _("The map ('map') is missing, or has been deleted. Choose a layer, mask or "
          "channel, or another shape."));
    return FALSE;
  }
  for (; *drawables; drawables++)
    if (!check_fit(map, *drawables, error))
      return FALSE;
  return TRUE;
}

void tg_find_on_map(GimpDrawable *map, GimpDrawable *drawable, int *x, int *y)
{
  int map_x, map_y;
  gimp_drawable_get_offsets(map, &map_x, &map_y);
  gimp_drawable_get_offsets(drawable, x, y);
  gboolean is_on_canvas = shares_canvas(map, drawable);
  *x = is_on_canvas ? *x - map_x : 0;
  *y = is_on_canvas ? *y - map_y : 0;
}

GimpDrawable *tg_render_map(GimpDrawable *map)
{
  GimpItem *item = GIMP_ITEM(map);
  if (!gimp_item_is_layer(item) || !(gimp_item_is_group(item) || tg_has_effects(GIMP_LAYER(map)) ||
                                     gimp_layer_get_mask(GIMP_LAYER(map))))
    return NULL;
  GeglRectangle frame = {0, 0, gimp_drawable_get_width(map), gimp_drawable_get_height(map)};
  gimp_drawable_get_offsets(map, &frame.x, &frame.y);
  GimpLayer *shown = tg_layer_as_shown(GIMP_LAYER(map), &frame);
  gimp_layer_set_offsets(shown, frame.x, frame.y);
  return GIMP_DRAWABLE(shown);
}

GeglBuffer *tg_copy_of_map(GimpDrawable *map)
{
  GimpDrawable *shown = tg_render_map(map);
  GeglBuffer *pixels = tg_copy_of_pixels(shown ? shown : map);
  if (shown)
    gimp_item_delete(GIMP_ITEM(shown));
  return pixels;
}
