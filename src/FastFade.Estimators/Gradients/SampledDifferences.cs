using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Estimators.Gradients;

using Request = Request<GradientOptions>;

/// <summary>The gradient on any link: one sampler runs at each point of a stencil, with the same seed.</summary>
internal static class SampledDifferences
{
    /// <summary>The groups of batches whose spread gives an error, to about an eighth of itself.</summary>
    private const int Groups = 32;

    /// <summary>The default effort of all the runs together, in that of one answer.</summary>
    private const double Efforts = 3;

    /// <summary>
    /// As a share of a parameter's scale. For a power law that adds 0.3% to the error. Subset simulation keeps little in common
    /// between two runs, so its noise calls for the longer step.
    /// </summary>
    private const double UsualStep = 0.1, StepOfSubset = 0.2;

    /// <summary>A step changes the quantity by at most a factor of e, so that the sampler suits every point.</summary>
    private const double MaxRise = 1;

    /// <summary>Plain paths serve where they give the quantity to this. They are as many as a distribution takes.</summary>
    private const double MaxPlainError = 0.01;

    private const long PlainPaths = 1_000_000;

    /// <summary>An error rests on too little with fewer groups than this, or with fewer paths outside the event.</summary>
    private const int MinSupport = 25;

    /// <summary>To reach an error, the paths grow by what it lacks times this surplus, and by at most this at a time.</summary>
    private const double Surplus = 1.3, MaxGrowth = 64;

    /// <summary>The gradient of a tail. The mean of a stationary link is the horizon times the tail of one sample.</summary>
    public static Offer<Gradient> OfTail(Request request)
    {
        Sampler By(TailMethod method) => Sampler.Of(
            method,
            each => TailMethods.OfferFor(TailRequest(each, method)),
            tail => request.FadeTime is null ? tail.Probability.Times(request.Problem.Horizon) : tail.Probability);
        bool MayTilt(CancellationToken cancellation) =>
            GaussianTails.PrefersTilt(TailRequest(request, TailMethod.GaussianTilt), [request.FadeTime ?? 0], cancellation);
        UnsupportedReason? ofWindow = request.FadeTime is null ? null : Unsupported.NoWalk(request.Problem);
        string advice =
            request.Options.Quantity == FadeQuantity.Longest ? ". The gradient of the rate of fades needs no window" : "";
        return ofWindow is not null
            ? ofWindow with { Cause = ofWindow.Cause + advice }
            : OfferOf(request, [By(TailMethod.Naive), By(TailMethod.GaussianTilt), By(TailMethod.Subset)], MayTilt);
    }

    /// <summary>The gradient of the rate of the fades that last longer than the request's fade time.</summary>
    public static Offer<Gradient> OfRate(Request request)
    {
        static Sampler By(FadeMethod method) => Sampler.Of(
            method,
            each => FadeMethods.OfferFor(each.Asking(new FadeOptions { Method = method }, each.FadeTime)),
            rates => rates.All[0].Rate);
        bool MayTilt(CancellationToken _) => TiltedRates.Of(request.Problem, request.FadeTime!.Value).IsQuickToSetUp;
        return OfferOf(request, [By(FadeMethod.GaussianTilt), By(FadeMethod.Subset)], MayTilt);
    }

    private static Request<TailOptions> TailRequest(Request request, TailMethod method)
    {
        var (problem, options, fadeTime) = request;
        Request<TailOptions> tail =
            request.Asking(new TailOptions { Method = method, Quantity = options.Quantity }, fadeTime ?? 0);
        return fadeTime is null ? tail with { Problem = problem.WithWindow(problem.Horizon, steps: 1) } : tail;
    }

    private static Offer<Gradient> OfferOf(Request request, Sampler[] all, Func<CancellationToken, bool> mayTilt)
    {
        // Gaussian processes come in whole numbers, so only plain paths can vary m.
        Sampler[] supported = Array.FindAll(
            all, each => (each.IsPlain || !request.Options.Parameters!.Contains(Parameter.M)) && each.Offer(request).IsSupported);
        if (supported.Length == 0)
        {
            return all[^1].Offer(request).UnsupportedReason
                ?? new("Parameters", "it cannot vary m, so list the other parameters");
        }

        Gradient Run(ProgressMeter meter) =>
            Differentiate(
                request, supported.Where(each => !each.IsTilt || supported.Length == 1 || mayTilt(meter.Cancellation)), meter);
        return new(Runs(request) * supported[0].Offer(WithEffort(request, supported[0])).Work, Run);
    }

    private static int Runs(Request request) => 1 + (LogDifferences.UsualPoints * request.Options.Parameters!.Count);

    /// <summary>
    /// The request for each first run. Any error that is asked for applies to the derivatives, and not to a run.
    /// </summary>
    private static Request WithEffort(Request request, Sampler sampler)
    {
        GradientOptions options = request.Options;
        long afforded = Work.PathsWithin(Efforts * Work.DefaultEffort / Runs(request), sampler.Offer(request).WorkPerPath);
        long? paths = options.Paths ?? (sampler.IsPlain ? Math.Min(PlainPaths, afforded) : null);
        paths = options.RelativeError is not null && paths > afforded ? afforded : paths;
        return request with
        {
            Options = options with { Paths = paths, RelativeError = null },
            AffordedPaths = paths is null ? afforded : null,
            Groups = Groups,
        };
    }

    /// <summary>Tries the samplers on the problem itself until one serves, and then keeps to the best of them.</summary>
    private static Gradient Differentiate(Request request, IEnumerable<Sampler> samplers, ProgressMeter meter)
    {
        ProgressMeter quiet = new(null, meter.Cancellation);
        List<(Sampler Sampler, Request Request, Evaluation Centre)> tried = [];
        foreach (Sampler each in samplers)
        {
            Request own = WithEffort(request, each);
            Evaluation found = each.Run(own, quiet);
            tried.Add((each, own, found));
            if (found.Run!.Converged && (!each.IsPlain || found.Estimate.RelativeError <= MaxPlainError))
            {
                break;
            }
        }

        var (sampler, effort, centre) = tried.MinBy(each => (!each.Centre.Run!.Converged, each.Centre.Estimate.RelativeError));
        long budget = request.PathBudget;
        for (int round = 0; ; round++)
        {
            Gradient gradient = Around(request, effort, sampler, centre, round == 0 ? meter : quiet);
            double error = GradientError.Relative(request.Problem, request.Options, gradient.Derivatives);
            double shortfall = error / request.Options.RelativeError ?? 0;
            long spent = effort.Options.Paths ?? centre.Run!.Paths;
            if (!(shortfall > 1) || spent >= budget || spent == 0)
            {
                return gradient;
            }

            long paths = (long)Math.Min(budget, spent * Math.Min(MaxGrowth, Surplus * shortfall * shortfall));
            effort = effort with { Options = effort.Options with { Paths = paths }, AffordedPaths = null };
            centre = sampler.Run(effort, quiet);
        }
    }

    private static Gradient Around(Request request, Request effort, Sampler sampler, Evaluation centre, ProgressMeter meter)
    {
        List<Computation> results = [centre.Run!];
        Evaluation Evaluate(FadeProblem changed)
        {
            Evaluation at = sampler.Run(effort with { Problem = changed }, new(null, meter.Cancellation));

            // A point so far out that the step must shrink is not used.
            bool isFar = Math.Abs(Math.Log(at.Estimate.Value / centre.Estimate.Value)) > 2 * MaxRise;
            results.AddRange(isFar && request.Options.Step is null ? [] : [at.Run!]);
            return at;
        }

        // The bias that the error allows for is about a third of the step's square.
        GradientOptions options = request.Options with { Method = GradientMethod.Difference };
        double step = Math.Min(sampler.IsSubset ? StepOfSubset : UsualStep, Math.Sqrt(options.RelativeError ?? 1));

        // Noise that cannot be trusted would pass for a steep curve, and shrink the step to nothing.
        double maxRise = centre.Run!.Converged ? MaxRise : double.PositiveInfinity;
        Gradient found = LogDifferences.Of(request.Problem, options, centre, Evaluate, (step, maxRise), meter);

        double max = request.FadeTime is null ? request.Problem.Horizon : 1;
        double misses = centre.Run.Paths * (1 - (centre.Estimate.Value / max));
        bool isSound = results.All(each => each.Converged && (each.Paths == 0 || each.Influences.Length >= MinSupport))
            && (!sampler.IsPlain || misses >= MinSupport);
        return new(options, found.Value, options.Parameters!.Select(each => (found.Derivative(each), found.LogDerivative(each))))
        {
            Paths = centre.Run.Paths,
            Converged = found.Converged && isSound,
            IsApproximate = centre.Run.IsApproximate,
            Warnings =
            [
                .. centre.Run.Converged ? centre.Run.Warnings : [],
                .. Warning.When(!isSound, "Too few paths were affected to rely on this result. Allow more."),
                .. centre.Estimate.Value > 0 ? found.Warnings : [],
            ],
        };
    }

    /// <summary>A sampled method of another question, as a function of the gradient's request.</summary>
    private sealed record Sampler(Enum Method, Func<Request, Offer<Evaluation>> Offer)
    {
        public bool IsPlain => Method is TailMethod.Naive;

        public bool IsTilt => Method is TailMethod.GaussianTilt or FadeMethod.GaussianTilt;

        public bool IsSubset => Method is TailMethod.Subset or FadeMethod.Subset;

        public static Sampler Of<TResult>(Enum method, Func<Request, Offer<TResult>> offerFor, Func<TResult, Estimate> estimateOf)
            where TResult : Computation =>
            new(method, request => offerFor(request).Select(result => new Evaluation(estimateOf(result), result)));

        public Evaluation Run(Request request, ProgressMeter meter) => Offer(request) switch
        {
            { Run: { } run } => run(meter),
            { UnsupportedReason: var reason } => throw Require.Refusal(
                reason!.Argument, $"One step from the given parameters, the method difference cannot take this: {reason.Cause}."),
        };
    }
}
