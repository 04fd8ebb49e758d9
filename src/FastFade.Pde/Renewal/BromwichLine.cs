using System.Numerics;
using FastFade.Core.Threading;
using MathNet.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>Inverts a Laplace transform at one time, by the trapezoid rule on a line to the right of its singularities.</summary>
/// <remarks>
/// The rule's error is aliasing: it adds the function's damped values at multiples of a spacing from that time. With samples, the
/// line closes into a circle. Terms that decay too slowly are tapered by a window, which smooths the function.
/// </remarks>
/// <param name="Abscissa">The real part of the line.</param>
/// <param name="Spacing">The aliasing period. With samples it is a whole number of sample periods.</param>
/// <param name="LogScale">About the logarithm of the largest term.</param>
internal sealed record BromwichLine(double Abscissa, double Spacing, double LogScale)
{
    /// <summary>The terms of the first window. Each later one has a third more.</summary>
    private const int FirstTerms = 9;

    /// <summary>Only a kink of the function very near the time needs more terms. The error then reports the rest.</summary>
    private const int MaxTerms = 3000;

    /// <summary>The terms have died away where this many in a row are negligible.</summary>
    private const int QuietTerms = 3;

    /// <summary>Near a kink the sums converge only algebraically, so the error is this many times the last change.</summary>
    private const double SlowConvergence = 3;

    /// <summary>
    /// Quadrature errors leave small kinks in the function, which more terms only resolve more sharply. So the sum ends once this
    /// many windows have not halved its error, if that is relatively below both SettledShare and SettledTolerances tolerances.
    /// </summary>
    private const int StalledWindows = 2;
    private const double SettledShare = 0.003, SettledTolerances = 100;

    /// <summary>If the whole circle has at most this many times the terms so far, a stalled sum goes on to its end.</summary>
    private const double NearlyAll = 8;

    /// <summary>A window whose ends were farther than this from 1 and 0 would be no smoother than a linear taper.</summary>
    private const double RoughestWindow = 0.01;

    /// <summary>The function's value over e^LogScale, and the error of that.</summary>
    /// <param name="logTransform">The logarithm of its transform.</param>
    /// <param name="time">The time.</param>
    /// <param name="period">Δt, or 0 in continuous time.</param>
    /// <param name="tolerance">The relative error to reach.</param>
    /// <param name="threads">The threads that may share the terms.</param>
    /// <param name="cancellation">Stops the work.</param>
    public (double Value, double Error) Invert(
        Func<Complex, Complex> logTransform,
        double time,
        double period,
        double tolerance,
        int threads,
        CancellationToken cancellation)
    {
        double samples = period > 0 ? Math.Round(Spacing / period) : double.PositiveInfinity;
        double all = Math.Floor(samples / 2) + 1;
        List<Complex> terms = [];
        List<double> errors = [];
        double before = double.NaN;
        for (int count = FirstTerms; ; count += count / 3)
        {
            var added = new Complex[(int)Math.Min(count, all) - terms.Count];
            void Evaluate(int worker, long job)
            {
                long index = terms.Count + job;
                Complex s = new(Abscissa, Math.Tau * index / Spacing);

                // Each term stands for its mirror image too, unless it is its own.
                double multiplicity = index == 0 || 2 * index == samples ? 1 : 2;
                added[job] = multiplicity / Spacing * ComplexMath.Exp(logTransform(s) + (s * time) - LogScale);
            }

            Workers.ForEach(added.Length, threads, Evaluate, cancellation);
            terms.AddRange(added);

            double plain = terms.Sum(term => term.Real);
            double last = terms.TakeLast(QuietTerms).Sum(term => term.Magnitude);
            if (terms.Count == all || last <= tolerance * Math.Abs(plain) / count)
            {
                return (plain, terms.Count == all ? 0 : last);
            }

            // The window's ends must be within the sum's tolerance of 1 and 0, relative to the first term.
            double share = tolerance * Math.Abs(before) / terms[0].Magnitude;
            double windowed = Windowed(terms, share > 0 ? share : tolerance);
            double error = SlowConvergence * Math.Abs(windowed - before);
            if (error <= tolerance * Math.Abs(windowed) || count >= MaxTerms || double.IsNaN(windowed))
            {
                return (windowed, error);
            }

            errors.Add(double.IsNaN(error) ? double.PositiveInfinity : error);
            double recent = errors.TakeLast(StalledWindows).Max();
            bool hasStalled = errors.Count > StalledWindows && error > errors[^(StalledWindows + 1)] / 2;
            double settled = Math.Min(SettledShare, SettledTolerances * tolerance) * Math.Abs(windowed);
            if (hasStalled && recent < settled && all > NearlyAll * count)
            {
                return (windowed, recent);
            }

            before = windowed;
        }
    }

    /// <summary>The window is an error function that comes within some share of 1 at its start, and of 0 at its end.</summary>
    private static double Windowed(List<Complex> terms, double share)
    {
        double exponent = -Math.Log(Math.Clamp(share, MathNet.Numerics.Precision.DoublePrecision, RoughestWindow));
        double Window(int index) => SpecialFunctions.Erfc(2 * Math.Sqrt(exponent) * (((double)index / terms.Count) - 0.5)) / 2;
        return terms.Select((term, index) => term.Real * Window(index)).Sum();
    }
}
