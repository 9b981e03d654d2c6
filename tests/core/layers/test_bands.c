/* Bands of every pair of 8-bit values. tests/gimp/layers has GIMP add up the other types. */
#include "harness.h"

#include <stdint.h>
#include <truegauss-bands.h>

static void any_blurs_of_any_value_add_up_to_it(void)
{
  const TgBandFormat gray = {TG_BAND_U8, 1, false};
  for (int value = 0; value < 256; value++) {
    uint8_t levels[3][256], blurs[3][256], bands[2][256][2];
    for (int i = 0; i < 256; i++) {
      blurs[0][i] = value;
      blurs[1][i] = i;
      blurs[2][i] = random_below(256);
    }
    memcpy(levels, blurs, sizeof levels);
    for (int level = 1; level <= 2; level++) {
      tg_band_settle(&gray, level, levels[0], levels[level], 256);
      tg_band_between(&gray, levels[level - 1], levels[level], bands[level - 1], 256);
    }
    for (int i = 0; i < 256; i++) {
      int sum = levels[2][i] + (2 * bands[1][i][0] - 255) + (2 * bands[0][i][0] - 255);
      CHECK(sum == value && bands[0][i][1] == 255, "%d blurred to %d", value, i);
      CHECK(abs(levels[1][i] - blurs[1][i]) <= 1 && abs(levels[2][i] - blurs[2][i]) <= 1,
            "%d blurred to %d", value, i);
    }
  }
}

static void the_remainder_is_what_rounding_lost(void)
{
  const TgBandFormat gray = {TG_BAND_FLOAT, 1, true};
  float image[] = {0.1F, 0.5F, 7, 0}, sum[] = {1000, 1, 3, 1}, band[4], remainder[4];
  tg_band_settle(&gray, 1, image, sum, 2);
  tg_band_between(&gray, image, sum, band, 2);
  CHECK(sum[1] == 0.5F && band[1] == 1 && band[2] == 0.5F && band[3] == 0, "opacity");
  tg_band_add(&gray, band, sum, 2);
  double largest = tg_band_remainder(&gray, image, sum, remainder, 2);
  CHECK(largest > 1e-6 && largest < 1e-4 && sum[0] + remainder[0] == image[0], "%g", largest);
}

int main(void)
{
  RUN(any_blurs_of_any_value_add_up_to_it);
  RUN(the_remainder_is_what_rounding_lost);
  return finish_tests();
}
