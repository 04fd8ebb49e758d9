using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Core.Threading;

namespace FastFade.Core.ClosedForms;

/// <summary>What an average over the local mean costs, and how accurate it aims to be.</summary>
internal static class LocalMeanAverage
{
    /// <summary>The relative error where none is asked for. Each halving of the spacing doubles the work.</summary>
    public const double DefaultError = 1e-5;

    /// <summary>About how many thresholds an average takes.</summary>
    public const int UsualNodes = 100;

    /// <summary>About how many solves without shadowing a problem takes, and the costliest of them.</summary>
    /// <remarks>That one has its threshold near the mean of all the branches' power.</remarks>
    public static (int Nodes, FadeProblem Costliest) CostOf(FadeProblem problem)
    {
        Channel channel = problem.Channel;
        double threshold = Math.Max(problem.Threshold, Math.Sqrt(2 * channel.Link.Branches * channel.MeanPower));
        return channel.Link.IsShadowed ? (UsualNodes, problem.WithChannel(channel.Unshadowed).WithThreshold(threshold)) : (1,
            problem);
    }

    /// <summary>The relative error of an average, and the finer one that its nodes need.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="asked">The error that the caller gave, if any.</param>
    /// <param name="ofSolver">The solver's own default, which holds where there is nothing to average.</param>
    public static (double OfAverage, double OfNode) ErrorsOf(FadeProblem problem, double? asked, double ofSolver) =>
        problem.Channel.Link.IsShadowed ? (asked ?? DefaultError, (asked ?? DefaultError) / 10) : (asked ?? ofSolver,
            asked ?? ofSolver);
}

/// <summary>Results without shadowing, averaged over the local mean, which acts by scaling the threshold.</summary>
/// <remarks>
/// A standard normal z sets the local mean, and so the threshold. The trapezoid rule in z converges as the fourth power of its
/// spacing or faster, so the change from twice the spacing bounds its error. Rare fades come from a large z, so the range grows
/// until the terms have died away. A problem with no shadowing is its own only node.
/// </remarks>
/// <typeparam name="T">The results at one threshold.</typeparam>
internal sealed class LocalMeanAverage<T>
{
    /// <summary>Limits on the first spacing: in z, and in the natural logarithm of the power, where 0.7 is 3 dB.</summary>
    private const double WidestInZ = 0.7, WidestInNepers = 0.7;

    /// <summary>Beyond this z the density underflows.</summary>
    private const double Farthest = 38;

    /// <summary>A term below this share of the error that is allowed ends the range.</summary>
    private const double Negligible = 0.01;

    /// <summary>The limits on the work. An average that has not converged by then reports its larger error.</summary>
    private const int MaxSolves = 2000, MaxNodes = 1 << 19;

    private readonly List<(double Z, T Results)> nodes = [];
    private readonly double spacing;

    /// <summary>The relative error of the nodes that took a neighbour's results.</summary>
    private readonly double borrowed;

    /// <param name="problem">The problem.</param>
    /// <param name="solve">The results of a problem with no shadowing.</param>
    /// <param name="watched">The estimates among them that are to be accurate. None may be negative.</param>
    /// <param name="target">Their relative error.</param>
    /// <param name="meter">Is told of the progress.</param>
    /// <param name="onlyRises">
    /// Whether the watched estimates are all that is wanted, and none falls as the threshold rises. Two nodes that agree then
    /// settle all those between them, so the sharp step of a long window costs few solves.
    /// </param>
    public LocalMeanAverage(
        FadeProblem problem,
        Func<FadeProblem, T> solve,
        Func<T, IEnumerable<Estimate>> watched,
        double target,
        ProgressMeter meter,
        bool onlyRises = false)
    {
        Link link = problem.Channel.Link;
        if (!link.IsShadowed)
        {
            nodes.Add((0, solve(problem)));
            return;
        }

        if (link.Motion is not null)
        {
            throw new System.Diagnostics.UnreachableException("Only a frozen local mean scales the threshold.");
        }

        FadeProblem steady = problem.WithChannel(problem.Channel.Unshadowed);
        int solved = 0;
        (double, T) Node(double z)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            meter.Report((double)solved++ / (solved + LocalMeanAverage.UsualNodes));
            double threshold =
                Math.Clamp(problem.Threshold * Math.Exp(link.ShadowDepth(z) / 2), Require.Smallest, Require.Largest);
            return (z, solve(steady.WithThreshold(threshold)));
        }

        spacing = Math.Min(WidestInZ, WidestInNepers / link.ShadowingNepers);
        ExtendRange(Node, watched, target);
        int latest;
        do
        {
            spacing /= 2;
            latest = solved;
            double[] slack = [.. Sums(watched).Select(sum => Negligible * target * sum.Value)];
            bool Agree(T one, T other) => watched(one).Zip(watched(other), slack)
                .All(each => Math.Abs(each.First.Value - each.Second.Value) <= each.Third);
            (double, T) Between((double Z, T Results) below, (double Z, T Results) above) =>
                onlyRises && Agree(below.Results, above.Results) ? (below.Z + spacing, above.Results) : Node(below.Z + spacing);
            var pairs = nodes.Zip(nodes.Skip(1), (below, above) => new[] { below, Between(below, above) });
            nodes = [.. pairs.SelectMany(pair => pair), nodes[^1]];
        }
        while (!HasConverged(watched, target) && solved + (2 * (solved - latest)) <= MaxSolves && 2 * nodes.Count <= MaxNodes);
        borrowed = onlyRises ? Negligible * target : 0;
    }

    /// <summary>The results at every threshold.</summary>
    public IEnumerable<T> All => nodes.Select(node => node.Results);

    /// <summary>The average of one estimate, which lies from 0 to a maximum.</summary>
    public Estimate Of(Func<T, Estimate> estimate, double max = double.PositiveInfinity)
    {
        if (nodes is [var only])
        {
            return estimate(only.Results);
        }

        var (value, ofRule, ofNodes) = Sum([.. All.Select(estimate)]);
        return Estimate.Within(value, ofRule + ofNodes + (borrowed * value), max);
    }

    /// <summary>Adds nodes upwards and then downwards, until every term is falling and negligible.</summary>
    private void ExtendRange(Func<double, (double, T)> node, Func<T, IEnumerable<Estimate>> watched, double target)
    {
        nodes.Add(node(0));
        Estimate[] atMedian = [.. watched(nodes[0].Results)];
        double[] sums = Array.ConvertAll(atMedian, estimate => Gaussian.Density(0) * estimate.Value);
        foreach (int direction in (int[])[1, -1])
        {
            double[] terms = Array.ConvertAll(atMedian, estimate => Gaussian.Density(0) * estimate.Value);
            bool hasEnded = false;
            for (int index = 1; !hasEnded && index * spacing < Farthest; index++)
            {
                double z = direction * index * spacing;
                nodes.Add(node(z));
                hasEnded = true;
                foreach (var (each, estimate) in watched(nodes[^1].Results).Index())
                {
                    // A value that underflows may still rise at a higher threshold, unless it is 0 for certain.
                    double term = Gaussian.Density(z) * estimate.Value;
                    sums[each] += term;
                    bool mayRise = term > terms[each] || (sums[each] == 0 && estimate.Error > 0 && direction > 0);
                    hasEnded &= !mayRise && term <= Negligible * target * spacing * sums[each];
                    terms[each] = term;
                }
            }
        }

        nodes.Sort((a, b) => a.Z.CompareTo(b.Z));
    }

    /// <summary>Whether the rule's error is within the target, or below the nodes' own, which refining cannot reduce.</summary>
    private bool HasConverged(Func<T, IEnumerable<Estimate>> watched, double target) =>
        Sums(watched).All(sum => sum.OfRule <= Math.Max(target * sum.Value / 2, sum.OfNodes));

    private IEnumerable<(double Value, double OfRule, double OfNodes)> Sums(Func<T, IEnumerable<Estimate>> watched)
    {
        Estimate[][] atNodes = [.. All.Select(results => watched(results).ToArray())];
        return Enumerable.Range(0, atNodes[0].Length)
            .Select(each => Sum(Array.ConvertAll(atNodes, estimates => estimates[each])));
    }

    /// <summary>The rule's value, its own error, and the error that the nodes bring.</summary>
    private (double Value, double OfRule, double OfNodes) Sum(Estimate[] estimates)
    {
        double[] byParity = new double[2];
        double ofNodes = 0;
        double Term(int index) => Gaussian.Density(nodes[index].Z) * estimates[index].Value;
        for (int index = 0; index < estimates.Length; index++)
        {
            byParity[index % 2] += spacing * Term(index);
            ofNodes += spacing * Gaussian.Density(nodes[index].Z) * estimates[index].Error;
        }

        // Beyond each end the terms fall faster than e^(−z), so an end's own term bounds what is cut off there.
        double cutOff = Math.Abs(Term(0)) + Math.Abs(Term(estimates.Length - 1));
        return (byParity[0] + byParity[1], Math.Abs(byParity[0] - byParity[1]) + cutOff, ofNodes);
    }
}
