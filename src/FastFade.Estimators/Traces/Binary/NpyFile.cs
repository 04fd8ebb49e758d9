using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FastFade;

/// <summary>Reads NumPy's format, in versions 1.0 to 3.0. The header is matched as text, and never evaluated.</summary>
internal static partial class NpyFile
{
    private const int MostHeaderBytes = 1 << 20;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static SignalTrace Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        string header = Header(file);
        Match order = Order().Match(header), shape = Shape().Match(header);
        if (!order.Success || !shape.Success)
        {
            throw new FormatException("Its header is damaged: it lacks the array's order or shape.");
        }

        NumberType type = TypeOf(header);
        long[] lengths = [.. shape.Groups[1].Captures
            .Select(each => long.Parse(each.Value, CultureInfo.InvariantCulture)).Where(length => length != 1)];
        if (lengths.Length is not (1 or 2) || lengths.Contains(0))
        {
            throw new FormatException("Its array must be a list of samples, or a table of them.");
        }

        // The longer axis runs through time.
        long rows = lengths.Max(), columns = lengths.Length == 1 ? 1 : lengths.Min();
        TraceBuilder.RequireRoom(rows);
        long needed = rows * columns * type.Bytes, held = file.Length - file.Position;
        bool isByColumn = (lengths[0] == rows) == (order.Groups[1].Value == "True");
        return columns > NumberTable.MostColumns ? throw new FormatException($"It has {columns} columns. Save the ones to fit.")
            : held != needed ? throw new FormatException(
                $"Its array needs {needed} bytes, and it has {held}. It was cut short, or holds more than one array.")
            : new NumberTable(file, file.Position, type, rows, (int)columns, isByColumn).Read(options, cancellation);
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
        return length <= Math.Min(MostHeaderBytes, file.Length - file.Position)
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

        var (kind, bytes) = (match.Groups[2].Value[0], int.Parse(match.Groups[2].ValueSpan[1..], CultureInfo.InvariantCulture));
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
