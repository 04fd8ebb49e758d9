using FastFade.Core.Laws;
using FastFade.Core.Special;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.RareEvents.Comparison;

/// <summary>
/// Shifts each noise by a straight line in its own component, or in the envelope, until the path has reached the event.
/// The constant moves the long-run mean. The slope changes the reversion rate, which alone can help a zero-mean channel.
/// Over a step of finite length a faster reversion also narrows the noise, so each line has a change of variance too.
/// </summary>
internal sealed record LinearTilt(RareEvent Rare, LinearTilt.Line First, LinearTilt.Line Second, EntryTilt? Entry) : IControl
{
    /// <summary>A tuned tilt may ask for no variance at all, whose weights would be infinite.</summary>
    private const double MinVariance = 0.05;

    /// <summary>
    /// The Gaussian process that weighting by e^(−λ∫R dt) gives: k′² = k² + 2λβ² and θ′ = θk²/k′².
    /// <paramref name="pull"/> is √(2λ) times the larger β, a rate.
    /// </summary>
    public static LinearTilt Pulling(RareEvent rare, double pull)
    {
        Component i = rare.Problem.Channel.Markov.Parts[0];
        Component q = rare.Problem.Channel.Markov.Parts[^1];
        double widest = Math.Max(i.Volatility, q.Volatility);
        double period = rare.Problem.SamplePeriod;
        Component Pulled(Component part)
        {
            double rate = double.Hypot(part.ReversionRate, pull * part.Volatility / widest);
            return rate == 0 ? part : new(rate, part.Mean * Math.Pow(part.ReversionRate / rate, 2), part.Volatility);
        }

        Line Shift(Component part, LinearStep response)
        {
            LinearStep own = part.Transition(period);
            LinearStep pulled = Pulled(part).Transition(period);
            return response.Deviation == 0
                ? default
                : new(
                    (pulled.Offset - own.Offset) / response.Deviation,
                    (pulled.Decay - own.Decay) / response.Deviation,
                    Elementary.ExpM1((part.ReversionRate - Pulled(part).ReversionRate) * period));
        }

        (double, double) Start(Component part) => part.Volatility == 0
            ? (0, 1)
            : ((Pulled(part).Mean - part.Mean) / Math.Sqrt(part.StationaryVariance),
                Math.Sqrt(part.ReversionRate / Pulled(part).ReversionRate));
        EntryTilt? entry = rare.Problem.Start.IsStationary ? new(Start(i), Start(q)) : null;
        var (stepI, stepQ) = rare.Stepper.Response;
        Component radial = new(i.ReversionRate, double.Hypot(i.Mean, q.Mean), widest);
        return rare.Stepper.HasComponents
            ? new(rare, Shift(i, stepI), Shift(q, stepQ), entry)
            : new(rare, Shift(radial, stepI), new(0, 0, Shift(radial, stepQ).VarianceChange), entry);
    }

    public void Steer(WeightedPaths weighted, int sample)
    {
        weighted.Adjustment.MinVariance = MinVariance;
        weighted.Block.Backend.Run(new Kernel(this, weighted));
    }

    internal readonly record struct Line(double Constant, double Slope, double VarianceChange);

    private readonly struct Kernel(LinearTilt tilt, WeightedPaths weighted) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            PathBlock block = weighted.Block;
            int count = block.Count;
            Span<V> first = block.State[0].As<V>(count);
            Span<V> second = block.State[1].As<V>(count);
            Span<V> faded = block.Faded.As<V>(count);
            Span<V> shift1 = weighted.Adjustment.FirstShift.As<V>(count);
            Span<V> shift2 = weighted.Adjustment.SecondShift.As<V>(count);
            Span<V> change1 = weighted.Adjustment.FirstVarianceChange.As<V>(count);
            Span<V> change2 = weighted.Adjustment.SecondVarianceChange.As<V>(count);
            Line one = tilt.First;
            Line two = tilt.Second;
            bool hasComponents = tilt.Rare.Stepper.HasComponents;
            V goal = tilt.Rare.Count;
            for (int n = 0; n < first.Length; n++)
            {
                V isShort = V.Less(faded[n], goal);
                shift1[n] = isShort & V.Fma(one.Slope, hasComponents ? first[n] : V.Sqrt(first[n]), one.Constant);
                shift2[n] = isShort & V.Fma(two.Slope, second[n], two.Constant);
                change1[n] = isShort & one.VarianceChange;
                change2[n] = isShort & two.VarianceChange;
            }
        }
    }
}
