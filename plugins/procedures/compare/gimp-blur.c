#include "gimp-blur.h"

#include <gegl.h>

static const Babl *format_of(const TgImage *image)
{
  static const char *const models[TG_MAX_CHANNELS] = {"Y", "YA", "RGB", "RGBA"};
  g_autofree char *name = g_strconcat(models[image->layout.channels - 1],
                                      image->layout.type == TG_FLOAT ? " float" : " double", NULL);
  return babl_format(name);
}

static bool run_operation(void *user, const TgBlurParams *params, const TgImage *source,
                          const TgView *target, const TgRunOptions *options, TgError *error)
{
  (void)user;
  if (options && options->progress && !options->progress(options->user, 0)) {
    *error = (TgError){.status = TG_ERROR_CANCELLED};
    return false;
  }
  const Babl *format = format_of(source);
  GeglRectangle area = {0, 0, source->layout.width, source->layout.height};
  g_autoptr(GeglBuffer) input = gegl_buffer_new(&area, format);
  gegl_buffer_set(input, &area, 0, format, source->view.pixels, (int)source->view.stride);

  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *blur = gegl_node_new_child(graph, "operation", "gegl:gaussian-blur", "std-dev-x",
                                       params->sigma_x, "std-dev-y", params->sigma_y, NULL);
  gegl_node_link(
      gegl_node_new_child(graph, "operation", "gegl:buffer-source", "buffer", input, NULL), blur);
  gegl_node_blit(blur, 1, &area, format, target->pixels, (int)target->stride, GEGL_BLIT_DEFAULT);
  return true;
}

bool tg_blur_as_gimp(void *user, const TgBlurParams *params, const TgImage *source,
                     const TgView *target, const TgRunOptions *options, TgError *error)
{
  (void)user;
  return tg_blur_by_extending(&(TgClampingBlur){run_operation, NULL}, params, source, target,
                              options, error);
}
