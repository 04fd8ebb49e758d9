using System.Diagnostics;
using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How many random wideband links get a margin to 0.1 dB, and how soon. Each question goes to standard error.</summary>
internal static class WidebandStudy
{
    private const int Threads = 2;

    /// <summary>The seconds within which an answer counts, and the most that its 95% interval may reach, in dB.</summary>
    private const double TimeLimit = 15, MaxReach = 0.1;

    /// <summary>The methods were tuned on the questions below this seed.</summary>
    private const int FirstSeed = 1000;

    public static void Run()
    {
        Markdown.Header("links", "questions", "to 0.1 dB in 15 s", "warned or less accurate", "late", "median seconds");
        Row("with no interferer", questions: 200, hasInterferer: false);
        Row("with an interferer", questions: 40, hasInterferer: true);
    }

    private static void Row(string name, int questions, bool hasInterferer)
    {
        var all = Enumerable.Range(FirstSeed, questions).Select(seed => Ask(new(seed, hasInterferer))).ToArray();
        Markdown.Row(
            name,
            $"{questions}",
            $"{all.Count(each => each.IsAccurate == true)}",
            $"{all.Count(each => each.IsAccurate == false)}",
            $"{all.Count(each => each.IsAccurate is null)}",
            $"{all.Select(each => each.Seconds).Order().ElementAt(questions / 2):0.0}");
    }

    /// <summary>Whether a question was answered well, or null where it was late.</summary>
    private static (bool? IsAccurate, double Seconds) Ask(WidebandQuestion question)
    {
        question.Set("threads", Threads);
        using CancellationTokenSource late = new(TimeSpan.FromSeconds(TimeLimit));
        var clock = Stopwatch.StartNew();
        (bool?, double) Noted(bool? isAccurate, string what)
        {
            Console.Error.WriteLine($"{clock.Elapsed.TotalSeconds,5:0.00} s  {question}: {what}");
            return (isAccurate, clock.Elapsed.TotalSeconds);
        }

        try
        {
            var (result, _, threshold) = question.Ask(late.Token);
            bool isAccurate = result.Converged && threshold.Upper - threshold.Value <= MaxReach;
            return Noted(isAccurate, $"{threshold}{(isAccurate ? "" : $", inaccurate. {string.Join(' ', result.Warnings)}")}");
        }
        catch (ArgumentException refusal)
        {
            return Noted(isAccurate: false, $"refused. {refusal.Message}");
        }
        catch (OperationCanceledException)
        {
            return Noted(isAccurate: null, "late");
        }
    }
}
