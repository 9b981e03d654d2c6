/* The charts of the kernel view. */
#pragma once

#include "impulses.h"
#include "plots/plot.h"

void tg_plot_impulses(TgPlot *plot, const TgImpulses *impulses);
void tg_plot_errors(TgPlot *plot, const TgImpulses *impulses);
void tg_plot_gains(TgPlot *plot, const TgImpulses *impulses);
void tg_plot_contours_a(TgPlot *plot, const TgImpulses *impulses);
void tg_plot_contours_b(TgPlot *plot, const TgImpulses *impulses);
