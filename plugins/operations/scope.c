#include "scope.h"

static char *area_to_text(const void *data)
{
  const TgScope *scope = data;
  const GeglRectangle *area = &scope->area;
  if (gegl_rectangle_is_empty(area))
    return g_strdup("");
  return g_strdup_printf("%dx%d+%d+%d of %dx%d", area->width, area->height, area->x, area->y,
                         scope->layer_width, scope->layer_height);
}

/* Any other text means that there is no area. */
static void area_from_text(void *data, const char *text)
{
  TgScope *scope = data;
  GeglRectangle *area = &scope->area;
  int *const numbers[] = {&area->width, &area->height,       &area->x,
                          &area->y,     &scope->layer_width, &scope->layer_height};
  g_autoptr(GRegex) form =
      g_regex_new("^(\\d{1,7})x(\\d{1,7})\\+(\\d{1,7})\\+(\\d{1,7}) of (\\d{1,7})x(\\d{1,7})$",
                  G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  gboolean is_valid = g_regex_match(form, text, 0, &match);
  for (int i = 0; i < (int)G_N_ELEMENTS(numbers); i++) {
    g_autofree char *digits = is_valid ? g_match_info_fetch(match, i + 1) : NULL;
    *numbers[i] = digits ? (int)g_ascii_strtoll(digits, NULL, 10) : 0;
  }
}

static void annotate_area(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "visible", "! surroundings");
}

static const TgParameter *const parameters[] = {
    &(const TgParameter){"surroundings", N_("Read beyond the selection"),
                         N_("Read the pixels around a selection too, so that it leaves no seam"),
                         TG_PARAMETER_BOOLEAN, offsetof(TgScope, surroundings), .initial = FALSE},
    &(const TgParameter){"area", N_("Selection’s bounds"),
                         N_("The rectangle that is filtered while the layer keeps its size, "
                            "written as “80x70+60+70 of 240x200”"),
                         TG_PARAMETER_TEXT, offsetof(TgScope, area), .to_text = area_to_text,
                         .from_text = area_from_text, .annotate = annotate_area},
    NULL,
};

const TgParameterList tg_scope_parameters = {parameters, sizeof(TgScope)};

static GeglRectangle bounds_of(GeglNode *node)
{
  return node ? gegl_node_get_bounding_box(node) : (GeglRectangle){0};
}

TgExtents tg_scope_extents(const TgScope *scope, GeglOperation *operation, GeglNode *uncropped)
{
  GeglRectangle layer = bounds_of(uncropped);
  GeglRectangle handed = bounds_of(gegl_operation_get_source_node(operation, "input"));
  /* GIMP 3.0 leaves its crop as it was when the layer shrinks. */
  if (!gegl_rectangle_equal(&handed, &layer))
    gegl_rectangle_intersect(&handed, &handed, &layer);
  if (!scope->surroundings && gegl_rectangle_is_empty(&scope->area))
    return (TgExtents){layer, handed, handed, handed};

  /* Once the layer is cropped or scaled, nothing tells the operation where its area has gone. It
   * then filters the whole layer, which covers the effect's mask wherever that now lies. */
  GeglRectangle area = {layer.x + scope->area.x, layer.y + scope->area.y, scope->area.width,
                        scope->area.height};
  if (scope->surroundings || layer.width != scope->layer_width ||
      layer.height != scope->layer_height || !gegl_rectangle_contains(&layer, &area))
    return (TgExtents){layer, handed, layer, layer};
  return (TgExtents){layer, handed, gegl_rectangle_equal(&handed, &area) ? area : layer, area};
}
