/* Bad input, threads and cancellation, as a C program meets them. */
#include <assert.h>
#include <fastfade.h>
#include <pthread.h>
#include <unistd.h>

#include "table_one.h"

static const question questions[] = {fastfade_ccdf, fastfade_tail, fastfade_moments, fastfade_gradient};

static void null_pointers_and_short_buffers_get_a_status(void) {
  const fastfade_problem problem = table_one();
  const double w = 1;
  fastfade_options options = fastfade_new_options();
  options.at = &w;
  options.at_count = 1;
  fastfade_report report = fastfade_new_report();
  fastfade_row rows[100] = {{.value = -1}};
  for (size_t n = 0; n < sizeof questions / sizeof *questions; n++) {
    assert(questions[n](NULL, &options, rows, 100, &report) == FASTFADE_REFUSED && strstr(report.message, "problem"));
    assert(questions[n](&problem, &options, NULL, 100, &report) == FASTFADE_REFUSED && strstr(report.message, "null"));
    assert(questions[n](&problem, &options, rows, 100, NULL) == FASTFADE_REFUSED);
    assert(questions[n](&problem, &options, rows, 0, &report) == FASTFADE_SHORT_BUFFER && report.count > 0);
  }
  assert(fastfade_ccdf(&problem, NULL, rows, 99, &report) == FASTFADE_SHORT_BUFFER && report.count == 100);
  assert(rows[0].value == -1);

  double values[201] = {0};
  assert(fastfade_simulate(&problem, NULL, values, 199, &report) == FASTFADE_SHORT_BUFFER && report.count == 200);
  assert(fastfade_rare_paths(&problem, &options, values, 200, &report) == FASTFADE_SHORT_BUFFER && report.count == 201);
  assert(fastfade_simulate(&problem, NULL, values, 200, &report) == FASTFADE_OK && values[0] == 1 && values[200] == 0);
  assert(fastfade_normals(NULL, NULL, 5, &report) == FASTFADE_REFUSED);
  assert(fastfade_info(NULL, &report) == FASTFADE_REFUSED);
  options.at = NULL;
  assert(fastfade_ccdf(&problem, &options, rows, 100, &report) == FASTFADE_REFUSED && !strncmp(report.message, "at:", 3));
}

static void structs_may_be_longer_and_not_shorter(void) {
  struct {
    fastfade_problem known;
    double later;
  } longer = {table_one(), 0};
  fastfade_report report = fastfade_new_report();
  fastfade_row rows[16];
  longer.known.size = sizeof longer;
  assert(fastfade_moments(&longer.known, NULL, rows, 16, &report) == FASTFADE_OK && !strcmp(rows[0].name, "mean"));
  longer.later = 1;
  assert(fastfade_moments(&longer.known, NULL, rows, 16, &report) == FASTFADE_REFUSED && strstr(report.message, "newer"));
  longer.known.size = sizeof longer.known - 8;
  assert(fastfade_moments(&longer.known, NULL, rows, 16, &report) == FASTFADE_REFUSED && strstr(report.message, "size"));
  report.size -= 8;
  assert(fastfade_normals(NULL, NULL, 0, &report) == FASTFADE_REFUSED);
}

struct job {
  int64_t paths;
  volatile int32_t cancel;
  fastfade_status status;
  fastfade_row rows[100];
};

static void* sample(void* argument) {
  struct job* job = argument;
  const fastfade_problem problem = table_one();
  fastfade_options options = fastfade_new_options();
  options.method = "mc";
  options.paths = job->paths;
  options.cancel = &job->cancel;
  fastfade_report report = fastfade_new_report();
  job->status = fastfade_ccdf(&problem, &options, job->rows, 100, &report);
  return NULL;
}

/* This runs first, so that the threads also race to load the library. */
static void threads_agree_and_one_can_be_cancelled(void) {
  static struct job jobs[8];
  pthread_t threads[8];
  for (int n = 0; n < 8; n++) {
    jobs[n].paths = n == 0 ? 1000000000000 : 50000;
    pthread_create(&threads[n], NULL, sample, &jobs[n]);
  }
  for (int n = 1; n < 8; n++) pthread_join(threads[n], NULL);
  jobs[0].cancel = 1;
  pthread_join(threads[0], NULL);
  assert(jobs[0].status == FASTFADE_CANCELLED && jobs[1].rows[0].value > 0.5);
  for (int n = 1; n < 8; n++) assert(jobs[n].status == FASTFADE_OK && !memcmp(jobs[n].rows, jobs[1].rows, sizeof jobs[1].rows));
}

int main(void) {
  alarm(60);
  threads_agree_and_one_can_be_cancelled();
  null_pointers_and_short_buffers_get_a_status();
  structs_may_be_longer_and_not_shorter();
  return 0;
}
