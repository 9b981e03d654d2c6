/* A node that passes its input on, and tells a test what it is asked for. */
#pragma once

#include <gegl.h>

typedef struct {
  double pixels; /* how many it has passed on */
  /* Optional: called as it passes on `area`, and so in the middle of a render. */
  void (*on_request)(void *user, const GeglRectangle *area);
  void *user;
} Spy;

/* `spy` has to outlive the graph. */
GeglNode *spy_after(GeglNode *input, Spy *spy);
