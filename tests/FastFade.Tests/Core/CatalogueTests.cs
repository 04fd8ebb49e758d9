using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Problems;
using FastFade.Estimators.Shards;

namespace FastFade.Tests.Core;

/// <summary>These go through the whole catalogue, so they cover a new model or setting with no change.</summary>
public class CatalogueTests
{
    /// <summary>What a model with no fast fading needs beside its own numbers.</summary>
    private static readonly Dictionary<ChannelModel, string> LocalMeans = new()
    {
        [ChannelModel.Steady] = "--shadowing-db 4 --shadowing-time 2",
        [ChannelModel.Rain] = "--rain-exceeded 1,2,0.1,7",
    };

    public static TheoryData<ChannelModel> Models => [.. Enum.GetValues<ChannelModel>()];

    [Fact]
    public void EveryModelsNumberIsListedAndNoNameIsRepeated()
    {
        Assert.Equal(
            ChannelSettings.Numbers.ToHashSet(), Enum.GetValues<ChannelModel>().SelectMany(ChannelSettings.Of).ToHashSet());
        Assert.Distinct(ProblemSettings.All.Concat(RunSettings.All).Select(setting => setting.Name));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void EveryNumberReachesTheHelpTheOutputAndAShard(ChannelModel model)
    {
        string help = Outcome.Done("ccdf --help").Output;
        string job = $"ccdf {Flags(model)} --threshold 0.5 --horizon 1 --steps 4 --method mc --paths 100";
        using Scratch folder = new();
        Outcome.Done($"{job} --shard 0/1 --out {folder["part.json"]}");
        foreach (string call in (string[])[job, $"merge {folder["part.json"]}"])
        {
            var problem = Outcome.Done($"{call} --format json").Json["problem"]!.AsObject()
                .ToDictionary(field => JsonNamingPolicy.KebabCaseLower.ConvertName(field.Key), field => field.Value);
            Assert.All(Values(model), each => Assert.Equal(each.Value, (double)problem[each.Key.Name]!));
        }

        Assert.All(Values(model).Keys, setting => Assert.Contains($"--{setting.Name} <{setting.ValueName}>", help));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AProblemIsBuiltAgainFromItsDefinition(ChannelModel model)
    {
        FadeProblem problem = ProblemOf(model);
        JsonObject job = [];
        ShardProblem.Write(problem, job);
        using var stored = JsonDocument.Parse(job.ToJsonString());
        Assert.Equal(Definition(problem), Definition(ShardProblem.Read(stored.RootElement)));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ACopyChangesOneThingAndKeepsTheRest(ChannelModel model)
    {
        FadeProblem problem = ProblemOf(model);
        string[] Changed(FadeProblem copy) => [.. Definition(copy).Except(Definition(problem)).Select(each => each.Name)];
        Assert.Equal(["horizon", "steps"], Changed(problem.WithWindow(horizon: 9, steps: 7)));
        Assert.All(
            ProblemParameters.Own(problem.Channel), parameter =>
                Assert.Equal([parameter.Word()], Changed(problem.With(parameter, 1))));
    }

    [Fact]
    public void OptionsShareEverythingThatTheyInherit()
    {
        MomentOptions given = new()
        {
            Seed = 9,
            Backend = Backend.Scalar,
            Scheme = Scheme.Euler,
            Projection = Projection.Exact,
            Precision = Precision.Single,
            WritesLevels = true,
            Threads = 1000,
            Paths = 5,
            RelativeError = 0.1,
        };
        TailOptions shared = given.SharedWith(new TailOptions());
        Assert.All(typeof(RunOptions).GetProperties(BindingFlags.Public | BindingFlags.Instance), property =>
        {
            Assert.NotEqual(property.GetValue(new TailOptions()), property.GetValue(given));
            Assert.Equal(property.GetValue(given), property.GetValue(shared));
        });
    }

    /// <summary>A different value for each number, which lies in every one's range.</summary>
    private static Dictionary<NumberSetting, double> Values(ChannelModel model) =>
        ChannelSettings.Of(model).Index().ToDictionary(each => each.Item, each => 0.625 + (each.Index / 32.0));

    private static string Flags(ChannelModel model)
    {
        var numbers = Values(model).Select(each => FormattableString.Invariant($"--{each.Key.Name} {each.Value}"));
        return $"--model {model.Word()} {string.Join(' ', numbers)} {LocalMeans.GetValueOrDefault(model)}".Trim();
    }

    private static FadeProblem ProblemOf(ChannelModel model)
    {
        Channel channel = Reference.Parse($"{Flags(model)} --threshold-db -3 --horizon 2 --steps 20").Problem.Channel;
        Start point = channel.InPhase is null ? Start.AtEnvelope(0.3) : Start.At(0.3, 0.4);
        return new(channel, Threshold.FromDb(-3), 2, 20, channel.IsMarkov ? point : Start.Stationary);
    }

    private static (string Name, string Value)[] Definition(FadeProblem problem) =>
        [.. ProblemListing.Definition(problem).Select(each => (each.Setting.Name, JsonSerializer.Serialize(each.Value)))];
}
