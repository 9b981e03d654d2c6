#include "poisson_adaptive.h"

#include <complex.h>

TgPoissonParams poisson_params(TgPoissonOutput output, double scale, TgBoundary boundary)
{
  TgPoissonParams params = TG_POISSON_PARAMS_INIT;
  params.output = output;
  params.scale = scale;
  params.boundary = boundary;
  params.centered = false;
  return params;
}

TgAdaptiveParams adaptive_params(TgAdaptiveOutput output, TgAdaptiveMode mode)
{
  TgAdaptiveParams params = TG_ADAPTIVE_PARAMS_INIT;
  params.output = output;
  params.mode = mode;
  return params;
}

Picture picture_of(Image source, TgSampleType type)
{
  return (Picture){source, flat_image(source.width, source.height, source.channels, NAN),
                   .alpha = source.channels % 2 ? TG_ALPHA_NONE : TG_ALPHA_BLUR, .type = type};
}

Image poisson(Image source, TgPoissonParams params, TgSampleType type)
{
  Picture picture = picture_of(source, type);
  TgPicture stream = streamed(&picture);
  TgError error = {0};
  CHECK(tg_poisson_picture(&params, &stream, NULL, &error), "%s", error.message);
  return picture.target;
}

Image adaptive(Image source, TgAdaptiveParams params, TgSampleType type)
{
  Picture picture = picture_of(source, type);
  TgPicture stream = streamed(&picture);
  TgError error = {0};
  CHECK(tg_adaptive_picture(&params, &stream, NULL, &error), "%s", error.message);
  return picture.target;
}

Image flat_image(int width, int height, int channels, double value)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = value;
  return image;
}

/* Box and Muller's. */
Image with_noise(Image image, double sigma)
{
  Image noisy = new_image(image.width, image.height, image.channels);
  for (int i = 0; i < sample_count(image); i++) {
    double radius = sqrt(-2 * log(1 - random_unit()));
    noisy.samples[i] = (float)(image.samples[i] + sigma * radius * cos(2 * PI * random_unit()));
  }
  return noisy;
}

/* Transforms the rows of an image of two channels, real and imaginary, and transposes it. */
static Image dft_across(Image image, int sign)
{
  Image result = new_image(image.height, image.width, 2);
  double complex *roots = (double complex *)new_image(image.width, 1, 2).samples;
  for (int k = 0; k < image.width; k++)
    roots[k] = cexp(sign * 2 * PI * I * k / image.width);
  for (int y = 0; y < image.height; y++) {
    const double complex *row = (double complex *)sample_at(image, 0, y, 0);
    for (int k = 0; k < image.width; k++)
      for (int x = 0; x < image.width; x++)
        *(double complex *)sample_at(result, y, k, 0) += row[x] * roots[k * x % image.width];
  }
  return result;
}

static double cycles(int k, int period)
{
  return (double)(2 * k < period ? k : k - period) / period;
}

Image by_definition(Image image, double fine, double coarse, char axis, TgBoundary boundary)
{
  int copies = boundary == TG_BOUNDARY_MIRROR ? 2 : 1;
  Image result = new_image(image.width, image.height, image.channels);
  Image period = new_image(copies * image.width, copies * image.height, 2);
  for (int c = 0; c < image.channels; c++) {
    for (int y = 0; y < period.height; y++)
      for (int x = 0; x < period.width; x++)
        *sample_at(period, x, y, 0) = *sample_at(image, x < image.width ? x : period.width - 1 - x,
                                                 y < image.height ? y : period.height - 1 - y, c);
    Image spectrum = dft_across(dft_across(period, -1), -1);
    for (int y = 0; y < period.height; y++) {
      for (int x = 0; x < period.width; x++) {
        double u = cycles(x, period.width), v = cycles(y, period.height), q = hypot(u, v);
        double complex gain =
            exp(-2 * PI * q * fine) - (isinf(coarse) ? 0 : exp(-2 * PI * q * coarse));
        if (axis)
          gain *= q > 0 ? -I * (axis == 'x' ? u : v) / q : 0;
        *(double complex *)sample_at(spectrum, x, y, 0) *= gain / (period.width * period.height);
      }
    }
    Image filtered = dft_across(dft_across(spectrum, 1), 1);
    for (int y = 0; y < image.height; y++)
      for (int x = 0; x < image.width; x++)
        *sample_at(result, x, y, c) = *sample_at(filtered, x, y, 0);
  }
  return result;
}
