/* The core's codecs for babl's formats of 8 and 16 bits. They are several times as fast as babl's
 * conversions, take any profile's curve, and can dither. */
#pragma once

#include "tone-curve.h"

#include <truegauss-codec.h>

/* Both are NULL for formats that differ by more than a tone curve and the type. */
typedef struct {
  const TgCodec *codec;
  const TgToneCurve *rough_curve; /* in place of a codec, whose tables cannot follow this curve */
} TgCodecChoice;

/* What it points to lasts as long as the process. */
TgCodecChoice tg_codec_between(const Babl *stored, const Babl *working_format);
