#include "confidence.h"

#include "scan.h"

/* The confidence falls from 1 to 0 between these coverages. A Gaussian has them 0.7σ and 2.7σ
 * behind a straight rim. The lower is far above rounding, and about the weight of the negative
 * lobes that the coarser recursive kernels have. */
#define FULL_COVERAGE 0.25F
#define NO_COVERAGE 0.003F

/* A blurred weight up to this is rounding: no pixel counts there, whether missing or not. */
#define LEAST_WEIGHT 2e-6F

/* The planes that are blurred: the weight of the present pixels, and perhaps that of all pixels. */
typedef struct {
  const TgPicture *picture;
  const TgSubimage *map;
  int planes;
  TgContext *context;
} Coverage;

static void mark_row(const Coverage *coverage, const void *pixels, const void *weights, int count,
                     float *planes)
{
  TgLayout layout = coverage->picture->layout;
  for (int x = 0; x < count; x++, planes += coverage->planes) {
    double pixel[TG_MAX_CHANNELS];
    float weight = weights ? (float)tg_to_unit(tg_get_sample(weights, layout.type, x)) : 1;
    planes[coverage->planes - 1] = weight;
    planes[0] = tg_get_pixel(&layout, pixels, x, pixel) ? weight : 0;
  }
}

static bool read_presence(void *user, const TgRect *part, void *planes, ptrdiff_t stride)
{
  Coverage *coverage = user;
  const TgPicture *picture = coverage->picture;
  TgRect area = tg_rect_moved(*part, coverage->map->area.x, coverage->map->area.y);

  /* A row of the buffer holds the pixels, and then their weights. */
  size_t weights_at = area.width * tg_pixel_size(&picture->layout);
  size_t row_bytes = weights_at + area.width * tg_sample_size(picture->layout.type);
  char *rows = tg_alloc(row_bytes * area.height);
  if (!rows)
    return tg_context_refuse(coverage->context, row_bytes * area.height);
  void *source = picture->stream.user;
  bool done = picture->stream.read(source, &area, rows, (ptrdiff_t)row_bytes) &&
              (!picture->read_weights ||
               picture->read_weights(source, &area, rows + weights_at, (ptrdiff_t)row_bytes));
  for (int y = 0; y < area.height && done; y++) {
    const char *row = rows + y * row_bytes;
    mark_row(coverage, row, picture->read_weights ? row + weights_at : NULL, area.width,
             tg_rows_from((TgView){planes, stride}, y).pixels);
  }
  tg_free(rows);
  return done;
}

/* A smooth step in the logarithm, since coverage falls off about exponentially with depth. */
static float confidence_at(float present, float all)
{
  if (all <= LEAST_WEIGHT || present >= FULL_COVERAGE * all)
    return 1;
  if (present <= NO_COVERAGE * all)
    return 0;
  float u = logf(present / (NO_COVERAGE * all)) / logf(FULL_COVERAGE / NO_COVERAGE);
  return u * u * (3 - 2 * u);
}

static bool write_confidence(void *user, const TgRect *part, void *planes, ptrdiff_t stride)
{
  const Coverage *coverage = user;
  const TgSubimage *map = coverage->map;
  for (int y = 0; y < part->height; y++) {
    const float *sums = tg_rows_from((TgView){planes, stride}, y).pixels;
    float *row = tg_subimage_at(map, map->area.x + part->x, map->area.y + part->y + y).pixels;
    for (int x = 0; x < part->width; x++, sums += coverage->planes)
      row[x] = confidence_at(sums[0], coverage->planes > 1 ? sums[1] : 1);
  }
  return true;
}

/* The area whose confidence the holes can lower, and around it the pixels that blurring it reads.
 */
static TgRect area_to_map(const TgLayout *layout, TgRect holes, const TgConvolution *smoothing)
{
  TgRect all = {0, 0, layout->width, layout->height};
  TgRect near = tg_rect_grown(holes, 2 * tg_kernel_reach(&smoothing->design.x),
                              2 * tg_kernel_reach(&smoothing->design.y));
  TgRect inside = tg_rect_intersection(near, all);
  bool is_cut = inside.width < near.width || inside.height < near.height;
  return is_cut && smoothing->boundary == TG_BOUNDARY_WRAP ? all : inside;
}

static void summarize(const TgLayout *layout, TgConfidence *confidence)
{
  TgRect area = confidence->map.area;
  bool any_confidence = area.width < layout->width || area.height < layout->height;
  for (int y = area.y; y < area.y + area.height; y++) {
    const float *row = tg_subimage_at(&confidence->map, area.x, y).pixels;
    int first = 0, end = area.width;
    while (first < end && row[first] >= 1)
      first++;
    while (first < end && row[end - 1] >= 1)
      end--;
    confidence->doubtful =
        tg_rect_union(confidence->doubtful, (TgRect){area.x + first, y, end - first, 1});
    for (int x = 0; x < area.width && !any_confidence; x++)
      any_confidence = row[x] > 0;
  }
  confidence->is_all_zero = !any_confidence;
}

/* The blur of the coverage over `area`, without its stream. */
static TgConvolution convolution_over(const TgPicture *picture, const TgConvolution *smoothing,
                                      TgRect area)
{
  const TgLayout *layout = &picture->layout;
  /* What lies outside a selection or beyond a `zero` boundary is neither present nor missing. */
  bool is_relative = picture->read_weights || smoothing->boundary == TG_BOUNDARY_ZERO;
  TgRect whole = tg_rect_is_empty(smoothing->whole) ? (TgRect){0, 0, layout->width, layout->height}
                                                    : smoothing->whole;
  return (TgConvolution){smoothing->design,
                         smoothing->boundary,
                         tg_rect_moved(whole, -area.x, -area.y),
                         {area.width, area.height, is_relative ? 2 : 1, TG_FLOAT},
                         .stream_bytes = tg_pixel_size(layout) + tg_sample_size(layout->type)};
}

bool tg_find_confidence(const TgPicture *picture, TgRect holes, const TgConvolution *smoothing,
                        TgConfidence *confidence, TgPhase phase)
{
  TgRect area = area_to_map(&picture->layout, holes, smoothing);
  *confidence = (TgConfidence){.map = {area, .pixel_size = sizeof(float)}};
  confidence->map.pixels = tg_context_alloc(phase.context, tg_subimage_bytes(&confidence->map));
  TgConvolution blur = convolution_over(picture, smoothing, area);
  Coverage coverage = {picture, &confidence->map, blur.layout.channels, phase.context};
  blur.stream = (TgStream){read_presence, write_confidence, &coverage};
  if (!confidence->map.pixels || !tg_convolve(&blur, phase))
    return false;
  summarize(&picture->layout, confidence);
  return true;
}

/* A part of the picture can take more than all of it: its lines may need padding to a size that
 * FFTW is fast at, and its coarse image may just fit one strip. Neither takes over twice as much.
 */
size_t tg_confidence_memory(const TgPicture *picture, const TgConvolution *smoothing, int threads)
{
  TgRect all = {0, 0, picture->layout.width, picture->layout.height};
  TgConvolution blur = convolution_over(picture, smoothing, all);
  return tg_size_mul(tg_convolution_memory(&blur, threads), 2);
}
