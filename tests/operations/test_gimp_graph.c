/* What is read from a graph that is linked as GIMP links a filter, and what is said of one that is
 * linked otherwise. tests/gimp holds the same against GIMP itself. */
#include "graphs.h"
#include "operations/gimp-graph.h"

static void init_renamed_class(gpointer klass, gpointer name)
{
  gegl_operation_class_set_keys(klass, "name", name, NULL);
}

static void register_renamed(const char *original, const char *name)
{
  g_autoptr(GeglNode) node = gegl_node_new_child(NULL, "operation", original, NULL);
  GTypeQuery parent;
  g_type_query(G_OBJECT_TYPE(gegl_node_get_gegl_operation(node)), &parent);
  GTypeInfo info = {.class_size = parent.class_size,
                    .class_init = init_renamed_class,
                    .class_data = name,
                    .instance_size = parent.instance_size};
  g_autofree char *type = g_strdelimit(g_strconcat("GeglOp", name, NULL), ":", '_');
  g_type_class_ref(g_type_register_static(parent.type, type, &info, 0));
}

typedef struct {
  GeglNode *graph, *translation, *operation;
  GeglOperation *ours;
} Filter;

/* A blur on a drawable of 100×80, with the rectangle 40x30+10+20 selected. */
static Filter filter_new(const char *translate, const char *crop, const char *mixer)
{
  g_autoptr(GeglBuffer) buffer = buffer_of(flat_image(100, 80, 3, 0.5), babl_format("R'G'B' u8"));
  GeglNode *graph = gegl_node_new(), *filter = gegl_node_new_child(graph, NULL, NULL);
  GeglNode *input = gegl_node_get_input_proxy(filter, "input");
  gegl_node_link(node_after(source_of(graph, buffer), "gegl:opacity", "value=0.5"), filter);
  GeglNode *translation = node_after(input, translate, "x=-10 y=-20");
  GeglNode *cropped =
      node_after(translation, crop, g_str_has_suffix(crop, "crop") ? "width=40 height=30" : "");
  GeglNode *operation = node_after(cropped, "truegauss:blur", "surroundings=true");
  gegl_node_link(node_after(operation, mixer, ""), gegl_node_get_output_proxy(filter, "output"));
  gegl_node_get_bounding_box(operation);
  return (Filter){graph, translation, operation, gegl_node_get_gegl_operation(operation)};
}

static void count_message(const char *domain, GLogLevelFlags level, const char *text, void *count)
{
  (void)domain, (void)level;
  *(int *)count += strstr(text, "does not recognize") != NULL;
}

static int warnings_on_rendering(const Filter *filter)
{
  int count = 0;
  guint handler = g_log_set_handler("GEGL", G_LOG_LEVEL_MESSAGE, count_message, &count);
  rendered_in_chunks(filter->operation, NULL, babl_format("RGBA float"), 20, 20);
  g_log_remove_handler("GEGL", handler);
  return count;
}

static void a_first_effect_is_recognized(void)
{
  Filter filter = filter_new("gegl:translate", "gegl:crop", "gimp:mask-components");
  TgGimpGraph found = tg_gimp_graph(filter.ours);
  CHECK(found.is_in_gimp && !found.is_unrecognized && !found.is_merging, "its flags");
  CHECK(found.uncropped_source == filter.translation, "the node before the crop");
  CHECK(found.stored_format == babl_format("R'G'B' u8") &&
            babl_format_has_alpha(found.source_format),
        "%s, then %s", babl_get_name(found.stored_format), babl_get_name(found.source_format));
  CHECK(gegl_rectangle_equal(&found.drawable, GEGL_RECTANGLE(-10, -20, 100, 80)), "its bounds");
  CHECK(warnings_on_rendering(&filter) == 0, "a warning");
  g_object_unref(filter.graph);
}

static void a_later_effect_has_no_crop(void)
{
  Filter filter = filter_new("gegl:translate", "gegl:nop", "gimp:mask-components");
  CHECK(!tg_gimp_graph(filter.ours).is_unrecognized, "its flag");
  CHECK(warnings_on_rendering(&filter) == 0, "a warning");
  g_object_unref(filter.graph);
}

static void a_merge_is_recognized(void)
{
  Filter filter = filter_new("gegl:translate", "gegl:crop", "gimp:mask-components");
  node_after(gegl_node_get_parent(filter.operation), "gegl:write-buffer", "");
  CHECK(tg_gimp_graph(filter.ours).is_merging, "its flag");
  g_object_unref(filter.graph);
}

static void the_crop_of_another_program_is_respected(void)
{
  Filter filter = filter_new("gegl:translate", "gegl:crop", "gegl:nop");
  TgGimpGraph found = tg_gimp_graph(filter.ours);
  CHECK(!found.is_in_gimp && found.uncropped_source != filter.translation, "it is looked past");
  CHECK(found.stored_format == found.source_format, "%s", babl_get_name(found.stored_format));
  CHECK(warnings_on_rendering(&filter) == 0, "a warning");
  g_object_unref(filter.graph);
}

/* This comes last, since a process warns only once. */
static void renamed_nodes_draw_one_warning(void)
{
  static const char *const names[][2] = {{"gegl:translate", "gimp:crop"},
                                         {"gimp:translate", "gegl:crop"}};
  for (int i = 0; i < COUNT(names); i++) {
    Filter filter = filter_new(names[i][0], names[i][1], "gimp:mask-components");
    int warnings = warnings_on_rendering(&filter);
    CHECK(tg_gimp_graph(filter.ours).is_unrecognized && warnings == (i == 0),
          "%s and %s: %d warnings", names[i][0], names[i][1], warnings);
    g_object_unref(filter.graph);
  }
}

int main(void)
{
  start_gegl();
  register_renamed("gegl:nop", "gimp:mask-components");
  register_renamed("gegl:crop", "gimp:crop");
  register_renamed("gegl:translate", "gimp:translate");
  RUN(a_first_effect_is_recognized);
  RUN(a_later_effect_has_no_crop);
  RUN(a_merge_is_recognized);
  RUN(the_crop_of_another_program_is_respected);
  RUN(renamed_nodes_draw_one_warning);
  return finish_gegl_tests();
}
