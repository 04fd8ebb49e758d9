using static FastFade.Parameter;

namespace FastFade;

/// <summary>Reads and changes a problem's parameters.</summary>
internal static class Parameters
{
    /// <summary>
    /// The six parameters of the equations and the threshold, which come first in the enum. All others follow from them.
    /// </summary>
    public const int Basic = 7;

    /// <summary>The parameters that a model is built from.</summary>
    public static Parameter[] OfModel(ChannelModel model) => model switch
    {
        ChannelModel.Rayleigh => [MeanPower, Rate],
        ChannelModel.Rice => [KFactor, MeanPower, Rate],
        ChannelModel.Hoyt => [Q, MeanPower, Rate],
        ChannelModel.Nakagami => [M, MeanPower, Rate],
        _ => [K1, Theta1, Beta1, K2, Theta2, Beta2],
    };

    /// <summary>Those of the channel's model, and the threshold.</summary>
    public static Parameter[] Own(Channel channel) => [.. OfModel(channel.Model), Parameter.Threshold];

    /// <summary>Refuses a parameter that the model lacks, and a channel with no density to differentiate.</summary>
    public static void Check(Channel channel, IReadOnlyList<Parameter> parameters)
    {
        Parameter[] allowed = [.. Own(channel).Union(channel is IqChannel ? [K1, Theta1, Beta1, K2, Theta2, Beta2] : [])];
        string choices = string.Join(", ", allowed.Select(Words.Word));
        Require.That(parameters.Count > 0, nameof(parameters), $"Name at least one parameter of: {choices}.");
        foreach (Parameter parameter in parameters.Except(allowed))
        {
            throw new ArgumentException(
                $"The {channel.Model} model has no {parameter.Word()}. It has {choices}.", nameof(parameters));
        }

        Require.That(
            channel is not IqChannel { HasNoise: false },
            (channel.InPhase?.Volatility == 0 ? Beta1 : Beta2).Word(),
            "A gradient needs both volatilities to be above 0.");
    }

    public static double Get(this FadeProblem problem, Parameter parameter) =>
        parameter == Parameter.Threshold ? problem.Threshold : problem.Channel.Get(parameter);

    public static double Get(this Channel channel, Parameter parameter) => parameter switch
    {
        <= Beta2 => Equations(channel)[(int)parameter],
        MeanPower => channel.MeanPower,
        Rate => channel.Rate ?? double.NaN,
        _ => channel.Shape ?? double.NaN,
    };

    /// <summary>A parameter's place among those of a result. One that is not there is refused with the cause given.</summary>
    public static int PlaceOf(this IReadOnlyList<Parameter> parameters, Parameter parameter, string otherwise) =>
        parameters.ToList().IndexOf(parameter) is >= 0 and var index
            ? index
            : throw Require.Refusal(nameof(parameter), otherwise);

    /// <summary>Some parameters and their estimates, for a person.</summary>
    public static string Show(IEnumerable<Parameter> parameters, IEnumerable<Estimate> values) =>
        string.Join(", ", parameters.Zip(values, (parameter, value) => $"{parameter.Word()} {value}"));

    /// <exception cref="ArgumentException">The value is outside the parameter's range.</exception>
    public static FadeProblem With(this FadeProblem problem, Parameter parameter, double value)
    {
        Channel channel = problem.Channel;
        Start start = problem.Start;
        if (parameter <= Beta2)
        {
            double[] p = Equations(channel);
            p[(int)parameter] = value;
            channel = Channel.Beckmann(new(p[0], p[1], p[2]), new(p[3], p[4], p[5]));
            start = start.InPhase is { } i ? Start.At(i, start.Quadrature ?? 0) : start;
        }
        else if (parameter != Parameter.Threshold)
        {
            double Of(Parameter other) => other == parameter ? value : problem.Get(other);
            channel = channel.Model switch
            {
                ChannelModel.Rice => Channel.Rice(Of(KFactor), Of(MeanPower), Of(Rate)),
                ChannelModel.Hoyt => Channel.Hoyt(Of(Q), Of(MeanPower), Of(Rate)),
                ChannelModel.Nakagami => Channel.Nakagami(Of(M), Of(MeanPower), Of(Rate)),
                _ => Channel.Rayleigh(Of(MeanPower), Of(Rate)),
            };
        }

        double level = parameter == Parameter.Threshold ? value : problem.Threshold;
        return new(channel, FastFade.Threshold.FromEnvelope(level), problem.Horizon, problem.Steps, start);
    }

    /// <summary>The same, or null where the value is outside the parameter's range.</summary>
    public static FadeProblem? TryWith(this FadeProblem problem, Parameter parameter, double value)
    {
        try
        {
            return problem.With(parameter, value);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>A change in the parameter that makes the problem a different one.</summary>
    public static double Scale(this FadeProblem problem, Parameter parameter) => parameter switch
    {
        Theta1 or Theta2 => (parameter == Theta1 ? problem.Channel.InPhase : problem.Channel.Quadrature) is { } part
            ? Math.Sqrt(problem.Start.IsStationary ? part.StationaryVariance : part.VarianceAt(problem.Horizon))
            : double.NaN,
        K1 or K2 when !problem.Start.IsStationary => Math.Max(problem.Get(parameter), 1 / problem.Horizon),
        KFactor => Math.Max(problem.Get(parameter), 0.1),
        _ => problem.Get(parameter),
    };

    /// <summary>The chain rule: the derivative of each of the <see cref="Basic"/> parameters in this one.</summary>
    public static double[] Direction(this FadeProblem problem, Parameter parameter)
    {
        double[] p = Equations(problem.Channel);
        double x = problem.Get(parameter), shrink = parameter == Q ? -x / (1 + (x * x)) : -0.5 / (x + 1);
        return parameter switch
        {
            MeanPower => [0, p[1] / (2 * x), p[2] / (2 * x), 0, 0, p[5] / (2 * x), 0],
            Rate => [0.5, 0, p[2] / (2 * x), 0.5, 0, p[5] / (2 * x), 0],
            KFactor => [0, -shrink * p[1] / x, shrink * p[2], 0, 0, shrink * p[5], 0],
            Q => [0, 0, shrink * p[2], 0, 0, p[2] + (shrink * p[5]), 0],
            _ => [.. Enumerable.Range(0, Basic).Select(index => index == (int)parameter ? 1.0 : 0)],
        };
    }

    private static double[] Equations(Channel channel) => channel is IqChannel { InPhase: var i, Quadrature: var q }
        ? [i.ReversionRate, i.Mean, i.Volatility, q.ReversionRate, q.Mean, q.Volatility]
        : throw new System.Diagnostics.UnreachableException();
}
