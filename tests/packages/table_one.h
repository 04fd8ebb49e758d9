#pragma once
#include <fastfade.h>

typedef fastfade_status (*question)(const fastfade_problem*, const fastfade_options*, fastfade_row*, size_t, fastfade_report*);

/* The first table of Ben Amar et al. (2025). */
static inline fastfade_problem table_one(void) {
  fastfade_problem problem = fastfade_new_problem();
  problem.rate = problem.start[0] = problem.start[1] = 1;
  problem.start_count = 2;
  problem.threshold = 0.5;
  problem.horizon = 4;
  problem.steps = 100;
  return problem;
}
