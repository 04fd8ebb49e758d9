using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Files;

namespace FastFade.Cli.Storage;

/// <summary>Streams traces into the kind of file that a name asks for. A pipe or a device with no extension takes CSV.</summary>
internal sealed class TraceWriter
{
    private readonly TraceShape shape;
    private readonly string kind;

    /// <summary>Refuses a file that cannot hold the traces.</summary>
    public TraceWriter(Flag flag, string path, TraceShape shape)
    {
        this.shape = shape;
        OutputFile.Check(flag, path);
        bool isUnnamedStream = !Path.HasExtension(path) && OutputPlace.MayBeStream(path);
        kind = isUnnamedStream ? ".CSV" : Path.GetExtension(path).ToUpperInvariant();
        int bytesOfValue = kind switch
        {
            ".NPY" => sizeof(double),
            ".CSV" => 20,
            ".CF32" => shape.HasPhase ? sizeof(float)
                : throw flag.Refuse("cf32 holds I and Q, and this trace has only the power. Use .npy or .csv."),
            _ => throw flag.Refuse($"The name must end in .npy, .csv or .cf32, but is '{path}'."),
        };
        double needed = (double)shape.Paths * shape.Samples * shape.Width * bytesOfValue;
        if (OutputPlace.Room(path) is { } room && needed > room)
        {
            throw flag.Refuse(
                $"The traces need {Tables.Text(needed / 1e9, "g3")} GB, and the disk has {Tables.Text(room / 1e9, "g3")}. "
                + "Simulate fewer paths or steps.");
        }
    }

    /// <summary>What the file holds, in words.</summary>
    public string Contents => kind switch
    {
        ".NPY" => $"{(shape.HasPhase ? "I + jQ as complex128" : "the power as float64")}, shape {shape.Axes}{shape.Order}",
        ".CSV" => $"one row for each sample{shape.Order}",
        _ when shape.Order.Length > 0 => $"I and Q as 32-bit floats{shape.Order}, and one path after another",
        _ => $"I and Q as 32-bit floats, {(shape.Gains > 1 ? "of each antenna in turn, and " : "")}one path after another",
    };

    /// <summary>That of version 1.0, which is padded to a multiple of 64 bytes.</summary>
    public static byte[] NpyHeader(string type, string axes)
    {
        const int Start = 10, Length = 128 - Start;
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': {axes}, }}";
        return [0x93, .. "NUMPY"u8, 1, 0, Length, 0, .. Encoding.ASCII.GetBytes(header.PadRight(Length - 1) + '\n')];
    }

    /// <summary>Begins the file, and gives what writes each piece. CSV gets a column of the weights, if there are any.</summary>
    public Action<ReadOnlySpan<double>> Begin(Stream file, double[]? weights) => kind switch
    {
        ".NPY" => BeginNpy(file),
        ".CSV" => BeginCsv(file, weights),
        _ => piece => WriteNumbers(file, piece, sizeof(float)),
    };

    private static void WriteNumbers(Stream file, ReadOnlySpan<double> values, int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        foreach (double value in values)
        {
            if (size == sizeof(double))
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes, value);
            }
            else
            {
                BinaryPrimitives.WriteSingleLittleEndian(bytes, Narrowed(value));
            }

            file.Write(bytes);
        }
    }

    private static float Narrowed(double value) => float.IsFinite((float)value) ? (float)value
        : throw new RefusedException("--out: A sample is too large for 32 bits. Use .npy, or a smaller power.");

    private Action<ReadOnlySpan<double>> BeginNpy(Stream file)
    {
        file.Write(NpyHeader(shape.HasPhase ? "<c16" : "<f8", shape.Axes));
        return piece => WriteNumbers(file, piece, sizeof(double));
    }

    private Action<ReadOnlySpan<double>> BeginCsv(Stream file, double[]? weights)
    {
        string values = shape.Gains switch
        {
            0 => "power",
            1 => "i,q",
            _ => string.Join(',', Enumerable.Range(1, shape.Gains).Select(gain => $"i{gain},q{gain}")),
        };
        file.Write(Encoding.ASCII.GetBytes($"path,time,{values}{(weights is null ? "" : ",weight")}\n"));
        byte[] cell = new byte[64];
        long written = 0;
        void Next(double value)
        {
            Utf8.TryWrite(cell, CultureInfo.InvariantCulture, $",{value:R}", out int length);
            file.Write(cell, 0, length);
        }

        return piece =>
        {
            for (int at = 0; at < piece.Length; at += shape.Width)
            {
                // With 15 digits, 3 × 0.1 reads 0.3.
                var (path, sample) = Math.DivRem(written++, shape.Samples);
                Utf8.TryWrite(cell, CultureInfo.InvariantCulture, $"{path},{sample * shape.Period:g15}", out int length);
                file.Write(cell, 0, length);
                foreach (double value in piece.Slice(at, shape.Width))
                {
                    Next(value);
                }

                if (weights is not null)
                {
                    Next(weights[path]);
                }

                file.WriteByte((byte)'\n');
            }
        };
    }
}
