using System.Diagnostics;
using FastFade.Bench.Benchmarks;
using FastFade.Bench.Common;
using FastFade.Bench.Measuring;
using FastFade.Bench.Peers;
using FastFade.Bench.Results;

namespace FastFade.Bench.Studies;

/// <summary>Two programs in short turns, so that both halves of a ratio share the machine's noise.</summary>
internal static class PeerStudy
{
    private const int Turns = 41;

    /// <summary>A turn lasts at least this long, and so takes in many calls of a kernel.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(10);

    /// <summary>Each pair gives two measurements, whose samples are in the order of their turns.</summary>
    public static ResultFile Run()
    {
        MainJob job = new() { Paths = MainJob.FewPaths };
        MainJob whole = new() { Paths = 10 * MainJob.FewPaths };
        Kernels kernels = new() { Backend = Machine.DefaultBackend };
        kernels.SetUp();
        Links links = new();
        Streams streams = new();
        OneSystem system = new();
        (string Name, string? File, Func<double> Other, Func<double> Own)[] pairs =
        [
            ("pipelined C++, against FastFade", "pipelined.cpp", job.PipelinedCpp, job.OneThread),
            ("pipelined C++, for Rice, against FastFade", "pipelined.cpp", job.RiceByPipelinedCpp, job.Rice),
            ("staged C++, against FastFade", "staged.cpp", job.StagedCpp, job.OneThread),
            ("staged C++, for Rice, against FastFade", "staged.cpp", job.RiceByStagedCpp, job.Rice),
            ("staged C++, against FastFade with no filter", "staged.cpp", job.StagedCpp, job.WithNoFilter),
            ("staged C++, against FastFade in single precision", "staged.cpp", job.StagedCpp, job.SinglePrecision),
            ("C++ on oneMKL, against FastFade", "with_mkl.cpp", job.Mkl, job.OneThread),
            ("C++ on oneMKL, for Rice, against FastFade", "with_mkl.cpp", job.RiceByMkl, job.Rice),
            ("C++ vectorised by GCC, against FastFade", "plain.cpp", job.PlainCpp, job.OneThread),
            ("NumPy, against FastFade", "with_numpy.py", job.NumPy, job.OneThread),
            ("Math.NET, against FastFade", null, job.MathNet, job.OneThread),
            ("System.Random, against FastFade", null, job.SystemRandom, job.OneThread),
            ("FastFade from Python, against FastFade", "from_python.py", job.FromPython, job.OneThread),
            ("the longest fade, against the total", null, job.LongestFade, job.OneThread),
            ("two branches under selection, against one", null, job.TwoBranches, job.OneThread),
            ("Nakagami's exact step, against staged C++", "staged.cpp", job.Nakagami, job.StagedCpp),
            ("a host's own equation, against FastFade with no filter", null, job.HostsEquation, job.WithNoFilter),
            ("IT++ on Clarke's windows, against FastFade", "with_itpp.cpp", links.ClarkeWindowsByItpp, links.ClarkeWindows),
            ("those windows with no filter, against with it", null, links.ClarkeWindowsWithNoFilter, links.ClarkeWindows),
            ("a long exponential trace, against one of Clarke's channel", null, links.ExponentialTrace, links.ClarkeTrace),
            ("NumPy on wideband windows, against FastFade", "wideband_numpy.py",
                links.WidebandWindowsByNumPy, links.WidebandWindows),
            ("a million gains of an exponential stream, against staged C++", "staged.cpp",
                streams.ExponentialStream, job.StagedCpp),
            ("those of `GainGenerator`, against staged C++", "staged.cpp", streams.ExponentialGenerator, job.StagedCpp),
            ("those of Clarke's stream, against staged C++", "staged.cpp", streams.ClarkeStream, job.StagedCpp),
            ("a hundred new users, against staged C++", "staged.cpp", streams.HundredUsers, job.StagedCpp),
            ("IT++'s delay line, against FastFade's", "with_itpp_tdl.cpp", streams.DelayLineByItpp, streams.DelayLine),
            ("GNU Radio's delay line, against FastFade's", "with_gnuradio.py", streams.DelayLineByGnuRadio, streams.DelayLine),
            ("FastFade's delay line from Python, against C#", "delay_line_from_python.py",
                streams.DelayLineFromPython, streams.DelayLine),
            ("a Thomas loop with kept pivots, against `Solve`", null, system.SolveByThomas, system.Solve),
            ("a whole Thomas loop, against `Factor` and `Solve`", null, system.FactorAndSolveByThomas, system.FactorAndSolve),
            ("the core's peak, against the exact method's product", null, kernels.FmaPeak, kernels.ExactMatrixProduct),
        ];
        Measurement[] threads = Measure("one thread, against two threads", whole.OneThread, whole.TwoThreads);

        // The peers' processes start below, and so inherit the core.
        using var self = Process.GetCurrentProcess();
        Action release = OneCore.Pin(self);
        var installed = pairs.Where(pair => pair.File is null || Peer.Of(pair.File) is not null);
        Measurement[] others = [.. installed.SelectMany(pair => Measure(pair.Name, pair.Other, pair.Own))];
        release();
        return ResultFile.Of([.. others, .. threads]);
    }

    private static Measurement[] Measure(string name, Func<double> other, Func<double> own)
    {
        bool settled = WarmUp.Settles(min => Nanoseconds(other, min)) & WarmUp.Settles(min => Nanoseconds(own, min));
        (double Other, double Own)[] turns =
            [.. Enumerable.Range(0, Turns).Select(_ => (Nanoseconds(other, Turn), Nanoseconds(own, Turn)))];
        Measurement Side(string suffix, bool isPeer, IEnumerable<double> samples) =>
            new(name + suffix, "run", Backend: null, isPeer, IsSkipped: false, AllocatedBytes: 0, [.. samples])
            {
                NeverSettled = !settled,
            };
        return [Side(Figures.First, true, turns.Select(turn => turn.Other)), Side(
            Figures.Second, false, turns.Select(turn => turn.Own))];
    }

    private static double Nanoseconds(Func<double> work, TimeSpan min)
    {
        var clock = Stopwatch.StartNew();
        int calls = 0;
        for (; clock.Elapsed < min; calls++)
        {
            work();
        }

        return clock.Elapsed.TotalNanoseconds / calls;
    }
}
