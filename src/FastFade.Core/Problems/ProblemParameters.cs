using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Core.Wideband;
using static FastFade.Parameter;

namespace FastFade.Core.Problems;

/// <summary>Reads and changes a problem's parameters.</summary>
internal static class ProblemParameters
{
    /// <summary>
    /// The six parameters of the equations and the threshold, which come first in the enum. All others follow from them.
    /// </summary>
    public const int Basic = 7;

    /// <summary>A K-factor below this is varied on this scale, since 0 is a valid K.</summary>
    private const double MinKFactorScale = 0.1;

    private const double DegreesPerRadian = 180 / Math.PI;

    /// <summary>The parameters that a model is built from.</summary>
    public static Parameter[] OfModel(ChannelModel model) =>
        [.. ChannelSettings.Of(model).Select(setting => setting.Parameter).OfType<Parameter>()];

    /// <summary>Those that the channel was built from and that can vary smoothly, and the threshold.</summary>
    /// <remarks>Where paths are made of 2m Gaussian processes, m cannot. A correlation of 0 or 1 can move only one way.</remarks>
    public static Parameter[] Own(Channel channel)
    {
        bool Varies(Parameter parameter) => parameter switch
        {
            M or Beta => channel.ReducesToMarkov,
            BranchCorrelation => channel.Get(parameter) is > 0 and < 1,
            DelaySpreadNs or RepetitionGap or HopMhz => channel.Get(parameter) > 0,
            _ => !double.IsNaN(channel.Get(parameter)),
        };

        Parameter[] ofLink =
        [
            DopplerHz, DopplerSigmaHz, LosDopplerHz, LosAngleDeg, BranchCorrelation, ShadowingDb, DelaySpreadNs, BandwidthMhz,
            RepetitionGap, HopMhz, InterfererDb, ShadowingTime,
        ];
        return [.. OfModel(channel.Model).Concat(ofLink).Where(Varies), Parameter.Threshold];
    }

    /// <summary>Refuses a parameter that the channel lacks, and a channel with no density to differentiate.</summary>
    public static void Check(Channel channel, IReadOnlyList<Parameter> parameters)
    {
        Parameter[] ofEquations = channel.InPhase is null ? [] : OfModel(ChannelModel.Beckmann);
        Parameter[] allowed = [.. Own(channel).Union(ofEquations)];
        string choices = string.Join(", ", allowed.Select(parameter => parameter.Word()));
        Require.That(parameters.Count > 0, nameof(parameters), $"Name at least one parameter of: {choices}.");
        foreach (Parameter parameter in parameters)
        {
            Require.That(
                allowed.Contains(parameter),
                nameof(parameters),
                $"This {channel.Model} channel has no {parameter.Word()} that can vary. It has {choices}.");
        }

        Parameter noiseless = channel.Branch.Parts[0].Volatility == 0 ? Beta1 : Beta2;
        bool hasNoise = channel.Branch.HasNoise || !channel.HasFastFading;
        Require.That(hasNoise, noiseless.Word(), "A gradient needs both volatilities to be above 0.");
    }

    public static double Get(this FadeProblem problem, Parameter parameter) =>
        parameter == Parameter.Threshold ? problem.Threshold : problem.Channel.Get(parameter);

    /// <summary>The value of any parameter but the threshold, or NaN where the channel has none.</summary>
    public static double Get(this Channel channel, Parameter parameter) =>
        channel.Resolved(ChannelSettings.Of(parameter))
        ?? channel.Link.Settings().FirstOrDefault(each => each.Setting == ChannelSettings.Of(parameter)).Value as double?
        ?? double.NaN;

    /// <summary>A parameter's place among those of a result. One that is not there is refused with the cause given.</summary>
    public static int PlaceOf(this IReadOnlyList<Parameter> parameters, Parameter parameter, string otherwise)
    {
        int index = parameters.ToList().IndexOf(parameter);
        Require.That(index >= 0, nameof(parameter), otherwise);
        return index;
    }

    /// <summary>The problem with one parameter changed. A change to an equation's own makes the channel Beckmann's.</summary>
    /// <exception cref="ArgumentException">The value is outside the parameter's range.</exception>
    public static FadeProblem With(this FadeProblem problem, Parameter parameter, double value)
    {
        if (parameter == Parameter.Threshold)
        {
            return problem.WithThreshold(value);
        }

        bool isOfEquations = parameter <= Beta2;
        ChannelModel model = isOfEquations ? ChannelModel.Beckmann : problem.Channel.Model;

        // A default number of subcarriers could jump between two neighbouring problems.
        Link link = problem.Channel.Link;
        Band? band = link.Band is null ? null : link.Band with { Subcarriers = problem.Channel.Subcarriers };
        link = link with { Band = band };
        link = parameter switch
        {
            DopplerHz or DopplerSigmaHz => link with { Spectrum = link.Spectrum!.WithFrequency(value) },
            LosDopplerHz => link with { LineOfSightDopplerHz = value },
            BranchCorrelation => link with { Correlation = value },
            ShadowingDb => link with { ShadowingDb = value },
            ShadowingTime => link with { Motion = new(value, link.Motion!.Shape!.Value) },
            LosAngleDeg => link with { LineOfSightAngleDeg = value },
            DelaySpreadNs => link with { Band = band! with { Profile = band.Profile.WithSpread(value) } },
            BandwidthMhz => link with { Band = band! with { WidthMhz = value } },
            RepetitionGap => link with { Tries = link.Tries.Repeated(link.Tries.Count, value, link.Tries.Harq) },
            HopMhz => link with { Tries = link.Tries.Hopping(link.Tries.Hops, value) },
            InterfererDb => link with { InterfererDb = value },
            _ => link,
        };
        Channel channel =
            Channel.Of(model, setting => setting.Parameter == parameter ? value : problem.Channel.Resolved(setting), link);

        // In Beckmann's channel the phase matters, so a start at an envelope becomes its point on the I axis.
        Start start = problem.Start;
        if (isOfEquations && start is { InPhase: { } i, Quadrature: { } q })
        {
            start = Start.At(i, q);
        }

        return (problem.Parts with { Channel = channel, Start = start }).ToProblem();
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
        Theta1 => Spread(problem, problem.Channel.Branch.Parts[0]),
        Theta2 => Spread(problem, problem.Channel.Branch.Parts[^1]),
        K1 or K2 when !problem.Start.IsStationary => Math.Max(problem.Get(parameter), 1 / problem.Horizon),
        KFactor => Math.Max(problem.Get(parameter), MinKFactorScale),
        LosDopplerHz => Math.Max(Math.Abs(problem.Get(parameter)), problem.Channel.Spectrum?.SpreadHz ?? 0),
        BranchCorrelation => 2 * Math.Min(problem.Get(parameter), 1 - problem.Get(parameter)),
        LosAngleDeg => DegreesPerRadian,
        InterfererDb => 1 / Portable.NepersPerDecibel,
        _ => problem.Get(parameter),
    };

    /// <summary>The chain rule: the derivative of each of the <see cref="Basic"/> parameters in this one.</summary>
    public static double[] Direction(this FadeProblem problem, GaussianPair pair, Parameter parameter)
    {
        double theta1 = pair.InPhase.Mean;
        double beta1 = pair.InPhase.Volatility;
        double beta2 = pair.Quadrature.Volatility;
        double x = problem.Get(parameter);

        // The derivative of log β1 in a shape. The mean power is held, so a larger K or q leaves less of it to I's scattering.
        double shrink = parameter == Q ? -x / (1 + (x * x)) : -0.5 / (x + 1);
        return parameter switch
        {
            MeanPower => [0, theta1 / (2 * x), beta1 / (2 * x), 0, 0, beta2 / (2 * x), 0],
            Rate => [0.5, 0, beta1 / (2 * x), 0.5, 0, beta2 / (2 * x), 0],
            KFactor => [0, -shrink * theta1 / x, shrink * beta1, 0, 0, shrink * beta2, 0],
            Q => [0, 0, shrink * beta1, 0, 0, beta1 + (shrink * beta2), 0],
            _ => [.. Enumerable.Range(0, Basic).Select(index => index == (int)parameter ? 1.0 : 0)],
        };
    }

    /// <summary>A component's deviation at the end of the window.</summary>
    private static double Spread(FadeProblem problem, Component part) =>
        Math.Sqrt(problem.Start.IsStationary ? part.StationaryVariance : part.VarianceAt(problem.Horizon));
}
