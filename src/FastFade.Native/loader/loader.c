/* libfastfade.so: finds the build of the library that suits this CPU, and passes each call on to it.
 * Code that is compiled ahead of time has one instruction set, so there is one build for each level of x86-64.
 * Arm64 has a single build, since NEON is always there. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "fastfade.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static char folder[PATH_MAX];
static void* library;
static int is_forked;
static char failure[1024] = "FastFade needs an x86-64 CPU with SSE4.2.";

/* The runtime's own threads do not survive a fork, and a child that used it would hang. So a child loads a new one. */
static void forget_library(void) {
  once = (pthread_once_t)PTHREAD_ONCE_INIT;
  library = NULL;
  is_forked = 1;
}

/* The path may be relative, so it is resolved before the host can change its directory. */
__attribute__((constructor)) static void prepare(void) {
  Dl_info self;
  if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) *strrchr(folder, '/') = '\0';
  pthread_atfork(NULL, NULL, forget_library);
}

/* dlopen hands back a file that is loaded already, so a child opens a copy in memory. The copy's descriptor stays open,
 * which keeps its name from coming up again. */
static void* open_library(const char* path) {
  const int flags = RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE;
  if (!is_forked || !dlopen(path, flags | RTLD_NOLOAD)) return dlopen(path, flags);

  const int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("fastfade", MFD_CLOEXEC);
  while (sendfile(copy, source, NULL, 1 << 24) > 0) continue;
  close(source);
  char name[32];
  snprintf(name, sizeof name, "/proc/self/fd/%d", copy);
  return dlopen(name, flags);
}

static void try_library(const char* name) {
  char path[sizeof folder + 32];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  library = open_library(path);
  if (!library) snprintf(failure, sizeof failure, "FastFade has no library for this CPU: %s", dlerror());
}

#ifdef __aarch64__

static void open_best_library(void) { try_library("libfastfade-arm64.so"); }

#else

/* These also ask whether the operating system saves the wide registers. */
static int cpu_level(void) {
  __builtin_cpu_init();
  if (__builtin_cpu_supports("x86-64-v4")) return 4;
  if (__builtin_cpu_supports("x86-64-v3")) return 3;
  return __builtin_cpu_supports("x86-64-v2") ? 2 : 1;
}

static void open_best_library(void) {
  int level = cpu_level();
  const char* most = getenv("FASTFADE_MAX_LEVEL");
  if (most && *most) {
    if (most[0] < '2' || most[0] > '4' || most[1]) {
      snprintf(failure, sizeof failure, "FASTFADE_MAX_LEVEL must be 2, 3 or 4, but is '%s'.", most);
      return;
    }
    if (most[0] - '0' < level) level = most[0] - '0';
  }

  for (; level >= 2 && !library; level--) {
    char name[32];
    snprintf(name, sizeof name, "libfastfade-x86-64-v%d.so", level);
    try_library(name);
  }
}

#endif

/* The runtime starts at the first call into it, and then ignores SIGPIPE for the whole process. It writes to no pipe, and a
 * host such as `host | head` relies on that signal to end. So the first call is made here, and the host's choice put back. */
static void start_runtime(void) {
  __typeof__(fastfade_info)* first_call = dlsym(library, "fastfade_info");
  if (!first_call) return;

  struct sigaction hosts_choice;
  sigaction(SIGPIPE, NULL, &hosts_choice);
  first_call(NULL, NULL);
  sigaction(SIGPIPE, &hosts_choice, NULL);
}

static void load(void) {
  open_best_library();
  if (library) start_runtime();
}

static void* find(const char* name, fastfade_report* report) {
  void* function = library ? dlsym(library, name) : NULL;
  if (!function && report && report->size >= offsetof(fastfade_report, message) + sizeof report->message) {
    snprintf(report->message, sizeof report->message, "%s", library ? "FastFade's files are of different releases." : failure);
  }
  return function;
}

/* A function that has been found, and the library in which it was. A stream's read is quicker than the search would be. */
typedef struct {
  _Atomic(void*) function, library;
} found_function;

static void* find_once(found_function* found, const char* name, fastfade_report* report) {
  pthread_once(&once, load);
  if (library && found->library == library) return found->function;

  void* function = find(name, report);
  if (function) {
    found->function = function;
    found->library = library;
  }
  return function;
}

/* For command.c alone. */
int fastfade_command(int count, char** arguments) {
  static found_function found;
  fastfade_report report = {.size = sizeof report};
  __typeof__(fastfade_command)* function = find_once(&found, "fastfade_command", &report);
  if (function) return function(count, arguments);

  fprintf(stderr, "error: %s\n", report.message);
  return EXIT_FAILURE;
}

#define FORWARD(name, parameters, ...)                              \
  fastfade_status name parameters {                                 \
    static found_function found;                                    \
    __typeof__(name)* function = find_once(&found, #name, report);  \
    return function ? function(__VA_ARGS__) : FASTFADE_FAILED;      \
  }

#define FORWARD_OPEN(name)                                                                                    \
  FORWARD(name, (const fastfade_problem* problem, const fastfade_options* options, fastfade_handle* handle,   \
                 fastfade_report* report), problem, options, handle, report)

#define FORWARD_READ(name, number)                                                                                   \
  FORWARD(name, (fastfade_handle stream, size_t samples, number* values, size_t capacity, fastfade_report* report),  \
          stream, samples, values, capacity, report)

#define FORWARD_QUESTION(name, entry)                                                                                \
  FORWARD(name, (const fastfade_problem* problem, const fastfade_options* options, entry* buffer, size_t capacity,   \
                 fastfade_report* report), problem, options, buffer, capacity, report)

FORWARD_QUESTION(fastfade_ccdf, fastfade_row)
FORWARD_QUESTION(fastfade_margin, fastfade_row)
FORWARD_QUESTION(fastfade_fades, fastfade_row)
FORWARD_QUESTION(fastfade_rate_gradient, fastfade_row)
FORWARD_QUESTION(fastfade_tail, fastfade_row)
FORWARD_QUESTION(fastfade_moments, fastfade_row)
FORWARD_QUESTION(fastfade_gradient, fastfade_row)
FORWARD_QUESTION(fastfade_optimize, fastfade_row)
FORWARD_QUESTION(fastfade_simulate, double)
FORWARD_QUESTION(fastfade_rare_paths, double)
FORWARD(fastfade_fit, (const fastfade_trace* trace, const fastfade_options* options, fastfade_row* rows, size_t capacity,
                       fastfade_report* report), trace, options, rows, capacity, report)
FORWARD(fastfade_shard, (const char* question, const fastfade_problem* problem, const fastfade_options* options, int32_t index,
                         int32_t count, const char* out, fastfade_report* report),
        question, problem, options, index, count, out, report)
FORWARD(fastfade_merge, (const char* const* files, size_t file_count, const fastfade_options* options, fastfade_row* rows,
                         size_t capacity, fastfade_report* report), files, file_count, options, rows, capacity, report)
FORWARD(fastfade_normals, (const fastfade_options* options, double* values, size_t count, fastfade_report* report),
        options, values, count, report)
FORWARD(fastfade_info, (fastfade_machine* machine, fastfade_report* report), machine, report)
FORWARD_OPEN(fastfade_open_stream)
FORWARD_OPEN(fastfade_open_delay_line)
FORWARD_READ(fastfade_read, double)
FORWARD_READ(fastfade_read_floats, float)
FORWARD(fastfade_open_user, (fastfade_handle stream, int64_t user, fastfade_handle* other, fastfade_report* report),
        stream, user, other, report)
FORWARD(fastfade_skip, (fastfade_handle stream, int64_t samples, fastfade_report* report), stream, samples, report)
FORWARD(fastfade_save, (fastfade_handle stream, void* state, size_t capacity, fastfade_report* report),
        stream, state, capacity, report)
FORWARD(fastfade_restore, (fastfade_handle stream, const void* state, size_t size, fastfade_report* report),
        stream, state, size, report)
FORWARD(fastfade_apply, (fastfade_handle line, const float* input, size_t samples, float* output, size_t capacity,
                         fastfade_report* report), line, input, samples, output, capacity, report)
FORWARD(fastfade_tell, (fastfade_handle handle, int64_t* position, double* doppler_hz, fastfade_report* report),
        handle, position, doppler_hz, report)
FORWARD(fastfade_set_doppler, (fastfade_handle handle, double doppler_hz, fastfade_report* report), handle, doppler_hz, report)
FORWARD(fastfade_close, (fastfade_handle handle, fastfade_report* report), handle, report)
