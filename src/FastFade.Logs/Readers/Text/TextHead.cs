using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>
/// The first lines of a text file, which show its layout. Where it mixes kinds of record, they are of one kind.
/// </summary>
internal sealed class TextHead
{
    /// <summary>Far more than any preamble, and still quick to split by each of the five delimiters.</summary>
    private const int MaxLines = 400, MaxChars = 1 << 18;

    /// <summary>A kind of record is looked for this far into a file, so that a wrong name for it is refused soon.</summary>
    private const int MaxSearchedLines = 1_000_000;

    /// <summary>A word that begins this many rows is a kind of record, and not the name of a setting above the samples.</summary>
    private const int MinRecords = 5;

    private static readonly char[] Delimiters = [',', ';', '\t', '|', ' '];

    public TextHead(Stream file, TraceOptions options)
    {
        Read(file, kind: null);

        // A column given by number refers to the line as written, so labels are then not parsed. Only 2 is exempt.
        bool countsCells = new[] { options.Column, options.TimeColumn }.Any(name => name is [>= '0' and <= '9'] and not "2");
        IsLabelled = LabelledLine.AreUsual([.. Lines.Select(line => line.Text)]) && !countsCells;
        if (IsLabelled)
        {
            Lines =
                [.. Lines.Select(line => (line.Number, Text: LabelledLine.Row(line.Text) ?? "")).Where(row => row.Text != "")];
            return;
        }

        Condition? kind = Array.Find(Condition.All(options), condition => condition is { Index: 0, Number: null });
        if (Kinds() is not [var commonest, _, ..] kinds)
        {
            return;
        }

        string listed = string.Join(", ", kinds.Take(8).Select(each => TerminalSafeText.Quoted(each)));
        if (kind is null)
        {
            throw OpenOption.Refusal(
                $"The file mixes kinds of record, which begin with {listed}. Keep one of them.",
                new OpenOption(nameof(options.Where), $"1={commonest}"));
        }

        HasKinds = true;
        Read(file, kind);
        if (Lines.Count == 0)
        {
            throw Require.Refusal(
                nameof(options.Where), $"No record begins with {TerminalSafeText.Quoted(kind.Value)}. They begin with {listed}.");
        }
    }

    public List<(long Number, string Text)> Lines { get; private set; } = [];

    public List<(long Number, string Text)> Comments { get; private set; } = [];

    /// <summary>Whether each value follows a label. The lines are then rows of <see cref="LabelledLine"/>.</summary>
    public bool IsLabelled { get; }

    /// <summary>Whether the file mixes kinds of record, of which these lines are one.</summary>
    public bool HasKinds { get; }

    private static ReadOnlySpan<char> FirstCell(ReadOnlySpan<char> line)
    {
        line = line.TrimStart("#%!/ \t");
        return line.IndexOfAny(Delimiters) is >= 0 and var end ? line[..end].Trim('"') : line;
    }

    /// <summary>The words that begin rows, with the commonest first. There are none unless their rows differ in width.</summary>
    private string[] Kinds()
    {
        char delimiter = Delimiters.FirstOrDefault(mark => Lines.Count(line => line.Text.Contains(mark)) > Lines.Count / 2, ' ');
        var records =
            Lines.GroupBy(line => FirstCell(line.Text).ToString(), line => CellSplitter.Split(line.Text, delimiter).Length)
            .Where(rows => CellParser.IsName(rows.Key) && CellParser.KindOf(rows.Key) == CellKind.Other)
            .OrderByDescending(rows => rows.Count()).ToArray();
        var usual = Array.FindAll(records, rows => rows.Count() >= MinRecords);
        bool areMixed = usual.Sum(rows => rows.Count()) > Lines.Count / 2
            && (usual.DistinctBy(rows => rows.Max()).Count() > 1
                || usual.Count(rows => Comments.Any(line => FirstCell(line.Text).SequenceEqual(rows.Key))) > 1);
        return areMixed ? [.. records.Select(rows => rows.Key)] : [];
    }

    private void Read(Stream file, Condition? kind)
    {
        Lines = [];
        Comments = [];
        using LineReader lines = new(file);
        long letters = 0;
        bool HasRoom() => Lines.Count < MaxLines && letters < MaxChars;
        for (long last = 0; HasRoom() && lines.Next("\t;|, ", out var line); last = lines.Number)
        {
            if (kind is not null && lines.Number > MaxSearchedLines)
            {
                break;
            }

            if (lines.Number > last && !LineReader.IsBlank(line) && kind?.IsMetBy(FirstCell(line)) != false)
            {
                bool isComment = LineReader.IsComment(line);
                Comments.RemoveAll(_ => isComment && Comments.Count > MaxLines);
                (isComment ? Comments : Lines)
                    .Add((lines.Number, (isComment ? line : LineReader.WithoutRemark(line)).ToString()));
                letters += isComment ? 0 : line.Length;
            }
        }
    }
}
