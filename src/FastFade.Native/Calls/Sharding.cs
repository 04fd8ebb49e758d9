using FastFade.Core.Binding;
using FastFade.Core.Checks;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Binding;
using FastFade.Estimators.Shards;
using FastFade.Native.Interop;

namespace FastFade.Native.Calls;

/// <summary>The calls that run one share of a job into a file, and that join such files.</summary>
internal static unsafe class Sharding
{
    public static Status Run(Call call, string? question, FadeProblem problem, ShardIndex share, string? pattern)
    {
        GivenSettings given = call.Given;
        Shard plan = question switch
        {
            "ccdf" => Shard.PlanDistribution(problem, share, given.ToDistributionOptions() with { At = given.ToFadeTimes() }),
            "tail" => Shard.PlanTail(
                problem, given.ToFadeTimes() ?? throw given.Missing(QuestionSettings.At), share, given.ToTailOptions()),
            _ => throw Require.Refusal(nameof(question), "It must be ccdf or tail."),
        };
        plan.DopplerHz = given.DopplerHzForRate();

        ShardFile file = new(
            share.Index, share.Count, pattern ?? throw Require.Refusal("out", "It is a null pointer."), IsFromLauncher: false);
        Outputs.Check(file.Path, given.InputFiles());
        file.Check(plan);

        Shard shard = plan.Simulate(null, call.Cancellation);
        file.Write(shard);
        return call.Finish(shard.Options.Backend, shard.Paths);
    }

    public static Status Merge(Call call, byte** files, nuint count)
    {
        Require.InRange(count, 1, ShardIndex.MaxShards, "The number of files", nameof(files));
        Require.That(files is not null, nameof(files), "It is a null pointer.");
        var shards = new Shard[count];
        for (int n = 0; n < shards.Length; n++)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            shards[n] = Shard.Read(Memory.Text(files[n]) ?? throw Require.Refusal(nameof(files), "One is a null pointer."));
        }

        call.NoteDopplerWarning(shards.Max(shard => shard.DopplerHz));
        Shard first = shards[0];
        return first.Options is TailOptions tail
            ? Questions.Finish(call, first.Problem, tail.Quantity, first.FadeTimes ?? [], Shard.MergeTail(shards))
            : Questions.Finish(call, Shard.MergeDistribution(shards));
    }
}
