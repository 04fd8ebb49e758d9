using System.IO.Compression;
using System.Text.Json.Nodes;
using FastFade.Core.Channels;

namespace FastFade.Core.Binding;

/// <summary>A log's levels as a field of the channel's file.</summary>
/// <remarks>
/// Each run of equal codes is two numbers in LEB128: its change from the run before, with the sign as the lowest bit, and its
/// length. A gap is a run of length 0, with its slots in the place of the change. Those bytes are compressed by zlib, and written
/// in base 64.
/// </remarks>
internal static class LevelCoding
{
    /// <summary>A run takes at most 3.5 bytes of the file, which so stays under 10 MB.</summary>
    private const int MaxRuns = 2_000_000;

    /// <summary>A gap takes the room of this many runs: its own two numbers, and the run that it splits.</summary>
    private const int RunsPerGap = 3;

    /// <summary>More slots than any log that a fit takes.</summary>
    private const int MaxSlots = 250_000_000;

    public static JsonObject ToJson(LoggedLevels levels)
    {
        int? ceiling = levels.Ceiling ?? CeilingThatFits(levels);
        return new()
        {
            ["slots"] = levels.Codes.Length,
            ["samplePeriod"] = levels.SamplePeriod,
            ["referenceDb"] = levels.ReferenceDb,
            ["stepDb"] = levels.StepDb,
            ["floor"] = levels.Floor,
            ["ceiling"] = ceiling,
            ["absentShare"] = levels.AbsentShare,
            ["levels"] = Convert.ToBase64String(Encode(levels, ceiling ?? LoggedLevels.MaxCode)),
        };
    }

    /// <exception cref="FormatException">The field is damaged.</exception>
    public static LoggedLevels FromJson(JsonNode log)
    {
        static bool IsCode(int? code) => code is null or (>= -LoggedLevels.MaxCode and <= LoggedLevels.MaxCode);
        int? floor = (int?)log["floor"];
        int? ceiling = (int?)log["ceiling"];
        if ((int?)log["slots"] is not (> 1 and <= MaxSlots and var slots)
            || (double?)log["samplePeriod"] is not (> 1e-40 and < 1e40 and var period)
            || (double?)log["referenceDb"] is not (> -1000 and < 1000 and var reference)
            || (double?)log["stepDb"] is not (>= 0 and < 1000 and var step)
            || (string?)log["levels"] is not { } text
            || !IsCode(floor)
            || !IsCode(ceiling))
        {
            throw Damaged();
        }

        try
        {
            var (codes, gaps) = Decode(Convert.FromBase64String(text), slots);
            return new(codes, period, reference, step)
            {
                Gaps = gaps,
                Floor = floor,
                Ceiling = ceiling,
                AbsentShare = (double?)log["absentShare"],
            };
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or FormatException)
        {
            throw Damaged();
        }
    }

    private static FormatException Damaged() => new("Its record of the log's levels is damaged. Fit the log again.");

    /// <summary>
    /// The highest ceiling that leaves few enough runs, or null where the log needs none. Fades lie at low levels, so the high
    /// ones are those to give up.
    /// </summary>
    private static int? CeilingThatFits(LoggedLevels levels)
    {
        short[] codes = levels.Codes;

        // A change of level begins a run under every ceiling above its lower end.
        int[] changesByLowerEnd = new int[(2 * LoggedLevels.MaxCode) + 1];
        for (int slot = 1; slot < codes.Length; slot++)
        {
            int lowerEnd = Math.Min(codes[slot - 1], codes[slot]);
            changesByLowerEnd[lowerEnd + LoggedLevels.MaxCode] += codes[slot] == codes[slot - 1] ? 0 : 1;
        }

        int runs = 1 + (RunsPerGap * levels.Gaps.Length);
        int place = Array.FindIndex(changesByLowerEnd, changes => (runs += changes) > MaxRuns);
        return place < 0 ? null : place - LoggedLevels.MaxCode;
    }

    private static byte[] Encode(LoggedLevels levels, int ceiling)
    {
        short[] codes = levels.Codes;
        using MemoryStream packed = new();
        using (BinaryWriter writer = new(new BufferedStream(new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))))
        {
            int before = 0;
            foreach (var (piece, (start, length)) in levels.Pieces().Index())
            {
                if (piece > 0)
                {
                    writer.Write7BitEncodedInt(levels.Gaps[piece - 1].Length);
                    writer.Write7BitEncodedInt(0);
                }

                for (int slot = start, end = start + length; slot < end;)
                {
                    int first = slot;
                    int code = Math.Min(ceiling, codes[first]);
                    while (slot < end && Math.Min(ceiling, codes[slot]) == code)
                    {
                        slot++;
                    }

                    writer.Write7BitEncodedInt((2 * Math.Abs(code - before)) + (code < before ? 1 : 0));
                    writer.Write7BitEncodedInt(slot - first);
                    before = code;
                }
            }
        }

        return packed.ToArray();
    }

    private static (short[] Codes, LoggedLevels.Gap[] Gaps) Decode(byte[] packed, int slots)
    {
        using BinaryReader reader = new(new BufferedStream(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress)));
        short[] codes = new short[slots];
        List<LoggedLevels.Gap> gaps = [];
        long code = 0;
        for (int slot = 0; slot < slots;)
        {
            int change = reader.Read7BitEncodedInt();
            int length = reader.Read7BitEncodedInt();
            if (length == 0 && change > 0 && slot > gaps.LastOrDefault().Slot)
            {
                gaps.Add(new(slot, Length: change));
                continue;
            }

            code += change % 2 == 0 ? change / 2 : -(change / 2);
            if (Math.Abs(code) > LoggedLevels.MaxCode || length < 1 || length > slots - slot)
            {
                throw Damaged();
            }

            codes.AsSpan(slot, length).Fill((short)code);
            slot += length;
        }

        // Reading on to the end also makes zlib verify its checksum.
        return reader.BaseStream.ReadByte() < 0 ? (codes, [.. gaps]) : throw Damaged();
    }
}
