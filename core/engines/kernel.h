/* Kernels on the infinite grid: what a method hands to the engines. They are in double, and know
 * nothing of an image's size, boundary or sample type. All but a Riesz transform are even. */
#pragma once

#include "truegauss.h"

#include <complex.h>

#define TG_PI 3.14159265358979323846

typedef enum {
  TG_ENGINE_TAPS,
  TG_ENGINE_MULTIRATE,
  TG_ENGINE_BOXES,
  TG_ENGINE_POLES,
  TG_ENGINE_SPECTRUM,
  TG_ENGINE_COUNT,
} TgEngine;

/* Weights out to `radius`. `shape` computes those at 0…radius, and need not normalize them. */
typedef struct {
  int radius;
  double sigma;
  void (*shape)(double sigma, int radius, double *weights);
} TgTaps;

/* Two Gaussians of `sigma`: one samples the line every `spacing` pixels, and the other
 * interpolates those samples. Each may lose `trim` of its weight, and ends by `radius`. */
typedef struct {
  double sigma, spacing, trim;
  int radius;
} TgMultirate;

#define TG_MAX_BOXES 5

/* A weighted sum of boxes. `rim` weights the two samples just outside the first. */
typedef struct {
  int count;
  int radius[TG_MAX_BOXES];
  double weight[TG_MAX_BOXES];
  double rim;
} TgBoxes;

#define TG_MAX_SECTIONS 3

/* h[n] = direct δ[n] + Σ Re(residue poleⁿ) for n ≥ 0. A complex pole stands for its conjugate
 * pair; a real pole comes last. */
typedef struct {
  int count;
  double complex pole[TG_MAX_SECTIONS], residue[TG_MAX_SECTIONS];
  double direct;
} TgPoles;

/* A transfer function on 0 ≤ ω ≤ π. */
typedef struct TgSpectrum {
  double (*gain)(const struct TgSpectrum *spectrum, double omega);
  double sigma;
  int steps;     /* for `gain` */
  bool periodic; /* use the DFT even where the DCT would do */
  int padding;   /* how far to pad a line for `clamp` and `zero`, which no transform has built in */
} TgSpectrum;

typedef struct {
  TgEngine engine;
  int repeats;
  int reach; /* of all the repeats together */
  union {
    TgTaps taps;
    TgMultirate multirate;
    TgBoxes boxes;
    TgPoles poles;
    TgSpectrum spectrum;
  };
} TgFactor;

#define TG_MAX_FACTORS 2

/* The kernel of one axis is the convolution of its factors. With none it is the identity. */
typedef struct {
  int count;
  TgFactor factors[TG_MAX_FACTORS];
} TgKernel;

/* The heat equation on the pixel grid, which does not separate into axes. With a = 1 − cos u and
 * b = 1 − cos v, let L = cross·ab − time_x·a − time_y·b. The transfer function is
 * (1 + L/steps)^steps, or exp L where `steps` is 0. */
typedef struct {
  double time_x, time_y, cross;
  int steps;
} TgHeat;

typedef enum {
  TG_RIESZ_NONE,
  TG_RIESZ_X,
  TG_RIESZ_Y,
} TgRiesz;

/* Poisson's kernel, which does not separate either. With ρ² = u² + v² the transfer function is
 * exp(−ρ·fine), less exp(−ρ·coarse) if `is_band`, times −iu/ρ or −iv/ρ for a Riesz transform. */
typedef struct {
  double fine, coarse;
  bool is_band;
  TgRiesz riesz;
} TgPoisson;

typedef enum {
  TG_JOINT_NONE,
  TG_JOINT_HEAT,
  TG_JOINT_POISSON,
  TG_JOINT_COUNT,
} TgJointKind;

/* A kernel that does not separate, and so acts on both axes jointly. */
typedef struct {
  TgJointKind kind;
  union {
    TgHeat heat;
    TgPoisson poisson;
  };
} TgJoint;

/* A filter of images: `joint` if there is one, else x and then y. Either way, a blur's x and y are
 * what it does to an image that varies along that axis alone. */
typedef struct {
  TgKernel x, y;
  TgJoint joint;
} TgDesign;

static inline bool tg_design_separates(const TgDesign *design)
{
  return design->joint.kind == TG_JOINT_NONE;
}

static inline TgFactor *tg_kernel_add(TgKernel *kernel, TgEngine engine, int repeats, int reach)
{
  TgFactor *factor = &kernel->factors[kernel->count++];
  *factor = (TgFactor){.engine = engine, .repeats = repeats, .reach = reach};
  return factor;
}

static inline int tg_kernel_reach(const TgKernel *kernel)
{
  int reach = 0;
  for (int i = 0; i < kernel->count; i++)
    reach += kernel->factors[i].reach;
  return reach;
}
