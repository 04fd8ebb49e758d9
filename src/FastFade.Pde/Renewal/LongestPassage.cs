using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace FastFade.Pde.Renewal;

/// <summary>The time at which a run of r faded samples is first complete.</summary>
/// <remarks>
/// Every such run comes at or after the first one. With A one step that stays in the disc, and g the transform of the first, that
/// reads g·(Δt·(1 + A + … + A^(r−1)) + R·A^(r−1)) = a·A^(r−1). No term is subtracted, so a rare run keeps its digits.
/// </remarks>
internal sealed class LongestPassage : IPassageTransform
{
    /// <summary>A mode is dropped if its chance of lasting the run is below e^−40 of the first's: less than rounding.</summary>
    private const double NegligibleLogRatio = 40;

    private readonly DiscReturns returns;
    private readonly RunModes modes;
    private readonly LagSeries steps;
    private readonly LagSeries? arrivals;

    public LongestPassage(DiscReturns returns, Backend backend)
    {
        this.returns = returns;
        modes = new(returns.Returns.First, returns.Size, backend);
        steps = returns.Returns.Select(modes.Change.OfMatrix);
        arrivals = returns.Arrivals?.Select(modes.Change.OfVector);
    }

    public Complex LogAt(Complex s, double earliest)
    {
        double period = returns.Period;
        double later = Math.Round(earliest / period);
        double[] logs = Array.ConvertAll(modes.Survivals, Math.Log);
        if (later > 0 && double.IsNegativeInfinity(logs[0]))
        {
            return double.NegativeInfinity;
        }

        double LogSurvival(int mode) => later > 0 ? later * logs[mode] : 0;
        int count = Enumerable.Range(0, logs.Length).Count(mode => LogSurvival(mode) > LogSurvival(0) - NegligibleLogRatio);
        Complex logOfFirst = LogSurvival(0) - (s * earliest);
        Complex[] kept = [.. Enumerable.Range(0, count).Select(mode => ComplexMath.Exp(LogSurvival(mode) - (s * earliest)))];
        Complex[] comingBack = steps.Transform(s, count * returns.Size);
        var equations =
            DenseMatrix.Create(count, count, (row, column) => comingBack[(row * returns.Size) + column] * kept[column]);
        for (int mode = 0; mode < count; mode++)
        {
            Complex logOfStep = logs[mode] - (s * period);
            equations[mode, mode] += period * (ComplexMath.Exp(logOfStep) == 0
                ? 1
                : ComplexMath.ExpM1((later + 1) * logOfStep) / ComplexMath.ExpM1(logOfStep));
        }

        var solution = equations.LU().Solve(DenseVector.Create(count, mode => modes.OfOne[mode]));
        Complex[] arriving = arrivals?.Transform(s, count)
            ?? Array.ConvertAll(modes.OfOne, weight => weight * returns.Outage * LagRule.OfOne(s, period));
        Complex sum = 0;
        for (int mode = 0; mode < count; mode++)
        {
            sum += arriving[mode] * Math.Exp(LogSurvival(mode) - LogSurvival(0)) * solution[mode];
        }

        return logOfFirst + Complex.Log(sum);
    }
}
