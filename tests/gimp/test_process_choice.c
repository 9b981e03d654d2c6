/* In which process a filter is rendered. */
#include "../core/harness.h"
#include "procedures/process-choice.h"

static void each_row_of_the_table_holds(void)
{
  const TgProcess gimp = TG_PROCESS_OF_GIMP, plug_in = TG_PROCESS_OF_PLUG_IN;
  const struct {
    TgProcessFacts facts;
    TgProcess expected;
  } rows[] = {
      /* editable, as-layer, module, watched, short of memory, drawables, seconds */
      {{0, 0, 1, 1, 0, 1, 0.3}, gimp},    {{0, 0, 1, 1, 0, 3, 0.9}, gimp},
      {{0, 0, 1, 1, 0, 1, 1.5}, plug_in}, {{0, 0, 1, 0, 0, 1, 60}, gimp},
      {{0, 0, 1, 0, 0, 2, 1.5}, plug_in}, {{0, 0, 1, 0, 0, 2, 0.3}, gimp},
      {{0, 0, 0, 0, 0, 1, 0.1}, plug_in}, {{0, 0, 1, 0, 1, 1, 0.1}, plug_in},
      {{0, 1, 1, 0, 0, 1, 0.1}, gimp},    {{0, 1, 1, 0, 0, 1, 0.5}, plug_in},
      {{1, 0, 1, 1, 1, 2, 60}, gimp},     {{1, 1, 1, 1, 0, 1, 60}, gimp},
  };
  for (int i = 0; i < COUNT(rows); i++)
    CHECK(tg_choose_process(&rows[i].facts) == rows[i].expected, "row %d", i);
}

int main(void)
{
  RUN(each_row_of_the_table_holds);
  return finish_tests();
}
