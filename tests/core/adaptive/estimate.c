/* estimate WIDTH HEIGHT CHANNELS < DOUBLES: prints the noise that adaptive smoothing finds. */
#include "poisson_adaptive.h"

#include <stdio.h>

int main(int count, char **arguments)
{
  int sizes[3] = {0};
  for (int i = 0; i < 3 && count == 4; i++)
    sizes[i] = (int)strtol(arguments[1 + i], NULL, 10);
  Image image = new_image(sizes[0], sizes[1], sizes[2]);
  size_t read = fread(image.samples, sizeof(double), sample_count(image), stdin);

  Picture picture = picture_of(image, TG_FLOAT);
  TgPicture stream = streamed(&picture);
  TgAdaptiveParams params = TG_ADAPTIVE_PARAMS_INIT;
  double noise;
  bool found = read == (size_t)sample_count(image) &&
               tg_adaptive_measure(&params, &stream, NULL, &noise, NULL, NULL);
  if (found)
    printf("%.6f\n", noise);
  free_images();
  return !found;
}
