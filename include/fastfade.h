/* FastFade: how long a wireless channel spends in a fade. Link with -lfastfade.
 *
 * - You own every buffer. The library keeps no pointer after a call returns.
 * - Any number of threads may call at once, each with a report of its own.
 * - Start each struct from its fastfade_new_ function, which records its size. Later releases add fields only at the end,
 *   where 0 keeps today's meaning, so a program built against this header runs with every later library.
 * - Fields and words are named as the command's flags are. A word that is NULL takes its default.
 * - Times are in seconds, or in any one unit that the rates share.
 * - The first call installs handlers for SIGSEGV, SIGFPE and SIGRTMIN, which its .NET runtime must keep. They pass a signal
 *   that is not the runtime's to the handler that was there before. So install your own for those three before that call, and
 *   do not block them in a thread that calls the library. Every other signal, SIGPIPE too, stays as you set it.
 */
#ifndef FASTFADE_H
#define FASTFADE_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Rises when a function or a field is added. */
#define FASTFADE_INTERFACE_VERSION 3

/* What every call returns. The first four are the command's exit codes. */
typedef enum fastfade_status {
  FASTFADE_OK = 0,
  FASTFADE_FAILED = 1,       /* Out of memory, or no library suits this CPU. */
  FASTFADE_REFUSED = 2,      /* Bad input, or a null pointer. The message names the field and the cause. */
  FASTFADE_INACCURATE = 3,   /* The results are written, but did not reach their accuracy. The message says why. */
  FASTFADE_SHORT_BUFFER = 4, /* Nothing is written. The report's count is the capacity that is needed. */
  FASTFADE_CANCELLED = 5
} fastfade_status;

/* One flag of the command that describes a problem, such as {"k_factor_db", "6"}. This struct never grows. */
typedef struct fastfade_setting {
  const char* name;  /* The flag without its leading dashes. An underscore may stand for a dash. */
  const char* value; /* As on the command line, with a decimal point in every locale. */
} fastfade_setting;

/* A channel, a threshold and a window. Leave at 0 what the model does not have.
 * A spectrum, antennas and shadowing go in the settings, as {"spectrum", "clarke"}, {"branches", "2"} or {"shadowing_db", "8"}.
 * So do the numbers of the models "steady", "gamma-gamma" and "rain", as {"rain_exceeded", "1,2,0.1,7"}.
 * {"channel", "link.json"} takes the whole channel from the file of a fit.
 * A spectrum's table is the name of a file, or each frequency and its power in turn, as "-10,0,0,1,25,0". */
typedef struct fastfade_problem {
  size_t size;
  const char* model;                       /* "rayleigh" (the default), "rice", "hoyt", "nakagami", "iq", or one of those. */
  double power;                            /* The mean power. fastfade_new_problem sets 1. "iq" ignores it. */
  double rate, coherence_time, doppler_hz; /* One of them: how fast the channel changes. */
  double k_factor, q, m;                   /* The shape of Rice, Hoyt or Nakagami. K is linear, and at 0 Rice is Rayleigh. */
  double k1, theta1, beta1;                /* "iq": dI = k1 (theta1 - I) dt + beta1 dW. */
  double k2, theta2, beta2;                /* The same for Q. */
  double start[2];                         /* An envelope, or I and Q. */
  int32_t start_count;                     /* How many of those are given. With 0 the start is stationary. */
  int32_t threshold_in_db;                 /* Not 0: the threshold is in dB relative to the stationary RMS. */
  double threshold;                        /* The envelope below which the channel is faded. */
  double horizon;                          /* The length of the window. */
  int64_t steps;                           /* The samples in the window, */
  double sample_period;                    /* or the time between them. With neither, the fade time is continuous. */
  const fastfade_setting* settings;        /* Any of the problem's flags by name, beside the fields above or in their place. */
  size_t setting_count;                    /* With any of these, a number that is 0 must be given here, and not as a field. */
} fastfade_problem;

/* A measured signal, in a file or in memory, and the model to fit to it. */
typedef struct fastfade_trace {
  size_t size;
  const char* model;       /* As a problem's, or "auto" to choose it, its spectrum and the law of any drift. */
  const char* file;        /* Text, .npy, .mat, .cf32 or SigMF, plain or gzipped. */
  const char* column;      /* Where the file leaves them open: the level's column, or those of I and Q as "2,3", */
  const char* time_column; /* and that of the times. */
  const double* samples;   /* In place of a file: levels or, with no unit, I and then Q for each sample. */
  size_t sample_count;
  const char* unit;      /* That of a level: "db", "amplitude" or "power". */
  const double* times;   /* The time of each of those samples, */
  double sample_period;  /* or the time between samples. */
  const char* time_axis; /* The axis of an array along which time runs: "0" or "1". The default is the longer one. */
  /* More flags of the command's fit: spectrum, time_unit, missing, from, to, every, lost, and where, which may be repeated. */
  const fastfade_setting* settings;
  size_t setting_count;
  const char* out; /* A file to write the whole channel to, as JSON. A problem takes it as its setting "channel". */
} fastfade_trace;

/* How a call runs. Each may be left at 0, and NULL in place of the whole struct takes all the defaults. */
typedef struct fastfade_options {
  size_t size;
  const double* at; /* The fade times w. */
  size_t at_count;
  const char* method;     /* One of the words that the function lists. The default is the best that fits. */
  const char* scheme;     /* "exact", "euler" or "milstein". The default is "exact", or "euler" with a projection. */
  const char* projection; /* "none" (the default), "exact" or "affine". */
  const char* backend;    /* "auto" (the default), "v512", "v256", "v128" or "scalar". It never changes a result. */
  const char* precision;  /* "double" (the default) or "single". */
  const char* quantity;   /* What Z measures: "total" (the default) or, for ccdf, tail and margin, "longest". */
  const char* wrt;        /* A gradient's parameters, as "beta1,k2". The default is the channel's own and the threshold. */
  uint64_t seed;          /* fastfade_new_options sets 1, as the command does. */
  int64_t paths;          /* The paths to simulate. With rel_error, the most. */
  double rel_error;       /* Run until the error over the value is at most this. */
  double probability;     /* What a margin is to meet. */
  double step;            /* How far the method "difference" moves each parameter. */
  int32_t modes;          /* The sine modes of the distribution's method "chaos". */
  int32_t threads;        /* The default is one for each core. It never changes a result. */
  /* Set what this points to, from another thread or a signal handler, to anything but 0. The call then stops soon. */
  const volatile int32_t* cancel;
  double mean_time_between; /* What a margin is to meet in place of a probability: the mean time between long fades. */
  const fastfade_setting* settings; /* A function's own flags: where it lists any. */
  size_t setting_count;
  /* Room for what rows cannot hold, which is written as one JSON object with a terminator. Its "problem" has the settings that
   * would build the result's problem again, with a margin's threshold or a design's parameters as they were found. Its "quantity"
   * is what Z measures, or null in the long run. A function names any other fields. The text is empty after a call that has no
   * rows or that failed. It is empty too where it does not fit, and the report then gives the room that it needs. */
  char* details;
  size_t details_capacity;
  int64_t stream; /* For fastfade_normals: which of the seed's independent sequences to draw, from 0 to 1e15. */
} fastfade_options;

/* One estimate. This struct never grows, so that arrays of it stay valid. */
typedef struct fastfade_row {
  char name[24];
  double at;           /* The fade time w, or NaN where the row has none. */
  double value, error; /* The error is one standard error for a random method, and an absolute error for any other. */
  double lower, upper; /* A 95% interval. */
  double detail;       /* What the function says it is, or NaN. */
} fastfade_row;

/* What a call did. */
typedef struct fastfade_report {
  size_t size;
  size_t count;            /* The rows or values that were written, or that are needed. */
  int64_t paths;           /* All that were simulated, pilot runs too. */
  int32_t approximate;     /* Not 0: the model was changed to get the answer, and the errors do not cover that. */
  int32_t extra_count;     /* The extras that are set. */
  fastfade_row extras[8];  /* Named estimates that came with the rows. */
  char method[16];         /* What ran. */
  char backend[8];
  char message[4096];      /* In UTF-8: the cause of a failure, or else the warnings, one on each line. */
  size_t details_size;     /* The bytes of the options' details with their terminator, where room for any was given. */
} fastfade_report;

/* This library on this machine. */
typedef struct fastfade_machine {
  size_t size;
  int32_t interface_version;
  int32_t stream_version; /* Rises with each release that changes the numbers which a seed gives. */
  char version[64];
  char cpu[64];
  char backend[8]; /* What "auto" stands for. */
} fastfade_machine;

#define FASTFADE_NEW(type, made) \
  type made;                     \
  memset(&made, 0, sizeof made); \
  made.size = sizeof made

static inline fastfade_problem fastfade_new_problem(void) {
  FASTFADE_NEW(fastfade_problem, problem);
  problem.power = 1;
  return problem;
}

static inline fastfade_trace fastfade_new_trace(void) {
  FASTFADE_NEW(fastfade_trace, trace);
  return trace;
}

static inline fastfade_options fastfade_new_options(void) {
  FASTFADE_NEW(fastfade_options, options);
  options.seed = 1;
  return options;
}

static inline fastfade_report fastfade_new_report(void) {
  FASTFADE_NEW(fastfade_report, report);
  return report;
}

static inline fastfade_machine fastfade_new_machine(void) {
  FASTFADE_NEW(fastfade_machine, machine);
  return machine;
}

#undef FASTFADE_NEW

/* P(Z > w), in one row for each w of `at`. With none, it is the whole distribution: `steps` rows, or 100 with no steps.
 * Past a million steps, or as many correlation times, it has up to 501 rows of its own choice.
 * The methods are "exact", "kbe", "mc", "chaos", "gaussian-tilt", "subset", "rate-bound" and "replay".
 * The extras are "mean", "variance" and "no-fade", where computed. */
fastfade_status fastfade_ccdf(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                              size_t capacity, fastfade_report* report);

/* The threshold at which P(Z > w) is the options' probability, for the one w in `at`. The problem's own is not read.
 * The rows are "threshold" and, where the channel has an RMS, "threshold-db". The extra is the "probability" reached.
 * The details have the "marginDb", which is minus that second row.
 * With a fit's channel there is a third row, "threshold-dbm", and the errors include the fit's. The details then
 * have "replay", the check against its log, as in the command's JSON.
 * The methods are "exact", "kbe", "mc", "gaussian-tilt", "subset", "rate-bound" and "replay".
 * With mean_time_between, it is the threshold at which fades longer than w come that far apart. The problem and the methods are
 * then as for fastfade_fades, and the extra is the "mean-time-between" reached. */
fastfade_status fastfade_margin(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                                size_t capacity, fastfade_report* report);

/* The fades that last longer than each w of `at`, in the long run. With none it picks up to 14 values of w. The problem has no
 * horizon, steps or start. It has a sample period or, under a spectrum, none for continuous time.
 * Each w gets four rows: their "rate" in a unit of time, their "share" of all fades, their "time-share" of all faded time, and
 * the "mean-time-between" them. The methods are "exact", "gaussian-tilt", "subset" and "replay".
 * The extras are "outage", "crossing-rate" and "fade-length". */
fastfade_status fastfade_fades(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                               size_t capacity, fastfade_report* report);

/* P(Z > w) by rare-event simulation, in one row for each w of `at`. A row's detail is its effective sample size.
 * The default is "guided" where that runs, or else "gaussian-tilt" for the longest fade and "subset" for the total.
 * The other methods are "control", "tilt", "sgd", "cross-entropy", "splitting" and "naive". */
fastfade_status fastfade_tail(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                              size_t capacity, fastfade_report* report);

/* Named rows, "mean" first, as the command prints them. There are never more than 16.
 * The methods are "quadrature", "chaos", "exact", "mc" and "bridge". */
fastfade_status fastfade_moments(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                                 size_t capacity, fastfade_report* report);

/* The derivatives of the mean fade time or, with one w in `at`, of P(Z > w): one row for each parameter, never more than 16.
 * A row's detail is the derivative of the logarithm. The extra is the quantity itself, "mean" or "tail".
 * The details have each row's "elasticity", which is the change in per cent for 1% more of its parameter.
 * The methods are "exact", "malliavin" and "difference". */
fastfade_status fastfade_gradient(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                                  size_t capacity, fastfade_report* report);

/* The same for the rate of the fades that last longer than the one w in `at`. The problem is as for fastfade_fades, with a
 * sample period. The extra is the "rate". */
fastfade_status fastfade_rate_gradient(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                                       size_t capacity, fastfade_report* report);

/* The values of the parameters in `wrt` that meet a target mean fade time, or that minimise that mean plus a cost. They start at
 * their values in the problem. Give the target or the costs in the options' settings, as {"target_mean", "0.002"} or, with a
 * number for each parameter, {"cost", "1e-4,1e-6"}. The bounds are {"bounds", "0.5,2"} for all parameters, or a pair for each.
 * There is one row for each parameter, never more than 16. The extra is the "mean" reached. The details have the "outcome", which
 * is "found", "on-bound", "unreachable" or "unfinished", and as their "history" the parameters at each iteration.
 * The methods are "exact" and "malliavin". */
fastfade_status fastfade_optimize(const fastfade_problem* problem, const fastfade_options* options, fastfade_row* rows,
                                  size_t capacity, fastfade_report* report);

/* Runs share `index` of `count` of a job into the file `out`, in which {shard} stands for the index, counted from 0.
 * The question is "ccdf", by Monte Carlo, or "tail". The options are the whole job's, and have no rel_error.
 * The file is that of the command's --shard. It never replaces a shard of another job or index. */
fastfade_status fastfade_shard(const char* question, const fastfade_problem* problem, const fastfade_options* options,
                               int32_t index, int32_t count, const char* out, fastfade_report* report);

/* Joins the files of all the shards of a job, in any order. It writes what fastfade_ccdf or fastfade_tail would have, to the last
 * bit. Of the options it uses only the room for details. */
fastfade_status fastfade_merge(const char* const* files, size_t file_count, const fastfade_options* options, fastfade_row* rows,
                               size_t capacity, fastfade_report* report);

/* Fits a channel to a trace. The warnings say where it does not suit. There are never more than 64 rows.
 * The first are its parameters, by their flags' names. The rest have an `at`, and are the trace's own statistics with the
 * model's as their detail: "outage", "fade-length" and "fade-rate" at a threshold in dB, and "autocorrelation" at a lag.
 * A model, a spectrum or a local mean that the fit chose is in the trace's `out`. */
fastfade_status fastfade_fit(const fastfade_trace* trace, const fastfade_options* options, fastfade_row* rows,
                             size_t capacity, fastfade_report* report);

/* Traces of `steps` samples, for `paths` paths (1 by default), one path after another. It needs no threshold.
 * A sample is I and then Q, as in a double complex, for one antenna after another. A wideband link has them for each try, in
 * it each branch, in that each transmitter, and in that each subcarrier. Its details then have "gain_axes": those of these four
 * lengths that are above 1. For a model with no I and Q, such as Nakagami or rain, with a projection, and with the options'
 * setting "trace" at "levels", a sample is the receiver's level alone, as a power. */
fastfade_status fastfade_simulate(const fastfade_problem* problem, const fastfade_options* options, double* values,
                                  size_t capacity, fastfade_report* report);

/* Such traces whose fade time exceeds the one w in `at`, followed by one weight for each path. The weights sum to 1. */
fastfade_status fastfade_rare_paths(const fastfade_problem* problem, const fastfade_options* options, double* values,
                                    size_t capacity, fastfade_report* report);

/* The first `count` standard normals of the options' seed and stream.
 * Stream 0 has the very normals that drive a channel of the same seed. For noise to add to such a channel, take any other. */
fastfade_status fastfade_normals(const fastfade_options* options, double* values, size_t count, fastfade_report* report);

/* A stream or a delay line that is open. 0 is null. A closed handle is refused, and so is a parent's after a fork.
 * Threads that share a handle take turns. The calls that read, skip, apply, tell or set allocate nothing, and of the report they
 * write only the count and the message. A call that is refused leaves the stream as it was. */
typedef uint64_t fastfade_handle;

/* Opens one user's channel, at its first sample. The problem has a sample period, and no threshold, window or start. In its
 * settings, a "speed_kmh" or a "doppler_hz" of 0 is a parked user. The options have the seed, and these settings:
 *   "user"             which of the seed's independent users, from 0 (the default) to 1e15;
 *   "output"           "gains" (the default), "taps", or the receiver's "levels";
 *   "frequencies_mhz"  the subcarriers of the gains, from the carrier, as "-1.5,0,1.5". The default is the channel's own.
 * A sample is one level, or else I and Q for each try, in it each branch, in that each transmitter, and in that each subcarrier
 * or tap. The report's count is the numbers in a sample. The details have those four lengths as "shape", and also
 * "delays_ns" and "frequencies_mhz". */
fastfade_status fastfade_open_stream(const fastfade_problem* problem, const fastfade_options* options, fastfade_handle* stream,
                                     fastfade_report* report);

/* Opens another user of a stream's channel and seed, at its first sample and that stream's speed. They share all tables. */
fastfade_status fastfade_open_user(fastfade_handle stream, int64_t user, fastfade_handle* other, fastfade_report* report);

/* Writes the next samples. The capacity is in numbers. How a stream is cut into reads and skips never changes its values. */
fastfade_status fastfade_read(fastfade_handle stream, size_t samples, double* values, size_t capacity, fastfade_report* report);
fastfade_status fastfade_read_floats(fastfade_handle stream, size_t samples, float* values, size_t capacity,
                                     fastfade_report* report);

/* Passes over some samples, at a cost that follows their Doppler cycles. */
fastfade_status fastfade_skip(fastfade_handle stream, int64_t samples, fastfade_report* report);

/* Writes a stream's state. The capacity is in bytes, and with 0 the report's count tells what is needed. */
fastfade_status fastfade_save(fastfade_handle stream, void* state, size_t capacity, fastfade_report* report);

/* Goes to a saved state, with its seed, user, position and speed. A damaged state is refused, and so is another channel's. */
fastfade_status fastfade_restore(fastfade_handle stream, const void* state, size_t size, fastfade_report* report);

/* Opens a delay line. The problem is as for a stream, with no sample period. The options have the seed, and the settings
 * "sample_rate_mhz", "user" and, for noise, "snr_db". The report's count is the latency in samples. */
fastfade_status fastfade_open_delay_line(const fastfade_problem* problem, const fastfade_options* options, fastfade_handle* line,
                                         fastfade_report* report);

/* Passes the next samples of a signal. A sample is I and Q of each transmit antenna in the input, and of each branch in the
 * output. Where those are as many, the output may be the input itself. The capacity is in floats. */
fastfade_status fastfade_apply(fastfade_handle line, const float* input, size_t samples, float* output, size_t capacity,
                               fastfade_report* report);

/* Tells the samples so far and the largest Doppler shift, of a stream or a delay line. Either pointer may be NULL. */
fastfade_status fastfade_tell(fastfade_handle handle, int64_t* position, double* doppler_hz, fastfade_report* report);

/* Changes that shift, with no jump in the gain. It is the speed in m/s over the wavelength in m, and 0 parks the user.
 * A channel with no fast fading has a shift only if it was opened with a speed, a carrier and a shadowing distance. */
fastfade_status fastfade_set_doppler(fastfade_handle handle, double doppler_hz, fastfade_report* report);

fastfade_status fastfade_close(fastfade_handle handle, fastfade_report* report);

fastfade_status fastfade_info(fastfade_machine* machine, fastfade_report* report);

#ifdef __cplusplus
}
#endif

#endif
