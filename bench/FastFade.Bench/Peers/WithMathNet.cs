using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace FastFade.Bench;

/// <summary>The main job on Math.NET's fastest generator and its bulk normals.</summary>
internal static class WithMathNet
{
    /// <summary>P(Z &gt; 2.5).</summary>
    public static double Tail(int paths)
    {
        const int Steps = 100;
        double decay = Math.Exp(-0.02), deviation = Math.Sqrt((1 - (decay * decay)) / 2);
        Xoshiro256StarStar random = new(seed: 1, threadSafe: false);
        double[] noise = new double[2 * Steps];
        int hits = 0;
        for (int path = 0; path < paths; path++)
        {
            Normal.Samples(random, noise, 0, deviation);
            double i = 1, q = 1;
            int faded = 0;
            for (int step = 0; step < Steps; step++)
            {
                faded += (i * i) + (q * q) < 0.25 ? 1 : 0;
                i = (decay * i) + noise[2 * step];
                q = (decay * q) + noise[(2 * step) + 1];
            }

            hits += faded > 62 ? 1 : 0;
        }

        return (double)hits / paths;
    }
}
