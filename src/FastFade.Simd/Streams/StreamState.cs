using System.Buffers.Binary;
using FastFade.Simd.Random;

namespace FastFade.Simd.Streams;

/// <summary>All that fixes a stream's later values, and its form as bytes. docs/reference/streams.md has the format.</summary>
/// <param name="Signature">The hash of its channel.</param>
/// <param name="Seed">The seed.</param>
/// <param name="User">The user.</param>
/// <param name="Position">The next sample.</param>
/// <param name="Motion">As <see cref="StreamClock.Motion"/>.</param>
/// <param name="Processes">What <see cref="IStreamProcesses.Save"/> wrote.</param>
internal readonly record struct StreamState(
    ulong Signature, ulong Seed, long User, long Position, (double Speed, long Since, double Time) Motion, double[] Processes)
{
    private const ulong Version = 1;

    /// <summary>The words before the processes' own.</summary>
    private const int HeaderWords = 9;

    private static ulong Magic => BinaryPrimitives.ReadUInt64LittleEndian("FFstream"u8);

    /// <summary>A hash that changes with any one word, since each step is one-to-one.</summary>
    public static ulong Hash(IEnumerable<ulong> words) => words.Aggregate(0UL, SplitMix.Output);

    /// <exception cref="InvalidDataException">The bytes are no whole state of this version.</exception>
    public static StreamState Read(ReadOnlySpan<byte> bytes)
    {
        ulong[] words = new ulong[bytes.Length / sizeof(ulong)];
        for (int word = 0; word < words.Length; word++)
        {
            words[word] = BinaryPrimitives.ReadUInt64LittleEndian(bytes[(word * sizeof(ulong))..]);
        }

        Check(words is [var first, ..] && first == Magic, "It is not the state of a stream.");
        bool isWhole = bytes.Length % sizeof(ulong) == 0 && words.Length > HeaderWords && words[^1] == Hash(words[..^1]);
        Check(isWhole, "The state is damaged or was cut short: it does not match its checksum.");
        Check(words[1] == Version, $"The state has version {words[1]}, and this release reads {Version}. Use a newer FastFade.");
        static double Number(ulong word) => BitConverter.UInt64BitsToDouble(word);
        (double, long, double) motion = (Number(words[6]), (long)words[7], Number(words[8]));
        Check(double.IsFinite(Number(words[6]) + Number(words[8])), "The state's speed or time is not a number.");
        return new(words[2], words[3], (long)words[4], (long)words[5], motion, Array.ConvertAll(words[HeaderWords..^1], Number));
    }

    public byte[] ToBytes()
    {
        static ulong Word(double number) => BitConverter.DoubleToUInt64Bits(number);
        List<ulong> words =
        [
            Magic, Version, Signature, Seed, (ulong)User, (ulong)Position, Word(Motion.Speed), (ulong)Motion.Since,
            Word(Motion.Time), .. Processes.Select(Word),
        ];
        words.Add(Hash(words));
        byte[] bytes = new byte[words.Count * sizeof(ulong)];
        foreach (var (index, word) in words.Index())
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(index * sizeof(ulong)), word);
        }

        return bytes;
    }

    private static void Check(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
