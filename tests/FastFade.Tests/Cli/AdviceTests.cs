using FastFade.Bench.Studies;

namespace FastFade.Tests.Cli;

/// <summary>A user who does what each refusal says comes to an answer. The study of refusals asks many more questions.</summary>
public class AdviceTests
{
    /// <summary>
    /// A run that is stopped counts as accepted, so a slow machine can miss a dead end, but never makes one up.
    /// </summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(0.05);

    [Fact]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void RandomQuestionsMeetNoDeadEnd()
    {
        var followed =
            Enumerable.Range(0, 50).Select(index => RefusalStudy.Follow(CarelessQuestion.Draw(index), TimeLimit)).ToArray();
        Assert.InRange(followed.Count(each => each.Story.Count > 1), 30, 50);
        Assert.Empty(
            followed.Where(each => each.Ending == RefusalStudy.Ending.DeadEnd).Select(each => string.Join('\n', each.Story)));
    }

    [Theory]
    [InlineData("fades", "model iq k1 0 theta1 0 beta1 1 k2 1 theta2 0 beta2 1 threshold 0.5 sample-period 0.1", "--k1: ")]
    [InlineData(
        "moments",
        "model iq k1 1 theta1 0 beta1 1 k2 0 theta2 0 beta2 1 threshold 0.5 horizon 1 steps 5 shadowing-db 3 paths 1000",
        "--k2: ")]
    [InlineData("margin", "rate 100 horizon 0.1 quantity longest at 0.003 probability 1e-3", "--steps: ")]
    public void TheFirstRefusalNamesTheRealCauseAndItsAdviceWorks(string command, string flags, string culprit)
    {
        var (ending, story) = RefusalStudy.Follow(QuestionOf(command, flags), Timeout.InfiniteTimeSpan);
        Assert.Equal((RefusalStudy.Ending.Answered, 2), (ending, story.Count));
        Assert.StartsWith(culprit, story[1], StringComparison.Ordinal);
    }

    [Fact]
    public void ARefusalWithNoAdviceWouldBeFound() => Assert.Equal(
        RefusalStudy.Ending.DeadEnd, RefusalStudy.Follow(QuestionOf("ccdf", "rate -1 threshold 1 horizon 1"), TimeLimit).Ending);

    private static Question QuestionOf(string command, string flags)
    {
        Question question = new(command);
        foreach (string[] flag in flags.Split().Chunk(2))
        {
            question.Flags[flag[0]] = flag[1];
        }

        return question;
    }
}
