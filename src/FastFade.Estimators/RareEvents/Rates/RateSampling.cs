using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>Averages independent estimates of a rate of fades on many threads, to a number of paths or to an error.</summary>
/// <param name="newSampler">Makes one thread's workspace.</param>
/// <param name="batchPaths">The paths of one estimate.</param>
/// <param name="request">The fade time and the effort, with the paths that the default affords.</param>
/// <param name="meter">Is told of the progress.</param>
internal sealed class RateSampling(
    Func<RateSampling.Sampler> newSampler, int batchPaths, Request<FadeOptions> request, ProgressMeter meter)
{
    private readonly FadeOptions options = request.Options;
    private readonly Sampler?[] samplers = new Sampler?[request.Options.Threads];
    private readonly WeightTally[] groups = [.. Enumerable.Range(0, request.Groups).Select(_ => new WeightTally())];
    private readonly Lock gate = new();

    /// <summary>One estimate of the chances that a long fade ends at a sample, and that a sample lies in such a fade.</summary>
    public delegate (double LogEnding, double LogOutage) Sampler(long batch);

    /// <summary>Whether the processes are drawn finely enough for the threshold. More paths cannot make up for that.</summary>
    public required bool IsResolved { get; init; }

    /// <summary>The paths that the set-up simulated.</summary>
    public long PilotPaths { get; init; }

    /// <summary>The effective counts of the estimates and of their squares from which the error is trusted.</summary>
    public (double Values, double Squares) MinEffective { get; init; } = WeightTally.MinIslands;

    public WeightTally Endings { get; } = new();

    public WeightTally Outages { get; } = new();

    private string? Degeneracy => Endings.Degeneracy(MinEffective) ?? Outages.Degeneracy(MinEffective);

    public void Run(long budget) => SequentialSampling.RunUntilTrusted(
        request,
        Math.Max(1, budget - PilotPaths),
        SimulateUpTo,
        () => Endings.Paths,
        () => Endings.RelativeError,
        () => IsResolved && Degeneracy is not null);

    /// <summary>A rate from the two tallies, with what there is to say of it.</summary>
    public ExceedanceRates Result(FadeMethod method, ExceedanceRate exceedance)
    {
        string? doubt = IsResolved ? Degeneracy : CommonWarnings.Unresolved;
        bool isAccurate = request.IsMetBy(Endings.RelativeError);
        long paths = Endings.Paths + PilotPaths;
        return new(options, method, exceedance)
        {
            Paths = paths,
            Converged = isAccurate && doubt is null,
            Influences = Endings.Influences(groups),
            IsDegenerate = IsResolved && doubt is not null,
            Warnings =
            [
                .. Warning.When(
                    doubt is not null, $"At w = {Require.Show(request.FadeTime!.Value)}, do not rely on the result. {doubt}."),
                .. CommonWarnings.MorePaths(options, paths),
                .. CommonWarnings.OutOfPaths(isAccurate, options, paths),
            ],
        };
    }

    private void SimulateUpTo(long goal, long expected)
    {
        long first = Endings.Count;
        void Batch(int worker, long job)
        {
            var (logEnding, logOutage) = (samplers[worker] ??= newSampler())(first + job);
            lock (gate)
            {
                Endings.Add([logEnding], batchPaths);
                groups[(first + job) % groups.Length].Add([logEnding], batchPaths);
                Outages.Add([logOutage], batchPaths);
                meter.Report((double)Endings.Paths / expected);
            }
        }

        long batches = (goal + batchPaths - 1) / batchPaths;
        Workers.ForEach(batches - first, options.Threads, Batch, meter.Cancellation);
    }
}
