#include "adaptive/adaptive.h"
#include "blur/blur.h"
#include "derivative/derivative.h"
#include "operation.h"
#include "poisson/poisson.h"
#include "sharpen/sharpen.h"
#include "variable/variable.h"

const TgFilter *const tg_filters[] = {
    &tg_blur_filter,  &tg_derivative_filter, &tg_poisson_filter, &tg_adaptive_filter,
    &tg_focus_filter, &tg_mapped_filter,     &tg_sharpen_filter, NULL,
};
