using FastFade.Core.Special;

namespace FastFade.Pde.Renewal;

/// <summary>A decreasing probability at very many equally spaced points, interpolated from some dozens of them.</summary>
/// <remarks>
/// Bisection finds where it leaves 1 and where it becomes negligible. Between those, its logarithm is a polynomial on each of a
/// few panels, and a panel is halved until leaving out some of its nodes changes little. Threads can share the result.
/// </remarks>
internal sealed class TailInterpolant
{
    /// <summary>Smaller probabilities are of no practical use, and are reported as 0 with a bound.</summary>
    public const double Min = 1e-30;

    /// <summary>A panel's Chebyshev extreme points. The Lebesgue constant is how much they magnify errors.</summary>
    private const int Nodes = 13;
    private const double LebesgueConstant = 2.6;

    /// <summary>An end of the falling part is placed to this share of that part's length.</summary>
    private const double EndPrecision = 1.0 / 16;

    /// <summary>Where the ends of a bracket differ by more than this factor, its geometric middle is tried.</summary>
    private const double WideRatio = 8;

    /// <summary>Limits the evaluations where noise keeps panels from converging. The errors then report it.</summary>
    private const int MaxValues = 400;

    private readonly Func<long, Estimate> evaluate;
    private readonly double target;
    private readonly SortedList<long, Estimate> known = [];
    private readonly List<Panel> panels = [];

    /// <param name="count">The number of points, which are indexed from 0.</param>
    /// <param name="evaluate">The probability at one point.</param>
    /// <param name="target">The relative error to reach.</param>
    public TailInterpolant(long count, Func<long, Estimate> evaluate, double target)
    {
        this.evaluate = evaluate;
        this.target = target;
        Last = count - 1;
        while (true)
        {
            // The curve leaves 1 between First and falling, and is lost between lastVisible and Last.
            bool isFlatAtFirst = IsNearOne(Value(First));
            First = known.Keys.LastOrDefault(place => isFlatAtFirst && IsNearOne(known[place]));
            long falling = isFlatAtFirst ? known.Keys.FirstOrDefault(place => place > First, Last) : First;
            Last = known.Keys.FirstOrDefault(place => known[place].Value < Min, Last);
            long lastVisible = known.Keys.LastOrDefault(place => place < Last);
            double precision = Math.Max(1, EndPrecision * (lastVisible - falling));
            if (Last - lastVisible > precision)
            {
                Value(Middle(lastVisible, Last));
            }
            else if (falling - First > precision)
            {
                Value(Middle(First, falling));
            }
            else
            {
                break;
            }
        }

        Value(Last);
        Cover(First, Last);
    }

    /// <summary>Up to this place the probability is 1, to within the target.</summary>
    public long First { get; }

    /// <summary>From this place on it is negligible, unless that is the last of all.</summary>
    public long Last { get; }

    public Estimate At(long place)
    {
        if (known.TryGetValue(place, out Estimate found))
        {
            return found;
        }

        if (place < First)
        {
            return Estimate.Within(1, 1 - known[First].Value + known[First].Error, 1);
        }

        if (place > Last)
        {
            double bound = Math.Min(known[Last].Upper, Math.Max(Min, known[Last].Error));
            return new(0, bound, 0, bound);
        }

        Panel panel = panels.First(each => place <= each.Places[^1]);
        double value = Math.Exp(Polynomial(panel.Places, panel.Logs, place));
        return Estimate.Within(value, Math.Min(1, panel.Error * value), 1);
    }

    private static long Middle(long from, long to) =>
        to > WideRatio * (from + 1) ? (long)Math.Sqrt((from + 1.0) * to) : from + ((to - from) / 2);

    /// <summary>Lagrange's form, which is stable on such nodes.</summary>
    private static double Polynomial(long[] places, double[] values, long place) =>
        Lagrange.Through(Array.ConvertAll(places, each => (double)each), values, place);

    private bool IsNearOne(Estimate probability) => probability.Value >= 1 - (target / 2);

    private Estimate Value(long place)
    {
        if (!known.TryGetValue(place, out Estimate probability))
        {
            probability = known[place] = evaluate(place);
        }

        return probability;
    }

    private void Cover(long from, long to)
    {
        if (to - from < 2 * Nodes)
        {
            for (long place = from; place <= to; place++)
            {
                Value(place);
            }

            return;
        }

        Panel? panel = Value(to).Value > 0 ? Fit(from, to) : null;
        if (panel is not null && (panel.IsFine || known.Count > MaxValues))
        {
            panels.Add(panel);
            return;
        }

        long middle = from + ((to - from) / 2);
        Cover(from, middle);
        if (Value(middle).Value > 0)
        {
            Cover(middle, to);
        }
        else
        {
            panels.Add(new([middle, to], [Math.Log(Min), Math.Log(Min)], Error: 1, IsFine: false));
        }
    }

    private Panel Fit(long from, long to)
    {
        long Place(int node) => from + (long)Math.Round((to - from) * Math.Pow(Math.Sin(Math.PI / 2 * node / (Nodes - 1)), 2));
        long[] places = [.. Enumerable.Range(0, Nodes).Select(Place).Distinct()];
        double[] logs = Array.ConvertAll(places, place => Math.Log(Math.Max(Value(place).Value, double.Epsilon)));

        // A node's distance from the polynomial of the others is that polynomial's error, which stands for this one's.
        static T[] Without<T>(T[] all, int node) => [.. all[..node], .. all[(node + 1)..]];
        double Residual(int node) => Math.Abs(logs[node] - Polynomial(Without(places, node), Without(logs, node), places[node]));
        double residual = Enumerable.Range(1, places.Length - 2).Max(Residual);
        double ofNodes = places.Max(place => Math.Min(1, known[place].RelativeError));
        return new(places, logs, residual + (LebesgueConstant * ofNodes), IsFine: residual <= Math.Max(target / 2, ofNodes));
    }

    /// <param name="Places">Its nodes, the first and last of which are its ends.</param>
    /// <param name="Logs">The logarithms there.</param>
    /// <param name="Error">The relative error between them.</param>
    /// <param name="IsFine">Whether halving it would gain nothing that is needed.</param>
    private sealed record Panel(long[] Places, double[] Logs, double Error, bool IsFine);
}
