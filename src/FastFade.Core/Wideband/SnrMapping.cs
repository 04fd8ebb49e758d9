using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>
/// How the powers P of a message's subcarriers make its level: the L for which the mean of φ(S·P/L) is φ(S).
/// </summary>
internal sealed record SnrMapping
{
    /// <param name="kind">The function φ.</param>
    /// <param name="requiredSnrDb">S, the SNR that the message needs on a steady, flat channel.</param>
    /// <param name="eesmBeta">β, which EESM needs and the others do not take.</param>
    public SnrMapping(Mapping kind, double requiredSnrDb, double? eesmBeta)
    {
        Kind = Require.Defined(kind, "mapping");
        RequiredSnrDb = WidebandSettings.RequiredSnrDb.Check(requiredSnrDb);
        string cause = kind == Mapping.Eesm
            ? "It is missing. The mapping eesm needs it: about 1.7 for QPSK, 4 to 6.5 for 16QAM, and 10 to 34 for 64QAM."
            : "It belongs to the mapping eesm. Drop it, or give that mapping.";
        Require.That(eesmBeta.HasValue == (kind == Mapping.Eesm), nameof(eesmBeta), cause);
        EesmBeta = eesmBeta is { } beta ? WidebandSettings.EesmBeta.Check(beta) : null;
    }

    public static SnrMapping Default { get; } = new(Mapping.Capacity, requiredSnrDb: 0, eesmBeta: null);

    public Mapping Kind { get; }

    public double RequiredSnrDb { get; }

    public double? EesmBeta { get; }

    /// <summary>The argument at which φ is compared: S for the capacity, and S/β for EESM.</summary>
    public double Sharpness => Portable.FromDecibels(RequiredSnrDb) / (EesmBeta ?? 1);

    public IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        yield return (WidebandSettings.Mapping, Kind.Word());
        yield return (WidebandSettings.RequiredSnrDb, RequiredSnrDb);
        if (EesmBeta is { } beta)
        {
            yield return (WidebandSettings.EesmBeta, beta);
        }
    }
}
