/* Finds what the bands (bank.h) of a window lose as noise.
 *
 * Each loses the share (threshold / energy)² of itself, or all of itself where its local energy is
 * under the threshold. Only what is lost goes back through the transforms, and it is never much
 * above the noise: so windows need no wide margins, and a bright pixel leaves no trail.
 *
 * The part of the color that varies with the brightness is kept wherever the brightness is, and
 * the rest of the two color differences shrinks by one factor. So an edge keeps its colors
 * together, and yet does not shelter the color noise around it. */
#pragma once

#include "noise.h"
#include "windows.h"

/* The offsets in a job's workspace of what shrinking needs besides the window. */
typedef struct {
  size_t losses[TG_MAX_COLORS], moments, tone_weights;
} TgShrinkRoom;

TgShrinkRoom tg_shrink_reserve(TgWindows *windows);

typedef struct {
  int colors; /* the window's, or 1 for its first plane alone */
  /* For each band and opponent color, the white noise that would have as much energy there. A band
   * with 0 for its brightness loses nothing. */
  float sigmas[TG_MAX_ADAPTIVE_LEVELS][TG_MAX_COLORS];
  float threshold;
} TgShrinking;

/* Notes how the noise varies over the window, whose first plane holds the brightness of so many
 * colors. */
void tg_weigh_tones(const TgWindows *windows, const TgShrinkRoom *room, const TgWindow *window,
                    int colors, const TgNoise *noise);

/* After that, and with spectra in the `planes`: gives the spectra of what is lost. The real parts
 * of their inverse transforms are the images. */
void tg_find_losses(const TgWindows *windows, const TgShrinkRoom *room, const TgWindow *window,
                    const TgShrinking *shrinking, TgComplexGrid *losses);

/* The vector loops (shrink_tmpl.c) */

/* The rows of floats in which a subband's energies are averaged. */
#define TG_MOMENT_ROWS 20

typedef struct {
  /* Replaces a subband's samples, which are in units of the noise, by what they lose. `weights` are
   * side × side factors for their energies. */
  void (*shrink)(const TgComplexGrid *samples, int colors, const float *weights, float threshold,
                 float *moments);
} TgShrinkRoutines;
