using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Lists the numeric arrays of a level 5 MAT-file, those in a single struct included.</summary>
/// <remarks>
/// The format is in MathWorks' "MAT-File Format". After a header of 128 bytes come elements, each a type, a length and data that
/// is padded to 8 bytes. An array is an element that holds others: its flags, its dimensions, its name, and then its real and its
/// imaginary parts, column by column. Every length is checked against the element around it before anything is read.
/// </remarks>
internal sealed class MatVariables(Unpacker unpacker, bool isBigEndian)
{
    public const int HeaderBytes = 128;

    private const int TagBytes = 8, MatrixElement = 14, CompressedElement = 15;

    private const int StructClass = 2, FirstNumericClass = 6, LastNumericClass = 15, ComplexFlag = 0x800, LogicalFlag = 0x200;

    /// <summary>Limits far past any log, which keep a damaged file from using up time or memory.</summary>
    private const int MaxDepth = 4, MaxElements = 20_000, MaxSmallBytes = 1 << 20;

    private const int CharClass = 4;

    /// <summary>
    /// Octave states 4 bytes too many for a matrix of up to four letters, and for all that holds one. This allows for 16 of
    /// those.
    /// </summary>
    private const int MaxOverstated = 64;

    private readonly List<Variable> found = [];
    private int elements;

    public List<Variable> Of(Stream file)
    {
        for (long at = HeaderBytes; at < file.Length;)
        {
            Element element = ElementAt(file, at, file.Length);
            if (element.Type == CompressedElement)
            {
                // Compressed data is not padded.
                ReadCompressed(element);
                at = element.End;
            }
            else
            {
                at = ReadArray(element, name: null, depth: 0);
            }
        }

        return found;
    }

    private static FormatException Damaged(string part) => new($"It is damaged or was cut short: {part}.");

    private void ReadCompressed(Element element)
    {
        ZLibStream Open()
        {
            element.File.Position = element.Start;
            return new(element.File, CompressionMode.Decompress, leaveOpen: true);
        }

        // Its first bytes tell what it is. Only an array that can hold a trace is worth unpacking.
        byte[] head = new byte[3 * TagBytes];
        try
        {
            using ZLibStream packed = Open();
            packed.ReadExactly(head);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw Damaged("a compressed variable cannot be unpacked");
        }

        uint bytes = Word(head.AsSpan(sizeof(uint)));
        int kind = (int)(Word(head.AsSpan(2 * TagBytes)) & byte.MaxValue);
        if (kind is StructClass or (>= FirstNumericClass and <= LastNumericClass) && bytes >= Recordings.Recording.MinSamples)
        {
            unpacker.RequireRoom(bytes);

            // The size leaves out the tag before the array, and any padding up to the size of another.
            Stream unpacked = unpacker.Unpack(Open, statedBytes: bytes + (2L * TagBytes));
            ReadArray(ElementAt(unpacked, 0, unpacked.Length), name: null, depth: 0);
        }
    }

    /// <summary>Reads an array if it can hold a trace, and gives the place at which the next element truly begins.</summary>
    private long ReadArray(Element array, string? name, int depth)
    {
        if (array.Type != MatrixElement)
        {
            throw Damaged($"an element of type {array.Type} stands where a variable should");
        }

        if (array.Bytes == 0)
        {
            return array.Next;
        }

        Element After(Element before) => ElementAt(array.File, before.Next, array.End);
        Element ofFlags = ElementAt(array.File, array.Start, array.End);
        uint flags = Words(ofFlags).FirstOrDefault();
        int kind = (int)(flags & byte.MaxValue);
        bool isNumeric = kind is >= FirstNumericClass and <= LastNumericClass && (flags & LogicalFlag) == 0;
        if (kind == CharClass && array.Bytes % TagBytes != 0)
        {
            return After(After(After(ofFlags))).Next;
        }

        if (!isNumeric && (kind != StructClass || depth == MaxDepth))
        {
            return array.Next;
        }

        Element ofShape = After(ofFlags);
        Element ofName = After(ofShape);
        uint[] shape = Array.FindAll(Words(ofShape), length => length != 1);
        name ??= Encoding.UTF8.GetString(Bytes(ofName));
        if (kind == StructClass && shape is [])
        {
            Element ofNameLength = After(ofName);
            Element field = After(ofNameLength);
            int nameLength = (int)Math.Clamp(Words(ofNameLength).FirstOrDefault(), 1, MaxSmallBytes);
            foreach (byte[] padded in Bytes(field).Chunk(nameLength))
            {
                field = After(field);
                field =
                    field with { Next = ReadArray(field, $"{name}.{Encoding.UTF8.GetString(padded).Split('\0')[0]}", depth + 1) };
            }

            return field.Next;
        }

        if (isNumeric && name.Length > 0 && shape is [> 0] or [> 0, > 0])
        {
            Element real = After(ofName);
            long columns = shape.Length == 2 ? shape[1] : 1;
            NumberTable? imaginary = (flags & ComplexFlag) == 0 ? null : Table(After(real), shape[0], columns);
            found.Add(new(name, Table(real, shape[0], columns), imaginary));
        }

        return array.Next;
    }

    /// <summary>MATLAB stores numbers in the smallest type that holds them, whatever their class.</summary>
    private NumberTable Table(Element part, long rows, long columns)
    {
        var (kind, size) = part.Type switch
        {
            1 => ('i', 1),
            2 => ('u', 1),
            3 => ('i', 2),
            4 => ('u', 2),
            5 => ('i', 4),
            6 => ('u', 4),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            _ => throw Damaged($"an array's numbers are of the unknown type {part.Type}"),
        };
        return (decimal)rows * columns * size == part.Bytes && columns <= int.MaxValue
            ? new(part.File, part.Start, new(kind, size, IsComplex: false, isBigEndian), rows, (int)columns, IsByColumn: true)
            : throw Damaged($"an array of {rows} by {columns} has {part.Bytes} bytes");
    }

    /// <summary>The element that begins at some place, and must end by another. Up to four bytes fit in the tag itself.</summary>
    private Element ElementAt(Stream file, long at, long end)
    {
        if (at + TagBytes > end)
        {
            throw Damaged("a variable ends early");
        }

        if (++elements > MaxElements)
        {
            throw new FormatException("It has thousands of variables. Save the ones to fit.");
        }

        Span<byte> tag = stackalloc byte[TagBytes];
        file.Position = at;
        file.ReadExactly(tag);
        uint type = Word(tag);
        uint smallBytes = type >> 16;
        uint bytes = Word(tag[sizeof(uint)..]);
        long overstated = at + TagBytes + bytes - end;
        bytes -= type == MatrixElement && overstated is > 0 and <= MaxOverstated ? (uint)overstated : 0;
        Element element = smallBytes > 0
            ? new(file, type & ushort.MaxValue, at + sizeof(uint), smallBytes, Next: at + TagBytes)
            : new(file, type, at + TagBytes, bytes, Next: at + TagBytes + ((bytes + TagBytes - 1L) / TagBytes * TagBytes));
        return element.End <= Math.Min(end, element.Next) ? element : throw Damaged("a variable ends early");
    }

    private static byte[] Bytes(Element element)
    {
        byte[] bytes = new byte[element.Bytes <= MaxSmallBytes ? element.Bytes : throw Damaged("a name or a shape is too long")];
        element.File.Position = element.Start;
        element.File.ReadExactly(bytes);
        return bytes;
    }

    private uint[] Words(Element element) =>
        [.. Bytes(element).Chunk(sizeof(uint)).Where(word => word.Length == sizeof(uint)).Select(word => Word(word))];

    private uint Word(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>A numeric array with one or two axes that are longer than 1. A field's name is struct.field.</summary>
    internal sealed record Variable(string Name, NumberTable Real, NumberTable? Imaginary);

    private readonly record struct Element(Stream File, uint Type, long Start, long Bytes, long Next)
    {
        public long End => Start + Bytes;
    }
}
