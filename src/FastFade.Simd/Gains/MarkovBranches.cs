using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>A block of paths of some independent Markov branches, or of just one. It takes any m.</summary>
/// <param name="stepper">What moves one branch.</param>
/// <param name="branches">The branches.</param>
/// <param name="paths">The paths, padded to the widest vector.</param>
/// <param name="backend">The vector width.</param>
internal sealed class MarkovBranches(Stepper stepper, int branches, int paths, Backend backend) : IBranchPaths
{
    private readonly PathBlock[] blocks =
        [.. Enumerable.Range(0, branches).Select(_ => new PathBlock(stepper.Shape, paths, backend))];

    private long next;

    public int Branches => branches;

    public int Paths => paths;

    public int ChunkSamples => 1;

    public void Reset(ulong seed, PathSet firstPath)
    {
        next = 0;
        for (int branch = 0; branch < blocks.Length; branch++)
        {
            blocks[branch].Reset(branch == 0 ? seed : SplitMix.Output(seed, (ulong)branch), firstPath, paths);
            stepper.Enter(blocks[branch]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public void Advance()
    {
        // A stationary step depends on the sample's parity at most.
        for (int branch = 0; next > 0 && branch < blocks.Length; branch++)
        {
            stepper.Advance(blocks[branch], (int)((next - 1) % 2));
        }

        next++;
    }

    [MethodImpl(Backends.HotLoop)]
    public void WritePower(int branch, AlignedBuffer powers)
    {
        AlignedBuffer[] state = blocks[branch].State;
        if (!stepper.HasComponents)
        {
            state[0].Span.CopyTo(powers.Span);
            return;
        }

        backend.Run(new Squaring(state[1], powers, beginsSum: true));
        backend.Run(new Squaring(state[0], powers, beginsSum: false));
    }
}
