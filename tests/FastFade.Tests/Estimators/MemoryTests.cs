namespace FastFade.Tests.Estimators;

/// <summary>
/// These run alone. After each collection the runtime refills about 1 KB of its own caches, and beside other tests a
/// collection falls within every long call.
/// </summary>
[Collection(nameof(MemoryTests))]
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
public class MemoryTests
{
    [Fact]
    public void MemoryDoesNotGrowWithThePaths()
    {
        static long Allocated(long paths) => Check.Allocated(() => FadeTime.Distribution(
            Reference.TableOne, new() { Method = DistributionMethod.MonteCarlo, Paths = paths, Threads = 1, At = [1] }));
        Assert.InRange(Allocated(300_000), 1, Allocated(1000));
    }
}
