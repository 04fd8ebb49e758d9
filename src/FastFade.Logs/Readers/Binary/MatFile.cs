using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;
using Variable = FastFade.Logs.Readers.Binary.MatVariables.Variable;

namespace FastFade.Logs.Readers.Binary;

/// <summary>
/// Reads MATLAB's level 5 files, as versions 5 to 7 and SciPy write them. Variables of one length make a table.
/// </summary>
internal static class MatFile
{
    /// <summary>Each column is looked at before one is chosen, and this many take about a second.</summary>
    private const int MaxColumns = 4000;

    private const int Level5 = 0x0100, OnHdf5 = 0x0200;

    public static ReadOnlySpan<byte> Magic => "MATLAB "u8;

    public static Recording Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        using Unpacker unpacker = new(cancellation);
        Variable[] variables =
            [.. new MatVariables(unpacker, IsBigEndian(file)).Of(file).Select(variable => AlongTime(variable, options.TimeAxis))];
        var (rows, ofLength) = Length(variables, options);
        variables = Array.FindAll(variables, variable => variable.Real.Rows == rows);
        if (variables.Sum(variable => (long)variable.Real.Columns) > MaxColumns)
        {
            throw new FormatException($"It has over {MaxColumns} columns of {rows} samples. Save the ones to fit.");
        }

        (Variable Of, int Index)[] places =
            [.. variables.SelectMany(variable => Enumerable.Range(0, variable.Real.Columns).Select(index => (variable, index)))];
        IEnumerable<double> Real(int column) => places[column].Of.Real.Values(places[column].Index, 0, cancellation);
        IEnumerable<double>? Imaginary(int column) => places[column].Of.Imaginary?.Values(places[column].Index, 0, cancellation);
        Column Describe(int column)
        {
            var (variable, index) = places[column];

            // A matrix's columns stay unnamed. Otherwise a matrix called "rssi" would make its column of times a level.
            string name = variable.Real.Columns == 1 ? ShortName(variable.Name, variables) : "";
            IEnumerable<double> Head() => Real(column).Take(NumberColumns.HeadRows);
            return new(column, name, CellKind.Number, Rises: index == 0 && Column.IsRising([.. Head()])) { ReadHead = Head };
        }

        NumberColumns columns = new(rows, [.. Enumerable.Range(0, places.Length).Select(Describe)], Real, Imaginary)
        {
            IsUnsigned = column => places[column].Of.Real.Type.Kind == 'u',
        };
        Recording trace = columns.Read(options with
        {
            Column = Unqualified(options.Column, variables),
            TimeColumn = Unqualified(options.TimeColumn, variables),
        });
        NumberTable widest = variables.MaxBy(variable => variable.Real.Columns)!.Real;
        trace.Warnings =
        [
            .. trace.Warnings,
            .. NumberColumns.AxisWarnings(options, axis: widest.IsByColumn ? 0 : 1, rows, widest.Columns),
            .. ofLength,
        ];
        return trace;
    }

    /// <summary>A struct's field goes by its own name, where no other has that.</summary>
    private static string ShortName(string name, Variable[] variables)
    {
        static string Last(string whole) => whole[(whole.LastIndexOf('.') + 1)..];
        return variables.Count(variable => Last(variable.Name) == Last(name)) == 1 ? Last(name) : name;
    }

    private static string? Unqualified(string? names, Variable[] variables) => names is null ? null : string.Join(
        ',', names.Split(',').Select(name => variables.Any(each => each.Name == name) ? ShortName(name, variables) : name));

    private static (long Rows, string[] Warnings) Length(Variable[] variables, TraceOptions options)
    {
        if (variables.Length == 0)
        {
            throw new FormatException(
                $"It has no numeric vector or matrix of {Recording.MinSamples} samples or more. Tables and cells are not read: "
                + "save each column as a variable.");
        }

        var ((name, rows), warnings) = TableChoice.Of([.. variables.Select(each => (each.Name, each.Real.Rows))], options.Column);
        return rows >= Recording.MinSamples ? (rows, warnings) : throw new FormatException(
            $"{TerminalSafeText.Quoted(name)} has {rows} samples, and a fit needs at least {Recording.MinSamples}.");
    }

    /// <summary>A matrix turned so that time runs down its rows. By default time is the longer axis.</summary>
    private static Variable AlongTime(Variable variable, int? axis)
    {
        static NumberTable? Turned(NumberTable? table) =>
            table is null ? null : table with { Rows = table.Columns, Columns = (int)table.Rows, IsByColumn = false };
        NumberTable real = variable.Real;
        bool turns = real is { Columns: > 1, Rows: <= int.MaxValue } && (axis is null ? real.Columns > real.Rows : axis == 1);
        return turns ? variable with { Real = Turned(real)!, Imaginary = Turned(variable.Imaginary) } : variable;
    }

    private static bool IsBigEndian(Stream file)
    {
        byte[] header = new byte[MatVariables.HeaderBytes];
        file.Position = 0;
        bool isWhole = file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length;
        var (version, isBigEndian) = header[^4..] switch
        {
            [var low, var high, (byte)'I', (byte)'M'] when isWhole => ((high << 8) | low, false),
            [var high, var low, (byte)'M', (byte)'I'] when isWhole => ((high << 8) | low, true),
            _ => (0, false),
        };
        return version switch
        {
            Level5 => isBigEndian,
            OnHdf5 => throw new FormatException(
                "It is a MAT-file of version 7.3, which is HDF5 and is not read. In MATLAB, save it again with the option -v7."),
            _ => throw new FormatException(
                "It does not begin as a level 5 MAT-file does. It was cut short, or is of level 4 or Octave's text. Save it "
                + "with the option -v7."),
        };
    }
}
