namespace FastFade.Bench;

/// <summary>
/// Marks a benchmark that runs a file of bench/peers, and so needs a compiler, a library or an instruction set.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PeerAttribute(string file) : Attribute
{
    public bool IsInstalled => Peer.Of(file) is not null;
}
