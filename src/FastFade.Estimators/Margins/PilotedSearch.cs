using FastFade.Core.Catalogue;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

/// <summary>Finds the threshold at which an estimate meets a target, where a pilot has placed it roughly.</summary>
/// <remarks>
/// Small runs steer towards the threshold by Newton's method, and two of them on the same random numbers give the slope. One
/// accurate run and one more step then fix the threshold. Where that step is too long to be trusted, another such run follows.
/// </remarks>
/// <param name="ofSize">Makes a run at some x, with one of the search's seeds and a number of paths.</param>
/// <param name="toNoise">Makes one with the caller's own effort, or else to an error in its residual.</param>
/// <param name="workPerPath">What a path costs.</param>
internal sealed class PilotedSearch(
    Func<double, int, long, Trial> ofSize, Func<double, int, double, Trial> toNoise, double workPerPath)
{
    /// <summary>
    /// The two runs for the slope lie this far apart in the residual, or this many of their errors if that is more. Two runs that
    /// share little then still give it to 30%.
    /// </summary>
    private const double SlopeSpan = 0.7, ErrorsInSlopeSpan = 5;

    /// <summary>The relative error of the pilot's slope, and the least of a measured one, which its curvature leaves.</summary>
    private const double ErrorOfPilotsSlope = 0.4, ErrorOfSlope = 0.1;

    /// <summary>A small run steers only where its error is below this, which is about that of the pilot.</summary>
    private const double MaxSteeringNoise = 0.6;

    /// <summary>The most error of the accurate run. A larger one could not be trusted.</summary>
    private const double MaxNoise = 0.15;

    /// <summary>The last small run aims at this many times the error of the accurate one, and so at 1/16 of its paths.</summary>
    private const double NoiseOfSmallRun = 4;

    /// <summary>The least and the most work of a small run, and the least of the accurate one: 0.03, 1.5 and 0.2 s.</summary>
    private const double MinSmallWork = 3e8, MaxSmallWork = 1.5e10, AmpleWork = 2e9;

    /// <summary>A step may move the residual by this much.</summary>
    private const double LongestStep = 3;

    /// <summary>Most searches take one or two of each. A rate that is near its peak takes more.</summary>
    private const int MaxSmallRuns = 8, MaxAccurateRuns = 6;

    private int seed;
    private Trial? nearest;

    /// <summary>The accurate run, with the threshold one step from it. Where there is none, it is the nearest run.</summary>
    /// <param name="x">The pilot's threshold.</param>
    /// <param name="slopeOfPilot">Its derivative of the residual in x.</param>
    /// <param name="minPaths">The fewest paths that give a run an error.</param>
    public (Solution Found, double X) Run(double x, double slopeOfPilot, long minPaths)
    {
        Slope slope = new(slopeOfPilot, ErrorOfPilotsSlope);
        var (here, paths) = Approach(x, slope, minPaths);
        if (Steers(here))
        {
            double aside = Math.Max(SlopeSpan, ErrorsInSlopeSpan * here.Noise) / slopeOfPilot;
            slope = Updated(slope, ofSize(here.X - aside, seed, paths), here);
        }

        double ample = NoiseOf(here) * Math.Sqrt(paths * workPerPath / AmpleWork);
        for (int run = 0; run < MaxAccurateRuns && slope.Value > 0; run++)
        {
            double noise = Math.Max(RunSettings.RelativeError.Min, Math.Min(Wanted(slope), ample));
            Trial before = here;
            here = Noted(toNoise(Stepped(before, slope), ++seed, noise));
            slope = Updated(slope, before, here);
            if (!double.IsFinite(here.Residual) || slope.Value <= 0)
            {
                break;
            }

            double ofStep = slope.RelativeError * Math.Abs(here.Residual);
            double error = double.Hypot(here.Noise, ofStep);
            bool spoils = ofStep > 2 * here.Noise || (ofStep > here.Noise && error > 2 * Wanted(slope));
            if (!spoils || !here.Result.Converged)
            {
                return (new(here, error / slope.Value) { Slope = slope.Value }, here.X - (here.Residual / slope.Value));
            }
        }

        // The rate of fades has its peak below the target.
        Trial best = nearest ?? here;
        return (new(best, Error: 0, IsFound: false), best.X);
    }

    /// <summary>The error in the residual that gives the threshold its own.</summary>
    private static double Wanted(Slope slope) =>
        Math.Min(MaxNoise, slope.Value * SampledSearch.WantedDecibels / ThresholdScale.DecibelsPerX);

    /// <summary>A run with no hit has no error of its own, and may be off by its whole size.</summary>
    private static double NoiseOf(Trial trial) => double.IsFinite(trial.Residual) ? trial.Noise : 1;

    private static bool Steers(Trial trial) => NoiseOf(trial) < MaxSteeringNoise;

    private static double Stepped(Trial trial, Slope slope)
    {
        double step = Math.Clamp(trial.Residual, -LongestStep, LongestStep) / slope.Value;
        return Steers(trial) ? trial.X - Math.Clamp(step, -1, 1) : trial.X;
    }

    /// <summary>A slope and the secant between two runs, each weighted by its precision.</summary>
    /// <remarks>
    /// The pilot's slope is that of the event, and the rate at which it ends may rise several times more slowly. Where the slope
    /// has fallen so, the curve is bending towards its peak. That fall is then taken as the error of the new slope.
    /// </remarks>
    private static Slope Updated(Slope known, Trial first, Trial second)
    {
        if (!Steers(first) || !Steers(second) || first.X == second.X)
        {
            return known;
        }

        double secant = (second.Residual - first.Residual) / (second.X - first.X);
        double ofSecant = double.Hypot(first.Noise, second.Noise) / Math.Abs(second.X - first.X);
        double ofKnown = known.RelativeError * known.Value;
        double shareOfKnown = Math.Pow(ofSecant / double.Hypot(ofSecant, ofKnown), 2);
        double slope = double.Lerp(secant, known.Value, shareOfKnown);
        double ofNoise = ofKnown * Math.Sqrt(shareOfKnown) / slope;
        double fall = (known.Value - slope) / known.Value;
        return new(slope, Math.Max(ErrorOfSlope, Math.Max(ofNoise, fall)));
    }

    /// <summary>Makes small runs until one is near the target, and accurate enough to place the next.</summary>
    private (Trial Last, long Paths) Approach(double x, Slope slope, long minPaths)
    {
        long maxPaths = Work.PathsWithin(MaxSmallWork, workPerPath);
        long paths = Math.Clamp(minPaths, Work.PathsWithin(MinSmallWork, workPerPath), maxPaths);
        Trial here = Noted(ofSize(x, seed, paths));
        while (seed < MaxSmallRuns)
        {
            double needed = Math.Min(maxPaths, paths * Math.Pow(NoiseOf(here) / (NoiseOfSmallRun * Wanted(slope)), 2));
            bool isFar = Steers(here) && Math.Abs(here.Residual) > 1;
            if (needed < 2 * paths && !isFar)
            {
                break;
            }

            paths = Math.Max(paths, (long)needed);
            Trial before = here;
            here = Noted(ofSize(Stepped(before, slope), ++seed, paths));

            // A step that leads away from the target has passed the peak, and larger runs would only confirm that.
            if (isFar && Math.Abs(here.Residual) > Math.Abs(before.Residual) + (ErrorsInSlopeSpan * before.Noise))
            {
                return (before, paths);
            }
        }

        return (here, paths);
    }

    private Trial Noted(Trial trial)
    {
        nearest = nearest is { } best && Math.Abs(best.Residual) <= Math.Abs(trial.Residual) ? best : trial;
        return trial;
    }

    /// <summary>The derivative of the residual in x.</summary>
    private readonly record struct Slope(double Value, double RelativeError);
}
