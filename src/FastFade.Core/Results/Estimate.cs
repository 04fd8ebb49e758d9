using System.Text.Json.Serialization;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade;

/// <summary>A computed value with its uncertainty.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Error">One standard error for a random method; an estimate of the absolute error for any other.</param>
/// <param name="Lower">The lower end of a 95% interval.</param>
/// <param name="Upper">The upper end of that interval.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct Estimate(double Value, double Error, double Lower, double Upper) : IFormattable
{
    /// <summary>The error over the size of the value: 0 where there is no error, infinite where only the value is 0.</summary>
    public double RelativeError => Error == 0 ? 0 : Error / Math.Abs(Value);

    /// <summary>Stands for a number that was not computed.</summary>
    internal static Estimate Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN);

    internal Estimate Negated => new(-Value, Error, -Upper, -Lower);

    /// <summary>The estimate of 1 − P, where this is the estimate of a probability P.</summary>
    internal Estimate Complement => new(1 - Value, Error, 1 - Upper, 1 - Lower);

    /// <summary>The estimate of 1/x, where this is the estimate of an x that is not negative.</summary>
    internal Estimate Reciprocal =>
        new(1 / Value, Value > 0 ? RelativeError / Value : double.PositiveInfinity, 1 / Upper, 1 / Lower);

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(Value, 7)} ± {Require.Show(Error, 2)}";

    /// <summary>The value ± its error, each in a format for doubles. With no format it is <see cref="ToString()"/>.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) => string.IsNullOrEmpty(format)
        ? ToString()
        : $"{Value.ToString(format, formatProvider)} ± {Error.ToString(format, formatProvider)}";

    internal static Estimate Certain(double value) => new(value, 0, value, value);

    /// <summary>An estimate with a Gaussian interval.</summary>
    internal static Estimate Around(double value, double error) =>
        new(value, error, value - (Gaussian.Quantile975 * error), value + (Gaussian.Quantile975 * error));

    /// <summary>An estimate with a Gaussian interval, of a quantity that lies from 0 to <paramref name="max"/>.</summary>
    internal static Estimate Within(double value, double error, double max)
    {
        value = Math.Clamp(value, 0, max);
        double half = Gaussian.Quantile975 * error;
        return new(value, error, Math.Max(0, value - half), Math.Min(max, value + half));
    }

    /// <summary>This probability, capped at one that cannot be smaller. If capped, it gets the larger error.</summary>
    internal Estimate NotAbove(Estimate larger) =>
        Value > larger.Value ? Within(larger.Value, Math.Max(Error, larger.Error), 1) : this;

    /// <summary>This times a positive number.</summary>
    internal Estimate Times(double factor) => new(factor * Value, factor * Error, factor * Lower, factor * Upper);

    /// <summary>A positive estimate, with room in its error for a relative bias.</summary>
    internal Estimate Widened(double bias) => new(Value, Error + (bias * Value), Lower * (1 - bias), Upper * (1 + bias));

    /// <summary>This divided by an independent estimate. Neither is negative, and the ratio is capped at a maximum.</summary>
    internal Estimate Over(Estimate other, double max = double.PositiveInfinity)
    {
        if (!(other.Value > 0))
        {
            return new(Value > 0 ? max : 0, max, 0, max);
        }

        double ratio = Value / other.Value;
        return Within(ratio, Math.Min(max, double.Hypot(Error / other.Value, ratio * other.RelativeError)), max);
    }

    /// <summary>A probability from a count, with Wilson's interval.</summary>
    internal static Estimate Proportion(long hits, long trials)
    {
        if (hits > trials - hits)
        {
            Estimate misses = Proportion(trials - hits, trials);
            return misses.Complement with { Value = (double)hits / trials };
        }

        const double Z = Gaussian.Quantile975;
        double n = trials;
        double p = hits / n;
        double centre = hits + (Z * Z / 2);
        double half = Z * Math.Sqrt((hits * (1 - p)) + (Z * Z / 4));

        // Wilson's lower end is too high at three hits or fewer, so those take the 2.5% points of a Poisson count.
        ReadOnlySpan<double> poisson = [0, 0.02531, 0.2422, 0.6186];
        double lower = hits < poisson.Length ? poisson[(int)hits] / n : (centre - half) / (n + (Z * Z));

        // With no hits the usual formula gives an error of 0, so the error of one hit is reported instead.
        return new(p, hits == 0 ? 1 / (n + 1) : Math.Sqrt(p * (1 - p) / n), lower, (centre + half) / (n + (Z * Z)));
    }
}
