using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Core.Wideband;

/// <summary>When and where the tries of each message are sent. Try j of message n is at n·Δt + j·gap, on hop nK + j.</summary>
/// <remarks>The tries of a window are numbered through, as nK + j. The hops are taken round in turn.</remarks>
internal sealed record Tries
{
    public static Tries One { get; } = new();

    /// <summary>K.</summary>
    public int Count { get; private init; } = 1;

    public double Gap { get; private init; }

    public Harq Harq { get; private init; }

    public int Hops { get; private init; } = 1;

    /// <summary>Null where the hops are independent flat channels.</summary>
    public double? HopMhz { get; private init; }

    /// <summary>The messages after which the pattern of hops repeats.</summary>
    public int Cycle => Enumerable.Range(1, Hops).First(messages => messages * Count % Hops == 0);

    public Tries Repeated(int repetitions, double gap, Harq harq)
    {
        WidebandSettings.Repetitions.Check(repetitions, nameof(repetitions));
        WidebandSettings.RepetitionGap.Check(gap);
        Require.Defined(harq);
        return repetitions > 1
            ? this with { Count = repetitions, Gap = gap, Harq = harq }
            : this with { Count = 1, Gap = 0, Harq = default };
    }

    public Tries Hopping(int hops, double? hopMhz)
    {
        WidebandSettings.Hops.Check(hops, nameof(hops));
        double? spacing = hopMhz is { } given ? WidebandSettings.HopMhz.Check(given) : null;
        return this with { Hops = hops, HopMhz = hops > 1 ? spacing : null };
    }

    /// <summary>The time of one of a window's tries, in sample periods.</summary>
    public double PlaceOf(long index, double period) => (index / Count) + (index % Count * (Gap / period));

    /// <summary>Refuses tries that reach into the next message.</summary>
    public void RequireWithin(double period)
    {
        // A last try that falls on the next message's first, but for rounding, is refused too.
        const double Rounding = 1e-12;
        double span = (Count - 1) * Gap;
        if (span >= period * (1 - Rounding))
        {
            throw WidebandSettings.RepetitionGap.Refusal(
                $"{Count} tries outlast their message's period: the last comes {Require.Show(span)} after the first, and the "
                + $"sample period is {Require.Show(period)}. Give a gap below {Require.Show(period / (Count - 1), 6)}.");
        }
    }

    public IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        if (Count > 1)
        {
            yield return (WidebandSettings.Repetitions, Count);
            yield return (WidebandSettings.RepetitionGap, Gap);
            yield return (WidebandSettings.Harq, Harq.Word());
        }

        if (Hops > 1)
        {
            yield return (WidebandSettings.Hops, Hops);
        }

        if (HopMhz is { } spacing)
        {
            yield return (WidebandSettings.HopMhz, spacing);
        }
    }
}
