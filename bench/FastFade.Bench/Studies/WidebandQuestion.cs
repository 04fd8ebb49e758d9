namespace FastFade.Bench.Studies;

/// <summary>The margin for a requirement on a wideband link, drawn at random, as the flags of a command.</summary>
internal sealed class WidebandQuestion : Question
{
    private static readonly string[] Profiles =
        ["tdl-a", "tdl-b", "tdl-c", "tdl-d", "tdl-e", "tdla30", "tdlb100", "tdlc300", "epa", "eva", "etu"];

    private readonly Random random;

    /// <param name="seed">The seed.</param>
    /// <param name="hasInterferer">Whether the link has one, in place of several transmit antennas.</param>
    public WidebandQuestion(int seed, bool hasInterferer)
        : base("margin")
    {
        random = new(seed);
        double period = Pick(0.000125, 0.00025, 0.0005, 0.001, 0.002);
        Set("speed-kmh", Spread(1, 120), digits: 3);
        Set("carrier-ghz", Pick(0.9, 2.4, 3.5, 5.9));
        Set("sample-period", period);
        DrawBand();
        DrawAntennas(hasInterferer);
        DrawTries(period);
        if (random.Next(5) == 0)
        {
            Set("shadowing-db", Between(2, 8), digits: 2);
        }

        Set("at", period * random.Next(8));
        Set("mean-time-between", Spread(1e3, 1e9), digits: 2);
    }

    private void DrawBand()
    {
        Flags["profile"] = Pick(Profiles);
        if (Flags["profile"].Contains('-', StringComparison.Ordinal))
        {
            Set("delay-spread-ns", Pick(10, 30, 100, 300));
        }

        Set("bandwidth-mhz", Pick(5, 10, 20, 40, 100));
        Flags["mapping"] = Pick("capacity", "capacity", "eesm", "mean");
        double requiredSnrDb = Math.Round(Between(-3, 15), 1);
        Set("required-snr-db", requiredSnrDb);
        if (Flags["mapping"] == "eesm")
        {
            // QPSK, 16QAM and 64QAM.
            Set("eesm-beta", requiredSnrDb switch { < 5 => 1.7, < 12 => 5, _ => 15 });
        }
    }

    private void DrawAntennas(bool hasInterferer)
    {
        Set("branches", random.Next(1, 5));
        Flags["antenna-case"] = Pick("low", "medium", "medium-a", "high");
        if (hasInterferer)
        {
            Set("interferer-db", Between(-5, 15), digits: 2);
            Flags["combining"] = Pick("maximal-ratio", "mmse");
        }
        else
        {
            Set("transmit-antennas", random.Next(1, 5));
        }
    }

    private void DrawTries(double period)
    {
        int tries = random.Next(1, 5);
        if (tries > 1)
        {
            Set("repetitions", tries);
            Set("repetition-gap", period / tries, digits: 3);
            Flags["harq"] = Flags["mapping"] == "eesm" ? Pick("chase", "separate") : Pick("chase", "incremental", "separate");
        }

        if (random.Next(4) == 0)
        {
            Set("hops", random.Next(2, 5));
            Set("hop-mhz", Spread(5, 50), digits: 2);
        }
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Between(double min, double max) => double.Lerp(min, max, random.NextDouble());

    /// <summary>Even in the logarithm.</summary>
    private double Spread(double min, double max) => Math.Exp(Between(Math.Log(min), Math.Log(max)));
}
