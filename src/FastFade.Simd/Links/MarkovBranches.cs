using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;

namespace FastFade.Simd.Links;

/// <summary>A block of paths of the strongest of some independent Markov branches, or of just one. It takes any m.</summary>
/// <param name="stepper">What moves one branch.</param>
/// <param name="branches">The branches.</param>
/// <param name="paths">The paths, padded to the widest vector.</param>
/// <param name="backend">The vector width.</param>
internal sealed class MarkovBranches(Stepper stepper, int branches, int paths, Backend backend) : IPowerPaths
{
    private readonly PathBlock[] blocks =
        [.. Enumerable.Range(0, branches).Select(_ => new PathBlock(stepper.Shape, paths, backend))];
    private readonly AlignedBuffer strongest = new(paths);
    private readonly AlignedBuffer power = new(paths);

    private long next;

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
    public AlignedBuffer NextPowers()
    {
        strongest.Span.Clear();
        foreach (PathBlock block in blocks)
        {
            if (next > 0)
            {
                // A stationary step depends on the sample's parity at most.
                stepper.Advance(block, (int)((next - 1) % 2));
            }

            if (stepper.HasComponents)
            {
                backend.Run(new Squaring(block.State[1], power, beginsSum: true));
                backend.Run(new Squaring(block.State[0], power, beginsSum: false));
            }

            backend.Run(new Selecting(strongest, stepper.HasComponents ? power : block.State[0]));
        }

        next++;
        return strongest;
    }
}
