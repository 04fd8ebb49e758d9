using System.Globalization;
using System.Text.RegularExpressions;
using FastFade.Core.Catalogue;
using FastFade.Core.Channels;

namespace FastFade.Core.Binding;

/// <summary>Rebuilds a channel from a fit's printed parameters. They suffice if it has no spectrum and no drift.</summary>
internal static partial class ParameterRows
{
    /// <summary>From a fit's table or its CSV.</summary>
    public static Channel FromText(string text)
    {
        static double Number(Match row, int group) => double.Parse(row.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        IEnumerable<Match> rows =
            Row().Matches(text).Where(row => Enum.GetValues<Parameter>().Any(each => each.Word() == row.Groups[1].Value));
        return ToChannel([.. rows.Select(row => (row.Groups[1].Value, Number(row, 2), Number(row, 3)))], duration: null);
    }

    /// <summary>The rows give no covariances, so their errors are taken as independent.</summary>
    public static Channel ToChannel(IReadOnlyList<(string Name, double Value, double Error)> rows, double? duration)
    {
        bool HasTheseRows(ChannelModel model) =>
            ChannelSettings.Of(model).Select(setting => setting.Name).Order().SequenceEqual(rows.Select(row => row.Name).Order());
        if (Array.FindAll(Enum.GetValues<ChannelModel>(), HasTheseRows) is not [var found])
        {
            throw new FormatException("It does not hold a whole channel. Give what 'fit --out FILE.json' wrote.");
        }

        double Value(NumberSetting setting, string? moved)
        {
            var (_, value, error) = rows.First(row => row.Name == setting.Name);
            double inRange = value + error <= setting.Max ? value + error : Math.Max(setting.Min, value - error);
            return setting.Name == moved ? inRange : value;
        }

        Channel Moved(string? name) => Channel.Of(found, setting => Value(setting, name));
        return Moved(null).From(new FitOrigin([.. rows.Select(row => Moved(row.Name))], AreHalves: false, duration));
    }

    /// <summary>A name, a value, an error and the two ends of an interval.</summary>
    [GeneratedRegex(@"(?m)^ *([a-z][a-z0-9-]*)[ ,]+([-+0-9.eE]+)[ ,]+([-+0-9.eE]+)(?:[ ,]+[-+0-9.eE]+){2}\r?$")]
    private static partial Regex Row();
}
