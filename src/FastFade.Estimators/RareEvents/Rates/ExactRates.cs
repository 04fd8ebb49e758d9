using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Exact;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>
/// The rates of long fades with no sampling, for a Markov channel or the strongest of some, with any shadowing.
/// </summary>
/// <remarks>Its problem gives the channel, the threshold and the sample period. The window does not count.</remarks>
internal static class ExactRates
{
    /// <summary>About what the eigenvalues of one step cost, whatever the runs are.</summary>
    private const double MaxSteppingWork = 3e9;

    /// <summary>Why the method cannot take a problem, or else its work.</summary>
    public static (UnsupportedReason? UnsupportedReason, double Work) Price(
        FadeProblem problem, double longestFadeTime, RunOptions options)
    {
        MarkovDynamics? markov = new LinkCrossings(problem.Channel).Markov;
        UnsupportedReason? reason = (markov is null ? Unsupported.NotMarkov(problem) : null)
            ?? Unsupported.NoSteps(problem)
            ?? Unsupported.When(!markov!.HasNoise, "Method", "it needs noise in both I and Q");
        if (reason is not null)
        {
            return (reason, 0);
        }

        var (nodes, costliest) = LocalMeanAverage.CostOf(problem);
        var (ofOne, bytes, _) = SolverOf(costliest, [longestFadeTime], options, Errors(problem, options).OfAverage);
        double work = ofOne * nodes;
        return (Unsupported.TooLarge(work, bytes), work);
    }

    public static ExceedanceRates Run(FadeProblem problem, IReadOnlyList<double> times, RunOptions options, ProgressMeter meter)
    {
        var (target, ofNode) = Errors(problem, options);
        ExceedanceRate[] Steady(FadeProblem steady)
        {
            LinkCrossings link = new(steady.Channel);
            ExceedanceRate ExceedanceOf((Estimate Faded, Estimate Ending) one, double fadeTime)
            {
                double faded = Math.Pow(one.Faded.Value, link.Selected);
                double ofBranches = faded > 0 ? (link.Selected - 1) * one.Faded.RelativeError : 0;
                Estimate ending = link.ForAll(one.Faded.Value, one.Ending);
                return ExceedanceRate.Of(
                    Estimate.Within(
                        faded, (faded * ofBranches) + (link.ForAll(one.Faded.Value, one.Faded).Error / link.Selected), 1),
                    Estimate.Within(ending.Value, ending.Error + (ofBranches * ending.Value), 1).Times(1 / steady.SamplePeriod),
                    span: (steady.RunToExceed(fadeTime) - 1) * steady.SamplePeriod);
            }

            var runs = SolverOf(steady, times, options, ofNode / link.Selected).Solve(new(null, meter.Cancellation));
            return [.. runs.Zip(times, ExceedanceOf)];
        }

        ExceedanceRate[] exceedances = OverShadowing(problem, Steady, target, meter);
        double[] lost = [.. times.Where((_, index) => exceedances[index].Outage.Value == 0)];
        double accepted = options.RelativeError ?? RenewalEffort.AcceptedError;
        bool converged = exceedances.All(exceedance => exceedance.Outage.Value == 0 || exceedance.Rate.RelativeError <= accepted);
        return new(options, FadeMethod.Exact, exceedances)
        {
            Converged = converged,
            Warnings =
            [
                .. Warning.When(lost.Length > 0, $"At {FadeTimeList.Show(lost)} the rate underflows, and is reported as 0."),
                .. CommonWarnings.Unconverged(converged, accepted),
            ],
        };
    }

    /// <summary>The rates of a problem from those of steady ones.</summary>
    public static ExceedanceRate[] OverShadowing(
        FadeProblem problem, Func<FadeProblem, ExceedanceRate[]> steady, double target, ProgressMeter meter)
    {
        static IEnumerable<Estimate> Watched(ExceedanceRate[] all) =>
            all.SelectMany(each => (Estimate[])[each.Rate, each.Outage]);
        LocalMeanAverage<ExceedanceRate[]> average = new(problem, steady, Watched, target, meter);
        ExceedanceRate Averaged(int index) => new(average.Of(all => all[index].Rate), average.Of(all => all[index].Outage, 1));
        return [.. Enumerable.Range(0, average.All.First().Length).Select(Averaged)];
    }

    private static (double OfAverage, double OfNode) Errors(FadeProblem problem, RunOptions options) =>
        LocalMeanAverage.ErrorsOf(problem, options.RelativeError, ExactSolver.DefaultError);

    /// <summary>Steps through each run, or takes the powers of one step's eigenvalues where that would take long.</summary>
    private static (double Work, double Bytes, Func<ProgressMeter, (Estimate Faded, Estimate Ending)[]> Solve) SolverOf(
        FadeProblem problem, IEnumerable<double> times, RunOptions options, double target)
    {
        Channel steady = problem.Channel.Unshadowed;
        Channel branch = steady.Link.SelectsIndependentBranches ? steady.OneBranch : steady;
        FadeProblem step = problem.WithChannel(branch).WithWindow(problem.SamplePeriod, steps: 1);
        long[] runs = [.. times.Select(problem.RunToExceed)];
        RunSolver stepping = new(step, runs, target);
        bool isQuick = stepping.Work <= MaxSteppingWork && stepping.Bytes <= ExactSolver.MaxBytes;
        if (isQuick || RenewalEffort.UnsupportedReason(step, Scheme.Exact) is not null)
        {
            return (stepping.Work, stepping.Bytes, meter => stepping.Solve(options.Backend, meter.Cancellation));
        }

        RenewalSettings settings = new(
            FadeQuantity.Longest,
            Scheme.Exact,
            options.RelativeError is null ? Math.Max(target, RenewalEffort.UsualError) : target,
            MaxWork: Work.DefaultEffort,
            options.Backend,
            options.Threads);
        RenewalSolver solver = new(step, [], settings);
        return (MaxSteppingWork, Bytes: 0, meter => Array.ConvertAll(runs, run => solver.Run(run, meter)));
    }
}
