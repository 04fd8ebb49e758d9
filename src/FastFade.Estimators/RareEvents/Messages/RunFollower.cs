using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;
using FastFade.Simd.Random;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// Follows a few of a batch's ending runs through the rest of a window, until the next run. No member allocates.
/// </summary>
/// <remarks>
/// Each path of the block keeps one of the runs that it is offered, with a chance in proportion to their weights.
/// </remarks>
internal sealed class RunFollower
{
    private const int Paths = MessageScores.Paths;

    private readonly MessageEvent rare;
    private readonly LocalMeanLaw localMean;
    private readonly TiledMatrix conditioning;
    private readonly MessageScores scoring;
    private readonly Backend backend;
    private readonly WidebandPaths window;
    private readonly int signalRows;

    /// <summary>
    /// The kept runs; one group's values along the axes, with fresh normals after them; and each path's threshold.
    /// </summary>
    private readonly AlignedBuffer kept, inputs, thresholds = new(Paths);

    /// <summary>
    /// For each path: the weights that it was offered, its lost messages in a row, and where its next run is whole.
    /// </summary>
    private readonly double[] weights = new double[Paths];
    private readonly int[] runs = new int[Paths], nextRun = new int[Paths];

    private ulong key, offers;

    public RunFollower(MessageSetUp setUp, TiledMatrix conditioning, MessageScores scoring)
    {
        rare = setUp.Event;
        localMean = setUp.Pilot.LocalMean;
        this.conditioning = conditioning;
        this.scoring = scoring;
        backend = setUp.Options.Backend;
        WidebandBlock block = new(setUp.Pilot.Time.Window, Paths, backend, presetRows: conditioning.Rows);
        window = new(block, backend, onlyCompares: true);
        signalRows = setUp.Pilot.AxesAt(0).SignalRows;
        kept = new(setUp.Pilot.AxesAt(0).Rows * Paths);
        inputs = new(conditioning.Columns * Paths);
    }

    public void Reset(ulong seed)
    {
        key = SplitMix.Output(~seed, ulong.MaxValue);
        offers = 0;
        Array.Clear(weights);
    }

    /// <summary>Offers one path of a state, whose run ends, and tells whether it is kept.</summary>
    public bool Keeps(AlignedBuffer state, int path, double weight)
    {
        weights[path] += weight;
        bool keeps = SplitMix.Uniform(~key, offers++) * weights[path] < weight;
        if (keeps)
        {
            MessageChains.CopyPath(state, path, kept, path);
            thresholds.Span[path] = rare.Problem.PowerThreshold;
        }

        return keeps;
    }

    /// <summary>Multiplies the signal's normals of a kept run.</summary>
    public void Scale(int path, double factor)
    {
        for (int row = 0; row < signalRows; row++)
        {
            kept.Span[(row * Paths) + path] *= factor;
        }
    }

    /// <summary>Gives a kept run a local mean from among those at which it ends.</summary>
    /// <param name="path">The run.</param>
    /// <param name="logLost">The logarithm of the chance that the local mean loses it.</param>
    /// <param name="endingShare">The share of those local means, the highest, that leave the next message clear.</param>
    public void DrawLocalMean(int path, double logLost, double endingShare)
    {
        double logChance = logLost + Portable.Log(1 - (endingShare * SplitMix.Uniform(~key, offers++)));
        thresholds.Span[path] /= Portable.Exp(localMean.LogQuantile(logChance));
    }

    /// <summary>The sum of the weights, each times the places of its phase from which its run is the window's last.</summary>
    [MethodImpl(Backends.HotLoop)]
    public double WeightedPlaces(PowerAxes axes, CancellationToken cancellation)
    {
        Begin(axes);
        FindNextRuns(cancellation);
        double sum = 0;
        for (int path = 0; path < Paths; path++)
        {
            // From a place p, the window holds the path's first N − p messages.
            int firstPlace = rare.Problem.Samples - nextRun[path];
            sum += weights[path] * Math.Max(0, PlacesBelow(rare.Places, axes.Phase) - PlacesBelow(firstPlace, axes.Phase));
        }

        return sum;
    }

    private int PlacesBelow(int end, int phase) => (end - phase + rare.Phases - 1) / rare.Phases;

    /// <summary>Draws the normals of whole windows that begin with the kept runs.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Begin(PowerAxes axes)
    {
        scoring.Load(axes, kept);
        window.Random.Seed(key, firstPath: 0, Paths);
        int ofWindow = conditioning.Rows * Paths;
        int ofRun = inputs.Length - ofWindow;
        for (int group = 0; group * ofWindow < window.Block.Presets.Length; group++)
        {
            scoring.Levels.Block.Presets.Span.Slice(group * ofRun, ofRun).CopyTo(inputs.Span);
            window.Random.DrawRows(inputs.From(ofRun));
            conditioning.Multiply(backend, inputs, window.Block.Presets.From(group * ofWindow), Paths);
        }

        window.Block.Restart(axes.Phase);
        window.CompareWith(thresholds);
    }

    [MethodImpl(Backends.HotLoop)]
    private void FindNextRuns(CancellationToken cancellation)
    {
        int samples = rare.Problem.Samples;
        Array.Clear(runs);
        Array.Fill(nextRun, samples);
        for (int first = 0; first < samples; first += window.ChunkSamples)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> levels = window.NextLevels().Span;
            for (int sample = Math.Max(first, rare.Messages); sample < Math.Min(samples, first + window.ChunkSamples); sample++)
            {
                for (int path = 0; path < Paths; path++)
                {
                    runs[path] = levels[((sample - first) * Paths) + path] < thresholds.Span[path] ? runs[path] + 1 : 0;
                    nextRun[path] = runs[path] == rare.Span ? Math.Min(nextRun[path], sample) : nextRun[path];
                }
            }
        }
    }
}
