using System.Runtime.CompilerServices;
using System.Text.Json;

namespace FastFade.Native;

/// <summary>One call from C: its options, its buffer and its report. <see cref="Run"/> lets no exception out.</summary>
internal sealed unsafe class Call(
    OptionFields options, void* buffer, nuint capacity, ReportFields* report, CancellationToken token)
{
    public OptionFields Options => options;

    public CancellationToken Cancellation => token;

    /// <summary>Warnings about the input, which follow those of the results.</summary>
    private string[] Cautions { get; set; } = [];

    /// <remarks>
    /// A method with fixed buffers on its stack checks a guard value on return. The runtime draws that value when it starts,
    /// inside the first exported call. So an export that had this method inlined would abort on its first call.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Status Run(OptionFields* options, void* buffer, nuint capacity, ReportFields* report, Func<Call, Status> work)
    {
        if (!Memory.IsWhole(report))
        {
            return Status.Refused;
        }

        // The caller's report may be that of an earlier header, so the work fills a whole one.
        ReportFields whole = default;
        Status status = Attempt(options, buffer, capacity, &whole, work);
        Memory.CopyOut(&whole, report);
        return status;
    }

    private static Status Attempt(
        OptionFields* options, void* buffer, nuint capacity, ReportFields* report, Func<Call, Status> work)
    {
        try
        {
            OptionFields given = options is null ? new() { Seed = 1 } : Memory.Read(options, nameof(options));
            Require.That(buffer is not null || capacity == 0, nameof(buffer), "It is a null pointer.");
            using CancelWatch watch = new(given.Cancel);
            return work(new(given, buffer, capacity, report, watch.Token));
        }
        catch (OutOfMemoryException)
        {
            Memory.Write("There is not enough memory.", report->Message, ReportFields.MessageBytes);
            return Status.Failed;
        }
        catch (Exception fault)
        {
            var (status, message) = fault switch
            {
                ShortBufferException => (Status.ShortBuffer, fault.Message),
                OperationCanceledException => (Status.Cancelled, "The call was cancelled."),
                ArgumentException refusal => (Status.Refused, Describe(refusal)),
                InvalidDataException or IOException or UnauthorizedAccessException => (Status.Refused, fault.Message),
                _ => (Status.Failed, fault.ToString()),
            };
            report->Count = (nuint)((fault as ShortBufferException)?.Needed ?? 0);
            Memory.Write(message, report->Message, ReportFields.MessageBytes);
            return status;
        }
    }

    /// <summary>Copies the caller's problem, and notes what there is to warn of in it.</summary>
    public ProblemFields Read(ProblemFields* problem)
    {
        ProblemFields given = Memory.Read(problem, nameof(problem));
        Cautions = Clarke.Caution(given.DopplerHz, given.Horizon / given.ToSteps());
        return given;
    }

    /// <summary>Claims room in the buffer, which can be done before any long work.</summary>
    public T* Reserve<T>(long entries)
        where T : unmanaged
    {
        report->Count = (nuint)entries <= capacity ? (nuint)entries : throw new ShortBufferException(entries, capacity);
        return (T*)buffer;
    }

    /// <summary>Writes the rows, and what the results behind them say of themselves.</summary>
    public Status Finish(string method, IReadOnlyList<Computation> results, RowFields[] rows, params RowFields[] extras)
    {
        rows.CopyTo(new Span<RowFields>(Reserve<RowFields>(rows.Length), rows.Length));
        extras.CopyTo(report->Extras);
        report->ExtraCount = extras.Length;
        report->Approximate = results.Any(result => result.IsApproximate) ? 1 : 0;
        Memory.Write(method, report->Method, 16);
        Cautions = [.. results.SelectMany(result => result.Warnings).Distinct(), .. Cautions];
        Finish(results[0].Backend, results.Sum(result => result.Paths));
        return results.All(result => result.Converged) ? Status.Ok : Status.Inaccurate;
    }

    public Status Finish(Backend backend, long paths)
    {
        report->Paths = paths;
        Memory.Write(string.Join('\n', Cautions), report->Message, ReportFields.MessageBytes);
        Memory.Write(backend.Word(), report->Backend, 8);
        return Status.Ok;
    }

    /// <summary>Puts the field's name in the place of the parameter's that the library named.</summary>
    private static string Describe(ArgumentException refusal)
    {
        string name = JsonNamingPolicy.SnakeCaseLower.ConvertName(refusal.ParamName ?? "input");
        string field = name switch
        {
            "mean_power" => "power",
            "level" or "decibels" => "threshold",
            "in_phase" or "quadrature" or "envelope" => "start",
            "fade_time" => "at",
            "relative_error" => "rel_error",
            "parameters" => "wrt",
            "path" => "file",
            _ => name,
        };
        return $"{field}: {refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal)}";
    }
}
