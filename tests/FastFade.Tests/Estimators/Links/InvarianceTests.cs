using System.Numerics;
using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;

namespace FastFade.Tests.Estimators.Links;

/// <summary>
/// Changes of a problem that cannot change its answer. Two sampled answers are held to 4.5 combined errors, so the 60 or so such
/// comparisons fail by chance 4 times in 10,000.
/// </summary>
public class InvarianceTests
{
    private const string Sampled = "--paths 3e4";

    /// <summary>Each has a place for a time, which is given in slots of the link.</summary>
    private static readonly Func<Func<double, string>, string>[] Questions =
    [
        time => $"moments --threshold-db -5 --horizon {time(40)}",
        time => $"moments --threshold-db -5 --horizon {time(40)} --steps 40 --paths 2e3",
        time => $"fades --threshold-db -5 --at {time(6)} {Sampled}",
        time => $"fades --threshold-db -15 --sample-period {time(1)} --at {time(4)} {Sampled}",
        time => $"ccdf --threshold-db -5 --horizon {time(2000)} --steps 2000 --quantity longest --at {time(50)} --paths 500",
        time => $"tail --threshold-db -15 --horizon {time(30)} --steps 30 --quantity longest --at {time(8)} {Sampled}",
        time => $"margin --sample-period {time(1)} --at {time(3)} --mean-time-between {time(1e8)} {Sampled}",
    ];

    public static TheoryData<int> EveryQuestion => [.. Enumerable.Range(0, Questions.Length)];

    /// <summary>A triangle with a base of 0.02 cycles a slot. Its peak may lie in the middle, or to one side.</summary>
    private static Gen<Table> Tables =>
        from peak in Gen.Elements(0, 0.006)
        from kFactor in Gen.Elements(0.0, 1)
        select new Table(peak, kFactor);

    [Theory]
    [MemberData(nameof(EveryQuestion))]
    [Trait("Category", "Slow")]
    public void ShiftingASpectrumWithItsLineOfSightChangesNoAnswer(int question) =>
        Tables.Zip(Any.Between(-2.5, 6).Zip(Gen.Elements(-1, 1))).Satisfies(4, given =>
        {
            var (table, (decades, sign)) = given;
            string asked = Questions[question](slots => Any.Text($"{slots}"));
            Estimate[] centred = Ask($"{asked} {table.Flags(shift: 0)}");
            Estimate[] shifted = Ask($"{asked} {table.Flags(shift: sign * Math.Pow(10, decades))}");
            Assert.All(Check.Pairs(centred, shifted), pair => Agree(pair.First, pair.Second));
        });

    /// <summary>
    /// Powers of 2 scale every time and frequency exactly, and powers of 4 every amplitude. So the paths are the same.
    /// </summary>
    [Theory]
    [MemberData(nameof(EveryQuestion))]
    [Trait("Category", "Slow")]
    public void TheUnitsOfTimeAndPowerChangeNoAnswer(int question) =>
        Tables.Zip(Gen.Choose(-40, 40).Zip(Gen.Choose(-30, 30))).Satisfies(3, given =>
        {
            var (table, (ofTime, ofPower)) = given;
            double slot = Math.ScaleB(1, ofTime);
            string scaled = Questions[question](slots => Any.Text($"{slots * slot}"));
            string plain = Questions[question](slots => Any.Text($"{slots}"));
            JsonNode[] before = Rows($"{plain} {table.Flags(shift: 0)}");
            JsonNode[] after = Rows(Any.Text($"{scaled} {table.Flags(shift: 0, slot)} --power {Math.ScaleB(1, 2 * ofPower)}"));
            Assert.All(Check.Pairs(before, after), pair =>
            {
                double unit = (string?)pair.First["name"] switch
                {
                    "mean" or "fade-length" => slot,
                    "variance" => slot * slot,
                    "threshold" => Math.ScaleB(1, ofPower),
                    "crossing-rate" => 1 / slot,
                    _ => plain.StartsWith("fades", StringComparison.Ordinal) ? 1 / slot : 1,
                };
                Check.Relative((double)pair.First["value"]!, (double)pair.Second["value"]! / unit, 1e-7, $"{pair.First}");
            });
        });

    /// <summary>They are drawn at baseband and turned, so the phase of the correlation is at stake as well as its size.</summary>
    [SeededProperty(MaxTest = 5)]
    public Property TheGainsOfANarrowBandFarFromZeroHaveItsCorrelation() => Any.Between(5, 400).ForAll(centre =>
    {
        const double Period = 0.001;
        const int Paths = 400, Lag = 800;
        var spectrum = Spectrum.FromTable([centre - 0.5, centre + 0.2, centre + 0.5], [0, 1, 0]);
        GainGenerator generator = new(Channel.Rice(kFactor: 1, meanPower: 2, spectrum, lineOfSightDopplerHz: 3.1), Period);
        Assert.InRange(generator.CorrelationError, 0, 0.033);

        var gains = new Complex[Lag + 1];
        Complex ProductOn(int path)
        {
            generator.Reset(path);
            generator.Read(gains);
            return gains[Lag] * Complex.Conjugate(gains[0]);
        }

        Complex[] products = [.. Enumerable.Range(0, Paths).Select(ProductOn)];
        Complex expected = spectrum.Correlation(Lag * Period) + Complex.FromPolarCoordinates(1, Math.Tau * 3.1 * Lag * Period);
        Check.Mean(expected.Real, products.Select(product => product.Real), maxError: 0.1);
        Check.Mean(expected.Imaginary, products.Select(product => product.Imaginary), maxError: 0.1);
    });

    /// <summary>A floor with no power to speak of makes the band wide, and leaves the covariance as slow as it was.</summary>
    [Theory]
    [InlineData("1000,1,1001,1")]
    [InlineData("-1000,1e-30,-0.50000001,1e-30,-0.5,1,0.5,1,0.50000001,1e-30,1000,1e-30")]
    [Trait("Category", "Slow")]
    public void TheVarianceOfANarrowBandIsWithinItsErrorWhereverItLies(string table)
    {
        Estimate variance = Ask($"moments --spectrum={table} --threshold-db -10 --horizon 1")[1];
        Check.Honest(0.02810648, variance, errorOfExpected: 1e-8, maxError: 1e-6);
    }

    /// <summary>NumPy's 40,000 windows gave 0.0267. With the usual order, these two tables give 0.043 and 0.022.</summary>
    [Theory]
    [InlineData("--spectrum=-1,1e-6,24,1e-6,24.5,1,25,0 --los-doppler-hz 24.5")]
    [InlineData("--spectrum=-13,1e-6,12,1e-6,12.5,1,13,0 --los-doppler-hz 12.5")]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void ANarrowPeakOnAWideFloorKeepsItsLongFades(string table)
    {
        Estimate tail =
            Ask($"ccdf --model rice --k-factor 1 {table} --threshold-db -5 --horizon 30 --steps 3000 --at 12 --paths 1e4")[0];
        Check.Unbiased(0.0267, tail with { Error = double.Hypot(tail.Error, 0.0008) }, maxError: 0.002);
    }

    [Theory]
    [InlineData("fades --threshold-db -10 --at 1")]
    [InlineData("tail --threshold-db -10 --horizon 10 --steps 1000 --quantity longest --at 5 --method gaussian-tilt")]
    [InlineData("tail --threshold-db -30 --horizon 1 --steps 20 --at 0.1 --method gaussian-tilt")]
    [InlineData("tail --threshold-db 0 --branches 5 --horizon 9 --steps 900 --at 1 --method subset")]
    [Trait("Category", "Slow")]
    public void AShiftPutsNoQuestionOutOfAMethodsReach(string question)
    {
        double[] shifted = Outcome.Of($"{question} --spectrum=24,0,24.5,1,25,0 --paths 1e3 --format json").Values;
        Assert.Equal(Outcome.Of($"{question} --spectrum=-0.5,0,0,1,0.5,0 --paths 1e3 --format json").Values, shifted);
    }

    private static JsonNode[] Rows(string question) => [.. Outcome.Done($"{question} --format json").Json["results"]!.AsArray()!];

    private static Estimate[] Ask(string question) =>
        [.. Rows(question).Select(row => Estimate.Around((double)row["value"]!, (double)row["error"]!))];

    private static void Agree(Estimate centred, Estimate shifted)
    {
        // A table at a million cycles a slot has lost eight of its digits.
        const double Rounding = 1e-7;
        Assert.InRange(Math.Max(centred.RelativeError, shifted.RelativeError), 0, 0.2);
        double allowed = (Check.Errors * double.Hypot(centred.Error, shifted.Error)) + (Rounding * Math.Abs(centred.Value));
        Check.Near(centred.Value, shifted.Value, allowed);
    }

    private sealed record Table(double Peak, double KFactor)
    {
        public string Flags(double shift, double slot = 1)
        {
            double Hz(double cyclesPerSlot) => (cyclesPerSlot + shift) / slot;
            string lineOfSight = KFactor > 0 ? Any.Text($"--model rice --k-factor {KFactor} --los-doppler-hz {Hz(0.003)}") : "";
            return Any.Text($"--spectrum={Hz(-0.01)},0,{Hz(Peak)},1,{Hz(0.01)},0 {lineOfSight}");
        }
    }
}
