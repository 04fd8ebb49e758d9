/* A program of a released header. Each struct ends where its page does, and the next page is closed: a library that reads or
 * writes one byte past the size that this program knows will crash. */
#include <assert.h>
#include <fastfade.h>
#include <sys/mman.h>
#include <unistd.h>

#include "table_one.h"

static void* at_the_edge(const void* value, size_t size) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE), open = (size / page + 1) * page;
  char* memory = mmap(NULL, open + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  assert(memory != MAP_FAILED && mprotect(memory + open, page, PROT_NONE) == 0);
  return memcpy(memory + open - size, value, size);
}

#define AT_THE_EDGE(type, name, start) \
  const type name##_start = start;     \
  type* name = at_the_edge(&name##_start, sizeof(type))

int main(void) {
  AT_THE_EDGE(fastfade_problem, problem, table_one());
  AT_THE_EDGE(fastfade_options, options, fastfade_new_options());
  AT_THE_EDGE(fastfade_trace, trace, fastfade_new_trace());
  AT_THE_EDGE(fastfade_report, report, fastfade_new_report());
  AT_THE_EDGE(fastfade_machine, machine, fastfade_new_machine());
  static fastfade_row rows[100];
  static double values[2 * 5000];

  assert(fastfade_info(machine, report) == FASTFADE_OK && machine->interface_version >= FASTFADE_INTERFACE_VERSION);
  assert(fastfade_normals(options, values, 10, report) == FASTFADE_OK && report->count == 10);
  assert(fastfade_moments(problem, options, rows, 16, report) == FASTFADE_OK && !strcmp(rows[0].name, "mean"));
  assert(fastfade_gradient(problem, options, rows, 16, report) == FASTFADE_OK && !strcmp(report->extras[0].name, "mean"));
  assert(fastfade_ccdf(problem, options, rows, 100, report) == FASTFADE_OK && report->count == 100);

  const double w = 3;
  options->at = &w;
  options->at_count = 1;
  assert(fastfade_tail(problem, options, rows, 1, report) == FASTFADE_OK && !strcmp(report->method, "guided"));
  assert(fastfade_rare_paths(problem, options, values, 201, report) == FASTFADE_OK && values[200] == 1);
  options->probability = 1e-3;
  assert(fastfade_margin(problem, options, rows, 2, report) == FASTFADE_OK && !strcmp(rows[0].name, "threshold"));

  problem->horizon = 1000;
  problem->steps = 5000;
  assert(fastfade_simulate(problem, NULL, values, 2 * 5000, report) == FASTFADE_OK);
  trace->samples = values;
  trace->sample_count = 5000;
  trace->sample_period = 0.2;
  assert(fastfade_fit(trace, NULL, rows, 64, report) == FASTFADE_OK && !strcmp(rows[1].name, "rate"));
  assert(report->size == sizeof *report && machine->size == sizeof *machine);
  return 0;
}
