using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FastFade.Core.Checks;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Reads NumPy's format, in versions 1.0 to 3.0. The header is matched as text, and never evaluated.</summary>
internal static partial class NpyFile
{
    /// <summary>The header of a plain array takes about a hundred bytes. A far longer one is damage.</summary>
    private const int MaxHeaderBytes = 1 << 20;

    /// <summary>Each path of a simulation is a column, and listing this many takes about a second.</summary>
    private const int MaxColumns = 1_000_000;

    /// <summary>A signal with more columns than a link has antennas lies the other way round.</summary>
    private const int MaxAntennas = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static Recording Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        var (type, lengths, isFortran) = Layout(file);
        int timeAxis = options.TimeAxis ?? (lengths[1] > lengths[0] ? 1 : 0);
        long rows = lengths[timeAxis];
        long columns = lengths[1 - timeAxis];
        Require.That(
            options.TimeAxis is null || rows >= Recording.MinSamples,
            nameof(options.TimeAxis),
            $"Axis {timeAxis} of the array has length {rows}, and a fit needs at least {Recording.MinSamples} samples.");
        TraceBuilder.RequireRoom(rows, options);
        RequireWhole(file, type, rows, columns);

        bool isByColumn = (timeAxis == 0) == isFortran;
        NumberTable table = new(file, file.Position, type, rows, (int)columns, isByColumn);
        Recording trace = table.Read(options, cancellation);
        trace.Warnings = [.. trace.Warnings, .. NumberColumns.AxisWarnings(options, timeAxis, rows, columns)];
        return trace;
    }

    /// <summary>Reads the header of a signal, whose samples follow each other with any antennas as a last axis.</summary>
    public static (NumberType Type, int Antennas) SignalLayout(Stream file)
    {
        var (type, lengths, isFortran) = Layout(file);
        bool isList = lengths.Contains(1);
        if (!type.IsComplex)
        {
            throw new FormatException("Its array is real, and a channel takes I and Q. Save it as complex64.");
        }

        if (!isList && (isFortran || lengths[1] > MaxAntennas))
        {
            throw new FormatException(
                "Its array must have a row for each sample and a column for each antenna, in C's order. A transposed array has "
                + "that order after numpy.ascontiguousarray.");
        }

        long antennas = isList ? 1 : lengths[1];
        RequireWhole(file, type, lengths[0] * lengths[1] / antennas, antennas);
        return (type, (int)antennas);
    }

    private static (NumberType Type, long[] Lengths, bool IsFortran) Layout(Stream file)
    {
        string header = Header(file);
        Match order = Order().Match(header);
        Match shape = Shape().Match(header);
        return order.Success && shape.Success
            ? (TypeOf(header), Lengths(shape), order.Groups[1].Value == "True")
            : throw new FormatException("Its header is damaged: it lacks the array's order or shape.");
    }

    /// <summary>The lengths of two axes. A list has a second of length 1, and further axes of length 1 do not count.</summary>
    private static long[] Lengths(Match shape)
    {
        long[] lengths = [.. shape.Groups[1].Captures.Select(each => long.Parse(each.Value, CultureInfo.InvariantCulture))];
        return (lengths.Length > 2 ? Array.FindAll(lengths, length => length != 1) : lengths) switch
        {
            [> 0 and var length] => [length, 1],
            [> 0 and var first, > 0 and var second] => [first, second],
            _ => throw new FormatException("Its array must be a list of samples, or a table of them."),
        };
    }

    private static void RequireWhole(Stream file, NumberType type, long rows, long columns)
    {
        if (columns > MaxColumns)
        {
            throw new FormatException($"It has {columns} columns. Save the ones to fit.");
        }

        decimal needed = (decimal)rows * columns * type.Bytes;
        long held = file.Length - file.Position;
        if (held != needed)
        {
            throw new FormatException(
                $"Its array needs {needed} bytes, and it has {held}. It was cut short, or holds more than one array.");
        }
    }

    private static string Header(Stream file)
    {
        using BinaryReader reader = new(file, Encoding.UTF8, leaveOpen: true);
        if (file.Length < 12 || !Magic.SequenceEqual(reader.ReadBytes(Magic.Length)))
        {
            throw new FormatException("It does not begin as a .npy file does.");
        }

        long length = (reader.ReadByte(), reader.ReadByte()) switch
        {
            (1, 0) => reader.ReadUInt16(),
            (2 or 3, 0) => reader.ReadUInt32(),
            var (major, minor) => throw new FormatException($"It has version {major}.{minor} of .npy, and 1.0 to 3.0 are known."),
        };
        return length <= Math.Min(MaxHeaderBytes, file.Length - file.Position)
            ? Encoding.UTF8.GetString(reader.ReadBytes((int)length))
            : throw new FormatException("Its header is damaged, or was cut short.");
    }

    private static NumberType TypeOf(string header)
    {
        Match match = Description().Match(header);
        if (!match.Success)
        {
            throw new FormatException("Its array is not of plain real or complex numbers. Save it as float64 or complex128.");
        }

        char kind = match.Groups[2].Value[0];
        int bytes = int.Parse(match.Groups[2].ValueSpan[1..], CultureInfo.InvariantCulture);
        bool isBigEndian = match.Groups[1].Value == ">";
        return kind == 'c' ? new('f', bytes / 2, IsComplex: true, isBigEndian) : new(kind, bytes, IsComplex: false, isBigEndian);
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(f[248]|c8|c16|[iu][1248])['"]""")]
    private static partial Regex Description();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\))))*\s*\)""")]
    private static partial Regex Shape();
}
