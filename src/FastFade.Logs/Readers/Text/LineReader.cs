using System.Text;
using System.Text.Unicode;

namespace FastFade.Logs.Readers.Text;

/// <summary>The lines of a text file from its start, in constant memory. A very long line comes in pieces.</summary>
internal sealed class LineReader : IDisposable
{
    /// <summary>Far longer than any row of columns, and still within the second-level cache.</summary>
    private const int BufferLength = 1 << 17;

    private readonly StreamReader text;
    private readonly char[] buffer = new char[BufferLength];
    private int start, end;
    private bool isAtEnd, followsReturn;

    public LineReader(Stream file)
    {
        file.Position = 0;
        Encoding encoding = GuessEncoding(file);
        file.Position = 0;
        text = new(file, encoding, detectEncodingFromByteOrderMarks: true, BufferLength, leaveOpen: true);
    }

    /// <summary>The current line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line goes on in the next piece.</summary>
    public bool IsPartial { get; private set; }

    public static bool IsBlank(ReadOnlySpan<char> line) => line.Trim(" \t,;|\"\u00A0\u001A").IsEmpty;

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..] or ['`', '`', '`', ..]
            && !CellParser.Missing().IsMatch(line.TrimStart(" \t\""));

    /// <summary>A line of numbers without the remark that follows them.</summary>
    public static ReadOnlySpan<char> WithoutRemark(ReadOnlySpan<char> line) =>
        line.IndexOf("# ") is > 0 and var at && line[at - 1] is ' ' or '\t'
            && line[..at].TrimEnd() is [.., >= '0' and <= '9'] kept ? kept : line;

    /// <summary>Counts the parts that a separator divides the text into. It stops once past <paramref name="max"/>.</summary>
    public long Count(char mark, long max, CancellationToken cancellation)
    {
        long marks = 0;
        for (char last = mark; marks <= max;)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<char> piece = buffer.AsSpan(0, text.Read(buffer));
            if (piece.IsEmpty)
            {
                return last == mark ? marks : marks + 1;
            }

            marks += piece.Count(mark);
            last = piece[^1];
        }

        return marks;
    }

    /// <param name="delimiters">A line is cut into pieces at one of these, which is dropped.</param>
    /// <param name="line">Valid until the next call.</param>
    public bool Next(ReadOnlySpan<char> delimiters, out ReadOnlySpan<char> line)
    {
        Number += IsPartial ? 0 : 1;
        while (true)
        {
            if (followsReturn && start < end)
            {
                start = buffer[start] == '\n' ? start + 1 : start;
                followsReturn = false;
            }

            ReadOnlySpan<char> held = buffer.AsSpan(start..end);
            int length = held.IndexOfAny('\r', '\n');
            IsPartial = length < 0 && held.Length == BufferLength;
            if (length >= 0 || IsPartial || isAtEnd)
            {
                length = IsPartial ? held.LastIndexOfAny(delimiters) : length;
                line = length < 0 ? held : held[..length];
                start = Math.Min(end, start + line.Length + 1);
                followsReturn = length >= 0 && held[length] == '\r';
                return !held.IsEmpty;
            }

            held.CopyTo(buffer);
            int added = text.Read(buffer.AsSpan(held.Length));
            start = 0;
            end = held.Length + added;
            isAtEnd = added == 0;
        }
    }

    public void Dispose() => text.Dispose();

    /// <summary>The encoding of a file with no byte-order mark. Digits have a zero byte in UTF-16.</summary>
    private static Encoding GuessEncoding(Stream file)
    {
        Span<byte> head = new byte[BufferLength];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];

        // Half the bytes of digits in UTF-16 are 0. A third leaves room for other letters.
        if (head.Count((byte)0) > head.Length / 3)
        {
            return head.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        // The buffer may end inside a letter, so the check stops at the last ASCII one.
        const byte LastAscii = 127;
        const int Windows1252 = 1252;
        bool isUtf8 = Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, LastAscii) + 1)]);
        return isUtf8 ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252) ?? Encoding.Latin1;
    }
}
