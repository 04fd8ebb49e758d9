using System.Numerics;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Estimators.Methods;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>Some samples in a row that are to be faded, and one after them that is to be clear. Threads can share it.</summary>
internal sealed class FadeRun
{
    /// <summary>The run's coordinates. The tilt's set-up grows as their cube, and takes seconds here.</summary>
    private const double MaxCoordinates = 320;

    /// <summary>Its samples times its coordinates, and times its processes: 0.1 ms for a path, and 256 MB for a thread.</summary>
    private const double MaxProducts = 4e5, MaxValues = 1e6;

    /// <summary>A band-limited run has twice its Doppler cycles as coordinates, and about this many more.</summary>
    private const double ExtraCoordinates = 16;

    /// <summary>A source's noise is harmless while it is below this share of the threshold's power.</summary>
    private const double HarmlessNoise = 1e-3;

    /// <summary>A threshold below this share of the mean power is lost in the rounding of the gains.</summary>
    private const double MinLevel = 1e-24;

    private readonly RunBasis[] bases;

    /// <summary>Creates the run at the start of the paths that some sources make.</summary>
    public FadeRun(LinkSources sources, int faded, Backend backend)
    {
        Sources = sources;
        Faded = faded;
        RunBasis BasisOfSource(int group) => new(sources[group], Link.Components, faded + 1, backend);
        bases = [.. Enumerable.Range(0, Link.HasOneCorrelation ? 1 : 2).Select(BasisOfSource)];
        Means = [.. Enumerable.Range(0, faded + 1).Select(n => Link.Mean(n * sources.Period))];
    }

    public LinkSources Sources { get; }

    public GaussianLink Link => Sources.Link;

    public int Faded { get; }

    /// <summary>The mean of the first eigen-branch at each sample.</summary>
    public Complex[] Means { get; }

    /// <summary>Why a run of some samples is too large to tilt, or null where it is not.</summary>
    public static UnsupportedReason? UnsupportedReason(GaussianLink link, double faded, double period)
    {
        double coordinates = Coordinates(link, faded, period);
        return Unsupported.When(!link.IsQuadratic, "Method", link.WhyNotQuadratic ?? "")
            ?? Unsupported.When(!link.HasNoise, "Method", "it needs noise in both I and Q")
            ?? Unsupported.When(
                coordinates > MaxCoordinates || faded * coordinates > MaxProducts || faded * link.Processes > MaxValues,
                "fadeTime",
                $"a fade of {Require.Show(faded, 6)} samples is too long for it, so ask about a shorter one");
    }

    /// <summary>About how many independent normals describe one group's part of a run.</summary>
    public static double Coordinates(GaussianLink link, double faded, double period)
    {
        double ofBand = (2 * link.Link.Spectrum?.EdgeHz * faded * period) + ExtraCoordinates ?? faded;
        return link.Components * Math.Min(faded, ofBand);
    }

    /// <summary>A run with nothing after its clear sample.</summary>
    public static FadeRun Alone(GaussianLink link, double period, int faded, Backend backend, CancellationToken cancellation)
    {
        bool isFactored = link.Link.Spectrum is not null && !LinkSources.IsShortRun(link, faded * period);
        LinkSources sources = isFactored
            ? LinkSources.Factored(link, period, faded + 1, cancellation)
            : LinkSources.Streamed(link, period, faded + 1);
        return new(sources, faded, backend);
    }

    public RunBasis BasisOf(int group) => bases[Math.Min(group, bases.Length - 1)];

    /// <summary>Whether the processes are drawn finely enough for a threshold on the power.</summary>
    /// <remarks>
    /// The error of one polynomial is smooth, so across a short run it shrinks with the differences that count.
    /// </remarks>
    public bool Resolves(double level)
    {
        double variance = Link.Deviation(0, 0) * Link.Deviation(0, 0);
        double finest = (level / variance) + bases[0].MinVariance;
        bool isOnOnePolynomial = Sources.First is InterpolatedSource && LinkSources.IsShortRun(Link, Faded * Sources.Period);
        bool isAboveRounding = level > MinLevel * (variance + Math.Pow(Means[0].Magnitude, 2));
        return isAboveRounding && (isOnOnePolynomial || Sources.First.Noise < HarmlessNoise * finest);
    }
}
