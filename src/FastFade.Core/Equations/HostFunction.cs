using System.Runtime.CompilerServices;
using FastFade.Core.Checks;

namespace FastFade.Core.Equations;

/// <summary>A host's function under its name, so that a fault in it is reported as that function's.</summary>
internal sealed class HostFunction(BlockFunction function, string name, int dimensions)
{
    /// <summary>A block's paths are a multiple of this, as <see cref="BlockFunction"/> promises.</summary>
    public const int PathMultiple = 8;

    /// <summary>Calls it with no look at its values, for a hot loop that checks what follows from them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Call(double time, ReadOnlySpan<double> state, Span<double> values)
    {
        try
        {
            function(time, state, values);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            throw new ArgumentException(
                $"The equation's {name} threw {fault.GetType().Name} at t = {Require.Show(time, 6)}: {fault.Message}", fault);
        }
    }

    /// <summary>Calls it, and refuses any value that is not a finite number.</summary>
    public void CallChecked(double time, ReadOnlySpan<double> state, Span<double> values)
    {
        // No arithmetic gives this NaN, so it tells a value that was never written.
        const long Unwritten = 0x7FF8_0000_FADE_FADE;
        values.Fill(BitConverter.Int64BitsToDouble(Unwritten));
        Call(time, state, values);
        for (int at = 0; at < values.Length; at++)
        {
            if (BitConverter.DoubleToInt64Bits(values[at]) == Unwritten)
            {
                throw new ArgumentException(
                    $"The equation's {name} wrote nothing to entry {at} of its {values.Length} values. It must set each one, "
                    + "and cannot add to what was there.");
            }

            if (!double.IsFinite(values[at]))
            {
                string advice = double.IsNaN(values[at])
                    ? "If the state must keep to a range, give the problem its Least and Most."
                    : "It must be finite on a bound too. If the state has run away, take more substeps.";
                throw new ArgumentException(
                    $"The equation's {name} returned {Require.Show(values[at])} {Place(time, state, at)}. {advice}");
            }
        }
    }

    /// <summary>Calls it on some points of a line, however many.</summary>
    public double[] OnLine(double time, ReadOnlySpan<double> points)
    {
        double[] padded = new double[(points.Length + PathMultiple - 1) / PathMultiple * PathMultiple];
        Array.Fill(padded, points[^1]);
        points.CopyTo(padded);
        double[] values = new double[padded.Length];
        CallChecked(time, padded, values);
        return values[..points.Length];
    }

    /// <summary>The time and one path's state, for a message.</summary>
    private string Place(double time, ReadOnlySpan<double> state, int entry)
    {
        int paths = state.Length / dimensions;
        string[] point = new string[dimensions];
        for (int coordinate = 0; coordinate < dimensions; coordinate++)
        {
            point[coordinate] = Require.Show(state[(coordinate * paths) + (entry % paths)], 6);
        }

        return $"at t = {Require.Show(time, 6)}, for ({string.Join(", ", point)})";
    }
}
