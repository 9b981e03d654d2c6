#include "native.h"

#include <math.h>
#include <string.h>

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
  if (!method)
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
