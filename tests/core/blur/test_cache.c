/* A wide blur that is rendered part by part, from a cache. */
#include "../pictures.h"
#include "../reference.h"

#include <stdatomic.h>

static TgTransferFunc plain_read;
static atomic_long pixels_read;

static bool counting_read(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  pixels_read += (long)area->width * area->height;
  return plain_read(user, area, pixels, stride);
}

static Picture picture_of(Image source, TgSampleType type)
{
  return (Picture){source, new_image(source.width, source.height, source.channels), .type = type};
}

static bool render(TgBlurCache *cache, const Picture *picture, const TgBlurParams *params,
                   TgRect area, TgError *error)
{
  TgPicture stream = streamed(picture);
  plain_read = stream.stream.read;
  stream.stream.read = counting_read;
  stream.wanted = area;
  pixels_read = 0;
  return tg_blur_cached(cache, params, &stream, NULL, error);
}

/* Blocks of random gray, which unlike noise are still there after a wide blur. */
static Image scene(int width, int height, int channels)
{
  Image image = new_image(width, height, channels), blocks = random_image(20, 20, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] =
        *sample_at(blocks, i / channels % width / 70, i / channels / width / 50, i % channels);
  return image;
}

static void it_is_the_gaussian_for_any_size_and_boundary(void)
{
  static const TgBoundary boundaries[] = {TG_BOUNDARY_MIRROR, TG_BOUNDARY_CLAMP, TG_BOUNDARY_ZERO};
  static const int sizes[][2] = {{1, 1}, {3, 300}, {513, 2}, {256, 256}, {290, 270}};
  TgBlurCache *cache = tg_blur_cache_new();
  for (int i = 0; i < 3 * COUNT(sizes); i++) {
    use_instruction_set(i % instruction_set_count());
    TgBlurParams params = params_for(TG_METHOD_AUTO, i % 2 ? 14 : 45, 20);
    params.boundary = boundaries[i / COUNT(sizes)];
    const int *size = sizes[i % COUNT(sizes)];
    Picture picture = picture_of(scene(size[0], size[1], 1 + i % 4), i % 3 ? TG_FLOAT : TG_DOUBLE);
    CHECK(render(cache, &picture, &params, (TgRect){0}, NULL), "%s", describe(&params));
    double error = largest_difference(picture.target, exact_blur(picture.source, &params));
    CHECK(error < params.tolerance, "%d × %d, %s: %g", size[0], size[1], describe(&params), error);
    free_images();
  }
  tg_blur_cache_free(cache);
}

static void opacity_and_weights_count_as_without_a_cache(void)
{
  TgBlurCache *cache = tg_blur_cache_new();
  TgBlurParams params = params_for(TG_METHOD_AUTO, 15, 15);
  Image source = scene(300, 280, 4), weights = scene(300, 280, 1);
  for (int i = 0; i < 4; i++) {
    Picture cached = picture_of(source, TG_FLOAT);
    cached.alpha = i % 2 ? TG_ALPHA_KEEP : TG_ALPHA_BLUR;
    cached.weights = i / 2 ? weights : (Image){0};
    Picture plain = cached;
    plain.target = new_image(300, 280, 4);
    CHECK(render(cache, &cached, &params, (TgRect){0}, NULL) &&
              blur_picture(&plain, &params, NULL, NULL),
          "case %d", i);
    CHECK(largest_difference(cached.target, plain.target) < 3e-6, "case %d", i);
  }
  tg_blur_cache_free(cache);
}

static void parts_give_the_bits_of_the_whole_and_read_each_pixel_once(void)
{
  TgBlurCache *cache = tg_blur_cache_new();
  TgBlurParams params = params_for(TG_METHOD_AUTO, 14, 31);
  Picture whole = picture_of(scene(1100, 900, 1), TG_FLOAT);
  Picture parts = picture_of(whole.source, TG_FLOAT);
  CHECK(render(cache, &whole, &params, (TgRect){0}, NULL), "whole");
  tg_blur_cache_forget(cache, NULL);
  long total = 0;
  for (int y = 0; y < 900; y += 133) {
    for (int x = 0; x < 1100; x += 171) {
      CHECK(render(cache, &parts, &params, (TgRect){x, y, 171, 133}, NULL), "at %d, %d", x, y);
      total += pixels_read;
    }
  }
  CHECK(largest_difference(parts.target, whole.target) == 0, "parts");
  CHECK(total == 1100L * 900, "%ld pixels were read", total);
  tg_blur_cache_free(cache);
}

static void a_change_costs_its_own_block(void)
{
  TgBlurCache *cache = tg_blur_cache_new();
  TgBlurParams params = params_for(TG_METHOD_AUTO, 100, 100);
  Picture picture = picture_of(scene(1100, 900, 1), TG_FLOAT);
  Picture fresh = picture_of(picture.source, TG_FLOAT);
  CHECK(render(cache, &picture, &params, (TgRect){0}, NULL), "before");
  *sample_at(picture.source, 511, 256, 0) = 5000;
  tg_blur_cache_forget(cache, &(TgRect){511, 256, 1, 1});
  tg_blur_cache_forget(cache, &(TgRect){-50, 2000, 10, 10});
  CHECK(render(cache, &picture, &params, (TgRect){0}, NULL), "after");
  CHECK(pixels_read == (long)TG_CACHE_BLOCK * TG_CACHE_BLOCK, "%ld were read", (long)pixels_read);
  tg_blur_cache_forget(cache, NULL);
  CHECK(render(cache, &fresh, &params, (TgRect){0}, NULL), "afresh");
  CHECK(largest_difference(picture.target, fresh.target) == 0, "after a change");
  tg_blur_cache_free(cache);
}

static void a_missing_pixel_or_another_blur_is_refused_before_a_write(void)
{
  TgBlurCache *cache = tg_blur_cache_new();
  TgBlurParams params = params_for(TG_METHOD_AUTO, 15, 15);
  Picture picture = picture_of(scene(600, 300, 1), TG_FLOAT);
  *sample_at(picture.source, 599, 299, 0) = NAN;
  TgError error;
  CHECK(!render(cache, &picture, &params, (TgRect){0}, &error) && error.status == TG_ERROR_MISSING,
        "NaN");
  CHECK(largest_difference(picture.target, new_image(600, 300, 1)) == 0, "nothing is written");
  CHECK(render(cache, &picture, &params, (TgRect){0, 0, 50, 50}, NULL), "far from it");

  TgBlurParams others[] = {params_for(TG_METHOD_AUTO, 15, 5), params_for(TG_METHOD_FIR, 15, 15),
                           params};
  others[2].boundary = TG_BOUNDARY_WRAP;
  for (int i = 0; i < COUNT(others); i++)
    CHECK(!tg_blur_cache_suits(&others[i]) &&
              !render(cache, &picture, &others[i], (TgRect){0}, &error) &&
              error.status == TG_ERROR_ARGUMENT,
          "%s", describe(&others[i]));
  tg_blur_cache_free(cache);
}

static void the_stated_memory_is_enough_and_small(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 13, 13);
  TgRunOptions options = {sizeof options, .threads = 2};
  size_t large = tg_blur_cache_memory(&params, &(TgLayout){8000, 6000, 4, TG_FLOAT}, &options);
  CHECK(large > 0 && large < (size_t)8000 * 6000, "%zu bytes", large);

  Picture picture = picture_of(scene(600, 300, 3), TG_FLOAT);
  TgPicture stream = streamed(&picture);
  for (int lacking = 0; lacking < 2; lacking++) {
    TgBlurCache *cache = tg_blur_cache_new();
    TgError error = {0};
    options.memory_limit = tg_blur_cache_memory(&params, &stream.layout, &options) - lacking;
    CHECK(tg_blur_cached(cache, &params, &stream, &options, &error) == !lacking &&
              error.status == (lacking ? TG_ERROR_MEMORY : TG_OK),
          "lacking %d bytes", lacking);
    tg_blur_cache_free(cache);
  }
}

int main(void)
{
  RUN(it_is_the_gaussian_for_any_size_and_boundary);
  RUN(opacity_and_weights_count_as_without_a_cache);
  RUN(parts_give_the_bits_of_the_whole_and_read_each_pixel_once);
  RUN(a_change_costs_its_own_block);
  RUN(a_missing_pixel_or_another_blur_is_refused_before_a_write);
  RUN(the_stated_memory_is_enough_and_small);
  return finish_tests();
}
