using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace FastFade.Bench.Peers;

/// <summary>The main job as a C# user would write it without FastFade. Each member gives P(Z &gt; 2.5).</summary>
internal static class ManagedPeers
{
    private const int Steps = 100;

    /// <summary>Math.NET's fastest generator, and its bulk normals.</summary>
    public static double WithMathNet(int paths)
    {
        Xoshiro256StarStar random = new(seed: 1, threadSafe: false);
        return Tail(paths, (noise, deviation) => Normal.Samples(random, noise, 0, deviation));
    }

    /// <summary>The runtime's generator and Marsaglia's polar method. Only an unseeded one is the fast kind.</summary>
    public static double WithSystemRandom(int paths)
    {
        Random random = new();
        return Tail(paths, (noise, deviation) =>
        {
            for (int n = 0; n < noise.Length;)
            {
                double x = (2 * random.NextDouble()) - 1;
                double y = (2 * random.NextDouble()) - 1;
                double squared = (x * x) + (y * y);
                if (squared is > 0 and < 1)
                {
                    double scale = deviation * Math.Sqrt(-2 * Math.Log(squared) / squared);
                    noise[n++] = x * scale;
                    noise[n++] = y * scale;
                }
            }
        });
    }

    private static double Tail(int paths, Action<double[], double> draw)
    {
        double decay = Math.Exp(-0.02);
        double deviation = Math.Sqrt((1 - (decay * decay)) / 2);
        double[] noise = new double[2 * Steps];
        int hits = 0;
        for (int path = 0; path < paths; path++)
        {
            draw(noise, deviation);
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
