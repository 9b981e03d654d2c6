#include "derivatives.h"

#include <stdio.h>

const TgMethod derivative_methods[METHOD_COUNT] = {TG_METHOD_AUTO, TG_METHOD_FIR, TG_METHOD_DCT,
                                                   TG_METHOD_VYV, TG_METHOD_DISCRETE};

TgDerivativeParams derivative_params(TgMethod method, TgDerivative output, double sigma)
{
  TgDerivativeParams params = TG_DERIVATIVE_PARAMS_INIT;
  params.method = method;
  params.output = output;
  params.sigma = sigma;
  params.scale_normalized = params.centered = false;
  return params;
}

const char *describe_derivative(const TgDerivativeParams *params)
{
  static const char *const outputs[] = {"gradient", "direction", "dx",  "dy",
                                        "dxx",      "dxy",       "dyy", "laplacian"};
  static char text[200];
  (void)snprintf(text, sizeof text, "%s %s k=%d σ=%g γ=%.2f boundary=%d %s",
                 tg_method_info(params->method)->name, outputs[params->output], params->k,
                 params->sigma, params->gamma, params->boundary, tg_instruction_set());
  return text;
}

static Image run(Image image, const TgDerivativeParams *params, TgAlpha alpha, TgSampleType type)
{
  Picture picture = {image, new_image(image.width, image.height, image.channels), .alpha = alpha,
                     .type = type};
  TgPicture description = streamed(&picture);
  TgError error = {0};
  if (!tg_derivative_picture(params, &description, NULL, &error))
    CHECK(false, "%s: %s", describe_derivative(params), error.message);
  return picture.target;
}

Image differentiated(Image image, const TgDerivativeParams *params, TgSampleType type)
{
  return run(image, params, TG_ALPHA_NONE, type);
}

Image differentiated_with_alpha(Image image, const TgDerivativeParams *params, TgSampleType type)
{
  return run(image, params, TG_ALPHA_KEEP, type);
}

double peak_of(Image image)
{
  return largest_difference(image, new_image(image.width, image.height, image.channels));
}

Image cropped(Image image, TgRect area)
{
  Image result = new_image(area.width, area.height, image.channels);
  for (int y = 0; y < area.height; y++)
    memcpy(sample_at(result, 0, y, 0), sample_at(image, area.x, area.y + y, 0),
           (size_t)area.width * image.channels * sizeof(double));
  return result;
}
