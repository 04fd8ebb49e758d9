using FastFade.Core.Checks;

namespace FastFade.Core.Dynamics;

/// <summary>A kind of dynamics that a method needs, and what to say of a channel that lacks it.</summary>
/// <param name="Of">Gives a channel's dynamics as that kind, or null where they are of another.</param>
/// <param name="Lack">Says why dynamics of another kind will not do, as a clause.</param>
internal sealed record DynamicsNeed<T>(Func<ChannelDynamics, T?> Of, Func<ChannelDynamics, string> Lack)
    where T : ChannelDynamics
{
    /// <summary>The dynamics as that kind. Others are refused, in the name of an argument.</summary>
    public T Demand(ChannelDynamics dynamics, string argument) =>
        Of(dynamics) ?? throw Require.Refusal(argument, $"This cannot take the channel: {Lack(dynamics)}.");
}
