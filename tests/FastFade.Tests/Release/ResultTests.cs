using System.Globalization;
using System.Text.Json.Nodes;

namespace FastFade.Tests.Release;

/// <summary>Every later build gives the results that a release gave.</summary>
public sealed class ResultTests : IDisposable
{
    private readonly Scratch output = new();

    public static TheoryData<string, string> Seeded => Stored.Keys("seeded", "call");

    public static TheoryData<string, string> Deterministic => Stored.Keys("deterministic", "call");

    public static TheoryData<string, string> DefaultsAndSearches => Stored.Keys("within-errors", "call");

    public static TheoryData<string, string> OfLibrary => Stored.Keys("library", "call");

    public static TheoryData<string, string> Seeds => Stored.Keys("normals", "seed");

    public void Dispose() => output.Dispose();

    [Theory]
    [MemberData(nameof(Seeded))]
    [Trait("Category", "Slow")]
    public void ASeedKeepsItsBits(string release, string call) => Replay(release, Stored.Call(release, "seeded", call));

    [Theory]
    [MemberData(nameof(Deterministic))]
    [Trait("Category", "Slow")]
    public void ADeterministicResultKeepsItsTolerance(string release, string call) =>
        Replay(release, Stored.Call(release, "deterministic", call));

    [Theory]
    [MemberData(nameof(DefaultsAndSearches))]
    [Trait("Category", "Slow")]
    public void ADefaultOrASearchStaysWithinItsErrors(string release, string call)
    {
        JsonNode stored = Stored.Call(release, "within-errors", call);
        JsonNode today = Outcome.Done(Stored.Expand($"{call} --format json", release, output)).Json;
        Assert.Empty(Agreement.Faults(stored["output"], today, tolerance: null, mayChangeMethod: true));
    }

    [Theory]
    [MemberData(nameof(OfLibrary))]
    [Trait("Category", "Slow")]
    public void AGeneratorOrAnEquationKeepsItsNumbers(string release, string call)
    {
        JsonNode stored = Stored.Call(release, "library", call);
        double[] numbers = LibraryCalls.All[call].Run();
        double tolerance = (double)stored["tolerance"]!;
        if (tolerance == 0)
        {
            Agreement.Holds(stored["numbers"], WrittenFile.Sample(numbers, stride: 1));
            return;
        }

        Assert.All(
            Check.Pairs(stored["numbers"]!.AsArray(), numbers),
            pair => Check.Relative((double)pair.First!, pair.Second, tolerance));
    }

    /// <summary>The generator uses no libm, so its bits hold on every system.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void NormalsKeepTheirBitsEverywhere(string release, string seed)
    {
        JsonNode stored = Stored.Records(release, "normals").Single(record => (string?)record["seed"] == seed);
        double[] normals = new double[200_000];
        NormalGenerator generator = new(ulong.Parse(seed, CultureInfo.InvariantCulture));
        generator.Fill(normals);
        Assert.Equal(
            stored["numbers"]!.AsArray().Select(number => (double)number!),
            normals.Chunk((int)stored["stride"]!).Select(chunk => chunk[0]));
    }

    [Theory]
    [InlineData("""{"value":1.00000000001,"error":0.1}""", null, "/value")]
    [InlineData("""{"value":1.000001,"error":0.1}""", 1e-8, "/value")]
    [InlineData("""{"value":1,"error":2}""", 1e-8, "/error")]
    [InlineData("""{"value":"1","error":0.1}""", 1e-8, "/value")]
    [InlineData("""{"value":1}""", 1e-8, "/error")]
    public void AChangeIsNoticed(string today, double? tolerance, string field)
    {
        JsonNode? stored = JsonNode.Parse("""{"value":1,"error":0.1}""");
        Assert.StartsWith(field, Assert.Single(Agreement.Faults(stored, JsonNode.Parse(today), tolerance)));
    }

    [Theory]
    [InlineData("""{"method":"subset","row":{"value":1.5,"error":0.1}}""", 0)]
    [InlineData("""{"method":"mc","row":{"value":1.7,"error":0.1}}""", 1)]
    [InlineData("""{"method":"mc","row":{"value":1,"error":0.4}}""", 1)]
    [InlineData("""{"row":{"value":1,"error":0.1}}""", 1)]
    public void AChangeOfMethodMayMoveAnEstimateWithinItsErrorAlone(string today, int faults)
    {
        JsonNode? stored = JsonNode.Parse("""{"method":"mc","row":{"value":1,"error":0.1}}""");
        Assert.Equal(faults, Agreement.Faults(stored, JsonNode.Parse(today), tolerance: null, mayChangeMethod: true).Count);
    }

    private void Replay(string release, JsonNode stored)
    {
        var outcome = Outcome.Of(Stored.Expand($"{stored["call"]} --format json", release, output));
        Assert.True(outcome.Code == (int)stored["code"]!, $"Exit code {outcome.Code}: {outcome.Error}");
        Agreement.Holds(stored["output"], outcome.Json, (double?)stored["tolerance"]);
        if (stored["file"] is { } file)
        {
            Agreement.Holds(file, WrittenFile.Describe(output[Assert.Single(output.Names)], (int?)file["stride"] ?? 1));
        }
    }
}
