namespace FastFade;

/// <summary>Lists of the fade times that a caller asks about.</summary>
internal static class FadeTimes
{
    /// <summary>A copy of the list, which must not be empty or hold a negative time.</summary>
    public static double[] Checked(IReadOnlyList<double> times, string name)
    {
        Require.That(times.Count > 0, name, "Give at least one fade time.");
        return [.. times.Select(time => Require.NonNegative(time, "A fade time", name))];
    }

    /// <summary>The first few times, for a message.</summary>
    public static string Show(IReadOnlyList<double> times) =>
        "w = " + string.Join(", ", times.Take(3).Select(time => Require.Show(time)))
        + (times.Count > 3 ? $" and {times.Count - 3} more" : "");
}
