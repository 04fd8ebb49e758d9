using System.Text.RegularExpressions;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Files;
using FastFade.Core.Text;

namespace FastFade.Core.Wideband;

/// <summary>Reads a matrix of correlations from text, with one row on each line.</summary>
/// <remarks>Its rows and columns may have names or numbers, and it may stand in the brackets of MATLAB, NumPy or JSON.</remarks>
internal static partial class MatrixFile
{
    /// <summary>Room for the largest matrix, at 200 bytes an entry.</summary>
    private const long MaxBytes = 1_000_000;

    public static CorrelationMatrix Read(string path) => TextTable.Read(path, WidebandSettings.BranchMatrix, MaxBytes, MatrixOf);

    private static CorrelationMatrix MatrixOf(string[] lines)
    {
        List<(int Line, double[] Numbers)> rows = [];
        foreach (var (index, line) in lines.Index())
        {
            string real = NoImaginaryPart().Replace(line, "$1");
            foreach (string[] cells in RowsIn(real).Select(TextTable.Cells).Where(cells => cells.Length > 0))
            {
                if (RowOf(cells, index + 1, mayBeHeading: rows.Count == 0) is { } numbers)
                {
                    rows.Add((index + 1, numbers));
                }
            }
        }

        Check(rows.Count > 0, "It holds no numbers. Each line must have one row of the matrix.");

        // A data frame numbers its columns in a first row, and its rows in a first column.
        if (rows[0].Numbers.Length == rows.Count - 1 && AreIndices(rows[0].Numbers))
        {
            rows = rows[1..];
        }

        bool hasExtraColumn = rows.All(row => row.Numbers.Length == rows.Count + 1);
        int skipped = hasExtraColumn && AreIndices([.. rows.Select(row => row.Numbers[0])]) ? 1 : 0;
        foreach (var (line, numbers) in rows)
        {
            Check(
                numbers.Length == rows.Count + skipped,
                $"It must be square, but it has {rows.Count} rows, and the one on line {line} has {numbers.Length} numbers.");
        }

        return new([.. rows.SelectMany(row => row.Numbers.Skip(skipped))]);
    }

    /// <summary>Whether two or more numbers count up from 0 or from 1.</summary>
    private static bool AreIndices(double[] numbers) =>
        numbers is [0 or 1, _, ..] && numbers.Index().All(number => number.Item == numbers[0] + number.Index);

    /// <summary>Within brackets, one line may hold several rows.</summary>
    private static string[] RowsIn(string line)
    {
        bool hasBrackets = !line.TrimStart().StartsWith('#') && line.AsSpan().ContainsAny('[', ']');
        string rest = line[(line.IndexOf('[', StringComparison.Ordinal) + 1)..];
        return hasBrackets ? [.. rest.Split(';', ']').Select(row => row.Trim('[', ',', ' ', '\t', ')'))] : [line];
    }

    /// <summary>A row's numbers after any name, or null for a heading.</summary>
    private static double[]? RowOf(string[] cells, int line, bool mayBeHeading)
    {
        Check(
            !cells.Any(Imaginary().IsMatch),
            $"Line {line} has a complex number, and only real correlations are taken. The magnitudes are a usual stand-in.");
        bool hasName = cells.Length > 1 && TextTable.Number(cells[0]) is null && !TextTable.BeginsAsNumber(cells[0]);
        double?[] numbers = Array.ConvertAll(hasName ? cells[1..] : cells, TextTable.Number);
        if (numbers.All(number => number is not null))
        {
            return [.. numbers.OfType<double>()];
        }

        string shown = TerminalSafeText.Quoted(string.Join(' ', cells));
        bool isHeading = mayBeHeading && !TextTable.BeginsAsNumber(cells[0]);
        Check(isHeading, $"Line {line} must hold a row of correlations, but is {shown}.");
        return null;
    }

    private static void Check(bool condition, string otherwise) =>
        Require.That(condition, WidebandSettings.BranchMatrix.Name, otherwise);

    /// <summary>A real number that was saved as a complex one, such as (0.5+0j).</summary>
    [GeneratedRegex(
        @"\(?([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?) *[-+] *0\.?0*(?:[eE][-+]?0+)? *[ij]\)?",
        RegexOptions.NonBacktracking)]
    private static partial Regex NoImaginaryPart();

    [GeneratedRegex(@"[0-9.][ij]\)?(?:$|[ ,])")]
    private static partial Regex Imaginary();
}
