using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Simulation;

namespace FastFade;

/// <summary>Traces of a channel, of any length and in constant memory.</summary>
public static class ChannelSimulation
{
    /// <summary>The most samples in one piece, over all its antennas and subcarriers.</summary>
    private const int PieceSamples = 1 << 17;

    /// <summary>Simulates paths 0, 1, 2 and so on. They are those that Monte Carlo counts with this seed and window.</summary>
    /// <remarks>Antennas whose powers Monte Carlo merges into one Markov channel have paths of their own here.</remarks>
    /// <param name="channel">The channel.</param>
    /// <param name="samplePeriod">Δt.</param>
    /// <param name="steps">The samples of each path, from 1 to 2e9. The first is at time 0.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="write">
    /// Takes the values in pieces of whole samples, one path after another. A sample is I and then Q, of one antenna after
    /// another. A wideband link has them for each try, in it each branch, in that each transmitter, and in that each subcarrier.
    /// For Nakagami, gamma-gamma, a channel with no fast fading, a projection and <see cref="SimulationOptions.WritesLevels"/> a
    /// sample is the level alone. A piece is valid only during the call.
    /// </param>
    /// <param name="start">The state at time 0. Stationary by default.</param>
    /// <param name="options">The seed, scheme and back end.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static void Simulate(
        this Channel channel,
        double samplePeriod,
        int steps,
        long paths,
        Action<ReadOnlySpan<double>> write,
        Start start = default,
        SimulationOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(write);
        Write(
            Plan(channel, samplePeriod, steps, paths, start, options ?? new(), cancellation), steps, paths, write, cancellation);
    }

    /// <summary>Checks the arguments of <see cref="Simulate"/>, and does its set-up.</summary>
    internal static PathPlan Plan(
        Channel channel,
        double samplePeriod,
        int steps,
        long paths,
        Start start,
        SimulationOptions options,
        CancellationToken cancellation)
    {
        Require.Count(steps, 1, ProblemSettings.MaxSteps, "The number of steps");
        Require.Count(paths, 1, RunOptions.MaxPaths / steps, "At this number of steps, the number of paths");
        var step = FadeProblem.WithNoThreshold(channel, Require.Positive(samplePeriod, "The sample period"), steps: 1, start);
        if (!start.IsStationary && options.Approximates(step))
        {
            // This projection changes with time, and keeps a table for each step of its window.
            step = step.WithWindow(samplePeriod * steps, steps);
        }

        options.RequireDouble();
        bool keepsBranches = options.SampleWidth(channel) > 1;
        Require.That(
            start.IsStationary || channel.Link.Branches == 1 || !keepsBranches,
            nameof(start),
            "One point cannot fix the gains of several antennas. Leave it out.");
        return new(step, steps, options, keepsBranches, cancellation);
    }

    /// <summary>Simulates the paths of a plan.</summary>
    internal static void Write(
        PathPlan plan, int steps, long paths, Action<ReadOnlySpan<double>> write, CancellationToken cancellation)
    {
        int pieceSamples = Math.Max(1, 2 * PieceSamples / Math.Max(2, plan.SampleWidth));
        int maxTogether = plan.Sources is null ? FadeSampler.BlockSize : plan.BlockPaths;
        int together = (int)Math.Clamp(Math.Min(paths, pieceSamples / steps), 1, maxTogether);
        TraceRecorder recorder = plan.NewRecorder(together);
        double[] piece = new double[recorder.Width * together * Math.Min(steps, pieceSamples)];
        for (long first = 0; first < paths; first += together)
        {
            recorder.Reset(first);
            for (long done = 0; done < steps; done += pieceSamples)
            {
                int length = (int)Math.Min(steps - done, pieceSamples);
                cancellation.ThrowIfCancellationRequested();
                recorder.Record(length, piece);
                write(piece.AsSpan(0, recorder.Width * length * (int)Math.Min(together, paths - first)));
            }
        }
    }
}
