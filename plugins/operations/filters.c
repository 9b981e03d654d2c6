#include "blur.h"
#include "operation.h"

extern const TgFilter tg_derivative_filter __attribute__((weak));
extern const TgFilter tg_poisson_filter __attribute__((weak));
extern const TgFilter tg_adaptive_filter __attribute__((weak));

const TgFilter *const tg_filters[] = {
    &tg_blur_filter,
    &tg_derivative_filter,
    &tg_poisson_filter,
    &tg_adaptive_filter,
};

const int tg_filter_count = G_N_ELEMENTS(tg_filters);
