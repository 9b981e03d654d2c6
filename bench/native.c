#include "native.h"

#include <math.h>
#include <string.h>
#include <truegauss-codec.h>
#include <truegauss-derivative.h>
#include <truegauss-variable.h>

/* Like the peers, from one array to another. tg_blur_by_method() would also weigh and check every
 * pixel, as the operation does. */
static bool blur_between_views(void *user, const TgBlurParams *params, const TgImage *source,
                               const TgView *target, const TgRunOptions *options, TgError *error)
{
  (void)user;
  TgPlan *plan = tg_blur_plan(params, &source->layout, error);
  bool done = plan && tg_plan_run(plan, &source->view, target, options, error);
  tg_plan_free(plan);
  return done;
}

static TgSubject subject_of(const BenchBlur *blur, TgBlurParams *params)
{
  const TgMethodInfo *method = tg_method_find(blur->method);
  *params = (TgBlurParams)TG_BLUR_PARAMS_INIT;
  params->sigma_x = params->sigma_y = blur->sigma;
  params->method = method ? method->method : TG_METHOD_AUTO;
  params->k = blur->k;
  params->boundary = blur->boundary;

  TgSubject subject = TG_SUBJECT_INIT;
  subject.params = params;
  if (method)
    subject.blur = blur_between_views;
  else
    subject.blur = strcmp(blur->method, "opencv") == 0 ? bench_blur_by_opencv : tg_blur_exactly;
  return subject;
}

double bench_seconds(const BenchBlur *blur, const TgImage *source, const TgImage *target)
{
  TgBlurParams params;
  TgSubject subject = subject_of(blur, &params);
  double seconds;
  return tg_measure_time(&subject, source, &target->view, 0, &seconds, NULL) ? seconds : NAN;
}

double bench_operator_error(const BenchBlur *blur)
{
  TgBlurParams params;
  TgSubject subject = subject_of(blur, &params);
  double norm;
  return tg_measure_operator_error(&subject, &norm, NULL) ? norm : NAN;
}

double bench_largest_error(const TgImage *a, const TgImage *b)
{
  TgDifference difference;
  return tg_measure_difference(a, b, &difference, NULL) ? difference.largest : NAN;
}

bool bench_blur_bytes(const BenchBlur *blur, double tolerance, void *source, void *target,
                      int width, int height)
{
  if (strcmp(blur->method, "opencv") == 0) {
    bench_blur_bytes_by_opencv(blur->sigma, source, target, width, height);
    return true;
  }
  TgBlurParams params;
  subject_of(blur, &params);
  params.tolerance = tolerance;
  ptrdiff_t stride = 4 * (ptrdiff_t)width;
  TgCodec *codec = tg_codec_new(&(TgEncoding)TG_ENCODING_INIT, NULL);
  TgPlan *plan = tg_blur_plan(&params, &(TgLayout){width, height, 4, TG_FLOAT}, NULL);
  bool done = tg_plan_run_encoded(plan, codec, &(TgView){source, stride}, &(TgView){target, stride},
                                  false, NULL, NULL);
  tg_plan_free(plan);
  tg_codec_free(codec);
  return done;
}

static bool transfer(const TgImage *image, const TgRect *area, char *block, ptrdiff_t stride,
                     bool reads)
{
  size_t pixel_size = image->layout.channels * sizeof(float);
  for (int y = 0; y < area->height; y++, block += stride) {
    char *row =
        (char *)image->view.pixels + (area->y + y) * image->view.stride + area->x * pixel_size;
    memcpy(reads ? block : row, reads ? row : block, area->width * pixel_size);
  }
  return true;
}

static bool read_first(void *images, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  return transfer(images, area, pixels, stride, true);
}

static bool write_second(void *images, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  return transfer((const TgImage *)images + 1, area, pixels, stride, false);
}

static TgPicture picture_between(TgImage images[2])
{
  TgPicture picture = TG_PICTURE_INIT;
  picture.layout = images[0].layout;
  picture.stream = (TgStream){read_first, write_second, images};
  return picture;
}

bool bench_variable(const TgImage *source, const TgImage *target, const TgImage *map,
                    double max_sigma, double tolerance, bool occlusion)
{
  TgVariableParams params = TG_VARIABLE_PARAMS_INIT;
  params.read_map = read_first;
  params.map_user = (void *)map;
  params.max_sigma = max_sigma;
  params.tolerance = tolerance;
  params.occlusion = occlusion;
  TgImage images[] = {*source, *target};
  TgPicture picture = picture_between(images);
  return tg_variable_picture(&params, &picture, NULL, NULL);
}

bool bench_gradient(const BenchBlur *blur, const TgImage *source, const TgImage *target,
                    int threads)
{
  TgDerivativeParams params = TG_DERIVATIVE_PARAMS_INIT;
  params.method = tg_method_find(blur->method)->method;
  params.sigma = blur->sigma;
  params.scale_normalized = false;
  TgImage images[] = {*source, *target};
  TgPicture picture = picture_between(images);
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  options.threads = threads;
  return tg_derivative_picture(&params, &picture, &options, NULL);
}
