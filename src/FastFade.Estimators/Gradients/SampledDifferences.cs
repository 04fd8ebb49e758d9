using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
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

    /// <summary>All the runs together get this many default efforts, or with an error to reach up to this many.</summary>
    private const double Efforts = 3, EffortsToAnError = 30;

    /// <summary>
    /// The step, as a share of a parameter's scale. For a power law the first leaves a bias of 0.3% in the second-order rule.
    /// Subset simulation keeps little in common between two runs, so its noise calls for a longer one.
    /// </summary>
    private const double UsualStep = 0.1, StepOfSubset = 0.2;

    /// <summary>
    /// The power's correlation at a lag swings once in each half cycle of the Doppler frequency times that lag. Steps of this
    /// many cycles sample each swing five times, where longer ones could land on the same phase and show no slope.
    /// </summary>
    private const double MaxStepInCycles = 0.1;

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

        // The tilt must take the whole stencil, whose ends lie two steps away. A third step is to spare.
        const double MaxUnsteered = 1 / (1 + (3 * UsualStep));
        bool SuitsTilt() =>
            !request.Problem.Channel.HasFastFading
            || (request.Problem.Channel.Gaussian is not null && TiltedRates.Of(request.Problem, request.FadeTime!.Value)
                is { IsQuickToSetUp: true, UnsteeredOverLimit: <= MaxUnsteered });
        bool MayTilt(CancellationToken _) => request.Problem.Channel.Wideband?.FadesWithMeanPower ?? SuitsTilt();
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
        bool variesShape = request.Options.Parameters!.Any(parameter => parameter is Parameter.M or Parameter.Beta);
        Sampler[] supported = Array.FindAll(all, each => (each.IsPlain || !variesShape) && each.Offer(request).IsSupported);
        if (supported.Length == 0)
        {
            return all[^1].Offer(request).UnsupportedReason
                ?? new("Parameters", "it cannot vary m, so list the other parameters");
        }

        Gradient Run(ProgressMeter meter) =>
            Differentiate(
                request, supported.Where(each => !each.IsTilt || supported.Length == 1 || mayTilt(meter.Cancellation)), meter);
        return new(LogDifferences.Evaluations(request.Options) * supported[0].Offer(WithEffort(request, supported[0])).Work, Run);
    }

    /// <summary>The paths of each run that some default efforts pay for.</summary>
    private static long PathsWithin(double efforts, Request request, Sampler sampler) => Work.PathsWithin(
        efforts * Work.DefaultEffort / LogDifferences.Evaluations(request.Options), sampler.Offer(request).WorkPerPath);

    /// <summary>
    /// The request for each first run. Any error that is asked for applies to the derivatives, and not to a run.
    /// </summary>
    private static Request WithEffort(Request request, Sampler sampler)
    {
        GradientOptions options = request.Options;
        long afforded = PathsWithin(Efforts, request, sampler);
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
        long budget = request.Options.Paths ?? PathsWithin(EffortsToAnError, request, sampler);
        for (ProgressMeter told = meter; ; told = quiet)
        {
            Gradient gradient = Around(request, effort, sampler, centre, told);
            double error = GradientError.Relative(request.Problem, request.Options, gradient.Derivatives);
            double shortfall = error / request.Options.RelativeError ?? 0;
            long spent = effort.Options.Paths ?? gradient.Paths;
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
        // The bias that the error allows for is about a third of the step's square.
        GradientOptions options = request.Options with { Method = GradientMethod.Difference };
        double step = Math.Min(sampler.IsSubset ? StepOfSubset : UsualStep, Math.Sqrt(options.RelativeError ?? 1));

        // Noise that cannot be trusted would pass for a steep curve, and shrink the step to nothing.
        StepRule rule = new(step, centre.IsSound ? MaxRise : double.PositiveInfinity, MaxStepInCycles / LongestLag(request));
        Evaluation Evaluate(FadeProblem changed) => sampler.Run(effort with { Problem = changed }, new(null, meter.Cancellation));
        return LogDifferences.Of(request.Problem, options, centre, Evaluate, rule, meter);
    }

    /// <summary>The longest lag whose correlation can make the quantity swing with the Doppler frequency.</summary>
    /// <remarks>
    /// That is the span of the shortest long fade, with one sample more. The swings of longer lags cancel, unless the samples are
    /// so far apart that the spectrum's edges can alias onto each other. The mean depends on no lag.
    /// </remarks>
    private static double LongestLag(Request request)
    {
        var (problem, _, fadeTime) = request;
        if (fadeTime is not { } time)
        {
            return 0;
        }

        Link link = problem.Channel.Link;
        double highest = (1 + (2 * StepOfSubset)) * ((link.Spectrum?.EdgeHz ?? 0) + Math.Abs(link.LineOfSightDopplerHz));
        bool mayAlias = 2 * highest * problem.SamplePeriod >= 1;
        return Math.Max(time + problem.SamplePeriod, mayAlias ? problem.Horizon : 0);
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

        public Evaluation Run(Request request, ProgressMeter meter)
        {
            Offer<Evaluation> offer = Offer(request);
            if (offer.UnsupportedReason is var (argument, cause))
            {
                throw Require.Refusal(argument, $"One step from the given parameters, difference cannot take this: {cause}.");
            }

            Evaluation found = offer.Run!(meter);
            Computation run = found.Run!;
            double max = request.FadeTime is null ? request.Problem.Horizon : 1;
            bool hasMisses = !IsPlain || run.Paths * (1 - (found.Estimate.Value / max)) >= MinSupport;
            return found with { IsSound = run.Converged && hasMisses && (run.Paths == 0 || run.Influences.Length >= MinSupport) };
        }
    }
}
