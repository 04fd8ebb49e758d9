using System.CommandLine;
using FastFade.Bench.Common;
using FastFade.Bench.Results;
using FastFade.Bench.Studies;
using FastFade.Core.Files;

namespace FastFade.Bench.Commands;

/// <summary>The commands that measure and write the manual's figures.</summary>
internal static class ManualCommands
{
    public static Command Refresh()
    {
        Argument<string> folder = new("BASELINES");
        Argument<string[]> pages = new("PAGE") { Arity = ArgumentArity.OneOrMore };
        Command command = new("figures", "Writes the marked tables of some pages again.") { folder, pages };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            foreach (string page in Wildcards.Expand(parsed.GetRequiredValue(pages)))
            {
                string refreshed = Figures.Refresh(File.ReadAllText(page), parsed.GetRequiredValue(folder));
                OutputPlace.WriteText(page, text => text.Write(refreshed));
            }
        });
        return command;
    }

    public static Command Study(TextWriter output)
    {
        Option<string> file = new("--out") { Description = "peers: where to write every turn, as a result file." };
        void Peers(string? path)
        {
            ResultFile results = PeerStudy.Run();
            output.Write(Figures.Ratios(results, isShown: _ => true));
            if (path is not null)
            {
                results.Write(path);
            }
        }

        Dictionary<string, Action> studies = new()
        {
            ["choice"] = ChoiceStudy.Run,
            ["coverage"] = CoverageStudy.Run,
            ["filter"] = FilterStudy.Run,
            ["fit"] = FitStudy.Run,
            ["gradients"] = GradientStudy.Run,
            ["links"] = LinkStudy.Run,
            ["methods"] = MethodStudy.Run,
            ["misfits"] = MisfitStudy.Run,
            ["moving-mean"] = MovingMeanStudy.Run,
            ["precision"] = PrecisionStudy.Run,
            ["projection"] = ProjectionStudy.Run,
            ["questions"] = QuestionStudy.Run,
            ["refusals"] = RefusalStudy.Run,
            ["scaling"] = ScalingStudy.Run,
            ["wideband"] = WidebandStudy.Run,
            ["wideband-coverage"] = WidebandCoverageStudy.Run,
        };
        Argument<string> name = new Argument<string>("NAME").AcceptOnlyFromAmong([.. studies.Keys.Append("peers").Order()]);
        Command command = new("study", "Prints one of the manual's tables.") { name, file };
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(file);
            Flags.CheckOutput(file, path, inputs: []);
            if (!studies.TryGetValue(parsed.GetRequiredValue(name), out Action? study))
            {
                Peers(path);
                return;
            }

            (path is null ? study : throw new BadInputException("--out: Only peers has a result file."))();
        });
        return command;
    }
}
