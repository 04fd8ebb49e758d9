using System.CommandLine;
using System.Globalization;
using FastFade.Bench.Common;
using FastFade.Bench.Measuring;
using FastFade.Bench.Results;

namespace FastFade.Bench.Commands;

/// <summary>The commands that judge whether something has become slower.</summary>
internal static class VerdictCommands
{
    public static Command Compare(TextWriter output)
    {
        const string Side = "A result file of this tool, or the JSON that BenchmarkDotNet exports.";
        Argument<string> before = new("OLD") { Description = Side };
        Argument<string> after = new("NEW") { Description = Side };
        Option<string> filter = new("--filter") { Description = "Only the benchmarks whose names hold this text." };
        Option<string> threshold = ThresholdFlag("Default: 8.");
        Command command =
            new("compare", "Compares two result files. Exits with 0 pass, 1 regression, 2 bad input, 3 inconclusive.")
            {
                before,
                after,
                filter,
                threshold,
            };
        command.SetAction(parsed =>
        {
            double minRatio = MinRatio(parsed.GetValue(threshold)) ?? Finding.UsualRatio;
            ResultFile old = ResultFile.Read(parsed.GetRequiredValue(before)).Holding(parsed.GetValue(filter));
            ResultFile next = ResultFile.Read(parsed.GetRequiredValue(after));
            return Comparison.Of(old, next, minRatio).Print(output);
        });
        return command;
    }

    public static Command Gate(TextWriter output, TextWriter error)
    {
        const string Side = "A folder in which this tool is built or installed, or a git revision of FastFade.";
        Argument<string> before = new("OLD") { Description = Side };
        Argument<string> after = new("NEW") { Description = Side };
        Option<string> filter = Flags.Filter();
        Option<string> threshold = ThresholdFlag("Default: the profile's.");
        Option<string> repository =
            new("--repository") { Description = "The clone of FastFade that has the revisions. Default: the current one." };
        Option<string> profile = new Option<string>("--profile")
        {
            Description = "quick, the default, sees a slowdown of 8%. full takes a few times as long, and sees 4%.",
        }.AcceptOnlyFromAmong("quick", "full");
        const string Summary =
            "Measures the kernels, the main job and the streams of two builds in turn. Its exit codes are those of compare.";
        Command command = new("gate", Summary) { before, after, filter, threshold, profile, repository };
        command.SetAction(parsed =>
        {
            double? minRatio = MinRatio(parsed.GetValue(threshold));
            string clone = parsed.GetValue(repository) ?? ".";
            string wanted = parsed.GetValue(filter) ?? "";

            // Both sides are found before the first is built, so that a mistake in the second shows at once.
            using Build old = Build.Find(parsed.GetRequiredValue(before), clone, error);
            using Build next = Build.Find(parsed.GetRequiredValue(after), clone, error);
            IWorker StartOld() => old.Start(wanted);
            IWorker StartNew() => next.Start(wanted);
            Comparison comparison = parsed.GetValue(profile) == "full"
                ? FullGate.Run(StartOld, StartNew, wanted, minRatio ?? FullGate.UsualRatio)
                : Measuring.Gate.Run(StartOld, StartNew, wanted, minRatio ?? Finding.UsualRatio);
            return comparison.Print(output);
        });
        return command;
    }

    private static Option<string> ThresholdFlag(string usual) =>
        new("--threshold") { Description = $"The least rise of a time that counts, in per cent. {usual}" };

    /// <summary>The ratio of times that a threshold stands for. It may end in a per cent sign.</summary>
    private static double? MinRatio(string? threshold)
    {
        if (threshold is null)
        {
            return null;
        }

        string digits = threshold.TrimEnd('%');
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double rise);
        return isNumber && rise >= 0 && double.IsFinite(rise)
            ? 1 + (rise / 100)
            : throw new BadInputException($"--threshold: It must be a number of per cent, 0 or more, but is '{threshold}'.");
    }
}
