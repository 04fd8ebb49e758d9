/* The chance that a Rice channel is faded for more than 20 ms of 100 ms, and for more than 80 ms.
 * cc outage.c $(pkg-config --cflags --libs fastfade) */
#include <fastfade.h>
#include <stdio.h>

int main(void) {
  fastfade_problem problem = fastfade_new_problem();
  problem.model = "rice";
  problem.k_factor = 4;
  problem.rate = 100;
  problem.threshold = -10;
  problem.threshold_in_db = 1;
  problem.horizon = 0.1;
  problem.steps = 100;

  const double at[] = {0.02, 0.08};
  fastfade_options options = fastfade_new_options();
  options.at = at;
  options.at_count = 2;

  fastfade_row rows[2];
  fastfade_report report = fastfade_new_report();
  const fastfade_status status = fastfade_ccdf(&problem, &options, rows, 2, &report);
  if (report.message[0]) fprintf(stderr, "%s\n", report.message);
  if (status != FASTFADE_OK) return (int)status;

  for (size_t n = 0; n < report.count; n++) {
    printf("P(Z > %g) = %.6e, with an error of %.1e, by %s\n", rows[n].at, rows[n].value, rows[n].error, report.method);
  }
  return 0;
}
