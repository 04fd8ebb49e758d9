namespace FastFade;

/// <summary>Fits an <see cref="EntryTilt"/> to the stationary law times v, by matching moments on a lattice.</summary>
internal static class EntryFit
{
    /// <summary>The fit is widened by this, as too narrow a law costs more than too wide a one.</summary>
    private const double Widening = 1.1;

    public static EntryTilt? To(Guide guide, RareEvent rare)
    {
        FadeProblem problem = rare.Problem;
        if (!problem.Start.IsStationary)
        {
            return null;
        }

        // A small disc is a spike that no lattice would find, so it gets a law of its own.
        bool isSmall = rare.HasSmallDisc;
        double LogValue(double i, double q)
        {
            bool isFaded = isSmall ? rare.Count == rare.Samples : (i * i) + (q * q) < problem.PowerThreshold;
            return guide.LogValue(i, q, rare.Count - (isFaded ? 1 : 0), rare.Samples - 1);
        }

        var (first, second) = problem.Channel is IqChannel iq
            ? iq.ComponentsAt(0, Start.Stationary)
            : (problem.Channel.PowerProcess!.Entry(problem.Start), problem.Channel.PowerProcess.Entry(problem.Start));
        var aim = Aim.At(problem.PowerThreshold, rare.Shape, first, second);
        EntryTilt broad =
            problem.Channel.PowerProcess is null ? OfComponents(first, second, LogValue) : OfPower(problem, LogValue);
        return isSmall ? broad with { Aimed = new(aim.First, aim.Second) } : broad;
    }

    /// <summary>The power has a gamma law, and its tilt has the same shape at another mean.</summary>
    private static EntryTilt OfPower(FadeProblem problem, Func<double, double, double> logValue)
    {
        const int Points = 2000;
        double m = problem.Channel.PowerProcess!.M, mean = problem.Channel.MeanPower, reach = 8 / Math.Sqrt(m);
        double least = Math.Min(0, Math.Log(problem.PowerThreshold / mean)) - reach;
        var (ratio, _) = Moments(Enumerable.Range(0, Points)
            .Select(n => Math.Exp(least + ((reach - least) * n / Points)))
            .Select(ratio => (ratio, (m * (Math.Log(ratio) - ratio)) + logValue(Math.Sqrt(ratio * mean), 0))));
        double deviation = Math.Sqrt(ratio) * Math.Pow(Widening, 1 / Math.Max(1, m));
        return new((0, deviation), (0, deviation));
    }

    /// <summary>Each round lays the lattice over the last fit, so it closes in on a narrow peak from far away.</summary>
    private static EntryTilt OfComponents(LinearStep i, LinearStep q, Func<double, double, double> logValue)
    {
        const int Half = 16, Rounds = 14;
        static (double Mean, double Deviation) Wide(LinearStep law) =>
            law.Deviation > 0 ? (-law.Offset / law.Deviation, 1.5 + (Math.Abs(law.Offset) / law.Deviation / 3)) : (0, 1);
        static double Node((double Mean, double Deviation) fit, int n) => fit.Mean + (4 * fit.Deviation * n / Half);
        var (first, second) = (Wide(i), Wide(q));
        for (int round = 0; round < Rounds; round++)
        {
            var nodes = (
                from a in Enumerable.Range(-Half, (2 * Half) + 1)
                from b in Enumerable.Range(-Half, (2 * Half) + 1)
                let x = Node(first, a)
                let y = Node(second, b)
                select (
                    x, y, Log: logValue(i.Offset + (i.Deviation * x), q.Offset + (q.Deviation * y)) - (((x * x) + (y * y)) / 2)))
                .ToArray();
            static (double, double) Next((double Mean, double Deviation) old, (double Mean, double Deviation) found) =>
                (found.Mean, Math.Max(old.Deviation / 4, Widening * found.Deviation));
            first = Next(first, Moments(nodes.Select(node => (node.x, node.Log))));
            second = Next(second, Moments(nodes.Select(node => (node.y, node.Log))));
        }

        return new(first, second);
    }

    private static (double Mean, double Deviation) Moments(IEnumerable<(double X, double LogWeight)> points)
    {
        (double X, double LogWeight)[] all = [.. points];
        double top = all.Max(point => point.LogWeight);
        if (top == double.NegativeInfinity)
        {
            return Moments(all.Select(point => (point.X, 0.0)));
        }

        double Sum(Func<double, double> term) => all.Sum(point => term(point.X) * Math.Exp(point.LogWeight - top));
        double total = Sum(_ => 1), mean = Sum(x => x) / total;
        return (mean, Math.Sqrt(Sum(x => (x - mean) * (x - mean)) / total));
    }
}
