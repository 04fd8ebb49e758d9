using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Shadowing;
using FastFade.Pde.Backward;

namespace FastFade.Estimators.Reporting;

/// <summary>Warnings that several methods share. Each member gives one sentence, or none where it does not apply.</summary>
internal static class CommonWarnings
{
    /// <summary>Why the paths of a link cannot be trusted at a very deep threshold.</summary>
    public const string Unresolved =
        "The threshold is so deep, or the samples so close, that the rounding of the channel's correlation can show";

    /// <summary>A receiver's sensitivity in dBm is easily given as the threshold of a channel that is in milliwatts.</summary>
    public static string[] AbsoluteLevel(FadeProblem problem)
    {
        // Received powers lie below −30 dBm and sensitivities below −50 dBm, while few designs have a margin of 50 dB.
        const double ReceivedPower = 1e-3, Sensitivity = -50;
        if (problem is not { GivenDecibels: <= Sensitivity and var decibels, Channel.MeanPower: <= ReceivedPower and var power })
        {
            return [];
        }

        return
        [
            $"The threshold is {Require.Show(-decibels, 6)} dB below the mean power. If it was meant in dBm, and the power "
            + $"is in mW, it is {Require.Show(decibels - (10 * Math.Log10(power)), 4)} dB.",
        ];
    }

    /// <summary>Refuses a threshold far outside a rain's table, and warns of one that is a little outside.</summary>
    public static string[] OutsideRain(FadeProblem problem, string what = "The threshold", string argument = "threshold")
    {
        double attenuationDb = 10 * Math.Log10(problem.Channel.MeanPower / problem.PowerThreshold);
        return (problem.Channel.Link.Curve as RainAttenuation)?.Check(attenuationDb, what, argument) ?? [];
    }

    /// <summary>The way on where sampling fell short, on a channel that has no tilt only because of its shape.</summary>
    public static string[] NoTilt(Channel channel, Computation result) => Warning.When(
        result is { Converged: false, Paths: > 0 } && channel is { SteppedPowers: not null, Link.Motion: not null },
        "A shape that is a multiple of 0.5 has a tilt, which reaches far rarer fades. The two such shapes around "
        + $"{Require.Show(channel.Branch.HalfDimension, 4)} bracket this answer.");

    public static string[] MappedShape(Channel channel) => channel.Map is not { } map ? [] :
    [
        $"This is an approximation: each sample has the law of the shape {Require.Show(channel.Branch.HalfDimension, 4)}, "
        + $"and the time behaviour is that of {Require.Show(map.DrawnM)}, the nearest multiple of 0.5.",
    ];

    /// <summary>Fade times that are likely not what their user meant.</summary>
    public static string[] OfFadeTimes(Window window, IReadOnlyList<double> times) =>
        [.. PastHorizon(window, times), .. JustBelowASlot(window, times)];

    /// <summary>Adds to a result at one fade time the warning that this time may need.</summary>
    public static TResult NotingSlot<TResult>(this TResult result, FadeProblem problem, double fadeTime)
        where TResult : Computation
    {
        result.Warnings = [.. JustBelowASlot(problem.Window, [fadeTime]).Union(result.Warnings)];
        return result;
    }

    /// <summary>A time that was once held in single precision can lie a rounding below a whole number of slots.</summary>
    public static string[] JustBelowASlot(Window window, IEnumerable<double> times, bool hasWindow = true)
    {
        // Two roundings of a float, and no large part of a slot.
        const double SingleRounding = 2.4e-7, MaxOfASlot = 0.01;
        bool IsJustBelow(double time)
        {
            double slots = time / window.SamplePeriod;
            double shortfall = (hasWindow ? window.SamplesToExceed(time) : window.RunToExceed(time)) - slots;
            return shortfall > 0 && shortfall <= Math.Min(SingleRounding * slots, MaxOfASlot);
        }

        double[] close = window.Steps is null ? [] : [.. times.Where(IsJustBelow)];
        return Warning.When(
            close.Length > 0,
            $"At {FadeTimeList.Show(close)} the fade time is just below a whole number of slots, so it counts as one slot fewer. "
            + "If that comes from single precision, round it.");
    }

    /// <summary>Milliseconds are easily given for seconds.</summary>
    public static string[] PastHorizon(Window window, IEnumerable<double> times)
    {
        double[] past = [.. times.Where(time => time > window.Horizon)];
        return Warning.When(
            past.Length > 0,
            $"At {FadeTimeList.Show(past)} the probability is 0, since the horizon is only {Require.Show(window.Horizon)}. "
            + "Give both in one unit.");
    }

    public static string[] Projected(FadeProblem problem, SimulationOptions options) => Warning.When(
        options.Approximates(problem),
        "This is an approximation: (I, Q) was projected onto the power, and the tail can be far off. The errors do not cover "
        + "that. With no projection, the true model is solved for a number of steps. In continuous time that also needs a start "
        + "near the mean, and deviations of I and Q within a factor of 50.");

    /// <summary>A generator's error in ρ within a window, where it is large enough for some estimate to show it.</summary>
    public static string[] LongWindow(double correlationError)
    {
        const double Visible = 1e-4;
        return Warning.When(
            correlationError > Visible,
            "This is an approximation: the window is so long that the gain's correlation is exact only at shorter lags, of "
            + $"at least 64 cycles. Beyond those it is off by up to {Require.Show(correlationError, 2)}, which can "
            + "change how fades cluster, and how long the longest last.");
    }

    public static string[] NoHits(IEnumerable<double> times, IFadeCurve curve, string advice)
    {
        double[] missed = [.. times.Where(time => curve.Exceeding(time).Value == 0)];
        return Warning.When(
            missed.Length > 0, $"No path exceeded {FadeTimeList.Show(missed)}, so only an upper bound is known there.{advice}");
    }

    public static string[] Underflow(IEnumerable<double> times, IFadeCurve curve, double smallest)
    {
        // Such a probability has the smallest as its error, and so an upper end of under three times that.
        bool IsLost(Estimate probability) => probability.Value == 0 && probability.Upper <= 3 * smallest;
        double[] lost = [.. times.Where(time => IsLost(curve.Exceeding(time)))];
        return Warning.When(
            lost.Length > 0,
            $"At {FadeTimeList.Show(lost)} the probability underflows: it is below {Require.Show(smallest)}, near the end of the "
            + "range of a double, and is reported as 0.");
    }

    /// <summary>The backward equation aims its error at the likelier part of a whole curve only.</summary>
    public static string[] RoughTail(IEnumerable<double> times, IFadeCurve curve, double target)
    {
        double[] rough = [.. times.Where(time => curve.Exceeding(time).RelativeError > target)];
        return Warning.When(
            rough.Length > 0,
            $"Below {Require.Show(BackwardSolver.MinTargeted)} the curve is rough, at {FadeTimeList.Show(rough)}. "
            + "Ask for such a fade time by itself to refine it.");
    }

    public static string[] Unconverged(bool converged, double target) => Warning.When(
        !converged,
        $"The relative error of {Require.Show(target)} was not reached within the method's limits. Each error shows what was.");

    public static string[] OutOfPaths(bool converged, RunOptions options, long paths) => Warning.When(
        !converged,
        $"The relative error of {Require.Show(options.RelativeError ?? 0)} was not reached in {paths} paths. Allow more.");

    /// <summary>A method with a pilot, or with batches that it cannot cut short, may need more paths than it was given.</summary>
    public static string[] MorePaths(RunOptions options, long paths)
    {
        // Rounding up to a whole batch is not worth a warning.
        const double Noticeable = 1.5;
        return Warning.When(
            paths > Noticeable * options.Paths,
            $"It simulated {paths} paths, and not the {options.Paths} that were given, since this method can run no fewer.");
    }

    public static string[] UnusedPaths(RunOptions options) => Warning.When(
        options.Paths is not null,
        "No paths were simulated, since the default method needed none. Name Monte Carlo (mc) to simulate them.");
}
