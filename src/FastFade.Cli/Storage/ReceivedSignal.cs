using System.Runtime.InteropServices;
using FastFade.Logs.Readers.Binary;

namespace FastFade.Cli.Storage;

/// <summary>A signal after a delay line, as cf32 bytes that are made as they are read.</summary>
/// <remarks>
/// The line's latency is dropped at the start, and zeros push it out at the end. So each sample keeps its time.
/// </remarks>
internal sealed class ReceivedSignal(SignalFile sent, DelayLine line, CancellationToken cancellation) : Stream
{
    /// <summary>A block of one antenna is then as large as a pipe on Linux.</summary>
    private const int BlockSamples = 8192;

    private readonly float[] input = new float[2 * line.Transmitters * BlockSamples];
    private readonly float[] output = new float[2 * line.Branches * BlockSamples];

    /// <summary>The bytes of the output that are not handed on yet.</summary>
    private int first, end;

    private int toDrop = line.Latency;
    private bool isFlushed;

    /// <summary>The samples that have been read.</summary>
    public long Samples { get; private set; }

    /// <summary>The first of them that was no finite number, if any.</summary>
    public long? FirstInvalid { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (first == end && !isFlushed)
        {
            NextBlock();
        }

        int taken = Math.Min(count, end - first);
        MemoryMarshal.AsBytes(output.AsSpan()).Slice(first, taken).CopyTo(buffer.AsSpan(offset));
        first += taken;
        return taken;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void NextBlock()
    {
        int inNumbers = 2 * line.Transmitters, outNumbers = 2 * line.Branches;
        int samples = sent.Read(input, line.Transmitters) / inNumbers;

        // This comes after the read, since Ctrl+C also stops a pipe's writer, and that looks like the end of the signal.
        cancellation.ThrowIfCancellationRequested();
        for (int at = 0; FirstInvalid is null && at < samples * inNumbers; at++)
        {
            FirstInvalid = float.IsFinite(input[at]) ? null : Samples + (at / inNumbers);
        }

        Samples += samples;
        if (samples == 0)
        {
            isFlushed = true;
            samples = line.Latency;
            Array.Clear(input);
        }

        line.Apply(input.AsSpan(0, samples * inNumbers), output.AsSpan(0, samples * outNumbers));
        int dropped = Math.Min(toDrop, samples);
        toDrop -= dropped;
        first = dropped * outNumbers * sizeof(float);
        end = samples * outNumbers * sizeof(float);
    }
}
