using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>What the antennas at both ends may have beyond like branches with one correlation.</summary>
internal sealed record AntennaArrays
{
    /// <summary>A branch this much weaker or stronger than another has no effect beside it.</summary>
    private const double MaxGainDb = 100;

    public static AntennaArrays None { get; } = new();

    public int Transmitters
    {
        get;
        init => field = (int)WidebandSettings.TransmitAntennas.Check(value, "transmitAntennas");
    } = 1;

    public AntennaCase Case { get; init => field = Require.Defined(value, "antennaCase"); }

    /// <summary>The branches' correlations, where they are given one by one.</summary>
    public CorrelationMatrix? Matrix { get; init; }

    /// <summary>Each branch's mean power over the channel's. It is empty where they are not given.</summary>
    public double[] GainsDb
    {
        get;
        init => field = Array.ConvertAll(value, gain => Require.InRange(gain, -MaxGainDb, MaxGainDb, "A gain in dB", "gainsDb"));
    } = [];

    public bool HasGains => GainsDb.Any(gain => gain != 0);

    /// <summary>Whether they make any difference to some branches.</summary>
    public bool Matter(int branches) =>
        Transmitters > 1 || HasGains || Matrix is { IsIdentity: false } || (Case != AntennaCase.Low && branches > 1);

    /// <summary>The ratio of a branch's gain to the channel's, in amplitude.</summary>
    public double Amplitude(int branch) => HasGains ? Portable.FromDecibels(GainsDb[branch] / 2) : 1;

    public double TransmitCorrelation(int i, int j) => InCase(CaseCorrelations().Transmit, i - j, Transmitters);

    /// <summary>The correlation of two of some branches, where they have neither a matrix nor a case of their own.</summary>
    public double ReceiveCorrelation(int i, int j, int branches, double ofAnyPair) =>
        Matrix?[i, j] ?? (Case == AntennaCase.Low && i != j ? ofAnyPair : InCase(CaseCorrelations().Receive, i - j, branches));

    public bool Equals(AntennaArrays? other) =>
        other is not null && (Transmitters, Case, Matrix) == (other.Transmitters, other.Case, other.Matrix)
            && GainsDb.SequenceEqual(other.GainsDb);

    public override int GetHashCode() => HashCode.Combine(Transmitters, Case);

    public IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        if (Transmitters > 1)
        {
            yield return (WidebandSettings.TransmitAntennas, Transmitters);
        }

        if (Case != AntennaCase.Low)
        {
            yield return (WidebandSettings.AntennaCase, Case.Word());
        }

        if (Matrix is not null)
        {
            yield return (WidebandSettings.BranchMatrix, Matrix.Entries);
        }

        if (HasGains)
        {
            yield return (WidebandSettings.BranchGainsDb, GainsDb);
        }
    }

    /// <summary>The correlation of two antennas some places apart, where the two at the ends of the array have c.</summary>
    private static double InCase(double c, int apart, int antennas)
    {
        if (apart == 0 || c == 0)
        {
            return apart == 0 ? 1 : 0;
        }

        double share = (double)apart / (antennas - 1);
        return Portable.Exp(share * share * Portable.Log(c));
    }

    /// <summary>From TS 38.101-4, annex B.2.3.</summary>
    private (double Transmit, double Receive) CaseCorrelations() => Case switch
    {
        AntennaCase.Medium => (0.3, 0.9),
        AntennaCase.MediumA => (0.3, 0.3874),
        AntennaCase.High => (0.9, 0.9),
        _ => (0, 0),
    };
}
