namespace FastFade.Native;

/// <summary>The calls that fill a buffer with random numbers.</summary>
internal static unsafe class Sampling
{
    /// <summary>The normals between two looks at the cancellation.</summary>
    private const int Piece = 1 << 20;

    public static Status Simulate(Call call, ProblemFields problem)
    {
        var (channel, options) = (problem.ToChannel(), call.Options.Apply(new WorkOptions()));
        int steps = problem.ToSteps() ?? throw new ArgumentException("A trace needs a number of steps.", "steps");
        double period = Require.Positive(problem.Horizon, "The horizon", "horizon") / steps;
        long paths = Paths(call, RunOptions.MaxPaths / steps);
        double* next = call.Reserve<double>(paths * steps * Width(channel, options));
        void Write(ReadOnlySpan<double> piece)
        {
            piece.CopyTo(new(next, piece.Length));
            next += piece.Length;
        }

        channel.Simulate(period, steps, paths, Write, problem.ToStart(), options, call.Cancellation);
        return call.Finish(options.Backend, paths);
    }

    public static Status RarePaths(Call call, FadeProblem problem)
    {
        var (options, w) = (call.Options.Apply(new WorkOptions()), call.Options.OneTime);
        int count = (int)Paths(call, RarePathRun.MostValues / problem.Samples);
        int width = Width(problem.Channel, options), length = width * problem.Samples;
        Span<double> values = new(call.Reserve<double>(count * (length + 1)), count * (length + 1));
        foreach (var (index, path) in FadeTime.RarePaths(problem, w, count, options, null, call.Cancellation).Index())
        {
            path.CopyTo(values[(index * length)..]);
            values[(count * length) + index] = path.Weight;
        }

        return call.Finish(options.Backend, count);
    }

    public static Status Normals(Call call, nuint count)
    {
        WorkOptions options = call.Options.Apply(new WorkOptions());
        options.RequireDouble();
        NormalGenerator generator = new(options.Seed, options.Backend);
        double* values = call.Reserve<double>((long)count);
        for (nuint done = 0; done < count; done += Piece)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            generator.Fill(new(values + done, (int)Math.Min(Piece, count - done)));
        }

        return call.Finish(options.Backend, paths: 0);
    }

    private static long Paths(Call call, long most) =>
        call.Options.Paths == 0 ? 1 : Require.Count(call.Options.Paths, 1, most, "At these steps, the number of paths", "paths");

    private static int Width(Channel channel, SimulationOptions options) =>
        channel is IqChannel && options.Projection == Projection.None ? 2 : 1;
}
