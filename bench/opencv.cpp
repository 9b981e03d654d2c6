#include "native.h"

#include <opencv2/imgproc.hpp>

/* With OpenCV's own choice of radius, and its own threads. The boundary is `mirror`. */
bool bench_blur_by_opencv(void *, const TgBlurParams *params, const TgImage *source,
                          const TgView *target, const TgRunOptions *, TgError *)
{
  const TgLayout &layout = source->layout;
  const int type = CV_MAKETYPE(layout.type == TG_FLOAT ? CV_32F : CV_64F, layout.channels);
  const cv::Mat from(layout.height, layout.width, type, source->view.pixels, source->view.stride);
  cv::Mat to(layout.height, layout.width, type, target->pixels, target->stride);
  cv::GaussianBlur(from, to, cv::Size(), params->sigma_x, params->sigma_y, cv::BORDER_REFLECT);
  return true;
}

void bench_blur_bytes_by_opencv(double sigma, void *source, void *target, int width, int height)
{
  const cv::Mat from(height, width, CV_8UC4, source);
  cv::Mat to(height, width, CV_8UC4, target);
  cv::GaussianBlur(from, to, cv::Size(), sigma, sigma, cv::BORDER_REFLECT);
}
