using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Binding;
using FastFade.Native.Interop;

namespace FastFade.Native.Calls;

/// <summary>One call from C: its options, its buffer and its report. <see cref="Run"/> lets no exception out.</summary>
internal sealed unsafe class Call(
    OptionFields options, void* buffer, nuint capacity, ReportFields* report, CancellationToken token)
{
    /// <summary>The call's problem or its trace, once that is read.</summary>
    private ProblemFields? problem;
    private TraceFields? trace;
    private bool isLongRun;

    /// <summary>The C interface's adapter to the binder: all the call's structs, as given settings.</summary>
    public GivenSettings Given => new(
        setting => options.ValueOf(setting) ?? trace?.ValueOf(setting) ?? problem?.ValueOf(setting),
        setting => problem?.Spell(setting) ?? Names.InC(setting.Name),
        setting => options.Has(setting) || trace?.ValueOf(setting) is not null || problem?.Has(setting) == true);

    public CancellationToken Cancellation => token;

    /// <summary>The report's count.</summary>
    public int Count
    {
        get => (int)report->Count;
        set => report->Count = (nuint)value;
    }

    /// <summary>The stream of the normals, which is no setting of the command.</summary>
    public long Stream => options.Stream;

    /// <summary>Warnings about the input, which follow those of the results.</summary>
    private string[] CommonWarnings { get; set; } = [];

    /// <remarks>
    /// A method with fixed buffers on its stack checks a guard value on return. The runtime draws that value when it starts,
    /// inside the first exported call. So an export that had this method inlined would abort on its first call.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Status Run(
        OptionFields* options, void* buffer, nuint capacity, ReportFields* report, Func<Call, Status> work, params Setting[] own)
    {
        if (!Memory.IsWhole(report))
        {
            return Status.Refused;
        }

        // The caller's report may be that of an earlier header, so the work fills a whole one.
        ReportFields whole = default;
        Status status = Attempt(options, buffer, capacity, &whole, work, own);
        Memory.CopyOut(&whole, report);
        return status;
    }

    /// <summary>
    /// Runs a call that a simulator makes in its loop. It allocates nothing, and writes only the report's count and message,
    /// which every header has.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Status Lightly<TArguments>(ReportFields* report, TArguments arguments, Func<TArguments, long> countOfWork)
    {
        if (!Memory.IsWhole(report))
        {
            return Status.Refused;
        }

        try
        {
            report->Count = (nuint)countOfWork(arguments);
            report->Message[0] = 0;
            return Status.Ok;
        }
        catch (Exception fault)
        {
            return Fail(fault, call: null, report);
        }
    }

    private static Status Attempt(
        OptionFields* options, void* buffer, nuint capacity, ReportFields* report, Func<Call, Status> work, Setting[] own)
    {
        Call? call = null;
        try
        {
            OptionFields given = options is null ? new() { Seed = 1 } : Memory.Read(options, nameof(options));
            Require.That(buffer is not null || capacity == 0, nameof(buffer), "It is a null pointer.");
            given.Check(own);
            if (given.DetailsCapacity > 0)
            {
                *given.Details = 0;
            }

            using CancelWatch watch = new(given.Cancel);
            call = new(given, buffer, capacity, report, watch.Token);
            return work(call);
        }
        catch (Exception fault)
        {
            return Fail(fault, call, report);
        }
    }

    private static Status Fail(Exception fault, Call? call, ReportFields* report)
    {
        var (status, message) = fault switch
        {
            _ when SystemLimits.IsOutOfMemory(fault) => (Status.Failed, SystemLimits.OutOfMemory),
            ShortBufferException => (Status.ShortBuffer, fault.Message),
            OperationCanceledException => (Status.Cancelled, "The call was cancelled."),
            ArgumentException refusal => (Status.Refused, Describe(refusal, call)),
            InvalidDataException or IOException or UnauthorizedAccessException => (Status.Refused, fault.Message),
            _ => (Status.Failed, fault.ToString()),
        };
        report->Count = (nuint)((fault as ShortBufferException)?.Needed ?? 0);
        Memory.Write(message, report->Message, ReportFields.MessageBytes);
        return status;
    }

    /// <summary>Takes in the caller's problem. A call that has no use for a threshold does not read the field for it.</summary>
    public GivenSettings With(ProblemFields* given, bool readsThreshold = true)
    {
        ProblemFields fields = Memory.Read(given, nameof(problem));
        if (!readsThreshold)
        {
            fields.Level = 0;
            fields.ThresholdInDb = 0;
        }

        fields.CheckSettings();
        problem = fields;
        return Given;
    }

    /// <summary>Takes in the caller's trace.</summary>
    public TraceFields With(TraceFields* given)
    {
        TraceFields fields = Memory.Read(given, nameof(trace));
        fields.CheckSettings();
        trace = fields;
        return fields;
    }

    /// <summary>Records the warnings about the problem, after those about approximations that no result reports.</summary>
    public void NoteWarnings(params string[] approximations)
    {
        report->Approximate = approximations.Length > 0 ? 1 : 0;
        CommonWarnings = [.. approximations, .. DopplerWarning.Warnings(Given.DopplerHzForRate())];
    }

    /// <summary>Records the warning for a job whose rate came from a Doppler frequency, if it did.</summary>
    public void NoteDopplerWarning(double? dopplerHz) => CommonWarnings = DopplerWarning.Warnings(dopplerHz);

    /// <summary>Binds the caller's problem, and records the warnings about it.</summary>
    public FadeProblem Problem(ProblemFields* given, bool hasThreshold = true)
    {
        With(given, readsThreshold: hasThreshold);
        FadeProblem bound = hasThreshold ? Given.ToProblem() : Given.ToProblemWithoutThreshold();
        NoteWarnings();
        return bound;
    }

    /// <summary>The same for a question about the long run.</summary>
    public FadeProblem LongRun(ProblemFields* given, bool hasThreshold)
    {
        FadeProblem bound = With(given, readsThreshold: hasThreshold).ToLongRun(hasThreshold);
        isLongRun = true;
        NoteWarnings();
        return bound;
    }

    /// <summary>Claims room in the buffer, which can be done before any long work.</summary>
    public T* Reserve<T>(long entries)
        where T : unmanaged
    {
        report->Count = (nuint)entries <= capacity ? (nuint)entries : throw new ShortBufferException(entries, capacity);
        return (T*)buffer;
    }

    /// <summary>Writes the details of a result's problem and any more fields, where the caller gave room for them.</summary>
    public void Detail(FadeProblem answered, FadeQuantity quantity = default, params (string Name, JsonNode? Value)[] fields)
    {
        if (options.DetailsCapacity == 0)
        {
            return;
        }

        JsonObject details = Details.Of(answered, hasWindow: !isLongRun);
        details["quantity"] = isLongRun ? null : quantity.Word();
        foreach (var (name, value) in fields)
        {
            details[name] = value;
        }

        Detail(details);
    }

    /// <summary>Writes some details, where the caller gave room for them.</summary>
    public void Detail(JsonObject details)
    {
        if (options.DetailsCapacity == 0)
        {
            return;
        }

        string text = details.ToJsonString();
        int size = Encoding.UTF8.GetByteCount(text) + 1;
        report->DetailsSize = (nuint)size;
        if ((nuint)size <= options.DetailsCapacity)
        {
            Memory.Write(text, options.Details, size);
        }
    }

    /// <summary>Writes the rows, and fills the report with the results' method, paths and warnings.</summary>
    public Status Finish(string method, IReadOnlyList<Computation> results, RowFields[] rows, params RowFields[] extras)
    {
        rows.CopyTo(new Span<RowFields>(Reserve<RowFields>(rows.Length), rows.Length));
        extras.CopyTo(report->Extras);
        report->ExtraCount = extras.Length;
        report->Approximate = results.Any(result => result.IsApproximate) ? 1 : 0;
        Memory.Write(method, report->Method, 16);
        CommonWarnings = [.. results.SelectMany(result => result.Warnings).Distinct(), .. CommonWarnings];
        Finish(results[0].Backend, results.Sum(result => result.Paths));
        return results.All(result => result.Converged) ? Status.Ok : Status.Inaccurate;
    }

    public Status Finish(Backend backend, long paths)
    {
        report->Paths = paths;
        Memory.Write(string.Join('\n', CommonWarnings), report->Message, ReportFields.MessageBytes);
        Memory.Write(backend.Word(), report->Backend, 8);
        return Status.Ok;
    }

    /// <summary>Words an argument error by the name of the C field, and not of the library's parameter.</summary>
    private static string Describe(ArgumentException refusal, Call? call)
    {
        string argument = refusal.ParamName switch
        {
            null => "input",
            "path" => "file",
            "dopplerHz" => "doppler_hz",
            var name => Names.InC(name),
        };
        return call?.Given.Explain(refusal, [.. QuestionSettings.All, RunSettings.Trace]) ?? $"{argument}: {refusal.Cause()}";
    }
}
