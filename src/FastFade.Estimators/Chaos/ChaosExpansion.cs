using System.Runtime.InteropServices;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;

namespace FastFade;

/// <summary>
/// I and Q as sums of sine modes with independent standard normal coefficients (Delgado-Vences, 2026). The sum is cut off,
/// so its paths are smoother than the channel's, and slightly less spread.
/// </summary>
public sealed class ChaosExpansion
{
    /// <summary>The table then takes 320 MB.</summary>
    private const int MaxEntries = 20_000_000;

    /// <summary>The variance that is cut off falls as 1 over the modes. These leave some tenths of a per cent.</summary>
    internal const int DefaultModes = 256;

    /// <summary>Each thread holds two normals for each mode and lane.</summary>
    internal const int MaxModes = 100_000;

    private readonly FadeProblem problem;
    private readonly GaussianPair pair;

    /// <summary>For each sample: the means of I and Q, then each mode's propagators.</summary>
    private readonly (double I, double Q)[] table;

    /// <summary>Tabulates the propagators at a problem's samples.</summary>
    /// <param name="problem">A problem with a number of steps, and a channel with I and Q.</param>
    /// <param name="modes">The sine modes to keep. Their number times the steps may be up to 2e7.</param>
    public ChaosExpansion(FadeProblem problem, int modes)
        : this(
            problem ?? throw new ArgumentNullException(nameof(problem)),
            problem.Channel.RequirePair(nameof(problem)),
            modes)
    {
    }

    internal ChaosExpansion(FadeProblem problem, GaussianPair pair, int modes)
    {
        this.problem = problem;
        this.pair = pair;
        Modes = (int)Require.Count(
            modes, 1, Math.Min(MaxModes, MaxEntries / problem.Samples), "At this number of steps, the number of modes");
        table = new (double, double)[problem.Samples * (Modes + 2)];
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            double time = sample * problem.SamplePeriod;
            var (i, q) = pair.ComponentsAt(time, problem.Start);
            table[sample * (Modes + 2)] = (i.Offset, q.Offset);
            for (int mode = 0; mode <= Modes; mode++)
            {
                table[(sample * (Modes + 2)) + 1 + mode] = Propagators(mode, time);
            }
        }
    }

    /// <summary>The sine modes that are kept.</summary>
    public int Modes { get; }

    /// <summary>The share of the last sample's variance that the cut-off loses.</summary>
    internal double LostShare
    {
        get
        {
            var (i, q) = pair.ComponentsAt((problem.Samples - 1) * problem.SamplePeriod, problem.Start);
            double kept = table[^(Modes + 1)..].Sum(mode => (mode.I * mode.I) + (mode.Q * mode.Q));
            return kept > 0 ? 1 - (kept / (i.Variance + q.Variance)) : 0;
        }
    }

    /// <summary>What one mode's coefficients are multiplied by at a time. Mode 0 is that of a stationary start.</summary>
    public (double InPhase, double Quadrature) Propagators(int mode, double time)
    {
        Require.Count(mode, 0, int.MaxValue, "The mode");
        Require.InRange(time, 0, problem.Horizon, "The time");
        double frequency = mode * Math.PI / problem.Horizon;
        var (sin, cos) = Math.SinCos(frequency * time);
        double Of(Component part)
        {
            double k = part.ReversionRate;
            double decay = Math.Exp(-k * time);
            if (mode > 0)
            {
                return part.Volatility * Math.Sqrt(2 / problem.Horizon) * ((k * sin) + (frequency * (decay - cos)))
                    / ((k * k) + (frequency * frequency));
            }

            return problem.Start.IsStationary ? Math.Sqrt(part.StationaryVariance) * decay : 0;
        }

        return (Of(pair.InPhase), Of(pair.Quadrature));
    }

    /// <summary>Writes one path at the N samples, and allocates nothing.</summary>
    /// <param name="normals">For each mode from 0 to <see cref="Modes"/>, the coefficient of I and then that of Q.</param>
    /// <param name="inPhase">Receives I.</param>
    /// <param name="quadrature">Receives Q.</param>
    public void CopyPathTo(ReadOnlySpan<double> normals, Span<double> inPhase, Span<double> quadrature)
    {
        Require.Count(normals.Length, 2 * (Modes + 1), 2 * (Modes + 1), "The number of normals", nameof(normals));
        Require.Count(inPhase.Length, problem.Samples, int.MaxValue, "The destination's length", nameof(inPhase));
        Require.Count(quadrature.Length, problem.Samples, int.MaxValue, "The destination's length", nameof(quadrature));
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            var (i, q) = At(sample, MemoryMarshal.Cast<double, ScalarLane>(normals));
            inPhase[sample] = i.Value;
            quadrature[sample] = q.Value;
        }
    }

    /// <summary>(I, Q) at a sample, with one path in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (V I, V Q) At<V>(int sample, ReadOnlySpan<V> normals)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<(double I, double Q)> row = table.AsSpan(sample * (Modes + 2), Modes + 2);
        V i = row[0].I;
        V q = row[0].Q;
        for (int mode = 1; mode < row.Length; mode++)
        {
            i = V.Fma(row[mode].I, normals[(2 * mode) - 2], i);
            q = V.Fma(row[mode].Q, normals[(2 * mode) - 1], q);
        }

        return (i, q);
    }
}
