using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Estimators.Methods;

/// <summary>Chooses the method for one question. Its default and its refusals of a method come from here.</summary>
/// <param name="defaults">
/// The methods that the default tries for a request, in order. The list is read only as far as is needed, so it may run a pilot.
/// </param>
/// <param name="rows">All the question's methods.</param>
internal sealed class Planner<TOptions, TResult>(
    Func<Request<TOptions>, CancellationToken, IEnumerable<Planner<TOptions, TResult>.Candidate>> defaults,
    params Planner<TOptions, TResult>.Row[] rows)
    where TOptions : RunOptions
    where TResult : Computation
{
    /// <summary>The plan of the method that the request names, or else of the default.</summary>
    /// <exception cref="ArgumentException">That method does not support it. The message names those that do.</exception>
    public Plan<TOptions, TResult> Plan(Request<TOptions> request, CancellationToken cancellation)
    {
        var plan = TryPlan(request, cancellation);
        return plan.Offer.IsSupported ? plan : throw Refusal(plan);
    }

    /// <summary>The plan of a method that has already been chosen.</summary>
    /// <exception cref="ArgumentException">It does not support the request.</exception>
    public Plan<TOptions, TResult> Plan(Enum method, Request<TOptions> request)
    {
        Plan<TOptions, TResult> plan = new(this, method, request, OfferOf(method, request));
        return plan.Offer.IsSupported ? plan : throw Refusal(plan);
    }

    /// <summary>
    /// The named method, or the first default that supports the request and is quick enough. Failing that it is the last
    /// default, however long that takes, and its offer may hold a reason why it cannot run.
    /// </summary>
    public Plan<TOptions, TResult> TryPlan(Request<TOptions> request, CancellationToken cancellation)
    {
        Plan<TOptions, TResult>? plan = null;
        string? passedOver = null;
        foreach (Candidate candidate in request.Options.NamedMethod is { } named ? [new(named)] : defaults(request, cancellation))
        {
            Request<TOptions> own = candidate.Request ?? request;
            Offer<TResult> offer = OfferOf(candidate.Method, own);
            plan = new(this, candidate.Method, own, offer) { FallbackMethod = candidate.Fallback, PassedOver = passedOver };
            if (offer.IsSupported && offer.Work <= offer.MaxWorkByDefault)
            {
                break;
            }

            passedOver ??= offer.UnsupportedReason?.Cause
                ?? $"{Work.Exceeds(offer.Work, offer.MaxWorkByDefault)} unless the method is given as {plan.Method.Word()}";
        }

        return plan!;
    }

    public Offer<TResult> OfferOf(Enum method, Request<TOptions> request) =>
        rows.Single(row => row.Method.Equals(method)).Offer(request);

    /// <summary>A method's predicted work, or null where it cannot answer.</summary>
    private static double? WorkOf(Row row, Request<TOptions> request)
    {
        try
        {
            return row.Offer(request) is { IsSupported: true } offer ? offer.Work : null;
        }
        catch (ArgumentException)
        {
            // Setting the method up found a fault in the request, such as an unstable scheme.
            return null;
        }
    }

    private ArgumentException Refusal(Plan<TOptions, TResult> plan)
    {
        var (_, method, request, offer) = plan;
        var (argument, cause) = offer.UnsupportedReason!;
        string[] others =
        [
            .. from other in rows
               where !other.Method.Equals(method) && other.IsRecommended
               let work = WorkOf(other, request)
               where work is not null
               orderby work
               select other.Method.Word(),
        ];
        string subject = request.NamesMethod ? $"The method {method.Word()}" : $"The default method here, {method.Word()},";

        // Where no method can take the request, the default's own refusal names what stands in the way of them all.
        string ifNone = request.NamesMethod && argument == "Method" ? " Leave the method out." : "";
        string advice = others.Length > 0 ? $" Use {string.Join(" or ", others)}." : ifNone;
        return Require.Refusal(argument, $"{subject} cannot take this: {cause}.{advice}");
    }

    /// <summary>One method.</summary>
    /// <param name="Method">Its value in the question's own enum.</param>
    /// <param name="Offer">Its answer to a request.</param>
    /// <param name="IsRecommended">False for a method that is there to be compared with. A refusal never offers it.</param>
    internal sealed record Row(Enum Method, Func<Request<TOptions>, Offer<TResult>> Offer, bool IsRecommended = true);

    /// <summary>A method for the default to try.</summary>
    /// <param name="Method">The method.</param>
    /// <param name="Fallback">The method to run as well where it does not converge.</param>
    /// <param name="Request">The request, where a pilot has spent some of its paths.</param>
    internal sealed record Candidate(Enum Method, Enum? Fallback = null, Request<TOptions>? Request = null);
}
