using FastFade.Core.Checks;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

using Offer = Offer<DistributionOptions>;
using Request = Request<DistributionOptions>;

/// <summary>
/// The methods for a margin. Each offers the options of the search's distributions, with the method and its paths fixed, since
/// the search needs the same curve at every step.
/// </summary>
/// <param name="probability">The probability to meet.</param>
internal sealed class MarginMethods(double probability)
{
    /// <summary>The paths on the rarer side with which Monte Carlo can place the target at all, and can place it well.</summary>
    private const double LeastHits = 10, AmpleHits = 400;

    /// <summary>How many times its usual work the exact method may do by default, where Monte Carlo would be blind.</summary>
    private const double Patience = 20;

    private double Rarity => Math.Min(probability, 1 - probability);

    /// <summary>The options for a search that begins at a problem's threshold.</summary>
    public DistributionOptions Settle(FadeProblem problem, DistributionOptions options)
    {
        MethodTable<DistributionOptions, DistributionOptions> table = new(
            new(DistributionMethod.Exact, Exact)
            {
                IsDefaultFor = request => request is { Problem.Steps: not null, Options.Precision: Precision.Double },
            },
            new(DistributionMethod.BackwardEquation, Backward) { IsDefaultFor = request => request.Problem.Steps is null },
            new(DistributionMethod.MonteCarlo, MonteCarlo) { IsDefaultFor = request => request.Problem.Steps is not null },
            new(DistributionMethod.Chaos, _ => new Obstacle(nameof(options.Method), "its curve is only an approximation")));
        Request request = new(problem, options);
        return options.Method == DistributionMethod.Auto ? table.Default(request).Plan : table.Named(options.Method, request);
    }

    private static Offer Backward(Request request)
    {
        var offer = DistributionMethods.Backward(request);
        return offer.Obstacle ?? new Offer(offer.Work, request.Options);
    }

    private Offer Exact(Request request)
    {
        var offer = DistributionMethods.Exact(request);
        if (offer.Obstacle is { } obstacle)
        {
            return obstacle;
        }

        double patience = Paths(request) * Rarity < AmpleHits ? Patience : 1;
        return new(offer.Work, request.Options with { Method = DistributionMethod.Exact, Paths = null })
        {
            MostWorkByDefault = patience * offer.MostWorkByDefault,
        };
    }

    private Offer MonteCarlo(Request request)
    {
        if (Obstacles.NoSteps(request.Problem) is { } obstacle)
        {
            return obstacle;
        }

        long paths = Paths(request);
        if (paths * Rarity < LeastHits)
        {
            string ample = Require.Show(AmpleHits / Rarity, 2);
            return new Obstacle("Paths", $"it cannot see this probability in {paths} paths, and needs {ample} of them");
        }

        var options = request.Options with { Method = DistributionMethod.MonteCarlo, Paths = paths, RelativeError = null };
        return new(Work.OfPaths(request.Problem, options), options);
    }

    /// <summary>The paths that place the target well and meet any relative error, as far as the budget goes.</summary>
    private long Paths(Request request)
    {
        // With no relative error this is infinite, and the whole budget is spent.
        double forError = (1 - probability) / probability / Math.Pow(request.Options.RelativeError ?? 0, 2);
        double wanted = Math.Max(AmpleHits / Rarity, forError);
        return (long)Math.Min(request.Options.PathBudget(request.Problem), Math.Ceiling(wanted));
    }
}
