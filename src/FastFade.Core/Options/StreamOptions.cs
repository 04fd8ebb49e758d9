using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade;

/// <summary>Whose channel a stream or a delay line has, and what a stream writes.</summary>
public sealed record StreamOptions
{
    /// <summary>The seed. With the user it fixes every value, on every back end. Default 1.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>One of the seed's users, from 0 to 1e15. They fade independently, each about a local mean of its own.</summary>
    public long User { get; init => field = StreamSettings.User.Check(value, nameof(User)); }

    /// <summary>The vector width. Default: the widest.</summary>
    public Backend Backend { get; init => field = Require.Defined(value, nameof(Backend)); }

    /// <summary>What each sample of a stream holds. Default: the gains.</summary>
    public StreamOutput Output { get; init => field = Require.Defined(value, nameof(Output)); }

    /// <summary>The subcarriers of those gains, as their distances from the carrier. Default: the channel's own.</summary>
    public IReadOnlyList<double>? FrequenciesMhz { get; init; }

    /// <summary>
    /// The Doppler shift at the speed that turned a shadowing's distance into its time. Only a channel with no fast fading
    /// needs it.
    /// </summary>
    internal double? DopplerHzOfRoute { get; init; }

    /// <summary>Whether the user starts with a speed of 0, and not with the channel's own.</summary>
    internal bool IsParked { get; init; }
}
