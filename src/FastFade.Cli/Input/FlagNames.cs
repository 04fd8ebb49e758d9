using System.CommandLine;

namespace FastFade.Cli;

/// <summary>Finds the flag behind a parameter that the library refused, so that each range is checked in one place.</summary>
internal static class FlagNames
{
    /// <summary>Null where no flag sets the parameter.</summary>
    public static string? Of(string? parameter, ParseResult parsed)
    {
        string[] flags = parameter?.ToUpperInvariant() switch
        {
            "MEANPOWER" => ["--power"],
            "KFACTOR" => ["--k-factor", "--k-factor-db"],
            "Q" => ["--q"],
            "M" => ["--m"],
            "RATE" => ["--rate"],
            "COHERENCETIME" => ["--coherence-time"],
            "DOPPLERHZ" => ["--doppler-hz"],
            "START" or "INPHASE" or "QUADRATURE" or "ENVELOPE" => ["--start"],
            "THRESHOLD" or "LEVEL" or "DECIBELS" => ["--threshold", "--threshold-db", "--threshold-dbm"],
            "HORIZON" => ["--horizon"],
            "STEPS" => ["--steps", "--sample-period"],
            "SAMPLEPERIOD" => ["--sample-period"],
            "AT" or "FADETIME" or "FADETIMES" => ["--at"],
            "PROBABILITY" => ["--probability"],
            "PARAMETERS" => ["--wrt"],
            "BETA1" => ["--beta1"],
            "BETA2" => ["--beta2"],
            "STEP" => ["--step"],
            "MODES" => ["--modes"],
            "TARGETMEAN" => ["--target-mean"],
            "COSTS" => ["--cost"],
            "BOUNDS" => ["--bounds"],
            "METHOD" => ["--method"],
            "SCHEME" => ["--scheme"],
            "PROJECTION" => ["--projection", "--method"],
            "PATHS" => ["--paths"],
            "RELATIVEERROR" => ["--rel-error"],
            "THREADS" => ["--threads"],
            "SHARD" or "SHARDS" => [parsed.CommandResult.Command is MergeCommand ? "merge" : "--shard"],
            "MODEL" => ["--model"],
            "UNIT" => ["--unit"],
            "COLUMN" => ["--column"],
            "TIMECOLUMN" => ["--time-column"],
            "TIMEAXIS" => ["--time-axis"],
            "TRACE" => [FitCommand.FileOf(parsed)],
            "PRECISION" => ["--precision"],
            "BACKEND" => ["--backend"],
            _ => [],
        };
        return flags.FirstOrDefault(flag => parsed.GetResult(flag) is not null) ?? flags.FirstOrDefault();
    }
}
