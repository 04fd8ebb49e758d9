using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Core.Problems;

/// <summary>The time that is watched and its samples, with the rules that turn a fade time into whole slots.</summary>
/// <param name="Horizon">T.</param>
/// <param name="Steps">N. Null where the fade time is continuous.</param>
internal readonly record struct Window(double Horizon, int? Steps)
{
    /// <summary>A ratio of times this close to a whole number is that number.</summary>
    private const double TieTolerance = 1e-9;

    /// <summary>A few roundings of a double. Past a million steps they exceed the tolerance of a tie.</summary>
    private const double RatioRounding = 1e-15;

    /// <summary>Runs up to this length are whole numbers in a double.</summary>
    private const double LongestRun = 9e15;

    /// <summary>Past this many times, rounding each to 15 digits could move it out of its tie.</summary>
    private const int MaxRoundedTimes = 100_000;

    /// <summary>N, for the methods that go through the samples one by one.</summary>
    public int Samples => IsLong
        ? throw Require.Refusal("steps", $"A simulated window has at most {ProblemSettings.MaxWalkedSteps} steps. Shorten it.")
        : Slots;

    /// <summary>N, however large it is.</summary>
    public int Slots => Steps ?? throw Require.Refusal(
        "steps", "This method works on the sampled fade time, so it needs a number of steps.");

    /// <summary>Whether the samples are too many to go through one by one.</summary>
    public bool IsLong => Steps > ProblemSettings.MaxWalkedSteps;

    /// <summary>Δt.</summary>
    public double SamplePeriod => Horizon / Slots;

    public static Window Checked(double horizon, int? steps)
    {
        ProblemSettings.Horizon.Check(horizon);
        if (steps is { } given)
        {
            ProblemSettings.Steps.Check(given, nameof(steps));
        }

        return new(horizon, steps);
    }

    /// <summary>The whole number that a ratio of times stands for, or else the ratio itself.</summary>
    public static double Snap(double ratio) =>
        Math.Abs(ratio - Math.Round(ratio)) <= Math.Max(TieTolerance, RatioRounding * ratio) ? Math.Round(ratio) : ratio;

    /// <summary>The fewest faded samples with which Z_N exceeds w. It is N + 1 where w is T or more.</summary>
    public int SamplesToExceed(double fadeTime) =>
        (int)Math.Min(Slots, Snap(Require.NonNegative(fadeTime, "A fade time") / Horizon * Slots)) + 1;

    /// <summary>The fewest faded samples in a row that last longer than w, in however long a window.</summary>
    public long RunToExceed(double fadeTime) =>
        (long)Math.Min(LongestRun, Snap(Require.NonNegative(fadeTime, "A fade time") / SamplePeriod)) + 1;

    /// <summary>The times jT/count for j below count, each rounded to 15 digits so that 3 × 0.1 reads 0.3.</summary>
    public double[] EvenTimes(int count)
    {
        double[] times = new double[count];
        for (int j = 0; j < count; j++)
        {
            double time = Horizon * j / count;
            times[j] = count > MaxRoundedTimes ? time : Rounded(time);
        }

        return times;
    }

    /// <summary>The time of some whole slots, rounded in the same way where that leaves it in its tie.</summary>
    public double TimeOfSlots(long slots)
    {
        double time = Horizon * slots / Slots;
        return SamplesToExceed(Rounded(time)) == slots + 1 ? Rounded(time) : time;
    }

    private static double Rounded(double time) => Require.Rounded(time, 15);
}
