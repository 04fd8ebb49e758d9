using System.Globalization;
using System.Runtime.CompilerServices;

namespace FastFade.Core.Checks;

/// <summary>Argument checks whose messages name the quantity, its range and the value given.</summary>
internal static class Require
{
    /// <summary>The largest size of a physical quantity. Products of a few such values still fit in a double.</summary>
    public const double Largest = 1e50;

    /// <summary>The smallest size of a physical quantity that must be positive.</summary>
    public const double Smallest = 1e-50;

    public static double Positive(double value, string what, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, Smallest, Largest, what, name);

    public static double NonNegative(double value, string what, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, 0, Largest, what, name);

    public static double Finite(double value, string what, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, -Largest, Largest, what, name);

    public static double InRange(
        double value, double min, double max, string what, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                $"{what} must be {(min == max ? "" : $"from {Show(min)} to ")}{Show(max)}, but is {Shown(value, min, max)}.");

    public static long Count(
        long value, long min, long max, string what, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        InRange(value, min, max, what, name);
        return value;
    }

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name, $"{typeof(T).Name} must be one of {string.Join(", ", Enum.GetNames<T>())}, but is {value}.");

    /// <summary>Refuses a combination of values that are each valid alone.</summary>
    public static void That(bool condition, string name, string otherwise)
    {
        if (!condition)
        {
            throw Refusal(name, otherwise);
        }
    }

    /// <summary>The refusal of an option, which is no parameter of the method that finds the fault.</summary>
    public static ArgumentException Refusal(string name, string cause) => new(cause, name);

    /// <summary>A refusal's message, without the name of its argument that .NET adds.</summary>
    public static string Cause(this ArgumentException refusal) =>
        refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);

    /// <summary>The number that <see cref="Show"/> writes.</summary>
    public static double Rounded(double value, int digits) => double.Parse(Show(value, digits), CultureInfo.InvariantCulture);

    /// <summary>Writes a number for a message, the same in every locale.</summary>
    public static string Show(double value, int digits = 12) =>
        value.ToString($"g{digits}", CultureInfo.InvariantCulture)
            .Replace("e+", "e", StringComparison.Ordinal)
            .Replace("e0", "e", StringComparison.Ordinal)
            .Replace("e-0", "e-", StringComparison.Ordinal);

    /// <summary>A value outside a range, with all its digits where the usual ones would show an end of that range.</summary>
    private static string Shown(double value, double min, double max) =>
        Show(value) == Show(min) || Show(value) == Show(max) ? Show(value, digits: 17) : Show(value);
}
