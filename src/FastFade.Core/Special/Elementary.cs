namespace FastFade.Core.Special;

/// <summary>Elementary functions that keep their relative accuracy near 0, which those of <see cref="double"/> do not.</summary>
internal static class Elementary
{
    /// <summary>Below this rate × time the decay changes no digit. Ignoring it avoids dividing by a rate of 0.</summary>
    private const double NoDecay = 1e-20;

    /// <summary>e^x − 1.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

    /// <summary>log(1 + x).</summary>
    public static double Log1P(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);

    /// <summary>log(p / (1 − p)).</summary>
    public static double LogOdds(double p) => Math.Log(p) - Log1P(-p);

    /// <summary>The integral of e^(−rate·s) from 0 to <paramref name="time"/>.</summary>
    public static double DecayIntegral(double rate, double time) => rate * time > NoDecay ? -ExpM1(-rate * time) / rate : time;
}
