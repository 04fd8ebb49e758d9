using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace FastFade.Tests.Estimators.Links;

public class LinkCommandTests
{
    private const string Clarke = "--spectrum clarke --doppler-hz 25";
    private const string Window = "--threshold-db -10 --horizon 0.1 --steps 100";

    [Theory]
    [InlineData($"ccdf --spectrum clark --doppler-hz 3 {Window}", "--spectrum: It must be exponential, clarke")]
    [InlineData($"ccdf --spectrum clarke {Window}", "--spectrum: It needs a Doppler frequency")]
    [InlineData($"ccdf --spectrum flat --rate 3 {Window}", "--rate: A flat spectrum has no rate")]
    [InlineData($"ccdf --spectrum gaussian --doppler-hz 3 {Window}", "--doppler-hz: .*--doppler-sigma-hz")]
    [InlineData($"ccdf --spectrum=0,1,1,1 --doppler-hz 3 {Window}", "--doppler-hz: A spectrum's table")]
    [InlineData($"ccdf --doppler-sigma-hz 3 {Window}", "--doppler-sigma-hz: .*--spectrum gaussian")]
    [InlineData($"ccdf --speed-kmh 3 {Window}", "--speed-kmh: It needs a carrier")]
    [InlineData($"ccdf --rate 1 --carrier-ghz 3 {Window}", "--carrier-ghz: It needs a speed")]
    [InlineData($"ccdf {Clarke} --rate 3 {Window}", "--rate: It sets the same thing as --doppler-hz")]
    [InlineData($"ccdf {Clarke} --los-doppler-hz 3 {Window}", "--los-doppler-hz: .*--model rice")]
    [InlineData($"ccdf {Clarke} --branches 2 --branch-correlation 1.2 {Window}", "--branch-correlation: .*from 0 to 1")]
    [InlineData($"ccdf {Clarke} --branches 2 --branch-correlation -0.1 {Window}", "--branch-correlation: .*from 0 to 1")]
    [InlineData($"ccdf {Clarke} --combining selection {Window}", "--combining: .*--branches")]
    [InlineData($"ccdf {Clarke} --branches 65 {Window}", "--branches: .*from 1 to 64")]
    [InlineData($"ccdf {Clarke} --shadowing-db -1 {Window}", "--shadowing-db: .*from 0 to 30")]
    [InlineData($"ccdf {Clarke} --model nakagami --m 900 {Window}", "--m: .*1800 in all")]
    [InlineData($"ccdf --spectrum=0,1,1,1 --model hoyt --q 0.5 {Window}", "--spectrum: An asymmetric spectrum")]
    [InlineData($"ccdf {Clarke} --start 1 {Window}", "--start: .*a spectrum")]
    [InlineData($"ccdf {Clarke} --method exact {Window}", "--method: .*Markov.*a spectrum.*Use mc")]
    [InlineData($"ccdf {Clarke} --precision single {Window}", "--precision: .*doubles only")]
    [InlineData($"ccdf {Clarke} --scheme euler {Window}", "--scheme: .*exact scheme only")]
    [InlineData($"tail {Clarke} --method guided --at 0.05 {Window}", "--method: .*Markov.*Use gaussian-tilt.*subset")]
    [InlineData($"tail --rate 1 --start 1 --quantity longest --at 0.05 {Window}", "--start: .*ccdf")]
    [InlineData($"moments {Clarke} --method chaos {Window}", "--method: .*Markov.*Use quadrature")]
    [InlineData($"gradient {Clarke} --method malliavin {Window}", "--method: .*Markov.*Use exact or difference")]
    [InlineData($"optimize {Clarke} --wrt power --target-mean 0.01 {Window}", "--spectrum: .*Markov.*Use margin")]
    [InlineData($"fades {Clarke} {Window}", "--horizon: .*no window")]
    [InlineData("fades --rate 100 --threshold-db -10", "--sample-period: .*rough")]
    [InlineData($"fades {Clarke} --threshold-db -10 --sample-period 0.001 --at 30", "--at: .*too long")]
    [InlineData($"margin {Clarke} --at 0.003 --mean-time-between 0.01", "--mean-time-between: No threshold")]
    [InlineData($"margin {Clarke} --at 0.003 --mean-time-between 1e6 --probability 0.1", "--probability: .*only one")]
    [InlineData($"margin {Clarke} --at 0.003 --mean-time-between 1e6 --quantity total", "--quantity: .*needs a window")]
    [Trait("Category", "Slow")]
    public void BadInputNamesItsFlagAndItsCause(string args, string pattern)
    {
        Outcome outcome = Outcome.Of(args);
        Assert.Equal(2, outcome.Code);
        Assert.Matches($"^error: {pattern}.*\r?\n$", outcome.Error);
    }

    [Fact]
    public void ASpeedMeansClarkesSpectrumAndDrawsNoWarning()
    {
        Outcome outcome = Outcome.Done($"moments --speed-kmh 30 --carrier-ghz 3.5 {Window} --format json");
        Assert.Equal(("clarke", ""), ((string)outcome.Json["problem"]!["spectrum"]!, outcome.Error));
        Check.Relative(97.2895, (double)outcome.Json["problem"]!["dopplerHz"]!, 1e-6);
    }

    [Theory]
    [InlineData($"ccdf {Window} --paths 100")]
    [InlineData($"ccdf {Window} --paths 100 --shard 0/2")]
    [InlineData("simulate --horizon 1 --steps 10")]
    public void NoOutputReplacesASpectrumsFile(string command)
    {
        using Scratch folder = new();
        const string Table = "-5,0\n0,1\n9,0\n";
        string path = folder.Write("spectrum.csv", Table);
        Assert.Equal(2, Outcome.Of($"{command} --spectrum {path} --out {path}").Code);
        Assert.Equal(Table, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--rate 100 --sample-period 0.001")]
    [InlineData($"{Clarke} --paths 3e4")]
    [Trait("Category", "Slow")]
    public void FadesPicksItsOwnTimesAndDrawsThem(string link)
    {
        using Scratch folder = new();
        JsonNode json = Outcome.Done($"fades {link} --threshold-db -10 --plot {folder["a.svg"]} --format json").Json;
        JsonArray rows = json["results"]!.AsArray();
        Assert.Equal((0, 1, 1), ((double)rows[0]!["w"]!, (double)rows[0]!["share"]!, (double)rows[0]!["timeShare"]!));
        Check.Relative(8 * (double)json["fadeLength"]!["value"]!, (double)rows[^1]!["w"]!, 0.05);
        Assert.Null(json["problem"]!["horizon"]);
        Assert.Contains("fades longer than w", XDocument.Load(folder["a.svg"]).Root!.Value);
    }

    [Fact]
    public void AThresholdBelowTheGeneratorsNoiseIsNotTrusted()
    {
        Outcome outcome =
            Outcome.Of($"tail {Clarke} --threshold-db -140 --horizon 0.1 --steps 100 --quantity longest --at 0.02 --paths 3e4");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("rounding of the channel's correlation", outcome.Error);
    }

    /// <summary>
    /// A frozen channel is faded throughout or not at all. One far above the sample rate has independent samples.
    /// </summary>
    [Theory]
    [InlineData(1e-12, 100, 1)]
    [InlineData(1e-12, 3000, 1)]
    [InlineData(1.23456789e13, 4, 4)]
    [Trait("Category", "Slow")]
    public void FrequenciesAtBothExtremesGiveTheirLimits(double dopplerHz, int samples, int independent)
    {
        FadeProblem problem =
            new(Channel.Rayleigh(1, Spectrum.Clarke(dopplerHz)), Threshold.FromDb(-5), samples * 0.001, samples);
        double expected = Math.Pow(1 - Math.Exp(-problem.PowerThreshold), independent);
        double w = (samples - 1) * 0.001;
        Check.Proportion(expected, FadeTime.Distribution(problem, new() { Paths = 20_000 }).Exceeding(w), 20_000);
        TailOptions options = new() { Quantity = FadeQuantity.Longest, Paths = 20_000 };
        Check.Unbiased(expected, FadeTime.Tail(problem, w, options).Probability, maxError: 0.02 * expected);
    }
}
