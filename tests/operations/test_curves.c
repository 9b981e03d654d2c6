/* Under any tone curve, light is mixed exactly, and no color is clipped or shifted. */
#include "graphs.h"

#define TABLE_SIZE 1024

typedef struct {
  const char *name;
  double (*to_light)(double);
  const Babl *space;
} Curve;

static double identity(double x)
{
  return x;
}

static double power(double x)
{
  return pow(x, 2.2);
}

static double srgb_to_light(double x)
{
  return x > 0.04045 ? pow((x + 0.055) / 1.055, 2.4) : x / 12.92;
}

static double light_to_srgb(double y)
{
  return y > 0.0031308 ? 1.055 * pow(y, 1 / 2.4) - 0.055 : 12.92 * y;
}

/* What a profile holds of x^2.5: entries of 16 bits, the first ten of them 0, joined by lines. */
static double steep_table(double x)
{
  double at = x * (TABLE_SIZE - 1), below = floor(at);
  double low = round(65535 * pow(below / (TABLE_SIZE - 1), 2.5));
  double high = round(65535 * pow((below + 1) / (TABLE_SIZE - 1), 2.5));
  return (low + (at - below) * (high - low)) / 65535;
}

/* A display whose black is not black. */
static double raised_table(double x)
{
  return 0.02 + 0.98 * x * x;
}

static Curve curves[] = {{"linear", identity, NULL},
                         {"power", power, NULL},
                         {"steep", steep_table, NULL},
                         {"raised", raised_table, NULL}};

static void append(GByteArray *bytes, guint32 number, int size)
{
  for (int i = size - 1; i >= 0; i--)
    g_byte_array_append(bytes, &(guint8){(guint8)(number >> 8 * i)}, 1);
}

/* babl takes tables only from profiles. This is one of babl's own, with a table appended and its
 * curves' tags pointing there. babl gives every table the same name, so the primaries differ. */
static const Babl *space_with_table(const char *primaries, double (*to_light)(double))
{
  int length;
  const char *icc = babl_space_get_icc(babl_space(primaries), &length);
  g_autoptr(GByteArray) bytes = g_byte_array_append(g_byte_array_new(), (guint8 *)icc, length);
  g_byte_array_append(bytes, (const guint8 *)"curv\0\0\0\0", 8);
  append(bytes, TABLE_SIZE, 4);
  for (int i = 0; i < TABLE_SIZE; i++)
    append(bytes, (guint32)round(65535 * to_light(i / (TABLE_SIZE - 1.0))), 2);
  guint32 size = GUINT32_TO_BE(bytes->len);
  guint32 place[] = {GUINT32_TO_BE(length), GUINT32_TO_BE(bytes->len - length)};
  memcpy(bytes->data, &size, sizeof size);
  for (int tag = 0; tag < bytes->data[131]; tag++)
    if (memcmp(bytes->data + 133 + 12 * tag, "TRC", 3) == 0)
      memcpy(bytes->data + 136 + 12 * tag, place, sizeof place);
  return space_of_profile(bytes);
}

static Image mapped(Image image, double (*function)(double))
{
  Image result = new_image(image.width, image.height, image.channels);
  for (int i = 0; i < sample_count(image); i++)
    result.samples[i] = function(image.samples[i]);
  return result;
}

/* Both are read in the format that the pixels are stored in. */
static Image filtered(Image *image, const Babl *format, const char *operation, const char *settings)
{
  g_autoptr(GeglBuffer) buffer = buffer_of(*image, format);
  g_autoptr(GeglNode) graph = gegl_node_new();
  *image = pixels_of(buffer, NULL);
  return rendered(node_after(source_of(graph, buffer), operation, "%s", settings), NULL, format);
}

static Image flat_color(const double color[3])
{
  Image image = new_image(40, 24, 3);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = color[i % 3];
  return image;
}

static const char *const smoothing[] = {"truegauss:blur", "truegauss:poisson", "truegauss:adaptive",
                                        "truegauss:focus", "truegauss:sharpen"};

static void flat_floats_are_not_clipped(void)
{
  static const char *const cases[][2] = {
      {"R'G'B' float", "space=linear"},     {"R'G'B' half", "space=linear"},
      {"R'G'B' double", "space=linear"},    {"RGB float", "space=perceptual"},
      {"RGB double", "space=perceptual"},   {"R~G~B~ float", "space=perceptual"},
      {"R'G'B' float", "space=perceptual"}, {"R'G'B' float", "space=stored"}};
  for (int c = 0; c < COUNT(curves); c++) {
    for (int i = 0; i < COUNT(cases); i++) {
      for (int f = 0; f < COUNT(smoothing); f++) {
        Image image = flat_color((double[]){4, -0.05, 0.5});
        const Babl *format = babl_format_with_space(cases[i][0], curves[c].space);
        Image result = filtered(&image, format, smoothing[f], cases[i][1]);
        double change = largest_difference(result, image);
        /* A hundredth of a level, for floats that a filter mixes with others 100 times as large. */
        CHECK(change < 4e-5, "%s, %s, %s %s: %g", curves[c].name, cases[i][0], smoothing[f],
              cases[i][1], change);
      }
    }
  }
}

static void flat_shadows_keep_their_levels(void)
{
  for (int c = 0; c < COUNT(curves); c++) {
    for (int level = 0; level < 24; level += 3) {
      for (int dithers = 0; dithers < 2; dithers++) {
        Image image =
            flat_color((double[]){level / 255.0, (level + 1) / 255.0, (level + 2) / 255.0});
        Image result = filtered(&image, babl_format_with_space("R'G'B' u8", curves[c].space),
                                "truegauss:blur", dithers ? "dither=true" : "");
        CHECK(largest_difference(result, image) == 0, "%s, from level %d, dither %d",
              curves[c].name, level, dithers);
      }
    }
  }
}

/* babl's polynomial for a power is 1e-5 off. A table is known to the precision of floats, and the
 * raised one is compared with the parabola that it was rounded from. */
static void light_is_mixed_exactly(void)
{
  static const double bounds[COUNT(curves)] = {1e-9, 1e-9, 1e-6, 2e-5};
  TgBlurParams params = params_for(TG_METHOD_DCT, 2, 2);
  for (int c = 0; c < COUNT(curves); c++) {
    Image image = random_image(40, 24, 3);
    Image result = filtered(&image, babl_format_with_space("R'G'B' double", curves[c].space),
                            "truegauss:blur", "sigma-x=2 sigma-y=2 method=dct");
    double error =
        largest_difference(mapped(result, curves[c].to_light),
                           blurred(mapped(image, curves[c].to_light), &params, IN_DOUBLE));
    CHECK(error < bounds[c], "%s: %g", curves[c].name, error);
  }
}

static void a_linear_profile_takes_the_curve_of_srgb_as_perceptual(void)
{
  static const char *const encodings[] = {"RGB float", "R'G'B' float", "Y float", "Y' double"};
  TgBlurParams params = params_for(TG_METHOD_DCT, 2, 2);
  for (int i = 0; i < COUNT(encodings); i++) {
    const Babl *format = babl_format_with_space(encodings[i], curves[0].space);
    Image image = random_image(40, 24, babl_format_get_n_components(format));
    Image result = filtered(&image, format, "truegauss:blur",
                            "sigma-x=2 sigma-y=2 method=dct space=perceptual");
    double error = largest_difference(
        result, mapped(blurred(mapped(image, light_to_srgb), &params, IN_DOUBLE), srgb_to_light));
    CHECK(error < 1e-6, "%s: %g", encodings[i], error);
  }
}

static void a_missing_pixel_is_filled_under_any_curve(void)
{
  for (int c = 0; c < COUNT(curves); c++) {
    Image image = flat_image(40, 24, 3, 0.5);
    *sample_at(image, 9, 9, 0) = NAN;
    *sample_at(image, 30, 9, 1) = -INFINITY;
    Image result = filtered(&image, babl_format_with_space("R'G'B' float", curves[c].space),
                            "truegauss:blur", "");
    double error = largest_difference(result, flat_image(40, 24, 3, 0.5));
    CHECK(error < 1e-6, "%s: %g", curves[c].name, error);
  }
}

int main(void)
{
  start_gegl();
  curves[0].space = babl_space_with_trc(babl_space("ProPhoto"), babl_trc_gamma(1));
  curves[1].space = babl_space_with_trc(babl_space("ProPhoto"), babl_trc_gamma(2.2));
  curves[2].space = space_with_table("ProPhoto", steep_table);
  curves[3].space = space_with_table("Apple", raised_table);
  RUN(flat_floats_are_not_clipped);
  RUN(flat_shadows_keep_their_levels);
  RUN(light_is_mixed_exactly);
  RUN(a_linear_profile_takes_the_curve_of_srgb_as_perceptual);
  RUN(a_missing_pixel_is_filled_under_any_curve);
  return finish_gegl_tests();
}
