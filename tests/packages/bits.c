/* Prints the back end, and three results that every language must match to the last bit. */
#include <fastfade.h>
#include <stdio.h>

#include "table_one.h"

static int print(question ask, const char* method, double w, int64_t paths) {
  const fastfade_problem problem = table_one();
  fastfade_options options = fastfade_new_options();
  options.method = method;
  options.at = &w;
  options.at_count = 1;
  options.paths = paths;
  options.seed = 7;
  fastfade_row row;
  fastfade_report report = fastfade_new_report();
  if (ask(&problem, &options, &row, 1, &report) != FASTFADE_OK) return fprintf(stderr, "%s\n", report.message);
  printf("%.17g\n", row.value);
  return 0;
}

int main(void) {
  fastfade_machine machine = fastfade_new_machine();
  fastfade_report report = fastfade_new_report();
  if (fastfade_info(&machine, &report) != FASTFADE_OK) return puts(report.message), 0;
  puts(machine.backend);
  return print(fastfade_ccdf, "mc", 1, 100001) || print(fastfade_ccdf, NULL, 3.83, 0) || print(fastfade_tail, NULL, 3.5, 30000);
}
