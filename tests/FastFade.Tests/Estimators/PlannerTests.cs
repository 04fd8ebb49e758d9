using System.Text.RegularExpressions;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Tests.Estimators;

public class PlannerTests
{
    private const string Window = "--rate 1 --threshold 0.7 --horizon 2";

    private static readonly Request<FadeOptions> Request = new(Reference.TableOne, new());

    [Fact]
    public void TheDefaultPassesOverAnUnsupportedMethodAndTooMuchWork()
    {
        FadeMethod[] all = [FadeMethod.Exact, FadeMethod.GaussianTilt, FadeMethod.Subset];
        var plan = Planner(maxWork: 50, all).Plan(Request, default);
        Assert.Equal((FadeMethod.GaussianTilt, "it is blocked"), (plan.Method, plan.PassedOver));
        plan = Planner(maxWork: 49, all[1..]).Plan(Request, default);
        Assert.Equal(FadeMethod.Subset, plan.Method);
        Assert.Equal(
            "it would need 50 multiply-adds, and its limit is 49 unless the method is given as gaussian-tilt", plan.PassedOver);
    }

    [Fact]
    public void ANamedMethodRunsAtAnyCostAndHasNoFallback()
    {
        var result = Planner(maxWork: 0).Plan(Named(FadeMethod.GaussianTilt), default).Run(ProgressMeter.None);
        Assert.Equal((FadeMethod.GaussianTilt, 50), (result.Method, result.Paths));
    }

    [Fact]
    public void AFallbackRunsWhereTheDefaultDegeneratesButNotAtAnotherThreshold()
    {
        var plan = Planner(maxWork: 50, FadeMethod.GaussianTilt).Plan(Request, default);
        ExceedanceRates result = plan.Run(ProgressMeter.None);
        Assert.Equal((FadeMethod.Subset, 55), (result.Method, result.Paths));

        result = plan.For(Request with { Problem = Request.Problem.WithThreshold(0.25) }).Run(ProgressMeter.None);
        Assert.Equal((FadeMethod.GaussianTilt, 0.25), (result.Method, result.All[0].Rate.Value));
    }

    [Fact]
    public void ARefusalOffersTheRecommendedMethodsCheapestFirst() => Assert.StartsWith(
        "The method exact cannot take this: it is blocked. Use subset or gaussian-tilt.",
        Check.Refused("steps", () => Planner(maxWork: 0).Plan(Named(FadeMethod.Exact), default)));

    [Theory]
    [InlineData($"ccdf {Window}", "exact")]
    [InlineData($"ccdf {Window} --steps 5", "kbe")]
    [InlineData($"ccdf {Window} --steps 5 --model nakagami --m 2", "chaos")]
    [InlineData($"ccdf {Window} --steps 5 --quantity longest", "chaos")]
    [InlineData($"moments {Window} --steps 5 --model nakagami --m 2", "bridge")]
    [InlineData($"moments {Window} --steps 5 --scheme euler", "chaos")]
    [InlineData($"gradient {Window} --steps 5 --model nakagami --m 2", "malliavin")]
    [InlineData($"optimize {Window} --wrt power --target-mean 0.5", "difference")]
    [InlineData("margin --rate 1 --horizon 2 --steps 5 --at 1 --probability 1e-9", "mc")]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void EveryMethodThatARefusalOffersAnswers(string call, string method)
    {
        var refused = Outcome.Of($"{call} --method {method}");
        Match offer = Regex.Match(refused.Error, @"Use (.*)\.");
        Assert.True(refused.Code == 2 && offer.Success, refused.Error);
        Assert.All(offer.Groups[1].Value.Split(" or "), other =>
            Assert.Equal(other, (string?)Outcome.Done($"{call} --method {other} --format json").Json["method"]));
    }

    private static Request<FadeOptions> Named(FadeMethod method) => Request with { Options = new() { Method = method } };

    /// <summary>Its tilt degenerates. A result has its work as its paths, and its threshold as its rate.</summary>
    private static Planner<FadeOptions, ExceedanceRates> Planner(double maxWork, params FadeMethod[] defaults)
    {
        static Offer<ExceedanceRates> Offer(Request<FadeOptions> request, FadeMethod method, long work) => new(
            work,
            _ => new(request.Options, method, new ExceedanceRate(Estimate.Certain(request.Problem.Threshold), default))
            {
                Paths = work,
                Converged = method == FadeMethod.Subset,
                IsDegenerate = method != FadeMethod.Subset,
            });
        return new(
            (_, _) =>
                [.. defaults.Select(method => new Planner<FadeOptions, ExceedanceRates>.Candidate(method, FadeMethod.Subset))],
            new(FadeMethod.Exact, _ => new UnsupportedReason("steps", "it is blocked")),
            new(FadeMethod.GaussianTilt,
                request => Offer(request, FadeMethod.GaussianTilt, 50) with { MaxWorkByDefault = maxWork }),
            new(FadeMethod.Subset, request => Offer(request, FadeMethod.Subset, 5)),
            new(FadeMethod.Auto, request => Offer(request, FadeMethod.Auto, 1), IsRecommended: false));
    }
}
