using System.Text.Json.Nodes;

namespace FastFade.Tests.Release;

public class StreamStateTests
{
    public static TheoryData<int> Rows => [0, 1, 2];

    /// <summary>Each state was saved by user 5 of seed 3, after 1,000 samples and a halving of the speed.</summary>
    [Theory]
    [MemberData(nameof(Rows))]
    public void AStoredStateRestoresAndItsSeedKeepsItsBits(int row)
    {
        string file = Path.Join(AppContext.BaseDirectory, "stored", "stream-state-v1.json");
        JsonNode stored = JsonNode.Parse(File.ReadAllText(file))![row]!;
        Channel channel = Streamed.ChannelOf((string)stored["channel"]!);
        StreamOptions options = new() { Output = Enum.Parse<StreamOutput>((string)stored["output"]!) };
        ChannelStream restored = new(channel, Streamed.Period, options);
        restored.Restore(Convert.FromBase64String((string)stored["state"]!));
        ChannelStream replayed = new(channel, Streamed.Period, options with { Seed = 3, User = 5 });
        replayed.Skip(1000);
        replayed.DopplerHz /= 2;
        double[] expected = [.. stored["next"]!.AsArray().Select(value => (double)value!)];
        Assert.Equal(expected, restored.Next(300)[^expected.Length..]);
        Assert.Equal(expected, replayed.Next(300)[^expected.Length..]);
    }
}
