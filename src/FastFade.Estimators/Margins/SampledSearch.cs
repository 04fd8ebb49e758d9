using FastFade.Core.Catalogue;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

/// <summary>Finds the threshold at which an estimate meets a target, where each run has an error and a seed of its own.</summary>
/// <remarks>
/// Cheap runs close in on the threshold, and two more beside it give the slope. One accurate run and a step of Newton's method
/// then fix it, and one more run checks it.
/// </remarks>
internal static class SampledSearch
{
    /// <summary>The threshold's standard error, so that its 95% interval lies within 0.05 dB.</summary>
    public const double WantedDecibels = 0.024;

    /// <summary>The last run takes at least about this many paths, which cost less than the command's start.</summary>
    private const double AmplePaths = 500_000;

    /// <summary>The error of the two runs for the slope, and the most that the last run may have.</summary>
    private const double SlopeNoise = 0.08;

    /// <summary>Those two lie this many times their noise to either side, and at least this far, in the residual.</summary>
    private const double SlopeSpanInNoise = 10, MinSlopeSpan = 0.05;

    /// <summary>A difference counts where it is this many times its noise.</summary>
    private const double Significant = 3;

    /// <summary>The curvature may put the slope off by this share of the span across which it was measured.</summary>
    private const double Curvature = 0.05;

    /// <summary>
    /// A rise of this many times the expected one shows a kink, as a local mean from a log's quantiles may have. The two runs are
    /// then made again closer together, at most this many times.
    /// </summary>
    private const int KinkedRise = 2, MaxRetries = 3;

    /// <summary>A method with no noise gets up to this many steps of Newton's, each of which gains two digits or more.</summary>
    private const int MaxNewtonSteps = 5;

    /// <summary>A sound check is this many combined errors from the target 7 times in a million.</summary>
    private const double AllowedErrors = 4.5;

    /// <summary>A method with no noise may miss by this much more, which moves no threshold by 0.001 dB.</summary>
    private const double HarmlessResidual = 1e-4;

    /// <summary>Makes a run.</summary>
    /// <param name="x">Where.</param>
    /// <param name="noise">The error that its residual is to have. Null asks for a cheap run of a fixed size.</param>
    /// <param name="isFinal">Whether the caller's own paths or error apply in its place.</param>
    public delegate Trial Measure(double x, double? noise = null, bool isFinal = false);

    public static Solution Run(Measure measure, RootSearch start)
    {
        static bool IsNear(Trial trial) => Math.Abs(trial.Residual) <= Math.Clamp(Significant * trial.Noise, MinSlopeSpan, 1);
        List<Trial> cheap = [];
        Trial Cheap(double x)
        {
            cheap.Add(measure(x));
            return cheap[^1];
        }

        var (rough, roughSlope) = RootFinder.Find(Cheap, IsNear, start);
        if (!IsNear(rough))
        {
            return new(cheap.MinBy(trial => Math.Abs(trial.Residual))!, Error: 0, IsFound: false);
        }

        var (centre, aside, below, above) = Straddle(measure, rough, ref roughSlope, start.LongestStep);
        double rise = above.Residual - below.Residual;
        double noiseOfRise = double.Hypot(above.Noise, below.Noise);
        bool hasSlope = double.IsFinite(rise) && rise > Significant * noiseOfRise;
        double slope = hasSlope ? rise / (2 * aside) : roughSlope;
        double slopeError = hasSlope ? (noiseOfRise / rise) + (Curvature * rise) : 1;
        double x = hasSlope ? centre - ((above.Residual + below.Residual) / (2 * slope)) : centre;

        double wanted = Math.Min(SlopeNoise, slope * WantedDecibels / ThresholdScale.DecibelsPerX);
        double affordable = hasSlope && above.Paths > 0 ? above.Noise * Math.Sqrt(above.Paths / AmplePaths) : wanted;
        double noise = Math.Max(RunSettings.RelativeError.Min, Math.Min(wanted, affordable));
        Trial? before = null;
        for (int step = 1; ; step++)
        {
            Trial last = measure(x, noise, isFinal: true);
            if (!double.IsFinite(last.Residual))
            {
                return new(last, Error: 0, IsFound: false);
            }

            // Beside a kink, the last two runs give a better slope than the two that straddled it.
            if (before is not null && Math.Abs(last.Residual - before.Residual) > SlopeSpanInNoise * last.Noise)
            {
                double secant = (last.Residual - before.Residual) / (last.X - before.X);
                slope = last.Paths > 0 && secant > 0 ? secant : slope;
            }

            before = last;
            x -= last.Residual / slope;
            double ofStep = slopeError * Math.Abs(last.Residual);
            bool isSurprise = last.Paths > 0 && Math.Abs(last.Residual) > Significant * double.Hypot(noiseOfRise, last.Noise);
            if ((ofStep <= last.Noise && !isSurprise) || step == MaxNewtonSteps)
            {
                // Twice the noise takes about a quarter of the paths.
                return Checked(last, measure(x, 2 * noise, isFinal: true), double.Hypot(last.Noise, ofStep), slope);
            }
        }
    }

    /// <param name="last">The accurate run, which was made one step of Newton's from the threshold.</param>
    /// <param name="check">An independent run at the threshold.</param>
    /// <param name="noise">The standard error of the residual there, by the search.</param>
    /// <param name="slope">The derivative of the residual in x.</param>
    public static Solution Checked(Trial last, Trial check, double noise, double slope)
    {
        bool agrees = Math.Abs(check.Residual) <= (AllowedErrors * double.Hypot(noise, check.Noise)) + HarmlessResidual;
        return new(check, noise / slope)
        {
            Slope = slope,
            Converged = last.Result.Converged && check.Result.Converged && agrees,
            Warnings =
            [
                .. last.Result.Warnings.Union(check.Result.Converged ? [] : check.Result.Warnings),
                .. Warning.When(
                    !agrees,
                    "Do not rely on the threshold: a run of its own there misses the target by more than their errors allow."),
            ],
        };
    }

    /// <summary>Makes one run on either side of a rough threshold. It steepens the rough slope where they show a kink.</summary>
    private static (double Centre, double Aside, Trial Below, Trial Above) Straddle(
        Measure measure, Trial rough, ref double roughSlope, double longestStep)
    {
        double span = Math.Max(MinSlopeSpan, rough.Paths > 0 ? SlopeSpanInNoise * Math.Min(SlopeNoise, rough.Noise) : 0);
        for (int retries = 0; ; retries++)
        {
            double centre = rough.X - (rough.Residual / roughSlope);
            double aside = Math.Min(longestStep, span / roughSlope);
            Trial below = measure(centre - aside, SlopeNoise);
            Trial above = measure(centre + aside, SlopeNoise);
            double excess = (above.Residual - below.Residual) / (2 * span);
            if (excess <= KinkedRise || retries == MaxRetries)
            {
                return (centre, aside, below, above);
            }

            roughSlope *= double.IsFinite(excess) ? excess : 2 * KinkedRise;
        }
    }
}
