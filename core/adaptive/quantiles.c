/* Finds from the histograms how the noise varies with the tone, and the quantiles that remain. */
#include "statistics.h"

#include "base/samples.h"

#include <stdlib.h>

static const double quantiles[TG_QUANTILES] = {0.03, 0.15, 0.5, 0.85};

/* The coarsest band is mostly detail, so it is left out when the noise of the tones is compared. */
#define TONE_BANDS (TG_MEASURED_BANDS - 1)

/* For each of the other bands: the octaves from TG_LOWEST to TG_MEDIAN in pure Gaussian noise. */
static const double spread_of_noise[TONE_BANDS] = {0.59, 0.52, 0.3, 0.54};

/* A wider histogram holds detail too. Its weight falls by 1/e for each this many octaves more. */
#define SPREAD_SCALE 0.15

/* The evidence of one tone counts for another by a weight that falls by 1/e over this distance. */
#define TONE_WIDTH 0.8

/* Without more evidence than this share of all, a tone has the same noise as the others. */
#define LEAST_EVIDENCE 0.01

/* Fine texture alone makes tones differ by about this many octaves, so a smaller difference is
 * shrunk towards 0. */
#define DOUBTFUL_OCTAVES 0.4

/* The factors stay within this many octaves of 1. */
#define MOST_OCTAVES 3

typedef struct {
  double counts[TG_BINS];
  double total;
} Histogram;

/* Adds the counts of a tone, with their amplitudes divided by 2 to the power `octaves`. */
static void add_tone(Histogram *histogram, const atomic_int *counts, double octaves)
{
  double shift = -2 * octaves * TG_BINS_PER_OCTAVE, whole = floor(shift);
  for (int bin = 0; bin < TG_BINS; bin++) {
    int count = counts[bin], to = bin + (int)whole;
    histogram->counts[tg_fold(to, TG_BINS, TG_BOUNDARY_CLAMP)] += count * (1 - (shift - whole));
    histogram->counts[tg_fold(to + 1, TG_BINS, TG_BOUNDARY_CLAMP)] += count * (shift - whole);
    histogram->total += count;
  }
}

/* The histogram is not empty. */
static double level_at(const Histogram *histogram, int quantile)
{
  double below = quantiles[quantile] * histogram->total;
  int bin = 0;
  for (; below > histogram->counts[bin]; bin++)
    below -= histogram->counts[bin];
  return ((bin + below / histogram->counts[bin]) / TG_BINS_PER_OCTAVE + TG_LOWEST_OCTAVE) / 2;
}

/* The noise of each tone as one band of brightness measures it, and the weight of that. */
typedef struct {
  double levels[TG_TONES], weights[TG_TONES];
} Evidence;

/* A tone counts by its cells, and by how much they look like noise alone. Its level is relative to
 * the weighted mean of all. */
static Evidence evidence_of(const TgHistograms *histograms, int band)
{
  Evidence evidence = {0};
  double sum = 0, weight = 0;
  for (int tone = 0; tone < TG_TONES; tone++) {
    Histogram histogram = {0};
    add_tone(&histogram, histograms->energies[band][0][tone], 0);
    if (histogram.total == 0)
      continue;
    double excess =
        level_at(&histogram, TG_MEDIAN) - level_at(&histogram, TG_LOWEST) - spread_of_noise[band];
    evidence.levels[tone] = level_at(&histogram, TG_LOW);
    evidence.weights[tone] = histogram.total * exp(-fmin(fmax(excess, 0) / SPREAD_SCALE, 30));
    sum += evidence.weights[tone] * evidence.levels[tone];
    weight += evidence.weights[tone];
  }
  for (int tone = 0; tone < TG_TONES; tone++)
    evidence.levels[tone] -= sum / weight;
  return evidence;
}

/* In octaves: the weighted mean of the evidence of all bands, at this tone and near it. */
static void find_tones(const TgHistograms *histograms, double *octaves)
{
  double sums[TG_TONES] = {0}, weights[TG_TONES] = {0}, all = 0;
  for (int band = 0; band < TONE_BANDS; band++) {
    Evidence evidence = evidence_of(histograms, band);
    for (int from = 0; from < TG_TONES; from++) {
      all += evidence.weights[from];
      for (int tone = 0; tone < TG_TONES; tone++) {
        double weight = evidence.weights[from] * exp(-abs(tone - from) / TONE_WIDTH);
        sums[tone] += weight * evidence.levels[from];
        weights[tone] += weight;
      }
    }
  }
  for (int tone = 0; tone < TG_TONES; tone++) {
    double mean = sums[tone] / (weights[tone] + LEAST_EVIDENCE * all);
    double belief = fmin(pow(mean / DOUBTFUL_OCTAVES, 2), 1);
    octaves[tone] = fmin(fmax(belief * mean, -MOST_OCTAVES), MOST_OCTAVES);
  }
}

void tg_find_quantiles(const TgHistograms *histograms, int colors, TgNoiseStatistics *statistics)
{
  double octaves[TG_TONES];
  find_tones(histograms, octaves);
  statistics->is_drawing = false;
  for (int tone = 0; tone < TG_TONES; tone++)
    statistics->by_tone[tone] = tg_tone_factor((float)exp2(octaves[tone]));

  for (int i = 0; i < TG_MEASURED_BANDS * TG_MEASURED_KINDS; i++) {
    int band = i / TG_MEASURED_KINDS, kind = i % TG_MEASURED_KINDS;
    Histogram histogram = {0};
    for (int tone = 0; tone < TG_TONES; tone++)
      add_tone(&histogram, histograms->energies[band][kind][tone], octaves[tone]);
    for (int quantile = 0; quantile < TG_QUANTILES; quantile++)
      statistics->levels[band][kind][quantile] =
          kind < colors ? (float)level_at(&histogram, quantile) : TG_LOWEST_OCTAVE / 2.0F;
  }
}
