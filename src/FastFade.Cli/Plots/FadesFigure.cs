using FastFade.Core.Catalogue;

namespace FastFade.Cli.Plots;

/// <summary>The rate of long fades on a logarithmic axis, and their shares of all fades and of all faded time.</summary>
internal static class FadesFigure
{
    public static Figure Of(FadeStatistics result, string caption)
    {
        LongFades[] rows = [.. result.Rows.OrderBy(row => row.FadeTime)];
        (double W, Estimate Y)[] Points(Func<LongFades, Estimate> estimate) =>
            [.. rows.Select(row => (row.FadeTime, estimate(row)))];
        double[] Range(params Func<LongFades, Estimate>[] estimates) =>
            [.. estimates.SelectMany(Points).SelectMany(point => (double[])[point.Y.Value, point.Y.Upper])];

        Panel rates = new("w (s)", "fades longer than w, per second", logarithmic: Range(row => row.Rate));
        rates.Dots($"{result.Method.Word()}, with 95% intervals", Points(row => row.Rate));
        Panel shares = new("w (s)", "their share", logarithmic: Range(row => row.Share, row => row.TimeShare));
        shares.Dots("of all fades", Points(row => row.Share))
            .Line("of all faded time", rows.Select(row => (row.FadeTime, row.TimeShare.Value)), isReference: true);
        return new("How often a fade lasts longer than w", caption, [rates, shares]);
    }
}
