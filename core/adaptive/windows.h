/* Cuts a picture into tiles, each with a square window around it that is small enough to be split
 * into bands within the cache. */
#pragma once

#include "bank.h"
#include "driver/tiling.h"
#include "opponents.h"

typedef struct {
  const TgAdaptive *adaptive;
  int side, margin;
  TgTiling tiling; /* a tile is a window less its margins */
  TgBank bank;
  TgContext *context;
  int variant; /* of the vector loops */
  const TgOpponentRoutines *opponents;
  /* The offsets of a TgWindow's arrays in a job's workspace. */
  TgSlot raw;
  size_t samples, scratch, planes[TG_MAX_COLORS], gains, bands[TG_MAX_COLORS];
} TgWindows;

TgWindows tg_windows(const TgAdaptive *adaptive, int side, int margin);

/* Windows with this margin that waste little on it and are at least `least_side` wide, but are no
 * larger than the picture needs. */
TgWindows tg_windows_for_margin(const TgAdaptive *adaptive, int margin, int least_side);

/* Makes room for a job's own array, and returns its offset in the workspace. */
size_t tg_windows_reserve(TgWindows *windows, size_t count, size_t size);

/* The bytes that runs of the tiling take, the bank included. */
size_t tg_windows_memory(const TgWindows *windows, int threads);

/* Makes the bank, in the context's memory. */
bool tg_windows_prepare(TgWindows *windows, const TgAdaptiveLevels *levels, TgContext *context);

/* A large window takes so long that its job asks this between its steps, and skips the remaining
 * ones once it is false. tg_window_filter() then writes nothing. */
bool tg_windows_go_on(const TgWindows *windows);

typedef struct {
  TgRect area;      /* the job's, in the picture */
  int x, y;         /* of that area, within the window */
  bool is_ordinary; /* floats without gaps or spikes, so that `samples` are the `raw` pixels */
  bool has_gaps;
  TgView raw;     /* the pixels as they were read, in the picture's type */
  TgView samples; /* the same as floats (gaps.h) */
  char *workspace;
  TgComplexGrid planes[TG_MAX_COLORS]; /* for the opponent colors, or their spectra */
  float *scratch;                      /* for tg_transform() and tg_fill_gaps() */
  float *gains;                        /* for tg_subband() */
  float *bands[TG_MAX_COLORS];         /* for the samples of one subband */
} TgWindow;

/* Reads the window around a job's area, and marks its gaps. False means canceled. */
bool tg_window_read(const TgWindows *windows, const TgRect *area, char *workspace,
                    TgWindow *window);

/* Fills the gaps of its samples, and cuts their spikes. */
void tg_window_mend(const TgWindows *windows, const TgWindow *window);

/* After that: puts the opponent colors of the samples into the planes. */
void tg_window_split(const TgWindows *windows, const TgWindow *window);

/* Transforms a grid for each color. */
void tg_window_transform(const TgWindows *windows, const TgWindow *window,
                         const TgComplexGrid *grids, bool is_inverse);

/* Finds what a mended window is to lose: images of opponent colors, the real parts of the grids. */
typedef void TgLossFinder(const void *data, TgWindow *window, TgComplexGrid *losses);

/* A whole job: reads its window, and writes its area with the losses subtracted from the visible
 * pixels. False means canceled. */
bool tg_window_filter(const TgWindows *windows, const TgRect *area, char *workspace,
                      TgLossFinder *find_losses, const void *data);
