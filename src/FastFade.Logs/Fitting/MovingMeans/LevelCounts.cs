using FastFade.Core.Channels;
using FastFade.Core.Special;
using FastFade.Logs.Fitting.Links;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>The law of a log's levels in dB, in the whole log and in each half-sample.</summary>
internal sealed class LevelCounts
{
    private readonly LoggedLevels log;
    private readonly int lowest;
    private readonly Lazy<double[]>[] byHalf;

    public LevelCounts(LoggedLevels log)
    {
        this.log = log;
        lowest = log.Codes.Min();
        int range = log.Codes.Max() - lowest + 1;
        double[][] byStretch = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[range])];
        for (int slot = 0; slot < log.Codes.Length; slot++)
        {
            byStretch[Halves.StretchOf(slot, log.Codes.Length)][log.Codes[slot] - lowest]++;
        }

        byHalf = [.. Enumerable.Range(0, Halves.Stretches).Select(half => new Lazy<double[]>(() => Halves.Sum(byStretch, half)))];
    }

    /// <summary>The level that a share lies below. A rounded level stands for any within half a step.</summary>
    public double Quantile(int half, double share)
    {
        double[] counts = byHalf[half].Value;
        double left = share * counts.Sum();
        int place = Array.FindIndex(counts, count => count > 0 && (left -= count) <= 0);
        return log.DecibelsOf(lowest + place) + (log.StepDb * (0.5 + (left / counts[place])));
    }

    /// <summary>The mean, the variance without that of the rounding, and the third central moment.</summary>
    public (double Mean, double Variance, double Third) Cumulants(int half)
    {
        double[] counts = byHalf[half].Value;
        double MeanOf(Func<double, double> function) =>
            counts.Select((count, place) => count * function(log.DecibelsOf(lowest + place))).Sum() / counts.Sum();
        double mean = MeanOf(level => level);
        double variance = MeanOf(level => Math.Pow(level - mean, 2));
        return (mean, Math.Max(variance / 2, variance - (log.StepDb * log.StepDb / 12)), MeanOf(
            level => Math.Pow(level - mean, 3)));
    }

    /// <summary>The normal score of each code, by its middle rank.</summary>
    public Func<short, double> Scores()
    {
        double[] counts = byHalf[Halves.Whole].Value;
        double below = 0;
        double ScoreOf(double count) =>
            count > 0 ? GammaLaw.NormalQuantile(((below += count) - (count / 2)) / log.Codes.Length) : 0;
        double[] scores = Array.ConvertAll(counts, ScoreOf);
        return code => scores[code - lowest];
    }
}
