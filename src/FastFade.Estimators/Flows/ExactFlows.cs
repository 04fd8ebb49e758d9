using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Flows;

/// <summary>
/// The rates of long fades with no sampling, for a Markov channel or the strongest of some, with any shadowing.
/// </summary>
/// <remarks>Its problem gives the channel, the threshold and the sample period. The window does not count.</remarks>
internal static class ExactFlows
{
    /// <summary>Why the method cannot take a problem, or else its work.</summary>
    public static (Obstacle? Obstacle, double Work) Price(FadeProblem problem, double longestFadeTime, RunOptions options)
    {
        MarkovDynamics? markov = new LinkCrossings(problem.Channel).Markov;
        Obstacle? obstacle = Obstacles.When(markov is null, "Method", Needs.Markov.Lack(problem.Channel.Dynamics))
            ?? Obstacles.NoSteps(problem)
            ?? Obstacles.When(!markov!.HasNoise, "Method", "it needs noise in both I and Q");
        if (obstacle is not null)
        {
            return (obstacle, 0);
        }

        bool isShadowed = problem.Channel.Link.IsShadowed;
        RunSolver solver =
            SolverOf(isShadowed ? problem.AtCostliestShadow() : problem, [longestFadeTime], Target(problem, options));
        double work = solver.Work * (isShadowed ? LocalMeanAverage<FadeFlow>.UsualNodes : 1);
        return (Obstacles.TooLarge(work, solver.Bytes), work);
    }

    public static FadeFlows Run(FadeProblem problem, IReadOnlyList<double> times, RunOptions options, ProgressMeter meter)
    {
        double target = Target(problem, options);
        FadeFlow[] Steady(FadeProblem steady)
        {
            LinkCrossings link = new(steady.Channel);
            FadeFlow FlowOf((Estimate Faded, Estimate Ending) one, double fadeTime)
            {
                double faded = Math.Pow(one.Faded.Value, link.Selected);
                double ofBranches = faded > 0 ? (link.Selected - 1) * one.Faded.RelativeError : 0;
                Estimate ending = link.ForAll(one.Faded.Value, one.Ending);
                return FadeFlow.Of(
                    Estimate.Within(
                        faded, (faded * ofBranches) + (link.ForAll(one.Faded.Value, one.Faded).Error / link.Selected), 1),
                    Estimate.Within(ending.Value, ending.Error + (ofBranches * ending.Value), 1).Times(1 / steady.SamplePeriod),
                    span: (steady.RunToExceed(fadeTime) - 1) * steady.SamplePeriod);
            }

            // The nodes of an average must be finer than the average is to be.
            double ofNode = problem.Channel.Link.IsShadowed ? target / 10 : target;
            var runs = SolverOf(steady, times, ofNode / link.Selected).Solve(options.Backend, meter.Cancellation);
            return [.. runs.Zip(times, FlowOf)];
        }

        FadeFlow[] flows = OverShadowing(problem, Steady, target, meter);
        double[] lost = [.. times.Where((_, index) => flows[index].Outage.Value == 0)];
        bool converged = flows.All(flow => flow.Outage.Value == 0 || flow.Rate.RelativeError <= target);
        return new(flows)
        {
            Converged = converged,
            Warnings =
            [
                .. Cautions.When(lost.Length > 0, $"At {FadeTimeList.Show(lost)} the rate underflows, and is reported as 0."),
                .. Cautions.Unconverged(converged, target),
            ],
        };
    }

    /// <summary>The flows of a problem from those of steady ones.</summary>
    public static FadeFlow[] OverShadowing(
        FadeProblem problem, Func<FadeProblem, FadeFlow[]> steady, double target, ProgressMeter meter)
    {
        if (!problem.Channel.Link.IsShadowed)
        {
            return steady(problem);
        }

        LocalMeanAverage<FadeFlow[]> average = new(
            problem, steady, flows => flows.SelectMany(flow => (Estimate[])[flow.Rate, flow.Outage]), target, meter);
        FadeFlow Averaged(int index) => new(average.Of(flows => flows[index].Rate), average.Of(flows => flows[index].Outage, 1));
        return [.. Enumerable.Range(0, average.All.First().Length).Select(Averaged)];
    }

    private static double Target(FadeProblem problem, RunOptions options) =>
        options.RelativeError
            ?? (problem.Channel.Link.IsShadowed ? LocalMeanAverage<FadeFlow>.DefaultError : ExactSolver.DefaultError);

    private static RunSolver SolverOf(FadeProblem problem, IEnumerable<double> times, double target)
    {
        Channel steady = problem.Channel.Steady;
        FadeProblem step = problem.WithChannel(steady.Link.SelectsIndependentBranches ? steady.OneBranch : steady);
        return new(step.WithWindow(problem.SamplePeriod, steps: 1), times.Select(problem.RunToExceed), target);
    }
}
