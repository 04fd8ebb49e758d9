using FastFade.Core.Results;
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
        long rows = Length(variables, options);
        Variable? passedOver = Array.Find(variables, each => each.Real.Rows != rows && each.Real.Rows >= Recording.MinSamples);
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
            .. Warning.When(
                passedOver is not null && options.Column is null && !variables.Any(IsNamedAsLevel),
                $"The variables of {rows} samples were read, and not {TerminalSafeText.Quoted(passedOver?.Name)}, of "
                + $"{passedOver?.Real.Rows}. Name the one to fit with --column."),
        ];
        return trace;
    }

    private static Column AsColumn(Variable variable) =>
        new(0, variable.Name[(variable.Name.LastIndexOf('.') + 1)..], CellKind.Number, Rises: false);

    private static bool IsNamedAsLevel(Variable variable) =>
        AsColumn(variable) is { IsNamedAsLevel: true, IsNamedAsOtherQuantity: false } or { IsNamedAsInPhase: true };

    /// <summary>A struct's field goes by its own name, where no other has that.</summary>
    private static string ShortName(string name, Variable[] variables)
    {
        static string Last(string whole) => whole[(whole.LastIndexOf('.') + 1)..];
        return variables.Count(variable => Last(variable.Name) == Last(name)) == 1 ? Last(name) : name;
    }

    private static string? Unqualified(string? names, Variable[] variables) => names is null ? null : string.Join(
        ',', names.Split(',').Select(name => variables.Any(each => each.Name == name) ? ShortName(name, variables) : name));

    /// <summary>
    /// The length of the variable that was named, or else of the longest that is named as a level or has times beside it.
    /// </summary>
    private static long Length(Variable[] variables, TraceOptions options)
    {
        string? wanted = options.Column?.Split(',')[0].Trim();
        bool IsWanted(Variable each) => $".{each.Name}".EndsWith($".{wanted}", StringComparison.OrdinalIgnoreCase);
        Variable[] longestFirst = [.. variables.OrderByDescending(each => each.Real.Rows)];
        Variable[] enough = Array.FindAll(longestFirst, each => each.Real.Rows >= Recording.MinSamples);
        bool TimesOthers(Variable each) =>
            AsColumn(each).IsNamedAsTime && enough.Count(other => other.Real.Rows == each.Real.Rows) > 1;
        Variable? chosen = Array.Find(variables, IsWanted)
            ?? Array.Find(enough, IsNamedAsLevel) ?? Array.Find(enough, TimesOthers) ?? longestFirst.FirstOrDefault();
        if (chosen is { Real.Rows: >= Recording.MinSamples })
        {
            return chosen.Real.Rows;
        }

        throw new FormatException(chosen is null
            ? $"It has no numeric vector or matrix of {Recording.MinSamples} samples or more. Tables and cells are not read: "
                + "save each column as a variable."
            : $"{TerminalSafeText.Quoted(chosen.Name)} has {chosen.Real.Rows} samples, and a fit needs at least "
                + $"{Recording.MinSamples}.");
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
