/* Prints the signals whose dispositions the library changes. With an argument, it then writes until its reader has gone. */
#include <assert.h>
#include <fastfade.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "table_one.h"

static volatile sig_atomic_t handled;

static void handle(int number) { handled = number; }

static void use_the_library(void) {
  const fastfade_problem problem = table_one();
  fastfade_options options = fastfade_new_options();
  options.method = "mc";
  fastfade_report report = fastfade_new_report();
  static fastfade_row rows[100];
  assert(fastfade_ccdf(&problem, &options, rows, 100, &report) == FASTFADE_OK);
  fastfade_trace trace = fastfade_new_trace();
  trace.file = "no such file";
  assert(fastfade_fit(&trace, NULL, rows, 100, &report) == FASTFADE_REFUSED);
}

int main(int count, char** arguments) {
  alarm(60);
  const char* pipe_choice = count > 1 ? arguments[1] : "";
  signal(SIGPIPE, !strcmp(pipe_choice, "ignore") ? SIG_IGN : !strcmp(pipe_choice, "handle") ? handle : SIG_DFL);
  signal(SIGFPE, handle);
  signal(SIGRTMIN, handle);

  struct sigaction before[NSIG] = {0}, after[NSIG] = {0};
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
  use_the_library();
  for (int number = 1; number < NSIG; number++) {
    sigaction(number, NULL, &after[number]);
    if (before[number].sa_handler != after[number].sa_handler) printf("%d ", number);
  }
  puts("");

  /* The runtime passes on what is not its own. */
  assert(raise(SIGFPE) == 0 && handled == SIGFPE);
  assert(raise(SIGRTMIN) == 0 && handled == SIGRTMIN);

  while (!strcmp(pipe_choice, "flood")) puts("more");
  return 0;
}
