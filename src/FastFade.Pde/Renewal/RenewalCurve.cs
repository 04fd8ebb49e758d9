using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Core.Threading;

namespace FastFade.Pde.Renewal;

/// <summary>The whole distribution of a fade time, from some dozens of solves of the renewal equation.</summary>
internal sealed class RenewalCurve : IFadeCurve
{
    /// <summary>About how many fade times a curve solves for.</summary>
    public const int UsualSolves = 70;

    /// <summary>The most rows to choose, besides 0. Rounding their spacing leaves at least 2/5 as many.</summary>
    public const int MaxRows = 500;

    /// <summary>Chosen rows end where the probability falls to this share of P(Z &gt; 0).</summary>
    private const double MinShown = 1e-15;

    /// <summary>The nodes must be this many times as accurate as what is interpolated from them.</summary>
    private const double NodeSurplus = 6;

    /// <summary>Grid points in continuous time, per standard deviation of Z or, if fades are rare, per fade length.</summary>
    private const double PlacesPerScale = 200;

    /// <summary>A finer grid would be lost in the rounding of a fade time.</summary>
    private const double MaxPlaces = 1e15;

    /// <summary>The moments of the longest fade are sums over at most this many grid points.</summary>
    private const int MaxTerms = 100_000;

    private readonly FadeProblem problem;
    private readonly RenewalSettings settings;
    private readonly TailInterpolant tail;
    private readonly Dictionary<double, Estimate> atRows = [];

    /// <summary>The time between two grid points of the interpolant.</summary>
    private readonly double spacing;

    /// <param name="problem">As for a <see cref="RenewalSolver"/>.</param>
    /// <param name="evenRows">The fade times of the rows, equally spaced. Null to choose them here.</param>
    /// <param name="whole">The settings of the curve.</param>
    /// <param name="meter">Is told of the progress.</param>
    public RenewalCurve(FadeProblem problem, IReadOnlyList<double>? evenRows, RenewalSettings whole, ProgressMeter meter)
    {
        this.problem = problem;
        settings = OfNodes(whole);
        ProgressMeter quiet = new(null, meter.Cancellation);
        if (settings.Quantity == FadeQuantity.Total)
        {
            (Mean, Variance) = new RenewalSolver(problem, [], settings).Moments(quiet);
            Mean = settings.Scheme == Scheme.Exact ? MeanFadeTime.Of(problem, meter.Cancellation) : Mean;
        }

        long? places = problem.Steps ?? evenRows?.Count;
        spacing = problem.Horizon / places ?? ContinuousSpacing();
        double TimeAt(long place) => evenRows?[(int)place] ?? RoundTime(place);
        long count = places ?? (long)Math.Ceiling(problem.Horizon / spacing);
        RenewalSolver solver = new(problem, [spacing, problem.Horizon - (problem.Horizon / Math.Min(count, MaxRows))], settings);
        int solves = 0;
        Estimate Solve(long place)
        {
            meter.Report(1 - Math.Exp(-2.0 * solves++ / UsualSolves));
            return solver.Exceeding(TimeAt(place), quiet);
        }

        tail = new(count, Solve, whole.Target);
        long[] shown = evenRows is null ? ChoosePlaces() : [.. Enumerable.Range(0, evenRows.Count).Select(place => (long)place)];
        Rows = evenRows ?? Array.ConvertAll(shown, TimeAt);
        Estimate before = Estimate.Certain(1);
        foreach (var (place, time) in shown.Zip(Rows))
        {
            // Where the curve is flat, its errors could make it rise.
            before = atRows[time] = tail.At(place).NotAbove(before);
        }

        if (settings.Quantity == FadeQuantity.Longest)
        {
            (Mean, Variance) = SumOverPlaces();
        }
    }

    public IReadOnlyList<double> Rows { get; }

    public Estimate Mean { get; }

    public Estimate Variance { get; }

    /// <summary>The settings of each solve, from those of the curve.</summary>
    public static RenewalSettings OfNodes(RenewalSettings whole) => whole with { Target = whole.Target / NodeSurplus };

    /// <summary>In continuous time, a fade time that is no row takes a solve of its own.</summary>
    public Estimate Exceeding(double fadeTime)
    {
        if (atRows.TryGetValue(fadeTime, out Estimate row))
        {
            return row;
        }

        if (problem.Steps is null)
        {
            return new RenewalSolver(problem, [fadeTime], settings).Exceeding(fadeTime, ProgressMeter.None);
        }

        return problem.CanExceed(fadeTime) ? tail.At(problem.SamplesToExceed(fadeTime) - 1) : Estimate.Certain(0);
    }

    /// <summary>Rounds up to 1, 2 or 5 times a power of ten.</summary>
    private static double RoundUp(double min)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(min)));
        return decade * ((double[])[1, 2, 5, 10]).First(digit => digit * decade >= min);
    }

    private double RoundTime(long place) => problem.Steps is null
        ? Require.Rounded(place * spacing, 15)
        : problem.Window.TimeOfSlots(place);

    private double ContinuousSpacing()
    {
        double scale = Mean.Value > 0 ? Math.Max(Math.Sqrt(Variance.Value), Variance.Value / Mean.Value) : problem.Horizon;
        return RoundUp(Math.Max(scale / PlacesPerScale, problem.Horizon / MaxPlaces));
    }

    /// <summary>The grid points to show: 0, and a round spacing across the range in which the curve falls.</summary>
    private long[] ChoosePlaces()
    {
        double min = MinShown * tail.At(0).Value;
        long step = Math.Max(1, (tail.Last - tail.First) / MaxRows);
        long end = tail.First;
        while (end + step <= tail.Last && tail.At(end).Value >= min)
        {
            end += step;
        }

        long stride = (long)RoundUp(Math.Max(1, (end - tail.First) / (MaxRows - 2.0)));
        long first = (tail.First + stride - 1) / stride;
        int rows = (int)Math.Max(0, (end / stride) - first + 1);
        return [.. Enumerable.Range(0, rows).Select(row => (first + row) * stride).Prepend(0).Distinct()];
    }

    /// <summary>E[n] = Σ P(n &gt; j) and E[n²] = Σ (2j + 1)·P(n &gt; j), with n counted from where the curve leaves 1.</summary>
    private (Estimate Mean, Estimate Variance) SumOverPlaces()
    {
        long stride = 1 + ((tail.Last - tail.First) / MaxTerms);
        double mean = 0, meanError = stride - 1, squares = 0, squaresError = 0;
        for (long j = 0; tail.First + j <= tail.Last; j += stride)
        {
            Estimate term = tail.At(tail.First + j);
            mean += stride * term.Value;
            meanError += stride * term.Error;
            squares += stride * ((2 * j) + stride) * term.Value;
            squaresError += stride * ((2 * j) + stride) * term.Error;
        }

        // Before the first place the curve lies within this of 1.
        double shortfall = tail.First > 0 ? tail.At(tail.First - 1).Error : 0;
        double span = tail.First + mean;
        double varianceError = squaresError + (2 * mean * meanError) + (shortfall * span * span);
        return (
            Estimate.Within(spacing * span, spacing * (meanError + (shortfall * tail.First)), problem.Horizon),
            Estimate.Within(
                spacing * spacing * (squares - (mean * mean)), spacing * spacing * varianceError, Math.Pow(problem.Horizon, 2)));
    }
}
