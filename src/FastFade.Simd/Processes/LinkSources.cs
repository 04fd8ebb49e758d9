using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Wideband;

namespace FastFade.Simd.Processes;

/// <summary>What makes each process of a Gaussian link at one sample period. Threads can share it.</summary>
/// <remarks>
/// A group is the processes that one source makes together: I and Q under an asymmetric spectrum, and otherwise one. Where a
/// message has several tries, a source makes a sample for each, and its chunks hold whole messages.
/// </remarks>
internal sealed class LinkSources
{
    /// <summary>
    /// Up to this length, a window's covariance is factored in under a second, and its chunk fits the L2 cache.
    /// </summary>
    public const int MaxWindowSamples = 1024;

    /// <summary>Up to this many knots, each is drawn given all before it, which is exact. The matrices take 4 MB.</summary>
    private const int MaxExactKnots = 1024;

    /// <summary>The order for a longer window: 64 Doppler cycles, at about the cost of the interpolation.</summary>
    internal const int LongOrder = 256;

    /// <summary>An error in ρ that is well above that of Clarke's spectrum, 0.033, calls for a higher order.</summary>
    private const double MaxUsualError = 0.05;

    /// <summary>The error in ρ is largest soon after the order. It is sought up to this many knots.</summary>
    private const int MaxCheckedKnots = 4096;

    /// <summary>White noise of −110 dB, which keeps a matrix of a thousand rounded correlations positive definite.</summary>
    private const double KnotNoise = 1e-11;

    /// <summary>Across more cycles than this, the rounding of a phase puts more into ρ than that noise covers.</summary>
    private const double MaxCycles = 1e4;

    /// <summary>
    /// In a run that spans less than this share of the knots' spacing, the samples differ by less than the error of a factored
    /// covariance.
    /// </summary>
    private const double ShortRun = 0.25;

    /// <summary>A chunk's samples and powers then stay in the first-level cache together.</summary>
    public const int StreamedSamples = 32;

    private readonly ProcessSource[] sources;

    private LinkSources(GaussianLink link, double period, Func<int, ProcessSource> ofProcess)
    {
        Link = link;
        Period = period;
        sources = link.HasOneCorrelation ? [ofProcess(0)] : [ofProcess(0), ofProcess(1)];
    }

    public GaussianLink Link { get; }

    public double Period { get; }

    /// <summary>Whether a table is drawn at baseband or with a higher order, so that early releases' shards differ.</summary>
    public bool IsAdapted => Link.OffsetHz != 0 || HasHigherOrder;

    private bool HasHigherOrder { get; init; }

    public int Groups => Link.Processes / Link.Components;

    /// <summary>The first group's source. Any other has the same chunks, normals and errors.</summary>
    public ProcessSource First => sources[0];

    public ProcessSource this[int group] => sources[Math.Min(group, sources.Length - 1)];

    /// <summary>Whether some samples, with all their tries, are few enough for their covariance to be factored.</summary>
    public static bool FitsWindow(GaussianLink link, long samples) => samples <= MaxWindowSamples / link.Link.Tries.Count;

    /// <summary>
    /// Whether a run of some duration must be <see cref="Streamed"/> for its fades to end rightly. The interpolating polynomial
    /// keeps the small differences between its samples.
    /// </summary>
    public static bool IsShortRun(GaussianLink link, double duration) =>
        link.Link.Spectrum is { } spectrum && KnotsPerSample(spectrum, duration) < ShortRun;

    /// <summary>The same processes, of a link with one correlation in time, from another source.</summary>
    public LinkSources From(ProcessSource source) => new(Link, Period, _ => source);

    /// <summary>The sources for a window or a trace of some samples, at a cost that is in proportion to them.</summary>
    public static LinkSources For(GaussianLink link, double period, long samples, CancellationToken cancellation)
    {
        GaussianLink drawn = Drawn(link, period, samples);
        if (drawn.Link.Spectrum is not null && FitsWindow(link, samples))
        {
            return Factored(drawn, period, (int)samples, cancellation);
        }

        // A table with a narrow peak in a wide band keeps its correlation for far more than 64 cycles of its edge.
        LinkSources usual = Streamed(drawn, period, samples);
        if (usual.First.CorrelationError <= MaxUsualError || drawn.Link.Spectrum is not { IsTable: true })
        {
            return usual;
        }

        cancellation.ThrowIfCancellationRequested();
        LinkSources finer = Streamed(drawn.AtBaseband, period, samples, order: MaxExactKnots);
        return finer.First.CorrelationError < usual.First.CorrelationError ? finer : usual;
    }

    /// <summary>The processes to draw for some samples: a link's own, or those at baseband where its own would be poor.</summary>
    /// <remarks>
    /// A long window is exact across 64 cycles of the highest frequency. For a narrow band far from 0 Hz, that can be less than
    /// one fade. Otherwise the link is unchanged, since a seed must give the same paths in every release.
    /// </remarks>
    public static GaussianLink Drawn(GaussianLink link, double period, long samples)
    {
        if (link.Link.Spectrum is not { IsFarOffCentre: true } spectrum)
        {
            return link;
        }

        bool isExact = FitsWindow(link, samples) || KnotsFor(samples, GridOf(link, period)) <= MaxExactKnots;
        return isExact && spectrum.EdgeHz * period * samples <= MaxCycles ? link : link.AtBaseband;
    }

    /// <summary>The sources that make a whole window of a link with a spectrum in one chunk.</summary>
    public static LinkSources Factored(GaussianLink link, double period, int samples, CancellationToken cancellation)
    {
        // The correlation depends only on how many messages and how many gaps lie between two tries.
        Tries tries = link.Link.Tries;
        int count = tries.Count;
        WindowSource SourceOf(int process)
        {
            Complex Across(int messages, int gaps) => link.Correlation(process, (messages * period) + (gaps * tries.Gap));
            Complex[] AcrossGaps(int messages) =>
                [.. Enumerable.Range(1 - count, (2 * count) - 1).Select(gaps => Across(messages, gaps))];
            Complex[][] rho = [.. Enumerable.Range(0, samples).Select(AcrossGaps)];
            Complex Between(int later, int earlier) =>
                rho[(later / count) - (earlier / count)][(later % count) - (earlier % count) + count - 1];
            return new(Between, samples * count, link.Components, cancellation);
        }

        return new(link, period, SourceOf);
    }

    /// <summary>The sources that make any number of samples, chunk by chunk.</summary>
    public static LinkSources Streamed(GaussianLink link, double period, long samples, int order = LongOrder) =>
        new(link, period, process => StreamedSource(link, process, period, samples, order))
        {
            HasHigherOrder = order > LongOrder,
        };

    /// <summary>The sample period over the spacing of the knots that a spectrum needs.</summary>
    public static double KnotsPerSample(Spectrum spectrum, double period) =>
        FarrowFilter.KnotsPerCycle * spectrum.EdgeHz * period;

    /// <summary>
    /// The knots of an endless stream, at the order that their correlation needs, and the largest error in that.
    /// </summary>
    public static (Autoregression Process, double Error) EndlessKnots(Func<int, Complex> correlation, int components)
    {
        (Autoregression, double) OfOrder(int order)
        {
            Autoregression knots = new(correlation, order, components, KnotNoise);
            return (knots, knots.ErrorUpTo(MaxCheckedKnots, correlation, isInterpolated: true));
        }

        return OfOrder(LongOrder) is (_, <= MaxUsualError) usual ? usual : OfOrder(MaxExactKnots);
    }

    private static ProcessSource StreamedSource(GaussianLink link, int process, double period, long samples, int order)
    {
        Tries tries = link.Link.Tries;
        int chunk = tries.Count * (int)Math.Clamp(StreamedSamples / tries.Count, 1, samples);
        if (link.Link.Spectrum is not { } spectrum)
        {
            return MarkovSource(lag => link.Correlation(process, lag).Real, period, tries, chunk);
        }

        SampleGrid grid = GridOf(link, period);
        double spacing = grid.IsOfKnots ? period : period / grid.KnotsPerPeriod;
        double knots = KnotsFor(samples, grid);
        Complex Across(int lag) => spectrum.Correlation(lag * spacing);
        Autoregression drawn = new(Across, knots <= MaxExactKnots ? (int)knots - 1 : order, link.Components, KnotNoise);
        double error = drawn.ErrorUpTo((int)Math.Min(knots - 1, MaxCheckedKnots), Across, !grid.IsOfKnots);
        return grid.IsOfKnots ? new AutoregressiveSource(drawn, chunk, error) : new InterpolatedSource(drawn, grid, chunk, error);
    }

    private static ProcessSource MarkovSource(Func<double, double> correlation, double period, Tries tries, int chunk)
    {
        if (tries.Count == 1)
        {
            Autoregression markov = new(lag => correlation(lag * period), order: 1, components: 1, minNoise: 0);
            return new AutoregressiveSource(markov, chunk, correlationError: 0);
        }

        double sinceLastMessage = period - ((tries.Count - 1) * tries.Gap);
        double[] steps = [correlation(sinceLastMessage), .. Enumerable.Repeat(correlation(tries.Gap), tries.Count - 1)];
        return new UnevenMarkovSource(steps, chunk % 2 == 0 ? chunk : chunk + tries.Count);
    }

    private static SampleGrid GridOf(GaussianLink link, double period)
    {
        Spectrum spectrum = link.Link.Spectrum!;
        return new(KnotsPerSample(spectrum, period), link.Link.Tries.Count, KnotsPerSample(spectrum, link.Link.Tries.Gap));
    }

    /// <summary>The knots of some messages. An endless trace counts as one with the most tries that a long can number.</summary>
    private static double KnotsFor(long samples, SampleGrid grid) =>
        grid.IsOfKnots ? samples : InterpolatedSource.KnotsFor(Math.Min(samples, long.MaxValue / grid.Tries) * grid.Tries, grid);
}
