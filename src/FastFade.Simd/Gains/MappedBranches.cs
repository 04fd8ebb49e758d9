using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>Nakagami's branches of any m: those of a whole 2m, with each power mapped to its law. No member allocates.</summary>
internal sealed class MappedBranches(IBranchPaths drawn, PowerMap map, Backend backend) : IBranchPaths
{
    /// <summary>A power of 0 has no logarithm, and is taken as this share of the mean.</summary>
    private const double MinShare = 1e-300;

    public int Branches => drawn.Branches;

    public int Paths => drawn.Paths;

    public int ChunkSamples => drawn.ChunkSamples;

    /// <summary>Some branches as a receiver is to see them: through a map, where there is one.</summary>
    public static IBranchPaths Of(IBranchPaths drawn, PowerMap? map, Backend backend) =>
        map is null ? drawn : new MappedBranches(drawn, map, backend);

    /// <summary>Maps some powers in place.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void Apply(PowerMap map, Backend backend, AlignedBuffer powers)
    {
        backend.Run(new Logarithms(powers, 1 / map.MeanPower));
        map.OfLogarithms.Write(powers.Span, powers.Span);
        backend.Run(new Exponentials(powers, scale: 1, map.MeanPower, powers));
    }

    public void Reset(ulong seed, PathSet firstPath) => drawn.Reset(seed, firstPath);

    public void Advance() => drawn.Advance();

    public void WritePower(int branch, AlignedBuffer powers)
    {
        drawn.WritePower(branch, powers);
        Apply(map, backend, powers);
    }

    private readonly struct Logarithms(AlignedBuffer values, double scale) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref V value in values.As<V>(values.Length))
            {
                value = VectorMath.Log(V.Max(value * scale, MinShare));
            }
        }
    }
}
