/* libtruegauss: Gaussian blur by the methods of the literature.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * No function aborts or prints. One that can fail returns false or NULL and fills in its TgError,
 * which may be NULL. Enums only ever grow at the end. So do the structs that begin with
 * `struct_size`: start those from their _INIT macro. */
#ifndef TRUEGAUSS_H
#define TRUEGAUSS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(TG_BUILDING)
#define TG_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define TG_API __attribute__((visibility("default")))
#else
#define TG_API
#endif

#define TG_MAX_SIGMA 1500.0
#define TG_MAX_GAMMA 0.5
#define TG_MIN_TOLERANCE 1e-15
#define TG_MAX_TOLERANCE 0.1
#define TG_MAX_CHANNELS 4
/* Twice the side of GIMP's largest canvas, which leaves room for margins. */
#define TG_MAX_SIDE 1048576

/* Errors */

typedef enum {
  TG_OK,
  TG_ERROR_ARGUMENT,
  TG_ERROR_MEMORY,
  TG_ERROR_CANCELLED,
  TG_ERROR_MISSING, /* only from tg_blur_cached() */
} TgStatus;

typedef struct {
  TgStatus status;
  size_t bytes_needed; /* with TG_ERROR_MEMORY */
  char message[240];   /* in English, unless a translator is set */
} TgError;

/* Returns a message's printf format in the user's language, with the same conversions. It may be
 * called from any thread. The suite's gettext catalogs have these formats. */
typedef const char *TgTranslator(const char *english);

/* For all later messages of the process. NULL, the default, leaves them in English. */
TG_API void tg_set_translator(TgTranslator *translator);

/* Methods */

typedef enum {
  TG_METHOD_AUTO,
  TG_METHOD_FIR,
  TG_METHOD_SAMPLED,
  TG_METHOD_INTEGRATED,
  TG_METHOD_DCT,
  TG_METHOD_DFT,
  TG_METHOD_BOX,
  TG_METHOD_BOX_RESIDUAL,
  TG_METHOD_EBOX,
  TG_METHOD_SII,
  TG_METHOD_AM,
  TG_METHOD_AM_ORIGINAL,
  TG_METHOD_DERICHE,
  TG_METHOD_VYV,
  TG_METHOD_VYV_MINIMAX,
  TG_METHOD_DISCRETE,
  TG_METHOD_DIFFUSION,
} TgMethod;

typedef enum {
  TG_GROUP_RECOMMENDED,
  TG_GROUP_EXACT,
  TG_GROUP_RECURSIVE,
  TG_GROUP_BOX,
  TG_GROUP_DISCRETE,
} TgMethodGroup;

typedef enum {
  TG_K_UNUSED,
  TG_K_PASSES,
  TG_K_ORDER,
  TG_K_BOXES,
  TG_K_RADIUS, /* in units of σ */
} TgKMeaning;

typedef struct {
  TgMethod method;
  const char *name;    /* as scripts spell it */
  const char *label;   /* a message of the gettext domain "truegauss" */
  const char *summary; /* likewise: what the method is good for */
  TgMethodGroup group;
  TgKMeaning k_meaning;
  int k_min, k_max, k_default; /* all 0 with TG_K_UNUSED */
  bool uses_gamma, uses_tolerance, uses_published;
} TgMethodInfo;

TG_API int tg_method_count(void);
/* Both return NULL where there is no such method. */
TG_API const TgMethodInfo *tg_method_info(TgMethod method);
TG_API const TgMethodInfo *tg_method_find(const char *name);

/* Images */

typedef enum {
  TG_FLOAT,
  TG_DOUBLE,
} TgSampleType;

typedef struct {
  int x, y, width, height;
} TgRect;

/* Pixels of 1 to TG_MAX_CHANNELS interleaved samples. Either side may be 0. */
typedef struct {
  int width, height, channels;
  TgSampleType type;
} TgLayout;

/* An image in memory. `stride` is the bytes from one row to the next: any multiple of the
 * sample's size that keeps rows apart, negative too. */
typedef struct {
  void *pixels;
  ptrdiff_t stride;
} TgView;

/* Uninitialised memory in which images are quickest: aligned, and in huge pages where the system
 * has them. NULL if there is none. */
TG_API void *tg_alloc(size_t bytes);
TG_API void tg_free(void *memory);

/* Moves `area`, which lies inside the image, to or from `pixels`. It is called from several
 * threads at once, and may spoil `pixels` when writing. Returning false cancels the run. */
typedef bool (*TgTransferFunc)(void *user, const TgRect *area, void *pixels, ptrdiff_t stride);

/* A source and a separate destination that live elsewhere, in tiles or in another format. A pixel
 * may be read more than once, and is written once. */
typedef struct {
  TgTransferFunc read, write;
  void *user;
} TgStream;

/* Running */

typedef void (*TgWorkFunc)(int worker, int workers, void *work);

typedef struct {
  size_t struct_size;
  /* At most this many; 0 takes one for each processor. The result does not depend on it. */
  int threads;
  /* Lends a thread pool: must call func(i, n, work) for each i below some n from 1 to
   * `max_workers`, and return when all have. */
  void (*distribute)(void *user, int max_workers, TgWorkFunc func, void *work);
  /* Called on the caller's thread, with fractions that never fall and end at 1. Returning
   * false cancels. */
  bool (*progress)(void *user, double fraction);
  void *user;
  /* A run that would hold more bytes than this fails; 0 is no limit. The error's `bytes_needed` is
   * then enough for the same call, whatever the limit was. It allows for any opacity and any map,
   * but for missing pixels only if the run has met one or expects them. With a limit of 1, a run
   * fails before it reads anything, which is the way to ask what it needs. */
  size_t memory_limit;
  /* The picture may have missing pixels. A run then fails before it starts unless the limit has
   * room for the worst pattern of them, and a filter's own _memory function counts that too. */
  bool expects_missing;
} TgRunOptions;

#define TG_RUN_OPTIONS_INIT {sizeof(TgRunOptions), 0, NULL, NULL, NULL, 0, false}

/* "baseline", "avx2" or "avx512": the best that the CPU has, or the one that the environment
 * variable TRUEGAUSS_ISA names if that is lower. A plan keeps the one that it was made with. */
TG_API const char *tg_instruction_set(void);

/* Blurring */

/* The image beyond its edge. */
typedef enum {
  TG_BOUNDARY_MIRROR, /* half-sample symmetric: c b a | a b c */
  TG_BOUNDARY_CLAMP,
  TG_BOUNDARY_WRAP,
  TG_BOUNDARY_ZERO,
} TgBoundary;

typedef struct {
  size_t struct_size;
  double sigma_x, sigma_y; /* in pixels; 0 leaves the axis untouched */
  TgMethod method;
  int k;        /* 0 takes the method's default; ignored by a method without a K */
  double gamma; /* weight of the diagonal Laplacian */
  TgBoundary boundary;
  double tolerance; /* ℓ1 error of the kernel, for each axis */
  bool published;   /* deriche and sii as Getreuer prints them, biases included */
  /* When blurring a window of a larger image: that image's place in the window's coordinates.
   * Pixels further than tg_blur_reach() from the cuts then come out as in the whole. */
  TgRect whole;
} TgBlurParams;

#define TG_BLUR_PARAMS_INIT                                       \
  {sizeof(TgBlurParams), 1.5,  1.5,   TG_METHOD_AUTO, 0, 1.0 / 3, \
   TG_BOUNDARY_MIRROR,   1e-4, false, {0, 0, 0, 0}}

/* How one axis is computed. */
typedef enum {
  TG_ROUTE_NONE,
  TG_ROUTE_DIRECT,    /* a weighted sum of neighbours */
  TG_ROUTE_MULTIRATE, /* reduced to a coarser grid and interpolated back */
  TG_ROUTE_RUNNING_SUMS,
  TG_ROUTE_RECURSIVE,
  TG_ROUTE_TRANSFORM,
  TG_ROUTE_EULER_STEPS,
} TgRoute;

TG_API bool tg_blur_check(const TgBlurParams *params, TgError *error);

/* These two take parameters that pass tg_blur_check(), and give 0 for others. Beyond the reach,
 * in pixels, a kernel is zero or has under 1e-6 of its weight; the reach is at most TG_MAX_SIDE. */
TG_API void tg_blur_reach(const TgBlurParams *params, int *reach_x, int *reach_y);
TG_API void tg_blur_route(const TgBlurParams *params, TgRoute *route_x, TgRoute *route_y);

/* A linear filter for images of one layout, each channel on its own. Plans may be made, run and
 * freed on any threads at once. The first to need FFTW makes its planner thread-safe, for the
 * whole process. */
typedef struct TgPlan TgPlan;

TG_API TgPlan *tg_blur_plan(const TgBlurParams *params, const TgLayout *layout, TgError *error);
TG_API void tg_plan_free(TgPlan *plan);

/* `target` is `source` itself or does not overlap it. `options` may be NULL. Every error but
 * cancelling comes before the first write. */
TG_API bool tg_plan_run(const TgPlan *plan, const TgView *source, const TgView *target,
                        const TgRunOptions *options, TgError *error);
TG_API bool tg_plan_stream(const TgPlan *plan, const TgStream *stream, const TgRunOptions *options,
                           TgError *error);

/* The bytes of working memory that tg_plan_stream() takes. */
TG_API size_t tg_plan_memory(const TgPlan *plan, const TgRunOptions *options);

/* Pictures: images with opacity, gaps and a selection */

typedef enum {
  TG_ALPHA_NONE,
  TG_ALPHA_BLUR, /* the last channel is straight opacity, which weights the colour */
  TG_ALPHA_KEEP, /* the same, but opacity stays as it is */
} TgAlpha;

/* A sample beyond ± this could overflow a filter's sums, and is missing as an infinite one is. */
#define TG_LARGEST_SAMPLE 1e30

/* A narrow hole is filled from the pixels up to this far from it, and a wide one from all. */
#define TG_FILL_REACH 24

/* A coarse summary of a whole picture, from which wide holes are filled. It takes under a byte for
 * each pixel. */
typedef struct TgOverview TgOverview;

TG_API void tg_overview_free(TgOverview *overview);

/* The whole picture, of which a TgPicture is a window. A hole may be wider than any margin, so it
 * is filled from here. Nothing of this is used unless the window has missing pixels. */
typedef struct {
  size_t struct_size;
  int width, height;
  int x, y; /* where the window's origin lies in the whole */
  /* As the window's, but in the coordinates of the whole. `read_weights` is optional. */
  TgTransferFunc read, read_weights;
  /* Optional, and called on the caller's thread: until the next call, all that is read through
   * this struct lies in `area`. Returning false cancels. */
  bool (*prepare)(void *user, const TgRect *area);
  void *user;
  /* Optional: a place, at first NULL, where the first window that needs an overview leaves it for
   * the others, so that the whole is read only once. Runs that share it must take turns. Free it
   * and set it to NULL when the pixels, their format or the weights change. */
  TgOverview **overview;
} TgWholePicture;

#define TG_WHOLE_PICTURE_INIT {sizeof(TgWholePicture), 0, 0, 0, 0, NULL, NULL, NULL, NULL, NULL}

typedef struct {
  size_t struct_size;
  TgLayout layout;
  TgAlpha alpha;
  TgStream stream;
  /* Optional: reads one sample a pixel, from 0 to 1, for how much that pixel counts. */
  TgTransferFunc read_weights;
  /* Optional: for a window of a larger picture that may have missing pixels. */
  const TgWholePicture *whole;
  /* Unless it is empty, only this part of the result is needed. A filter may write more. */
  TgRect wanted;
} TgPicture;

#define TG_PICTURE_INIT                                                                   \
  {sizeof(TgPicture), {0, 0, 0, TG_FLOAT}, TG_ALPHA_NONE, {NULL, NULL, NULL}, NULL, NULL, \
   {0, 0, 0, 0}}

/* Blurs a picture. A pixel with a sample that is NaN, infinite or beyond ±1e30 is missing and
 * contributes nothing; finding one restarts the run, so pixels may be written twice. Where under a
 * quarter of the kernel falls on present pixels, the result fades into the blur of a smooth fill of
 * the holes, in which a missing pixel keeps its opacity if that sample is present. Where nothing
 * is present or has weight, a missing pixel becomes 0. After an error the destination is
 * incomplete. */
TG_API bool tg_blur_picture(const TgBlurParams *params, const TgPicture *picture,
                            const TgRunOptions *options, TgError *error);

/* Blurring a picture part by part */

/* Keeps a picture on the coarse grid of a wide blur. Each part of the result then costs by its own
 * size, and each change of the picture by the size of the change. For float RGBA it takes at most
 * a byte for each pixel, and much less at a large σ. One thread at a time may use a cache. */
typedef struct TgBlurCache TgBlurCache;

/* A cache reads the picture in blocks of this side, counted from its corner. So it may read this
 * much further than tg_blur_reach(). */
#define TG_CACHE_BLOCK 256

/* An empty cache, or NULL if there is no memory. */
TG_API TgBlurCache *tg_blur_cache_new(void);
TG_API void tg_blur_cache_free(TgBlurCache *cache);

/* Whether a cache can serve this blur: TG_METHOD_AUTO, from about σ = 13 on both axes at the
 * default tolerance, and with any boundary but TG_BOUNDARY_WRAP. */
TG_API bool tg_blur_cache_suits(const TgBlurParams *params);

/* Call this when pixels or weights have changed in `area`, or with NULL anywhere. Other parameters
 * or another layout are noticed without it. */
TG_API void tg_blur_cache_forget(TgBlurCache *cache, const TgRect *area);

/* Writes the `wanted` part of what tg_blur_picture() gives. `picture` is all of the picture, and no
 * window. The result does not depend on what was cached, nor on how it is cut into parts. At a
 * missing pixel this fails with TG_ERROR_MISSING before its first write. */
TG_API bool tg_blur_cached(TgBlurCache *cache, const TgBlurParams *params, const TgPicture *picture,
                           const TgRunOptions *options, TgError *error);

/* The bytes that this takes for all of a picture without weights; 0 for bad arguments. */
TG_API size_t tg_blur_cache_memory(const TgBlurParams *params, const TgLayout *layout,
                                   const TgRunOptions *options);

#ifdef __cplusplus
}
#endif

#endif
