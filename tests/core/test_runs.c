/* What every filter promises of a run: its need of memory, its progress, and canceling. The linker
 * routes the core's calls of tg_alloc() and tg_free() through this file, which finds their peak. */
#include "pictures.h"

#include <truegauss-derivative.h>
#include <truegauss-sharpen.h>
#include <truegauss-variable.h>

#include <stdatomic.h>

/* Room before each allocation for its size, which keeps the alignment. */
#define HEADER 64
/* The core does not count its own header of each allocation, as it does not count malloc()'s. */
#define BOOKKEEPING 8192

static atomic_size_t held, peak;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*): the linker's names */
void *__real_tg_alloc(size_t bytes);
void *__wrap_tg_alloc(size_t bytes);
void __real_tg_free(void *memory);
void __wrap_tg_free(void *memory);

void *__wrap_tg_alloc(size_t bytes)
{
  size_t *block = __real_tg_alloc(bytes + HEADER);
  if (!block)
    return NULL;
  *block = bytes;
  size_t now = held += bytes, most = peak;
  while (now > most && !atomic_compare_exchange_weak(&peak, &most, now))
    ;
  return (char *)block + HEADER;
}

void __wrap_tg_free(void *memory)
{
  if (!memory)
    return;
  size_t *block = (size_t *)((char *)memory - HEADER);
  held -= *block;
  __real_tg_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*) */

typedef enum {
  BLUR,
  CACHED,
  DERIVATIVE,
  POISSON,
  ADAPTIVE,
  SHARPEN,
  VARIABLE,
  /* These write nothing. */
  ADAPTIVE_PROFILE,
  ADAPTIVE_KEPT,
  SHARPEN_PROFILE,
  ESTIMATE,
} Kind;

typedef struct {
  Kind kind;
  int choice; /* the method, the output or the mode */
  double sigma;
} Filter;

/* One for each way through the code. */
static const Filter filters[] = {
    {BLUR, TG_METHOD_AUTO, 1},
    {BLUR, TG_METHOD_AUTO, 12},
    {BLUR, TG_METHOD_VYV, 3},
    {BLUR, TG_METHOD_DCT, 3},
    {BLUR, TG_METHOD_DIFFUSION, 1},
    {BLUR, TG_METHOD_DISCRETE, 3},
    {CACHED, TG_METHOD_AUTO, 14},
    {DERIVATIVE, TG_METHOD_AUTO, 1},
    {DERIVATIVE, TG_METHOD_AUTO, 6},
    {DERIVATIVE, TG_METHOD_DCT, 2},
    {DERIVATIVE, TG_METHOD_VYV, 2},
    {POISSON, TG_POISSON_LOWPASS, 1},
    {POISSON, TG_POISSON_PHASE, 1},
    {ADAPTIVE, TG_ADAPTIVE_BLEND, 2},
    {ADAPTIVE, TG_ADAPTIVE_SELECT, 1},
    {SHARPEN, TG_SHARPEN_RESTORE, 1},
    {SHARPEN, TG_SHARPEN_UNSHARP, 3},
    {SHARPEN, TG_SHARPEN_INVERSE, 1},
    {VARIABLE, 0, 9},
    {ADAPTIVE_PROFILE, 0, 2},
    {ADAPTIVE_KEPT, 0, 1},
    {SHARPEN_PROFILE, 0, 1},
    {ESTIMATE, 0, 0},
};

typedef struct {
  Filter filter;
  TgBoundary boundary;
  double noise; /* 0 has it estimated */
  Picture picture;
  TgPicture plain; /* the picture's own stream, which the run's wraps to count the calls */
  bool is_window;  /* of a picture that repeats it three times along each axis */
  TgRunOptions options;
  atomic_int calls, writes;
  atomic_long pixels; /* read or written */
  TgError error;
} Run;

static bool counted(Run *run, const TgRect *area)
{
  run->calls++;
  run->pixels += (long)area->width * area->height;
  return true;
}

static bool read_pixels(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  return counted(run, area) && run->plain.stream.read(&run->picture, area, pixels, stride);
}

static bool read_weights(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  return counted(run, area) && run->plain.read_weights(&run->picture, area, pixels, stride);
}

static bool write_pixels(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  run->writes++;
  return counted(run, area) && run->plain.stream.write(&run->picture, area, pixels, stride);
}

static bool read_repeated(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgLayout *layout = &((Run *)user)->plain.layout;
  size_t size = layout->channels * (layout->type == TG_FLOAT ? sizeof(float) : sizeof(double));
  for (int y = 0; y < area->height; y++) {
    TgRect part = {0, (area->y + y) % layout->height, 0, 1};
    for (int x = 0; x < area->width; x += part.width) {
      part.x = (area->x + x) % layout->width;
      part.width = (int)fmin(area->width - x, layout->width - part.x);
      read_pixels(user, &part, (char *)pixels + y * stride + x * size, stride);
    }
  }
  return true;
}

/* Every σ up to the largest, in every tile. */
static bool read_map(void *user, const TgRect *area, void *sigmas, ptrdiff_t stride)
{
  Run *run = user;
  for (int y = 0; y < area->height; y++)
    for (int x = 0; x < area->width; x++)
      ((float *)((char *)sigmas + y * stride))[x] =
          (float)(run->filter.sigma * ((area->x + x) % 64) / 63);
  return counted(run, area);
}

static bool call_filter(Run *run, const TgPicture *picture)
{
  Filter filter = run->filter;
  const TgRunOptions *options = &run->options;
  TgError *error = &run->error;
  TgBlurParams blur = params_for(filter.choice, filter.sigma, filter.sigma);
  TgDerivativeParams derivative = TG_DERIVATIVE_PARAMS_INIT;
  TgPoissonParams poisson = TG_POISSON_PARAMS_INIT;
  TgAdaptiveParams adaptive = TG_ADAPTIVE_PARAMS_INIT;
  TgSharpenParams sharpen = TG_SHARPEN_PARAMS_INIT;
  TgVariableParams variable = TG_VARIABLE_PARAMS_INIT;
  blur.boundary = derivative.boundary = poisson.boundary = adaptive.boundary = sharpen.boundary =
      variable.boundary = run->boundary;
  derivative.sigma = poisson.scale = adaptive.max_scale = sharpen.sigma = variable.max_sigma =
      filter.sigma;
  derivative.method = filter.choice;
  poisson.output = filter.choice;
  adaptive.mode = filter.choice;
  adaptive.levels = 2;
  adaptive.noise = sharpen.noise = run->noise;
  sharpen.method = filter.choice;
  variable.read_map = read_map;
  variable.map_user = run;
  TgNoiseProfile profile;
  double figures[2];

  switch (filter.kind) {
  case BLUR:
    return tg_blur_picture(&blur, picture, options, error);
  case CACHED: {
    TgBlurCache *cache = tg_blur_cache_new();
    blur.boundary = blur.boundary == TG_BOUNDARY_WRAP ? TG_BOUNDARY_MIRROR : blur.boundary;
    bool done = tg_blur_cached(cache, &blur, picture, options, error);
    tg_blur_cache_free(cache);
    return done;
  }
  case DERIVATIVE:
    return tg_derivative_picture(&derivative, picture, options, error);
  case POISSON:
    return tg_poisson_picture(&poisson, picture, options, error);
  case ADAPTIVE:
    return tg_adaptive_picture(&adaptive, picture, options, error);
  case SHARPEN:
    return tg_sharpen_picture(&sharpen, picture, options, error);
  case VARIABLE:
    return tg_variable_picture(&variable, picture, options, error);
  case ADAPTIVE_PROFILE:
    return tg_adaptive_profile(&adaptive, picture, options, &profile, error);
  case ADAPTIVE_KEPT:
    return tg_adaptive_measure(&adaptive, picture, options, &figures[0], &figures[1], error);
  case SHARPEN_PROFILE:
    return tg_sharpen_profile(&sharpen, picture, options, &profile, error);
  default:
    return tg_estimate_blur(picture, options, figures, error);
  }
}

static bool run_within(Run *run, size_t limit)
{
  TgPicture picture = run->plain = streamed(&run->picture);
  picture.stream = (TgStream){read_pixels, write_pixels, run};
  picture.read_weights = picture.read_weights ? read_weights : NULL;
  int width = picture.layout.width, height = picture.layout.height;
  TgWholePicture whole = {sizeof whole, 3 * width,     3 * height, width,
                          height,       read_repeated, .user = run};
  picture.whole = run->is_window ? &whole : NULL;
  run->options.memory_limit = limit;
  run->error = (TgError){0};
  run->calls = run->writes = 0;
  run->pixels = 0;
  peak = 0;
  return call_filter(run, &picture);
}

static const char *describe_run(const Run *run)
{
  static char text[400];
  Image source = run->picture.source;
  (void)snprintf(
      text, sizeof text,
      "kind %d, choice %d, σ %g, boundary %d, %d × %d × %d, type %d, alpha %d, weights %d, "
      "%d threads, limit %zu, peak %zu: %s",
      run->filter.kind, run->filter.choice, run->filter.sigma, run->boundary, source.width,
      source.height, source.channels, run->picture.type, run->picture.alpha,
      run->picture.weights.samples != NULL, run->options.threads, run->options.memory_limit,
      (size_t)peak, run->error.message);
  return text;
}

static Run plain_run(Filter filter, int width, int height, int channels)
{
  return (Run){filter,
               .picture = {random_image(width, height, channels),
                           .target = new_image(width, height, channels)},
               .options = {sizeof(TgRunOptions), .threads = 1}};
}

/* The four rounds take every boundary, type, kind of opacity and number of channels. */
static Run varied_run(Filter filter, int round)
{
  Run run = plain_run(filter, 150 + random_below(150), 70 + random_below(70), 1 + round % 4);
  run.boundary = (round + filter.choice) % 4;
  run.picture.type = random_below(2);
  run.picture.alpha = round % 2 ? TG_ALPHA_BLUR + round / 2 % 2 : TG_ALPHA_NONE;
  run.options.threads = 1 + random_below(3);
  bool takes_weights =
      filter.kind <= CACHED || (filter.kind == POISSON && filter.choice == TG_POISSON_LOWPASS);
  if (takes_weights && (round == 1 || round == 2))
    run.picture.weights = random_image(run.picture.source.width, run.picture.source.height, 1);
  return run;
}

static void make_hole(Image image, TgRect hole)
{
  for (int y = hole.y; y < hole.y + hole.height; y++)
    for (int x = hole.x; x < hole.x + hole.width; x++)
      *sample_at(image, x, y, 0) = NAN;
}

/* Wide holes in opposite corners, so that the rectangle around them is the picture. */
static void make_worst_holes(Image image)
{
  make_hole(image, (TgRect){0, 0, 60, 60});
  make_hole(image, (TgRect){image.width - 60, image.height - 60, 60, 60});
}

static size_t asked_need(Run *run)
{
  CHECK(!run_within(run, 1) && run->error.status == TG_ERROR_MEMORY && run->calls == 0, "%s",
        describe_run(run));
  return run->error.bytes_needed;
}

static void check_that_it_suffices(Run *run, size_t need)
{
  CHECK(run_within(run, need) && peak <= need + BOOKKEEPING && held == 0, "%s", describe_run(run));
}

static void a_limit_of_1_gives_a_need_that_suffices_with_any_threads(void)
{
  for (int i = 0; i < 4 * COUNT(filters); i++) {
    Run run = varied_run(filters[i / 4], i % 4);
    size_t need = asked_need(&run);
    check_that_it_suffices(&run, need);
    if (!run_within(&run, need / (2 + random_below(5))))
      CHECK(run.error.bytes_needed == need, "%zu; %s", need, describe_run(&run));
    free_images();
  }
}

static void expecting_holes_gives_a_need_for_any_of_them(void)
{
  for (int i = 0; i < 4 * COUNT(filters); i++) {
    Run run = varied_run(filters[i / 4], i % 4);
    Image image = run.picture.source;
    run.options.expects_missing = true;
    run.is_window = i % 3 == 0;
    size_t need = asked_need(&run);
    CHECK(!run_within(&run, need - 1) && run.calls == 0 && run.error.bytes_needed == need, "%s",
          describe_run(&run));

    for (int holes = 0; holes < 2 && run.filter.kind != CACHED; holes++) {
      if (holes == 0)
        make_hole(image, (TgRect){random_below(60), random_below(30), 1 + random_below(90),
                                  1 + random_below(40)});
      else
        make_worst_holes(image);
      check_that_it_suffices(&run, need);
    }
    free_images();
  }
}

static void a_run_that_meets_a_hole_states_that_need(void)
{
  int refusals = 0;
  for (int i = 0; i < COUNT(filters) && filters[i].kind <= VARIABLE; i++) {
    Run run = varied_run(filters[i], i % 4);
    make_worst_holes(run.picture.source);
    size_t plain = asked_need(&run);
    run.options.expects_missing = true;
    size_t need = asked_need(&run);
    run.options.expects_missing = false;
    for (int step = 0; step < 3 && run.filter.kind != CACHED; step++) {
      size_t limit = plain + (need - plain) * step / 3;
      bool done = run_within(&run, limit);
      CHECK(done ? peak <= limit + BOOKKEEPING : run.error.bytes_needed == need, "%zu; %s", need,
            describe_run(&run));
      refusals += !done;
    }
    free_images();
  }
  CHECK(refusals >= 20, "%d", refusals);
}

static void the_need_is_near_the_peak(void)
{
  for (int i = 0; i < 2 * COUNT(filters); i++) {
    Run run = plain_run(filters[i / 2], 640, 480, 2);
    run.picture.alpha = TG_ALPHA_KEEP;
    run.options.expects_missing = i % 2 && run.filter.kind != CACHED;
    if (run.options.expects_missing)
      make_worst_holes(run.picture.source);
    size_t need = asked_need(&run);
    CHECK(run_within(&run, need) && (double)need < 1.6 * (double)peak, "%s", describe_run(&run));
    free_images();
  }
}

static void options_of_the_first_release_expect_no_holes(void)
{
  Run run = plain_run(filters[0], 200, 100, 3);
  size_t need = asked_need(&run);
  run.options.expects_missing = true;
  CHECK(asked_need(&run) > need, "%zu", need);
  run.options.struct_size = offsetof(TgRunOptions, expects_missing);
  CHECK(asked_need(&run) == need, "%zu", need);
}

typedef struct {
  Run *run;
  double cancel_at, last, longest_step;
  long pixels, most_pixels; /* moved before the last report, and between any two */
  int reports, falls, late_reports;
} Progress;

static bool follow(void *user, double fraction)
{
  Progress *progress = user;
  progress->late_reports += progress->last >= progress->cancel_at;
  progress->falls += fraction < progress->last;
  progress->longest_step = fmax(progress->longest_step, fraction - progress->last);
  long moved = progress->run->pixels - progress->pixels;
  progress->most_pixels = moved > progress->most_pixels ? moved : progress->most_pixels;
  progress->pixels += moved;
  progress->last = fraction;
  progress->reports++;
  return fraction < progress->cancel_at;
}

static bool run_until(Run *run, double cancel_at, Progress *progress)
{
  *progress = (Progress){run, .cancel_at = cancel_at};
  run->options.progress = follow;
  run->options.user = progress;
  return run_within(run, 0);
}

static void progress_rises_in_small_steps(void)
{
  for (int i = 0; i < COUNT(filters); i++) {
    /* The picture has to make many jobs, which a narrow one does in the filters that are slowest.
     */
    bool is_slow = filters[i].kind == ADAPTIVE_KEPT ||
                   (filters[i].kind == ADAPTIVE && filters[i].choice == TG_ADAPTIVE_SELECT);
    Run run = plain_run(filters[i], is_slow ? 140 : 1100, 900, 1);
    run.picture.type = TG_DOUBLE;
    Progress progress;
    CHECK(run_until(&run, 2, &progress) && progress.last == 1 && progress.falls == 0, "%s",
          describe_run(&run));
    /* The noise is mostly known after the first round of samples, which ends at 0.8. */
    bool is_profile = run.filter.kind == ADAPTIVE_PROFILE || run.filter.kind == SHARPEN_PROFILE;
    CHECK(progress.longest_step < (is_profile ? 0.21 : 0.125) &&
              progress.most_pixels < run.pixels / 6,
          "a step of %g, and %ld of %ld pixels; %s", progress.longest_step, progress.most_pixels,
          (long)run.pixels, describe_run(&run));
    free_images();
  }
}

static void progress_never_falls_when_threads_start_again(void)
{
  for (int i = 0; filters[i].kind <= VARIABLE; i++) {
    Run run = plain_run(filters[i], 260, 270, 2);
    Image image = run.picture.source;
    run.picture.alpha = TG_ALPHA_KEEP;
    run.options.threads = 1 + i % 2;
    /* The first translucent pixel and the first missing one both come late. */
    for (int at = 1; at < sample_count(image) * 2 / 3; at += 2)
      image.samples[at] = 1;
    if (run.filter.kind != CACHED)
      make_hole(image, (TgRect){200, 210, 60, 60});
    Progress progress;
    CHECK(run_until(&run, 2, &progress) && progress.last == 1 && progress.falls == 0, "%s",
          describe_run(&run));
    free_images();
  }
}

static void nothing_is_read_or_written_after_canceling(void)
{
  for (int i = 0; i < 3 * COUNT(filters); i++) {
    Run run = plain_run(filters[i / 3], 280, 150, 1);
    if (i % 3 > 0 && run.filter.kind != CACHED)
      make_hole(run.picture.source, (TgRect){0, 0, 70, 70});
    Progress progress;
    CHECK(!run_until(&run, 0.01 + 0.9 * random_unit(), &progress) &&
              run.error.status == TG_ERROR_CANCELLED && progress.late_reports == 0 &&
              run.pixels == progress.pixels && held == 0,
          "%s", describe_run(&run));
    free_images();
  }
}

static bool cancel_third(void *reports, double fraction)
{
  (void)fraction;
  return ++*(int *)reports < 3;
}

/* At a large σ, one job of these filters takes too long to wait for. */
static void a_large_window_is_canceled_in_its_course(void)
{
  const Filter slow[] = {{ADAPTIVE, TG_ADAPTIVE_BLEND, 16}, {SHARPEN, TG_SHARPEN_RESTORE, 6}};
  for (int i = 0; i < COUNT(slow); i++) {
    Run run = plain_run(slow[i], 300, 300, 1);
    run.noise = 0.01;
    Progress progress;
    CHECK(run_until(&run, 2, &progress) && run.writes == 1 && progress.reports > 12, "%d; %s",
          progress.reports, describe_run(&run));
    run.options.progress = cancel_third;
    run.options.user = &(int){0};
    CHECK(!run_within(&run, 0) && run.error.status == TG_ERROR_CANCELLED && run.calls > 0 &&
              run.writes == 0,
          "%s", describe_run(&run));
  }
}

int main(void)
{
  RUN(a_limit_of_1_gives_a_need_that_suffices_with_any_threads);
  RUN(expecting_holes_gives_a_need_for_any_of_them);
  RUN(a_run_that_meets_a_hole_states_that_need);
  RUN(the_need_is_near_the_peak);
  RUN(options_of_the_first_release_expect_no_holes);
  RUN(progress_rises_in_small_steps);
  RUN(progress_never_falls_when_threads_start_again);
  RUN(nothing_is_read_or_written_after_canceling);
  RUN(a_large_window_is_canceled_in_its_course);
  return finish_tests();
}
