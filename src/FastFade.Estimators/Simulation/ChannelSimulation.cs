using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade;

/// <summary>Traces of a channel, of any length and in constant memory.</summary>
public static class ChannelSimulation
{
    /// <summary>The most samples in one piece.</summary>
    private const int PieceSamples = 1 << 17;

    /// <summary>Simulates paths 0, 1, 2 and so on. They are those of every estimate with this seed and sample period.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="samplePeriod">Δt.</param>
    /// <param name="steps">The samples of each path, from 1 to 2e9. The first is at time 0.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="write">
    /// Takes the values in pieces of whole samples, one path after another. A sample is I and then Q. For Nakagami and with a
    /// projection it is the power alone. A piece is valid only during the call.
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
        Require.Count(steps, 1, ProblemSettings.MostTraceSteps, "The number of steps");
        Require.Count(paths, 1, RunOptions.MaxPaths / steps, "At this number of steps, the number of paths");
        FadeProblem step = new(channel, Threshold.FromEnvelope(1), Require.Positive(samplePeriod, "The sample period"), 1, start);
        if (!start.IsStationary && options?.Approximates(step) == true)
        {
            // This projection changes with time, and keeps a table for each step of its window.
            step = step.WithWindow(samplePeriod * steps, steps);
        }

        int together = (int)Math.Clamp(Math.Min(paths, PieceSamples / steps), 1, FadeSampler.BlockSize);
        PathBuffer buffer = new(step, steps, together, options);
        int width = buffer.InPhase.IsEmpty ? 1 : 2;
        double[] piece = new double[width * together * Math.Min(steps, PieceSamples)];
        for (long first = 0; first < paths; first += together)
        {
            buffer.Reset(first);
            while (buffer.Sample < steps)
            {
                int length = Math.Min(steps - buffer.Sample, PieceSamples);
                cancellation.ThrowIfCancellationRequested();
                buffer.Record(length, piece);
                write(piece.AsSpan(0, width * length * (int)Math.Min(together, paths - first)));
            }
        }
    }
}
