using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Native.Calls;
using FastFade.Native.Interop;

namespace FastFade.Native;

/// <summary>The functions of include/fastfade.h that work on a handle. Two threads that share one take turns.</summary>
internal static unsafe class StreamExports
{
    /// <summary>A span holds this many numbers at most, so a longer block goes in pieces.</summary>
    private const int MaxNumbers = 1 << 30;

    [UnmanagedCallersOnly(EntryPoint = "fastfade_open_stream")]
    public static Status OpenStream(ProblemFields* problem, OptionFields* options, ulong* handle, ReportFields* report) =>
        Call.Run(
            options,
            null,
            0,
            report,
            call => Streaming.OpenStream(call, call.With(problem), handle),
            [.. StreamSettings.OfStream]);

    [UnmanagedCallersOnly(EntryPoint = "fastfade_open_user")]
    public static Status OpenUser(ulong stream, long user, ulong* handle, ReportFields* report) =>
        Call.Run(null, null, 0, report, call => Streaming.OpenUser(call, stream, user, handle));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_open_delay_line")]
    public static Status OpenDelayLine(ProblemFields* problem, OptionFields* options, ulong* handle, ReportFields* report) =>
        Call.Run(
            options,
            null,
            0,
            report,
            call => Streaming.OpenDelayLine(call, call.With(problem), handle),
            [.. StreamSettings.OfDelayLine]);

    [UnmanagedCallersOnly(EntryPoint = "fastfade_read")]
    public static Status Read(ulong handle, nuint samples, double* values, nuint capacity, ReportFields* report) =>
        Call.Lightly(report, new Block(handle, samples, null, values, capacity), static block =>
            ReadInPieces<double>(block, static (stream, values) => stream.Read(values)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_read_floats")]
    public static Status ReadFloats(ulong handle, nuint samples, float* values, nuint capacity, ReportFields* report) =>
        Call.Lightly(report, new Block(handle, samples, null, values, capacity), static block =>
            ReadInPieces<float>(block, static (stream, values) => stream.Read(values)));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_apply")]
    public static Status Apply(ulong handle, float* input, nuint samples, float* output, nuint capacity, ReportFields* report) =>
        Call.Lightly(report, new Block(handle, samples, input, output, capacity), static block => ApplyInPieces(block));

    [UnmanagedCallersOnly(EntryPoint = "fastfade_skip")]
    public static Status Skip(ulong handle, long samples, ReportFields* report) =>
        Call.Lightly(report, (Handle: handle, Samples: samples), static skip =>
        {
            ChannelStream stream = Handles.Stream(skip.Handle);
            lock (stream)
            {
                stream.Skip(skip.Samples);
                return 0;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastfade_tell")]
    public static Status Tell(ulong handle, long* position, double* dopplerHz, ReportFields* report) =>
        Call.Lightly(report, (Handle: handle, Position: (nint)position, DopplerHz: (nint)dopplerHz), static places =>
        {
            object opened = Handles.Any(places.Handle);
            lock (opened)
            {
                var line = opened as DelayLine;
                WriteUnlessNull((long*)places.Position, line?.Position ?? ((ChannelStream)opened).Position);
                WriteUnlessNull((double*)places.DopplerHz, line?.DopplerHz ?? ((ChannelStream)opened).DopplerHz);
                return 0;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastfade_set_doppler")]
    public static Status SetDoppler(ulong handle, double dopplerHz, ReportFields* report) =>
        Call.Lightly(report, (Handle: handle, DopplerHz: dopplerHz), static change =>
        {
            object opened = Handles.Any(change.Handle);
            lock (opened)
            {
                if (opened is DelayLine line)
                {
                    line.DopplerHz = change.DopplerHz;
                }
                else
                {
                    ((ChannelStream)opened).DopplerHz = change.DopplerHz;
                }

                return 0;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastfade_save")]
    public static Status Save(ulong handle, byte* state, nuint capacity, ReportFields* report) =>
        Call.Run(null, state, capacity, report, call =>
        {
            ChannelStream stream = Handles.Stream(handle);
            lock (stream)
            {
                byte[] saved = stream.Save();
                saved.CopyTo(new Span<byte>(call.Reserve<byte>(saved.Length), saved.Length));
                return Status.Ok;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastfade_restore")]
    public static Status Restore(ulong handle, byte* state, nuint size, ReportFields* report) =>
        Call.Run(null, state, size, report, call =>
        {
            ChannelStream stream = Handles.Stream(handle);
            Require.InRange(size, 0, MaxNumbers, "The size of a state", nameof(size));
            lock (stream)
            {
                stream.Restore(new(state, (int)size));
                return Status.Ok;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastfade_close")]
    public static Status Close(ulong handle, ReportFields* report) => Call.Lightly(report, handle, static closed =>
    {
        Handles.Close(closed);
        return 0;
    });

    private static void WriteUnlessNull<T>(T* place, T value)
        where T : unmanaged
    {
        if (place is not null)
        {
            *place = value;
        }
    }

    private static long ReadInPieces<T>(Block block, Action<ChannelStream, Span<T>> read)
        where T : unmanaged
    {
        ChannelStream stream = Handles.Stream(block.Handle);
        long needed = block.Reserve(stream.Numbers);
        int piece = MaxNumbers / stream.Numbers * stream.Numbers;
        lock (stream)
        {
            for (long done = 0; done < needed; done += piece)
            {
                read(stream, new((T*)block.Output + done, (int)Math.Min(piece, needed - done)));
            }
        }

        return needed;
    }

    private static long ApplyInPieces(Block block)
    {
        DelayLine line = Handles.Line(block.Handle);
        int inNumbers = 2 * line.Transmitters, outNumbers = 2 * line.Branches;
        long needed = block.Reserve(outNumbers);
        Require.That(block.Input is not null || needed == 0, "input", "It is a null pointer.");
        int piece = MaxNumbers / Math.Max(inNumbers, outNumbers);
        lock (line)
        {
            for (long done = 0; done < (long)block.Samples; done += piece)
            {
                int samples = (int)Math.Min(piece, (long)block.Samples - done);
                line.Apply(
                    new ReadOnlySpan<float>((float*)block.Input + (done * inNumbers), samples * inNumbers),
                    new Span<float>((float*)block.Output + (done * outNumbers), samples * outNumbers));
            }
        }

        return needed;
    }

    /// <summary>The arguments of a call that fills a buffer with some samples.</summary>
    private readonly struct Block(ulong handle, nuint samples, void* input, void* output, nuint capacity)
    {
        /// <summary>More samples than any memory holds. A larger count is a negative one, or uninitialised.</summary>
        private const double MaxSamples = 1e11;

        public ulong Handle => handle;

        public nuint Samples => samples;

        public void* Input => input;

        public void* Output => output;

        /// <summary>The numbers that the samples take, once it is known that the buffer holds them.</summary>
        public long Reserve(int numbersOfSample)
        {
            Require.InRange(samples, 0, MaxSamples, "The number of samples", nameof(samples));
            long needed = numbersOfSample * (long)samples;
            Require.That(output is not null || capacity == 0, "buffer", "It is a null pointer.");
            return (nuint)needed <= capacity ? needed : throw new ShortBufferException(needed, capacity);
        }
    }
}
