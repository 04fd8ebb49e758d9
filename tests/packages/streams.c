/* Streams and delay lines, and their bad input, as a C program meets them. It prints a stream's first gain. */
#include <assert.h>
#include <fastfade.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static const fastfade_setting moving[] = {{"speed_kmh", "30"}, {"carrier_ghz", "3.5"}, {"profile", "epa"}};

static fastfade_report report;

static int refuses(fastfade_status status, const char* cause) {
  return status == FASTFADE_REFUSED && strstr(report.message, cause);
}

static fastfade_handle open_taps(double sample_period) {
  const fastfade_setting taps = {"output", "taps"};
  fastfade_problem problem = fastfade_new_problem();
  problem.settings = moving;
  problem.setting_count = 3;
  problem.sample_period = sample_period;
  fastfade_options options = fastfade_new_options();
  options.settings = &taps;
  options.setting_count = 1;
  fastfade_handle stream;
  assert(fastfade_open_stream(&problem, &options, &stream, &report) == FASTFADE_OK && report.count == 2 * 7);
  return stream;
}

static void a_refused_call_loses_nothing(void) {
  const fastfade_handle stream = open_taps(0.001), other = open_taps(0.002);
  double values[3 * 14], again[14];
  float floats[14];
  int64_t position;
  assert(fastfade_save(stream, NULL, 0, &report) == FASTFADE_SHORT_BUFFER);
  const size_t size = report.count;
  char* state = malloc(size);
  assert(fastfade_save(stream, state, size, &report) == FASTFADE_OK);
  assert(fastfade_read(stream, 3, values, 41, &report) == FASTFADE_SHORT_BUFFER && report.count == 42);
  assert(refuses(fastfade_read(stream, 3, NULL, 42, &report), "null"));
  assert(refuses(fastfade_read(stream, (size_t)-1, values, 42, &report), "samples: "));
  assert(refuses(fastfade_skip(stream, -1, &report), "samples: "));
  assert(refuses(fastfade_set_doppler(stream, -1, &report), "doppler_hz: "));
  assert(refuses(fastfade_restore(other, state, size, &report), "another channel"));
  assert(refuses(fastfade_restore(stream, state, size - 1, &report), "cut short"));
  assert(refuses(fastfade_apply(stream, floats, 1, floats, 14, &report), "not a delay line"));
  assert(fastfade_read(stream, 3, values, 42, NULL) == FASTFADE_REFUSED);
  assert(fastfade_tell(stream, &position, NULL, &report) == FASTFADE_OK && position == 0 && !*report.message);

  assert(fastfade_read(stream, 3, values, 42, &report) == FASTFADE_OK && report.count == 42);
  assert(fastfade_restore(stream, state, size, &report) == FASTFADE_OK && fastfade_skip(stream, 1, &report) == FASTFADE_OK);
  assert(fastfade_read(stream, 1, again, 14, &report) == FASTFADE_OK && !memcmp(again, values + 14, sizeof again));
  assert(fastfade_read_floats(stream, 1, floats, 14, &report) == FASTFADE_OK && floats[13] == (float)values[41]);
  printf("%.17g %.17g\n", values[0], values[1]);
  free(state);
}

static void a_null_closed_or_inherited_handle_is_refused(void) {
  const fastfade_handle closed = open_taps(0.001), open = open_taps(0.001);
  fastfade_handle user = 1;
  double values[14];
  assert(fastfade_close(closed, &report) == FASTFADE_OK);
  assert(refuses(fastfade_close(closed, &report), "handle: It is closed"));
  assert(refuses(fastfade_read(closed, 1, values, 14, &report), "handle: It is closed"));
  assert(refuses(fastfade_read(0, 1, values, 14, &report), "handle: It is null"));
  assert(refuses(fastfade_open_user(closed, 1, &user, &report), "closed") && user == 0);
  assert(refuses(fastfade_open_user(open, 1, NULL, &report), "null"));
  fflush(stdout);
  if (fork() == 0) {
    const fastfade_handle own = open_taps(0.001);
    const int reads = fastfade_read(own, 1, values, 14, &report) == FASTFADE_OK;
    _exit(!(reads && refuses(fastfade_read(open, 1, values, 14, &report), "in this process")));
  }
  int status;
  assert(wait(&status) > 0 && status == 0);
}

static void a_delay_line_tells_its_latency(void) {
  const fastfade_setting rate = {"sample_rate_mhz", "0.01"};
  fastfade_problem problem = fastfade_new_problem();
  problem.settings = moving;
  problem.setting_count = 2;
  fastfade_options options = fastfade_new_options();
  fastfade_handle line;
  assert(refuses(fastfade_open_delay_line(&problem, &options, &line, &report), "sample_rate_mhz: It is missing"));
  options.settings = &rate;
  options.setting_count = 1;
  assert(fastfade_open_delay_line(&problem, &options, &line, &report) == FASTFADE_OK);
  const size_t latency = report.count;
  float signal[2 * 20] = {1};
  assert(fastfade_apply(line, signal, 20, signal, 39, &report) == FASTFADE_SHORT_BUFFER && report.count == 40 && signal[0] == 1);
  assert(refuses(fastfade_apply(line, NULL, 20, signal, 40, &report), "input: "));
  assert(fastfade_apply(line, signal, 20, signal, 40, &report) == FASTFADE_OK);
  for (size_t n = 0; n < 20; n++) assert((signal[2 * n] * signal[2 * n] > 1e-8) == (n == latency));
  assert(refuses(fastfade_skip(line, 1, &report), "not a stream"));
}

int main(void) {
  report = fastfade_new_report();
  a_refused_call_loses_nothing();
  a_null_closed_or_inherited_handle_is_refused();
  a_delay_line_tells_its_latency();
}
