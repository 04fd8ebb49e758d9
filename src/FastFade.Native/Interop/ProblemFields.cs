using System.Runtime.InteropServices;

namespace FastFade.Native;

/// <summary>fastfade_problem.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ProblemFields : ISized
{
    public nuint Size;
    public byte* Model;
    public double Power, Rate, CoherenceTime, DopplerHz, KFactor, Q, M, K1, Theta1, Beta1, K2, Theta2, Beta2, StartI, StartQ;
    public int StartCount, ThresholdInDb;
    public double Level, Horizon;
    public long Steps;
    public double SamplePeriod;

    public static ReadOnlySpan<int> ReleasedSizes => [176];

    public readonly FadeProblem ToProblem() => new(
        ToChannel(),
        ThresholdInDb != 0 ? Threshold.FromDb(Level) : Threshold.FromEnvelope(Level),
        Horizon,
        ToSteps(),
        ToStart());

    public readonly Start ToStart() => Start.From(
        ((ReadOnlySpan<double>)[StartI, StartQ])[..(int)Require.Count(StartCount, 0, 2, "The count of its values", "start")]);

    public readonly int? ToSteps()
    {
        Require.That(Steps == 0 || SamplePeriod == 0, "steps", "It sets the same thing as sample_period. Give only one.");
        return SamplePeriod != 0 ? FadeProblem.StepsFor(Horizon, SamplePeriod)
            : Steps != 0 ? (int)Require.Count(Steps, 1, 2_000_000_000, "The number of steps", "steps")
            : null;
    }

    public readonly Channel ToChannel()
    {
        var model = Memory.Word<ChannelModel>(Model, "model");
        bool isOwn = model == ChannelModel.Beckmann;
        void Belongs(bool does, params (string Name, double Value)[] fields) => Array.ForEach(fields, field =>
            Require.That(does || field.Value == 0, field.Name, $"It does not belong to the {model.Word()} model."));
        Belongs(model == ChannelModel.Rice, ("k_factor", KFactor));
        Belongs(model == ChannelModel.Hoyt, ("q", Q));
        Belongs(model == ChannelModel.Nakagami, ("m", M));
        Belongs(!isOwn, ("rate", Rate), ("coherence_time", CoherenceTime), ("doppler_hz", DopplerHz));
        Belongs(isOwn, ("k1", K1), ("theta1", Theta1), ("beta1", Beta1), ("k2", K2), ("theta2", Theta2), ("beta2", Beta2));
        return isOwn
            ? Channel.Beckmann(Part(1, K1, Theta1, Beta1), Part(2, K2, Theta2, Beta2))
            : Channel.Of(model, KFactor + Q + M, Power, ToRate());
    }

    private static Component Part(int number, double k, double theta, double beta) => new(
        k == 0 ? 0 : Require.Positive(k, "A reversion rate other than 0", $"k{number}"),
        Require.Finite(theta, "The long-run mean", $"theta{number}"),
        Require.NonNegative(beta, "The volatility", $"beta{number}"));

    private readonly double ToRate() => (Rate, CoherenceTime, DopplerHz) switch
    {
        (not 0, 0, 0) => Rate,
        (0, not 0, 0) => FadingRate.FromCoherenceTime(CoherenceTime),
        (0, 0, not 0) => FadingRate.FromDoppler(DopplerHz),
        _ => throw new ArgumentException("Give exactly one of rate, coherence_time and doppler_hz, above 0.", "rate"),
    };
}
