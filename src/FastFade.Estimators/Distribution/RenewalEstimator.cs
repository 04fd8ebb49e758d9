using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Exact;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Distribution;

/// <summary>Solves the renewal equation, sampled or continuous, and words what it found.</summary>
internal sealed class RenewalEstimator
{
    /// <summary>The aim for a whole curve and for continuous time, each digit of which costs more.</summary>
    private const double CoarserError = 1e-4;

    private readonly FadeProblem problem;
    private readonly DistributionOptions options;
    private readonly RenewalSettings settings;

    /// <summary>Prepares a solve of a problem that has no <see cref="RenewalEffort.UnsupportedReason"/>.</summary>
    public RenewalEstimator(Request<DistributionOptions> request)
    {
        (problem, options, _) = request;
        IReadOnlyList<double> times = options.At ?? [];
        double usual = options.At is null || problem.Steps is null ? CoarserError : RenewalEffort.UsualError;
        double target = request.Stage == SearchStage.None ? usual : RenewalEffort.AcceptedError;
        settings =
            RenewalEffort.For(problem, times, options, target) with { IsScouting = request.Stage == SearchStage.Scouting };
        Work = options.At is null
            ? new RenewalSolver(problem, times, RenewalCurve.OfNodes(settings)).Work(RenewalCurve.UsualSolves)
            : new RenewalSolver(problem, times, settings).Work(times.Count);
    }

    /// <summary>The predicted multiply-adds.</summary>
    public double Work { get; }

    public FadeTimeDistribution Run(ProgressMeter meter)
    {
        var (curve, rows) = options.At is { } asked ? AtPoints(asked, meter) : Whole(meter);
        bool IsLeftOut(double time) =>
            options.At is null && curve.Exceeding(time) is { Value: < TailInterpolant.Min, Error: <= TailInterpolant.Min };
        double[] possible = [.. rows.Where(time => problem.Steps is null ? time < problem.Horizon : problem.CanExceed(time))];
        double[] solved = [.. possible.Where(time => !IsLeftOut(time))];
        double[] zeros = [.. possible.Where(time => IsLeftOut(time) && curve.Exceeding(time).Value == 0)];
        bool converged = solved.All(time => RenewalEffort.IsMet(curve.Exceeding(time), options));
        DistributionMethod method = problem.Steps is null ? DistributionMethod.BackwardEquation : DistributionMethod.Exact;
        return new(problem, options, method, curve, rows: rows)
        {
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.Underflow(solved, curve, ExactSolver.Smallest),
                .. Warning.When(
                    zeros.Length > 0,
                    $"At {FadeTimeList.Show(zeros)} the probability is below {Require.Show(TailInterpolant.Min)}, and is "
                    + "reported as 0. Ask for such a fade time by itself to get its value."),
                .. CommonWarnings.Unconverged(converged, options.RelativeError ?? RenewalEffort.AcceptedError),
                .. CommonWarnings.UnusedPaths(options),
            ],
        };
    }

    private (IFadeCurve Curve, IReadOnlyList<double> Rows) AtPoints(IReadOnlyList<double> asked, ProgressMeter meter)
    {
        double[] times = [.. asked.Distinct().Order()];
        RenewalSolver solver = new(problem, times, settings);
        Dictionary<double, Estimate> points = [];
        Estimate before = Estimate.Certain(1);
        foreach (var (index, time) in times.Index())
        {
            before = points[time] = solver.Exceeding(time, meter.Part(index, times.Length)).NotAbove(before);
        }

        return (new PointCurve(points), asked);
    }

    private (IFadeCurve Curve, IReadOnlyList<double> Rows) Whole(ProgressMeter meter)
    {
        RenewalCurve curve =
            new(problem, FadeTimeList.AreChosen(problem) ? null : FadeTimeList.Of(problem.Window, null), settings, meter);
        return (curve, curve.Rows);
    }
}
