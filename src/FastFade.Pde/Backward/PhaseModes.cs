namespace FastFade.Pde.Backward;

/// <summary>The Fourier modes of a function of the phase, by frequency, less those that a symmetry rules out.</summary>
internal sealed class PhaseModes
{
    /// <summary>A generator's coefficients hold frequencies up to this, so it couples no modes that lie further apart.</summary>
    public const int Coupling = 2;

    private readonly (int Frequency, bool IsSine)[] modes;

    /// <param name="highest">The highest frequency.</param>
    /// <param name="isEven">Whether functions are the same at φ and −φ.</param>
    /// <param name="hasHalfTurn">Whether they are the same at φ and φ + π.</param>
    public PhaseModes(int highest, bool isEven, bool hasHalfTurn)
    {
        modes =
        [
            .. from frequency in Enumerable.Range(0, highest + 1)
               from isSine in (bool[])[false, true]
               where !(isSine && (isEven || frequency == 0)) && !(hasHalfTurn && int.IsOddInteger(frequency))
               select (frequency, isSine),
        ];
        Reach =
            Enumerable.Range(0, Count).Max(row => Enumerable.Range(row, Count - row).Count(column => Couples(row, column)) - 1);
    }

    public int Count => modes.Length;

    /// <summary>How many places apart two coupled modes can be.</summary>
    public int Reach { get; }

    /// <summary>How many equally spaced angles make the trapezoid rule exact for two modes times a coefficient.</summary>
    public int Angles => (2 * modes[^1].Frequency) + Coupling + 1;

    public int Frequency(int mode) => modes[mode].Frequency;

    public bool Couples(int one, int other) => Math.Abs(Frequency(one) - Frequency(other)) <= Coupling;

    public double Value(int mode, double angle) =>
        modes[mode].IsSine ? Math.Sin(Frequency(mode) * angle) : Math.Cos(Frequency(mode) * angle);

    public double Slope(int mode, double angle) =>
        Frequency(mode) * (modes[mode].IsSine ? Math.Cos(Frequency(mode) * angle) : -Math.Sin(Frequency(mode) * angle));

    /// <summary>One Fourier coefficient of a function of the phase, from its values at the <see cref="Angles"/>.</summary>
    public double Share(int mode, Func<double, double> function)
    {
        double sum = 0;
        for (int n = 0; n < Angles; n++)
        {
            double angle = Math.Tau * n / Angles;
            sum += Value(mode, angle) * function(angle);
        }

        return (mode == 0 ? 1 : 2) * sum / Angles;
    }
}
