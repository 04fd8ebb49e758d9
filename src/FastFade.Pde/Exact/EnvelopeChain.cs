using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>The chain of a <see cref="EnvelopeStateSpace"/>: one matrix product a step.</summary>
internal sealed class EnvelopeChain(int rows, int discRows, BandMatrix entry, BandMatrix usual, BandMatrix approach) : Chain
{
    public override int Rows => rows;

    public override int DiscRows => discRows;

    public override int ScratchRows => rows;

    public override bool OverlapsDisc => false;

    public override BandMatrix Entry => entry;

    [MethodImpl(Backends.HotLoop)]
    public override void Step(Backend backend, Span<CountRow> values, Span<CountRow> scratch, bool isApproaching)
    {
        (isApproaching ? approach : usual).Multiply(backend, values, scratch);
        scratch.CopyTo(values);
    }
}
