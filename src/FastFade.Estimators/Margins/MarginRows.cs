using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

/// <summary>The rows in which every front end gives a margin.</summary>
internal static class MarginRows
{
    public static (string Name, Estimate? Value)[] Rows(this Margin margin) =>
        Of(margin.Threshold, margin.ThresholdDb, isFitted: margin.FitErrorDb is not null);

    public static (string Name, Estimate? Value)[] Rows(this FadeRateMargin margin) =>
        Of(margin.Threshold, margin.ThresholdDb, isFitted: margin.FitErrorDb is not null);

    /// <summary>Only a fitted channel's power is known to be in a unit: that of its log, which counts as a milliwatt.</summary>
    private static (string, Estimate?)[] Of(Estimate envelope, Estimate? decibels, bool isFitted)
    {
        static double Level(double each) => 20 * Math.Log10(each);
        double error = ThresholdScale.DecibelsPerX * envelope.RelativeError;
        Estimate absolute = new(Level(envelope.Value), error, Level(envelope.Lower), Level(envelope.Upper));
        return [("threshold", envelope), ("threshold-db", decibels), ("threshold-dbm", isFitted ? absolute : null)];
    }
}
