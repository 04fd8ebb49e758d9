namespace FastFade.Bench.Peers;

/// <summary>Marks a benchmark of other code. One that runs a file of bench/peers needs a compiler or a library.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PeerAttribute(string? file = null) : Attribute
{
    public bool IsInstalled => file is null || Peer.Of(file) is not null;
}
