using FastFade.Core.Catalogue;

namespace FastFade.Core.Wideband;

/// <summary>The band that one message takes, on a channel with some delay profile.</summary>
internal sealed record Band
{
    /// <summary>A megahertz times a nanosecond, in cycles.</summary>
    public const double CyclesPerMhzNs = 1e-3;

    public required DelayProfile Profile { get; init; }

    public required double WidthMhz { get; init => field = WidebandSettings.BandwidthMhz.Check(value); }

    /// <summary>Null where the number is left to <see cref="SubcarrierCount"/>.</summary>
    public int? Subcarriers
    {
        get;
        init => field = value is { } count ? (int)WidebandSettings.Subcarriers.Check(count, "subcarriers") : null;
    }
}
