using System.Text;
using System.Text.Json;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>
/// Reads JSON and JSON Lines. It writes their table as delimited text, so that all the rules of text hold for them.
/// </summary>
internal static class JsonFile
{
    /// <summary>The file is parsed whole, in about three times its size.</summary>
    private const long MaxBytes = 1_000_000_000;

    /// <summary>The fields of this many first records become the columns, up to this many of them.</summary>
    private const int HeadRecords = 400, MaxColumns = 1000;

    private static readonly JsonReaderOptions Lenient =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Null where the file is not JSON, or has a flat record on each line, which is labelled text.</summary>
    /// <param name="file">The file.</param>
    /// <param name="isNamed">Whether its name says that it is JSON, so that a fault in it is reported.</param>
    /// <param name="newFile">Makes a temporary file.</param>
    /// <param name="options">What to read.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Recording? Read(
        Stream file, bool isNamed, Func<Stream> newFile, TraceOptions options, CancellationToken cancellation)
    {
        if (!MayBeNested(file) || (file.Length > MaxBytes && !isNamed))
        {
            return null;
        }

        byte[] bytes = Utf8Of(file);
        List<Range> values;
        try
        {
            values = TopValues(bytes, cancellation);
        }
        catch (JsonException fault)
        {
            return isNamed
                ? throw new FormatException(
                    $"Line {fault.LineNumber + 1} is not valid JSON. Correct it, or see if the file was cut short.")
                : null;
        }

        Stream table = newFile();
        HashSet<string> warnings = [];
        using (StreamWriter writer = new(table, leaveOpen: true))
        {
            Write(() => Rows(bytes, values, options.Column, warnings), writer, cancellation);
        }

        const string Note = "Its records were read as the lines of a table, under one line of names.";
        try
        {
            Recording trace = TextFile.Read(table, options, cancellation);
            trace.Warnings = [.. trace.Warnings, .. warnings];
            return trace;
        }
        catch (FormatException fault) when (fault.Message.StartsWith("Line ", StringComparison.Ordinal))
        {
            throw new FormatException($"{fault.Message} {Note}");
        }
    }

    /// <summary>It goes by the first line that is no comment, and no fence of Markdown.</summary>
    private static bool MayBeNested(Stream file)
    {
        using LineReader lines = new(file);
        while (lines.Next(",", out ReadOnlySpan<char> line))
        {
            if (line.Trim() is [var first and not ('/' or '#' or '`'), .. var rest])
            {
                // An object whose keys are numbers is a whole column, as pandas writes one.
                bool isFlat = first == '{' && rest is not ['"', >= '0' and <= '9', ..]
                    && rest.TrimEnd(',') is [.. var inside, '}'] && !inside.ContainsAny("{}[]");
                return first is '{' or '[' && !isFlat;
            }
        }

        return false;
    }

    /// <summary>The file in UTF-8. Python writes a missing number as NaN, which is no JSON, so that becomes a dash.</summary>
    private static byte[] Utf8Of(Stream file)
    {
        if (file.Length > MaxBytes)
        {
            throw new FormatException("It is larger than the limit of 1 GB for JSON. Save it as CSV.");
        }

        byte[] bytes = new byte[file.Length];
        file.Position = 0;
        file.ReadExactly(bytes);
        bytes = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, bytes),
            _ => bytes,
        };
        if (bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            "   "u8.CopyTo(bytes);
        }

        for (int at = 0; bytes.AsSpan(at).IndexOf("NaN"u8) is >= 0 and var found; at += found + 1)
        {
            if (bytes.AsSpan(0, at + found).TrimEnd(" \t\r\n"u8) is [.., (byte)':' or (byte)',' or (byte)'['])
            {
                "\"-\""u8.CopyTo(bytes.AsSpan(at + found));
            }
        }

        return bytes;
    }

    /// <summary>Where each value at the top lies. A document has one, and JSON Lines one for each record.</summary>
    private static List<Range> TopValues(byte[] bytes, CancellationToken cancellation)
    {
        List<Range> values = [];
        for (Utf8JsonReader reader = new(bytes, Lenient); reader.Read();)
        {
            cancellation.ThrowIfCancellationRequested();
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            values.Add(start..(int)reader.BytesConsumed);
        }

        return values;
    }

    private static IEnumerable<(string Path, string Cell)[]> Rows(
        byte[] bytes, List<Range> values, string? column, ISet<string> warnings)
    {
        JsonDocumentOptions options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        foreach (Range value in values)
        {
            using var document = JsonDocument.Parse(bytes.AsMemory(value), options);
            JsonElement root = document.RootElement;
            var rows = values.Count == 1 ? JsonTable.Rows(root, column, warnings) : [JsonTable.Cells(root, "", [])];
            foreach (var row in rows)
            {
                yield return [.. row];
            }
        }
    }

    /// <summary>A column goes by its last key, where no other has that. One that has only a place has no name.</summary>
    private static void Write(
        Func<IEnumerable<(string Path, string Cell)[]>> rows, StreamWriter writer, CancellationToken cancellation)
    {
        static string Quoted(string? cell) => $"\"{cell?.ReplaceLineEndings(" ").Replace('"', '\'')}\"";
        static string Last(string path) => path[(path.LastIndexOf('.') + 1)..];
        try
        {
            string[] paths =
                [.. rows().Take(HeadRecords).SelectMany(row => row).Select(cell => cell.Path).Distinct().Take(MaxColumns)];
            var uses = paths.CountBy(Last).ToDictionary();
            string NameOf(string path) => Last(path) switch
            {
                ['#', ..] => "",
                var key => uses[key] == 1 ? key : path.TrimStart('.'),
            };
            writer.WriteLine(string.Join('\t', paths.Select(NameOf).Select(Quoted)));
            var places = paths.Index().ToDictionary(each => each.Item, each => each.Index);
            foreach (var row in rows())
            {
                cancellation.ThrowIfCancellationRequested();
                string?[] cells = new string?[paths.Length];
                foreach (var (path, cell) in row.Where(each => places.ContainsKey(each.Path)))
                {
                    cells[places[path]] = cell;
                }

                writer.WriteLine(string.Join('\t', cells.Select(Quoted)));
            }
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("Its JSON has text that is not valid Unicode. Save it as UTF-8.");
        }
    }
}
