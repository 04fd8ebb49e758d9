using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Native.Interop;
using FastFade.Simd.Streams;

namespace FastFade.Native.Calls;

/// <summary>The calls that open a stream or a delay line.</summary>
internal static unsafe class Streaming
{
    public static Status OpenStream(Call call, GivenSettings given, ulong* handle)
    {
        Clear(handle);
        StreamOptions options = given.ToStreamOptions();
        bool needsBand = options is { Output: not StreamOutput.Taps, FrequenciesMhz: null };
        ChannelStream stream = new(given.ToStreamedChannel(needsBand), given.Needed(ProblemSettings.SamplePeriod), options);
        call.Detail(Describe(stream, stream.Shape));
        return Finish(call, stream, stream, handle);
    }

    public static Status OpenUser(Call call, ulong original, long user, ulong* handle)
    {
        Clear(handle);
        ChannelStream stream = Handles.Stream(original).ForUser(user);
        *handle = Handles.Add(stream);
        call.Count = stream.Numbers;
        return call.Finish(stream.Backend, paths: 1);
    }

    public static Status OpenDelayLine(Call call, GivenSettings given, ulong* handle)
    {
        Clear(handle);
        DelayLine line = given.ToDelayLine(given.Needed(StreamSettings.SampleRateMhz));
        JsonObject details = Describe(line.Taps, [line.Branches, line.Transmitters]);
        details["latency"] = line.Latency;
        call.Detail(details);
        Status status = Finish(call, line, line.Taps, handle);
        call.Count = line.Latency;
        return status;
    }

    /// <summary>A call that fails leaves a null handle.</summary>
    private static void Clear(ulong* handle)
    {
        Require.That(handle is not null, nameof(handle), "It is a null pointer.");
        *handle = 0;
    }

    private static JsonObject Describe(ChannelStream stream, IEnumerable<int> shape) => new()
    {
        ["shape"] = Details.Numbers(shape.Select(length => (double)length)),
        ["delays_ns"] = Details.Numbers(stream.DelaysNs),
        ["frequencies_mhz"] = Details.Numbers(stream.Link.FrequenciesMhz),
        ["correlation_error"] = stream.CorrelationError,
    };

    private static Status Finish(Call call, object opened, ChannelStream stream, ulong* handle)
    {
        call.NoteDopplerWarning(call.Given.DopplerHzForRateOfStream());
        call.Count = stream.Numbers;
        *handle = Handles.Add(opened);
        return call.Finish(stream.Backend, paths: 1);
    }
}
