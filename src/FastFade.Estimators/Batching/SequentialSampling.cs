using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Batching;

/// <summary>Grows a simulation in rounds, until it is accurate enough or its paths run out.</summary>
/// <remarks>Each goal depends on the results so far alone, so threads cannot change the outcome.</remarks>
internal static class SequentialSampling
{
    /// <summary>A run whose error cannot be trusted yet may take this many default efforts.</summary>
    public const double Reserve = 2.5;

    /// <summary>The paths before the error is first judged: enough for the error's own estimate to be steady.</summary>
    private const long First = 20_480;

    /// <summary>A round aims this far past the predicted need, so that the error's own noise seldom calls for another.</summary>
    private const double Surplus = 1.1;

    /// <summary>A round grows by at most this, as an error from few hits may predict far too many paths.</summary>
    private const long MaxGrowth = 8;

    /// <summary>Such a run may grow to this many times its paths.</summary>
    private const double MaxDoubling = 32;

    /// <summary>Tells whether the accuracy was reached.</summary>
    /// <param name="budget">The most paths.</param>
    /// <param name="target">The relative error to reach, or null to spend the budget.</param>
    /// <param name="simulateUpTo">Takes the paths to have in all, and the likely final number for a progress report.</param>
    /// <param name="relativeError">The error so far.</param>
    public static bool Run(long budget, double? target, Action<long, long> simulateUpTo, Func<double> relativeError)
    {
        long goal = target is null ? budget : Math.Min(budget, First);
        long expected = budget;
        while (true)
        {
            simulateUpTo(goal, expected);
            double shortfall = target is { } error ? relativeError() / error : 0;
            if (shortfall <= 1 || goal == budget)
            {
                return shortfall <= 1;
            }

            // The error falls as 1/√paths.
            expected = double.IsNaN(shortfall) ? budget : (long)Math.Min(budget, Surplus * goal * shortfall * shortfall);
            goal = Math.Min(expected, MaxGrowth * goal);
        }
    }

    /// <summary>
    /// The same for weighted estimates, whose error may rest on too few of them to be trusted. A run of the default effort
    /// then goes on, as far as the <see cref="Reserve"/> lasts.
    /// </summary>
    /// <param name="request">Has the error to reach, and what the default effort pays for.</param>
    /// <param name="budget">The most paths, before that reserve.</param>
    /// <param name="simulateUpTo">As for <see cref="Run"/>.</param>
    /// <param name="spent">The paths so far.</param>
    /// <param name="relativeError">The error so far.</param>
    /// <param name="isDoubtful">Whether that error cannot be trusted yet, and more paths could help.</param>
    public static void RunUntilTrusted<TOptions>(
        Request<TOptions> request,
        long budget,
        Action<long, long> simulateUpTo,
        Func<long> spent,
        Func<double> relativeError,
        Func<bool> isDoubtful)
        where TOptions : RunOptions
    {
        // An error that cannot be trusted counts as one that needs twice the paths.
        double? target = request.Options.RelativeError;
        Run(budget, target, simulateUpTo, () => Math.Max(relativeError(), isDoubtful() ? Math.Sqrt(2) * target!.Value : 0));

        double max = Math.Min(Reserve * request.AffordedPaths ?? 0, MaxDoubling * spent());
        for (long goal = spent(); goal < (long)max && isDoubtful();)
        {
            goal = (long)Math.Min(max, 2.0 * goal);
            simulateUpTo(goal, (long)max);
        }
    }
}
