using System.Diagnostics;
using FastFade.Bench.Benchmarks;
using FastFade.Bench.Common;
using FastFade.Bench.Peers;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Studies;

/// <summary>FastFade and each peer in short turns, so that both halves of a ratio share the machine's noise.</summary>
internal static class PeerStudy
{
    private const int Turns = 101;

    public static void Run()
    {
        MainJob job = new() { Paths = MainJob.FewPaths };
        Kernels kernels = new() { Backend = Machine.DefaultBackend };
        kernels.SetUp();
        Links links = new();
        (string Name, string? File, Func<double> Other, Func<double> Own)[] pairs =
        [
            ("C++ by hand", "by_hand.cpp", job.ByHandCpp, job.OneThread),
            ("C++ by hand, Rice", "by_hand.cpp", job.RiceByHandCpp, job.Rice),
            ("C++ vectorised by GCC", "plain.cpp", job.PlainCpp, job.OneThread),
            ("NumPy", "with_numpy.py", job.NumPy, job.OneThread),
            ("Math.NET", null, job.MathNet, job.OneThread),
            ("System.Random", null, job.SystemRandom, job.OneThread),
            ("FastFade from Python", "from_python.py", job.FromPython, job.OneThread),
            ("doubles, against single precision", null, job.OneThread, job.SinglePrecision),
            ("IT++, on windows of Clarke's channel", "with_itpp.cpp", links.ClarkeWindowsByItpp, links.ClarkeWindows),
            ("an exponential trace, against Clarke's", null, links.ExponentialTrace, links.ClarkeTrace),
            ("the FMA peak, against the exact solver's product", null, kernels.FmaPeak, kernels.ExactMatrixProduct),
        ];
        Markdown.Header("peer", "its time over FastFade's", "the middle half of the turns");
        foreach (var (name, _, other, own) in pairs.Where(pair => pair.File is null || Peer.Of(pair.File) is not null))
        {
            double[] ratios = [.. Enumerable.Range(0, Turns).Select(_ => Seconds(other) / Seconds(own))];
            Markdown.Row(name, $"{ratios.Median():0.00}", $"{ratios.LowerQuartile():0.00} to {ratios.UpperQuartile():0.00}");
        }
    }

    private static double Seconds(Func<double> work)
    {
        var clock = Stopwatch.StartNew();
        int calls = 0;
        for (; clock.ElapsedMilliseconds < 10; calls++)
        {
            work();
        }

        return clock.Elapsed.TotalSeconds / calls;
    }
}
