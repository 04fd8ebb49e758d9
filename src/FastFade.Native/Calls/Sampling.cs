using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;
using FastFade.Estimators.RarePaths;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Simulation;
using FastFade.Native.Interop;
using FastFade.Simd.Lanes;

namespace FastFade.Native.Calls;

/// <summary>The calls that fill a buffer with random numbers.</summary>
internal static unsafe class Sampling
{
    /// <summary>The normals generated between two checks for cancellation.</summary>
    private const int Piece = 1 << 20;

    public static Status Simulate(Call call, GivenSettings given)
    {
        var (window, steps) = given.ToTrace(readsThreshold: false);
        WorkOptions options = Options(call);
        double period = window.Horizon / steps;
        long paths = Paths(call, RunOptions.MaxPaths / steps);
        double* next = call.Reserve<double>(paths * steps * options.SampleWidth(window.Channel));
        void Write(ReadOnlySpan<double> piece)
        {
            piece.CopyTo(new(next, piece.Length));
            next += piece.Length;
        }

        PathPlan plan = ChannelSimulation.Plan(window.Channel, period, steps, paths, window.Start, options, call.Cancellation);
        ChannelSimulation.Write(plan, steps, paths, Write, call.Cancellation);
        if (window.Channel.Wideband is not null && options.GainAxes(window.Channel) is { } axes)
        {
            JsonArray lengths = Details.Numbers(axes.Select(axis => (double)axis.Length));
            call.Detail(window.WithWindow(window.Horizon, steps), fields: ("gain_axes", lengths));
        }

        call.NoteWarnings(approximations: [.. CommonWarnings.Projected(window, options), .. plan.Warnings]);
        return call.Finish(options.Backend, paths);
    }

    public static Status RarePaths(Call call, FadeProblem problem)
    {
        WorkOptions options = Options(call);
        double w = call.Given.Needed(QuestionSettings.At);
        int count = (int)Paths(call, RarePathSampler.MaxValues / problem.Samples);
        int length = RarePathSampler.SampleWidth(problem.Channel, options) * problem.Samples;
        Span<double> values = new(call.Reserve<double>(count * (length + 1)), count * (length + 1));
        foreach (var (index, path) in FadeTime.RarePaths(problem, w, count, options, null, call.Cancellation).Index())
        {
            path.CopyTo(values[(index * length)..]);
            values[(count * length) + index] = path.Weight;
        }

        call.NoteWarnings(approximations: CommonWarnings.Projected(problem, options));
        return call.Finish(options.Backend, count);
    }

    public static Status Normals(Call call, nuint count)
    {
        WorkOptions options = Options(call);
        options.RequireDouble();
        NormalGenerator generator = new(options.Seed, options.Backend);
        generator.Reset(call.Stream);
        double* values = call.Reserve<double>((long)count);
        for (nuint done = 0; done < count; done += Piece)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            generator.Fill(new(values + done, (int)Math.Min(Piece, count - done)));
        }

        return call.Finish(options.Backend, paths: 0);
    }

    /// <summary>The options with their back end resolved, since these calls have no result that would report it.</summary>
    private static WorkOptions Options(Call call)
    {
        WorkOptions options = call.Given.ToWorkOptions();
        return options with { Backend = Backends.Resolve(options.Backend) };
    }

    private static long Paths(Call call, long max) => (long?)call.Given.Whole(RunSettings.Paths, max) ?? 1;
}
